"""What a reader takes for one character: か with U+3099, a kanji with its variation selector, a joined emoji."""

import re
from collections.abc import Iterator
from unicodedata import category

from wcwidth import grapheme_boundary_before

# The blocks that hold characters that extend or join. Most Japanese text has none of them.
_COMPLEX = re.compile(
    "[\u0300-\u036f\u0483-\u200d\u20d0-\u20ff\u2cef-\u2dff\u302a-\u302f\u3099\u309a\ua66f-\uabed\ud7b0-\ud7ff\ufb1e"
    "\ufe00-\ufe2f\U00010000-\U0010ffff]"
)
_JOINERS = re.compile("[\u200c\u200d\U000e0020-\U000e007f]")  # with the tags of regional flags
_CONTEXT = 64  # code points; wcwidth copies all that it is given, and a line may be very long


def is_simple(text: str) -> bool:
    """True only if each code point is a character of its own."""
    return text.isascii() or not _COMPLEX.search(text)


def _is_flag_letter(char: str) -> bool:
    return "\U0001f1e6" <= char <= "\U0001f1ff"


def is_emoji(char: str) -> bool:
    return "\U0001f000" <= char <= "\U0001faff" or "\u2600" <= char <= "\u27bf" or "\u2b00" <= char <= "\u2b55"


def is_boundary(line: str, col: int) -> bool:
    """As Unicode has it, with two exceptions.

    ﾞ and ﾟ have cells of their own, and are characters to Vim and Emacs. Nothing hides behind a control's stand-in.
    """
    if col <= 0 or col >= len(line) or line[col] < "\u0300" or not _COMPLEX.search(line, col - 1, col + 1):
        return True
    before, char = line[col - 1], line[col]
    if char in "ﾞﾟ" or (category(before) in ("Cc", "Cs", "Cf") and not _JOINERS.match(before)):
        return True
    start = max(0, col - _CONTEXT)
    while start and _is_flag_letter(line[start]) and _is_flag_letter(char):  # they pair off from the first
        start -= 1
    return grapheme_boundary_before(line[start : col + 1], col + 1 - start) == col - start


def next_boundary(line: str, col: int) -> int:
    """The end of the character at `col`, or the end of the line."""
    col += 1
    while not is_boundary(line, col):
        col += 1
    return min(col, len(line))


def snap(line: str, col: int) -> int:
    """The start of the character that `col` is in."""
    while not is_boundary(line, col):
        col -= 1
    return col


def previous_boundary(line: str, col: int) -> int:
    return snap(line, max(col - 1, 0))


def clusters(text: str) -> Iterator[str]:
    if is_simple(text):
        yield from text
        return
    start = 0
    while start < len(text):
        end = next_boundary(text, start)
        yield text[start:end]
        start = end
