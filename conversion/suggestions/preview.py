"""What is shown unasked while a reading is typed: the terms that it is likely short for, or else how it goes on.

Both are judged by one measure. Kana are taken for a shorthand where that explains them better than any ordinary text.
"""

from typing import TYPE_CHECKING, NamedTuple

from conversion.completion.sounds import Pending
from conversion.learning.learned import Learned
from conversion.learning.records import Suggestion
from conversion.learning.shorthand import AFTER_A_WORD, BEFORE_A_WORD, is_distinct
from conversion.suggestions.offer import Offer

if TYPE_CHECKING:
    from conversion.completion.completer import Completer

_MOST_TERMS = 2
_LOOKED_AT = 4  # terms for the end of a reading
_SHORTHAND_COST = 6.0  # nats: how rarely a word is a shorthand
_USED_BEFORE = 6.0  # nats in favour of the kana that were a term's shorthand before
_KANA_AFTER = 2.0  # nats for each kana of the particle after one, and for a pending key
_CLOSE = 1.5  # nats by which a second term may be behind the first
_LOOK_BACK = 40  # kana in which a shorthand is noticed


class Keys(NamedTuple):
    """What was typed."""

    reading: str  # the kana so far
    pending: Pending = Pending()
    finished: str = ""  # the reading if no more keys come, when that is longer: a last n is ん

    @property
    def typed(self) -> str:
        return self.finished or self.reading


class Previewer:
    """It serves one composition."""

    def __init__(self, learned: Learned, context: str, completer: "Completer") -> None:
        self._learned, self._context, self.completer = learned, context, completer
        self._terms: dict[str, list[Suggestion]] = {}  # by the start of the reading that they end

    def offers(self, keys: Keys, *, converts_head: bool = False) -> list[Offer]:
        """With `converts_head`, all before the bunsetsu that is being typed is left to the converter."""
        completions = self.completer.in_sight(keys.reading, keys.pending)
        if terms := self._likely_terms(keys):
            # Kana under a term's threshold show nothing, and Tab is then free to give the term.
            return [Offer.of_term(term) for term in terms if not term.under_threshold]
        if completions and self._holds_shorthand(keys.reading):
            return []
        if converts_head:
            typed = len(keys.reading)
            completions = [each.from_word(each.bunsetsu_at(each.typed_words(typed))) for each in completions]
        return [Offer.of_completion(each) for each in completions]

    def anticipate(self, keys: Keys) -> None:
        """Do now the work of `offers` for keys that may come next."""
        self.completer.anticipate(keys.reading, keys.pending)
        self._terms_ending(keys.typed)

    def _likely_terms(self, keys: Keys) -> list[Suggestion]:
        terms = self._terms_ending(keys.typed)
        if keys.pending.keys and not keys.finished:  # the key must not be lost, so it has to be one of the term's
            terms = [term for term in terms if not term.particle and _may_go_on(term, keys.pending)]
        odds = [self._odds(term, len(keys.reading)) - _KANA_AFTER * bool(keys.pending.keys) for term in terms]
        if terms and not keys.pending.kana[1:] and _is_used_as_a_word(terms[0], keys.typed):
            return terms[:1]
        least = max(0.0, max(odds, default=0.0) - _CLOSE)
        return [term for term, value in zip(terms, odds, strict=True) if value >= least][:_MOST_TERMS]

    def _holds_shorthand(self, reading: str) -> bool:
        """Then the words that spell it are nonsense, and so is what would follow them."""
        return any(
            self._odds(term, end) > 0 or _is_used_as_a_word(term, reading)
            for end in range(max(2, len(reading) - _LOOK_BACK), len(reading))
            for term in self._terms_ending(reading[:end])
            if not term.particle
        )

    def _odds(self, term: Suggestion, end: int) -> float:
        """In nats, that the kana up to `end` are this shorthand and not ordinary text."""
        cost = term.cost + _SHORTHAND_COST + _KANA_AFTER * len(term.particle) - _USED_BEFORE * term.is_habit
        return self.completer.surprise(min(term.start, end), end) - cost

    def _terms_ending(self, reading: str) -> list[Suggestion]:
        if reading not in self._terms:
            if len(self._terms) > 4 * _LOOK_BACK:
                del self._terms[next(iter(self._terms))]
            found = self._learned.suggest(reading, _LOOKED_AT, self._context) if len(reading) > 1 else []
            self._terms[reading] = [term for term in found if not term.is_doubtful]
        return self._terms[reading]


def _is_used_as_a_word(term: Suggestion, reading: str) -> bool:
    """Whether a shorthand that was used before stands where a word can. A short one counts only at the start."""
    start, end = term.start, term.start + len(term.typed)
    opens = not start or (reading[start - 1] in BEFORE_A_WORD and is_distinct(term.typed))
    return term.is_habit and opens and (end == len(reading) or bool(AFTER_A_WORD.match(reading, end)))


def _may_go_on(term: Suggestion, pending: Pending) -> bool:
    return any(kana in term.term.reading[1:] for kana in pending.kana)
