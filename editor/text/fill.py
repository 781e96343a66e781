"""Filling paragraphs. Japanese breaks between characters, by kinsoku, and joins without spaces."""

from collections.abc import Callable

from editor.text.graphemes import is_boundary, next_boundary
from editor.text.kinsoku import can_break, is_japanese
from editor.text.width import cluster_width, column_of

_BLANKS = " \t"


def needs_space(left: str, right: str) -> bool:
    """Whether joining two lines puts a space between them."""
    return bool(left and right) and not is_japanese(left[-1]) and not is_japanese(right[0])


def break_line(
    text: str,
    width: int,
    first_prefix: str = "",
    prefix: str = "",
    tab_width: int = 8,
    may_break: Callable[[str, int], bool] | None = None,
) -> list[str]:
    """Break a text into lines of at most `width` cells, prefixes included. A word that is too long overflows.

    `may_break(text, col)` can veto ending a line just before `col`.
    """
    lines: list[str] = []
    start, lead = 0, first_prefix
    while (end := _line_end(text, start, column_of(lead, len(lead), tab_width), width, tab_width, may_break)) < len(
        text
    ):
        following = end
        while following < len(text) and text[following] in _BLANKS:
            following += 1
        if following == len(text):
            break
        lines.append(lead + text[start:end])
        start, lead = following, prefix
    return [*lines, lead + text[start:]]


def _line_end(
    text: str, col: int, cells: int, width: int, tab_width: int, may_break: Callable[[str, int], bool] | None
) -> int:
    best = None
    while col < len(text):
        end = next_boundary(text, col)
        cells += tab_width - cells % tab_width if text[col] == "\t" else cluster_width(text[col:end])
        if cells > width and best is not None:
            return best
        if _is_break(text, col, end) and (may_break is None or may_break(text, end)):
            best = end
        col = end
    return col


def _is_break(text: str, col: int, end: int) -> bool:
    if end == len(text) or text[col] in _BLANKS or not is_boundary(text, end):
        return False
    return text[end] in _BLANKS or (text[end] != "\u3000" and can_break(text[col], text[end]))
