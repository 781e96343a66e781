"""The words that completion knows, each with its readings: a shipped table, and then those of the writer's text."""

import re
import threading
from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from enum import IntEnum
from functools import cache
from itertools import product

import numpy as np

from conversion.completion import sounds
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.ranking.tokens import DIGITS, LATIN, UNKNOWN, UNKNOWN_KATAKANA
from conversion.script.kana import KANJI, is_katakana, to_hiragana, to_narrow
from conversion.storage.archive import Array, read_archive
from conversion.storage.mapping import DATA

STEPS = 8  # in a nat, for costs that are kept in a byte
HASH_BASE = np.uint64(0x9E3779B97F4A7C15)
_SIEVE_BITS = 19
_CHINESE = re.compile(".[ゃゅょ]?[ういんくつきち]|.[ゃゅょ]")  # the shapes of most readings that compounds use
_SOUNDS_TRIED = 5  # of each kanji, the commonest
_LETTERS = re.compile(r"[^\W_]")


class Habit(IntEnum):
    """Bits for how a word mostly stands in a sentence."""

    FOLLOWS = 1  # it belongs to the bunsetsu before it
    UNFINISHED = 2  # something must follow it, as after 思っ or 「
    LEADS = 4  # the next word belongs to its bunsetsu


class Table:
    """The shipped words. The first are the language models' own tokens, under the same numbers."""

    def __init__(self) -> None:
        arrays = read_archive(DATA / "vocabulary.bin")
        self._texts, self._starts = arrays["texts"].data, arrays["starts"].data
        self.tokens, self.habits = arrays["tokens"], arrays["habits"].data  # [word]
        self.costs = arrays["costs"]  # [word]: its rarity, in STEPS
        self.hashes, self.hashed = arrays["hashes"], arrays["hashed"]  # of each text, sorted, and its word
        # An entry is a word with one of its readings. They are sorted by reading.
        self.readings, self.words, self.rarities = arrays["readings"], arrays["words"], arrays["rarities"]
        self._usual = arrays["usual"].data  # [word]: the entry of its commonest reading, or -1
        self.size = len(self.tokens)
        self._is_hashed = np.zeros(1 << _SIEVE_BITS, np.bool_)
        self._is_hashed[self.hashes >> np.uint64(64 - _SIEVE_BITS)] = True

    def may_have(self, hashes: Array) -> Array:
        """A quick test that rules out most strings which are no words."""
        return self._is_hashed.take((hashes >> np.uint64(64 - _SIEVE_BITS)).view(np.int64))

    def text(self, word: int) -> str:
        return str(self._texts[2 * self._starts[word] : 2 * self._starts[word + 1]], "utf-16-le")

    def reading(self, word: int) -> str:
        return sounds.decode(self.readings[entry]) if (entry := self._usual[word]) >= 0 else self.text(word)

    def find(self, text: str) -> int | None:
        key = np.uint64(hash_of(text))
        at = min(int(self.hashes.searchsorted(key)), len(self.hashes) - 1)
        return int(self.hashed[at]) if self.hashes[at] == key else None

    def between(self, low: bytes, high: bytes) -> range:
        """The entries whose readings sort from `low` up to `high`."""
        if len(low) > sounds.LONGEST:
            return range(0)
        if len(high) > sounds.LONGEST:  # a longer key would have NumPy copy the table
            return range(self.readings.searchsorted(low), self.readings.searchsorted(low, "right"))
        return range(*self.readings.searchsorted(np.array((low, high), self.readings.dtype)).tolist())


@cache
def open_table() -> Table:
    return Table()


def hash_of(text: str) -> int:
    key = 0
    for char in text:
        key = (key + ord(char)) * int(HASH_BASE) % (1 << 64)
    return key


def token_for(text: str) -> int:
    """The token that stands for a word which the models lack."""
    first = to_narrow(text[0])
    if first.isascii() and first.isalnum():
        return DIGITS if first.isdigit() else LATIN
    return UNKNOWN_KATAKANA if is_katakana(first) else UNKNOWN


