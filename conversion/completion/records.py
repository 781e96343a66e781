"""What completion gives. Importing this loads no data."""

from dataclasses import dataclass
from typing import NamedTuple


class Spelled(NamedTuple):
    reading: str
    text: str
    opens: bool  # it begins a bunsetsu


@dataclass(frozen=True, slots=True)
class Completion:
    """Words that spell the end of a reading and go on beyond it. The `head` of the reading is left to the converter."""

    head: str
    words: tuple[Spelled, ...]
    chance: float

    @property
    def reading(self) -> str:
        return self.head + "".join([word.reading for word in self.words])

    @property
    def text(self) -> str:
        return "".join([word.text for word in self.words])

    def typed_words(self, typed: int) -> int:
        """How many of the words lie wholly within so many kana of the reading."""
        end = len(self.head)
        for count, word in enumerate(self.words):
            if (end := end + len(word.reading)) > typed:
                return count
        return len(self.words)

    def bunsetsu_at(self, index: int) -> int:
        """The first word of the bunsetsu that holds the word `index`."""
        return next((at for at in range(min(index, len(self.words) - 1), 0, -1) if self.words[at].opens), 0)

    def from_word(self, index: int) -> "Completion":
        """The same, with the words before `index` left to the converter too."""
        head = self.head + "".join([word.reading for word in self.words[:index]])
        return Completion(head, self.words[index:], self.chance)
