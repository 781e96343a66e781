"""How much likelier the general language models find a text after a small change."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from conversion.proofreading.cloze import simplify
from conversion.ranking import characters
from conversion.ranking.models import open_models
from conversion.storage.archive import Array

_LETTERS = 5  # on either side of a change: all that character 5-grams can feel, and a first one with no history


class Change(NamedTuple):
    """`new` in place of a stretch of a sentence."""

    text: str
    start: int
    end: int
    new: str

    @property
    def result(self) -> str:
        return self.text[: self.start] + self.new + self.text[self.end :]

    def windows(self, before: int, after: int) -> tuple[str, str]:
        """The stretch with so many characters on either side, as it is written and as it would be."""
        left, right = self.text[max(0, self.start - before) : self.start], self.text[self.end : self.end + after]
        return left + self.text[self.start : self.end] + right, left + self.new + right


def letter_gains(changes: Sequence[Change]) -> Array:
    """[change]: in nats, by the character model."""
    if not changes:
        return np.zeros(0)
    windows = [
        ("\n" if change.start < _LETTERS else "。") + window + "\n" * (change.end + _LETTERS > len(change.text))
        for change in changes
        for window in change.windows(_LETTERS, _LETTERS)
    ]
    windows = simplify("\0".join([window.replace("\0", "") for window in windows])).split("\0")
    sizes = np.array([len(window) for window in windows])
    costs = open_models().characters.costs(characters.encode("".join(windows)))[0].astype(np.float64)
    costs[firsts := sizes.cumsum() - sizes] = 0
    totals = np.add.reduceat(costs, firsts)
    gains: Array = totals[::2] - totals[1::2]
    return gains
