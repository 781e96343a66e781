"""Registering the terms that a document already holds, in steps short enough to fit between keys."""

import re
import time
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import count, takewhile
from typing import TYPE_CHECKING

from conversion.learning.extraction import extract, stretches
from conversion.types import ConversionError, Word
from editor.editor import Editor
from editor.japanese import warmup
from editor.text.buffer import Buffer

if TYPE_CHECKING:
    from editor.learning.session import DocumentLearner

MOST_CHARACTERS = 500_000
_MOST_LINES = 50_000
_SENTENCE = re.compile("[^。]{1,2000}")
_STRETCHES_A_BATCH = 500
_TERMS_A_STEP = 40

Reader = Callable[[str], list[Word]]


def register_document(editor: Editor, buffer: Buffer, learner: "DocumentLearner") -> Iterator[None]:
    """The steps for the text as it is now. Private mode, or closing the buffer, ends them."""
    steps = _register([] if editor.settings.private else buffer.lines[:_MOST_LINES], learner)
    while_wanted = takewhile(lambda _: not editor.settings.private and buffer in editor.buffers, count())
    return (step for _, step in zip(while_wanted, steps, strict=False))


def _register(lines: list[str], learner: "DocumentLearner") -> Iterator[None]:
    read: Reader | None = None
    terms_of: dict[str, list[tuple[Word, ...]]] = {}
    spelled: dict[str, tuple[Word, ...]] = {}
    counts: Counter[str] = Counter()
    pending: dict[str, None] = {}

    def hand_over() -> Iterator[None]:
        while not learner.store.wait(0.002):  # counts are compared with those on disk
            yield
        texts = list(pending)
        pending.clear()
        for start in range(0, len(texts), _TERMS_A_STEP):
            learner.register_found({spelled[text]: counts[text] for text in texts[start : start + _TERMS_A_STEP]})
            yield

    for stretch in _stretches(lines):
        if stretch and stretch not in terms_of:
            if read is None and (read := (yield from _load_reader())) is None:
                return
            terms_of[stretch] = list(extract(read(stretch)))
            yield
            if len(terms_of) % _STRETCHES_A_BATCH == 0:
                yield from hand_over()
        elif not stretch:
            yield
        for words in terms_of.get(stretch, ()):
            text = "".join(word.text for word in words)
            spelled.setdefault(text, words)
            counts[text] += 1
            pending[text] = None
    yield from hand_over()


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
