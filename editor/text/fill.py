"""Filling paragraphs. Japanese breaks between characters, by kinsoku, and joins without spaces."""

from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from editor.text.graphemes import is_boundary, is_simple
from editor.text.kinsoku import NO_START, can_break, is_japanese
from editor.text.lines import BLANKS
from editor.text.width import cluster_width, col_at, column_of

BreakRule = Callable[[str, int], bool]  # whether a line of this text may end just before this column

_LONGEST_CLUSTER = 32  # code points


def needs_space(left: str, right: str) -> bool:
    """Whether joining two lines puts a space between them."""
    return bool(left and right) and not is_japanese(left[-1]) and not is_japanese(right[0])


def is_break(text: str, col: int) -> bool:
    """The usual rule: before a blank, or beside Japanese where kinsoku allows."""
    before, after = text[col - 1], text[col]
    if before in BLANKS:
        return False
    return after in BLANKS or (after != "\u3000" and can_break(before, after) and is_boundary(text, col))


def line_end(
    text: str, start: int, cells: int, width: int, rule: BreakRule = is_break, tab_width: int = 1, hang: int = 0
) -> int:
    """Where to end the line that starts at `start`, after `cells` cells of prefix. A word that is too long overflows.

    Characters that may not start a line hang up to `hang` cells past the width, if that saves moving others down.
    """
    fit = _fitting(text, start, cells, width, tab_width)
    if fit == len(text):
        return fit
    best = fit
    while best > start and not rule(text, best):
        best -= 1
    barred = (col for col in range(fit, best, -1) if is_japanese(text[col - 1]) or is_japanese(text[col]))
    hangs = hang and next((text[col] for col in barred if text[col - 1] not in BLANKS), "") in NO_START
    if best > start and not hangs:
        return best
    beyond = next((col for col in range(fit + 1, len(text)) if rule(text, col)), len(text))
    return beyond if best == start or beyond <= _fitting(text, start, cells, width + hang, tab_width) else best


def _fitting(text: str, start: int, cells: int, width: int, tab_width: int) -> int:
    """The end of the characters that fit."""
    room = max(0, width - cells)
    ahead = text[start : start + room + 1]
    if "\t" in ahead or not is_simple(ahead):
        padded = " " * cells + text[start : start + (room + 1) * _LONGEST_CLUSTER]
        return start + max(0, col_at(padded, width, tab_width) - cells)
    if ahead.isascii() and ahead.isprintable():
        return start + min(room, len(ahead))
    return start + bisect_right(list(accumulate(map(cluster_width, ahead))), room)


def break_line(
    text: str, width: int, first_prefix: str = "", prefix: str = "", tab_width: int = 8, rule: BreakRule = is_break
) -> list[str]:
    """Break a text into lines of at most `width` cells, prefixes included."""
    lines: list[str] = []
    start, lead, size = 0, first_prefix, len(text.rstrip(BLANKS))
    cells, later_cells = (column_of(each, len(each), tab_width) for each in (first_prefix, prefix))
    while (end := line_end(text, start, cells, width, rule, tab_width)) < size:
        lines.append(lead + text[start:end])
        start, lead, cells = end, prefix, later_cells
        while text[start] in BLANKS:
            start += 1
    return [*lines, lead + text[start:]]
