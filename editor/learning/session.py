"""One editor's learners: one for each buffer, sharing one store for each directory."""

from pathlib import Path

from conversion.learning.entries import HistoryLine
from conversion.learning.learner import Learner
from conversion.learning.userwords import WordIndex
from editor.core.editor import Editor
from editor.learning.documents import DocumentStore
from editor.learning.following import Follower
from editor.learning.lessons import Lessons
from editor.learning.pace import Pace
from editor.learning.scan import Scanner
from editor.learning.shelf import Shelf
from editor.learning.stores import DirectoryStore, Store, WordStore
from editor.text.buffer import Buffer
from userdata.dictionaries.location import Location, directory_of, is_prose, locate
from userdata.dictionaries.personal import word_files

_PATIENCE = 0.5  # seconds that composing waits for a dictionary before it goes on without
_PATIENCE_TO_CONVERT = 3
_PATIENCE_AT_EXIT = 10
_PATIENCE_FOR_DOCUMENTS = 2  # one that is not stored by then is learned when it is next opened


class DocumentLearner(Learner):
    """A learner that saves what it learns."""

    def __init__(
        self, store: DirectoryStore, documents: DocumentStore, user_words: list[WordIndex], path: Path | None
    ) -> None:
        super().__init__(store.memory, user_words)
        self.store, self.documents = store, documents
        self.path = path
        self._history = store.location.history(path)
        self.history, self.other_histories = store.history_at(self._history), store.histories.values()
        self.is_behind = False  # a large dictionary may not be all in yet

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


class Session:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._indexes: list[WordIndex] = []
        self._words = [WordStore(editor, file, self._indexes) for file in word_files()]
        self._directories: dict[Location, DirectoryStore] = {}
        self._learners: dict[Buffer, DocumentLearner] = {}
        self._documents: dict[Location, DocumentStore] = {}
        self._latest: DocumentStore | None = None
        self.scanner, self.pace = Scanner(editor), Pace(editor)
        self.follower = Follower(editor, lambda buffer, text: self.scanner.scan_texts([text], self._learner(buffer)))
        self._loading: list[Store] = []
        self._load(*self._words)
        editor.hooks.buffer_added.append(self._open)
        editor.hooks.buffer_saved.append(self._saved)
        editor.hooks.buffer_removed.append(lambda buffer: self._learners.pop(buffer, None))
        editor.hooks.suspending.append(self.flush)  # a stopped process must not hold a lock
        editor.hooks.exiting.append(lambda clean: self._close())
        for buffer in editor.buffers:
            self._open(buffer)

    def learner_for(self, buffer: Buffer, hurried: bool = False) -> DocumentLearner:
        learner = self._learner(buffer if buffer in self._editor.buffers else self._editor.document_window.buffer)
        while self._loading:
            self._loading.pop().wait(_PATIENCE)
        for store in self._words:
            store.refresh(_PATIENCE)
        learner.is_behind = True
        if not hurried or learner.store.is_quick():
            learner.store.wait(0 if learner.store.has_read else _PATIENCE)
            learner.store.refresh(_PATIENCE)
            learner.is_behind = not learner.store.has_read
        if self._latest not in (None, learner.documents):
            learner.documents.look_around()
        self._latest = learner.documents
        learner.documents.refresh(0)
        buffer.state(Lessons).review(buffer)
        learner.private = self._editor.settings.private
        learner.memory.term_limit = self._editor.settings.shorthand_limit
        return learner

    def share(self, buffer: Buffer, learner: DocumentLearner) -> None:
        """Let a listing stand for the document that it was made from."""
        self._learners[buffer] = learner

    def flush(self) -> None:
        """Save everything now, trying again whatever failed."""
        for buffer in self._learners:
            buffer.state(Lessons).review(buffer)
        with self.pace.hurrying():
            for documents in self._documents.values():
                documents.wait(_PATIENCE_FOR_DOCUMENTS)
        for store in self._directories.values():
            store.sync()
        for store in self._directories.values():
            store.wait(_PATIENCE_AT_EXIT)

    def _close(self) -> None:
        self.pace.is_closing = True
        self.flush()

    def _saved(self, buffer: Buffer) -> None:
        if (learner := self._learners.get(buffer)) and learner.path == buffer.path:
            self.follower.update(buffer)
        else:
            self._open(buffer)

    def _load(self, *stores: Store) -> None:
        for store in stores:
            if store.is_stale():
                store.sync()
                self._loading.append(store)

    def _open(self, buffer: Buffer) -> None:
        if buffer.path and not buffer.scratch:
            self._learner(buffer)

    def _learner(self, buffer: Buffer) -> DocumentLearner:
        learner = self._learners.get(buffer)
        if learner and (learner.path == buffer.path or buffer.scratch):
            return learner
        always_data_folder = self._editor.settings.learning_location == "data-folder"
        location = locate(buffer.path, always_data_folder)
        if location not in self._directories:
            self._directories[location] = DirectoryStore(self._editor, location)
            self._directories[location].history_at(location.history(buffer.path))
            self._directories[location].sync()
            shelf = Shelf(directory, always_data_folder) if (directory := directory_of(buffer.path)) else None
            self._documents[location] = DocumentStore(self._editor, self._directories[location], shelf, self.pace)
        store, documents = self._directories[location], self._documents[location]
        learner = self._learners[buffer] = DocumentLearner(store, documents, self._indexes, buffer.path)
        self.follower.follow(buffer, documents, learner)
        if buffer.path and not buffer.scratch and is_prose(buffer.path):
            self.scanner.scan(buffer, learner)
        return learner


class _Slot:
    session: Session | None = None


def session_of(editor: Editor) -> Session:
    slot = editor.state(_Slot)
    if slot.session is None:
        slot.session = Session(editor)
    return slot.session


def learner_for(editor: Editor, buffer: Buffer, *, hurried: bool = False) -> DocumentLearner:
    """The buffer's learner, up to date with its files. Ask for it anew whenever composing starts.

    If the caller is `hurried`, large files go on being read behind its back until it calls `catch_up`.
    """
    return session_of(editor).learner_for(buffer.whole, hurried)
