"""Shifting and reindenting lines."""

from editor.text.position import Pos
from editor.vim.base import blocks
from editor.vim.base.command import Region, operator
from editor.vim.base.registers import BLOCK
from editor.vim.base.state import Order, Vim
from editor.vim.scan.c_indent import c_indent
from editor.vim.scan.walker import BLANKS, indent_length, last_column


def shift_rows(vim: Vim, rows: range, steps: int) -> None:
    vim.touch()
    for row in rows:
        if vim.lines[row]:
            vim.set_indent(row, vim.shifted(vim.indent(row), steps, vim.options.shiftround))
    vim.mark_change(Pos(rows[0], vim.cursor.col), Pos(rows[-1], last_column(vim.lines[rows[-1]])))


def _shift_block(vim: Vim, region: Region, cells: int) -> None:
    """Widen or narrow the blanks at the block's left edge."""
    left = region.cells[0]
    for row in region.rows:
        line, part = vim.lines[row], blocks.cut(vim, row, region.cells)
        if not line or part.missing:
            continue
        start = part.start
        if part.before and line[start] not in BLANKS:
            start = vim.after(Pos(row, start)).col
        end = start + indent_length(line[start:])
        if cells > 0:
            start = len(line[:start].rstrip(BLANKS))
        wanted = max(vim.width(line[:end]) + cells, left)
        if cells < 0:
            start = min(vim.at_cell(row, wanted).col, end)
        first = vim.width(line[:start])
        vim.splice(row, start, end, vim.blanks(first, wanted) if cells > 0 else " " * (wanted - first))


@operator("vim-shift-right", "Indent", "字下げを深くする", on_lines=True)
@operator("vim-shift-left", "Unindent", "字下げを浅くする", on_lines=True)
def shift(vim: Vim, order: Order, region: Region) -> None:
    steps = order.n if order.name == "vim-shift-right" else -order.n
    if region.kind == BLOCK:
        vim.touch()
        _shift_block(vim, region, steps * vim.shift_width)
        vim.cursor = region.start
    else:
        shift_rows(vim, region.rows, steps)
        vim.go_to_text(region.start.line)


@operator("vim-reindent", "Reindent as C code", "C 言語の規則で字下げし直す", on_lines=True)
def reindent(vim: Vim, order: Order, region: Region) -> None:
    vim.touch()
    with vim.editor.interruptible():
        for row in region.rows:
            blank = not vim.lines[row].strip(BLANKS)
            vim.set_indent(row, 0 if blank else c_indent(vim.lines, row, vim.shift_width, vim.width))
    vim.go_to_line(region.start.line)
    vim.mark_change(region.start, region.last)
