"""The nodes of a lattice, as parallel arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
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
BARRED = 10_000_000  # a bias that no other evidence outweighs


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
    bias: int = 0


def extra(start: int, end: int, words: Sequence[Word], bias: int = 0) -> Extra:
    """A node for any words. Those that the lexicon has too are known to the ranking by their entries."""
    lexicon = open_lexicon()
    entries = []
    for word in words:
        same = [entry for entry in lexicon.find(word.reading) if lexicon.text(entry) == word.text]
        otherwise = SUPPLEMENT if word in open_supplement().words(word.reading) else NO_ENTRY
        entries.append(max(same, key=lambda e: lexicon.entries["left"][e] == word.left_id, default=otherwise))
    return Extra(start, end, tuple(words), tuple(entries), bias)


@dataclass(frozen=True, slots=True)
class Lattice:
    """Nodes in order of their start. Positions count the characters of `reading`, which holds no shape codes.

    `cost` is the lexicon's opinion of a node, which ranking weighs with its other evidence. `bias` is what the user
    gave or taught, and counts in full at every stage.
    """

    reading: str
    extras: tuple[Extra, ...]
    start: Array
    end: Array
    left: Array
    right: Array
    cost: Array
    bias: Array
    source: Array  # a lexicon entry, or the complement of an index into `extras`
    before: int = 0  # the classes on either side of the reading
    after: int = 0

    def __len__(self) -> int:
        return len(self.start)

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
        start, end, left, right, cost, bias, source = (column[nodes] for column in self._columns())
        return Lattice(self.reading, self.extras, start, end, left, right, cost, bias, source, self.before, self.after)

    def biased(self, more: Array) -> "Lattice":
        return replace(self, bias=self.bias + more)

    def extended(self, extras: Sequence[Extra]) -> "Lattice":
        if not extras:
            return self
        connection = open_lexicon().connection
        rows = []
        for index, (start, end, words, _, bias) in enumerate(extras, len(self.extras)):
            cost = words[0].cost + sum(b.cost + int(connection[b.left_id, a.right_id]) for a, b in pairwise(words))
            rows.append((start, end, words[0].left_id, words[-1].right_id, cost, bias, ~index))
        table = np.concatenate((self._columns(), np.array(rows).T), axis=1)
        start_, end_, left, right, cost_, bias_, source = table.take(table[0].argsort(kind="stable"), axis=1)
        extras = (*self.extras, *extras)
        return Lattice(self.reading, extras, start_, end_, left, right, cost_, bias_, source, self.before, self.after)

    def cut_at(self, position: int) -> "Lattice":
        """Without the nodes that cross `position`. Text that stands for itself, such as a Latin word, is halved."""
        crossing = (self.start < position) & (self.end > position)
        halves = []
        for source in self.source[crossing & (self.source < 0)].tolist():
            start, end, (word, *_), entries, bias = self.extras[~source]
            if word.text == self.reading[start:end] and entries == (GUESSED,):
                for a, b in ((start, position), (position, end)):
                    half = word._replace(reading=to_hiragana(self.reading[a:b]), text=self.reading[a:b])
                    halves.append(Extra(a, b, (half,), entries, bias))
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
        return Lattice(reading, (), none, none, none, none, none, none, none).extended(extras)

    def _columns(self) -> tuple[Array, Array, Array, Array, Array, Array, Array]:
        return self.start, self.end, self.left, self.right, self.cost, self.bias, self.source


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
