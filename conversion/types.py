"""The values that conversion takes and gives. Importing this loads no data."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

MAX_READING = 10_000
NAT = 500  # in cost, a factor of e in probability


class ConversionError(Exception):
    """A reading cannot be converted, or the lexicon or a model cannot be used. The message names the cause."""


class Word(NamedTuple):
    """One word of a path. The ids are the lexicon's word classes."""

    reading: str
    text: str
    left_id: int
    right_id: int
    cost: int = 0


@dataclass(frozen=True, slots=True)
class Bunsetsu:
    """A content word with its endings and particles.

    `reading` is the stretch of input as it was typed, with any kanji and shape codes, so the readings of a
    conversion always join to its input.
    """

    reading: str
    text: str
    words: tuple[Word, ...] = ()


@dataclass(frozen=True, slots=True)
class Conversion:
    """One way to write a reading. A lower cost is likelier."""

    bunsetsu: tuple[Bunsetsu, ...]
    cost: float = 0.0

    @property
    def text(self) -> str:
        return "".join(b.text for b in self.bunsetsu)


@dataclass(frozen=True, slots=True)
class Candidate:
    """An entry of a candidate list: `bunsetsu` replace `span` bunsetsu of the conversion, from the current one on.

    An ordinary candidate replaces one with one. Another cut of a block has ここでは|着物を replace ここで|履物を.
    """

    bunsetsu: tuple[Bunsetsu, ...]
    span: int = 1
    cost: float = field(default=0.0, compare=False)  # above the likeliest of its list

    @property
    def text(self) -> str:
        return "".join(b.text for b in self.bunsetsu)


class Preference(NamedTuple):
    """A learned spelling for `reading[start:end]`, as one or more words.

    The words join the lattice, and their path is favoured by `bonus`, in units of cost. From FORCED up, no other
    spelling of the stretch can come first.
    """

    start: int
    end: int
    words: tuple[Word, ...]
    bonus: int


FORCED = 30_000


class LearnedCut(NamedTuple):
    """A re-cut whose two bunsetsu read `reading[start:cut]` and `reading[cut:end]`."""

    start: int
    cut: int
    end: int


class WordList(Protocol):
    def has_prefix(self, reading: str) -> bool:
        """Whether some word's reading starts with `reading`, or equals it."""

    def words(self, reading: str) -> Iterable[Word]:
        """The words, in every inflected form, with exactly this reading."""


class Vocabulary(WordList, Protocol):
    """The user's dictionaries and past choices: the least that a converter can be handed. See learning/learned.py."""

    def suppresses_any(self) -> bool:
        """Whether `is_suppressed` is worth asking."""

    def is_suppressed(self, reading: str, text: str) -> bool:
        """Whether this word must never be offered."""

    def preferences(self, reading: str, context: str) -> Iterable[Preference]:
        """Past choices that apply in `reading`, typed after the text `context`."""

    def cuts(self, reading: str) -> Iterable[LearnedCut]:
        """Past re-cuts that match a stretch of `reading`. The converter decides which of them apply."""


Learned = Vocabulary  # its released name, which other programs import
