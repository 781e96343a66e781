"""Hasui's approximate conversion: the terms that a stretch of a reading may be short for, and how likely each is."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import log
from operator import mul
from typing import NamedTuple

from conversion.learning.abbreviation import likelihood, morae_of
from conversion.learning.entries import Term
from conversion.learning.mentions import FAR
from conversion.learning.records import Suggestion
from conversion.learning.term_index import TermIndex, folded
from conversion.learning.thresholds import DEFAULT_THRESHOLD, similarity
from conversion.learning.words import ENDING, LONGEST_ENDING, PUNCTUATION, joined, usable

KANA = 4.0  # nats: what one kana of ordinary text costs
BEFORE_A_WORD = "のをにがはでともへやかなたるてらいり" + PUNCTUATION
AFTER_A_WORD = re.compile(
    "[のをにがはでともへやだなねよ]|か[らもなの]?$|から|まで|する|し[たてま]|さ[れん]|って|[^ぁ-ゖー]"
)
_RARE_ENDINGS = tuple("かなやへ")

# Chances of the kana, given the term
_LEAST_CHANCE = 1e-8  # to be listed at all
_FAIR_CHANCE = 1e-6  # to be more than doubtful
_LEAST_INSIDE = 1e-3  # to be listed, for three kana inside a sentence, any stretch of which resembles some term
_USED_CHANCE = 0.02  # at least, for kana that have been its shorthand

# Lengths in kana
_SHORTEST_INSIDE = 3  # of a new shorthand in a sentence
_SHORTEST_SLIP_INSIDE = 6  # of one there with a slip
_LONGEST_INSIDE = 24
_LONGEST_TAIL = 12  # of a shorthand that is noticed unasked at the end of a longer reading
_WORTH_SHORTENING = 6  # of a term's reading
_SHORTEST_COMMON = 4  # of a start that two terms share, to be offered

_SHORTEST_DISTINCT = 3  # morae
_LOOKED_AT = 12  # terms of each kind, for the whole reading
_LOOKED_AT_INSIDE = 4  # and for a stretch of it
_OLD = 200  # terms typed since; a term that was only found in a document counts as this old

# In nats
_ENDING_COST = 6.0  # of reading the last kana as a particle, unless the kana before it are a shorthand in use
_RARE_ENDING_COST = 3.0  # more, for a particle that seldom ends a reading
_HEAD_COST = 7.0  # of each kana that is left before a shorthand
_SUPERSEDED = 1.5  # against a term whose shorthand has since been used for another
_ALIKE = 4.0  # by which a term may be behind the first, for the start that they share to be offered


class Clues(NamedTuple):
    """What speaks for a term as the meaning of a stretch."""

    kana: float  # the log of the stretch's chance, given the term
    uses: float  # log
    written: float  # it has stood by itself, and not only inside a longer term
    age: float  # log of the terms typed since
    distance: float  # log of the characters since it last stood in the document
    just_written: float  # it stands just before, in the same sentence
    neighbour: float  # log of how many characters before it there are the same as now
    echo: float  # how like the present clause is to one that led to it
    length: float  # of its reading, up to that of a term that is worth shortening
    excess: float  # log of its reading's length over that
    in_full: float  # the kana are its whole reading, for which Space would have done
    habit: float  # these kana have been its shorthand
    last_habit: float  # they were its last
    shortfall: float  # how far the similarity is under the term's own threshold


# In nats, chosen on the documents of `python -m tools.bench_shorthand`, with seeds other than its default.
WEIGHTS = Clues(
    kana=1.3,
    uses=0.42,
    written=2.4,
    age=-0.36,
    distance=-0.15,
    just_written=-1.0,
    neighbour=1.1,
    echo=2.2,
    length=2.5,
    excess=-0.85,
    in_full=-1.4,
    habit=0.9,
    last_habit=1.2,
    shortfall=-5.0,
)


class Match(NamedTuple):
    start: int
    end: int
    term: Term
    clues: Clues
    score: float  # the log of the chance of the term and its kana, but for a constant


class Search:
    """One reading among a directory's terms, after the text `context`."""

    def __init__(self, index: TermIndex, reading: str, context: str = "") -> None:
        self._index, self._reading, self._before = index, reading, index.text_before(context)

    def suggestions(self, limit: int) -> list[Suggestion]:
        """For the end of the reading: up to `limit` likely terms, best first, and then up to `limit` doubtful ones."""
        lists: dict[bool, list[Match]] = {False: [], True: []}
        seen: set[str] = set()
        for match in sorted(self.at_end(), key=self._rank, reverse=True):
            if match.term.text not in seen and len(fellows := lists[self._is_doubtful(match)]) < limit:
                seen.add(match.term.text)
                fellows.append(match)
        found, is_hidden = [], False
        for match in self.with_common_start(lists[False])[:limit] + lists[True]:
            # Tab takes what is shown, so no term is shown in place of a likelier one that is not.
            is_hidden |= self._is_doubtful(match) or match.clues.shortfall > 0
            found.append(self.suggestion(match, self._reading[match.end :], is_hidden))
        return found

    def suggestion(self, match: Match, ending: str = "", is_hidden: bool = False) -> Suggestion:
        term, typed, clues = match.term, self._reading[match.start : match.end], match.clues
        word, likeness = joined(usable(term.reading, term.text, term.words)), similarity(typed, term.reading)
        cost = log(max(1, self._index.uses)) - clues.uses - clues.kana
        is_doubtful = self._is_doubtful(match)
        return Suggestion(match.start, typed, word, ending, likeness, is_hidden, cost, bool(clues.habit), is_doubtful)

    def with_common_start(self, matches: Sequence[Match], within: float = _ALIKE) -> list[Match]:
        """The matches, which are best first. If the first two are close and begin alike, that beginning comes next."""
        if len(matches) > 1 and matches[0][:2] == matches[1][:2] and matches[0].score - matches[1].score < within:
            start, end, *_ = matches[1]
            typed, common = folded(self._reading[start:end]), _common_start(matches[0].term, matches[1].term)
            if common and _in_order(typed, folded(common.reading)) == len(typed) and typed != common.reading:
                listed = (each for each in matches if each.term.text == common.text)
                third = next(listed, matches[1]._replace(term=common, clues=matches[1].clues._replace(habit=False)))
                return [*matches[:2], third, *(each for each in matches[2:] if each is not third)]
        return list(matches)

    def at_end(self) -> Iterator[Match]:
        """The matches after which there is only a particle or punctuation."""
        reading, size = self._reading, len(self._reading)
        for end in range(size, max(0, size - LONGEST_ENDING - 1), -1):
            if not ENDING.fullmatch(reading, end) or reading[end - 1] in PUNCTUATION:
                continue
            if end <= 2 * _LONGEST_INSIDE and (end > 1 or size == 1):
                yield from self._used(0, end)
                yield from self._new(0, end, _LOOKED_AT, _LEAST_CHANCE, slips=end > 2, last_may_slip=end == size)
            for start in range(max(1, end - _LONGEST_TAIL), end - _SHORTEST_INSIDE + 1):
                if end - start > _SHORTEST_INSIDE or reading[start - 1] in BEFORE_A_WORD or reading[start].isascii():
                    yield from self._used(start, end)
                    yield from self._inside(start, end, _LOOKED_AT_INSIDE // 2, 10)

    def anywhere(self) -> Iterator[Match]:
        """The matches at every place in the reading."""
        reading = folded(self._reading)
        for start, char in enumerate(reading):
            if group := self._index.by_initial.get(char):
                every = nearly = group.present
                for end in range(start + 2, min(len(reading), start + _LONGEST_INSIDE) + 1):
                    yield from self._used(start, end)
                    holding = group.holding.get(reading[end - 1], 0)
                    every, nearly = every & holding, nearly & holding | every
                    if nearly and end - start >= (_SHORTEST_INSIDE if every else _SHORTEST_SLIP_INSIDE):
                        yield from self._inside(start, end, _LOOKED_AT_INSIDE)

    def _inside(self, start: int, end: int, count: int, caution: float = 1) -> Iterator[Match]:
        least = max(_LEAST_CHANCE, caution * _LEAST_INSIDE / 4 ** (end - start - _SHORTEST_INSIDE))
        return self._new(start, end, count, least, slips=end - start >= _SHORTEST_SLIP_INSIDE)

    def _used(self, start: int, end: int) -> Iterator[Match]:
        """The terms for which the stretch has been the shorthand."""
        typed = folded(self._reading[start:end])
        if terms := self._index.by_shorthand.get(typed, {}).values():
            chances = (likelihood(typed, folded(term.reading), term.text, term.words, True) for term in terms)
            chance, latest = max(_USED_CHANCE, *chances), max(terms, key=lambda term: term.last_used)
            for term in terms:
                match = self._match(start, end, term, chance, is_habit=True)
                yield match._replace(score=match.score - _SUPERSEDED * (term is not latest))

    def _new(
        self, start: int, end: int, count: int, least: float, slips: bool, last_may_slip: bool = False
    ) -> Iterator[Match]:
        """The other terms that it fits."""
        typed = folded(self._reading[start:end])
        used = self._index.by_shorthand.get(typed, {})
        if group := self._index.by_initial.get(typed[0]):
            for reading, term in group.near(typed, count, slips):
                fitting = _in_order(typed, reading)
                if (fitting < len(typed) and not slips) or (used and term.key in used):
                    continue
                strays = fitting < len(typed) and _may_stray(typed, reading, fitting, last_may_slip)
                chance = likelihood(typed, reading, term.text, term.words, strays)
                # The paper's similarity knows no order, so a term's own kana find it in any.
                is_jumbled = strays and not start and all(typed.count(c) <= reading.count(c) for c in typed)
                if chance >= least or (is_jumbled and last_may_slip):
                    yield self._match(start, end, term, max(chance, least), is_habit=False)

    def _match(self, start: int, end: int, term: Term, chance: float, is_habit: bool) -> Match:
        typed, size = self._reading[start:end], len(term.reading)
        mentions = self._before.mentions(term.text, self._reading[:start])
        age = min(self._index.typed_since(term), _OLD) if term.typed else _OLD
        threshold = 0.0 if is_habit else term.threshold or 0.0
        clues = Clues(
            kana=log(chance),
            uses=log(term.uses),
            written=term.typed or term.uses > 1 or mentions.distance < FAR,
            age=log((2 + age) / (2 + _OLD)),
            distance=log((20 + mentions.distance) / (20 + FAR)),
            just_written=mentions.is_fresh,
            neighbour=log(1 + mentions.neighbour),
            echo=mentions.echo,
            length=min(size, _WORTH_SHORTENING) - _WORTH_SHORTENING,
            excess=log(max(1, size / _WORTH_SHORTENING)),
            in_full=typed == term.reading,
            habit=is_habit,
            last_habit=typed == term.shorthand,
            shortfall=threshold and max(0.0, threshold - similarity(typed, term.reading)),
        )
        return Match(start, end, term, clues, sum(map(mul, WEIGHTS, clues)))

    def _is_doubtful(self, match: Match) -> bool:
        """Kana that few writers would type for a term, unless they are as like it as its threshold asks."""
        if match.clues.kana >= log(_FAIR_CHANCE):
            return False
        least = min(DEFAULT_THRESHOLD, match.term.threshold or DEFAULT_THRESHOLD)
        return similarity(self._reading[match.start : match.end], match.term.reading) < least

    def _rank(self, match: Match) -> tuple[bool, float]:
        has_ending = bool(self._reading[match.end :].strip(PUNCTUATION))
        # A shorthand keeps its meaning. Before a particle that only weighs in: the particle may be another term's kana.
        is_sure = bool(match.clues.habit) and not match.start and not has_ending
        cost = _HEAD_COST * match.start
        if has_ending:
            longer = folded(self._reading[match.start : match.end + 1])
            if not match.clues.habit or _in_order(longer, folded(match.term.reading)) == len(longer):
                cost += _ENDING_COST
            cost += _RARE_ENDING_COST * (self._reading[match.end :] in _RARE_ENDINGS)
        return is_sure, match.score - cost


def is_distinct(shorthand: str) -> bool:
    """A shorter one is there by chance in many a sentence."""
    return len(morae_of(shorthand)) >= _SHORTEST_DISTINCT


def _common_start(first: Term, second: Term) -> Term | None:
    """分子動力学 of 分子動力学法 and 分子動力学シミュレーション. It ends where a word of one of them does."""
    starts = []
    for term, other in ((first, second), (second, first)):
        for words in accumulate((word,) for word in usable(term.reading, term.text, term.words)):
            reading, text, *_ = joined(words)
            if other.text.startswith(text) and len(reading) >= _SHORTEST_COMMON:
                starts.append(Term(reading, text, words=words))
    longest = max(starts, key=lambda term: len(term.text), default=None)
    return longest if longest and longest.text not in (first.text, second.text) else None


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
    return not any(AFTER_A_WORD.match(typed, at) for at in range(max(_SHORTEST_INSIDE, fitting - 1), fitting + 1))
