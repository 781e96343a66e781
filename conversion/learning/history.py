"""The input history, in memory."""

from collections.abc import Iterable

from conversion.learning.entries import HistoryLine


class History:
    """One document's commits, oldest first."""

    def __init__(self, lines: Iterable[HistoryLine] = ()) -> None:
        self.lines = dict.fromkeys(lines)

    def add(self, line: HistoryLine) -> None:
        self.lines[line] = None

    def remove(self, line: HistoryLine) -> None:
        self.lines.pop(line, None)

    def become(self, other: "History") -> None:
        self.lines = other.lines
