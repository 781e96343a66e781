"""Counts, smooths and prunes an n-gram model."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from conversion.archive import pack_archive
from conversion.ranking.hashing import combine
from conversion.ranking.ngrams import first_keys
from tools.models.hashing import build_table, quantise
from tools.models.progress import report

# The least count that keeps an n-gram, from bigrams up.
TOKEN_CUTOFFS = (2, 2)
CHARACTER_CUTOFFS = (2, 3, 7, 14)


@dataclass
class Order:
    """The kept n-grams of one length. `shorter` and `history` index the order below, without the first or last item."""

    counts: np.ndarray
    keys: np.ndarray
    shorter: np.ndarray
    history: np.ndarray


def _count(stream: np.ndarray, size: int, cutoffs: tuple[int, ...]) -> list[Order]:
    everything = np.arange(size)
    orders = [
        Order(np.bincount(stream, minlength=size), first_keys(everything.astype(np.uint64)), everything, everything)
    ]
    ids = stream.astype(np.int32)
    for length, cutoff in enumerate(cutoffs, 2):
        # An n-gram may start or end with a boundary, which is item 0, but not run across one.
        at = np.flatnonzero((ids[1:] >= 0) & (ids[:-1] >= 0) & ((stream[:-1] != 0) | (length == 2))) + 1
        packed = (ids[at].astype(np.int64) * size + stream[at - length + 1]).astype(np.uint64)
        grams, inverse, counts = np.unique(packed, return_inverse=True, return_counts=True)
        history = np.empty(len(grams), np.int32)
        history[inverse] = ids[at - 1]
        kept = counts >= cutoff
        shorter, first = np.divmod(grams[kept], np.uint64(size))
        shorter = shorter.astype(np.int64)
        orders.append(Order(counts[kept], combine(orders[-1].keys[shorter], first), shorter, history[kept]))
        ids = np.full(len(stream), -1, np.int32)
        ids[at] = np.where(kept, kept.cumsum() - 1, -1)[inverse]
        report(f"{length}-grams: {kept.sum():,} kept of {len(kept):,}")
    return orders


def build(stream: np.ndarray, size: int, cutoffs: tuple[int, ...], path: Path) -> None:
    orders = _count(stream, size, cutoffs)
    # Kneser-Ney counts, where an occurrence that no longer n-gram keeps still counts in full.
    adjusted = [order.counts.astype(np.float64) for order in orders]
    for below, order in enumerate(orders[1:]):
        adjusted[below] -= np.bincount(order.shorter, order.counts - 1, len(adjusted[below]))

    probabilities = [(adjusted[0] + 0.5) / (adjusted[0] + 0.5).sum()]
    backoffs = []
    for below, order in enumerate(orders[1:]):
        counts, histories = adjusted[below + 1], len(orders[below].counts)
        discounted = counts - np.select([counts < 2, counts < 3], [0.75, 1.1], 1.4)
        totals = orders[below].counts - np.bincount(order.history, order.counts - counts, histories)
        totals = np.maximum(totals, 1)
        backoffs.append(1 - np.bincount(order.history, discounted, histories) / totals)
        lower = backoffs[-1][order.history] * probabilities[-1][order.shorter]
        probabilities.append(discounted / totals[order.history] + lower)
    backoffs.append(np.ones(len(orders[-1].counts)))

    # Each n-gram pays in advance for backing off from it, and refunds what its history paid.
    owed = [-np.log(backoffs[0])]
    unigrams = owed[0] - np.log(probabilities[0])
    codes, levels = [], []
    for length, order in enumerate(orders[1:], 1):
        owed.append(owed[-1][order.shorter] - np.log(backoffs[length]))
        code, level = quantise(owed[-1] - owed[-2][order.history] - np.log(probabilities[length]), order.counts**0.5)
        codes.append(code)
        levels.append(level)
    arrays = {
        "unigrams": unigrams.astype(np.float32),
        "frequencies": -np.log((orders[0].counts + 0.5) / len(stream)).astype(np.float32),
        "levels": np.array(levels),
        "table": build_table(np.concatenate([order.keys for order in orders[1:]]), np.concatenate(codes)),
    }
    path.write_bytes(pack_archive(arrays))
