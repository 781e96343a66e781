"""Converting a reading that has shorthands in it.

First the lattice decides which stretches are shorthands, with one ordinary noun standing in for any term. A term's own
words would not do there: each pass of the ranking prices them otherwise, and prunes the long ones. Then each stretch
gets its likeliest term, and the sentence is converted again around those.
"""

from collections.abc import Callable, Iterator, Sequence
from heapq import nlargest
from itertools import accumulate, compress
from math import log
from typing import NamedTuple

from conversion.lattice.graph import Abridged
from conversion.learning import prices
from conversion.learning.learned import Learned
from conversion.learning.records import Suggestion
from conversion.learning.shorthand import AFTER_A_WORD, BEFORE_A_WORD, KANA, Match, is_distinct
from conversion.learning.words import usable
from conversion.lexicon.shapes import CODE
from conversion.lists.analysis import Analysis
from conversion.script.kana import is_hiragana
from conversion.suggestions.fitting import misfits, stand_in
from conversion.suggestions.literal import Literal, Sense
from conversion.types import NAT, Conversion, Preference, Word

_FEWEST_MATCHES = 16  # that are weighed
_KANA_A_MATCH = 2  # of the reading, for each one more
_MOST_TRIED_ALONE = 3  # stretches, of those that do not hold up together
_WORTH_FITTING = 5.0  # nats by which a term beats ordinary kana, for its neighbours to be asked
_ALIKE = 16.0  # nats between two terms whose common start is offered; a sentence can put them far apart
_GOOD_CHANCE = 3e-4  # of the kana, given the term: its start or the heads of its parts, with no slip


class Expansion(NamedTuple):
    """The `start` of each shorthand counts the reading without its codes."""

    conversion: Conversion
    shorthands: tuple[Suggestion, ...]
    rivals: tuple[list[Suggestion], ...] = ()  # for each shorthand, the other terms, the likeliest first


class _Stretch(NamedTuple):
    """Some kana that may be a shorthand."""

    matches: list[Match]  # the likeliest first
    noun: Word  # that stands for any of them in the lattice
    odds: float  # in nats, of its likeliest term against that noun
    is_sure: bool  # the kana are, or take in, a shorthand that was used before


class _Trial(NamedTuple):
    conversion: Conversion
    taken: list[_Stretch]


