"""Where Japanese words and sentences end. Each key map builds its own motions on these rules."""

from enum import Enum, auto
from functools import cache
from unicodedata import category

from editor.text.graphemes import is_emoji, snap

BRACKETS = dict(zip("([{「『（［｛〈《【〔〖〘｢“‘", ")]}」』）］｝〉》】〕〗〙｣”’", strict=True))
SENTENCE_ENDS = "。．！？｡"
_PROLONGING = "ーｰﾞﾟ゛゜"


class Script(Enum):
    """A word is a run of one script: 今日|は|カレー|を|食|べた."""

    SPACE = auto()
    PUNCTUATION = auto()
    LATIN = auto()  # the letters and digits of any alphabet
    HIRAGANA = auto()
    KATAKANA = auto()
    KANJI = auto()
    HANGUL = auto()
    WIDE_PUNCTUATION = auto()
    EMOJI = auto()

    @property
    def is_word(self) -> bool:
        return self in (Script.LATIN, Script.HIRAGANA, Script.KATAKANA, Script.KANJI, Script.HANGUL)


@cache
def script_of(char: str) -> Script:
    if char.isspace():
        return Script.SPACE
    if "ぁ" <= char <= "ゟ":
        return Script.HIRAGANA
    if ("ァ" <= char <= "ヿ" and char != "・") or "ㇰ" <= char <= "ㇿ" or "ｦ" <= char <= "ﾟ":
        return Script.KATAKANA
    if "㐀" <= char <= "鿿" or "\uf900" <= char <= "\ufaff" or "\U00020000" <= char <= "\U0003ffff" or char in "々〆〇":
        return Script.KANJI
    if "가" <= char <= "힣" or "\u1100" <= char <= "\u11ff":
        return Script.HANGUL
    if category(char)[0] in "LNM":
        return Script.LATIN
    if is_emoji(char):
        return Script.EMOJI
    return Script.WIDE_PUNCTUATION if char >= "\u2000" else Script.PUNCTUATION


def script_at(line: str, col: int) -> Script:
    """The script of a character in its place: the ー of すごーい is hiragana. The end of the line is a space."""
    if col >= len(line):
        return Script.SPACE
    col = base = snap(line, col)
    while base and line[base] in _PROLONGING:
        base = snap(line, base - 1)
    return Script.HIRAGANA if script_of(line[base]) is Script.HIRAGANA else script_of(line[col])
