"""Counts, smooths and prunes an n-gram model."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from conversion.ranking.hashing import combine
from conversion.ranking.ngrams import first_keys
from conversion.storage.archive import pack_archive
from tools.models.hashing import build_table, quantise
from tools.models.progress import report

# The least count that keeps an n-gram, from bigrams up, and how many of those a model has room for.
TOKEN_CUTOFFS, TOKEN_ROOM = (2, 2), 3_700_000
CHARACTER_CUTOFFS, CHARACTER_ROOM = (2, 2, 3, 4), 2_900_000
_DISCOUNTS = (0.75, 1.1, 1.4)  # of an n-gram that was seen once, twice, and more often


@dataclass
class Order:
    """The kept n-grams of one length. `shorter` and `history` index the order below, without the first or last item."""

    counts: np.ndarray
    masses: np.ndarray  # the counts by weight
    keys: np.ndarray
    shorter: np.ndarray
    history: np.ndarray


def _count(stream: np.ndarray, weights: np.ndarray, size: int, cutoffs: tuple[int, ...]) -> list[Order]:
    every = np.arange(size)
    counts, masses = np.bincount(stream, minlength=size), np.bincount(stream, weights, size)
    orders = [Order(counts, masses, first_keys(every.astype(np.uint64)), every, every)]
    items = np.flatnonzero(counts)
    ranks = (counts > 0).cumsum().astype(np.uint32)[stream] - 1  # fewer bits than the items themselves
    ids, bits = stream.astype(np.int32), np.uint64(len(stream).bit_length())
    for length, cutoff in enumerate(cutoffs, 2):
        # An n-gram may start or end with a boundary, which is item 0, but not run across one.
        at = np.flatnonzero((ids[1:] >= 0) & (ids[:-1] >= 0) & ((stream[:-1] != 0) | (length == 2))) + 1
        # Each n-gram with its position in one number, since a plain sort is many times faster than an argsort.
        assert (len(orders[-1].counts) * len(items)).bit_length() + bits <= 64
        packed = ids[at].astype(np.uint64)
        packed *= np.uint64(len(items))
        packed += ranks[at - (length - 1)]
        packed <<= bits
        packed |= at.view(np.uint64)
        packed.sort()
        np.bitwise_and(packed, (np.uint64(1) << bits) - np.uint64(1), out=at.view(np.uint64))
        packed >>= bits
        firsts = np.flatnonzero(np.append(True, packed[1:] != packed[:-1]))
        counts = np.diff(firsts, append=len(packed))
        kept = counts >= cutoff
        shorter, first = np.divmod(packed[firsts[kept]].view(np.int64), len(items))
        keys = combine(orders[-1].keys[shorter], items[first].view(np.uint64))
        masses = np.add.reduceat(weights[at], firsts, dtype=np.float64)[kept]
        orders.append(Order(counts[kept], masses, keys, shorter, ids[at[firsts[kept]] - 1]))
        ids[:] = -1
        ids[at] = np.where(kept, kept.cumsum() - 1, -1).astype(np.int32).repeat(counts)
        report(f"{length}-grams: {kept.sum():,} kept of {len(kept):,}")
    return orders


def _smooth(orders: list[Order]) -> tuple[list[np.ndarray], list[np.ndarray]]:
    """For each order, its n-grams' probabilities, and the weight of backing off from each as a history."""
    # Kneser-Ney counts, where an occurrence that no longer n-gram keeps still counts in full.
    counts, masses = [o.counts.astype(np.float64) for o in orders], [o.masses.copy() for o in orders]
    for below, order in enumerate(orders[1:]):
        counts[below] -= np.bincount(order.shorter, order.counts - 1, len(counts[below]))
        masses[below] -= np.bincount(order.shorter, order.masses * (1 - 1 / order.counts), len(counts[below]))

    probabilities = [(masses[0] + 0.5) / (masses[0] + 0.5).sum()]
    backoffs = []
    for below, order in enumerate(orders[1:]):
        count, mass, histories = counts[below + 1], masses[below + 1], len(orders[below].counts)
        discounted = mass * (1 - np.select([count < 2, count < 3], _DISCOUNTS[:2], _DISCOUNTS[2]) / count)
        totals = orders[below].masses - np.bincount(order.history, order.masses - mass, histories)
        totals = np.maximum(totals, 1e-6)
        backoffs.append(1 - np.bincount(order.history, discounted, histories) / totals)
        lower = backoffs[-1][order.history] * probabilities[-1][order.shorter]
        probabilities.append(discounted / totals[order.history] + lower)
    return probabilities, [*backoffs, np.ones(len(orders[-1].counts))]


def _pruned(orders: list[Order], room: int) -> list[Order]:
    """Keep the n-grams that tell most against backing off (Seymore and Rosenfeld, 1996), with the parts of each."""
    probabilities, backoffs = _smooth(orders)
    worth = [
        order.masses * np.log(probabilities[n + 1] / (backoffs[n][order.history] * probabilities[n][order.shorter]))
        for n, order in enumerate(orders[1:])
    ]
    for n in range(len(worth) - 1, 0, -1):
        for parts in (orders[n + 1].shorter, orders[n + 1].history):
            np.maximum.at(worth[n - 1], parts, worth[n])
    least = np.sort(np.concatenate(worth))[-room:][0]
    kept, places = orders[:1], np.arange(len(orders[0].counts))
    for order, values in zip(orders[1:], worth, strict=True):
        keep = values >= least
        order = Order(*(column[keep] for column in vars(order).values()))
        kept.append(replace(order, shorter=places[order.shorter], history=places[order.history]))
        places = keep.cumsum() - 1
    report("pruned to " + ", ".join(f"{len(order.counts):,}" for order in kept[1:]))
    return kept


def build(
    stream: np.ndarray,
    size: int,
    cutoffs: tuple[int, ...],
    path: Path,
    weights: np.ndarray | None = None,
    room: int | None = None,
) -> None:
    """`weights` says how much each position of `stream` counts. `room` is the most n-grams to keep."""
    orders = _count(stream, np.ones(len(stream), np.float32) if weights is None else weights, size, cutoffs)
    orders = _pruned(orders, room) if room else orders
    probabilities, backoffs = _smooth(orders)

    # Each n-gram pays in advance for backing off from it, and refunds what its history paid.
    owed = [-np.log(backoffs[0])]
    unigrams = owed[0] - np.log(probabilities[0])
    codes, levels = [], []
    for length, order in enumerate(orders[1:], 1):
        owed.append(owed[-1][order.shorter] - np.log(backoffs[length]))
        code, level = quantise(owed[-1] - owed[-2][order.history] - np.log(probabilities[length]), order.masses**0.5)
        codes.append(code)
        levels.append(level)
    arrays = {
        "unigrams": unigrams.astype(np.float32),
        "frequencies": -np.log((orders[0].masses + 0.5) / orders[0].masses.sum()).astype(np.float32),
        "levels": np.array(levels),
        "table": build_table(np.concatenate([order.keys for order in orders[1:]]), np.concatenate(codes)),
    }
    path.write_bytes(pack_archive(arrays))
