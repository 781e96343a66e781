"""The nodes of a lattice, as parallel arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.script.kana import to_hiragana
from conversion.storage.archive import Array
from conversion.types import Word

# In place of an entry: a word that the user gave or a rule made, a mere guess, and a word of the supplement.
NO_ENTRY, GUESSED, SUPPLEMENT = -1, -2, -3
BARRED = 10_000_000  # a constraint that no evidence outweighs


class Origin(IntEnum):
    """Why a node is in the lattice."""

    GENERAL = 0  # the lexicon or a rule has it, or what was learned is indifferent to it
    TAUGHT = 1  # the writer registered, chose or used it
    PINNED = 2  # and it is to come first, whatever the models say


class Piece(NamedTuple):
    """A word at its place in the reading."""

    start: int
    end: int
    word: Word
    entry: int = NO_ENTRY


class Abridged(Word):
    """The first word of a term that was typed short. Ranking sees all of its words, and a path has them as `whole`."""

    whole: Word

    @classmethod
    def of(cls, first: Word, whole: Word) -> "Abridged":
        word = cls(*first)
        word.whole = whole
        return word


class Extra(NamedTuple):
    """A node that is not simply the lexicon's word for its stretch. It may hold several words."""

    start: int
    end: int
    words: tuple[Word, ...]
    entries: tuple[int, ...]  # each word's lexicon entry
    constraint: int = 0


class Taught(NamedTuple):
    """A node with what was learned of it."""

    node: Extra
    bonus: int = 0
    origin: Origin = Origin.GENERAL


def extra(start: int, end: int, words: Sequence[Word]) -> Extra:
    """A node for any words. Those that the lexicon has too are known to the ranking by their entries."""
    lexicon = open_lexicon()
    entries = []
    for word in words:
        same = [entry for entry in lexicon.find(word.reading) if lexicon.text(entry) == word.text]
        otherwise = SUPPLEMENT if word in open_supplement().words(word.reading) else NO_ENTRY
        entries.append(max(same, key=lambda e: lexicon.entries["left"][e] == word.left_id, default=otherwise))
    return Extra(start, end, tuple(words), tuple(entries))


