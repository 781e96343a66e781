"""The one way to open what directories have learned, for the editor, the Emacs helper and the command line."""

from dataclasses import replace
from pathlib import Path

from conversion.learning.entries import HistoryLine
from conversion.learning.learner import Learner, Lesson
from conversion.learning.records import Commit
from conversion.learning.secrets import looks_like_key
from conversion.learning.userwords import WordIndex
from editor.ime.directory.documents import DocumentStore
from editor.ime.directory.folder import is_learned_unasked, was_named
from editor.ime.directory.learned import LearnedDocuments
from editor.ime.directory.pace import Pace
from editor.ime.directory.private import PrivateText
from editor.ime.directory.stores import DirectoryStore, Store, WordStore
from editor.ime.host import Headless, Host
from userdata.dictionaries.documents import document_name
from userdata.dictionaries.location import Location, directory_of, locate, locate_directory, locations_in_use
from userdata.dictionaries.personal import word_files
from userdata.settings_file import load_settings

_PATIENCE = 0.5  # seconds that composing waits for a dictionary before it goes on without
_PATIENCE_TO_CONVERT = 3
_PATIENCE_AT_EXIT = 10
_PATIENCE_FOR_DOCUMENTS = 2  # one that is not stored by then is learned when it is next opened
_NEIGHBOUR = 6  # characters before a commit, of which a choice may keep some
_LONGEST_KEY = 40  # characters before a commit that are enough to tell the end of a key


class DocumentLearner(Learner):
    """A learner that saves what it learns. One for a file that is not prose uses its directory's, and adds nothing."""

    def __init__(
        self, store: DirectoryStore, documents: DocumentStore, user_words: list[WordIndex], path: Path | None
    ) -> None:
        super().__init__(store.memory, user_words)
        self.store, self.documents = store, documents
        self.path = path
        self._is_prose = path is None or is_learned_unasked(path)
        self._history = store.location.history(path)
        self.other_histories = store.histories.values()
        self.was_refused = False  # a commit taught nothing, because the file is not prose
        self.teaches = False
        self.reconsider()
        self.is_behind = False  # a large dictionary may not be all in yet

    def reconsider(self) -> None:
        """A file that is not prose teaches from when it is named to `dict learn` until it is forgotten."""
        self.teaches = self._is_prose or (self.path is not None and was_named(self.path))
        if self.teaches:
            self.history = self.store.history_at(self._history)

    def learn(self, commit: Commit) -> Lesson:
        self.was_refused |= not self.teaches
        before = commit.context[-_NEIGHBOUR:]
        if looks_like_key(commit.text):
            return Lesson()
        if looks_like_key(commit.context[-_LONGEST_KEY:]) or (before and self.documents.private_text.touches(before)):
            commit = replace(commit, context="")
        return super().learn(commit)

    def withholds(self, text: str) -> bool:
        return self.private or self.documents.private_text.has(text)

    def withhold(self, commit: Commit) -> None:
        self.documents.private_text.add(commit.context[-_NEIGHBOUR:] + commit.text)

    @property
    def is_loading(self) -> bool:
        return self.is_behind and self.store.is_loading

    def catch_up(self) -> None:
        if self.is_behind:
            self.is_behind = False
            self.store.wait(0 if self.store.has_read else _PATIENCE_TO_CONVERT)
            self.store.refresh(_PATIENCE)
        self.documents.catch_up()

    def changed(self, added: HistoryLine | None = None, removed: HistoryLine | None = None) -> None:
        self.store.note(self._history, added, removed)
        self.store.sync()


