"""One editor's learners: one for each buffer."""

from editor.core.editor import Editor
from editor.ime.directory.opening import Directories, DocumentLearner
from editor.ime.lessons import Lessons
from editor.learning.following import Follower
from editor.learning.privately import WrittenPrivately
from editor.learning.scan import Scanner
from editor.text.buffer import Buffer


class Session:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self.directories = Directories(editor, written_privately=editor.state(WrittenPrivately).pieces)
        self._learners: dict[Buffer, DocumentLearner] = {}
        self.scanner, self.pace = Scanner(editor), self.directories.pace
        editor.hooks.after_key.append(self.pace.hold)
        self.follower = Follower(
            editor, lambda buffer, text: self.scanner.scan_added(buffer, self._learner(buffer), text)
        )
        editor.hooks.buffer_added.append(self._open)
        editor.hooks.buffer_saved.append(self._saved)
        editor.hooks.buffer_removed.append(lambda buffer: self._learners.pop(buffer, None))
        editor.hooks.suspending.append(self.flush)  # a stopped process must not hold a lock
        editor.hooks.exiting.append(lambda clean: self._close())
        for buffer in editor.buffers:
            self._open(buffer)

    def learner_for(self, buffer: Buffer, hurried: bool = False) -> DocumentLearner:
        learner = self._learner(buffer if buffer in self._editor.buffers else self._editor.document_window.buffer)
        self.directories.refresh(learner, hurried)
        buffer.state(Lessons).review(buffer)
        return learner

    def share(self, buffer: Buffer, learner: DocumentLearner) -> None:
        """Let a listing stand for the document that it was made from."""
        self._learners[buffer] = learner

    def flush(self) -> None:
        for buffer in self._learners:
            buffer.state(Lessons).review(buffer)
        self.directories.flush()

    def _close(self) -> None:
        self.pace.is_closing = True
        self.flush()

    def _saved(self, buffer: Buffer) -> None:
        if (learner := self._learners.get(buffer)) and learner.path == buffer.path:
            self.follower.update(buffer)
        else:
            self._open(buffer)

    def _open(self, buffer: Buffer) -> None:
        if buffer.path and not buffer.scratch:
            self._learner(buffer)

    def _learner(self, buffer: Buffer) -> DocumentLearner:
        learner = self._learners.get(buffer)
        if learner and (learner.path == buffer.path or buffer.scratch):
            return learner
        earlier, learner = learner, self.directories.for_document(buffer.path)
        self._learners[buffer] = learner
        if earlier and earlier.path is None:
            buffer.state(Lessons).hand_over(buffer, learner)
        self.follower.follow(buffer, learner)
        if buffer.path and not buffer.scratch and learner.teaches:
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
    """The buffer's learner, up to date with its files. Ask for it anew whenever composing starts."""
    return session_of(editor).learner_for(buffer.whole, hurried)
