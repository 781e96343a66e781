"""The suggestions for a reading: terms that it is short for, phrases and words that it starts, and whole sentences.

Every suggestion stands for the whole reading, so that none drops what was typed.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain
from typing import TYPE_CHECKING, NamedTuple

from conversion.learning.learned import Learned
from conversion.learning.records import Commit, Suggestion
from conversion.learning.words import PUNCTUATION
from conversion.lexicon.shapes import CODE
from conversion.script.kana import is_hiragana
from conversion.types import FORCED, Bunsetsu, Candidate, Preference, Word

if TYPE_CHECKING:
    from conversion.lists.analysis import Analysis

_OF_A_KIND = 9
_PREDICTED_SIZES = range(2, 25)
_RIVALS = 3  # for each shorthand of a sentence
_LONGEST_LABEL = 30
_CLOSE_TERMS, _MOST_BUNSETSU, _SHORTEST_CLOSE = 2, 4, 3


class Offer(NamedTuple):
    """An entry of the Tab list. It stands for the reading from `start` on, and the converter writes the rest."""

    start: int
    bunsetsu: tuple[Bunsetsu, ...]
    shorthands: tuple[Suggestion, ...] = ()
    is_phrase: bool = False

    @property
    def text(self) -> str:
        return "".join(each.text for each in self.bunsetsu)

    @property
    def label(self) -> str:
        """What a list shows: of a sentence, the bunsetsu from its first term to its last."""
        places = self.places() or [0, len(self.bunsetsu) - 1]
        text = "".join(each.text for each in self.bunsetsu[places[0] : places[-1] + 1])
        goes_on = places[-1] + 1 < len(self.bunsetsu) or len(text) > _LONGEST_LABEL
        return "…" * bool(self.start or places[0]) + text[:_LONGEST_LABEL] + "…" * goes_on

    def places(self) -> list[int]:
        """The indexes of the bunsetsu that hold its terms."""
        terms = {each.term for each in self.shorthands}
        return [index for index, each in enumerate(self.bunsetsu) if terms.intersection(each.words)]


@dataclass(frozen=True, slots=True)
class Suggester:
    """`analyse` converts a reading with some more preferences, and `predict` completes a common word."""

    learned: Learned
    context: str
    analyse: Callable[[str, Sequence[Preference]], "Analysis"]
    predict: Callable[[str, int], list[Word]]

    def preview(self, reading: str, *, predict: bool = True) -> Iterator[Offer]:
        """The offers that need no conversion, which is too slow for every key."""
        terms = self.learned.suggest(reading, _OF_A_KIND, self.context)
        return _unique(chain(self._of_whole(reading, terms, predict), _open_ends(reading, terms)), reading)

    def offers(self, reading: str) -> Iterator[Offer]:
        """The whole Tab list, best first."""
        terms = self.learned.suggest(reading, _OF_A_KIND, self.context)
        whole = self._of_whole(reading, terms, predict=True)
        return _unique(chain(whole, self._of_sentence(reading, terms), map(_offer_of, terms)), reading)

    def completed(self, reading: str, offer: Offer) -> Offer:
        """The offer after the conversion of what precedes it."""
        head = self.analyse(reading[: offer.start], ()).best.bunsetsu if offer.start else ()
        return offer._replace(start=0, bunsetsu=(*head, *offer.bunsetsu))

    def holding(self, reading: str, shorthands: Iterable[Suggestion]) -> list[Preference]:
        """What to convert the reading with while it is mended, so that its terms stay."""
        plain = CODE.sub("", reading)
        return [
            Preference(each.start, each.start + len(each.typed), (each.term,), FORCED)
            for each in shorthands
            if plain.startswith(each.typed, each.start)
        ]

    def close_terms(self, bunsetsu: Sequence[Bunsetsu]) -> list[tuple[Candidate, Suggestion]]:
        """Terms that the first few of `bunsetsu` are short for. An unknown shorthand is most often cut in pieces."""
        readings = list(accumulate(each.reading for each in bunsetsu[:_MOST_BUNSETSU]))
        found: dict[Word, tuple[Candidate, Suggestion]] = {}
        for span, reading in reversed(list(enumerate(readings, 1))):
            for term in self.learned.suggest(reading, _CLOSE_TERMS, self.context):
                is_close = not term.start and not term.under_threshold and len(term.typed) >= _SHORTEST_CLOSE
                if is_close and (span == 1 or _has_every_kana(term)):
                    found.setdefault(term.term, (Candidate((term.bunsetsu,), span), term))
        return list(found.values())[:_CLOSE_TERMS]

    def _of_whole(self, reading: str, terms: list[Suggestion], predict: bool) -> Iterator[Offer]:
        likely = [term for term in terms if not term.start and not term.under_threshold]
        # The reading starts a phrase exactly, so only a term that needs neither a slip nor a particle goes before it.
        yield from (_offer_of(term) for term in likely[:1] if _has_every_kana(term) and not term.particle)
        by_text = {term.text: term for term in terms if not term.start}  # as terms they count as a use of the shorthand
        for phrase in self.learned.phrases(reading, _OF_A_KIND):
            whole = Bunsetsu(phrase.reading, phrase.text, (Word(phrase.reading, phrase.text, 0, 0),))
            yield _offer_of(by_text[phrase.text]) if phrase.text in by_text else Offer(0, (whole,), is_phrase=True)
        yield from map(_offer_of, likely)
        if predict and len(reading) in _PREDICTED_SIZES and is_hiragana(reading[0]):
            for word in self.predict(reading, _OF_A_KIND):
                whole = Bunsetsu(word.reading, word.text, (word,))
                yield _offer_of(by_text[word.text]) if word.text in by_text else Offer(0, (whole,))

    def _of_sentence(self, reading: str, terms: list[Suggestion]) -> Iterator[Offer]:
        from conversion.suggestions.expansion import Expander  # needs NumPy, which a preview must not wait for

        expander = Expander(self.learned, reading, self.context, lambda terms: self.analyse(reading, terms))
        for conversion, shorthands in expander.expansions():
            if not shorthands:  # the sentence speaks for none, but the writer may be taking one that was shown
                yield from _open_ends(reading, terms)
            yield Offer(0, conversion.bunsetsu, shorthands)
            for taken in shorthands:
                for rival in expander.rivals(taken)[:_RIVALS]:
                    bunsetsu = tuple(_with_term(each, taken.term, rival.term) for each in conversion.bunsetsu)
                    yield Offer(0, bunsetsu, tuple(rival if each is taken else each for each in shorthands))


def with_shorthands(commit: Commit, proposed: Sequence[Suggestion]) -> Commit:
    """The commit, knowing which of the `proposed` terms it still holds. Later proposals count first."""
    taken = []
    for bunsetsu in commit.bunsetsu:
        reading = CODE.sub("", bunsetsu.reading)
        for word in bunsetsu.words:
            fitting = (each for each in reversed(proposed) if each.term == word and each.typed in reading)
            taken += [each for each in (next(fitting, None),) if each]
    return replace(commit, shorthand=taken[0], further=tuple(taken[1:])) if taken else commit


def _offer_of(term: Suggestion) -> Offer:
    return Offer(term.start, (term.bunsetsu,), (term,))


def _open_ends(reading: str, terms: list[Suggestion]) -> list[Offer]:
    """The terms for the last few kana, unless the sentence is finished."""
    if reading[-1:] in PUNCTUATION:
        return []
    return [_offer_of(term) for term in terms if term.start and not term.under_threshold]


def _has_every_kana(term: Suggestion) -> bool:
    return set(term.typed) <= set(term.term.reading)


def _with_term(bunsetsu: Bunsetsu, old: Word, new: Word) -> Bunsetsu:
    words = tuple(new if word is old else word for word in bunsetsu.words)
    return bunsetsu if words == bunsetsu.words else Bunsetsu(bunsetsu.reading, "".join(w.text for w in words), words)


def _unique(offers: Iterable[Offer], reading: str) -> Iterator[Offer]:
    """Without repeats, and without the reading itself."""
    texts = [reading]
    for offer in offers:
        if not any(text.endswith(offer.text) if offer.start else text == offer.text for text in texts):
            texts.append(offer.text)
            yield offer
