"""Words, by the syntax of Emacs's Fundamental mode."""

from functools import cache
from unicodedata import name

from editor.emacs.scan.text import Lines
from editor.ime.bunsetsu import BunsetsuFinder
from editor.text.graphemes import is_boundary
from editor.text.position import Pos
from editor.text.words import Script, script_of

_EITHER_KANA = "ー゛゜\u3099\u309a"


@cache
def _script(char: str) -> str:
    """Empty for a character that is no part of a word."""
    script = script_of(char) if char else Script.SPACE
    if char in ("$", "%"):
        return "LATIN"
    if not (script.is_word or script is Script.EMOJI) or "①" <= char <= "⓿" or "\u2600" <= char <= "\u2bff":
        return ""
    if script is Script.LATIN:
        alphabet = name(char, "").partition(" ")[0]
        return alphabet if alphabet in ("FULLWIDTH", "GREEK", "CYRILLIC", "ARABIC", "HEBREW", "THAI") else "LATIN"
    return "KANA" if char in _EITHER_KANA else "HALF-KANA" if "ｦ" <= char <= "ﾟ" else script.name


def is_word(char: str) -> bool:
    return bool(_script(char))


def joins(before: str, after: str) -> bool:
    """Whether two characters are in one word. Kana hold on to what precedes them: 今日は|カレーを|食べた."""
    first, second = _script(before), _script(after)
    if not (first and second):
        return False
    if first == second or not is_boundary(before + after, 1):
        return True
    if second in ("HIRAGANA", "KATAKANA", "KANA"):
        return first in ("KANJI", "KATAKANA", "KANA", "HALF-KANA") or (first, second) == ("HIRAGANA", "KANA")
    return second == "HALF-KANA" and first in ("HIRAGANA", "KATAKANA", "KANA")


def word_edge(text: Lines, pos: Pos, count: int, by_bunsetsu: bool = False) -> Pos:
    """The end of the `count`-th word ahead, or the start of one behind. The text's own ends are the limits."""
    direction, finder = 1 if count > 0 else -1, BunsetsuFinder()
    for _ in range(abs(count)):
        while (char := text.beside(pos, direction)) and not is_word(char):
            pos = text.shift(pos, direction)
        if not char:
            break
        line, col = text[pos.line], pos.col + direction
        if by_bunsetsu and (bunsetsu := finder.at(line, min(col, pos.col))):
            col = bunsetsu.end if direction > 0 else bunsetsu.start
        else:
            while 0 < col < len(line) and (joins(line[col - 1], line[col]) or not is_boundary(line, col)):
                col += direction
        pos = Pos(pos.line, col)
    return pos
