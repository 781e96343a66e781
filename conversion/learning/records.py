"""What the composer and the learner tell each other. Importing this loads no data."""

from dataclasses import dataclass
from math import inf

from conversion.types import Bunsetsu, Word


@dataclass(frozen=True, slots=True)
class Suggestion:
    """A learned term for the end of a reading, which is `reading[:start] + typed + particle`.

    In きょうはしげんしょの, `start` is 4, `typed` is しげんしょ and `particle` is の.
    The head is left to the converter.
    """

    start: int
    typed: str
    term: Word  # with its full reading
    particle: str = ""  # with any punctuation after it
    similarity: float = 1.0
    under_threshold: bool = False  # too unlike the term, or its usual shorthands, to be shown unasked
    cost: float = inf  # of these kana for this term among all shorthands, in nats
    is_habit: bool = False  # the writer has used these kana for it before
    is_doubtful: bool = False  # so unlike any shorthand that it comes last in the Tab list

    @property
    def text(self) -> str:
        return self.term.text + self.particle

    @property
    def bunsetsu(self) -> Bunsetsu:
        """What stands for `reading[start:]`."""
        tail = (Word(self.particle, self.particle, 0, 0),) if self.particle else ()
        return Bunsetsu(self.typed + self.particle, self.text, (self.term, *tail))


@dataclass(frozen=True, slots=True)
class Commit:
    """Text as it entered the document. The sets hold indexes into `bunsetsu`."""

    bunsetsu: tuple[Bunsetsu, ...]
    context: str = ""  # the text to its left
    chosen: frozenset[int] = frozenset()  # spelled by the writer's choice, not as first offered
    recuts: frozenset[int] = frozenset()  # the writer made the cut that ends each of these
    shorthand: Suggestion | None = None  # the suggestion that was taken; its term is among the words
    further: tuple[Suggestion, ...] = ()  # any that were taken after it

    @property
    def shorthands(self) -> tuple[Suggestion, ...]:
        return (self.shorthand, *self.further) if self.shorthand else ()

    @property
    def text(self) -> str:
        return "".join(b.text for b in self.bunsetsu)
