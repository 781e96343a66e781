"""A directory's terms, choices and re-cuts, indexed for look-up, with the changes that are not saved yet."""

import heapq
import time
from collections.abc import Iterable, Iterator, Mapping
from typing import Generic, TypeVar

from conversion.learning.choices import head_of
from conversion.learning.chosen_words import ChosenWords
from conversion.learning.entries import Change, Choice, Cut, Entry, Forgotten, Key, Term
from conversion.learning.secrets import looks_like_key
from conversion.learning.spelling_habits import SpellingHabits
from conversion.learning.term_index import TermIndex
from conversion.writer.library import Library

DEFAULT_TERM_LIMIT = 3000
CHOICE_LIMIT = 3000
CUT_LIMIT = 1000
FORGOTTEN_LIMIT = 1000
_OVERSHOOT = 100  # terms by which several editors at once might pass the limit

E = TypeVar("E", bound=Entry)


class Table(Generic[E]):
    """Entries of one kind, each filed under a string that can be sought inside a reading."""

    def __init__(self) -> None:
        self.entries: dict[Key, E] = {}
        self._by_start: dict[str, dict[Key, tuple[str, E]]] = {}

    def __len__(self) -> int:
        return len(self.entries)

    def __iter__(self) -> Iterator[E]:
        return iter(self.entries.values())

    def file(self, entry: E, string: str, present: bool) -> None:
        bucket = self._by_start.setdefault(string[:2], {})
        if present:
            self.entries[entry.key] = entry
            bucket[entry.key] = string, entry
        else:
            del self.entries[entry.key], bucket[entry.key]

    def under(self, string: str) -> list[E]:
        return [entry for filed, entry in self._by_start.get(string[:2], {}).values() if filed == string]

    def within(self, reading: str) -> Iterator[tuple[int, E]]:
        """Every entry whose string occurs in `reading`, with each place where it starts."""
        if self.entries:
            for start in range(len(reading)):
                for opening in dict.fromkeys((reading[start : start + 2], reading[start])):
                    if bucket := self._by_start.get(opening):
                        for string, entry in bucket.values():
                            if reading.startswith(string, start):
                                yield start, entry


