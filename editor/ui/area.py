"""Drawing a stretch of lines into a rectangle, with the cursor and the text being composed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from editor.core.input_method import Preedit
from editor.core.window import Window
from editor.text.graphemes import next_boundary
from editor.text.width import col_at, column_of
from editor.text.wrap import Rows, rows_of
from editor.ui.frame import Row, crop, tint
from editor.ui.lines import Marks, Span, draw_row, marks_in
from userdata.settings import Settings


class Caret(NamedTuple):
    """The cursor's cell, and where the preedit lies, for a popup to keep clear of it."""

    x: int = 0
    y: int = 0
    anchor_x: int = 0
    first_y: int = 0
    last_y: int = 0

    def moved(self, x: int, y: int) -> "Caret":
        return Caret(self.x + x, self.y + y, self.anchor_x + x, self.first_y + y, self.last_y + y)


class CursorLine:
    """The line that holds the cursor, with the preedit set into it."""

    def __init__(self, text: str, spans: list[Span], col: int, preedit: Preedit | None, anchor: int) -> None:
        self.text, self.spans = text, spans
        self.cursor = self._anchor = self._first = self._last = col
        if preedit:
            composed = "".join(part for _, part in preedit.fragments)
            size, end, col = len(composed), col, max(0, col - preedit.covers)
            shift = size - (end - col)
            self.text = text[:col] + composed + text[end:]
            self.spans = [(a, min(b, col), style) for a, b, style in spans if a < col]
            self.spans += [(max(a, end) + shift, b + shift, style) for a, b, style in spans if b > end]
            self.cursor, self._anchor = col + min(preedit.cursor, size), col + min(anchor, size)
            self._first, self._last = col, col + max(0, size - 1)
            for style, part in preedit.fragments:
                self.spans.append((col, col + len(part), style))
                col += len(part)

    def caret(self, rows: Rows, tab_width: int) -> Caret:
        (x, y), (anchor_x, _) = rows.locate(self.cursor, tab_width), rows.locate(self._anchor, tab_width)
        return Caret(x, y, anchor_x, rows.index_of(self._first), max(y, rows.index_of(self._last)))

    def draw(self, width: int, height: int, settings: Settings) -> tuple[list[Row], Caret]:
        """The line by itself, in as few rows as it needs, or else those around the cursor."""
        rows = rows_of(self.text, width, settings.tab_width)
        caret = self.caret(rows, settings.tab_width)
        first = max(0, caret.y - height + 1)
        return _wrapped(rows, self.spans, first, height, width, settings), caret.moved(0, -first)


def _wrapped(
    rows: Rows, spans: list[Span], first: int, count: int, width: int, settings: Settings, marks: Marks | None = None
) -> list[Row]:
    indexes = range(first, rows.count(first + count))
    return [draw_row(rows.line, *rows.span(index), spans, width, settings, 0, marks) for index in indexes]


def _unwrapped(text: str, spans: list[Span], left: int, width: int, settings: Settings) -> Row:
    start = col_at(text, left, settings.tab_width)
    x = column_of(text, start, settings.tab_width)
    end = next_boundary(text, start + col_at(text[start : start + width * 8], width + settings.tab_width, 1))
    row = draw_row(
        text, start, end if end < len(text) else None, spans, left - x + width, settings, x, marks_in(settings)
    )
    return crop(row, left - x, left - x + width) if left != x else row


def _with_columns(row: Row, columns: Sequence[int], left: int, width: int) -> Row:
    for column in columns:
        if 0 <= column - 1 - left < width:
            row = tint(row, column - 1 - left, "color-column")
    return row


def _number_label(window: Window, number: int) -> str:
    """With both kinds of number, the cursor's line has its own at the left, as in Vim."""
    settings, cells, distance = window.settings, window.gutter_width - 1, abs(number - window.cursor.line)
    if not settings.relative_line_numbers:
        return f"{number + 1:>{cells}} "
    return f"{number + 1:<{cells}} " if settings.line_numbers and not distance else f"{distance:>{cells}} "


def draw_window(
    window: Window,
    spans_of: Callable[[int], list[Span]],
    preedit: Preedit | None = None,
    anchor: int = 0,
    columns: Sequence[int] = (),
) -> tuple[list[Row], Caret]:
    """Exactly `window.height` rows, with `columns` coloured. The window must already show its cursor."""
    settings, lines, width, height = window.settings, window.buffer.lines, window.text_width, window.height
    gutter, cursor = window.gutter_width, window.cursor
    current = CursorLine(lines[cursor.line], spans_of(cursor.line), cursor.col, preedit, anchor)
    caret = current.caret(window.wrap(current.text), settings.tab_width)
    wraps, marks = window.wraps, marks_in(settings)
    if wraps:
        window.left = 0
    elif not window.left <= caret.x < window.left + width - 1:
        window.left = 0 if caret.x < width - 1 else caret.x - width // 2

    rows: list[Row] = []
    number, first = window.top_row
    wanted = height
    while number < len(lines) and (len(rows) < wanted or number <= cursor.line):
        if number == cursor.line:
            text, spans = current.text, current.spans
            first = min(first, caret.y)
            caret = caret.moved(gutter - window.left, len(rows) - first)
            wanted = max(height, min(caret.last_y, caret.y + height - 1) + 1)  # the preedit may run off the bottom
        else:
            text, spans = lines[number], spans_of(number)
        if wraps:
            drawn = _wrapped(window.wrap(text), spans, first, wanted - len(rows), width, settings, marks)
        else:
            drawn = [_unwrapped(text, spans, window.left, width, settings)]
        if columns:
            drawn = [
                _with_columns(row, columns, window.left + index * width, width)
                for index, row in enumerate(drawn, first)
            ]
        if gutter:
            style = "line-number.current" if number == cursor.line else "line-number"
            drawn = [
                ((style, " " * gutter if index else _number_label(window, number)), *row)
                for index, row in enumerate(drawn, first)
            ]
        rows += drawn
        number, first = number + 1, 0
    rows += [()] * (wanted - len(rows))
    return rows[wanted - height :], caret.moved(0, height - wanted)
