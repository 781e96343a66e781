"""How a block's columns cut a line, in which a tab or a wide character may lie across either edge."""

from typing import NamedTuple

from editor.text.position import Pos
from editor.vim.base.state import Vim


class Cut(NamedTuple):
    """The characters from `start` up to `end` have a cell in the block."""

    start: int
    end: int
    before: int  # cells of the first of them that lie left of the block
    after: int  # cells of the last that lie right of it
    text: str  # the block's content, with spaces for any part of a character
    missing: int  # cells between the end of the line and the block's left edge
    short: int  # cells between the end of the line and its right edge


def cut(vim: Vim, row: int, cells: tuple[int, int]) -> Cut:
    line, (left, right) = vim.lines[row], cells
    width = vim.width(line)
    if width <= left:
        return Cut(len(line), len(line), 0, 0, "", left - width, right - width)
    first, last = vim.at_cell(row, left), vim.at_cell(row, min(right, width) - 1)
    (first_from, first_to), (last_from, last_to) = vim.cells(first), vim.cells(last)
    before, after, end = left - first_from, max(0, last_to - right), vim.after(last).col
    if first == last and (before or after):
        text = " " * (min(right, last_to) - left)
    else:
        whole = line[vim.after(first).col if before else first.col : last.col if after else end]
        text = " " * (first_to - left if before else 0) + whole + " " * (right - last_from if after else 0)
    return Cut(first.col, end, before, after, text, 0, max(0, right - width))


def insert_at_cell(vim: Vim, row: int, cell: int, text: str) -> int:
    """Put text into a line at a cell, padding a short line and splitting a tab. Returns the column where it starts."""
    part = cut(vim, row, (cell, cell + 1))
    lead = " " * (part.missing + part.before)
    if part.before and vim.lines[row][part.start] == "\t":
        vim.splice(row, part.start, part.end, lead + text + " " * (part.after + 1))
    else:
        vim.splice(row, part.start, part.start, lead + text)
    return part.start + len(lead)


def block_cells(vim: Vim, one: Pos, other: Pos, to_line_ends: bool) -> tuple[int, int]:
    """The cells that a block with these corners spans."""
    (left, right), (other_left, other_right) = vim.cells(one), vim.cells(other)
    if to_line_ends:
        first, last = sorted((one.line, other.line))
        right = other_right = max(map(vim.width, vim.lines[first : last + 1])) + 1
    return min(left, other_left), max(right, other_right)
