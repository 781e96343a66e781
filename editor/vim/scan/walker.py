"""A position that steps through lines a character at a time."""

from collections.abc import Sequence
from enum import IntEnum

from editor.text.graphemes import next_boundary, previous_boundary
from editor.text.position import Pos

BLANKS = " \t"


class Step(IntEnum):
    STUCK = -1  # at the start or the end of the text
    WITHIN = 0
    OTHER_LINE = 1
    LINE_END = 2  # onto the place after a line's last character


def indent_length(line: str) -> int:
    return len(line) - len(line.lstrip(BLANKS))


def last_column(line: str) -> int:
    return previous_boundary(line, len(line)) if line else 0


def first_nonblank(line: str) -> int:
    """Where `^` goes: on a line of blanks, the last one."""
    return min(indent_length(line), last_column(line))


class Walker:
    """Unlike the cursor in Normal mode, it may stand on a line's end, where `char` is empty."""

    __slots__ = ("col", "lines", "row")

    def __init__(self, lines: Sequence[str], position: tuple[int, int]) -> None:
        self.lines = lines
        self.row, self.col = position

    def copy(self) -> "Walker":
        return Walker(self.lines, (self.row, self.col))

    @property
    def position(self) -> Pos:
        return Pos(self.row, self.col)

    @position.setter
    def position(self, position: tuple[int, int]) -> None:
        self.row, self.col = position

    @property
    def line(self) -> str:
        return self.lines[self.row]

    @property
    def char(self) -> str:
        return self.lines[self.row][self.col : self.col + 1]

    @property
    def on_last_line(self) -> bool:
        return self.row == len(self.lines) - 1

    def on(self, characters: str) -> bool:
        char = self.char
        return char != "" and char in characters

    def forward(self) -> Step:
        line = self.lines[self.row]
        if self.col < len(line):
            self.col = next_boundary(line, self.col)
            return Step.WITHIN if self.col < len(line) else Step.LINE_END
        if self.on_last_line:
            return Step.STUCK
        self.row, self.col = self.row + 1, 0
        return Step.OTHER_LINE

    def back(self) -> Step:
        if self.col:
            self.col = previous_boundary(self.line, min(self.col, len(self.line))) if self.line else 0
            return Step.WITHIN
        if not self.row:
            return Step.STUCK
        self.row -= 1
        self.col = len(self.line)
        return Step.OTHER_LINE

    def next_char(self) -> Step:
        """Forward, passing over the end of a line that has text."""
        step = self.forward()
        return self.forward() if step > Step.WITHIN and self.col else step

    def previous_char(self) -> Step:
        """Back, passing over the end of a line that has text."""
        step = self.back()
        return self.back() if step is Step.OTHER_LINE and self.col else step
