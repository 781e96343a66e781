"""A writer's text as words, and what has followed any few words in it."""

import numpy as np

from conversion.storage.archive import Array

MATCHES = (1, 2, 3, 4, 6)  # the numbers of words before the cursor whose followers are counted apart
_MOST_FOLLOWERS = 4000  # of one match; an even sample stands for more
_CHUNK = 1 << 16  # words at a time, to keep temporary arrays small
_NONE: Array = np.zeros(0, np.int32)


class Passages:
    """Long text is indexed by word. Short text, which changes at every commit, is simply searched."""

    def __init__(self, words: Array, weights: Array | None = None, indexed: bool = False) -> None:
        """`weights` says how much each place counts toward its word's frequency."""
        self.words = words
        counts = _counts(words) if weights is None else np.bincount(words, weights)
        self.frequencies = (counts / (counts.sum() or 1)).astype(np.float32)  # [word], up to the last that it has
        self._places: Array | None = None
        self._starts = _NONE
        if indexed:
            self._places, self._starts = _index(words[:-1])

    def following(self, before: tuple[int, ...]) -> list[Array]:
        """For each of MATCHES, for as long as there are any: the places after that many last words of `before`."""
        places, found = self._places_of(before[-1]), []
        for size in range(1, min(len(before), MATCHES[-1]) + 1):
            if size > 1:
                places = places[self.words.take(places - (size - 1), mode="clip") == before[-size]]
            if not len(places):
                break
            if size in MATCHES:
                found.append(places[:: len(places) // _MOST_FOLLOWERS + 1] + 1)
        return found

    def _places_of(self, word: int) -> Array:
        if self._places is None:
            return np.flatnonzero(self.words[:-1] == word)
        return self._places[self._starts[word] : self._starts[word + 1]] if word + 1 < len(self._starts) else _NONE


def _counts(words: Array) -> Array:
    counts = np.zeros(words.max(initial=0) + 1, np.int64)
    for start in range(0, len(words), _CHUNK):
        counts += np.bincount(words[start : start + _CHUNK], minlength=len(counts))
    return counts


def _index(words: Array) -> tuple[Array, Array]:
    """The places of each word in turn, and [word]: where its own start among them."""
    starts = np.append(0, _counts(words).cumsum()).astype(np.int32)
    places, free = np.empty(len(words), np.int32), starts[:-1].copy()
    for start in range(0, len(words), _CHUNK):
        order = (chunk := words[start : start + _CHUNK]).argsort(kind="stable")
        ordered = chunk[order]
        places[free[ordered] + np.arange(len(order)) - ordered.searchsorted(ordered)] = order + start
        free += np.bincount(chunk, minlength=len(free)).astype(np.int32)
    return places, starts
