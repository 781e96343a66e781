"""The documents that a directory has learned, with those of the other folders of its git repository."""

import os
from collections.abc import Iterable
from pathlib import Path

from conversion.learning.entries import MOST_CHARACTERS, Entry, Key
from conversion.learning.retiring import unsupported
from conversion.learning.secrets import prose_without_keys
from conversion.pacing.pause import Pause, carry_on
from editor.ime.directory.folder import LearningFolder, copy_counts, folders_of, history_counts, repository_folders
from editor.ime.directory.lending import borrow
from userdata.dictionaries.common import Signature, signature
from userdata.dictionaries.documents import Copy, over_limit
from userdata.dictionaries.folders import repository_of
from userdata.dictionaries.history import history_files, read_history
from userdata.dictionaries.location import Location
from userdata.textfile import TextFileError

_MOST_READ = 2 * MOST_CHARACTERS  # earlier releases may have left a document in several folders


class LearnedDocuments:
    """A document has one copy in a repository, whichever folder learned it. Only one thread may use this."""

    def __init__(self, directory: Path, location: Location, always_data_folder: bool) -> None:
        self.directory, self.always_data_folder = Path(os.path.realpath(directory)), always_data_folder
        self.own = LearningFolder(location, self.directory)
        self.folders = [self.own]  # then the others, the nearest first
        self.texts: dict[str, str] = {}  # of the copies that count, by document
        self.size = 0  # characters of those
        self.borrowed: dict[Key, Entry] = {}
        self._holders: dict[str, list[LearningFolder]] = {}  # of each document; the first has the copy that counts
        self._without_keys: dict[Signature, str] = {}
        self._signatures: list[tuple[Path, Signature | None]] = []
        self._above: dict[str, list[LearningFolder]] = {}  # by a document's folder
        self._outer: dict[Location, LearningFolder] = {}

    def is_stale(self) -> bool:
        return self.own.copies.is_stale() or self._have_others_changed()

    def reload(self, pause: Pause = carry_on, look_around: bool = True) -> None:
        """Without `look_around`, only the folders that had learned something before are read again."""
        has_changed = self._have_others_changed()
        if look_around:
            known = {folder.location: folder for folder in self.folders}
            others = [
                known.get(location) or LearningFolder(location, directory)
                for location, directory in repository_folders(self.directory, pause).items()
                if location.folder != self.own.location.folder and self._is_used(location)
            ]
            has_changed |= others != self.folders[1:]
            self.folders, self._above, self._outer = [self.own, *others], {}, {}
        if not (has_changed or self.own.copies.is_stale()):
            return
        others = self.folders[1:]
        watched = [path for folder in others for path in (folder.copies.folder, folder.location.dictionary)]
        self._signatures = [(path, signature(path)) for path in watched]
        room = _MOST_READ - self.own.copies.reload(MOST_CHARACTERS, pause)
        for folder in others:
            room -= folder.copies.reload(room, pause)
        self._index(pause)
        if has_changed:
            self.borrowed = borrow(self.directory, others, pause)

    def own_and_shared(self) -> tuple[dict[str, str], dict[str, str]]:
        """The texts that this directory holds or learned, and as many of the other folders' as there is room for."""
        own: dict[str, str] = {}
        shared: dict[str, str] = {}
        room, here = MOST_CHARACTERS, str(self.directory)
        for name, text in self.texts.items():
            if (room := room - len(text)) < 0:
                break
            is_own = os.path.dirname(name) == here or any(
                each.directory == self.directory for each in self._holders[name]
            )
            (own if is_own else shared)[name] = text
        return own, shared

    def uncounted(self, pause: Pause) -> list[Entry]:
        """The entries that an earlier release took from files that are not prose, and that no prose has."""
        copies = (copy for folder in self.folders for each in folder.copies.of.values() for copy in each)
        texts = [copy.text for copy in copies if not copy_counts(copy) and copy.document not in self.texts]
        for folder in self.folders:
            for path in history_files(folder.location):
                if not history_counts(path.stem) and str(folder.directory / path.stem) not in self.texts:
                    texts += [f"{line.text}\n" for line in read_history(path)]
        try:
            entries = [*self.own.entries(), *self.borrowed.values()] if texts else []
        except (OSError, TextFileError):
            return []  # the store of the dictionary reports it
        return unsupported(entries, "".join(texts), self.texts.values(), pause)

    def missing(self) -> list[str]:
        """The learned documents that are no longer there."""
        return [document for document in self.texts if not os.path.lexists(document)]

    def store(self, document: str, text: str, is_named: bool = False, take_over: bool = False) -> list[str]:
        """Keep `text` as all that a document says, or nothing if it is empty. Returns the texts that it replaces.

        The copy stays where it is, unless this directory is to `take_over`. Call `sync` after the last.
        Raises OSError, or TextFileError if there is no room or the file is from a newer kakite.
        """
        if self.size - len(old := self.texts.get(document, "")) + len(text) > MOST_CHARACTERS and len(text) > len(old):
            raise TextFileError(over_limit(document))
        holders = self._holders.get(document, [])
        writable = [folder for folder in holders if folder is self.own or not folder.location.is_exposed]
        keepers = [writable[0] if writable and not take_over else self.own]
        for folder in self._others_above(document):
            writable.append(folder)
            if self._is_used(folder.location) and not self._is_in_repository(folder.directory):
                keepers.append(folder)  # it shares nothing with this one, so it needs a copy of its own
        replaced = [copy.text for folder in writable for copy in folder.copies.of.get(document, ())]
        for folder in dict.fromkeys(keepers + writable):  # the new copy comes before any old one goes
            held = [(copy.text, copy.is_named) for copy in folder.copies.of.get(document, ())]
            if folder in keepers and (text or is_named):
                if held != [(text, is_named)]:
                    folder.copies.write(document, text, is_named)
            elif held:
                folder.copies.remove(document)
        self._holders[document] = [each for each in dict.fromkeys(keepers[:1] + holders) if document in each.copies.of]
        self.texts[document] = text
        if not text:
            del self.texts[document]
        self.size += len(text) - len(old)
        return list(dict.fromkeys(replaced))

    def sync(self) -> None:
        for folder in self.all_folders():
            folder.copies.sync()

    def all_folders(self) -> list[LearningFolder]:
        """With those, outside the repository, that lie above the documents which were stored."""
        return [*self.folders, *self._outer.values()]

    def _others_above(self, document: str) -> list[LearningFolder]:
        """The folders that are not in `folders`, and have a copy: `dict learn .` was run above the document."""
        if (parent := os.path.dirname(document)) not in self._above:
            known = {folder.location.folder for folder in self.folders}
            self._above[parent] = [
                self._outer.setdefault(location, LearningFolder(location, directory))
                for location, directory in folders_of(Path(document).parents).items()
                if location.folder not in known and not location.is_exposed
            ]
        for folder in self._above[parent]:
            if folder.copies.is_stale() and folder.copies.look_up(document, most_bytes=0):
                folder.copies.reload(_MOST_READ)
        return [folder for folder in self._above[parent] if document in folder.copies.of]

    def _is_used(self, location: Location) -> bool:
        return not (self.always_data_folder and location.beside_document)

    def _is_in_repository(self, directory: Path) -> bool:
        root = repository_of(self.directory)
        return directory == self.directory or (root is not None and root == repository_of(directory))

    def _index(self, pause: Pause) -> None:
        self._holders, self.texts = {}, {}
        for folder in self.folders:
            for document in folder.copies.of:
                self._holders.setdefault(document, []).append(folder)
        known, self._without_keys = self._without_keys, {}
        for document, holders in self._holders.items():
            pause()
            if len(holders) > 1:  # the latest reading counts, and the writer's own before one that came with a clone
                holders.sort(key=lambda folder: (folder.location.is_exposed, -_copy(folder, document).time))
            if copy_counts(copy := _copy(holders[0], document)):
                text = known.get(copy.signature) or prose_without_keys(copy.text, pause)
                self._without_keys[copy.signature] = text
                self.texts |= {document: text} if text else {}
        self.size = sum(map(len, self.texts.values()))

    def _have_others_changed(self) -> bool:
        return any(signature(path) != known for path, known in self._signatures)


def _copy(folder: LearningFolder, document: str) -> Copy:
    return folder.copies.of[document][0]


def under(path: str, names: Iterable[str]) -> list[str]:
    """The documents that are `path`, or lie under it."""
    prefix = os.path.join(path, "")
    return [name for name in names if name == path or name.startswith(prefix)]
