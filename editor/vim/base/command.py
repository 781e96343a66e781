"""Declaring Vim's commands, motions and operators, and bringing an operator together with its text."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from editor.core import registry
from editor.core.editor import Editor
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.blocks import block_cells
from editor.vim.base.marks import END
from editor.vim.base.registers import BLOCK, CHARACTERS, LINES
from editor.vim.base.state import Order, Pending, Redo, Size, Vim
from editor.vim.scan.walker import indent_length, last_column
from keymaps.command import Command
from keymaps.vim.grammar import MAX_COUNT, Arguments, VimKeymap
from userdata.language import tr


class Kind(Enum):
    """What a motion gives an operator."""

    EXCLUSIVE = auto()
    INCLUSIVE = auto()
    LINEWISE = auto()
    EXACT = auto()  # exclusive, and left so even if it ends at the start of a line


@dataclass
class Region:
    """The text of an operator. `last` is where the motion ended, and `end` is after the last character."""

    kind: str
    start: Pos
    last: Pos
    end: Pos
    cells: tuple[int, int] = (0, 0)  # of a block
    to_line_ends: bool = False
    visual: bool = False
    large: bool = False  # the motion was a jump, so even a short deletion goes to the numbered registers
    backed_up: bool = False  # the motion ended at the start of the line after `last`
    is_empty: bool = False  # the motion went nowhere, and did not include its end
    goal: int | None = None
    origin: Pos | None = None  # where the cursor was when the operator was typed

    @property
    def rows(self) -> range:
        return range(self.start.line, self.last.line + 1)


Action = Callable[[Vim, Order], None]
Motion = Callable[[Vim, Order], Kind | None]
Operation = Callable[[Vim, Order, Region], None]
A = TypeVar("A", bound=Action)
M = TypeVar("M", bound=Motion)
P = TypeVar("P", bound=Operation)


class _Operator(NamedTuple):
    function: Operation
    on_lines: bool
    repeats: bool


_operators: dict[str, _Operator] = {}


def run(vim: Vim, order: Order) -> None:
    vim.editor.run(Command(order.name, order.given, (order,)))


def action(name: str, english: str, japanese: str, *, internal: bool = False) -> Callable[[A], A]:
    """Declare a command. If it fails, the operator that was waiting is dropped."""

    def register(function: A) -> A:
        def call(editor: Editor, command: Command) -> None:
            if not isinstance(editor.keymap, VimKeymap):
                raise CommandError(tr(f"{name} needs the Vim key map", f"{name} は Vim キーでのみ使えます"))
            vim, given = editor.state(Vim), command.args[0] if command.args else Arguments()
            order = given if isinstance(given, Order) else Order(name, command.count, *given)
            vim.running += 1
            try:
                function(vim, order)
            except BaseException as error:
                vim.pending = None
                # A key that can do nothing in Insert mode stops no macro.
                if not vim.insertion or type(error) is not CommandError or str(error):
                    raise
            finally:
                vim.running -= 1

        call.__module__ = function.__module__
        registry.command(name, english, japanese, internal=internal)(call)
        return function

    return register


def motion(name: str, english: str, japanese: str, *, large: bool = False, internal: bool = False) -> Callable[[M], M]:
    """Declare a command that moves the cursor and says how; or says None, having only opened a prompt."""

    def register(function: M) -> M:
        def move(vim: Vim, order: Order) -> None:
            pending = vim.pending
            if pending and (pending.order.given or order.given):
                whole = order._replace(given=min(pending.order.n * order.n, MAX_COUNT))
            else:
                whole = order
            kind = function(vim, whole if order.text is None else order)
            if kind and pending and vim.pending:
                _finish(vim, pending, whole if order.text is None else order, kind, large)

        move.__module__ = function.__module__
        action(name, english, japanese, internal=internal)(move)
        return function

    return register


def operation(name: str, *, on_lines: bool = False, repeats: bool = True) -> Callable[[P], P]:
    """Declare what the command of this name does to a region."""

    def register(function: P) -> P:
        _operators[name] = _Operator(function, on_lines, repeats)
        return function

    return register


def operator(
    name: str, english: str, japanese: str, *, on_lines: bool = False, repeats: bool = True
) -> Callable[[P], P]:
    """Declare a command that acts on the selection, or else on the text of the next motion."""

    def register(function: P) -> P:
        def begin(vim: Vim, order: Order) -> None:
            if vim.visual:
                operate_on_selection(vim, order)
            elif vim.insertion:
                raise CommandError()
            else:
                vim.pending = Pending(
                    order, vim.cursor, vim.cursor, vim.window.goal_column if vim.options.startofline else vim.goal
                )

        begin.__module__ = function.__module__
        action(name, english, japanese)(begin)
        return operation(name, on_lines=on_lines, repeats=repeats)(function)

    return register


def _finish(vim: Vim, pending: Pending, moved: Order, kind: Kind, large: bool) -> None:
    vim.pending = None
    order = pending.order._replace(given=None)
    if _operators[order.name].repeats:
        vim.redo = Redo(order, moved, pending.force)
    if pending.force == CHARACTERS:
        kind = Kind.INCLUSIVE if kind in (Kind.EXCLUSIVE, Kind.EXACT) else Kind.EXCLUSIVE
    start, last = sorted((vim.buffer.clamp(pending.start), vim.cursor))
    region = Region(CHARACTERS, start, last, last, large=large, goal=pending.goal, origin=pending.origin)
    if pending.force == BLOCK:
        goal = pending.goal if vim.window.goal_column is None else vim.window.goal_column
        _make_block(vim, region, goal == END)
    elif pending.force == LINES or kind is Kind.LINEWISE:
        region.kind = LINES
    elif kind is Kind.INCLUSIVE:
        region.end = vim.after(last)
    elif kind is Kind.EXCLUSIVE and last.col == 0 and last.line > start.line:
        line = vim.lines[last.line - 1]
        region.last, region.end = Pos(last.line - 1, last_column(line)), Pos(last.line - 1, len(line))
        region.backed_up = True
        if start.col <= indent_length(vim.lines[start.line]):
            region.kind = LINES
    region.is_empty = start == last and region.kind != LINES and kind in (Kind.EXCLUSIVE, Kind.EXACT)
    _apply(vim, order, region)


def _make_block(vim: Vim, region: Region, to_line_ends: bool, width: int | None = None) -> None:
    left, right = block_cells(vim, region.start, region.last, to_line_ends)
    if width is not None:
        left = vim.cells(region.start)[0]
        right = right if to_line_ends else left + width
    region.kind, region.cells, region.to_line_ends = BLOCK, (left, right), to_line_ends
    region.start, region.last = vim.at_cell(region.start.line, left), vim.at_cell(region.last.line, right - 1)


def _selected(vim: Vim, order: Order, kind: str, start: Pos, last: Pos, size: Size | None = None) -> Region:
    region = Region(kind, start, last, vim.after(last), visual=True, origin=vim.cursor)
    if kind == BLOCK:
        _make_block(vim, region, END in (vim.goal, size and size.cells), size.cells if size else None)
    elif kind == CHARACTERS and region.end == last and last.line < vim.last_row and not _operators[order.name].on_lines:
        region.last = region.end = Pos(last.line + 1, 0)
    region.is_empty = kind == CHARACTERS and start == region.end
    return region


def operate_on_selection(vim: Vim, order: Order, kind: str = "") -> None:
    """Act on the selection, or on one of another kind with the same ends."""
    anchor, goal, kind = vim.buffer.clamp(vim.anchor), vim.goal, kind or vim.visual
    start, last = sorted((Pos(anchor.line, 0) if kind == LINES else anchor, vim.cursor))
    region = _selected(vim, order, kind, start, last)
    if goal == END:
        cells = END
    elif kind == BLOCK:
        cells = region.cells[1] - region.cells[0]
    else:
        cells = vim.cells(last)[1] - (vim.cells(start)[0] if start.line == last.line else 0)
    vim.last_size = Size(kind, last.line - start.line + 1, cells)
    vim.leave_visual()
    if _operators[order.name].repeats:
        vim.redo = Redo(order, size=vim.last_size)
    region.goal = goal
    _apply(vim, order, region)


def far_corner(vim: Vim, size: Size) -> Pos:
    """Where a selection of this size ends if it starts at the cursor."""
    row = min(vim.row + size.rows - 1, vim.last_row)
    if size.cells == END:
        return Pos(row, len(vim.lines[row]))
    if size.kind == LINES:
        return vim.buffer.clamp(Pos(row, vim.cursor.col))
    origin = vim.cursor_cell() if size.rows == 1 or size.kind == BLOCK else 0
    return vim.at_cell(row, origin + size.cells - 1)


def operate_on_size(vim: Vim, order: Order, size: Size) -> None:
    start, last = vim.cursor, far_corner(vim, size)
    if size.kind != BLOCK:
        start, last = sorted((start, last))
    vim.redo = Redo(order, size=size)
    _apply(vim, order, _selected(vim, order, size.kind, start, last, size))


def _apply(vim: Vim, order: Order, region: Region) -> None:
    vim.cursor = region.start
    marks, size, line_before = vim.marks, len(vim.lines), vim.marks.line_before
    version = vim.buffer.version
    _operators[order.name].function(vim, order, region)
    if len(region.rows) > 1 and len(vim.lines) == size:  # `U` knows only of changes to one line
        marks.line_before = line_before
        marks.widen_step(vim.buffer, region.rows)
        if vim.buffer.version != version:  # the lines changed one by one, but the change is at the first
            marks.move_last_change(Pos(region.start.line, 0) if region.kind == LINES else region.start)
    keeps_column = order.name in ("vim-delete", "vim-shift-left", "vim-shift-right") and not vim.options.startofline
    if keeps_column and region.kind == LINES and region.goal is not None and not region.backed_up:
        vim.go_to_cell(vim.row, region.goal)
