"""A view of a buffer: its cursor, and the part of it that is on screen."""

from weakref import WeakKeyDictionary

from editor.text.buffer import Buffer
from editor.text.graphemes import previous_boundary
from editor.text.position import Mark, Pos
from editor.text.width import col_at
from editor.text.wrap import EMACS_BREAKS, VIM_BREAKS, Rows, rows_of
from userdata.settings import Settings

Row = tuple[int, int]  # a line, and which of its screen rows


class _LastPlace:
    """Where a buffer was last looked at, for a window that has not shown it before."""

    marks: tuple[Mark, Mark] | None = None


class WordWrap:
    """A buffer's own choice of wrapping at words, which goes before the settings."""

    on: bool | None = None


def last_cursor(buffer: Buffer) -> Pos:
    """Where the cursor was when a window last left the buffer."""
    marks = buffer.state(_LastPlace).marks
    return marks[0].pos if marks else Pos(0, 0)


class Window:
    def __init__(self, buffer: Buffer, settings: Settings) -> None:
        self.settings = settings
        self.x = self.y = 0
        self.width, self.height = 80, 22  # without the status line
        self.goal_column: int | None = None  # the cell that moving up and down aims for
        self.left = 0  # cells scrolled out of sight when lines are not wrapped
        self.pointed: Pos | None = None  # where the mouse put the cursor; the text must not scroll from under it
        self._places: WeakKeyDictionary[Buffer, tuple[Mark, Mark]] = WeakKeyDictionary()
        self._inner: Window | None = None
        self._enter(buffer)

    @property
    def inner(self) -> "Window":
        """What is drawn and edited: this window, or one on the buffer's excerpt that shares its cursor."""
        if (excerpt := self.buffer.excerpt) is None:
            return self
        if not self._inner or self._inner.buffer is not excerpt:
            self._inner = Window(excerpt, self.settings)
            self._inner._cursor = excerpt.adopt(self._cursor)
        inner = self._inner
        inner.x, inner.y, inner.width, inner.height = self.x, self.y, self.width, self.height
        return inner

    def _enter(self, buffer: Buffer) -> None:
        self._inner = None
        self.buffer = buffer
        marks = self._places.get(buffer) or buffer.state(_LastPlace).marks
        cursor, top = (buffer.clamp(mark.pos) for mark in marks) if marks else (Pos(0, 0), Pos(0, 0))
        self._cursor, self._top = buffer.mark(cursor, advances=True), buffer.mark(top)
        self.goal_column = None

    def leave(self) -> None:
        self._places[self.buffer] = self.buffer.state(_LastPlace).marks = (self._cursor, self._top)

    def show(self, buffer: Buffer) -> None:
        self.leave()
        self._enter(buffer)

    def clone(self) -> "Window":
        self.leave()
        return Window(self.buffer, self.settings)

    @property
    def cursor(self) -> Pos:
        return self._cursor.pos

    @cursor.setter
    def cursor(self, pos: Pos) -> None:
        self._cursor.pos = self.buffer.clamp(pos)
        self.goal_column = self.pointed = None

    @property
    def top(self) -> int:
        return self._top.pos.line

    @top.setter
    def top(self, line: int) -> None:
        self._top.pos = self.buffer.clamp(Pos(line, 0))

    @property
    def top_row(self) -> Row:
        return self.row_of(self._top.pos)

    @top_row.setter
    def top_row(self, row: Row) -> None:
        self._top.pos = Pos(row[0], self._rows(row[0]).span(row[1])[0])

    @property
    def gutter_width(self) -> int:
        if not (self.settings.line_numbers or self.settings.relative_line_numbers):
            return 0
        cells = max(3, len(str(len(self.buffer.lines) if self.settings.line_numbers else self.height))) + 1
        return cells if self.width >= cells + 8 else 0

    @property
    def text_width(self) -> int:
        return max(1, self.width - self.gutter_width)

    @property
    def wraps(self) -> bool:
        return self.settings.wrap or bool(self.buffer.whole.state(WordWrap).on)

    @property
    def wraps_at_words(self) -> bool:
        own = self.buffer.whole.state(WordWrap).on
        return self.settings.wrap and self.settings.wrap_at_words if own is None else own

    def wrap(self, text: str) -> Rows:
        settings = self.settings
        if self.wraps_at_words:
            breaks = VIM_BREAKS if settings.keymap == "vim" else EMACS_BREAKS
            return rows_of(text, self.text_width, settings.tab_width, breaks)
        return rows_of(text, self.text_width, settings.tab_width) if settings.wrap else Rows(text, None)

    def _rows(self, line: int) -> Rows:
        return self.wrap(self.buffer.lines[line])

    def row_starts(self, line: int) -> list[int]:
        return self._rows(line).starts()

    def row_of(self, pos: Pos) -> Row:
        return pos.line, self._rows(pos.line).index_of(pos.col) if pos.col else 0

    def step(self, row: Row, rows: int) -> tuple[Row, int]:
        """The row so many further down (or up), and how far it really is, since the buffer ends."""
        line, index, last = row[0], row[1] + rows, len(self.buffer.lines) - 1
        while index < 0 and line > 0:
            line -= 1
            index += self._rows(line).count()
        while index >= (size := self._rows(line).count(max(1, index + 1))) and line < last:
            line, index = line + 1, index - size
        reached = max(0, min(index, size - 1))
        return (line, reached), rows - (index - reached)

    def pos_at(self, row: Row, cell: int) -> Pos:
        """The character of a row that covers a cell, or the row's last."""
        line, (start, end) = self.buffer.lines[row[0]], self._rows(row[0]).span(row[1])
        col = start + col_at(line[start:end], cell, self.settings.tab_width)
        return Pos(row[0], col if end is None else min(col, previous_boundary(line, end)))

    def cell_of(self, pos: Pos) -> int:
        """The cell of its row in which a character starts."""
        return self._rows(pos.line).locate(pos.col, self.settings.tab_width)[0]

    def move_rows(self, rows: int) -> bool:
        """Move the cursor by screen rows, and say whether there were that many."""
        row, moved = self.step(self.row_of(self.cursor), rows)
        self._move_to_row(row)
        return moved == rows

    def _move_to_row(self, row: Row) -> None:
        goal = self.cell_of(self.cursor) if self.goal_column is None else self.goal_column
        self.cursor = self.pos_at(row, goal)
        self.goal_column = goal

    def bottom_row(self) -> Row:
        return self.step(self.top_row, max(0, self.height - 1))[0]

    def visible_lines(self) -> range:
        self.reveal_cursor()
        return range(self.top, self.bottom_row()[0] + 1)

    def margins(self) -> tuple[int, int]:
        """The rows to keep in sight above and below the cursor."""
        rows = 0 if self.pointed == self.cursor else self.settings.scroll_margin
        return min(rows, max(0, self.height - 1) // 2), min(rows, self.height // 2)

    def within_margins(self, row: Row) -> Row:
        """The nearest row that the cursor can be on with the view as it is. The buffer's ends need no margin."""
        (above, below), top, bottom = self.margins(), self.top_row, self.bottom_row()
        first = top if top == (0, 0) else self.step(top, above)[0]
        last = self.step(bottom, -below)[0] if self.step(bottom, 1)[1] else bottom
        return max(first, min(row, last))

    def scroll(self, rows: int) -> bool:
        """Move the view down (or up), taking the cursor along if it would be left out. False if it cannot move."""
        self.reveal_cursor()
        self.pointed = None
        self.top_row, moved = self.step(self.top_row, rows)
        row = self.row_of(self.cursor)
        if (inside := self.within_margins(row)) != row:
            self._move_to_row(inside)
        return moved != 0

    def place_cursor_row(self, row: int) -> None:
        """Scroll so that the cursor is on this row of the window, or as near as the margins allow."""
        (above, below), own = self.margins(), self.row_of(self.cursor)
        self.top_row = self.step(own, -max(above, min(row, self.height - 1 - self.step(own, below)[1])))[0]

    def reveal_cursor(self) -> None:
        """Scroll as little as shows the cursor and its margins, or centre it after a jump."""
        row, top, half = self.row_of(self.cursor), self.top_row, self.height // 2
        above, below = self.margins()
        if (first := self.step(row, -above)[0] if above else row) < top:
            self.place_cursor_row(0 if self.step(first, half)[0] >= top else half)
        elif (last := self.step(row, below)[0] if below else row) > (bottom := self.bottom_row()):
            near = self.step(bottom, half)[0] >= last
            self.place_cursor_row(self.height - 1 - (0 if near else self.step(row, half)[1]))
