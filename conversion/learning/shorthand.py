"""Hasui's approximate conversion: finding the terms whose readings resemble what was typed."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache
from math import log
from operator import itemgetter
from typing import NamedTuple

from conversion.kana import to_narrow
from conversion.learning.entries import Key, Term
from conversion.learning.records import Suggestion
from conversion.learning.words import ENDING, LONGEST_ENDING, PUNCTUATION, joined, usable
from conversion.types import Word

# The mean similarity of the shorthands in the paper's survey is 0.46 to 0.70, by word; the minimum, 0.23 to 0.53.
DEFAULT_THRESHOLD = 0.3

# Similarity decides which terms are offered. Their order also weighs what the paper leaves out: kana that the term
# lacks or has in another order, how often it was used, and how many terms were used since. The weights are rounded
# from a softmax fit to the writer of tools/bench_shorthand.py.
_SIMILARITY, _STRAY, _DISORDER, _PREFIX, _PARTICLE = 7.0, 3.5, 1.6, 0.8, 1.8
_USES, _AGE, _WRITTEN, _HABIT = 0.7, 0.75, 1.5, 1.0
_WHOLE = 4.0  # set by hand: the full reading with one slip means its term
_RECENT = 8  # the last few terms are about equally fresh
_MOST_STRAYS = 4

_LONGEST_TAIL = 30  # how far from the end of a longer reading a shorthand may start
_BEFORE_A_WORD = "のをにがはでともへやかなたるてらいり" + PUNCTUATION
_bits: dict[tuple[str, int], int] = {}


def similarity(typed: str, reading: str) -> float:
    """(2 x shared characters - characters only in `typed`) / (both lengths), and 0 if the first characters differ."""
    typed, reading = _folded(typed), _folded(reading)
    if not typed or typed[0] != reading[:1]:
        return 0.0
    shared = (_bag(typed) & _bag(reading)).bit_count()
    return (3 * shared - len(typed)) / (len(typed) + len(reading))


def threshold_of(term: Term) -> float:
    return DEFAULT_THRESHOLD if term.threshold is None else term.threshold


def after_shorthand(term: Term, typed: str) -> Term:
    """A term's entry once `typed` has been used for it: its threshold is the lower of its first two shorthands."""
    if len(typed) >= len(term.reading):  # the full reading, with or without a slip
        return term
    term = replace(term, shorthand=typed)
    value = int(similarity(typed, term.reading) * 1000) / 1000  # rounded down, so that it admits `typed` again
    if term.threshold is not None or value <= 0:
        return term
    if term.first_similarity is None:
        return replace(term, first_similarity=value)
    return replace(term, threshold=min(value, term.first_similarity), first_similarity=None)


def _folded(reading: str) -> str:
    return to_narrow(reading).lower()


def _bag(reading: str) -> int:
    """The characters with their repeats, as bits: the second し is another bit than the first."""
    bag = 0
    seen: dict[str, int] = {}
    for char in reading:
        seen[char] = nth = seen.get(char, 0) + 1
        bag |= 1 << _bits.setdefault((char, nth), len(_bits))
    return bag


def _in_order(typed: str, reading: str) -> int:
    """The length of the longest common subsequence, by Allison and Dix's bit-parallel method."""
    rest = iter(reading)
    if all(char in rest for char in typed):
        return len(typed)
    places: dict[str, int] = {}
    for index, char in enumerate(reading):
        places[char] = places.get(char, 0) | 1 << index
    row = 0
    for char in typed:
        either = places.get(char, 0) | row
        row = either & ((either - (row << 1 | 1)) ^ either)
    return row.bit_count()


class _Entry(NamedTuple):
    bag: int
    reading: str  # folded
    threshold: float
    weight: float  # the part of its score that no reading changes
    term: Term


class _Match(NamedTuple):
    score: float  # a log-likelihood, before order is weighed
    similarity: float
    shared: int
    typed: str  # folded
    entry: _Entry


class _Ranked(NamedTuple):
    rank: tuple[float, ...]
    explained: int  # kana in the term's order, less two for each of the others; a full reading is allowed one slip
    start: int
    match: _Match


