"""Puts what was learned on a lattice: registered words, past choices and the writer's habits."""

from collections.abc import Iterator, Sequence

import numpy as np

from conversion.lattice.building import listed_words
from conversion.lattice.graph import BARRED, Lattice, Origin, Taught, extra
from conversion.lattice.marks import with_marks
from conversion.lattice.personal import PartsOf, personalise
from conversion.lattice.ruby import kept_in_kana
from conversion.learning import prices
from conversion.learning.learned import Learned
from conversion.pacing.giving_way import give_way
from conversion.types import FORCED, Preference, Word


def teach(
    lattice: Lattice, learned: Learned, parts_of: PartsOf, context: str = "", preferences: Sequence[Preference] = ()
) -> Lattice:
    """`preferences` are the caller's own, for this reading alone. They count as the learned ones do."""
    reading = lattice.reading
    registered = list(_registered(reading, learned))
    allowed = [each for each in preferences if learned.allows(*each.words)]
    preferred = [
        _node(*each) for each in (*learned.preferences(reading, context), *allowed, *kept_in_kana(reading, context))
    ]
    lattice = lattice.taught([*registered, *preferred])
    if writing := learned.writing:
        give_way()
        lattice = personalise(lattice, writing, registered, parts_of)
    if marks := learned.marks:
        lattice = with_marks(lattice, marks)
    return _without_suppressed(lattice, learned) if learned.suppresses_any() else lattice


def _node(start: int, end: int, words: Sequence[Word], bonus: int) -> Taught:
    origin = Origin.PINNED if bonus >= FORCED else Origin.TAUGHT if bonus else Origin.GENERAL
    return Taught(extra(start, end, words), bonus, origin)


def _registered(reading: str, learned: Learned) -> Iterator[Taught]:
    for start, end, word in listed_words(reading, learned):
        for_length = prices.REGISTERED_EACH_KANA * max(0, min(len(word.reading), 12) - 2)
        yield _node(start, end, (word,), for_length + 2 * max(0, prices.ORDINARY_WORD_COST - word.cost))


def _without_suppressed(lattice: Lattice, learned: Learned) -> Lattice:
    reading, suppressed = lattice.reading, learned.is_suppressed
    texts = lattice.texts(np.arange(len(lattice)))
    spans = zip(lattice.start.tolist(), lattice.end.tolist(), texts, strict=True)
    return lattice.constrained(BARRED * np.array([suppressed(reading[start:end], text) for start, end, text in spans]))
