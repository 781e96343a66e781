"""A conversion as it stands: its lattices and the words of its bunsetsu, which lists of alternatives are made from."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from conversion.lattice import idiom
from conversion.lattice.bunsetsu import group
from conversion.lattice.graph import Lattice, Origin, Piece
from conversion.learning.learned import Learned
from conversion.ranking.context import Context, going_on, pieces_after
from conversion.ranking.decoder import Decoding
from conversion.ranking.models import Models
from conversion.types import Bunsetsu, Conversion

Groups = list[list[Piece]]

NEAR = 3500  # paths within this cost of the best decide where blocks end


@dataclass
class Draft:
    """Positions count `reading`, which is `typed` without its shape codes."""

    models: Models
    typed: str
    reading: str
    context: Context
    learned: Learned
    code_count: int
    free: Lattice  # what was typed
    lattice: Lattice  # also the cuts and choices that were made or learned
    marks: list[idiom.Mark]
    code_places: list[int]
    typed_places: dict[int, int] = field(default_factory=lambda: {0: 0})
    cuts: set[int] = field(default_factory=set)
    joined: set[int] = field(default_factory=set)
    groups: Groups = field(default_factory=list)

    def trail(self) -> list[Piece]:
        """The words that the sentence has after the reading."""
        return pieces_after(self.models, self.context, self.reading, self.groups[-1][-1].word)

    def part(self, lattice: Lattice, first: int, stop: int) -> Lattice:
        following = self.groups[stop] if stop < len(self.groups) else self.trail()
        after = following[0].word.left_id if following else 0
        return lattice.between(self.groups[first][0].start, self.groups[stop - 1][-1].end, after)

    def nearby(self, first: int, stop: int, width: float) -> Iterator[tuple[float, Groups]]:
        """Free conversions of the stretch of some bunsetsu, each with its cost above the best of them."""
        left = joined_text(self.groups[max(0, first - 50) : first])
        lattice = self.part(self.free, first, stop)
        # What was learned decides the first choice; it must not hide the others.
        lattice = replace(lattice, bonus=np.where(lattice.origin == Origin.PINNED, 0, lattice.bonus))
        context = going_on(self.models, self.context, left) if left else self.context
        context = context if stop == len(self.groups) else replace(context, following="")
        decoding = Decoding(self.models, lattice, context, width)
        for cost, path in decoding.single_changes():
            if cost < idiom.MISFIT // 2:
                yield cost, group(moved(decoding.pieces(path), self.groups[first][0].start))

    def grouped(self, decoding: Decoding, path: list[int]) -> Groups:
        return group(decoding.pieces(path), self.cuts, self.joined)

    def conversion(self, groups: Groups, cost: float) -> Conversion:
        return Conversion(tuple(map(self.bunsetsu, groups)), cost)

    def bunsetsu(self, pieces: list[Piece]) -> Bunsetsu:
        typed = self.typed[self._typed_place(pieces[0].start) : self._typed_place(pieces[-1].end)]
        return Bunsetsu(typed, text_of(pieces), tuple([piece.word for piece in pieces]))

    def _typed_place(self, at: int) -> int:
        """Where a boundary falls in the typed reading: after a closing code, and before an opening one."""
        if at in self.typed_places or not self.code_places:
            return self.typed_places.get(at, at)
        closing = sum(mark.end == at and mark.last is not None for mark in self.marks)
        return at + bisect_left(self.code_places, at) + closing


def text_of(pieces: Sequence[Piece]) -> str:
    return "".join([piece.word.text for piece in pieces])


def moved(pieces: list[Piece], by: int) -> list[Piece]:
    return [Piece(start + by, end + by, word, entry) for start, end, word, entry in pieces]


def joined_text(groups: Groups) -> str:
    return "".join(map(text_of, groups))


def ends_of(groups: Groups) -> tuple[int, ...]:
    return tuple([pieces[-1].end for pieces in groups])