class Memory:
    """What has been learned in one directory."""

    def __init__(self, term_limit: int = DEFAULT_TERM_LIMIT) -> None:
        self.term_limit = term_limit
        self.terms: Table[Term] = Table()
        self.terms_by_text: Table[Term] = Table()
        self.choices: Table[Choice] = Table()
        self.chosen_words = ChosenWords()
        self.cuts: Table[Cut] = Table()
        self.forgotten: Table[Forgotten] = Table()
        self.shorthands = TermIndex()
        self.library = Library()
        self.habits = SpellingHabits(self.library, self.choices)
        self._entries: dict[Key, Entry] = {}
        self._borrowed: dict[Key, Entry] = {}  # in the tables too, unless the directory has its own of that key
        self._muted: dict[Key, Entry] = {}
        self._unsaved: dict[Key, Change] = {}
        self._clock = 0

    def get(self, key: Key) -> Entry | None:
        return self._entries.get(key)

    def now(self) -> int:
        """A time later than any entry's, so that "most recent" holds even if the system clock is set back."""
        self._clock = max(self._clock + 1, time.time_ns() // 1_000_000)
        return self._clock

    def put(self, key: Key, entry: Entry | None) -> Change:
        """Add, replace or (with None) remove an entry."""
        change = Change(self.get(key), entry)
        if change == (None, None):
            self.borrow({key: None})
        self._set(key, entry)
        saved = self._unsaved.pop(key, change).before
        if saved != entry:
            self._unsaved[key] = Change(saved, entry)
        return change

    def take_unsaved(self) -> dict[Key, Change]:
        unsaved, self._unsaved = self._unsaved, {}
        return unsaved

    def load(self, stored: Mapping[Key, Entry | None]) -> None:
        """Take in entries as they are stored, keeping unsaved changes on top of them."""
        for key, entry in stored.items():
            unsaved = self._unsaved.pop(key, None)
            self._set(key, entry)
            if unsaved:
                self.put(key, unsaved.onto(entry))

    def borrow(self, entries: Mapping[Key, Entry | None]) -> None:
        """Use other folders' entries, or stop using them. They are never saved here, and count toward no limit."""
        for key, entry in entries.items():
            shown = self._shown(key)
            self._borrowed.pop(key, None)
            if entry and not (isinstance(entry, Term) and self.forgotten.under(entry.text)):
                self._borrowed[key] = entry
            self._refile(key, shown)

    def mute(self, entries: Iterable[Entry]) -> None:
        """Keep these entries, and no others, without using them. One that is learned anew is used again."""
        muted = {entry.key: entry for entry in entries}
        shown = {key: self._shown(key) for key in self._muted | muted}
        self._muted = muted
        for key, entry in shown.items():
            self._refile(key, entry)

    def own(self) -> list[Entry]:
        return list(self._entries.values())

    def overflow(self) -> list[Entry]:
        """The entries that must go for every table to be within its limit."""
        choices = self._own_of(self.choices, CHOICE_LIMIT)
        return [
            *self._surplus_terms(),
            *_oldest(choices, len(choices) - CHOICE_LIMIT),
            *_oldest(self.cuts, len(self.cuts) - CUT_LIMIT),
            *_oldest(self.forgotten, len(self.forgotten) - FORGOTTEN_LIMIT),
        ]

    def _own_of(self, table: Table[E], limit: int) -> list[E]:
        """Nothing if the table is within its limit anyway."""
        return [entry for key, entry in table.entries.items() if key in self._entries] if len(table) > limit else []

    def _surplus_terms(self) -> list[Term]:
        """The least recently used, but terms found once go first, and found terms can claim only a third.

        Terms that a person put there are outside the limit. So are all typed ones, if there are far more of them than
        learning could have left: someone has put those there too.
        """
        terms = [term for term in self._own_of(self.terms, self.term_limit) if not term.is_by_hand]
        found = [term for term in terms if not term.typed]
        if len(terms) - len(found) > self.term_limit + _OVERSHOOT:
            terms = found
        if (excess := len(terms) - self.term_limit) <= 0:
            return []
        surplus = _oldest([term for term in found if term.uses == 1], excess)
        if len(surplus) < excess:
            repeated = [term for term in found if term.uses > 1]
            count = min(excess - len(surplus), len(repeated) - self.term_limit // 3)
            surplus += heapq.nsmallest(count, repeated, key=lambda term: (term.uses, term.last_used))
        if len(surplus) < excess:
            gone = set(map(id, surplus))
            surplus += _oldest([term for term in terms if id(term) not in gone], excess - len(surplus))
        return surplus

    def _set(self, key: Key, entry: Entry | None) -> None:
        shown = self._shown(key)
        self._entries.pop(key, None)
        if entry:
            self._entries[key] = entry
            self._clock = max(self._clock, entry.last_used)
        self._refile(key, shown)
        if isinstance(entry, Forgotten):
            self.borrow({term.key: None for term in self.terms_by_text.under(entry.text)})

    def _shown(self, key: Key) -> Entry | None:
        entry = self._entries.get(key) or self._borrowed.get(key)
        return None if entry == self._muted.get(key) or _is_learned_key(entry) else entry

    def _refile(self, key: Key, old: Entry | None) -> None:
        if (new := self._shown(key)) is not old:
            if old:
                self._file(old, present=False)
            if new:
                self._file(new, present=True)

    def _file(self, entry: Entry, present: bool) -> None:
        match entry:
            case Term():
                self.terms.file(entry, entry.reading, present)
                self.terms_by_text.file(entry, entry.text, present)
                self.shorthands.file(entry, present)
            case Choice():
                self.choices.file(entry, "".join(word.reading for word in head_of(entry)), present)
                self.chosen_words.file(entry, present)
                self.habits.choices_changed()
            case Cut():
                self.cuts.file(entry, entry.reading, present)
            case Forgotten():
                self.forgotten.file(entry, entry.text, present)


def _is_learned_key(entry: Entry | None) -> bool:
    """Earlier releases registered keys and passwords. One that a person added is that person's wish."""
    if isinstance(entry, Term):
        return not entry.is_by_hand and looks_like_key(entry.text)
    return isinstance(entry, Choice) and looks_like_key(entry.text)


def _oldest(entries: Iterable[E], count: int) -> list[E]:
    return heapq.nsmallest(count, entries, key=lambda entry: entry.last_used) if count > 0 else []
