"""Which completions are worth a writer's glance: those that are likely, and that are expected to save enough keys."""

from collections.abc import Sequence
from typing import NamedTuple

from conversion.completion.records import Completion

# Chosen with typist.py on the three writers; docs/measurements.md has the figures.
_TAKING = 1.2  # keys that an offer costs: Tab, and the glance at it
_LEAST_KEYS = 2  # that an offer must save
_LEAST_CHANCE = 0.16  # of the first offer
_LEAST_WORTH = 0.6  # keys that the first offer must be expected to save
_CLOSE = 0.35  # the share of that which a further offer must add
_GROWTH = 1.5  # how many times as much a longer offer must be worth, for the one in sight to grow into it
_MOST_SHOWN = 3
_CALM = 0.44  # the share of keys with an offer in sight, above which offers must be worth more
_STIFFNESS = 14  # how fast that demand then rises: it doubles by a share of 0.51
_REMEMBERED = 600  # keys, over which the share is taken


class Calm:
    """Some writers are so easy to foretell that an offer would stand after most keys. They see only the better ones."""

    def __init__(self) -> None:
        self._share = 0.9 * _CALM

    @property
    def caution(self) -> float:
        return 1 + _STIFFNESS * max(0.0, self._share - _CALM)

    def note(self, is_shown: bool) -> None:
        self._share += (is_shown - self._share) / _REMEMBERED


class Rated(NamedTuple):
    completion: Completion
    text: str  # with the kana of its head, so that one which goes on from another starts with it
    keys: int  # that it saves if it is right

    @property
    def worth(self) -> float:
        return self.completion.chance * (self.keys - _TAKING)


def ranked(found: Sequence[Rated], count: int, first: Sequence[Rated] = ()) -> list[tuple[Rated, float]]:
    """After `first`, each offer that adds most to those before it, with the keys that it is expected to add."""
    chosen = [(each, each.worth) for each in first]
    left = [each for each in found if each.keys > _TAKING]
    while left and len(chosen) < count:
        added = [min([each.worth, *(_added(each, other) for other, _ in chosen)]) for each in left]
        if (most := max(added)) <= 0:
            break
        chosen.append((left.pop(added.index(most)), most))
    return chosen


def in_sight(found: Sequence[Rated], held: Rated | None, caution: float = 1.0) -> list[Rated]:
    """The offers to show unasked. One that is `held`, as the keys still agree with it, stays the first, or grows."""
    found = [each for each in found if each.keys >= _LEAST_KEYS]
    likely = [
        each for each in found if each.completion.chance >= _LEAST_CHANCE and each.worth >= caution * _LEAST_WORTH
    ]
    if held and held.keys >= _LEAST_KEYS:
        likely = [held, *(e for e in likely if e.text.startswith(held.text) and e.worth >= _GROWTH * held.worth)]
    if not likely:
        return []
    held = max(likely, key=lambda each: each.worth)
    least = _CLOSE * max(held.worth, _LEAST_WORTH)
    return [held, *(each for each, added in ranked(found, _MOST_SHOWN, [held])[1:] if added >= least)]


def _added(offer: Rated, other: Rated) -> float:
    """Where both are right, the writer takes the longer."""
    if offer.text.startswith(other.text):
        return offer.completion.chance * (offer.keys - other.keys)
    if other.text.startswith(offer.text):
        return (offer.completion.chance - other.completion.chance) * (offer.keys - _TAKING)
    return offer.worth
