"""The rows of a directory's dictionary and of the personal one, as plain records."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from conversion.types import Word

LONGEST_READING = 100
LONGEST_TEXT = 300
MOST_SHORTHANDS = 12  # that one term remembers
MOST_CHARACTERS = 5_000_000  # of prose in one directory, with what it takes from the rest of its repository

Key = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Term:
    """An entry of Hasui's automatic dictionary. Times are milliseconds since 1970."""

    reading: str
    text: str
    uses: int = 1
    threshold: float | None = None  # None until two shorthands have set it
    first_similarity: float | None = None  # of the first shorthand, while the second is awaited
    last_used: int = 0
    typed: bool = True  # False if it was only found in a document
    shorthand: str = ""  # the one last typed for it
    words: tuple[Word, ...] = ()
    earlier_shorthands: tuple[str, ...] = ()  # the latest first

    @property
    def shorthands(self) -> tuple[str, ...]:
        """Those that have been typed for it, the latest first."""
        return (self.shorthand, *self.earlier_shorthands) if self.shorthand else ()

    @property
    def key(self) -> Key:
        return ("term", self.reading, self.text)

    @property
    def is_by_hand(self) -> bool:
        """Whether a person put it in the dictionary. A term that registered itself knows its words."""
        return self.typed and not self.words


@dataclass(frozen=True, slots=True, weakref_slot=True)
class Choice:
    """A bunsetsu as the writer chose to spell it, with its neighbours. A neighbour is empty at a clause's edge."""

    reading: str
    text: str
    before_reading: str = ""  # empty too if the neighbour was already in the document
    before_text: str = ""
    after_reading: str = ""
    last_used: int = 0
    words: tuple[Word, ...] = ()

    @property
    def key(self) -> Key:
        return ("choice", self.reading, self.before_reading, self.before_text, self.after_reading)


@dataclass(frozen=True, slots=True)
class Cut:
    """A committed re-cut, as the readings of its two bunsetsu (Yokota's figure 1)."""

    first: str
    second: str
    last_used: int = 0

    @property
    def reading(self) -> str:
        return self.first + self.second

    @property
    def key(self) -> Key:
        return ("cut", self.reading)


@dataclass(frozen=True, slots=True)
class Forgotten:
    """A term that must not register itself again merely because a document holds it."""

    text: str
    last_used: int = 0

    @property
    def key(self) -> Key:
        return ("forgotten", self.text)


Entry = Term | Choice | Cut | Forgotten


class Change(NamedTuple):
    """What became of one entry. None means that there was, or is, no such entry."""

    before: Entry | None
    after: Entry | None

    def onto(self, current: Entry | None) -> Entry | None:
        """Make the same change to an entry that may have changed meanwhile, keeping both changes where they can be."""
        before, after = self
        if current is None or current == before:
            return after
        if after is None:
            if isinstance(current, Term) and isinstance(before, Term):
                return replace(current, uses=current.uses - before.uses) if current.uses > before.uses else None
            return current
        if not (isinstance(current, Term) and isinstance(after, Term)):
            return max(after, current, key=lambda entry: entry.last_used)
        base = before if isinstance(before, Term) else Term(after.reading, after.text, uses=0)
        threshold_from = current if _threshold(after) == _threshold(base) else after
        # Two editors that read one document have found the same uses.
        uses = current.uses + after.uses - base.uses if after.typed or (base.typed and base.uses) else after.uses
        last, *earlier = _shorthands(base, after, current) or [""]
        return replace(
            current,
            uses=max(1, uses),
            threshold=threshold_from.threshold,
            first_similarity=threshold_from.first_similarity,
            last_used=max(current.last_used, after.last_used),
            typed=current.typed or after.typed,
            shorthand=last,
            earlier_shorthands=tuple(earlier),
        )


def _shorthands(before: Term, after: Term, current: Term) -> list[str]:
    """Those of `current`, with what was added and removed between `before` and `after`."""
    if after.shorthands == before.shorthands:
        return list(current.shorthands)
    kept = [each for each in current.shorthands if each in after.shorthands or each not in before.shorthands]
    added = [each for each in after.shorthands if each not in before.shorthands or each == after.shorthand]
    return list(dict.fromkeys(added + kept))[:MOST_SHORTHANDS]


def _threshold(term: Term) -> tuple[float | None, float | None]:
    return term.threshold, term.first_similarity


class HistoryLine(NamedTuple):
    """One commit, as a document's input history holds it."""

    time: int
    reading: str
    text: str


class UserWord(NamedTuple):
    """A word of the personal dictionary. A verb or an adjective stands in its dictionary form."""

    reading: str
    text: str
    part_of_speech: str = "名詞"
    comment: str = ""
