"""Where filling breaks a line. Unlike soft wrap, it lets 。 or 」 hang past the fill column, as Emacs does."""

import re
from collections.abc import Iterator
from os.path import commonprefix

from editor.emacs.scan.prose import SENTENCE_END
from editor.text.graphemes import is_boundary, next_boundary
from editor.text.kinsoku import NO_END, NO_START, is_japanese
from editor.text.width import cluster_width, text_width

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


def _may_break(text: str, col: int) -> bool:
    """Whether a line can end at `col`, kinsoku aside. After ". " it cannot: that would look like a sentence end."""
    before, after = text[col - 1], text[col]
    if before in " \t":
        return False
    if before == "." and not SENTENCE_END.match(text, col - 1):
        return False
    return after in " \t" or ((is_japanese(before) or is_japanese(after)) and is_boundary(text, col))


def _obeys_kinsoku(text: str, col: int) -> bool:
    before, after = text[col - 1], text[col]
    return not (is_japanese(before) or is_japanese(after)) or not (after in NO_START or before in NO_END)


def _places(text: str, col: int, cells: int) -> Iterator[tuple[int, int]]:
    """Each place where a line may end, with the line's width there. The last is the end of the text."""
    while col < len(text):
        end = next_boundary(text, col)
        cells += 1 if text[col] == "\t" else cluster_width(text[col:end])
        col = end
        if col == len(text) or _may_break(text, col):
            yield col, cells


def line_end(text: str, start: int, cells: int, width: int) -> int:
    """Where to end the line that starts at `start`, after `cells` cells of prefix."""
    best = None
    fitting = start  # the last place that fits, kinsoku aside
    for col, used in _places(text, start, cells):
        allowed = col == len(text) or _obeys_kinsoku(text, col)
        if used <= width:
            fitting, best = col, col if allowed else best
        elif best == fitting:
            return fitting
        elif allowed:
            hangs = text[fitting] in NO_START and used <= width + _HANG
            return col if hangs or best is None else best
    return len(text)
