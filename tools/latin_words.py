"""Build the list of Latin words by which the composer finds the end of one: python -m tools.latin_words CORPUS"""

import argparse
import lzma
import re
from collections import Counter
from pathlib import Path

from sudachipy import Dictionary

from conversion.composing.latin import WORD_LIST
from tools.models.corpus import sources
from tools.models.progress import counted

_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z][a-z]{1,19}(?![A-Za-z])|(?<=[a-z])[A-Z][a-z]{2,19}")
_FEWEST_USES = 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder of .txt or .txt.xz files")
    uses: Counter[str] = Counter()
    for path in counted(sources(parser.parse_args().corpus).values(), "reading the corpus"):
        with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as lines:
            uses.update(word.lower() for line in lines for word in _WORD.findall(line))
    words = {word for word, count in uses.items() if count >= _FEWEST_USES}
    for entry in counted(Dictionary().entries(), "reading Sudachi's dictionary"):
        if re.fullmatch("[A-Za-z]{3,20}", entry.surface()):
            words.add(entry.surface().lower())
    WORD_LIST.write_text("".join(f"{word}\n" for word in sorted(words)), encoding="ascii")


if __name__ == "__main__":
    main()