def _reading_of(text: str) -> str:
    """Of one or two kanji: the lexicon's likeliest that their own readings make up or else a Chinese-sounding one.

    Reading the word as text would be a little more exact, but thousands of words fill that reader's caches.
    """
    for word in open_supplement().written(text, 0):
        if word.text == text:
            return word.reading
    lexicon, known = open_lexicon(), open_mixed_index().readings
    chars = text[0] * 2 if text[1:] == "々" else text
    choices = [list(known.get(char) or char)[:_SOUNDS_TRIED] for char in chars]
    readings = ["".join(each) for each in product(*choices)]
    entries = ((reading, entry) for reading in readings for entry in lexicon.find(reading))
    words = [lexicon.word(reading, entry) for reading, entry in entries if lexicon.text(entry) == text]
    if words:
        return min(words, key=lambda word: word.cost).reading
    return "".join([min(each, key=lambda sound: len(text) > 1 and not _CHINESE.fullmatch(sound)) for each in choices])


_is_closed: ContextVar[bool] = ContextVar("is_closed", default=False)


class _WouldGrow(Exception):
    pass


@contextmanager
def unless_it_grows() -> Iterator[None]:
    """Leave the block where it would add a word or a reading: later offers must not depend on whether it ran."""
    token = _is_closed.set(True)
    try:
        with suppress(_WouldGrow):
            yield
    finally:
        _is_closed.reset(token)


class Vocabulary:
    """Numbers the writer's own words after those of the table. One thread may add words while another looks them up.

    A word keeps its number when its text is gone, but then nothing counts for it, and it is never offered.
    """

    def __init__(self) -> None:
        self.table = open_table()
        self._numbers: dict[str, int] = {}
        self._texts: list[str] = []
        self._tokens: list[int] = []
        self._readings: dict[int, str] = {}
        self._entries: list[tuple[bytes, int]] = []  # sorted
        self._lock = threading.Lock()
        self._all_tokens = self.table.tokens

    def number(self, text: str) -> int:
        """Of a word that the table lacks."""
        if (word := self._numbers.get(text)) is None:
            if _is_closed.get():
                raise _WouldGrow
            with self._lock:
                if (word := self._numbers.get(text)) is None:
                    self._texts.append(text)
                    self._tokens.append(token_for(text))
                    word = self._numbers[text] = self.table.size + len(self._texts) - 1
            if not KANJI.search(text):
                self._file(word, to_hiragana(text))
        return word

    def find(self, text: str) -> int | None:
        return self._numbers.get(text) or self.table.find(text)

    def tokens(self) -> Array:
        """[word], for the words so far."""
        if new := self._tokens[len(self._all_tokens) - self.table.size :]:
            self._all_tokens = np.concatenate((self._all_tokens, np.array(new, np.uint16)))
        return self._all_tokens

    def text(self, word: int) -> str:
        return self.table.text(word) if word < self.table.size else self._texts[word - self.table.size]

    def habit(self, word: int) -> int:
        if word < self.table.size:
            return int(self.table.habits[word])
        return 0 if _LETTERS.match(self.text(word)) else Habit.FOLLOWS | Habit.UNFINISHED

    def reading(self, word: int) -> str:
        """A word in kanji is looked up in the lexicon when this is first asked. From then on its reading finds it."""
        if word < self.table.size:
            return self.table.reading(word)
        if word not in self._readings:
            if _is_closed.get():
                raise _WouldGrow
            self._file(word, _reading_of(self.text(word)))
        return self._readings[word]

    def unread(self, words: Iterable[int]) -> list[int]:
        return [word for word in words if word >= self.table.size and word not in self._readings]

    def between(self, low: bytes, high: bytes) -> list[tuple[bytes, int]]:
        """The writer's own words whose readings sort from `low` up to `high`."""
        with self._lock:
            return self._entries[bisect_left(self._entries, (low,)) : bisect_left(self._entries, (high,))]

    def _file(self, word: int, reading: str) -> None:
        with self._lock:
            if word not in self._readings and sounds.SPOKEN.fullmatch(reading):
                insort(self._entries, (sounds.encode(reading), word))
            self._readings[word] = reading
