"""When the terms of documents are registered: only while the writer pauses."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import islice
from pathlib import Path
from weakref import WeakKeyDictionary, WeakSet

from conversion.pacing.pause import lines_of
from conversion.script.kana import compose_kana
from editor.core.editor import Editor
from editor.ime import warmup
from editor.ime.directory.learned import under
from editor.ime.directory.opening import DocumentLearner
from editor.ime.directory.reading import share_done, with_progress
from editor.ime.directory.registering import MOST_LINES, opening_of, register
from editor.text.buffer import Buffer
from userdata.dictionaries.documents import document_name

_HURRIED_STEPS = 550  # enough for a few pages, in a fraction of a second
_PAUSE = 0.15  # seconds since the last key


class Scanner:
    """Takes its steps only while the writer pauses, so that no key in a run of typing waits for one."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._quiet_from = 0.0
        self._unhurried: WeakKeyDictionary[Buffer, Iterator[None]] = WeakKeyDictionary()
        self._stopped: WeakSet[Buffer] = WeakSet()
        self._documents: list[dict[str, str]] = []  # those that `scan_documents` is working on
        self._progress = ""
        editor.hooks.after_key.append(self._hold_off)
        editor.status_items.append(lambda: self._progress)

    def scan(self, buffer: Buffer, learner: DocumentLearner) -> None:
        """Register the text as it is now, less its private sentences. Private mode, or closing the buffer, ends it."""
        self._stopped.discard(buffer)
        is_private = learner.documents.private_text.has
        public = ("" if is_private(each) else each for each in opening_of(buffer.lines[:MOST_LINES], buffer.path))
        steps = self._unhurried[buffer] = register(public, learner, _still_in(buffer))
        self._resume(buffer, steps)

    def scan_added(self, buffer: Buffer, learner: DocumentLearner, text: str) -> None:
        """`text` is the sentences that a save has added."""
        is_there = _still_in(buffer)
        self._resume(
            None, register(lines_of(text), learner, lambda term: buffer not in self._stopped and is_there(term))
        )

    def scan_documents(self, texts: dict[str, str], learner: DocumentLearner, then: Callable[[], object]) -> None:
        """The texts are by document. The status line shows how far it is."""
        self._documents.append(left := dict(texts))

        def is_there(term: str) -> bool:
            return len(left) == len(texts) or any(term in text for text in left.values())

        def steps() -> Iterator[None]:
            sentences = with_progress(dict.fromkeys(texts.values()), lambda *counts: self._show(share_done(*counts)))
            try:
                yield from register(sentences, learner, is_there)
            finally:
                self._documents = [each for each in self._documents if each is not left]
            self._show("")
            then()

        self._resume(None, steps())

    def stop(self, path: Path) -> None:
        """Register no more of the documents at or under a path."""
        top = document_name(path)
        self._stopped |= {each for each in self._editor.buffers if each.path and under(top, [document_name(each.path)])}
        for texts in self._documents:
            for document in under(top, texts):
                del texts[document]

    def hurry(self, buffer: Buffer) -> None:
        """Get ahead now, once a document, for a writer who asks for its terms before any pause."""
        if self._may_go_on(buffer) and (steps := self._unhurried.pop(buffer, None)):
            warmup.start()
            warmup.wait()
            for _ in islice(steps, _HURRIED_STEPS):
                pass

    def _may_go_on(self, buffer: Buffer | None) -> bool:
        is_wanted = buffer is None or (buffer in self._editor.buffers and buffer not in self._stopped)
        return is_wanted and not self._editor.settings.private

    def _show(self, progress: str) -> None:
        if progress != self._progress:
            self._progress = progress
            self._editor.scheduler.call_later(0, lambda: None)  # a redraw follows it

    def _hold_off(self) -> None:
        self._quiet_from = self._editor.scheduler.clock() + _PAUSE

    def _resume(self, buffer: Buffer | None, steps: Iterator[None]) -> None:
        self._editor.scheduler.idle(self._while_quiet(buffer, steps))

    def _while_quiet(self, buffer: Buffer | None, steps: Iterator[None]) -> Iterator[None]:
        editor = self._editor
        while self._may_go_on(buffer):
            if (wait := self._quiet_from - editor.scheduler.clock()) > 0:
                editor.scheduler.call_later(wait, lambda: self._resume(buffer, steps))
                return
            if next(steps, "done"):
                return
            yield
        self._show("")


def _still_in(buffer: Buffer) -> Callable[[str], bool]:
    """Tells whether a term that the buffer has now has been deleted since."""
    first = buffer.version
    text_at = lru_cache(1)(lambda version: compose_kana("\n".join(buffer.lines[:MOST_LINES])))
    return lambda term: buffer.version == first or term in text_at(buffer.version)
