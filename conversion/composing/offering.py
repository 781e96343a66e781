"""The Tab list: opening it, moving in it, and taking an offer whole or bunsetsu by bunsetsu."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from conversion.composing.reading import Reading
from conversion.composing.source import Source
from conversion.composing.states import Suggesting
from conversion.suggestions.offer import Offer
from conversion.suggestions.preview import Keys
from conversion.types import Bunsetsu


def open_list(
    source: Source, reading: Reading, keys: Keys, shown: Sequence[Offer], index: int = 0
) -> Suggesting | None:
    """A completion in sight is taken every few keys, so it does not wait for the search for shorthands."""
    is_complete = not (shown and shown[0].goes_on)
    if not (offers := source.offers(keys, shown, sentences=is_complete)):
        return None
    return _taking(source, reading, keys, offers, min(index, len(offers) - 1), is_complete)


def select(source: Source, state: Suggesting, keys: Keys, find: Callable[[int, int], int]) -> Suggesting | None:
    """Move to the offer that `find` works out from the index and the length of the list. None if there is no such."""
    if state.rest is not None:  # the list is out of sight, and the key asks for the rest of this offer
        return replace(state, bunsetsu=(*state.bunsetsu, *state.rest), rest=None)
    offers, is_complete = state.offers, state.is_complete
    if not is_complete and not state.index < find(state.index, len(offers)) < len(offers):
        offers, is_complete = source.offers(keys, offers), True
    if (index := find(state.index, len(offers))) >= len(offers):
        return None
    return _taking(source, state.reading, keys, offers, index, is_complete)


def with_next_bunsetsu(state: Suggesting, keys: Keys) -> Suggesting:
    """At first that is the one that was being typed. An offer that only rewrites what was typed has no parts."""
    whole = (*state.bunsetsu, *(state.rest or ()))
    if not state.offers[state.index].goes_on:
        return replace(state, rest=())
    first = Offer(0, whole, goes_on=True).first_new(len(keys.reading))
    count = first + 1 if state.rest is None else min(len(state.bunsetsu) + 1, len(whole))
    return replace(state, bunsetsu=whole[:count], focus=count - 1, rest=whole[count:])


def forget(source: Source, state: Suggesting, keys: Keys) -> bool:
    """Stop making the selected offer. False if nothing speaks for it that could be forgotten."""
    if not (offer := state.offers[state.index]).goes_on:
        return source.forget(state.bunsetsu[state.focus])
    text = offer.new_text(len(keys.reading))
    if source.learner.has_term(text):
        source.forget(Bunsetsu(keys.reading, text))
    source.forget_completion(text)
    return True


def _taking(
    source: Source, reading: Reading, keys: Keys, offers: tuple[Offer, ...], index: int, is_complete: bool
) -> Suggesting:
    offer = offers[index]
    typed = keys.reading if offer.goes_on else keys.typed
    bunsetsu = source.take(typed, offer)
    if offer.goes_on:
        focus = Offer(0, bunsetsu, goes_on=True).first_new(offer.start)
    else:
        focus = len(bunsetsu) - len(offer.bunsetsu) + offer.first_new(len(typed))
    return Suggesting(reading, offers, index, bunsetsu, focus, is_complete)
