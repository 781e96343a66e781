"""Registering the terms that a document already holds, in steps short enough to fit between keys."""

import time
from bisect import bisect
from collections.abc import Callable, Generator, Iterator
from itertools import accumulate, chain, islice
from pathlib import Path
from typing import Protocol
from weakref import WeakKeyDictionary, WeakSet

from conversion.learning.extraction import Found, stretches
from conversion.learning.finding import Reader, find_terms
from conversion.markup import syntax_of
from conversion.types import ConversionError
from conversion.writer.prose import sentences
from editor.core.editor import Editor
from editor.ime import warmup
from editor.ime.directory.learned import under
from editor.ime.directory.reading import share_done, with_progress
from editor.ime.directory.stores import DirectoryStore
from editor.text.buffer import Buffer
from userdata.dictionaries.documents import document_name

MOST_CHARACTERS = 500_000
_MOST_LINES = 50_000
_TERMS_A_STEP = 40
_HURRIED_STEPS = 550  # enough for a few pages, in a fraction of a second
_PAUSE = 0.15  # seconds since the last key


class Registrar(Protocol):
    """Where the terms that are found go."""

    @property
    def store(self) -> DirectoryStore: ...

    def register_found(self, found: list[Found], /) -> object: ...


class Scanner:
    """Takes its steps only while the writer pauses, so that no key in a run of typing waits for one."""

    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._quiet_from = 0.0
        self._unhurried: WeakKeyDictionary[Buffer, Iterator[None]] = WeakKeyDictionary()
        self._stopped: WeakSet[Buffer] = WeakSet()
        self._progress = ""
        editor.hooks.after_key.append(self._hold_off)
        editor.status_items.append(lambda: self._progress)

    def scan(self, buffer: Buffer, learner: Registrar, is_private: Callable[[str], bool]) -> None:
        """Register the text as it is now, less its private sentences. Private mode, or closing the buffer, ends it."""
        self._stopped.discard(buffer)
        public = ("" if is_private(each) else each for each in _opening(buffer.lines[:_MOST_LINES], buffer.path))
        steps = self._unhurried[buffer] = _register(public, learner)
        self._resume(buffer, steps)

    def scan_texts(self, texts: list[str], learner: Registrar, then: Callable[[], object] | None = None) -> None:
        """Each text is a sentence a line. With something to do `then`, the status line shows how far it is."""

        def show(done: int, total: int) -> None:
            if then:
                self._show(share_done(done, total))

        def steps() -> Iterator[None]:
            yield from _register(with_progress(texts, show), learner)
            if then:
                self._show("")
                then()

        self._resume(None, steps())

    def stop(self, path: Path) -> None:
        """Register no more of the open documents at or under a path."""
        for buffer in self._editor.buffers:
            if buffer.path and under(document_name(path), [document_name(buffer.path)]):
                self._stopped.add(buffer)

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


def _register(sentences: Iterator[str], learner: Registrar) -> Iterator[None]:
    for first in sentences:
        if any(stretches(first)):
            break
        yield
    else:
        return  # and the lexicon stays unloaded
    if read := (yield from _load_reader()):
        for batch in find_terms(chain([first], sentences), read):
            yield from _hand_over(batch, learner) if batch else (None,)


def _hand_over(terms: list[Found], learner: Registrar) -> Iterator[None]:
    while not learner.store.wait(0.002):  # counts are compared with those on disk
        yield
    for start in range(0, len(terms), _TERMS_A_STEP):
        yield from learner.store.catch_up()  # half a dictionary would be trimmed as if it were the whole
        learner.register_found(terms[start : start + _TERMS_A_STEP])
        yield


def _opening(lines: list[str], path: Path | None) -> Iterator[str]:
    """The sentences at the start of a document."""
    count = bisect(list(accumulate(map(len, lines))), MOST_CHARACTERS) + 1
    yield from sentences("\n".join(lines[:count])[:MOST_CHARACTERS], syntax_of(path or ""))


def _load_reader() -> Generator[None, None, Reader | None]:
    """None if the lexicon is unusable, which the first conversion will report."""
    warmup.start()
    while warmup.is_running():
        time.sleep(0.002)
        yield
    from conversion.ranking.stretch_reader import StretchReader

    try:
        return StretchReader().read
    except ConversionError:
        return None
