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
from conversion.learning.shorthand import KANA, Match
from conversion.learning.words import noun, usable
from conversion.lexicon.classes import class_id
from conversion.lexicon.shapes import CODE
from conversion.lists.analysis import Analysis
from conversion.lists.spellings import rank
from conversion.ranking.context import Context
from conversion.ranking.models import open_models
from conversion.types import NAT, Conversion, Preference, Word
from conversion.writer.writing import Writing

_FEWEST_MATCHES, _KANA_A_MATCH = 12, 3
_MOST_TRIED_ALONE = 3


class Expansion(NamedTuple):
    """The `start` of each shorthand counts the reading without its codes."""

    conversion: Conversion
    shorthands: tuple[Suggestion, ...]


class _Node(NamedTuple):
    suggestion: Suggestion
    preference: Preference


class Expander:
    """`analyse` converts the reading with some more preferences."""

    def __init__(
        self, learned: Learned, reading: str, context: str, analyse: Callable[[Sequence[Preference]], Analysis]
    ) -> None:
        self._analyse = analyse
        reading = CODE.sub("", reading)
        search = learned.search(reading, context)
        matches = (match for match in search.anywhere() if match.term.reading != reading[match.start : match.end])
        matches = (match for match in matches if not learned.is_suppressed(match.term.reading, match.term.text))
        kept = nlargest(_FEWEST_MATCHES + len(reading) // _KANA_A_MATCH, matches, key=_promise)
        terms = [usable(match.term.reading, match.term.text, match.term.words) for match in kept]
        rivalry = log(learned.term_uses + prices.SHORTHAND_FEW_USES)
        writing = learned.writing
        base = prices.SHORTHAND + prices.SHORTHAND_WITH_DOCUMENTS * (writing is not None) - rivalry
        self._nodes = []
        for match, words, own_cost in zip(kept, terms, _costs_alone(terms, writing), strict=True):
            suggestion = search.suggestion(match)
            spells_words = suggestion.typed in accumulate(word.reading for word in words)
            evidence = prices.SHORTHAND_SCORE_SHARE * match.score + prices.SHORTHAND_USES_SHARE * match.evidence.uses
            evidence -= prices.SHORTHAND_WHOLE_WORDS * spells_words
            bonus = round(prices.SHORTHAND_OWN_COST_SHARE * own_cost + NAT * (evidence + base))
            marked = (Abridged.of(words[0], suggestion.term), *words[1:])
            self._nodes.append(_Node(suggestion, Preference(match.start, match.end, marked, bonus)))

    def expansions(self) -> Iterator[Expansion]:
        """The likeliest conversion, which may have no shorthand, and then the likeliest with another stretch as one."""
        if not self._nodes:
            return
        yield (best := self._settled(self._best(self._nodes)))
        taken = {_stretch(each) for each in best.shorthands}
        if others := [node for node in self._nodes if _stretch(node.suggestion) not in taken]:
            second = self._convert(others, prices.FIRST_SHORTHAND if taken else prices.FURTHER_SHORTHAND)
            if second.shorthands:
                yield self._settled(second)

    def rivals(self, shorthand: Suggestion) -> list[Suggestion]:
        """The other terms for the same stretch, the likeliest first."""
        found = (node.suggestion for node in self._nodes)
        return [each for each in found if _stretch(each) == _stretch(shorthand) and each is not shorthand]

    def _best(self, nodes: list[_Node]) -> Expansion:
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
        preferences = [each._replace(bonus=each.bonus + round(NAT * more)) for _, each in nodes]
        conversion = self._analyse(preferences).best
        by_word = {id(node.suggestion.term): node.suggestion for node in nodes}  # one term may fit several stretches
        words = (word for bunsetsu in conversion.bunsetsu for word in bunsetsu.words)
        return Expansion(conversion, tuple(by_word[id(word)] for word in words if id(word) in by_word))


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
