"""Deleting, yanking and changing, and the commands that are short for them."""

from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base import blocks
from editor.vim.base.command import Region, action, operate_on_selection, operation, operator, run
from editor.vim.base.marks import END
from editor.vim.base.registers import BLOCK, CHARACTERS, LINES, Register
from editor.vim.base.state import Order, Vim
from editor.vim.changing.typing import begin_insert
from editor.vim.scan import words
from editor.vim.scan.walker import BLANKS, Walker, indent_length
from userdata.language import tr

_REPORTED_LINES = 3


def copy_of(vim: Vim, region: Region) -> Register:
    if region.kind == LINES:
        return Register(vim.lines[region.start.line : region.last.line + 1], LINES)
    if region.kind == CHARACTERS:
        return Register(vim.buffer.text(region.start, region.end).split("\n"))
    width = region.cells[1] - region.cells[0]
    parts = (blocks.cut(vim, row, region.cells) for row in region.rows)
    return Register([" " * width if part.missing else part.text for part in parts], BLOCK, width - region.to_line_ends)


@operator("vim-yank", "Copy to a register", "レジスタへコピーする", repeats=False)
def yank(vim: Vim, order: Order, region: Region) -> None:
    vim.registers.put(vim.editor, vim.default_register(order.register), copy_of(vim, region))
    if region.kind == LINES:
        vim.mark_change(Pos(region.start.line, 0), Pos(region.last.line, END))
    else:
        end = region.last if region.kind == BLOCK else Pos(region.end.line, max(0, region.end.col - 1))
        vim.mark_change(region.start, max(region.start, end))
    if (count := len(region.rows)) >= _REPORTED_LINES:
        vim.editor.message(tr(f"{count} lines yanked", f"{count} 行をコピーしました"))


def _remove(vim: Vim, order: Order, region: Region, keep_line: bool = False) -> None:
    vim.touch()
    if region.is_empty or vim.is_empty:
        return
    name = vim.default_register(order.register)
    vim.registers.put_deleted(vim.editor, name, copy_of(vim, region), region.large)
    first, last = region.start.line, region.last.line
    if region.kind == CHARACTERS:
        vim.replace(region.start, region.end, "")
        vim.cursor = region.start
    elif region.kind == BLOCK:
        for row in reversed(region.rows):
            part = blocks.cut(vim, row, region.cells)
            vim.splice(row, part.start, part.end, " " * (part.before + part.after))
            vim.cursor = row, part.start + part.before
    elif keep_line:
        if last > first:
            vim.delete_lines(first + 1, last)
        kept = indent_length(vim.lines[first]) if vim.options.autoindent else 0
        vim.cursor = vim.splice(first, kept, len(vim.lines[first]), "")
    else:
        vim.delete_lines(first, last)
        vim.go_to_text(first)
    vim.mark_change(region.start, Pos(last, region.start.col) if region.kind == BLOCK else region.start)


@operator("vim-delete", "Delete", "削除する")
def delete(vim: Vim, order: Order, region: Region) -> None:
    if region.kind == CHARACTERS and len(region.rows) > 1 and not region.visual:
        only_blanks_after = not vim.lines[region.end.line][region.end.col :].strip(BLANKS)
        if only_blanks_after and region.start.col <= indent_length(vim.line):
            region.kind = LINES
    if region.kind == CHARACTERS and region.start == region.end and not region.is_empty:
        return
    _remove(vim, order, region)
    if region.kind == LINES and (count := len(region.rows)) >= _REPORTED_LINES:
        vim.editor.message(tr(f"{count} fewer lines", f"{count} 行を削除しました"))


def _copy_down(vim: Vim, region: Region, cell: int | None, skip_short: bool, land: Pos | None) -> None:
    """Start typing on a block's first line. What is typed goes to its other lines, at a cell or at their ends."""
    start, old = vim.cursor, vim.line
    buffer, count = vim.buffer, len(vim.lines)

    def finish() -> None:
        added = len(vim.lines[start.line]) - len(old) if vim.buffer is buffer and len(vim.lines) == count else 0
        if added <= 0 or vim.row != start.line:
            return
        text = vim.line[start.col : start.col + added]
        for row in region.rows[1:]:
            if cell is None:
                vim.splice(row, len(vim.lines[row]), len(vim.lines[row]), text)
            elif not (skip_short and vim.width(vim.lines[row]) < cell):
                blocks.insert_at_cell(vim, row, cell, text)
        vim.marks.line_before = None
        if land:
            vim.cursor = land

    if vim.insertion:
        vim.insertion.finish = finish


