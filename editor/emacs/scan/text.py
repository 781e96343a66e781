"""A buffer's lines read as one run of characters, with a newline between lines."""

from editor.text.position import Pos

BLANKS = " \t"
START = Pos(0, 0)


class Lines:
    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def __getitem__(self, number: int) -> str:
        return self.lines[number]

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def end(self) -> Pos:
        return self.line_end(len(self.lines) - 1)

    def line_start(self, number: int) -> Pos:
        """A line past the last starts where the text ends."""
        return Pos(max(number, 0), 0) if number < len(self.lines) else self.end

    def line_end(self, number: int) -> Pos:
        """A line before the first ends where the text starts."""
        number = min(number, len(self.lines) - 1)
        return Pos(number, len(self.lines[number])) if number >= 0 else START

    def indentation_end(self, number: int) -> Pos:
        return self.skip(Pos(number, 0), BLANKS)

    def is_blank(self, number: int) -> bool:
        return not self.lines[number].strip(BLANKS)

    def after(self, pos: Pos) -> str:
        """The character after a position, or "" at the end."""
        line = self.lines[pos.line]
        return line[pos.col] if pos.col < len(line) else "\n" if pos.line + 1 < len(self.lines) else ""

    def before(self, pos: Pos) -> str:
        return self.lines[pos.line][pos.col - 1] if pos.col else "\n" if pos.line else ""

    def beside(self, pos: Pos, direction: int) -> str:
        return self.after(pos) if direction > 0 else self.before(pos)

    def shift(self, pos: Pos, count: int) -> Pos:
        """The position so many code points on or back, as far as the text goes."""
        number, col = pos.line, pos.col + count
        while col < 0 and number:
            number -= 1
            col += len(self.lines[number]) + 1
        while col > len(self.lines[number]) and number + 1 < len(self.lines):
            col -= len(self.lines[number]) + 1
            number += 1
        return Pos(number, max(0, min(col, len(self.lines[number]))))

    def offset(self, pos: Pos) -> int:
        return sum(map(len, self.lines[: pos.line])) + pos.line + pos.col

    def skip(self, pos: Pos, characters: str) -> Pos:
        while (char := self.after(pos)) and char in characters:
            pos = self.shift(pos, 1)
        return pos

    def skip_back(self, pos: Pos, characters: str) -> Pos:
        while (char := self.before(pos)) and char in characters:
            pos = self.shift(pos, -1)
        return pos
