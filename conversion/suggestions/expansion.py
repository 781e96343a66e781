"""Converting a reading that has shorthands in it: terms enter the lattice by approximate match."""

from collections.abc import Callable, Iterator, Sequence
from heapq import nlargest
from itertools import accumulate
from math import log
from typing import NamedTuple

from conversion.lattice.graph import Abridged, Piece, extra
from conversion.learning import prices
from conversion.learning.learned import Learned
from conversion.learning.records import Suggestion
from conversion.learning.shorthand import AFTER_A_WORD, KANA, Match, is_distinct
from conversion.learning.words import noun, usable
from conversion.lexicon.classes import class_id
from conversion.lexicon.shapes import CODE
from conversion.lists.analysis import Analysis
from conversion.lists.spellings import rank
from conversion.ranking.context import Context
from conversion.ranking.models import open_models
from conversion.suggestions.literal import Literal, Sense
from conversion.types import NAT, Conversion, Preference, Word
from conversion.writer.writing import Writing

_FEWEST_MATCHES, _KANA_A_MATCH = 12, 3
_MOST_TRIED_ALONE = 3
_GOOD_CHANCE = 3e-4  # of the kana, given the term: its start or the heads of its parts, with no slip


class Expansion(NamedTuple):
    """The `start` of each shorthand counts the reading without its codes."""

    conversion: Conversion
    shorthands: tuple[Suggestion, ...]


class _Node(NamedTuple):
    match: Match
    suggestion: Suggestion
    preference: Preference
    is_sure: bool  # its kana are, or take in, a shorthand that was used before


