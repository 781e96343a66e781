"""The suggestions for a reading: terms that it is short for, sentences that hold such terms, and how it may go on.

Every suggestion stands for the whole reading, so that none drops what was typed.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, islice
from typing import TYPE_CHECKING

from conversion.learning.learned import Learned
from conversion.learning.records import Commit, Suggestion
from conversion.learning.words import PUNCTUATION
from conversion.lexicon.shapes import CODE
from conversion.suggestions.offer import Offer, bunsetsu_of
from conversion.suggestions.preview import Keys
from conversion.types import FORCED, Bunsetsu, Candidate, Preference, Word

if TYPE_CHECKING:
    from conversion.completion.completer import Completer
    from conversion.lists.analysis import Analysis

_OF_A_KIND = 9
_LEADING_TERMS = 2  # that stand before the completions, for a writer who is typing
_RARE_WORDS = 3  # at least, after the completions that the models expect
_RIVALS = 3  # for each shorthand of a sentence
_CLOSE_TERMS, _MOST_BUNSETSU, _SHORTEST_CLOSE = 2, 4, 3


@dataclass(frozen=True, slots=True)
class Suggester:
    """`analyse` converts a reading with some more preferences, and `read` cuts finished text into words."""

    learned: Learned
    context: str
    analyse: Callable[[str, Sequence[Preference]], "Analysis"]
    read: Callable[[str], list[Word]]
    completer: Callable[[], "Completer"]

    def offers(self, keys: Keys, shown: Sequence[Offer] = ()) -> Iterator[Offer]:
        """The Tab list, which starts with the offers that were `shown`."""
        reading = keys.typed
        terms = self.learned.suggest(reading, _OF_A_KIND, self.context) if reading else []
        likely = _of_whole(terms)
        found = list(self._of_sentence(reading, terms)) if reading else []
        plain = next((at for at, each in enumerate(found) if not each.shorthands), len(found))
        # What precedes a term that was shown may hold shorthands too.
        shown = [next((e for e in found[:plain] if _ends_as(e, offer)), offer) for offer in shown]
        common = [each for each in likely[_LEADING_TERMS:] if _begins(each, likely[0])]
        leading = (*shown, *likely[:_LEADING_TERMS], *common[:1], *found[:plain])
        rest = (*likely, *found[plain:], *map(Offer.of_term, terms))
        return _unique(chain(leading, self._completions(keys), rest), reading)

    def expansions(self, reading: str) -> Iterator[Offer]:
        """The Tab list for a reading that may be complete. Only one that starts a word or a phrase is completed."""
        terms = self.learned.suggest(reading, _OF_A_KIND, self.context)

        def started() -> Iterator[Offer]:
            if reading[-1:] not in PUNCTUATION:
                found = self._completions(Keys(reading))
                yield from (each for each in found if not each.start and not each.first_new(len(reading) - 1))

        whole = chain(_of_whole(terms), started())
        return _unique(chain(whole, self._of_sentence(reading, terms), map(Offer.of_term, terms)), reading)

    def completed(self, reading: str, offer: Offer) -> Offer:
        """The offer after the conversion of what precedes it."""
        head = self.analyse(reading[: offer.start], ()).best.bunsetsu if offer.start else ()
        own = self._with_classes(offer, len(reading) - offer.start) if offer.goes_on else offer.bunsetsu
        return offer._replace(start=0, bunsetsu=(*head, *own))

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

    def _completions(self, keys: Keys) -> Iterator[Offer]:
        completer = self.completer()
        found = completer.listed(keys.reading, keys.pending, _OF_A_KIND)
        rare = islice(completer.rare_words(keys.reading, keys.pending), max(_RARE_WORDS, _OF_A_KIND - len(found)))
        yield from map(Offer.of_completion, chain(found, rare))

    def _with_classes(self, offer: Offer, typed: int) -> tuple[Bunsetsu, ...]:
        from conversion.completion.wording import with_classes
        from conversion.lattice.bunsetsu import begins_bunsetsu

        groups: list[list[Word]] = []
        for word in with_classes(
            [word for each in offer.bunsetsu for word in each.words], self.read(offer.text), typed
        ):
            if not groups or begins_bunsetsu(groups[-1][-1], word):
                groups.append([])
            groups[-1].append(word)
        return tuple(map(bunsetsu_of, groups))

    def _of_sentence(self, reading: str, terms: list[Suggestion]) -> Iterator[Offer]:
        from conversion.suggestions.expansion import Expander  # needs NumPy, which a preview must not wait for

        expander = Expander(self.learned, reading, self.context, lambda terms: self.analyse(reading, terms))
        for conversion, shorthands, rivals in expander.expansions():
            if not shorthands:  # the sentence speaks for none, but the writer may be taking one that was shown
                yield from _open_ends(reading, terms)
            yield Offer(0, conversion.bunsetsu, shorthands)
            for taken, others in zip(shorthands, rivals, strict=True):
                for rival in others[:_RIVALS]:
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


def _of_whole(terms: list[Suggestion]) -> list[Offer]:
    return [Offer.of_term(term) for term in terms if not term.start and not term.is_doubtful]


def _begins(offer: Offer, other: Offer) -> bool:
    return other.shorthands[0].term.text.startswith(offer.shorthands[0].term.text)


def _ends_as(sentence: Offer, offer: Offer) -> bool:
    return bool(offer.shorthands and offer.start) and sentence.text.endswith(offer.text)


def _open_ends(reading: str, terms: list[Suggestion]) -> list[Offer]:
    """The terms for the last few kana, unless the sentence is finished."""
    if reading[-1:] in PUNCTUATION:
        return []
    return [Offer.of_term(term) for term in terms if term.start and not term.under_threshold]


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
