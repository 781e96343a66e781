"""Taking an offer, whole or bunsetsu by bunsetsu, and moving in the Tab list."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from conversion.composing.reading import Reading
from conversion.composing.source import Source
from conversion.composing.states import Suggesting
from conversion.suggestions.offer import Offer
from conversion.suggestions.preview import Keys
from conversion.types import Bunsetsu


@dataclass(frozen=True, slots=True)
class Offering:
    """For one reading. `mended` gives so many of its first characters as Space would read them, with slips mended."""

    source: Source
    reading: Reading
    keys: Keys
    mended: Callable[[int], str]

    def take(self, shown: tuple[Offer, ...] = (), index: int = 0) -> Suggesting | None:
        """The first offer that was `shown`, or else the best. None if there is none.

        A completion in sight is taken every few keys. It opens no list, so that a digit after it is text.
        """
        if shown and shown[0].goes_on:
            return replace(self._taking(shown, 0), is_listed=False)
        offers = self.source.offers(self.keys, shown)
        return self._taking(offers, min(index, len(offers) - 1)) if offers else None

    def select(self, state: Suggesting, find: Callable[[int, int], int]) -> Suggesting | None:
        """The offer that `find` works out from the index and the length of the list. None if there is no such."""
        if state.rest:  # the writer asks for all of this one
            return replace(state, bunsetsu=(*state.bunsetsu, *state.rest), rest=(), step=state.step + len(state.rest))
        offers = state.offers if state.is_listed else self.source.offers(self.keys, state.offers)
        index = find(state.index, len(offers))
        return self._taking(offers, index) if index < len(offers) else None

    def forget(self, state: Suggesting) -> bool:
        """Stop making the selected offer. False if nothing speaks for it that could be forgotten."""
        if not (offer := state.offers[state.index]).goes_on:
            return self.source.forget(state.bunsetsu[state.focus])
        text = offer.new_text(len(self.keys.reading))
        if self.source.learner.has_term(text):
            self.source.forget(Bunsetsu(self.keys.reading, text))
        self.source.forget_completion(text)
        return True

    def _taking(self, offers: tuple[Offer, ...], index: int) -> Suggesting:
        offer, source = offers[index], self.source
        if not offer.goes_on:
            bunsetsu = source.take(self.keys.typed, offer)
            focus = len(bunsetsu) - len(offer.bunsetsu) + min(offer.places(), default=0)
            return Suggesting(self.reading, offers, index, bunsetsu, focus, len(bunsetsu))
        typed = self.keys.reading
        whole = Offer(0, source.take(typed, offer), goes_on=True)
        first, focus = whole.first_new(len(typed)), whole.first_new(offer.start)
        head, new = whole.bunsetsu[:first], whole.bunsetsu[first:]
        size = sum(len(each.reading) for each in head)
        if size and (mended := self.mended(size)) != typed[:size]:
            head = source.styled(source.analyse(mended).best)
            focus = len(head)
        return Suggesting(self.reading, offers, index, (*head, *new), focus, len(head) + 1)


def with_next_bunsetsu(state: Suggesting) -> Suggesting:
    """The offer as far as one more bunsetsu. The first is the one that was being typed."""
    whole = (*state.bunsetsu, *state.rest)
    count = min(state.step, len(whole))
    return replace(state, bunsetsu=whole[:count], rest=whole[count:], focus=count - 1, step=count + 1, is_listed=False)
