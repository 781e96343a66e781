"""The kana that keys would have spelled but for one slip, by the romaji table in use."""

from collections.abc import Iterator
from functools import cache, lru_cache
from string import ascii_lowercase

from conversion.composing.mending import prices
from conversion.composing.mending.records import Proposal
from conversion.composing.mending.typed import FIXED, KANA, Typed
from conversion.script.romaji import RomajiTable

_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_VOWELS = "aiueo"
_LONGEST_SYLLABLE = 6  # keys


@cache
def _neighbours(key: str) -> dict[str, float]:
    """The letters around a key, with the price of having meant each. Every row starts right of the one above."""
    found = {}
    for row, letters in enumerate(_ROWS):
        if (column := letters.find(key)) >= 0:
            for down, right in ((0, -1), (0, 1), (-1, 0), (-1, 1), (1, -1), (1, 0)):
                if 0 <= row + down < len(_ROWS) and 0 <= column + right < len(_ROWS[row + down]):
                    found[_ROWS[row + down][column + right]] = prices.OTHER_ROW if down else prices.NEIGHBOUR
    return found


def _edits(keys: str, before: str, after: str) -> Iterator[tuple[str, float]]:
    """What `keys` may have been meant as, between two other keys."""
    for at, key in enumerate(keys):
        head, tail = keys[:at], keys[at + 1 :]
        previous, following = head[-1:] or before, tail[:1] or after
        if key == "n" and following and following in "aiueoy":
            yield head + "nn" + tail, prices.SHARED_N if previous == "n" else prices.SINGLE_N
        if key == following == "m":
            yield head + "n" + tail, prices.SHARED_N
        for letter in ascii_lowercase:
            yield head + letter + key + tail, prices.DROPPED_VOWEL if letter in _VOWELS else prices.DROPPED
        if key in ascii_lowercase:
            yield from ((head + letter + tail, price) for letter, price in _neighbours(key).items())
            if key == previous:
                yield head + tail, prices.DOUBLED
            elif previous in _neighbours(key) or following in _neighbours(key):
                yield head + tail, prices.BRUSHED
            if tail:
                yield head + tail[0] + key + tail[1:], prices.SWAPPED
    if not after.isalpha():
        yield from ((keys + letter, prices.DROPPED_VOWEL) for letter in _VOWELS + "n")


class Slips:
    """Works a syllable at a time: the keys up to where nothing is left pending, such as ka, tta, nka or msu."""

    def __init__(self, table: RomajiTable) -> None:
        self._table = table
        self._spell = lru_cache(1 << 12)(self._spelled)
        self._meant = lru_cache(1 << 11)(self._meant_alone)

    def syllables(self, typed: Typed, since: int) -> list[tuple[int, int]]:
        """Those that start from the character `since` on."""
        start = since
        while start > 0 and not (typed.is_boundary(start) and self._closes(typed, start)):
            start -= 1
        ends = [at for at in range(start + 1, len(typed.text)) if typed.is_boundary(at) and self._closes(typed, at)]
        return [span for span in zip([start, *ends], [*ends, len(typed.text)], strict=True) if span[0] >= since]

    def proposals(self, typed: Typed, start: int, end: int, next_end: int) -> list[Proposal]:
        """For the syllable from `start` to `end`. A slip may join it to the next one."""
        keys, text = typed.keys_of(start, end), typed.text[start:end]
        if not self._is_romaji(keys, text) or typed.cells[start].guessed:
            return []
        next_keys, both = typed.keys_of(end, next_end), typed.text[start:next_end]
        if not self._is_romaji(next_keys, typed.text[end:next_end]):
            next_keys, both = "", text
        before = typed.keys_of(max(0, start - 2), start)[-1:]
        found: dict[tuple[int, int, str], float] = {}

        def add(old: str, new: str, price: float) -> None:
            if new != old and price < found.get(change := _change(old, new), price + 1):
                found[change] = price

        for kana, pending, price in self._meant(keys, before, next_keys[:1]):
            if not pending:
                add(text, kana, price)
            elif rest := self._finished(pending + next_keys):
                add(both, kana + rest, price)
        if next_keys and (swapped := self._finished(keys[:-1] + next_keys[0] + keys[-1] + next_keys[1:])):
            add(both, swapped, prices.SWAPPED)
        return [Proposal(start + a, start + b, new, price, True, 0, start) for (a, b, new), price in found.items()]

    def _closes(self, typed: Typed, at: int) -> bool:
        """Whether a syllable ends before the character `at`."""
        last = at - 1
        while last and not typed.is_boundary(last):
            last -= 1
        keys, following = typed.keys_of(last, at), typed.keys_of(at, at + 1)
        if not (keys.isalpha() and following.isalpha() and following.islower()):
            return True
        return keys in self._table.rules and not (self._table.is_prefix(keys) or self._table.rules[keys].pending)

    def _is_romaji(self, keys: str, text: str) -> bool:
        """Whether the keys still spell the text, as they may not once the reading has been edited."""
        if not (keys.isalpha() and keys.islower()) or FIXED in keys or len(keys) > _LONGEST_SYLLABLE:
            return False
        return self._spell(keys, True)[0] == text

    def _spelled(self, keys: str, final: bool) -> tuple[str, str]:
        return self._table.to_kana(keys, final=final)

    def _finished(self, keys: str) -> str:
        text = self._spell(keys, True)[0]
        return text if KANA.fullmatch(text) else ""

    def _meant_alone(self, keys: str, before: str, after: str) -> list[tuple[str, str, float]]:
        """(kana, pending keys, price) for each edit that leaves no letter stray."""
        best: dict[tuple[str, str], float] = {}
        for edited, price in _edits(keys, before, after):
            spelled = self._spell(edited, False)
            if KANA.fullmatch(spelled[0]) and price < best.get(spelled, price + 1):
                best[spelled] = price
        return [(kana, pending, price) for (kana, pending), price in best.items()]


@lru_cache(1 << 12)
def _change(old: str, new: str) -> tuple[int, int, str]:
    """The least stretch of `old` to replace, and with what. It holds a character at least."""
    start, end, stop = 0, len(old), len(new)
    while start < min(end - 1, stop) and old[start] == new[start]:
        start += 1
    while start < end - 1 and start < stop and old[end - 1] == new[stop - 1]:
        end, stop = end - 1, stop - 1
    return start, end, new[start:stop]


@lru_cache(4)
def slips_for(table: RomajiTable) -> Slips:
    """One for each table, since what it has worked out holds for every reading."""
    return Slips(table)