class Expander:
    """`analyse` converts the reading with some more preferences."""

    def __init__(
        self, learned: Learned, reading: str, context: str, analyse: Callable[[Sequence[Preference]], Analysis]
    ) -> None:
        self._analyse = analyse
        reading = CODE.sub("", reading)
        self._search = search = learned.search(reading, context)
        found = [match for match in search.anywhere() if not learned.is_suppressed(match.term.reading, match.term.text)]
        matches = [match for match in found if not match.clues.in_full]
        kept = nlargest(_FEWEST_MATCHES + len(reading) // _KANA_A_MATCH, matches, key=_promise)
        kept += [match for match in matches if match.clues.habit and match not in kept]
        self._nodes: list[_Node] = []
        if not kept:
            return
        literal = Literal(reading, analyse(()).best, context)
        used = [match for match in kept if _is_meant(match, literal, found)]
        terms = [usable(match.term.reading, match.term.text, match.term.words) for match in kept]
        rivalry = log(learned.term_uses + prices.SHORTHAND_FEW_USES)
        writing = learned.writing
        base = prices.SHORTHAND + prices.SHORTHAND_WITH_DOCUMENTS * (writing is not None) - rivalry
        for match, words, own_cost in zip(kept, terms, _costs_alone(terms, writing), strict=True):
            suggestion = search.suggestion(match)
            spells_words = suggestion.typed in accumulate(word.reading for word in words)
            evidence = prices.SHORTHAND_SCORE_SHARE * match.score + prices.SHORTHAND_USES_SHARE * match.clues.uses
            evidence -= prices.SHORTHAND_WHOLE_WORDS * spells_words
            evidence += _against_literal(match, literal)
            evidence -= prices.SHORTHAND_CUT_SHORT * _is_cut_short(match, kept, reading)
            is_sure = any(_takes_in(match, each) for each in used)
            bonus = round(prices.SHORTHAND_OWN_COST_SHARE * own_cost + NAT * (evidence + base))
            marked = (Abridged.of(words[0], suggestion.term), *words[1:])
            self._nodes.append(_Node(match, suggestion, Preference(match.start, match.end, marked, bonus), is_sure))

    def expansions(self) -> Iterator[Expansion]:
        """The likeliest conversion, which may have no shorthand, and then the likeliest with another stretch as one."""
        if not self._nodes:
            return
        yield (best := self._settled(self._best(self._nodes)))
        taken = {_stretch(each) for each in best.shorthands}
        if others := [node._replace(is_sure=False) for node in self._nodes if _stretch(node.suggestion) not in taken]:
            second = self._convert(others, prices.FIRST_SHORTHAND if taken else prices.FURTHER_SHORTHAND)
            if second.shorthands:
                yield self._settled(second)

    def rivals(self, shorthand: Suggestion) -> list[Suggestion]:
        """The other terms for the same stretch, the likeliest first, and the start that it shares with a close one."""
        nodes = [node for node in self._nodes if _stretch(node.suggestion) == _stretch(shorthand)]
        nodes.sort(key=lambda node: (node.suggestion is not shorthand, -node.match.score))
        return list(map(self._search.suggestion, self._search.with_common_start([node.match for node in nodes])[1:]))

    def _best(self, nodes: list[_Node]) -> Expansion:
        if any(node.is_sure for node in nodes) and (best := self._convert(nodes, 0)).shorthands:
            return best
        best = self._convert(nodes, prices.FIRST_SHORTHAND)
        if len(best.shorthands) > 1:
            eager, best = best, self._convert(nodes, 0)
            if not best.shorthands:
                alone = [[node] for node in nodes if node.suggestion in eager.shorthands][:_MOST_TRIED_ALONE]
                tried = [self._convert(each, prices.FIRST_SHORTHAND) for each in alone]
                best = min(tried, key=lambda each: (not each.shorthands, each.conversion.cost))
        return best

    def _settled(self, found: Expansion) -> Expansion:
        """Convert again with the terms sure. A term that won late had its neighbours chosen beside other words."""
        nodes = [node for node in self._nodes if any(node.suggestion is each for each in found.shorthands)]
        return self._convert(nodes, prices.TAKEN_SHORTHAND) if nodes else found

    def _convert(self, nodes: list[_Node], more: float) -> Expansion:
        preferences = [
            each._replace(bonus=each.bonus + round(NAT * (more + prices.USED_SHORTHAND * is_sure)))
            for *_, each, is_sure in nodes
        ]
        conversion = self._analyse(preferences).best
        by_word = {id(node.suggestion.term): node.suggestion for node in nodes}  # one term may fit several stretches
        words = (word for bunsetsu in conversion.bunsetsu for word in bunsetsu.words)
        return Expansion(conversion, tuple(by_word[id(word)] for word in words if id(word) in by_word))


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


def _is_cut_short(match: Match, others: Sequence[Match], reading: str) -> bool:
    """Whether the next kana are no particle, but make a longer shorthand: し after ぶんどうがく."""

    def closes(each: Match) -> bool:
        return each.end == len(reading) or bool(AFTER_A_WORD.match(reading, each.end))

    longer = (each for each in others if each.start == match.start and each.end > match.end)
    return not closes(match) and any(closes(each) and _fits_well(each) for each in longer)


def _fits_well(match: Match) -> bool:
    return match.clues.kana >= log(_GOOD_CHANCE)


def _against_literal(match: Match, literal: Literal) -> float:
    """In nats, beside what the ranking makes of the literal words."""
    sense = literal.sense(match.start, match.end)
    if sense is Sense.SCRAPS:
        return prices.SHORTHAND_FOR_SCRAPS * _fits_well(match)
    return -prices.SHORTHAND_FOR_A_WORD * (sense in (Sense.WORD, Sense.PART))


def _stretch(shorthand: Suggestion) -> tuple[int, str]:
    return shorthand.start, shorthand.typed


def _promise(match: Match) -> float:
    """How much likelier the stretch is as this term than as ordinary kana."""
    return match.score + KANA * (match.end - match.start)


def _costs_alone(terms: Sequence[tuple[Word, ...]], writing: Writing | None) -> list[float]:
    """What the ranking charges for each term's words with no sentence around them, above an unknown noun.

    That is at least 0, before the writer's text counts. This rewards each character that it knows, and so would favour
    long terms.
    """
    if not (distinct := list(dict.fromkeys(terms))):
        return []
    size, genitive = max(map(len, distinct)), class_id("助詞,連体化")
    path = [
        *_laid_out((noun("ようご", "用語"),), 0, size),
        *_laid_out((Word("の", "の", genitive, genitive),), size, size + 1),
    ]
    options = [(_laid_out(words, 0, size), 0) for words in distinct]
    models, reading = open_models(), "あ" * (size + 1)
    plain = rank(models, reading, path, options, Context())
    written = rank(models, reading, path, options, Context(writing=writing)) if writing else plain
    costs = {words: cost - min(0, alone) for words, alone, cost in zip(distinct, plain, written, strict=True)}
    return [costs[words] for words in terms]


def _laid_out(words: Sequence[Word], start: int, end: int) -> list[Piece]:
    """A kana for each word, and the rest for the last."""
    edges = [*range(start, start + len(words)), end]
    entries = extra(start, end, words).entries
    return [Piece(edges[at], edges[at + 1], word, entries[at]) for at, word in enumerate(words)]
