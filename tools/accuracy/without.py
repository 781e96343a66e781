"""kakite-emacs-helper with some kinds of learned evidence left out, to measure what each is worth.

usage: python -m tools.bench.typist WRITER... --learn 'kakite dict learn' --run 'python -m tools.accuracy.without KIND'
"""

import argparse
import sys
from collections.abc import Iterable
from contextlib import ExitStack
from unittest.mock import patch

from editor.cli import emacs_helper

# What is replaced for each kind, and by what.
KINDS: dict[str, tuple[str, object]] = {
    "choices": ("conversion.learning.choices.weigh", lambda *_: []),
    "chosen-words": ("conversion.learning.chosen_words.ChosenWords.preferences", lambda *_: []),
    "chosen-habits": ("conversion.writer.habits.chosen_spellings", lambda _: {}),
    "re-cuts": ("conversion.learning.learner.Learner.cuts", lambda *_: []),
    "terms": ("conversion.learning.learner.Learner._term_preferences", lambda *_: []),
    "habits": ("conversion.lattice.personal._spellings", lambda *_: []),
    "long-vowels": ("conversion.lattice.personal._long_vowels", lambda *_: []),
    "katakana": ("conversion.lattice.personal._new_words", lambda *_: []),
}


def leaving_out(kinds: Iterable[str]) -> ExitStack:
    stack = ExitStack()
    for kind in kinds:
        stack.enter_context(patch(*KINDS[kind]))
    return stack


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kinds", nargs="+", choices=KINDS)
    with leaving_out(parser.parse_args().kinds):
        return emacs_helper.main([])


if __name__ == "__main__":
    sys.exit(main())
