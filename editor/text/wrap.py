"""Soft wrap: where each screen row of a line starts."""

from bisect import bisect_right
from itertools import accumulate

from editor.text.graphemes import is_simple, next_boundary, previous_boundary
from editor.text.kinsoku import forbids, is_japanese
from editor.text.width import ambiguous_width, cluster_width

_KINSOKU_REACH = 6  # characters that kinsoku may push down to the next row
_CACHE_CHARACTERS = 4_000_000
_LONG = 1000

_Shape = tuple[int, int, int]


class _Cache:
    """Recent results. A long line that was just edited starts from the rows of its previous text."""

    def __init__(self) -> None:
        self.rows: dict[tuple[str, _Shape], list[int]] = {}
        self.size = 0
        self.last_long: dict[_Shape, tuple[str, list[int]]] = {}


_cache = _Cache()


def row_starts(line: str, width: int, tab_width: int) -> list[int]:
    """The column at which each row starts. The last row always has a cell left for the cursor."""
    shape = (width, tab_width, ambiguous_width())
    starts = _cache.rows.get((line, shape))
    if starts is None:
        starts = _wrap(line, shape)
        _cache.size += len(line) + 100
        if _cache.size > _CACHE_CHARACTERS:
            _cache.rows.clear()
            _cache.last_long.clear()
            _cache.size = 0
        _cache.rows[line, shape] = starts
    if len(line) > _LONG:
        _cache.last_long[shape] = line, starts
    return starts


def _wrap(line: str, shape: _Shape) -> list[int]:
    width, tab_width, _ = shape
    starts, old_starts, shift, same_from = [0], [0], 0, len(line) + 1
    if len(line) > _LONG and shape in _cache.last_long:
        old, old_starts = _cache.last_long[shape]
        starts = old_starts[: max(1, bisect_right(old_starts, _common_length(old, line, False)) - 3)]
        shift, same_from = len(line) - len(old), len(line) - _common_length(old, line, True)
    while (end := _row_end(line, starts[-1], width, tab_width)) is not None:
        if end > same_from:
            index = bisect_right(old_starts, end - shift) - 1
            if old_starts[index] == end - shift:  # back in step: the rest wraps as it did
                return starts + [start + shift for start in old_starts[index:]]
        starts.append(end)
    return starts


def _common_length(a: str, b: str, from_end: bool) -> int:
    low, high = 0, min(len(a), len(b))
    while low < high:
        middle = (low + high + 1) // 2
        if from_end:
            same = a[len(a) - middle : len(a) - low] == b[len(b) - middle : len(b) - low]
        else:
            same = a[low:middle] == b[low:middle]
        low, high = (middle, high) if same else (low, middle - 1)
    return low


def _row_end(line: str, start: int, width: int, tab_width: int) -> int | None:
    """Where the row after the one at `start` begins, or None if that one is the last."""
    end, cells = _fit(line, start, width, tab_width)
    if end >= len(line):
        return len(line) if cells >= width and start < len(line) else None
    if end == start:
        return next_boundary(line, start)
    cut = end
    for _ in range(_KINSOKU_REACH):
        before = previous_boundary(line, cut)
        if not (forbids(line[before], line[cut]) and (is_japanese(line[before]) or is_japanese(line[cut]))):
            return cut
        if before <= start:
            break
        cut = before
    return end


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
