"""Hasui's approximate conversion: the terms that a stretch of a reading may be short for, and how likely each is."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from math import log
from operator import mul
from typing import NamedTuple

from conversion.learning.abbreviation import likelihood
from conversion.learning.entries import Term
from conversion.learning.records import Suggestion
from conversion.learning.term_index import TermIndex, folded
from conversion.learning.words import ENDING, LONGEST_ENDING, PUNCTUATION, joined, usable
from conversion.script.kana import KANJI_CLASS

# The mean similarity of the shorthands in the paper's survey is 0.46 to 0.70, by word; the minimum, 0.23 to 0.53.
DEFAULT_THRESHOLD = 0.3

KANA = 4.0  # nats: what one kana of ordinary text costs
_LEAST_CHANCE, _FAIR_CHANCE = 1e-8, 1e-6  # of the kana given the term: to be listed at all, and to be shown unasked
_LEAST_INSIDE = 1e-3  # the same for three kana inside a sentence, any stretch of which resembles some term
_SHORTEST_INSIDE, _SHORTEST_SLIP_INSIDE, _LONGEST_INSIDE = 3, 6, 24
_LONGEST_TAIL = 12  # kana of a shorthand that is noticed unasked at the end of a longer reading
_LOOKED_AT, _LOOKED_AT_INSIDE = 12, 4  # terms of each kind, for one stretch
_OLD = 200  # terms typed since; a term that was only found in a document counts as this old
_FAR, _LONGEST_NEIGHBOUR = 4000, 8  # characters
_BEFORE_A_WORD = "のをにがはでともへやかなたるてらいり" + PUNCTUATION
_AFTER_A_WORD = re.compile(
    "[のをにがはでともへやだなねよ]|か[らもなの]?$|から|まで|する|し[たてま]|さ[れん]|って|[^ぁ-ゖー]"
)
_LETTER = re.compile(f"[{KANJI_CLASS}ァ-ヺー]")


class Evidence(NamedTuple):
    """What speaks for a term as the meaning of a stretch."""

    kana: float  # the log of the stretch's chance, given the term
    uses: float  # log
    written: float  # it has stood by itself, and not only inside a longer term
    age: float  # log of the terms typed since
    distance: float  # log of the characters since it last stood in the document
    neighbour: float  # log of how many characters before it there are the same as now
    length: float  # of its reading, up to that of a term that is worth shortening
    habit: float  # these kana were its last shorthand
    shortfall: float  # how far the similarity is under the term's own threshold


# In nats, chosen on `python -m tools.bench_shorthand --seed 1`.
WEIGHTS = Evidence(1.4, 0.55, 2.4, -0.24, -0.18, 1.25, 1.5, 1.3, -0.8)
_ENDING_COST, _HEAD_COST = 6.0, 7.0  # of reading the last kana as a particle, and of each kana left before a shorthand


class Match(NamedTuple):
    start: int
    end: int
    term: Term
    evidence: Evidence
    score: float  # the log of the chance of the term and its kana, but for a constant


def similarity(typed: str, reading: str) -> float:
    """(2 x shared characters - characters only in `typed`) / (both lengths), and 0 if the first characters differ."""
    typed, reading = folded(typed), folded(reading)
    if not typed or typed[0] != reading[:1]:
        return 0.0
    shared = sum([min(typed.count(char), reading.count(char)) for char in set(typed)])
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


class Search:
    """One reading among a directory's terms, after the text `context`."""

    def __init__(self, index: TermIndex, reading: str, context: str = "") -> None:
        self._index, self._reading, self._context = index, reading, context

    def suggestions(self, limit: int) -> list[Suggestion]:
        """For the end of the reading: up to `limit` likely terms, best first, and then up to `limit` doubtful ones."""
        lists: dict[bool, list[Suggestion]] = {False: [], True: []}
        seen: set[str] = set()
        for match in sorted(self.at_end(), key=self._rank, reverse=True):
            is_doubtful = (
                match.evidence.kana < log(_FAIR_CHANCE)
                and not match.evidence.habit
                and similarity(self._reading[match.start : match.end], match.term.reading) < DEFAULT_THRESHOLD
            )
            if match.term.text not in seen and len(lists[is_doubtful]) < limit:
                seen.add(match.term.text)
                lists[is_doubtful].append(self.suggestion(match, self._reading[match.end :], is_doubtful))
        return lists[False] + lists[True]

    def suggestion(self, match: Match, ending: str = "", is_doubtful: bool = False) -> Suggestion:
        term, typed = match.term, self._reading[match.start : match.end]
        word = joined(usable(term.reading, term.text, term.words))
        evidence, likeness = match.evidence, similarity(typed, term.reading)
        cost = log(max(1, self._index.uses)) - evidence.uses - evidence.kana
        return Suggestion(match.start, typed, word, ending, likeness, is_doubtful, cost, bool(evidence.habit))

    def at_end(self) -> Iterator[Match]:
        """The matches after which there is only a particle or punctuation."""
        reading, size = self._reading, len(self._reading)
        for end in range(size, max(0, size - LONGEST_ENDING - 1), -1):
            if not ENDING.fullmatch(reading, end) or reading[end - 1] in PUNCTUATION:
                continue
            if end <= 2 * _LONGEST_INSIDE and (end > 1 or size == 1):
                yield from self._matches(0, end, _LOOKED_AT, _LEAST_CHANCE, slips=end > 2, last_may_slip=end == size)
            for start in range(max(1, end - _LONGEST_TAIL), end - _SHORTEST_INSIDE + 1):
                if end - start > _SHORTEST_INSIDE or reading[start - 1] in _BEFORE_A_WORD or reading[start].isascii():
                    yield from self._inside(start, end, _LOOKED_AT_INSIDE // 2, 10)

    def anywhere(self) -> Iterator[Match]:
        """The matches at every place in the reading."""
        reading = folded(self._reading)
        for start, char in enumerate(reading):
            if shelf := self._index.shelves.get(char):
                every = nearly = shelf.present
                for end in range(start + 2, min(len(reading), start + _LONGEST_INSIDE) + 1):
                    holding = shelf.holding.get(reading[end - 1], 0)
                    every, nearly = every & holding, nearly & holding | every
                    if not nearly:
                        break
                    if end - start >= (_SHORTEST_INSIDE if every else _SHORTEST_SLIP_INSIDE):
                        yield from self._inside(start, end, _LOOKED_AT_INSIDE)

    def _inside(self, start: int, end: int, count: int, caution: float = 1) -> Iterator[Match]:
        least = max(_LEAST_CHANCE, caution * _LEAST_INSIDE / 4 ** (end - start - _SHORTEST_INSIDE))
        return self._matches(start, end, count, least, slips=end - start >= _SHORTEST_SLIP_INSIDE)

    def _matches(
        self, start: int, end: int, count: int, least: float, slips: bool, last_may_slip: bool = False
    ) -> Iterator[Match]:
        typed = folded(self._reading[start:end])
        if shelf := self._index.shelves.get(typed[0]):
            for reading, term in shelf.near(typed, count, slips):
                fitting = _in_order(typed, reading)
                if fitting < len(typed) and not slips:
                    continue
                strays = fitting < len(typed) and _may_stray(typed, reading, fitting, last_may_slip)
                chance = likelihood(typed, reading, term.text, term.words, strays)
                # The paper's similarity knows no order, so a term's own kana find it in any.
                is_jumbled = strays and not start and all(typed.count(c) <= reading.count(c) for c in typed)
                is_habit = typed == term.shorthand and (strays or fitting == len(typed))
                if chance >= least or is_habit or (is_jumbled and last_may_slip):
                    evidence = self._evidence(term, typed, max(chance, least), start)
                    yield Match(start, end, term, evidence, sum(map(mul, WEIGHTS, evidence)))

    def _evidence(self, term: Term, typed: str, chance: float, start: int) -> Evidence:
        distance, neighbour = _mentions(term.text, self._context)
        age = min(self._index.typed_since(term), _OLD) if term.typed else _OLD
        shortfall = 0.0 if term.threshold is None else max(0.0, term.threshold - similarity(typed, term.reading))
        return Evidence(
            log(chance),
            log(term.uses),
            term.typed or term.uses > 1 or distance < _FAR,
            log((2 + age) / (2 + _OLD)),
            log((20 + distance) / (20 + _FAR)),
            0.0 if start else log(1 + neighbour),
            min(len(term.reading), 6) - 6,
            typed == term.shorthand,
            shortfall,
        )

    def _rank(self, match: Match) -> tuple[bool, int, float]:
        has_ending = bool(self._reading[match.end :].strip(PUNCTUATION))
        # A shorthand keeps its meaning. Before a particle that only weighs in: the particle may be another term's kana.
        is_sure = bool(match.evidence.habit) and not match.start and not has_ending
        head_cost = _HEAD_COST * match.start
        return is_sure, is_sure * match.term.last_used, match.score - head_cost - _ENDING_COST * has_ending


def _in_order(typed: str, reading: str) -> int:
    """How many of the first characters of `typed` the reading has, in that order."""
    at = 0
    for count, char in enumerate(typed):
        if not (at := reading.find(char, at) + 1):
            return count
    return len(typed)


def _may_stray(typed: str, reading: str, fitting: int, last_may_slip: bool) -> bool:
    """Whether a kana that does not fit a term may be a slip. If it can begin the words after a shorthand, it does."""
    if fitting == len(typed) - 1 and not last_may_slip:
        return False
    if len(typed) >= len(reading) - 1 and fitting < len(typed) - 2:  # far inside the full reading
        return True
    return not any(_AFTER_A_WORD.match(typed, at) for at in range(max(_SHORTEST_INSIDE, fitting - 1), fitting + 1))


@lru_cache(1024)
def _mentions(text: str, context: str) -> tuple[int, int]:
    """Where a term stands whole in the context: how far back, and after how much of its present end."""
    places: list[int] = []
    at = len(context)
    while len(places) < 20 and (at := context.rfind(text, 0, at)) >= 0:
        if not _LETTER.match(context, at + len(text)) and not (at and _LETTER.match(context, at - 1)):
            places.append(at)
    if not places:
        return _FAR, 0
    distance = min(_FAR, len(context) - places[0] - len(text))
    same = 0
    while same < _LONGEST_NEIGHBOUR and any(context.endswith(context[-same - 1 :], 0, at) for at in places):
        same += 1
    return distance, same
