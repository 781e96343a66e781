"""Where filling breaks a line. Unlike soft wrap, it lets 。 or 」 hang past the fill column, as Emacs does."""

import re
from os.path import commonprefix

from editor.emacs.scan.prose import SENTENCE_END
from editor.text import fill
from editor.text.graphemes import is_boundary
from editor.text.kinsoku import NO_END, NO_START, is_japanese
from editor.text.width import text_width

_HANG = 3  # cells
_BULLETS = re.compile("[ \t]*(?:[-–!|#%;>*·•‣⁃◦][ \t]*)*")


def adaptive_prefix(lines: list[str], width: int) -> str:
    """The indentation and marks, such as `> `, that the lines of a paragraph after its first should start with."""
    first, *rest = (found[0] if (found := _BULLETS.match(line)) and found.end() < width else "" for line in lines[:2])
    if not rest:
        return first if first.isspace() else " " * text_width(first.expandtabs())
    position = 0
    for mark in rest[0].split():
        if (position := first.find(mark, position)) < 0:
            return commonprefix([first, rest[0]])  # noqa: RUF071
        position += len(mark)
    return rest[0]


def _is_break(text: str, col: int) -> bool:
    """After ". " a line cannot end: that would look like the end of a sentence."""
    before, after = text[col - 1], text[col]
    if before in " \t" or (before == "." and not SENTENCE_END.match(text, col - 1)):
        return False
    if is_japanese(before) or is_japanese(after):
        return after not in NO_START and before not in NO_END and is_boundary(text, col)
    return after in " \t"


def line_end(text: str, start: int, cells: int, width: int) -> int:
    return fill.line_end(text, start, cells, width, _is_break, hang=_HANG)
