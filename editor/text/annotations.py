"""The ruby and the notes of a buffer, which are drawn dimmed and are not counted."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from time import thread_time
from typing import TYPE_CHECKING

from editor.text.blocks import syntax_in
from editor.text.buffer import Buffer
from editor.text.filetypes import typed_name
from editor.text.position import Change, Pos

if TYPE_CHECKING:
    from conversion.markup import Syntax

_LONGEST_LINE = 10_000  # characters; a longer one is not read again at each key
_FEW_LINES = 10
_STEP = 0.001  # seconds of reading at a time


def annotations_on(buffer: Buffer, number: int) -> Sequence[tuple[int, int]]:
    """The columns that they take up on a line. Other lines are not read, so one in a block of code counts too."""
    line = buffer.lines[number]
    if len(line) > _LONGEST_LINE or not ("《" in line or "｜" in line or "［＃" in line or "ruby" in line):
        return ()
    return _spans(syntax_in(buffer), line)


@lru_cache(256)
def _spans(syntax: "Syntax", line: str) -> list[tuple[int, int]]:
    from conversion.markup.paragraphs import annotations

    return list(annotations(syntax, line))


def size_between(buffer: Buffer, start: Pos, end: Pos) -> int:
    """How many of the characters between two places they are."""
    return sum(
        max(
            0,
            (min(last, end.col) if row == end.line else last) - (max(first, start.col) if row == start.line else first),
        )
        for row in range(start.line, end.line + 1)
        for first, last in annotations_on(buffer, row)
    )


class Total:
    """Their size in a whole buffer. An edit costs only its own lines."""

    def __init__(self) -> None:
        self.size = 0
        self.is_counting = False
        self._sizes: list[int] = []  # of the lines from the top that have been read
        self._name: str | None = None

    def read_on(self, buffer: Buffer) -> bool:
        """Read some more lines. True once none is left."""
        if self._name is None:
            buffer.listeners.append(self._changed)
            buffer.reset_listeners.append(lambda _: self._forget_from(0))
        if self._name != (name := typed_name(buffer)):
            self._name = name
            self._forget_from(0)
        at, deadline = len(self._sizes), thread_time() + _STEP
        while at < len(buffer.lines) and thread_time() < deadline:
            self._put(buffer, at, at, min(len(buffer.lines), at + _FEW_LINES))
            at = len(self._sizes)
        return at >= len(buffer.lines)

    def _put(self, buffer: Buffer, first: int, old_end: int, new_end: int) -> None:
        sizes = [sum(b - a for a, b in annotations_on(buffer, row)) for row in range(first, new_end)]
        self.size += sum(sizes) - sum(self._sizes[first:old_end])
        self._sizes[first:old_end] = sizes

    def _forget_from(self, line: int) -> None:
        self.size -= sum(self._sizes[line:])
        del self._sizes[line:]

    def _changed(self, buffer: Buffer, change: Change) -> None:
        first, old_end, new_end = change.start.line, change.old_end.line + 1, change.new_end.line + 1
        if old_end > len(self._sizes) or new_end - first > _FEW_LINES or new_end > len(buffer.lines):
            self._forget_from(first)
        else:
            self._put(buffer, first, old_end, new_end)


def lines_without_annotations(buffer: Buffer, ranges: Iterable[tuple[Pos, Pos]]) -> list[str] | None:
    """The lines of some ranges, less their ruby and notes; None if they have none."""
    from conversion.markup import Document

    annotations, found, has_any = Document(buffer.lines, syntax_in(buffer)).annotations, [], False
    for start, end in ranges if annotations else ():
        for number, text in enumerate(buffer.text(start, end).removesuffix("\n").split("\n"), start.line):
            shift, size = start.col if number == start.line else 0, len(text)
            for first, last in reversed(annotations.get(number, ())):
                text = text[: max(0, first - shift)] + text[max(0, last - shift) :]
            has_any |= len(text) < size
            found.append(text)
    return found if has_any else None
