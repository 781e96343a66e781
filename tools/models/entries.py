"""Every entry of the lexicon, with its reading."""

from functools import cache

import numpy as np

from conversion.lexicon.dictionary import ENTRY_COUNT, open_lexicon
from conversion.types import NAT, Word


@cache
def all_words() -> list[Word]:
    """The words in entry order. Readings are recovered by climbing the trie from its leaves."""
    lexicon = open_lexicon()
    base, check = np.asarray(lexicon.trie).reshape(-1, 2).T
    inner = np.flatnonzero(base > 0)
    owners = np.zeros(len(base), np.int64)
    owners[base[inner]] = inner
    leaves = np.flatnonzero((base < 0) & (check == np.arange(len(base))))
    owner, checks = owners.tolist(), check.tolist()
    words: dict[int, Word] = {}
    for leaf in leaves.tolist():
        key, unit = bytearray(), owner[leaf]
        while unit:
            key.append(unit - checks[unit] - 1)
            unit = owner[checks[unit]]
        reading = key[::-1].decode()
        for entry in lexicon.entries_of(~int(base[leaf])):
            words[entry] = lexicon.word(reading, entry)
    return [words[entry] for entry in range(ENTRY_COUNT)]


def class_shares() -> list[float]:
    """The share of each class in running text, which is the stationary distribution of the connection matrix."""
    transitions = np.exp(open_lexicon().connection / -NAT)
    transitions /= transitions.sum(0)
    shares = np.full(len(transitions), 1 / len(transitions))
    for _ in range(60):
        shares = (shares + transitions @ shares) / 2
    return [float(share) for share in shares]
