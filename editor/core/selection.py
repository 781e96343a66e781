"""The selected text, in a form that does not depend on the key map."""

from collections.abc import Iterator
from typing import NamedTuple

from editor.text.buffer import Buffer
from editor.text.position import Pos
from editor.text.width import col_at


class Selection(NamedTuple):
    """From `start` up to `end`; or, with `block`, the cells from its left up to its right on each of those lines."""

    start: Pos
    end: Pos
    block: tuple[int, int] | None = None

    def on_line(self, number: int, line: str, tab_width: int) -> tuple[int, int] | None:
        """The selected columns of a line. The end is past the line if its line end is selected."""
        if not self.start.line <= number <= self.end.line:
            return None
        if self.block:
            return col_at(line, self.block[0], tab_width), col_at(line, self.block[1], tab_width)
        return (
            self.start.col if number == self.start.line else 0,
            self.end.col if number == self.end.line else len(line) + 1,
        )

    def ranges(self, buffer: Buffer, tab_width: int) -> Iterator[tuple[Pos, Pos]]:
        if not self.block:
            yield buffer.clamp(self.start), buffer.end if self.end > buffer.end else buffer.clamp(self.end)
            return
        for number in range(self.start.line, self.end.line + 1):
            if cols := self.on_line(number, buffer.lines[number], tab_width):
                yield Pos(number, cols[0]), Pos(number, cols[1])
