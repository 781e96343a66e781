"""Drawing the matches of a search."""

import re

from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.errors import Interrupted
from editor.text.interrupt import interruptible
from editor.text.position import Pos


class Highlight:
    def __init__(self) -> None:
        self._buffer: Buffer | None = None
        self._regex: re.Pattern[str] | None = None
        self._current: tuple[Pos, Pos] | None = None

    def show(self, buffer: Buffer, regex: re.Pattern[str] | None, current: tuple[Pos, Pos] | None = None) -> None:
        self._buffer, self._regex, self._current = buffer, regex, current

    def clear(self) -> None:
        self._buffer = self._regex = self._current = None

    def spans(self, window: Window, number: int) -> list[tuple[int, int, str]]:
        if window.buffer is not self._buffer:
            return []
        line, spans = window.buffer.lines[number], []
        try:
            with interruptible():
                if self._regex:
                    spans = [(*match.span(), "search") for match in self._regex.finditer(line) if match[0]]
        except Interrupted:
            self._regex = None
        if self._current and self._current[0].line <= number <= self._current[1].line:
            start, end = self._current
            first, last = start.col if number == start.line else 0, end.col if number == end.line else len(line) + 1
            spans.append((first, last, "search.current"))
        return spans
