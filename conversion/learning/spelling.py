"""A directory's documents and latest choices, put together as the converter wants them."""

import heapq
from collections.abc import Iterable
from typing import TYPE_CHECKING

from conversion.learning.entries import Choice
from conversion.learning.words import usable
from conversion.types import Word
from conversion.writer.library import Counts, Library

if TYPE_CHECKING:
    from conversion.writer.habits import Runs
    from conversion.writer.writing import Writing

_RECENT_CHOICES = 300  # older ones speak through the documents that they went into


class Spelling:
    """NumPy and the table of variants load only once there is a document or a choice."""

    def __init__(self, library: Library, choices: Iterable[Choice]) -> None:
        self._library, self._choices = library, choices
        self._runs: Runs | None = None
        self._made: tuple[Counts, dict[int, int], Writing] | None = None

    def choices_changed(self) -> None:
        self._runs = None

    def writing(self) -> "Writing | None":
        counts, runs = self._library.counts, self._latest_runs()
        if not counts.own and not runs:
            return None
        from conversion.writer.habits import chosen_spellings
        from conversion.writer.writing import Writing

        chosen = chosen_spellings(runs)
        if not self._made or self._made[0] is not counts or self._made[1] != chosen:
            self._made = counts, chosen, Writing(counts.own, counts.shared, chosen)
        return self._made[2] if counts.own or chosen else None

    def is_settling(self, words: Iterable[Word]) -> bool:
        """Whether these words repeat a spelling that was chosen lately, but not yet often enough to be a habit."""
        if not (runs := self._latest_runs()):
            return False
        from conversion.writer.habits import continues

        return continues(runs, [word[:2] for word in words])

    def _latest_runs(self) -> "Runs":
        if self._runs is None:
            self._runs = {}
            if latest := heapq.nlargest(_RECENT_CHOICES, self._choices, key=lambda choice: choice.last_used):
                from conversion.writer.habits import runs_of

                self._runs = runs_of([word[:2] for word in usable(c.reading, c.text, c.words)] for c in latest)
        return self._runs
