"""A directory's documents and latest choices, put together as the converter wants them."""

import heapq
from collections.abc import Iterable
from typing import TYPE_CHECKING

from conversion.learning.entries import Choice
from conversion.learning.mark_choices import chosen_forms
from conversion.learning.words import usable
from conversion.types import Word
from conversion.writer.library import Counts, Library

if TYPE_CHECKING:
    from conversion.writer.habits import Streaks
    from conversion.writer.writing import Writing

_RECENT_CHOICES = 300  # older ones speak through the documents that they went into


class SpellingHabits:
    """NumPy and the table of variants load only once there is a document or a choice."""

    def __init__(self, library: Library, choices: Iterable[Choice]) -> None:
        self._library, self._choices = library, choices
        self._streaks: Streaks | None = None
        self._made: tuple[Counts, dict[int, int], Writing] | None = None
        self._marks: tuple[Counts, dict[str, str]] | None = None

    def choices_changed(self) -> None:
        self._streaks = self._marks = None

    def marks(self) -> dict[str, str]:
        """By mark: the form that was last chosen, or else the one that the documents keep to."""
        counts = self._library.counts
        if not self._marks or self._marks[0] is not counts:
            writing = self._library.writing()
            self._marks = counts, (writing.marks if writing else {}) | chosen_forms(self._choices)
        return self._marks[1]

    def writing(self) -> "Writing | None":
        counts, streaks = self._library.counts, self._latest_streaks()
        if not counts.own and not streaks:
            return None
        from conversion.writer.habits import chosen_spellings
        from conversion.writer.writing import Writing

        chosen = chosen_spellings(streaks)
        if not self._made or self._made[0] is not counts or self._made[1] != chosen:
            self._made = counts, chosen, Writing(counts.own, counts.shared, chosen)
        return self._made[2] if counts.own or chosen else None

    def is_settling(self, words: Iterable[Word]) -> bool:
        """Whether these words repeat a spelling that was chosen lately, but not yet often enough to be a habit.

        A writer whose documents have both spellings accepts either, so there only choices count.
        """
        if not (streaks := self._latest_streaks()):
            return False
        from conversion.writer.habits import continues

        return continues(streaks, [word[:2] for word in words], writing.varying if (writing := self.writing()) else ())

    def _latest_streaks(self) -> "Streaks":
        if self._streaks is None:
            self._streaks = {}
            if latest := heapq.nlargest(_RECENT_CHOICES, self._choices, key=lambda choice: choice.last_used):
                from conversion.writer.habits import streaks_of

                self._streaks = streaks_of([word[:2] for word in usable(c.reading, c.text, c.words)] for c in latest)
        return self._streaks
