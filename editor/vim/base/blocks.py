"""The cells of a block, and its part of each line."""

from editor.text import rectangles
from editor.text.position import Pos
from editor.vim.base.state import Vim


def cut(vim: Vim, row: int, cells: tuple[int, int]) -> rectangles.Cut:
    return rectangles.cut(vim.lines[row], *cells, vim.tab_width)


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
