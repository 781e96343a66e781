"""Hasui's approximate conversion: finding the terms whose readings resemble what was typed."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Collection, Iterator
from dataclasses import replace
from math import log
from operator import itemgetter
from typing import NamedTuple

from conversion.kana import to_narrow
from conversion.learning.entries import Key, Term
from conversion.learning.records import Suggestion
from conversion.learning.words import ENDING, LONGEST_ENDING, PUNCTUATION, joined, usable

# The mean similarity of the shorthands in the paper's survey is 0.46 to 0.70, by word; the minimum, 0.23 to 0.53.
DEFAULT_THRESHOLD = 0.3

# Similarity decides which terms are offered. Their order also weighs what the paper leaves out: kana that the term
# lacks or has in another order, how often it was used, and how many terms were used since. The weights are rounded
# from a softmax fit to the writer of tools/bench_shorthand.py.
_SIMILARITY, _STRAY, _DISORDER, _PARTICLE, _USES, _AGE, _WRITTEN = 7.0, 3.5, 1.6, 1.5, 0.7, 0.75, 1.5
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


class _Match(NamedTuple):
    score: float  # a log-likelihood, before order is weighed
    similarity: float
    shared: int
    typed: str  # folded
    reading: str  # folded
    term: Term


class _Ranked(NamedTuple):
    rank: tuple[float, ...]
    explained: int  # kana in the term's order, less twice the others
    start: int
    match: _Match


class ShorthandIndex:
    """Terms by the first character of their reading, which a shorthand must share."""

    def __init__(self) -> None:
        self._buckets: dict[str, dict[Key, tuple[int, str, Term]]] = {}
        self._times: list[int] = []  # of every term's last use, sorted

    def file(self, term: Term, present: bool) -> None:
        reading = _folded(term.reading)
        bucket = self._buckets.setdefault(reading[0], {})
        if present:
            bucket[term.key] = _bag(reading), reading, term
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
            above: list[_Match] = []
            below: list[_Match] = []
            for match in self._matches(folded, start, ends):
                (above if match.similarity >= threshold_of(match.term) else below).append(match)
            for groups, matches in ((reached, above), (short, below)):
                if matches:
                    groups.append(_ranked(matches, start, limit))
        seen: set[str] = set()
        return [
            _suggestion(reading, ranked, under_threshold)
            for under_threshold, groups in ((False, reached), (True, short))
            for ranked in _best(groups, limit, seen)
        ]

    def _matches(self, reading: str, start: int, ends: list[int]) -> Iterator[_Match]:
        """The terms for `reading[start:end]`, where what follows `end` is a particle."""
        entries: Collection[tuple[int, str, Term]] = self._buckets.get(reading[start], {}).values()
        times = self._times
        for end in ends if entries else ():
            typed = reading[start:end]
            size, has_particle = len(typed), reading[end:].strip(PUNCTUATION) != ""
            if start == 0:
                if size < (1 if end == len(reading) else 2):
                    continue
                least = max(size // 3 + 1, size - _MOST_STRAYS)  # the first, for a similarity above 0
            else:
                # Any stretch of a sentence resembles some term, so it takes more: kana in order, and one slip at most.
                if size < (3 if reading[start - 1] in _BEFORE_A_WORD or typed.isascii() else 4):
                    continue
                least = size if size < 6 else size - 1
            bag = _bag(typed)
            for other, full, term in [entry for entry in entries if (bag & entry[0]).bit_count() >= least]:
                if start == 0 or _in_order(typed, full) >= least:
                    shared = (bag & other).bit_count()
                    value = (3 * shared - size) / (size + len(full))
                    score = (
                        _SIMILARITY * value
                        - _STRAY * (size - shared)
                        - _PARTICLE * has_particle
                        + _USES * log(term.uses)
                        - _AGE * log(_RECENT + len(times) - bisect_right(times, term.last_used))
                        + _WRITTEN * (term.typed or term.uses > 1)
                    )
                    yield _Match(score, value, shared, typed, full, term)


def _ranked(matches: list[_Match], start: int, limit: int) -> list[_Ranked]:
    """The likeliest matches. Order is dear to measure, so it is measured for few."""
    matches.sort(key=itemgetter(0), reverse=True)
    ranked = []
    for place, match in enumerate(matches):
        score, _, shared, typed, reading, term = match
        is_habit = typed in (reading, term.shorthand)
        if is_habit or place < 2 * limit:
            ordered = _in_order(typed, reading)
            rank = (is_habit, len(typed) * is_habit, term.last_used * is_habit, score - _DISORDER * (shared - ordered))
            ranked.append(_Ranked(rank, ordered - 2 * (len(typed) - ordered), start, match))
    return sorted(ranked, key=itemgetter(0), reverse=True)


def _best(groups: list[list[_Ranked]], limit: int, seen: set[str]) -> Iterator[_Ranked]:
    """Merge the lists for each start. The start whose term explains most of the reading comes first."""
    groups = [group[::-1] for group in groups]
    while groups and limit:
        group = max(groups, key=lambda each: each[-1].explained)
        ranked = group.pop()
        groups = [each for each in groups if each]
        if ranked.match.term.text not in seen:
            seen.add(ranked.match.term.text)
            limit -= 1
            yield ranked


def _suggestion(reading: str, ranked: _Ranked, under_threshold: bool) -> Suggestion:
    start, match, term = ranked.start, ranked.match, ranked.match.term
    end = start + len(match.typed)
    word = joined(usable(term.reading, term.text, term.words))
    return Suggestion(start, reading[start:end], word, reading[end:], match.similarity, under_threshold)
