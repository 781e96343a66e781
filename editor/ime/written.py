"""Going back to text that is already written: how much of it is taken, and the first step of its composition."""

import re

from conversion.composing.composer import Composer
from conversion.composing.notices import Notice
from conversion.composing.spaced_romaji import is_romaji, romaji_before
from conversion.script.kana import KANJI_CLASS
from conversion.script.romaji import RomajiTable
from conversion.types import Word

LOOK_BACK = 400  # characters of romaji
_LONGEST_CLAUSE = 80
_JAPANESE = f"[ぁ-ゖ\u3099-ゞァ-ヺー-ヾｦ-ﾟ{KANJI_CLASS}]"
_CLOSING = "[、。，．！？」』）]*"
_CLAUSE = re.compile(f"(?:[0-9０-９]*{_JAPANESE})+{_CLOSING}$")


def clause_at_end(text: str, table: RomajiTable | None = None) -> str:
    """The Japanese that ends a text. With a table, failing that, the romaji that ends it."""
    found = _CLAUSE.search(text[-_LONGEST_CLAUSE:])
    return found[0] if found else romaji_before(text, table) if table else ""


def reconvert(composer: Composer, text: str, at_end: bool = False, words: tuple[Word, ...] = ()) -> None:
    """Open the candidates of the text's first bunsetsu, or of its last."""
    composer.reconvert(text, words)
    if at_end:
        composer.move_focus(len(text))
    composer.step_candidate(0)


def resume(composer: Composer, text: str) -> None:
    if is_romaji(text):
        composer.take_up_romaji(text)
    else:
        composer.take_up(text)


def convert(composer: Composer, text: str) -> Notice | None:
    resume(composer, text)
    return composer.convert_written()