@operator("vim-change", "Delete and start typing", "削除して入力を始める")
def change(vim: Vim, order: Order, region: Region) -> None:
    if region.kind == LINES and len(region.rows) > 1:
        vim.cursor = region.start.line + 1, region.start.col  # where undo will leave it
    _remove(vim, order, region, keep_line=True)
    begin_insert(vim, auto_indented=region.kind == LINES and vim.options.autoindent)
    if region.kind == BLOCK:
        _copy_down(vim, region, region.cells[0], True, None)


@operation("vim-insert-in-selection")
def _insert_in(vim: Vim, order: Order, region: Region) -> None:
    begin_insert(vim, order.n)
    if region.kind == BLOCK:
        _copy_down(vim, region, region.cells[0], True, region.start)


@operation("vim-append-to-selection")
def _append_to(vim: Vim, order: Order, region: Region) -> None:
    if region.kind != BLOCK:
        vim.cursor = region.last
        vim.keep_on_text()
        left = vim.cells(region.start)[0] if len(region.rows) == 1 else 0
        if region.goal != END and left != vim.cells(region.last)[1] - 1:
            vim.cursor = vim.after(vim.cursor)
    elif region.to_line_ends:
        vim.cursor = vim.row, len(vim.line)
    else:
        part = blocks.cut(vim, vim.row, region.cells)
        vim.cursor = vim.row, part.end
        vim.cursor = vim.splice(vim.row, part.end, part.end, " " * part.short)
    begin_insert(vim, order.n)
    if region.kind == BLOCK:
        _copy_down(vim, region, None if region.to_line_ends else region.cells[1], False, region.start)


@action("vim-insert-in-selection", "Type before each line of the block", "矩形の各行の前に入力する")
@action("vim-append-to-selection", "Type after each line of the block", "矩形の各行の後に入力する")
def insert_in_selection(vim: Vim, order: Order) -> None:
    if not vim.visual:
        raise CommandError()
    operate_on_selection(vim, order, BLOCK if vim.visual == BLOCK else LINES)


def _declare_shorthand(name: str, english: str, japanese: str, operator_name: str, motion_name: str) -> None:
    @action(f"vim-{name}", english, japanese)
    def shorthand(vim: Vim, order: Order) -> None:
        order = order._replace(name=f"vim-{operator_name}")
        if not vim.visual:
            run(vim, order)
            run(vim, Order(f"vim-move-{motion_name}"))
            return
        if vim.visual == BLOCK and motion_name == "to-line-end":
            vim.window.goal_column = END
        keeps_kind = motion_name == "right" or (vim.visual == BLOCK and name != "change-line")
        operate_on_selection(vim, order, "" if keeps_kind else LINES)


_declare_shorthand("delete-character", "Delete the character", "カーソル位置の文字を削除する", "delete", "right")
_declare_shorthand("delete-character-before", "Delete the character before", "前の文字を削除する", "delete", "left")
_declare_shorthand("delete-to-line-end", "Delete to the end of the line", "行末まで削除する", "delete", "to-line-end")
_declare_shorthand("change-character", "Change the character", "カーソル位置の文字を書き換える", "change", "right")
_declare_shorthand("change-to-line-end", "Change to the end of the line", "行末まで書き換える", "change", "to-line-end")
_declare_shorthand("change-line", "Change the line", "行を書き換える", "change", "over-lines")
_declare_shorthand("yank-line", "Copy the line", "行をコピーする", "yank", "over-lines")


def _declare_bunsetsu_deletion(name: str, english: str, japanese: str, forward: bool) -> None:
    @action(name, english, japanese)
    def delete_bunsetsu(vim: Vim, order: Order) -> None:
        """In Insert mode it erases as keys would, so that `.` repeats it."""
        if not vim.insertion:
            run(vim, order._replace(name="vim-delete"))
            if vim.pending:
                run(vim, Order("vim-move-to-next-bunsetsu" if forward else "vim-move-to-previous-bunsetsu"))
            return
        edge = words.BunsetsuWalker(vim.lines, vim.cursor)
        if forward:
            words.next_start(edge, 1, big=False, stop_at_line_end=True)
        else:
            words.previous_start(edge, 1, big=False)
        at, end = Walker(vim.lines, min(edge.position, vim.cursor)), max(edge.position, vim.cursor)
        size = 0
        while at.position < end:
            at.forward()
            size += 1
        for _ in range(size):
            run(vim, Order("vim-erase-forward" if forward else "vim-erase-character"))


_declare_bunsetsu_deletion("vim-delete-bunsetsu", "Delete to the next bunsetsu", "次の文節の前までを削除する", True)
_declare_bunsetsu_deletion(
    "vim-delete-bunsetsu-before", "Delete back to the start of the bunsetsu", "文節の先頭までを削除する", False
)
