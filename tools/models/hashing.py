"""Builds the tables that conversion.ranking.hashing reads."""

import numpy as np

from conversion.ranking.hashing import VALUE_BITS, checks, slots


def build_table(keys: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Peel off keys that have a slot to themselves, then fill those slots in the reverse order."""
    keys, first = np.unique(keys, return_index=True)
    wanted = values[first].astype(np.uint16) ^ checks(keys)
    size = 3 * (int(0.412 * len(keys)) + 64)
    while (rounds := _peel(places := slots(keys, size), size)) is None:
        size += 3 * (size // 300 + 1)
    table = np.zeros(size, np.uint16)
    for peeled, own in reversed(rounds):
        table[own] = np.bitwise_xor.reduce(table[places[:, peeled]]) ^ wanted[peeled]
    return table


def _peel(places: np.ndarray, size: int) -> list[tuple[np.ndarray, np.ndarray]] | None:
    users = np.bincount(places.ravel(), minlength=size)
    # Where a slot has one user left, the sum of its users' numbers is that user.
    sums = np.bincount(places.ravel(), np.tile(np.arange(places.shape[1]), 3), size).astype(np.int64)
    rounds, lonely = [], np.flatnonzero(users == 1)
    while len(lonely):
        peeled, first = np.unique(sums[lonely], return_index=True)
        rounds.append((peeled, lonely[first]))
        touched = places[:, peeled].ravel()
        np.subtract.at(users, touched, 1)
        np.subtract.at(sums, touched, np.tile(peeled, 3))
        lonely = touched[users[touched] == 1]
    return None if users.any() else rounds


def quantise(values: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Codes for the values, and the level of each code, by one-dimensional k-means. One spare level is for absence."""
    count = 1 << VALUE_BITS
    levels = np.linspace(*np.quantile(values, (0.0005, 0.9999)), count)
    for _ in range(4):
        codes = np.searchsorted((levels[1:] + levels[:-1]) / 2, values)
        mass = np.bincount(codes, weights, count)
        levels = np.where(mass > 0, np.bincount(codes, weights * values, count) / np.maximum(mass, 1e-9), levels)
    return codes, np.append(levels, 0).astype(np.float32)
