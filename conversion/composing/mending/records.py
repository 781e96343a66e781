"""What mending tells the composer. Importing this loads no data."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from conversion.composing.reading import Reading


class Proposal(NamedTuple):
    """`text` in place of the typed characters from `start` to `end`. Prices and gains are in nats."""

    start: int
    end: int
    text: str
    price: float
    slip: bool = False  # or else it keeps keys as Latin
    gain: float = 0.0  # how much likelier the sounds become
    origin: int = 0  # the character at whose keys it was found

    @property
    def score(self) -> float:
        return self.gain - self.price


@dataclass(frozen=True)
class Mending:
    """A reading as it was `typed`, and the proposals that were taken, from left to right."""

    typed: Reading
    taken: tuple[Proposal, ...] = ()

    @cached_property
    def reading(self) -> Reading:
        """What is converted."""
        cells = self.typed.cells
        for start, end, text, *_ in reversed(self.taken):
            cells = cells[:start] + Reading.of(text).cells + cells[end:]
        return Reading(cells)

    @cached_property
    def places(self) -> list[tuple[int, int, Proposal]]:
        """Each taken proposal, after its start and end in `reading`."""
        found, shift = [], 0
        for each in self.taken:
            found.append((each.start + shift, each.start + shift + len(each.text), each))
            shift = found[-1][1] - each.end
        return found

    def within(self, start: int, end: int) -> list[Proposal]:
        """Those that touch a stretch of `reading`. One that only deletes belongs to the character before it."""
        return [each for a, b, each in self.places if (a < end and start < b) or (a == b and start < max(a, 1) <= end)]

    def typed_place(self, at: int) -> int | None:
        """Where a place in `reading` lies in what was typed. None inside a proposal."""
        shift = 0
        for start, end, each in self.places if at else ():
            if start < at < end:
                return None
            if end <= at:
                shift = each.end - end
        return at + shift
