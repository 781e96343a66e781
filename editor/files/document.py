"""What ties a buffer to its file, and the hooks that keep the tie up to date."""

import contextlib
import time
from collections.abc import Iterator
from pathlib import Path

from editor.core.editor import Editor
from editor.files import disk
from editor.files.content import Form
from editor.files.original import Splice
from editor.files.recorder import Recorder
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.interrupt import shielded
from editor.text.position import Change, Pos
from userdata.language import tr
from userdata.recovery.claims import Claim
from userdata.recovery.records import Header
from userdata.textfile import TextFileError, explain, printable

_FLUSH_SECONDS = 0.2
_RETRY_SECONDS = 5
_MOST_CLAIMS = 100  # each holds a descriptor, and `kakite *` must not run out of them


class Document:
    """A buffer's file. `Document.of(buffer)` gives it."""

    def __init__(self) -> None:
        self.form = Form()
        self.stamp: disk.Stamp | None = None  # None while nothing on disk is known to be this text's past
        self.recorder: Recorder | None = None
        self.claim: Claim | None = None

    @staticmethod
    def of(buffer: Buffer) -> "Document":
        return buffer.whole.state(Document)


def set_form(buffer: Buffer, form: Form) -> None:
    Document.of(buffer).form = form
    buffer.file_status = form.label


def start_journal(buffer: Buffer, on_disk: bool = True) -> None:
    """Record edits from the buffer's present text on, and drop the journal of those before."""
    document = Document.of(buffer)
    if document.recorder is not None:
        document.recorder.discard()
    form, (size, checksum, _) = document.form, document.stamp or disk.Stamp(0, 0)
    path = None if buffer.path is None else str(buffer.path)
    header = Header(path, form.encoding.name, form.newline, size, checksum, False)
    document.recorder = Recorder(buffer, header, on_disk and document.stamp is not None)


def claim(editor: Editor, buffer: Buffer) -> str:
    """Mark the buffer's file as open. The result is a warning if another kakite has it open, or else empty."""
    document = Document.of(buffer)
    if document.claim is not None:
        document.claim.release()
    if buffer.path is None or len(editor.buffers) > _MOST_CLAIMS:
        return ""
    document.claim = Claim(buffer.path)
    if document.claim.rival is None:
        return ""
    process = printable(document.claim.rival)
    return tr(
        f"Warning: already open in another kakite (process {process})",
        f"注意: 別の kakite (プロセス {process}) がすでに開いています",
    )


def title_of(buffer: Buffer) -> str:
    return printable(buffer.title)


@contextlib.contextmanager
def reporting() -> Iterator[None]:
    """Turn a file's problem into a command's failure."""
    try:
        yield
    except TextFileError as error:
        raise CommandError(str(error)) from error


def buffer_of(editor: Editor, path: Path) -> Buffer | None:
    """The buffer that has this file open, under any of its names."""
    return next((buffer for buffer in editor.buffers if buffer.path and disk.is_same_file(buffer.path, path)), None)


def install(editor: Editor) -> None:
    _Watcher(editor)


class _Watcher:
    """Writes the journals after each key, so that not even a command that hangs can hold an edit back."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._behind: set[Document] = set()
        self._behind_since = 0.0
        self._timer_is_set = self._failing = self._has_new_edits = False
        hooks = editor.hooks
        hooks.buffer_added.append(self._watch)
        hooks.buffer_removed.append(self._release)
        hooks.buffer_saved.append(lambda buffer: self._flush())  # which ends a warning that is no longer true
        hooks.after_key.append(self._flush_after_a_key)
        hooks.drafted.append(self._draft)
        hooks.after_command.append(self._flush_within_a_macro)
        hooks.exiting.append(self._exit)
        editor.warnings.append(lambda: tr("No journal: save often", "復元不可: 保存を") if self._failing else "")

    def _watch(self, buffer: Buffer) -> None:
        if not buffer.scratch:
            set_form(buffer, Document.of(buffer).form)
            start_journal(buffer)
        buffer.listeners.insert(0, self._note)
        buffer.reset_listeners.append(start_journal)

    def _note(self, buffer: Buffer, change: Change) -> None:
        document = Document.of(buffer)
        if document.form.original is not None:
            document.form.original.note(Splice(*change.start, change.removed, change.inserted))
        if document.recorder is not None and not buffer.scratch:
            document.recorder.note(change)
            if not self._behind:
                self._behind_since = time.monotonic()
            self._behind.add(document)
            self._has_new_edits = True
            self._set_timer(_FLUSH_SECONDS)  # for edits that no key made

    def _draft(self, buffer: Buffer, pos: Pos, text: str) -> None:
        document = Document.of(buffer)
        if document.recorder is not None and not buffer.scratch:
            document.recorder.draft(pos, text)
            self._behind.add(document)
            self._flush()

    def _set_timer(self, seconds: float) -> None:
        if not self._timer_is_set:
            self._timer_is_set = True
            self._editor.scheduler.call_later(seconds, self._on_timer)

    def _on_timer(self) -> None:
        self._timer_is_set = False
        self._flush()
        if self._failing:
            self._set_timer(_RETRY_SECONDS)

    def _flush_after_a_key(self) -> None:
        if self._behind and (self._has_new_edits or not self._failing):
            self._flush()

    def _flush_within_a_macro(self, _command: object) -> None:
        if self._behind and time.monotonic() - self._behind_since > _FLUSH_SECONDS and not self._failing:
            self._flush()

    def _flush(self) -> None:
        cause, self._has_new_edits = "", False
        for document in tuple(self._behind):
            try:
                if document.recorder is not None:
                    with shielded():  # C-g between writing and forgetting the edits would record them twice
                        document.recorder.flush()
                self._behind.remove(document)
            except OSError as error:
                cause = explain(error)
            except MemoryError:
                cause = tr("not enough memory", "メモリが足りません")
        if cause and not self._failing:
            self._editor.error(
                tr(
                    f"Cannot write the recovery journal, so save often: {cause}",
                    f"復元用のジャーナルを書けません。こまめに保存してください: {cause}",
                )
            )
        self._failing = bool(cause)

    def _release(self, buffer: Buffer, keep_journal: bool = False) -> None:
        document = Document.of(buffer)
        recorder, document.recorder = document.recorder, None
        if recorder is not None:
            with contextlib.suppress(OSError, MemoryError):
                recorder.leave() if keep_journal else recorder.discard()
        if document.claim is not None:
            document.claim.release()

    def _exit(self, clean: bool) -> None:
        try:
            if not clean:
                self._editor.input_method.flush()
        finally:
            for buffer in self._editor.buffers:
                self._release(buffer, keep_journal=not clean)
