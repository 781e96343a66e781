"""Counts any string of up to six characters in a text, without cutting the text into words.

Each position of the text becomes one 64-bit key that packs the six characters from there on, and the keys are sorted.
The keys that begin with a string are then neighbours, so two binary searches count it. Later characters get fewer bits,
as fewer of them can follow; hiragana are always exact, and a rare kanji is now and then taken for another.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from conversion.pacing.pause import Pause, carry_on
from conversion.storage.archive import Array

_WIDTHS = (15, 14, 11, 8, 8, 8)
LONGEST = len(_WIDTHS)
_SHIFTS = np.array([64 - sum(_WIDTHS[: place + 1]) for place in range(LONGEST)], np.uint64)
_BELOW = np.array([(1 << 64) - 1, *((1 << int(shift)) - 1 for shift in _SHIFTS)], np.uint64)  # by length
_EXACT = "\n、。0" + "".join(map(chr, range(0x3041, 0x3097)))
_LARGE = 1 << 15  # keys that no longer fit the processor's cache
_CHUNK = 1 << 16  # characters packed at a time, to keep temporary arrays small

# Stands before each run of kanji and katakana, so that 事 by itself can be told from the end of 仕事.
RUN_START = "\x02"
HIRAGANA, KATAKANA, KANJI, OTHER = range(4)


@cache
def scripts() -> Array:
    table = np.full(1 << 16, OTHER, np.uint8)
    for span, script in {"ぁゖ": HIRAGANA, "ァヺ": KATAKANA, "ーー": KATAKANA, "々〇": KANJI, "㐀鿿": KANJI}.items():
        table[ord(span[0]) : ord(span[1]) + 1] = script
    return table


def _plain_codes(width: int) -> int:
    """How many codes, the lowest, stand for what is neither kanji nor katakana."""
    return 104 if width == 8 else 384


@cache
def _codes(width: int) -> Array:
    points, plain, katakana = np.arange(1 << 16), _plain_codes(width), 47 if width == 8 else 96
    first_other = len(_EXACT) + 1
    table = first_other + points % (plain - first_other)
    table = np.where(scripts() == KATAKANA, plain + points % katakana, table)
    table = np.where(scripts() == KANJI, plain + katakana + points % ((1 << width) - plain - katakana), table)
    table[[ord(char) for char in _EXACT + RUN_START]] = np.arange(first_other)
    for same, char in (("123456789", "0"), ("１２３４５６７８９", "０"), ("，", "、"), ("．", "。")):
        table[[ord(each) for each in same]] = table[ord(char)]
    return table.astype(np.uint16)


def symbols(text: str) -> Array:
    return np.minimum(np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32), 0xFFFF)


def pack(text: Array) -> Array:
    """The key at each position of some `symbols`."""
    padded = np.concatenate((text, np.full(LONGEST, ord("\n"), text.dtype)))
    keys = np.zeros(len(text), np.uint64)
    for place, width in enumerate(_WIDTHS):
        keys |= _codes(width).take(padded[place : place + len(text)]).astype(np.uint64) << _SHIFTS[place]
    return keys


_PLAIN_BELOW = np.array(
    [*((_plain_codes(w) << int(s)) - 1 for w, s in zip(_WIDTHS, _SHIFTS, strict=True)), 0], np.uint64
)


class Query(NamedTuple):
    """The lowest and the highest key of each string that is sought."""

    low: Array
    high: Array

    @staticmethod
    def at(keys: Array, lengths: Array, closed: Array | bool = False) -> "Query":
        """The first `lengths` characters of keys. If `closed`, only where neither kanji nor katakana follows."""
        lengths = np.minimum(lengths, LONGEST)
        low = keys & ~_BELOW[lengths]
        return Query(low, low | np.where(closed, _PLAIN_BELOW[lengths], _BELOW[lengths]))

    @staticmethod
    def of(strings: Sequence[str], closed: Array | bool = False) -> "Query":
        """Strings that are not empty. Of a longer one, the first six characters are sought."""
        lengths = np.array([len(string) for string in strings], np.int64)
        return Query.at(pack(symbols("".join(strings)))[lengths.cumsum() - lengths], lengths, closed)


class Index:
    def __init__(self, texts: Iterable[str], pause: Pause = carry_on) -> None:
        """Each text is whole lines, with a line end after the last."""
        chunks = [(text, at) for text in texts for at in range(0, len(text), _CHUNK)]
        self.size = sum(min(_CHUNK, len(text) - at) for text, at in chunks)
        # Runs can start at every other character at most. Pages of the room that are never written take no memory.
        keys, used = np.empty(self.size * 3 // 2 + 2 * len(chunks), np.uint64), 0
        for text, at in chunks:
            pause()
            found = _keys(symbols((text[at - 1] if at else "\n") + text[at : at + _CHUNK + LONGEST]), opens=not at)
            keys[used : used + len(found)] = found
            used += len(found)
        self._keys = keys[:used]
        self._keys.sort()

    def count(self, query: Query) -> Array:
        keys = self._keys
        if len(keys) < _LARGE:
            found: Array = keys.searchsorted(query.high, "right") - keys.searchsorted(query.low)
            return found
        # Searches in order share their way through memory, and most strings are absent, which the first one shows.
        order = query.low.argsort()
        firsts, high = keys.searchsorted(query.low[order]), query.high[order]
        present = (keys.take(firsts, mode="clip") <= high).nonzero()[0]
        found = np.zeros(len(order), np.int64)
        found[order[present]] = keys.searchsorted(high[present], "right") - firsts[present]
        return found


def _keys(chunk: Array, opens: bool) -> Array:
    """The keys of a chunk that has one character before it, which counts only if it `opens` the text."""
    size = min(len(chunk), _CHUNK + 1)
    script = scripts().take(chunk[:size])
    dense = (script == KANJI) | (script == KATAKANA)
    starts = np.flatnonzero(dense[1:] & ~dense[:-1])
    marked = chunk.take(starts[:, None] + np.arange(LONGEST), mode="clip")
    marked[:, 0] = ord(RUN_START)
    return np.concatenate((pack(chunk)[0 if opens else 1 : size], pack_rows(marked)))


def pack_rows(rows: Array) -> Array:
    """The key of each row of `symbols`, which has at most six columns."""
    keys = np.zeros(len(rows), np.uint64)
    for place in range(rows.shape[1]):
        keys |= _codes(_WIDTHS[place]).take(rows[:, place]).astype(np.uint64) << _SHIFTS[place]
    return keys
