"""Registering the terms that a text holds, in steps short enough to fit between keys."""

import time
from bisect import bisect
from collections.abc import Callable, Generator, Iterator
from itertools import accumulate, chain
from pathlib import Path

from conversion.learning.extraction import Found, stretches
from conversion.learning.finding import Reader, find_terms
from conversion.markup import syntax_of
from conversion.types import ConversionError
from conversion.writer.prose import sentences
from editor.ime import warmup
from editor.ime.directory.opening import DocumentLearner

MOST_CHARACTERS, MOST_LINES = 500_000, 50_000  # of a document that is opened
_TERMS_A_STEP = 40


def register(texts: Iterator[str], learner: DocumentLearner, is_there: Callable[[str], bool]) -> Iterator[None]:
    """Each of the texts is a sentence. This takes a while, so a term counts only if it still `is_there` when found."""
    for first in texts:
        if any(stretches(first)):
            break
        yield
    else:
        return  # and the lexicon stays unloaded
    if read := (yield from _load_reader()):
        for batch in find_terms(chain([first], texts), read):
            yield from _hand_over(batch, learner, is_there) if batch else (None,)


def _hand_over(terms: list[Found], learner: DocumentLearner, is_there: Callable[[str], bool]) -> Iterator[None]:
    while not learner.store.wait(0.002):  # counts are compared with those on disk
        yield
    for start in range(0, len(terms), _TERMS_A_STEP):
        yield from learner.store.catch_up()  # half a dictionary would be trimmed as if it were the whole
        learner.register_found([each for each in terms[start : start + _TERMS_A_STEP] if is_there(each.text)])
        yield


def opening_of(lines: list[str], path: Path | None) -> Iterator[str]:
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
