"""What proofreading reports. Importing this loads no data."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from conversion.markup import GAP

TYPO, MISCONVERSION, SPELLING, STYLE = "typo", "misconversion", "spelling", "style"


class Reason(Enum):
    """What a finding has to say beyond its proposals."""

    NONE = auto()
    LOOK_ALIKE = auto()
    NOT_CLOSED = auto()
    NOT_OPENED = auto()
    BLOCK_NOT_CLOSED = auto()
    RARER_SPELLING = auto()
    POLITE_AMONG_PLAIN = auto()
    PLAIN_AMONG_POLITE = auto()
    DROPPED_RA = auto()


class Place(NamedTuple):
    """A stretch of one line of one of the documents. All count from 0, in code points."""

    document: int
    line: int
    start: int
    end: int


class Edit(NamedTuple):
    line: int
    start: int
    end: int
    text: str


class Finding(NamedTuple):
    place: Place  # of `text`, up to any markup or line end inside it
    kind: str
    text: str
    proposals: tuple[str, ...]  # the best first; none if only the writer can know how to mend it
    spots: tuple[tuple[int, int], ...]  # the line and column of each character of `text`
    key: tuple[str, str]  # what calling it right speaks for: a spelling everywhere, but a typo only in this phrase
    reason: Reason = Reason.NONE
    reading: str = ""  # of `text` without its `ending`
    ending: str = ""
    uses: tuple[int, int] = (0, 0)  # in the documents: of what is written, and of what is proposed

    def stands_in(self, lines: Sequence[str]) -> bool:
        """Whether a document still has the text at its place. A space may stand for a line end, and GAP for code."""
        found = (lines[line][column : column + 1] if line < len(lines) else "" for line, column in self.spots)
        return all(char in (there, " ", GAP) for char, there in zip(self.text, found, strict=True))

    def edits(self, proposal: str) -> list[Edit]:
        """How to put `proposal` in place of the text, and keep any markup inside it. Apply them in this order."""
        start, end, new = difference(self.text, proposal)
        if start < end:
            rest = [Edit(line, column, column + 1, "") for line, column in self.spots[start:end]]
            return [*reversed(rest[1:]), rest[0]._replace(text=new)]
        # Markup mostly encloses a noun, and what is added belongs outside it.
        follows = start == len(self.text) or (start > 0 and "ぁ" <= self.text[start - 1] <= "ん")
        line, column = self.spots[start - follows]
        return [Edit(line, column + follows, column + follows, new)]


def _shared(first: str, second: str) -> int:
    """How many characters they both begin with."""
    pairs = enumerate(zip(first, second, strict=False))
    return next((at for at, (a, b) in pairs if a != b), min(len(first), len(second)))


def difference(old: str, new: str) -> tuple[int, int, str]:
    """The least stretch of `old` that must change to make `new`, and what takes its place."""
    start = _shared(old, new)
    same = _shared(old[start:][::-1], new[start:][::-1])
    return start, len(old) - same, new[start : len(new) - same]
