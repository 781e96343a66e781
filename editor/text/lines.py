"""Sorting, filtering, indenting, joining and rewriting whole lines, for both key maps."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, groupby
from operator import ne
from os.path import commonprefix
from typing import Any

from editor.text.bulk import FEW, Edit, Rewrite, Stretch
from editor.text.position import Pos
from editor.text.width import column_of

BLANKS = " \t"


def sorted_lines(
    lines: list[str], keys: list[Any], reverse: bool = False, identity: Callable[[str], str] | None = None
) -> list[str]:
    """Lines in the order of their keys. With `identity`, only the first of neighbours that have the same one stays."""
    order = sorted(range(len(lines)), key=keys.__getitem__)
    result = [lines[index] for index in (reversed(order) if reverse else order)]
    return [next(equal) for _, equal in groupby(result, identity)] if identity else result


def deletions(stretch: Stretch, rows: Iterable[int]) -> Iterator[Edit]:
    """The edits that delete lines, given in order. Each takes its newline along, if the stretch has that."""
    starts, first, size = stretch.starts, stretch.first, len(stretch.text)
    return ((starts[row - first], min(size, starts[row - first + 1]), "") for row in rows)


def indentations(
    rewrite: Rewrite, rows: Iterable[int], wanted: Callable[[str], str], blank: str | None = None
) -> Iterator[Edit]:
    """The edits that give lines the indent `wanted` for their present one. Empty lines stay so.

    A line of nothing but blanks becomes `blank`, if that is given.
    """
    wanted, lines, starts = cache(wanted), rewrite.lines, rewrite.starts

    def indented(part: list[str]) -> list[str]:
        return [
            wanted(line.removesuffix(rest)) + rest
            if (rest := line.lstrip(BLANKS))
            else line and (wanted(line) if blank is None else blank)
            for line in part
        ]

    def edits(indexes: Sequence[int]) -> Iterator[Edit]:
        for index, new in zip(indexes, indented([lines[index] for index in indexes]), strict=True):
            if new != lines[index]:
                rest = len(new.lstrip(BLANKS))
                yield starts[index], starts[index + 1] - 1 - rest, new[: len(new) - rest]

    def merged(first: int, stop: int) -> Edit:
        return starts[first], starts[stop] - 1, "\n".join(indented(lines[first:stop]))

    if len(rows := list(rows)) == len(lines):
        return rewrite.by_runs(range(len(lines)), edits, merged)
    return edits([row - rewrite.first for row in rows])


def join_lines(rewrite: Rewrite, rests: list[str], kept: list[str], gaps: list[str], marks_stay: bool = False) -> None:
    """Make one line of a stretch: what is `kept` of each line, with `gaps` between.

    `rests` are the lines from where their kept parts start. A mark just there goes after the gap, unless `marks_stay`.
    """

    def start_of(index: int) -> int:
        return rewrite.starts[index + 1] - 1 - len(rests[index])

    def end_of(index: int) -> int:
        return start_of(index) + len(kept[index])

    def edits(indexes: range) -> Iterator[Edit]:
        for index in indexes:
            start, end, gap = end_of(index - 1), start_of(index), gaps[index - 1]
            yield from [(start, end, ""), (end, end, gap)] if marks_stay else [(start, end, gap)]

    def merged(first: int, stop: int) -> Edit:
        pairs = zip(gaps[first - 1 : stop - 1], kept[first:stop], strict=True)
        return end_of(first - 1), end_of(stop - 1), "".join(chain.from_iterable(pairs))

    rewrite.edit_all(rewrite.by_runs(range(1, len(kept)), edits, merged))


def retabbing(
    stretch: Stretch, runs: Iterable[tuple[int, int]], tab_width: int, blanks: Callable[[int, int], str]
) -> Iterator[Edit]:
    """The edits that rewrite runs of tabs and spaces, as `blanks` fills the cells from one column to another."""
    text, done, cell = stretch.text, 0, 0
    for start, end in runs:
        if (newline := text.rfind("\n", done, start)) >= 0:
            done, cell = newline + 1, 0
        left = _cell_after(text[done:start], cell, tab_width)
        done, cell = end, _cell_after(text[start:end], left, tab_width)
        if (new := blanks(left, cell)) != text[start:end]:
            yield start, end, new


def _cell_after(text: str, cell: int, tab_width: int) -> int:
    lead = cell % tab_width
    return cell - lead + column_of(" " * lead + text, lead + len(text), tab_width)


def difference(old: str, new: str, offset: int = 0) -> Edit:
    """The least edit that makes one text of the other, so that the rest keeps the bytes it was read from."""
    front = len(commonprefix([old, new]))  # noqa: RUF071
    back = len(commonprefix([old[front:][::-1], new[front:][::-1]]))  # noqa: RUF071
    return offset + front, offset + len(old) - back, new[front : len(new) - back]


def set_lines(rewrite: Rewrite, lines: list[str]) -> None:
    """Put other lines in place of a stretch's. If many differ, marks keep their line and column."""
    old, first = rewrite.lines, rewrite.first
    if len(old) == len(lines) and sum(map(ne, old, lines)) <= FEW:
        rewrite.edit_all(difference(*row) for row in zip(old, lines, rewrite.starts, strict=False) if row[0] != row[1])
    else:
        rewrite.buffer.replace(Pos(first, 0), Pos(first + len(old) - 1, len(old[-1])), "\n".join(lines), places={})
