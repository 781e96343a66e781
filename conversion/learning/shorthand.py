"""Hasui's approximate conversion: finding the terms whose readings resemble what was typed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from conversion.kana import to_narrow
from conversion.learning.entries import Key, Term
from conversion.learning.records import Suggestion
from conversion.learning.words import ENDING, LONGEST_ENDING, PUNCTUATION, joined, usable

# The mean similarity of the shorthands in the paper's survey is 0.46 to 0.70, by word; the minimum, 0.23 to 0.53.
DEFAULT_THRESHOLD = 0.3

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
    closeness: float  # the similarity, with a particle's kana counted as neither shared nor stray
    similarity: float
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

    def file(self, term: Term, present: bool) -> None:
        reading = _folded(term.reading)
        bucket = self._buckets.setdefault(reading[0], {})
        if present:
            bucket[term.key] = _bag(reading), reading, term
        else:
            del bucket[term.key]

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
            matches = sorted(self._matches(folded, start, ends), key=lambda match: -match.closeness)
            above = [match for match in matches if match.similarity >= threshold_of(match.term)]
            below = [match for match in matches if match.similarity < threshold_of(match.term)]
            reached.append(_ranked(above, start, limit))
            short.append(_ranked(below, start, limit))
        seen: set[str] = set()
        return [
            _suggestion(reading, ranked, under_threshold)
            for under_threshold, groups in ((False, reached), (True, short))
            for ranked in _best(groups, limit, seen)
        ]

    def _matches(self, reading: str, start: int, ends: list[int]) -> Iterator[_Match]:
        """The terms for `reading[start:end]`, where what follows `end` is a particle."""
        bucket = self._buckets.get(reading[start])
        if not bucket:
            return
        for end in ends:
            typed = reading[start:end]
            size, particle = len(typed), len(reading) - end
            if start == 0:
                if size < (2 if particle else 1):
                    continue
                least = size // 3 + 1  # for a similarity above 0
            else:
                # Any stretch of a sentence resembles some term, so it takes more: kana in order, and one slip at most.
                if size < (3 if reading[start - 1] in _BEFORE_A_WORD or typed.isascii() else 4):
                    continue
                least = size if size < 6 else size - 1
            bag = _bag(typed)
            for other, full, term in bucket.values():
                shared = (bag & other).bit_count()
                if shared >= least and (start == 0 or _in_order(typed, full) >= least):
                    score, total = 3 * shared - size, size + len(full)
                    yield _Match(score / (total + particle), score / total, typed, full, term)


def _ranked(matches: list[_Match], start: int, limit: int) -> list[_Ranked]:
    """The best of matches that are sorted by closeness. Order is dear to measure, so it is measured for few."""
    most = 3 * limit
    ranked = []
    for match in matches[:most] + [each for each in matches[most:] if each.typed == each.term.shorthand]:
        closeness, _, typed, reading, term = match
        ordered = _in_order(typed, reading)
        is_habit = typed == reading or typed == term.shorthand
        rank = (is_habit, term.last_used if is_habit else 0, closeness, ordered, term.last_used)
        ranked.append(_Ranked(rank, ordered - 2 * (len(typed) - ordered), start, match))
    return sorted(ranked, key=lambda each: each.rank, reverse=True)


def _best(groups: list[list[_Ranked]], limit: int, seen: set[str]) -> Iterator[_Ranked]:
    """Merge the lists for each start. The start whose term explains most of the reading comes first."""
    groups = [group[::-1] for group in groups if group]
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
