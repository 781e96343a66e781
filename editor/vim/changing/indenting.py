"""Shifting and reindenting lines."""

from collections.abc import Sequence
from itertools import chain

from editor.text.lines import indentations, set_lines
from editor.text.position import Pos
from editor.vim.base import blocks
from editor.vim.base.command import Region, operator
from editor.vim.base.registers import BLOCK
from editor.vim.base.state import Order, Vim
from editor.vim.ex.shell import filter_rows
from editor.vim.scan.c_indent import c_indent
from editor.vim.scan.walker import BLANKS, indent_length, last_column


def shift_rows(vim: Vim, rows: range, steps: int, more: Sequence[int] = ()) -> None:
    """Shift a range of lines, and any single ones after it."""

    def wanted(indent: str) -> str:
        return vim.blanks(0, vim.shifted(vim.width(indent), steps, vim.options.shiftround))

    vim.touch()
    source = vim.rewrite(rows[0], (more or rows)[-1])
    source.edit_all(indentations(source, chain(rows, more), wanted))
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
    if vim.options.equalprg:
        filter_rows(vim, vim.options.equalprg, region.rows)
        return
    vim.touch()
    lines = vim.lines[: region.last.line + 1]  # each line's indent depends on those given before it
    with vim.editor.interruptible():
        for row in region.rows:
            text = lines[row].lstrip(BLANKS)
            lines[row] = text and vim.blanks(0, max(0, c_indent(lines, row, vim.shift_width, vim.width))) + text
    set_lines(vim.rewrite(region.start.line, region.last.line), lines[region.start.line :])
    vim.go_to_line(region.start.line)
    vim.mark_change(region.start, region.last)
