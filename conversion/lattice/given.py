"""What kanji in the input say about the kana around them: a writer who could write kanji may have meant the kana."""

import numpy as np

from conversion.lattice.building import KANA_RUN
from conversion.lattice.graph import Lattice
from conversion.script.kana import KANJI
from conversion.storage.archive import Array

# The cost of converting a word, in text that may be finished and in text that is not.
FINISHED_COST, UNFINISHED_COST = 5000, 300
_ABSORBING_COST = 700  # for kana that join a given kanji's word, as in 私だけ画家で


def converting(lattice: Lattice) -> Array:
    """Which nodes write something other than what was typed."""
    reading = lattice.reading
    spans = zip(lattice.start.tolist(), lattice.end.tolist(), lattice.texts(np.arange(len(lattice))), strict=True)
    return np.array([text != reading[start:end] for start, end, text in spans])


def reluctance(lattice: Lattice, changes: Array, finished: bool) -> Array:
    """The bias against each node of `changes`."""
    reading = lattice.reading
    given = np.cumsum([0] + [KANJI.match(char) is not None for char in reading])
    costs = np.full(len(lattice), UNFINISHED_COST)
    if finished:
        costs[:] = FINISHED_COST * min(int(given[-1]) + 2, 6) // 6
        # Kana that run on to the end are what a writer is still composing after written text.
        *_, last = KANA_RUN.finditer("あ" + reading)
        if last.end() > len(reading):
            costs[lattice.start >= last.start()] //= 3
    bias: Array = changes * (costs + _ABSORBING_COST * (given[lattice.end] > given[lattice.start]))
    return bias