@dataclass(frozen=True, slots=True)
class Lattice:
    """Nodes in order of their start. Positions count the characters of `reading`, which holds no shape codes.

    `cost` is the lexicon's opinion of a node, which ranking weighs with its other evidence. `constraint` and `bonus`
    count in full at every stage.
    """

    reading: str
    extras: tuple[Extra, ...]
    start: Array
    end: Array
    left: Array
    right: Array
    cost: Array
    constraint: Array  # the cost of going against what was given: shape codes, kanji, cuts and suppressed words
    bonus: Array  # what was learned says for it, or if negative against it. See learning/prices.py
    origin: Array  # an `Origin`
    source: Array  # a lexicon entry, or the complement of an index into `extras`
    before: int = 0  # the classes on either side of the reading
    after: int = 0

    def __len__(self) -> int:
        return len(self.start)

    @property
    def bias(self) -> Array:
        """[node]: what a search adds to its cost."""
        bias: Array = self.constraint - self.bonus
        return bias

    def pieces(self, node: int) -> list[Piece]:
        start, end, source = int(self.start[node]), int(self.end[node]), int(self.source[node])
        if source >= 0:
            return [Piece(start, end, open_lexicon().word(self.reading[start:end], source), source)]
        return lay_out(self.reading, start, end, self.extras[~source].words, self.extras[~source].entries)

    def texts(self, nodes: Array) -> list[str]:
        text, extras = open_lexicon().text, self.extras
        return [
            text(source) if source >= 0 else "".join([word.text for word in extras[~source].words])
            for source in self.source[nodes].tolist()
        ]

    def select(self, nodes: Array) -> "Lattice":
        return self.with_columns([column[nodes] for column in self.columns()], self.extras)

    def constrained(self, more: Array) -> "Lattice":
        return replace(self, constraint=self.constraint + more)

    def favoured(self, more: Array) -> "Lattice":
        return replace(self, bonus=self.bonus + more)

    def extended(self, extras: Sequence[Extra]) -> "Lattice":
        return self.taught([(node, 0, 0) for node in extras])

    def taught(self, nodes: Sequence[tuple[Extra, int, int]]) -> "Lattice":
        """With more nodes, each as a `Taught` has it."""
        if not nodes:
            return self
        connection = open_lexicon().connection
        rows = []
        for index, ((start, end, words, _, constraint), bonus, origin) in enumerate(nodes, len(self.extras)):
            cost = words[0].cost + sum(b.cost + int(connection[b.left_id, a.right_id]) for a, b in pairwise(words))
            rows.append((start, end, words[0].left_id, words[-1].right_id, cost, constraint, bonus, +origin, ~index))
        table = np.concatenate((self.columns(), np.array(rows).T), axis=1)
        extras = (*self.extras, *[node[0] for node in nodes])
        return self.with_columns(table.take(table[0].argsort(kind="stable"), axis=1), extras)

    def cut_at(self, position: int) -> "Lattice":
        """Without the nodes that cross `position`. Text that stands for itself, such as a Latin word, is halved."""
        crossing = (self.start < position) & (self.end > position)
        halves = []
        for source in self.source[crossing & (self.source < 0)].tolist():
            node = self.extras[~source]
            word = node.words[0]
            if word.text == self.reading[node.start : node.end] and node.entries == (GUESSED,):
                for a, b in ((node.start, position), (position, node.end)):
                    half = word._replace(reading=to_hiragana(self.reading[a:b]), text=self.reading[a:b])
                    halves.append(node._replace(start=a, end=b, words=(half,)))
        return self.select(~crossing).extended(halves)

    def between(self, start: int, end: int, after: int) -> "Lattice":
        """The lattice of a stretch of the reading, which is followed by a word of class `after`."""
        whole = self.cut_at(start).cut_at(end)
        part = whole.select((whole.start >= start) & (whole.end <= end))
        return replace(
            part, reading=self.reading[start:end], start=part.start - start, end=part.end - start, after=after
        )

    @staticmethod
    def of(reading: str, extras: Sequence[Extra]) -> "Lattice":
        none = np.zeros(0, np.int64)
        return Lattice.of_entries(reading, none, none, none).extended(extras)

    @staticmethod
    def of_entries(reading: str, start: Array, end: Array, source: Array) -> "Lattice":
        """A node for each lexicon entry of `source`."""
        entries, none = open_lexicon().entries.take(source), np.zeros(len(source), np.int64)
        left, right, cost = (entries[field].astype(np.int64) for field in ("left", "right", "cost"))
        return Lattice(reading, (), start, end, left, right, cost, none, none, none, source)

    def columns(self) -> tuple[Array, ...]:
        words = self.start, self.end, self.left, self.right, self.cost
        return *words, self.constraint, self.bonus, self.origin, self.source

    def with_columns(self, columns: Iterable[Array], extras: tuple[Extra, ...]) -> "Lattice":
        """Other nodes for the same reading, in the order of `columns()`."""
        start, end, left, right, cost, constraint, bonus, origin, source = columns
        reading, before, after = self.reading, self.before, self.after
        return Lattice(reading, extras, start, end, left, right, cost, constraint, bonus, origin, source, before, after)


def lay_out(reading: str, start: int, end: int, words: Sequence[Word], entries: Sequence[int]) -> list[Piece]:
    """Place words that together spell `reading[start:end]`, in which any of their kanji may be given."""
    if isinstance(words[0], Abridged):
        return [Piece(start, end, words[0].whole)]
    pieces = []
    for word, entry in zip(words[:-1], entries, strict=False):
        if reading.startswith(word.reading, start):
            stop = start + len(word.reading)
        else:
            spelled = open_mixed_index().is_spelled
            stop = next(
                (at for at in range(start + 1, end) if spelled(word.text, word.reading, reading[start:at])), start
            )
        pieces.append(Piece(start, start := min(stop, end), word, entry))
    return [*pieces, Piece(start, end, words[-1], entries[-1])]


def ranges(firsts: Array, counts: Array) -> Array:
    """range(first, first + count) for each pair, joined."""
    ends = counts.cumsum()
    joined: Array = (firsts - ends + counts).repeat(counts) + np.arange(ends[-1] if len(ends) else 0)
    return joined