class Directories:
    """One program's open directories. Learners of one directory share its stores, and all share the personal words."""

    def __init__(self, host: Host, read_only: bool = False, written_privately: list[str] | None = None) -> None:
        """`written_privately` is for a host whose private mode can be turned off: see `PrivateText`."""
        self._host, self._read_only = host, read_only
        self.pace = Pace()
        self.private_text = PrivateText([] if written_privately is None else written_privately)
        self._indexes: list[WordIndex] = []
        self._words = [WordStore(host, file, self._indexes, not read_only) for file in word_files()]
        self._stores: dict[Location, tuple[DirectoryStore, DocumentStore]] = {}
        self._latest: DocumentStore | None = None
        self._loading: list[Store] = [store for store in self._words if store.is_stale()]
        for store in self._loading:
            store.sync()

    def for_document(self, path: Path | None) -> DocumentLearner:
        """A new learner for a file, or for text that has none. Its directory is read on a thread."""
        return self._learner(locate(path, self._in_data_folder), directory_of(path), path)

    def for_directory(self, directory: Path) -> DocumentLearner:
        """A new learner for text that is written in a directory, in no known file."""
        return self._learner(locate_directory(directory, self._in_data_folder), directory, None)

    @property
    def _in_data_folder(self) -> bool:
        return self._host.settings.learning_location == "data-folder"

    def _learner(self, location: Location, directory: Path | None, path: Path | None) -> DocumentLearner:
        if location not in self._stores:
            places = locations_in_use(Path(document_name(directory))) if directory and not self._in_data_folder else []
            store = DirectoryStore(self._host, location, [each for each in places if each.folder != location.folder])
            learned = LearnedDocuments(directory, location, self._in_data_folder) if directory else None
            documents = DocumentStore(self._host, store, learned, self.pace, self.private_text)
            documents.tidies = documents.completes = not self._read_only
            self._stores[location] = store, documents
        learner = DocumentLearner(*self._stores[location], self._indexes, path)
        learner.private = self._host.settings.private or not learner.teaches
        if not learner.store.has_read:
            learner.store.sync()
        if not learner.documents.has_read:
            learner.documents.sync()
        return learner

    def refresh(self, learner: DocumentLearner, hurried: bool = False) -> None:
        """Bring a learner up to date with the settings, and with its files as far as a key can wait for them.

        If the caller is `hurried`, large files go on being read behind its back until it calls `catch_up`.
        """
        while self._loading:
            self._loading.pop().wait(_PATIENCE)
        for store in self._words:
            store.refresh(_PATIENCE)
        learner.is_behind = True
        if not hurried or learner.store.is_quick():
            learner.store.wait(0 if learner.store.has_read else _PATIENCE)
            learner.store.refresh(_PATIENCE)
            learner.is_behind = not learner.store.has_read
        self._turn_to(learner)
        learner.documents.refresh(0)

    def settle(self, learner: DocumentLearner) -> None:
        """Like `refresh`, but wait for all of it, so that what is converted next does not depend on timing."""
        self._turn_to(learner)
        with self.pace.hurrying():
            for store in (*self._words, learner.store, learner.documents):
                store.settle()
        learner.is_behind = False

    def _turn_to(self, learner: DocumentLearner) -> None:
        if self._latest not in (None, learner.documents):
            learner.documents.look_around()
        self._latest = learner.documents
        learner.reconsider()
        learner.private = self._host.settings.private or not learner.teaches
        learner.memory.term_limit = self._host.settings.shorthand_limit

    def flush(self) -> None:
        """Save everything now, trying again whatever failed."""
        with self.pace.hurrying():
            for _, documents in self._stores.values():
                documents.wait(_PATIENCE_FOR_DOCUMENTS)
        for store, _ in self._stores.values():
            store.sync()
        for store, _ in self._stores.values():
            store.wait(_PATIENCE_AT_EXIT)


def load_learned(directory: Path) -> tuple[Learner, list[str]]:
    """What a document in `directory` would be converted with, and any problems with the files. Writes nothing."""
    problems: list[str] = []
    directories = Directories(Headless(load_settings()[0], problems.append), read_only=True)
    saving = directories.for_directory(directory)
    directories.settle(saving)
    learner = Learner(saving.memory, saving.user_words)
    learner.other_histories = saving.other_histories
    return learner, problems
