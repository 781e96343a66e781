"""What is on the screen, as rows of styled text that is safe to send to a terminal."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from editor.core.input_method import Fragment
from editor.text.graphemes import next_boundary
from editor.text.width import col_at, column_of, printable, text_width, truncate

Row = tuple[Fragment, ...]  # a style here is any number of style names with spaces between, of which the last wins


class Box(NamedTuple):
    """Rows of one width that float over the windows."""

    x: int
    y: int
    width: int
    rows: list[Row]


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


def tint(row: Row, cell: int, style: str) -> Row:
    """Put a style under the character that covers a cell, which may lie past the row's end."""
    x = 0
    for index, (own, text) in enumerate(row):
        if cell < x + (size := text_width(text)):
            start = col_at(text, cell - x)
            end = next_boundary(text, start)
            parts = ((own, text[:start]), (f"{style} {own}".rstrip(), text[start:end]), (own, text[end:]))
            return (*row[:index], *(part for part in parts if part[1]), *row[index + 1 :])
        x += size
    return (*fit(row, cell), (style, " "))


def elide(text: str, cells: int) -> str:
    """Text that fits, cut in the middle: its ends tell most, as in a file's number and extension."""
    text = printable(text)
    if text_width(text) <= cells:
        return text
    tail = crop([("", text)], text_width(text) - max(0, cells - 2) // 2, text_width(text))
    end = tail[0][1].lstrip() if tail else ""
    return truncate(truncate(text, max(0, cells - 2 - text_width(end))) + ".." + end, max(0, cells))


@lru_cache(maxsize=512)
def overlay(row: Row, x: int, over: Row, ambiguous: int) -> Row:
    """`over` drawn on `row` from the cell `x`. The width of ambiguous characters is there to key the cache."""
    return (*fit(row, x), *over, *crop(row, x + row_width(over), row_width(row)))