class Expander:
    """`analyse` converts the reading with some more preferences."""

    def __init__(
        self, learned: Learned, reading: str, context: str, analyse: Callable[[Sequence[Preference]], Analysis]
    ) -> None:
        self._learned, self._context, self._analyse = learned, context, analyse
        self._reading = CODE.sub("", reading)
        self._search = learned.search(self._reading, context)
        self._stretches = list(self._find_stretches())

    def expansions(self) -> Iterator[Expansion]:
        """The likeliest conversion, which may have no shorthand, and then the likeliest with another stretch as one."""
        if not self._stretches:
            return
        best = self._best()
        yield self._settled(best)
        if others := [each._replace(is_sure=False) for each in self._stretches if each not in best.taken]:
            second = self._convert(others, prices.FIRST_SHORTHAND if best.taken else prices.FURTHER_SHORTHAND)
            if second.taken:
                yield self._settled(second)

    def _find_stretches(self) -> Iterator[_Stretch]:
        reading, learned = self._reading, self._learned
        found = [
            each for each in self._search.anywhere() if not learned.is_suppressed(each.term.reading, each.term.text)
        ]
        matches = [match for match in found if not match.clues.in_full]
        kept = nlargest(_FEWEST_MATCHES + len(reading) // _KANA_A_MATCH, matches, key=_promise)
        kept += [match for match in matches if match.clues.habit and match not in kept]
        if not kept:
            return
        literal = Literal(reading, self._analyse(()).best, self._context)
        used = [match for match in kept if _is_meant(match, literal, found)]
        kept = [match for match in kept if not any(_eats_particle(match, each, reading) for each in used)]
        base = prices.SHORTHAND - log(learned.term_uses + prices.SHORTHAND_FEW_USES)
        for place in dict.fromkeys(match[:2] for match in kept):
            rivals = [match for match in kept if match[:2] == place]
            rivals.sort(key=lambda match: (match in used, _odds(match, reading)), reverse=True)
            best, noun = rivals[0], stand_in(_words(rivals[0]))
            odds = base + _odds(best, reading) + _against_literal(best, literal) - _edge_cost(best, kept, reading)
            if odds + KANA * (best.end - best.start) > _WORTH_FITTING and (beside := literal.beside(*place)):
                before, after = beside
                sentence = [*before, noun, *after]
                (cost,) = misfits([_words(best)], sentence, len(before), self._context, learned.writing)
                odds -= prices.SHORTHAND_PLACE_SHARE * cost / NAT
            is_sure = any(_takes_in(best, each) for each in used) and not _is_cut_short(best, kept, reading)
            yield _Stretch(rivals, noun, odds, is_sure)

    def _best(self) -> _Trial:
        """The writer has asked for a shorthand, which speaks for one of them, and not for each."""
        stretches = self._stretches
        if any(each.is_sure for each in stretches) and (best := self._convert(stretches, 0)).taken:
            return best
        best = self._convert(stretches, prices.FIRST_SHORTHAND)
        if len(best.taken) > 1:
            eager, best = best, self._convert(stretches, 0)
            if not best.taken:
                tried = [self._convert([each], prices.FIRST_SHORTHAND) for each in eager.taken[:_MOST_TRIED_ALONE]]
                best = min(tried, key=lambda each: (not each.taken, each.conversion.cost))
        return best

    def _convert(self, stretches: list[_Stretch], more: float) -> _Trial:
        preferences = [
            Preference(
                each.matches[0].start,
                each.matches[0].end,
                (Abridged.of(each.noun, each.noun),),
                round(NAT * (each.odds + more + prices.USED_SHORTHAND * each.is_sure)),
            )
            for each in stretches
        ]
        conversion = self._analyse(preferences).best
        by_noun = {id(each.noun): each for each in stretches}
        return _Trial(conversion, [by_noun[id(word)] for word in _words_of(conversion) if id(word) in by_noun])

    def _settled(self, trial: _Trial) -> Expansion:
        if not trial.taken:
            return Expansion(trial.conversion, ())
        shorthands, rivals, preferences = [], [], []
        for stretch in trial.taken:
            ranked = self._search.with_common_start(self._ranked(stretch, _words_of(trial.conversion)), _ALIKE)
            first, *others = map(self._search.suggestion, ranked)
            head, *rest = _words(ranked[0])
            words = (Abridged.of(head, first.term), *rest)
            preferences.append(Preference(ranked[0].start, ranked[0].end, words, round(NAT * prices.TAKEN_SHORTHAND)))
            shorthands.append(first)
            rivals.append(others)
        conversion = self._analyse(preferences).best
        kept = [any(word is each.term for word in _words_of(conversion)) for each in shorthands]
        return Expansion(conversion, tuple(compress(shorthands, kept)), tuple(compress(rivals, kept)))

    def _ranked(self, stretch: _Stretch, sentence: list[Word]) -> list[Match]:
        """A stretch's terms, each scored with how it suits the words beside it. One that has had these kana leads."""
        if len(stretch.matches) == 1:
            return stretch.matches
        at = next(at for at, word in enumerate(sentence) if word is stretch.noun)
        costs = misfits(list(map(_words, stretch.matches)), sentence, at, self._context, self._learned.writing)
        scored = [
            match._replace(score=_odds(match, self._reading) - prices.SHORTHAND_FIT_SHARE * cost / NAT)
            for match, cost in zip(stretch.matches, costs, strict=True)
        ]
        return sorted(scored, key=lambda match: (match.clues.habit, match.score), reverse=True)


def _words(match: Match) -> tuple[Word, ...]:
    return usable(match.term.reading, match.term.text, match.term.words)


def _words_of(conversion: Conversion) -> list[Word]:
    return [word for bunsetsu in conversion.bunsetsu for word in bunsetsu.words]


def _odds(match: Match, reading: str) -> float:
    """In nats, what speaks for a term before the sentence is heard."""
    spells_words = reading[match.start : match.end] in accumulate(word.reading for word in _words(match))
    odds = prices.SHORTHAND_SCORE_SHARE * match.score + prices.SHORTHAND_USES_SHARE * match.clues.uses
    return odds - prices.SHORTHAND_WHOLE_WORDS * (spells_words and not match.clues.habit)


def _is_meant(match: Match, literal: Literal, others: Sequence[Match]) -> bool:
    """Whether this is a shorthand that was used before, and not the same kana by chance in other words."""
    start, end = match.start, match.end
    if not match.clues.habit or literal.sense(start, end) is Sense.PART:
        return False
    if any(each.clues.in_full and each.start <= start and end <= each.end for each in others):
        return False
    stands = literal.stands_apart if is_distinct(literal.reading[start:end]) else literal.fills_a_bunsetsu
    return stands(start, end)


def _takes_in(match: Match, used: Match) -> bool:
    """The kana after a shorthand may tell a longer term from its own, so such a match must be as sure."""
    return match is used or (match.start == used.start and match.end > used.end and _fits_well(match))


def _eats_particle(match: Match, used: Match, reading: str) -> bool:
    """Whether it is a used shorthand's own term again, with the particle taken in: みぞかんと after みぞかん."""
    is_longer = match.start == used.start and match.end > used.end
    return is_longer and match.term is used.term and not match.clues.habit and _closes(used, reading)


def _edge_cost(match: Match, others: Sequence[Match], reading: str) -> float:
    """In nats, for starting or ending where a shorthand seldom does."""
    before = reading[match.start - 1] if match.start else ""
    is_midway = is_hiragana(before) and before not in BEFORE_A_WORD
    return (
        prices.SHORTHAND_MIDWAY * is_midway
        + prices.SHORTHAND_CUT_SHORT * _is_cut_short(match, others, reading)
        + prices.SHORTHAND_OVERRUN * _overruns(match, others, reading)
    )


def _is_cut_short(match: Match, others: Sequence[Match], reading: str) -> bool:
    """Whether the next kana are no particle, but make a longer shorthand: し after ぶんどうがく."""
    longer = (each for each in others if each.start == match.start and each.end > match.end)
    return not _closes(match, reading) and any(_closes(each, reading) and _fits_well(each) for each in longer)


def _overruns(match: Match, others: Sequence[Match], reading: str) -> bool:
    """Whether it takes in the particle or the する after a shorter shorthand, and is left with none of its own."""
    shorter = (each for each in others if each.start == match.start and each.end < match.end)
    return not _closes(match, reading) and any(_closes(each, reading) and _fits_well(each) for each in shorter)


def _closes(match: Match, reading: str) -> bool:
    return match.end == len(reading) or bool(AFTER_A_WORD.match(reading, match.end))


def _fits_well(match: Match) -> bool:
    return match.clues.kana >= log(_GOOD_CHANCE)


def _against_literal(match: Match, literal: Literal) -> float:
    """In nats, beside what the ranking makes of the literal words."""
    sense = literal.sense(match.start, match.end)
    if sense is Sense.SCRAPS:
        return prices.SHORTHAND_FOR_SCRAPS * _fits_well(match)
    return -prices.SHORTHAND_FOR_A_WORD * (sense in (Sense.WORD, Sense.PART))


def _promise(match: Match) -> float:
    """How much likelier the stretch is as this term than as ordinary kana."""
    return match.score + KANA * (match.end - match.start)
