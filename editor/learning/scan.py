"""Registering the terms that a document already holds, in steps short enough to fit between keys."""

import re
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice
from typing import Protocol
from weakref import WeakKeyDictionary

from conversion.learning.extraction import Found, extract, stretches
from conversion.types import ConversionError, Word
from editor.core import warmup
from editor.core.editor import Editor
from editor.learning.stores import DirectoryStore
from editor.text.buffer import Buffer

MOST_CHARACTERS = 500_000
_MOST_LINES = 50_000
_SENTENCE = re.compile("[^。]{1,2000}")
_STRETCHES_A_BATCH = 200
_TERMS_A_STEP = 40
_HURRIED_STEPS = 400  # enough for a few pages, in a fraction of a second
_PAUSE = 0.15  # seconds since the last key

Reader = Callable[[str], list[Word]]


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
        editor.hooks.after_key.append(self._hold_off)

    def scan(self, buffer: Buffer, learner: Registrar) -> None:
        """Register the text as it is now. Private mode, or closing the buffer, ends it."""
        steps = self._unhurried[buffer] = _register(buffer.lines[:_MOST_LINES], learner)
        self._resume(buffer, steps)

    def hurry(self, buffer: Buffer) -> None:
        """Get ahead now, once a document, for a writer who asks for its terms before any pause."""
        if not self._editor.settings.private and (steps := self._unhurried.pop(buffer, None)):
            warmup.start()
            warmup.wait()
            for _ in islice(steps, _HURRIED_STEPS):
                pass

    def _hold_off(self) -> None:
        self._quiet_from = self._editor.scheduler.clock() + _PAUSE

    def _resume(self, buffer: Buffer, steps: Iterator[None]) -> None:
        self._editor.scheduler.idle(self._while_quiet(buffer, steps))

    def _while_quiet(self, buffer: Buffer, steps: Iterator[None]) -> Iterator[None]:
        editor = self._editor
        while not editor.settings.private and buffer in editor.buffers:
            if (wait := self._quiet_from - editor.scheduler.clock()) > 0:
                editor.scheduler.call_later(wait, lambda: self._resume(buffer, steps))
                return
            if next(steps, "done"):
                return
            yield


def _register(lines: list[str], learner: Registrar) -> Iterator[None]:
    read: Reader | None = None
    terms_of: dict[str, list[Found]] = {}
    totals: dict[str, Found] = {}
    pending: dict[str, Found] = {}
    for stretch in _stretches(lines):
        if stretch and stretch not in terms_of:
            if read is None and (read := (yield from _load_reader())) is None:
                return
            terms_of[stretch] = list(extract(read(stretch)))
            yield
            if len(terms_of) % _STRETCHES_A_BATCH == 0:
                yield from _hand_over(pending, learner)
        elif not stretch:
            yield
        for found in terms_of.get(stretch, ()):
            if earlier := totals.get(found.text):
                found = earlier._replace(uses=earlier.uses + found.uses)
            totals[found.text] = pending[found.text] = found
    yield from _hand_over(pending, learner)


def _hand_over(pending: dict[str, Found], learner: Registrar) -> Iterator[None]:
    while not learner.store.wait(0.002):  # counts are compared with those on disk
        yield
    yield from learner.store.catch_up()
    terms = list(pending.values())
    pending.clear()
    for start in range(0, len(terms), _TERMS_A_STEP):
        learner.register_found(terms[start : start + _TERMS_A_STEP])
        yield


def _stretches(lines: Iterable[str]) -> Iterator[str]:
    """What may hold terms, with an empty string for a pause after every 2,000 characters or so."""
    size = paused = 0
    for line in lines:
        for sentence in _SENTENCE.finditer(line, 0, MOST_CHARACTERS - size):
            yield from stretches(sentence[0])
            if (size := size + len(sentence[0])) > paused + 2000:
                paused = size
                yield ""
        if size >= MOST_CHARACTERS:
            return


def _load_reader() -> Generator[None, None, Reader | None]:
    """None if the lexicon is unusable, which the first conversion will report."""
    warmup.start()
    while warmup.is_running():
        time.sleep(0.002)
        yield
    from conversion.converter import Converter

    try:
        return Converter().read
    except ConversionError:
        return None
