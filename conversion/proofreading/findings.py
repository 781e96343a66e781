"""What proofreading reports. Importing this loads no data."""

from typing import NamedTuple

MISCONVERSION, SPELLING = "misconversion", "spelling"


class Place(NamedTuple):
    """A stretch of one line of one of the documents. All count from 0, in code points."""

    document: int
    line: int
    start: int
    end: int

    def part(self, start: int, end: int) -> "Place":
        return Place(self.document, self.line, self.start + start, self.start + end)


class Finding(NamedTuple):
    place: Place
    kind: str
    text: str
    proposals: tuple[str, ...]  # the best first
    reading: str
    uses: int = 0  # of the spelling that is proposed, in the documents
    phrase: str = ""  # a misconversion's text with its neighbours

    @property
    def key(self) -> tuple[str, str]:
        """What calling it right speaks for: a spelling everywhere, but a homophone only in this phrase."""
        return self.phrase or self.text, self.proposals[0]
