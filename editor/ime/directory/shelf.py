"""A directory's learned documents, with what the other folders of its git repository lend it."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from conversion.learning.entries import MOST_CHARACTERS, Choice, Entry, Key, Term
from conversion.pacing.pause import Pause, carry_on
from conversion.writer.library import difference
from editor.ime.directory.reading import documents_at, read_prose
from userdata.dictionaries.common import Signature, signature
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.documents import Documents, document_name
from userdata.dictionaries.folders import siblings
from userdata.dictionaries.location import locate_directory
from userdata.language import tr
from userdata.textfile import TextFileError, printable

MOST_BORROWED = 5000  # terms and choices


@dataclass
class Outcome:
    """What came of learning or forgetting some documents."""

    texts: dict[str, str] = field(default_factory=dict)  # by name: as each is now, or was when it was forgotten
    gone: list[str] = field(default_factory=list)  # sentences
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


class Shelf:
    """The other folders are only read, and their problems are reported when one works in them."""

    def __init__(self, directory: Path, always_data_folder: bool) -> None:
        self.documents = Documents(locate_directory(directory, always_data_folder), directory)
        self.borrowed: dict[Key, Entry] = {}
        self._always_data_folder = always_data_folder
        self._others: dict[Path, tuple[Documents, DictionaryFile]] = {}
        self._signatures: list[tuple[Path, Signature | None]] = []

    @property
    def size(self) -> int:
        return self.documents.size + sum(documents.size for documents, _ in self._others.values())

    def is_stale(self) -> bool:
        return self.documents.is_stale() or self._have_others_changed()

    def reload(self, pause: Pause = carry_on, look_around: bool = True) -> None:
        """Without `look_around`, only the folders that had learned something before are read again."""
        if self.documents.is_stale():
            self.documents.reload(pause=pause)
        found = siblings(self.documents.directory, self._always_data_folder, pause) if look_around else {}
        if found.keys() - self._others.keys():
            self._others = {
                folder: self._others.get(folder) or (Documents(location, folder), DictionaryFile(location))
                for folder, location in found.items()
            }
        elif not self._have_others_changed():
            return
        watched = [path for each, _ in self._others.values() for path in (each.folder, each.location.dictionary)]
        self._signatures = [(path, signature(path)) for path in watched]
        room, borrowed = MOST_CHARACTERS - self.documents.size, dict[Key, Entry]()
        for documents, dictionary in self._others.values():  # the nearest first, as far as there is room
            documents.reload(room, pause)
            room -= documents.size
            if len(borrowed) < MOST_BORROWED:
                borrowed = _lent(dictionary, MOST_BORROWED - len(borrowed), pause) | borrowed
        self.borrowed = borrowed

    def texts(self) -> tuple[dict[str, str], dict[str, str]]:
        """This folder's documents and the others'. Where several learned one document, the latest reading counts."""
        holders = [self.documents, *(documents for documents, _ in self._others.values())]
        readings = ((time, name, each) for each in holders for name, time in each.times.items())
        latest = {name: each.texts[name] for _, name, each in sorted(readings, key=lambda reading: reading[0])}
        return {name: latest.pop(name) for name in self.documents.texts}, latest

    def learn(self, paths: Iterable[Path], encoding: str | None = None, pause: Pause = carry_on) -> Outcome:
        """One bad file does not stop the others. A folder's documents that are no longer there are forgotten.

        Raises OSError if nothing can be stored.
        """
        paths, outcome, missing = list(paths), Outcome(), self.documents.missing()
        for path, is_named in documents_at(paths):
            name = document_name(path)
            try:
                text = read_prose(path, encoding, pause)
                outcome.gone.append(difference([self.documents.store(name, text, missing)], [text], pause)[1])
            except TextFileError as error:
                outcome.problems.append(str(error))
                continue
            if text:
                outcome.texts[name] = text
            elif is_named:
                outcome.notes.append(tr("No Japanese prose: ", "日本語の文章がありません: ") + printable(path))
        for folder in filter(os.path.isdir, paths):
            outcome.gone += [self.documents.store(name, "") for name in _under(folder, missing)]
        return outcome

    def forget(self, paths: Iterable[Path]) -> Outcome:
        """A document need not exist any more. Raises OSError."""
        outcome, learned = Outcome(), list(self.documents.texts)
        for path in paths:
            names = _under(path, learned)
            outcome.texts |= {name: text for name in names if (text := self.documents.store(name, ""))}
            if not names:
                shown = printable(path)
                outcome.problems.append(tr(f"{shown} has not been learned here", f"{shown} はここでは学習していません"))
        outcome.gone += outcome.texts.values()
        return outcome

    def _have_others_changed(self) -> bool:
        return any(signature(path) != known for path, known in self._signatures)


def _under(path: Path, names: Iterable[str]) -> list[str]:
    top = document_name(path)
    return [name for name in names if Path(name).is_relative_to(top)]


def _lent(dictionary: DictionaryFile, limit: int, pause: Pause) -> dict[Key, Entry]:
    """A folder's most used terms and choices, made older and weaker than any of the borrower's own."""
    try:
        dictionary.reload()
    except (OSError, TextFileError):
        return {}
    found = [entry for entry in dictionary.entries.values() if isinstance(entry, Term | Choice)]
    found.sort(key=lambda entry: (not isinstance(entry, Term) or entry.typed or entry.uses > 1, entry.last_used))
    lent: dict[Key, Entry] = {}
    for entry in found[-limit:]:
        pause()
        weaker = replace(entry, typed=False) if isinstance(entry, Term) else entry
        lent[entry.key] = replace(weaker, last_used=entry.last_used // 2)
    return lent
