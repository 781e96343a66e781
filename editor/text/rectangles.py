"""Rectangles, or blocks: how columns of cells cut a line, in which a tab or a wide character may lie across an edge."""

from typing import NamedTuple

from editor.text.graphemes import next_boundary
from editor.text.width import col_at, column_of


class Edge(NamedTuple):
    """The character from `start` to `end` covers a cell. Past the end of the line, both are that end."""

    start: int
    end: int
    before: int  # cells from its start to that cell
    width: int


class Cut(NamedTuple):
    """The characters from `start` up to `end` have a cell in the rectangle."""

    start: int
    end: int
    before: int  # cells of the first of them that lie left of it
    after: int  # cells of the last that lie right of it
    text: str  # its content, with spaces for any part of a character
    missing: int  # cells between the end of the line and its left edge
    short: int  # cells between the end of the line and its right edge


def edge(line: str, cell: int, tab_width: int) -> Edge:
    start = col_at(line, cell, tab_width)
    end, left = next_boundary(line, start), column_of(line, start, tab_width)
    return Edge(start, end, cell - left, column_of(line, end, tab_width) - left)


def cut(line: str, left: int, right: int, tab_width: int) -> Cut:
    width = column_of(line, len(line), tab_width)
    if width <= left:
        return Cut(len(line), len(line), 0, 0, "", left - width, right - width)
    first, last = edge(line, left, tab_width), edge(line, min(right, width) - 1, tab_width)
    before, after = first.before, last.width - last.before - 1
    if first.start == last.start and (before or after):
        text = " " * (first.width - before - after)
    else:
        whole = line[first.end if before else first.start : last.start if after else last.end]
        text = " " * (first.width - before if before else 0) + whole + " " * (last.width - after if after else 0)
    return Cut(first.start, last.end, before, after, text, 0, max(0, right - width))


def padding(start: int, end: int, tab_width: int, use_tabs: bool = True) -> str:
    """The tabs and spaces that lead from one cell to another."""
    tabs = end // tab_width - start // tab_width if use_tabs else 0
    return "\t" * tabs + " " * (end % tab_width) if tabs > 0 else " " * (end - start)
