"""The current window's text and cursor, with the few edits that all of Vim's commands are made of."""

from collections import ChainMap
from typing import Any, cast

from editor.core.editor import Editor
from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.bulk import Rewrite
from editor.text.errors import CommandError
from editor.text.graphemes import next_boundary, snap
from editor.text.history import Step
from editor.text.lines import difference
from editor.text.position import Pos
from editor.text.rectangles import padding
from editor.text.width import col_at, column_of
from editor.vim.base.marks import END, Marks
from editor.vim.base.options import LocalOptions, Options, Overlay
from editor.vim.scan.walker import Walker, first_nonblank, indent_length, last_column
from userdata.language import tr

_LONGEST_RESULT = 20_000_000  # characters that a count may multiply a text to


def check_size(characters: int) -> None:
    if characters > _LONGEST_RESULT:
        raise CommandError(tr("The resulting text would be too long", "結果のテキストが長くなりすぎます"))


class Document:
    editor: Editor

    def __init__(self) -> None:
        self.global_options = Options()
        self.paste_options: dict[str, Any] = {}  # in force until `paste` is turned off
        self._touched: tuple[Buffer, Pos, int] | None = None

    @property
    def options(self) -> Options:
        """Those in force in this buffer."""
        local = self.buffer.state(LocalOptions)
        if not (local or self.paste_options):
            return self.global_options
        return cast(Options, Overlay(self.global_options, ChainMap(self.paste_options, local)))

    @property
    def window(self) -> Window:
        return self.editor.document_window

    @property
    def buffer(self) -> Buffer:
        return self.window.buffer

    @property
    def lines(self) -> list[str]:
        return self.window.buffer.lines

    @property
    def marks(self) -> Marks:
        return self.buffer.state(Marks)

    @property
    def cursor(self) -> Pos:
        return self.window.cursor

    @cursor.setter
    def cursor(self, pos: tuple[int, int]) -> None:
        self.window.cursor = Pos(*pos)

    @property
    def row(self) -> int:
        return self.window.cursor.line

    @property
    def line(self) -> str:
        return self.lines[self.row]

    @property
    def last_row(self) -> int:
        return len(self.lines) - 1

    @property
    def is_empty(self) -> bool:
        """Whether the text has no line at all, as opposed to one empty line."""
        return self.lines == [""] and not self.buffer.lone_newline

    @property
    def may_pass_end(self) -> bool:
        """Whether the cursor may stand after a line's last character."""
        return False

    def walker(self) -> Walker:
        return Walker(self.lines, self.cursor)

    def after(self, pos: Pos) -> Pos:
        """The end of the character at `pos`."""
        return Pos(pos.line, next_boundary(self.lines[pos.line], pos.col))

    # Columns

    @property
    def tab_width(self) -> int:
        return self.editor.settings.tab_width

    @property
    def shift_width(self) -> int:
        return self.options.shiftwidth or self.tab_width

    def width(self, text: str) -> int:
        return column_of(text, len(text), self.tab_width)

    def cells(self, pos: Pos) -> tuple[int, int]:
        """The first cell of a character, and the one after its last."""
        line = self.lines[pos.line]
        first = column_of(line, pos.col, self.tab_width)
        return first, self.width(line[: next_boundary(line, pos.col)]) if pos.col < len(line) else first + 1

    def cursor_cell(self) -> int:
        """Where Vim shows the cursor, which on a tab is its last cell."""
        first, end = self.cells(self.cursor)
        return end - 1 if self.line[self.cursor.col : self.cursor.col + 1] == "\t" else first

    @property
    def goal(self) -> int:
        """The cell that moving up and down aims for."""
        return self.cursor_cell() if self.window.goal_column is None else self.window.goal_column

    def at_cell(self, row: int, cell: int) -> Pos:
        """The character that covers a cell, or the end of the line."""
        return Pos(row, len(self.lines[row]) if cell >= END else col_at(self.lines[row], cell, self.tab_width))

    def go_to_cell(self, row: int, cell: int) -> None:
        col = self.at_cell(row, cell).col
        self.cursor = row, col if self.may_pass_end else min(col, last_column(self.lines[row]))
        self.window.goal_column = cell

    def go_to_text(self, row: int) -> None:
        row = max(0, min(row, self.last_row))
        self.cursor = row, first_nonblank(self.lines[row])

    def go_to_line(self, row: int, goal: int | None = None) -> None:
        """Go to a line's text or, without `startofline`, keep the column."""
        if self.options.startofline:
            self.go_to_text(row)
        else:
            self.go_to_cell(max(0, min(row, self.last_row)), self.goal if goal is None else goal)

    def keep_on_text(self) -> None:
        (row, col), line, goal = self.cursor, self.line, self.window.goal_column
        wanted = snap(line, col) if col < len(line) or self.may_pass_end else last_column(line)
        if wanted != col:
            self.cursor, self.window.goal_column = (row, wanted), goal

    # Edits

    def touch(self) -> None:
        """Note where the cursor is as a change begins. Vim makes an undo step of it even if no text changes."""
        self.buffer.check_writable()
        history, marks = self.buffer.history, self.marks
        if not marks.line_before or marks.line_before[0] != self.row:
            marks.line_before = self.row, self.line, self.cursor.col
        if not history.is_open and not self._touched:
            self._touched = self.buffer, self.cursor, self.buffer.version
            history.boundary(self.cursor)

    def end_undo_step(self) -> None:
        if self._touched:
            (buffer, cursor, version), self._touched = self._touched, None
            if buffer.version == version:
                buffer.history.done.append(Step([], cursor, buffer.history.state, buffer.history.state))
                buffer.history.undone.clear()
        self.buffer.boundary(self.cursor)

    def replace(self, start: Pos, end: Pos, text: str, whole_lines: bool = False) -> Pos:
        self.touch()
        marks = self.marks
        try:
            marks.by_character = not whole_lines
            return self.buffer.replace(start, end, text)
        finally:
            marks.by_character = False

    def splice(self, row: int, start: int, end: int, text: str) -> Pos:
        return self.replace(Pos(row, start), Pos(row, end), text)

    def set_line(self, row: int, text: str) -> None:
        self.splice(row, *difference(self.lines[row], text))

    def rewrite(self, first: int, last: int | None, terminated: bool = False) -> Rewrite:
        """A stretch for many edits. `touch` before making them."""
        source = Rewrite(self.buffer, first, last, terminated)
        source.replace, source.watched = self.replace, self.marks.watched()
        return source

    def insert_lines(self, row: int, lines: list[str]) -> None:
        """Put lines before `row`, which may be one past the last."""
        if row <= self.last_row:
            self.replace(Pos(row, 0), Pos(row, 0), "\n".join(lines) + "\n", whole_lines=True)
        else:
            self.replace(self.buffer.end, self.buffer.end, "\n" + "\n".join(lines), whole_lines=True)

    def delete_lines(self, first: int, last: int) -> None:
        if last < self.last_row:
            self.replace(Pos(first, 0), Pos(last + 1, 0), "", whole_lines=True)
        elif first:
            self.replace(Pos(first - 1, len(self.lines[first - 1])), self.buffer.end, "", whole_lines=True)
        else:
            if self.lines == [""] and self.buffer.lone_newline:  # no character changes, yet it must be undoable
                self.splice(0, 0, 0, " ")
            self.replace(Pos(0, 0), self.buffer.end, "")
            self.buffer.lone_newline = False
            self.marks.named = {name: pos for name, pos in self.marks.named.items() if not name.isalpha()}

    def mark_change(self, start: Pos, end: Pos) -> None:
        self.marks.named["["], self.marks.named["]"] = start, end

    # Indents

    def indent(self, row: int) -> int:
        return self.width(self.lines[row][: indent_length(self.lines[row])])

    def blanks(self, start: int, end: int) -> str:
        """What fills the cells from `start` up to `end`."""
        check_size(end - start)
        return padding(start, end, self.tab_width, use_tabs=not self.options.expandtab)

    def set_indent(self, row: int, cells: int) -> None:
        self.set_line(row, self.blanks(0, max(0, cells)) + self.lines[row].lstrip(" \t"))

    def shifted(self, cells: int, steps: int, to_multiple: bool) -> int:
        """An indent after so many steps to the right, or to the left if negative."""
        if to_multiple:
            cells += -cells % self.shift_width if steps < 0 else -(cells % self.shift_width)
        return max(0, cells + steps * self.shift_width)
