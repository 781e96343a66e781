"""Kneser-Ney n-gram models, over tokens or over characters.

Back-off weights are folded into the probabilities (Heafield et al., 2012), so a position's score is simply that of the
longest n-gram that ends there. Sums over whole sentences are unchanged by the folding.
"""

from pathlib import Path

import numpy as np

from conversion.ranking.hashing import VALUE_BITS, combine, look_up
from conversion.storage.archive import Array, read_archive

_SPREAD = np.uint64(20)  # bits by which a second copy of an item is moved, before the two are hashed


def extend_keys(keys: Array, items: Array, order: int) -> Array:
    """From the keys of the (order - 1)-grams that end at each position, those of the n-grams."""
    return combine(keys, np.concatenate((items[: order - 1], items[: max(0, len(items) - order + 1)])))


def first_keys(items: Array) -> Array:
    return combine(items, items << _SPREAD)


class NGrams:
    def __init__(self, path: Path) -> None:
        arrays = read_archive(path, releasable=False)
        # [item], in nats: its cost where no longer n-gram is known, and its plain rarity in the corpus.
        self.unigrams, self.frequencies = arrays["unigrams"], arrays["frequencies"]
        self._table, self._levels = arrays["table"], arrays["levels"]  # levels are [order - 2, value]: a cost

    def bigram_costs(self, before: Array, items: Array) -> Array:
        found = look_up(self._table, combine(first_keys(items.astype(np.uint64)), before.astype(np.uint64)))
        return np.where(found < 1 << VALUE_BITS, self._levels[0].take(found), self.unigrams.take(items))

    def costs(self, items: Array) -> tuple[Array, Array]:
        """Each position's cost in nats, and how many items of history it found."""
        wide = items.astype(np.uint64)
        keys = [first_keys(wide)]
        for order in range(2, len(self._levels) + 2):
            keys.append(extend_keys(keys[-1], wide, order))
        found = look_up(self._table, np.array(keys[1:]))  # [order - 2, position]
        costs, matched = self.unigrams.take(items), np.zeros(len(items), np.int8)
        alive = np.ones(len(items), np.bool_)
        for values, levels in zip(found, self._levels, strict=True):
            alive &= values < 1 << VALUE_BITS
            costs = np.where(alive, levels.take(values), costs)
            matched += alive
        return costs, matched
