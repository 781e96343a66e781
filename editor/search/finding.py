"""Matching a regular expression across a buffer's lines, at a cost that grows with the distance to the match.

The expression sees a stretch of lines joined with newlines, so it needs re.MULTILINE. A match is sure to be found
if it spans at most REACH lines.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from editor.text.bulk import Stretch
from editor.text.graphemes import next_boundary, snap
from editor.text.interrupt import interruptible, time_limit
from editor.text.position import Pos

REACH = 100
_PREVIEW_SECONDS = 0.2
_LARGEST_STRETCH = 20_000  # lines


class Found(NamedTuple):
    start: Pos
    end: Pos
    match: re.Match[str]

    def whole(self, lines: list[str]) -> tuple[Pos, Pos]:
        """The start and end, moved out of any character that the match cuts."""
        (first, start), (last, end) = self.start, self.end
        return Pos(first, snap(lines[first], start)), Pos(last, next_boundary(lines[last], end - 1))


@contextmanager
def previewing() -> Iterator[None]:
    """For a search that runs while its pattern is typed. If it is slow it raises Interrupted, so that keys go on."""
    with time_limit(_PREVIEW_SECONDS), interruptible():
        yield


class _Surroundings(Stretch):
    """Lines `first` to `last`, with a line before them and REACH lines after for the expression to look at."""

    def __init__(self, lines: list[str], first: int, last: int) -> None:
        super().__init__(lines, max(0, first - 1), last + REACH)

    def found(self, match: re.Match[str]) -> Found:
        return Found(self.position(match.start()), self.position(match.end()), match)

    def matches(self, regex: re.Pattern[str], start: int, last_start: int, limit: int) -> Iterator[re.Match[str]]:
        """A match for each start, which ends by `limit`. `$` and `\\b` still see the text beyond the limit."""
        while start <= last_start and (match := regex.search(self.text, start)) and match.start() <= last_start:
            start = match.start() + 1
            if shorter := match if match.end() <= limit else regex.match(self.text, start - 1, limit):
                yield shorter


def match_at(lines: list[str], regex: re.Pattern[str], pos: Pos) -> Found | None:
    stretch = _Surroundings(lines, pos.line, pos.line)
    match = regex.match(stretch.text, stretch.offset(pos))
    return match and stretch.found(match)


def find_forward(lines: list[str], regex: re.Pattern[str], start: Pos, limit: Pos | None = None) -> Found | None:
    """The first match that starts at or after `start`, and ends by `limit`."""
    limit, size = limit or Pos(len(lines) - 1, len(lines[-1])), REACH
    while start <= limit:
        last = min(limit.line, start.line + size)
        stretch = _Surroundings(lines, start.line, last)
        last_start = stretch.offset(min(limit, Pos(last, len(lines[last]))))
        end = stretch.offset(limit) if limit.line <= last + REACH else len(stretch.text)
        for match in stretch.matches(regex, stretch.offset(start), last_start, end):
            return stretch.found(match)
        start, size = Pos(last + 1, 0), min(size * 8, _LARGEST_STRETCH)
    return None


def find_backward(lines: list[str], regex: re.Pattern[str], end: Pos, limit: Pos | None = None) -> Found | None:
    """The match that starts last, at or after `limit`, of those that end by `end`."""
    limit, last, size = limit or Pos(0, 0), end.line, 0
    while last >= limit.line:
        first = max(limit.line, last - size)
        stretch = _Surroundings(lines, first, last)
        last_start = stretch.offset(min(end, Pos(last, len(lines[last]))))
        bound = stretch.offset(end) if end.line <= last + REACH else len(stretch.text)
        if matches := list(stretch.matches(regex, stretch.offset(max(limit, Pos(first, 0))), last_start, bound)):
            return stretch.found(matches[-1])
        last, size = first - 1, min(size * 8 + 8, _LARGEST_STRETCH)
    return None
