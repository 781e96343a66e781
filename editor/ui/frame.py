"""What is on the screen, as rows of styled text that is safe to send to a terminal."""

from collections.abc import Iterable
from typing import NamedTuple

from editor.core.input_method import Fragment
from editor.text.width import col_at, column_of, text_width

Row = tuple[Fragment, ...]  # a style here is any number of style names with spaces between, of which the last wins


class Frame(NamedTuple):
    rows: list[Row]
    cursor: tuple[int, int]  # x, y
    cursor_shape: str = ""

    def text(self) -> list[str]:
        return ["".join(text for _, text in row) for row in self.rows]

    def styled(self, name: str) -> list[str]:
        """The pieces of text that have a style."""
        return [text for row in self.rows for style, text in row if name in style.split()]


def row_width(row: Iterable[Fragment]) -> int:
    return sum(text_width(text) for _, text in row)


def crop(row: Iterable[Fragment], left: int, right: int) -> Row:
    """The cells from `left` up to `right`. Half of a wide character becomes a space."""
    kept, x = [], 0
    for style, text in row:
        start, x = x, x + text_width(text)
        if x <= left or start >= right:
            continue
        if x > right:
            text = text[: col_at(text, right - start)]
            text += " " * (right - start - text_width(text))
        if start < left:
            cells = min(x, right) - left
            col = col_at(text, left - start)
            if column_of(text, col) < left - start:
                col = col_at(text, left - start + 1)
            text = " " * (cells - text_width(text[col:])) + text[col:]
        kept.append((style, text))
    return tuple(kept)


def fit(row: Iterable[Fragment], width: int, style: str = "") -> Row:
    """A row cut or padded to a width."""
    row = crop(row, 0, width)
    gap = width - row_width(row)
    return (*row, (style, " " * gap)) if gap > 0 else row


def overlay(row: Row, x: int, over: Row, width: int) -> Row:
    return (*fit(row, x), *over, *crop(row, x + row_width(over), width))
