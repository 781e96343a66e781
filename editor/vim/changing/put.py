"""Putting a register's text into the buffer."""

from editor.text.graphemes import previous_boundary
from editor.text.position import Pos
from editor.vim.base import blocks
from editor.vim.base.command import action, operate_on_selection
from editor.vim.base.document import check_size
from editor.vim.base.registers import BLOCK, CHARACTERS, LINES, Register, empty_register
from editor.vim.base.state import Order, Redo, Vim
from editor.vim.control.expressions import evaluate
from editor.vim.control.prompts import EXPRESSION_HISTORY, ask_for_text
from editor.vim.scan.walker import indent_length, last_column
from keymaps.vim.grammar import VimKeymap


def put_lines(vim: Vim, row: int, lines: list[str], passing: bool = False) -> None:
    vim.insert_lines(row, lines)
    last = row + len(lines) - 1
    vim.mark_change(Pos(row, 0), Pos(last, last_column(lines[-1])))
    if passing:
        vim.cursor = last + 1, 0
    else:
        vim.go_to_text(row)


def _put_characters(vim: Vim, text: str, after: bool, passing: bool) -> None:
    start = vim.after(vim.cursor) if after else vim.cursor
    end = vim.replace(start, start, text)
    if text:
        last = Pos(end.line, previous_boundary(vim.lines[end.line], end.col))
        vim.mark_change(start, last)
        vim.cursor = end if passing else start if "\n" in text else end if vim.resume else last


def _put_block(vim: Vim, register: Register, times: int, after: bool, passing: bool) -> None:
    first, (left, right) = vim.row, vim.cells(vim.cursor)
    cell = right if after and vim.cursor.col < len(vim.line) else left
    start = end = vim.cursor
    for row, text in enumerate(register.lines, first):
        if row > vim.last_row:
            vim.insert_lines(row, [""])
        padded = text + " " * (register.width - vim.width(text))
        whole = padded * (times - 1) + (padded if vim.width(vim.lines[row]) > cell else text)
        col = blocks.insert_at_cell(vim, row, cell, whole)
        start, end = Pos(row, col) if row == first else start, Pos(row, col + len(whole))
    vim.mark_change(start, Pos(end.line, max(0, end.col - 1)))
    vim.cursor = end if passing else start


def _reindented(vim: Vim, lines: list[str]) -> list[str]:
    widths = [vim.width(line[: indent_length(line)]) for line in lines]
    shift = vim.indent(vim.row) - next((width for width, line in zip(widths, lines, strict=True) if line), 0)
    return [
        line and vim.blanks(0, max(0, width + shift)) + line[indent_length(line) :]
        for width, line in zip(widths, lines, strict=True)
    ]


def put_register(vim: Vim, register: Register, times: int, after: bool, passing: bool = False) -> None:
    check_size(times * (len(register.text) + register.width * len(register.lines) + 1))
    if register.kind == LINES:
        put_lines(vim, vim.row + after, register.lines * times, passing)
    elif register.kind == BLOCK:
        _put_block(vim, register, times, after, passing)
    else:
        _put_characters(vim, register.text * times, after, passing)


def _put_over_selection(vim: Vim, order: Order, register: Register | None, passing: bool) -> None:
    kind, rows = vim.visual, abs(vim.row - vim.anchor.line) + 1
    vim.mark_change(vim.cursor, vim.cursor)  # an empty selection deletes nothing, and leaves the marks as they were
    operate_on_selection(vim, Order("vim-delete", register="_" if order.name == "vim-put-before" else ""))
    start, emptied = vim.marks.named["["], vim.is_empty
    if not register:
        raise empty_register(order.register)
    if kind == LINES:
        put_lines(vim, start.line, register.lines * order.n, passing)
        if emptied:
            vim.delete_lines(vim.last_row, vim.last_row)
    elif kind == CHARACTERS and register.kind == LINES:
        vim.replace(start, start, "\n")
        put_lines(vim, start.line + 1, register.lines * order.n, passing)
    elif kind == BLOCK and register.kind == LINES:
        put_lines(vim, start.line + (rows if "after" in order.name else 0), register.lines * order.n, passing)
    elif kind == BLOCK and register.kind == CHARACTERS and len(register.lines) == 1:
        cell, text = vim.cells(vim.cursor)[0], register.text * order.n
        put_register(vim, register, order.n, False, passing)
        for row in range(start.line + 1, start.line + rows):
            if vim.width(vim.lines[row]) >= cell:
                vim.replace(vim.at_cell(row, cell), vim.at_cell(row, cell), text)
    else:
        put_register(vim, register, order.n, False, passing)
    named = vim.marks.named
    named["("], named[")"] = named.get("[", vim.cursor), named.get("]", vim.cursor)


@action("vim-use-expression", "Work out an expression for the next put", "次に貼り付ける式を計算する", internal=True)
def use_expression(vim: Vim, order: Order) -> None:
    if order.text is None:
        ask_for_text(vim, order, "=", EXPRESSION_HISTORY)
    elif isinstance(keymap := vim.editor.keymap, VimKeymap):
        if order.text:
            vim.registers.stored["="] = Register.of(evaluate(vim, order.text))
        keymap.use_register("=")


@action("vim-put-after", "Put a register's text after the cursor", "レジスタの内容をカーソルの後に貼り付ける")
@action("vim-put-before", "Put a register's text before the cursor", "レジスタの内容をカーソルの前に貼り付ける")
@action("vim-put-after-and-pass", "Put after the cursor, and move past it", "後に貼り付け、その直後へ移動する")
@action("vim-put-before-and-pass", "Put before the cursor, and move past it", "前に貼り付け、その直後へ移動する")
@action("vim-put-after-indented", "Put after, with this line's indent", "字下げをこの行に合わせて後に貼り付ける")
@action("vim-put-before-indented", "Put before, with this line's indent", "字下げをこの行に合わせて前に貼り付ける")
def put(vim: Vim, order: Order) -> None:
    name, passing = vim.default_register(order.register), order.name.endswith("pass")
    if vim.visual:
        register = vim.registers.get(vim.editor, name)
        check_size(order.n * (len(register.text) + 1) * (abs(vim.row - vim.anchor.line) + 1) if register else 0)
        _put_over_selection(vim, order, register, passing)
        return
    vim.redo = Redo(order)
    vim.touch()
    register = vim.registers.need(vim.editor, name)
    if order.name.endswith("indented") and register.kind == LINES:
        register = register._replace(lines=_reindented(vim, register.lines))
    elif order.name.endswith("indented") and register.kind == CHARACTERS:
        register = register._replace(lines=register.lines[:1] + _reindented(vim, register.lines[1:]))
    put_register(vim, register, order.n, "after" in order.name, passing)