class ShorthandIndex:
    """Terms by the first character of their reading, which a shorthand must share."""

    def __init__(self) -> None:
        self._buckets: dict[str, dict[Key, _Entry]] = {}
        self._times: list[int] = []  # of every term's last use, sorted

    def file(self, term: Term, present: bool) -> None:
        reading = _folded(term.reading)
        bucket = self._buckets.setdefault(reading[0], {})
        if present:
            weight = _USES * log(term.uses) + _WRITTEN * (term.typed or term.uses > 1)
            bucket[term.key] = _Entry(_bag(reading), reading, threshold_of(term), weight, term)
            insort(self._times, term.last_used)
        else:
            del bucket[term.key], self._times[bisect_left(self._times, term.last_used)]

    def suggest(self, reading: str, limit: int) -> list[Suggestion]:
        """Up to `limit` terms that reach their threshold, best first, and then up to `limit` that do not."""
        folded = _folded(reading)
        if len(folded) != len(reading):  # İ grows when lowered
            folded = reading
        size = len(folded)
        ends = [end for end in range(size, max(0, size - LONGEST_ENDING - 1), -1) if ENDING.fullmatch(folded, end)]
        reached: list[list[_Ranked]] = []
        short: list[list[_Ranked]] = []
        for start in dict.fromkeys((0, *range(max(0, size - _LONGEST_TAIL), size - 2))) if size else ():
            for groups, matches in zip((reached, short), self._matches(folded, start, ends), strict=True):
                if matches:
                    groups.append(_ranked(matches, start, len(folded.rstrip(PUNCTUATION)) - start, limit))
        seen: set[str] = set()
        return [
            _suggestion(reading, ranked, under_threshold)
            for under_threshold, groups in ((False, reached), (True, short))
            for ranked in _best(groups, limit, seen)
        ]

    def _matches(self, reading: str, start: int, ends: list[int]) -> tuple[list[_Match], list[_Match]]:
        """The terms above and below their threshold for `reading[start:end]`, where a particle follows `end`."""
        above: list[_Match] = []
        below: list[_Match] = []
        entries: Collection[_Entry] = self._buckets.get(reading[start], {}).values()
        if start and (size := ends[-1] - start) > 2:  # the shortest stretch rules out nearly all, once for every end
            bag = _bag(reading[start : ends[-1]])
            entries = [entry for entry in entries if (bag & entry[0]).bit_count() >= size - 1]
        for end in ends if entries else ():
            typed = reading[start:end]
            size, least = len(typed), _least_shared(reading, start, end)
            if least > size:
                continue
            bag, particle = _bag(typed), _PARTICLE * bool(reading[end:].strip(PUNCTUATION))
            for entry in [entry for entry in entries if (bag & entry[0]).bit_count() >= least]:
                other, full, threshold, weight, term = entry
                if start and _in_order(typed, full) < least:
                    continue
                shared, is_prefix = (bag & other).bit_count(), full.startswith(typed)
                value = (3 * shared - size) / (size + len(full))
                score = _SIMILARITY * value - _STRAY * (size - shared) - particle + _PREFIX * is_prefix
                if value >= threshold or (is_prefix and size > 1 and term.threshold is None):
                    age = len(self._times) - bisect_right(self._times, term.last_used)
                    is_whole = size >= len(full) - (len(full) > 6) and shared >= max(5, size - 1, len(full) - 1)
                    score += weight - _AGE * log(_RECENT + age) + _WHOLE * is_whole
                    above.append(_Match(score, value, shared, typed, entry))
                else:
                    below.append(_Match(score + weight, value, shared, typed, entry))
        return above, below


def _least_shared(reading: str, start: int, end: int) -> int:
    """How many characters a term must share with `reading[start:end]`. More than it has, if it is too short."""
    size = end - start
    if start == 0:
        return max(size // 3 + 1, size - _MOST_STRAYS, 1 if end == len(reading) else 2)  # a similarity above 0
    # Any stretch of a sentence resembles some term, so it takes more: kana in order, and one slip at most.
    shortest = 3 if reading[start - 1] in _BEFORE_A_WORD or reading[start:end].isascii() else 4
    return max(shortest, size if size < 6 else size - 1)


def _ranked(matches: list[_Match], start: int, size: int, limit: int) -> list[_Ranked]:
    """The likeliest matches. Order is dear to measure, so it is measured for few."""
    matches.sort(key=itemgetter(0), reverse=True)
    ranked = []
    for place, match in enumerate(matches):
        score, _, shared, typed, (_, reading, _, _, term) = match
        is_habit = typed == reading or typed == term.shorthand
        if is_habit or place < limit + 6:
            ordered = _in_order(typed, reading)
            # Before a particle a habit only weighs in, because the particle may be another term's kana.
            is_sure = is_habit and len(typed) == size
            # Space gives the term whose full reading this is, so Tab keeps to the one whose shorthand it is.
            claim = (is_sure, is_sure and typed != reading, term.last_used * is_sure)
            rank = (*claim, score + _HABIT * is_habit - _DISORDER * (shared - ordered))
            misses = max(0, len(typed) - ordered - (len(typed) + 1 >= len(reading)))
            ranked.append(_Ranked(rank, ordered - 2 * misses, start, match))
    return sorted(ranked, key=itemgetter(0), reverse=True)


def _best(groups: list[list[_Ranked]], limit: int, seen: set[str]) -> Iterator[_Ranked]:
    """Merge the lists for each start. The start whose term explains most of the reading comes first."""
    groups = [group[::-1] for group in groups]
    while groups and limit:
        group = max(groups, key=lambda each: each[-1].explained)
        ranked = group.pop()
        groups = [each for each in groups if each]
        if ranked.match.entry.term.text not in seen:
            seen.add(ranked.match.entry.term.text)
            limit -= 1
            yield ranked


def _suggestion(reading: str, ranked: _Ranked, under_threshold: bool) -> Suggestion:
    start, match, term = ranked.start, ranked.match, ranked.match.entry.term
    end = start + len(match.typed)
    return Suggestion(
        start,
        reading[start:end],
        _word_of(term.reading, term.text, term.words),
        reading[end:],
        match.similarity,
        under_threshold,
    )


@lru_cache(1024)
def _word_of(reading: str, text: str, words: tuple[Word, ...]) -> Word:
    return joined(usable(reading, text, words))
