"""Soft wrap: where each screen row of a line starts."""

from bisect import bisect_right
from collections import deque
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from editor.text.graphemes import is_boundary, is_simple, next_boundary, previous_boundary
from editor.text.kinsoku import can_break, forbids, is_japanese, parts_number
from editor.text.width import ambiguous_width, cluster_width, column_of

_KINSOKU_REACH = 12  # characters that kinsoku may push down to the next row
_LONG = 2000


class WordBreaks(NamedTuple):
    """How rows are ended between words. Japanese has no spaces, and breaks wherever kinsoku allows."""

    after: str  # the characters that end a word
    spare: int  # cells that stay empty at the right


VIM_BREAKS = WordBreaks(" \t!@*-+;:,./?", 0)
EMACS_BREAKS = WordBreaks(" \t", 1)

_Shape = tuple[int, int, WordBreaks | None, int]  # the widths are those of a row, a tab and an ambiguous character


class Rows:
    """The rows of one line, worked out only as far as they are asked for. The last has a cell left for the cursor."""

    def __init__(self, line: str, shape: _Shape | None) -> None:
        self.line, self.shape = line, shape
        self._starts = [0]
        self._unfinished = shape

    def _extend(self) -> bool:
        if self._unfinished:
            if end := _row_end(self.line, self._starts[-1], *self._unfinished[:3]):
                self._starts.append(end)
                return True
            self._unfinished = None
        return False

    def count(self, at_most: int | None = None) -> int:
        while (at_most is None or len(self._starts) < at_most) and self._extend():
            pass
        return len(self._starts) if at_most is None else min(at_most, len(self._starts))

    def span(self, index: int) -> tuple[int, int | None]:
        """Where a row starts, and where the next does if there is one."""
        is_last = self.count(index + 2) <= index + 1
        return self._starts[index], None if is_last else self._starts[index + 1]

    def index_of(self, col: int) -> int:
        while self._starts[-1] <= col and self._extend():
            pass
        return bisect_right(self._starts, col) - 1

    def locate(self, col: int, tab_width: int) -> tuple[int, int]:
        """The cell and the row in which a character starts."""
        index = self.index_of(col)
        start = self._starts[index]
        return column_of(self.line[start:col], col - start, tab_width), index

    def starts(self) -> list[int]:
        self.count()
        return self._starts

    def inherit(self, old: "Rows") -> None:
        """Take over the rows that end well before this line first differs from another."""
        low, high = 0, min(len(self.line), old._starts[-1])
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self.line.startswith(old.line[low:middle], low) else (low, middle - 1)
        self._starts = old._starts[: max(1, bisect_right(old._starts, low) - 3)]


_rows_of_short = lru_cache(maxsize=1024)(Rows)
_recent_long: deque[Rows] = deque(maxlen=12)


def rows_of(line: str, width: int, tab_width: int, words: WordBreaks | None = None) -> Rows:
    shape = (width, tab_width, words, ambiguous_width())
    if len(line) < _LONG:
        return _rows_of_short(line, shape)
    alike = [rows for rows in _recent_long if rows.shape == shape and line.startswith(rows.line[:100])]
    if not (rows := next((rows for rows in alike if rows.line == line), None)):
        rows = Rows(line, shape)
        if alike:  # most likely this line before the last edit
            rows.inherit(alike[0])
        _recent_long.appendleft(rows)
    return rows


def _row_end(line: str, start: int, width: int, tab_width: int, words: WordBreaks | None = None) -> int | None:
    """Where the row after the one at `start` begins, or None if that one is the last."""
    end, cells = _fit(line, start, width - words.spare if words else width, tab_width)
    if end >= len(line):
        return len(line) if cells >= width and start < len(line) else None
    if end == start:
        return next_boundary(line, start)
    is_prose = not line[start : end + 1].isascii() and any(map(is_japanese, line[start : end + 1]))
    for cut in range(end, start, -1) if words else ():
        if words and _starts_word(line, cut, words.after) and not (is_prose and _is_barred(line[cut - 1], line[cut])):
            return cut
    cut = end
    for _ in range(_KINSOKU_REACH if is_prose else 0):
        before = previous_boundary(line, cut)
        if not _is_barred(line[before], line[cut]):
            return cut
        if before <= start:
            break
        cut = before
    return end


def _is_barred(before: str, after: str) -> bool:
    return forbids(before, after) or parts_number(before, after)


def _starts_word(line: str, col: int, breaks: str) -> bool:
    before, char = line[col - 1], line[col]
    if char in breaks or not is_boundary(line, col):
        return False
    if before in breaks and not is_japanese(char):
        return True
    return can_break(line[previous_boundary(line, col)], char)


def _fit(line: str, start: int, width: int, tab_width: int) -> tuple[int, int]:
    """The end of the text that fits in a row, and its cells."""
    chunk = line[start : start + width + 1]
    if chunk.isascii() and chunk.isprintable():
        size = min(width, len(chunk))
        return start + size, size
    if "\t" not in chunk and is_simple(chunk):
        edges = list(accumulate(map(cluster_width, chunk)))
        size = bisect_right(edges, width)
        return start + size, edges[size - 1] if size else 0
    end, cells = start, 0
    while end < len(line) and cells < width:
        following = next_boundary(line, end)
        if line[end] == "\t":
            size = min(tab_width - cells % tab_width, width - cells)
        else:
            size = cluster_width(line[end:following])
        if cells + size > width:
            break
        end, cells = following, cells + size
    return end, cells
