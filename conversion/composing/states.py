"""The states of a composition. Each is a value, so going back to one restores it exactly."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from conversion.composing.mending.records import Mending
from conversion.composing.reading import Reading
from conversion.suggestions.offer import Offer
from conversion.types import Bunsetsu, Candidate

if TYPE_CHECKING:
    from conversion.lists.analysis import Analysis

Span = tuple[int, int]  # of the reading
PAGE_SIZE = 9


def spans_of(bunsetsu: tuple[Bunsetsu, ...]) -> list[Span]:
    return list(pairwise(accumulate((len(each.reading) for each in bunsetsu), initial=0)))


@dataclass(frozen=True, slots=True)
class Composing:
    reading: Reading
    live: bool = False  # whether it is shown converted


@dataclass(frozen=True, slots=True)
class Suggesting:
    """`bunsetsu` are the selected offer, after the conversion of whatever precedes it."""

    reading: Reading
    offers: tuple[Offer, ...]
    index: int
    bunsetsu: tuple[Bunsetsu, ...]
    focus: int  # the first bunsetsu that the offer brought, which is where mending starts
    step: int  # how many bunsetsu the writer has after asking for the next one only
    rest: tuple[Bunsetsu, ...] = ()  # of the offer, while it is taken that way
    is_listed: bool = True  # if not, no list shows, and `offers` may be only those that were in sight


@dataclass(frozen=True, slots=True)
class Menu:
    """A candidate list. Each candidate is applied to `origin`, so passing through one leaves no trace."""

    origin: "Converting"
    everything: tuple[Candidate, ...]
    candidates: tuple[Candidate, ...]  # those that fit `shapes`
    index: int = 0
    shapes: tuple[int, ...] = ()
    shown: bool = True


@dataclass(frozen=True, slots=True)
class Converting:
    reading: Reading
    bunsetsu: tuple[Bunsetsu, ...]
    offered: tuple[Bunsetsu, ...]  # the conversion before the writer touched it
    analysis: "Analysis | None" = None  # where candidates come from, for as long as its cut is the current one
    focus: int = 0
    chosen: frozenset[Span] = frozenset()  # spelled by the writer
    cuts: frozenset[int] = frozenset()  # made by the writer
    fleeting: frozenset[Span] = frozenset()  # right only today, as a date is, and so not to be learned
    menu: Menu | None = None
    before_recut: "Converting | None" = None
    next_cuts: tuple[tuple[Bunsetsu, ...], ...] = ()  # what the next-best cut goes round, while it is repeated
    mending: Mending | None = None  # how `reading` came from the keys, if it was typed

    @property
    def spans(self) -> list[Span]:
        return spans_of(self.bunsetsu)

    @property
    def typed(self) -> Reading:
        return self.mending.typed if self.mending else self.reading


@dataclass(frozen=True, slots=True)
class Recutting:
    """The bunsetsu at `first` and the next are back in their reading, with the cursor at `cut`."""

    origin: Converting
    first: int
    cut: int

    @property
    def stop(self) -> int:
        """The index after the last bunsetsu shown as a reading. A cursor that runs past them takes in the next."""
        spans = self.origin.spans
        reached = next(index for index, (_, end) in enumerate(spans) if end >= self.cut)
        return min(max(self.first + 1, reached) + 1, len(spans))


@dataclass(frozen=True, slots=True)
class Trial:
    recutting: Recutting
    result: Converting


State = Composing | Suggesting | Converting | Recutting | Trial
