"""The writer's text, cut into words: a directory's documents, an input history, and the text before the cursor.

All of it is made from what the learner holds now, and is kept in memory only. Text that has gone is thus never offered.
"""

import threading
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, pairwise
from weakref import WeakKeyDictionary

import numpy as np

from conversion.completion.choosing import Calm
from conversion.completion.cutting import as_sentences, cut
from conversion.completion.passages import Passages
from conversion.completion.vocabulary import Vocabulary
from conversion.learning.entries import HistoryLine
from conversion.learning.history import History
from conversion.pacing.pause import Pause, carry_on
from conversion.ranking.tokens import BOUNDARY
from conversion.storage.archive import Array
from conversion.writer.library import Library
from conversion.writer.rubies import without_rubies

_SHORTEST_PART, _LONGEST_PART = 400, 2500  # characters that are cut between two pauses
_LINES_A_PART = 13
_LATEST_LINES = 200  # at least so many of a history's commits are cut anew each time, as undoing may take them back
_LONGEST_CONTEXT = 4000  # characters
_FADING = 600  # words after which a use counts half toward a word's recent frequency
# A word in kanji that the table lacks takes a third of a millisecond to look up, so only the commonest are.
_READ_IN_DOCUMENTS, _READ_AT_A_COMMIT = 4000, 6
_START = np.array([BOUNDARY], np.int32)
NO_DOCUMENTS = Passages(_START)


class Texts:
    """Those of one directory."""

    def __init__(self) -> None:
        self.vocabulary = vocabulary = Vocabulary()
        self._cut: dict[int, Array] = {}  # the words of each part of the documents, by the hash of its text
        self._indexed: list[tuple[tuple[str, ...], Passages]] = []  # the latest, after the one that may still be in use
        self._histories: WeakKeyDictionary[History, tuple[list[HistoryLine], Array]] = WeakKeyDictionary()
        self._sentence = lru_cache(1024)(lambda sentence: cut(vocabulary, sentence))
        self._lock = threading.Lock()
        self.calm = Calm()  # it outlasts each composition
        self.is_prepared_elsewhere = False  # if so, documents that are not ready are done without, and not waited for

    def prepare(self, texts: Iterable[str], pause: Pause = carry_on) -> Passages:
        """Cut and index documents ahead of their use. Another thread may do this."""
        wanted = tuple(dict.fromkeys(texts))
        if passages := self._ready(wanted):
            return passages
        passages = Passages(self._cut_documents(wanted, pause), indexed=True)
        first = self.vocabulary.table.size
        own = (-passages.frequencies[first:]).argsort(kind="stable")[: np.count_nonzero(passages.frequencies[first:])]
        for word in self.vocabulary.unread((own[:_READ_IN_DOCUMENTS] + first).tolist()):
            pause()
            self.vocabulary.reading(word)
        with self._lock:
            self._indexed = [*self._indexed[-1:], (wanted, passages)]
        return passages

    def documents(self, library: Library) -> Passages:
        wanted = tuple(dict.fromkeys((*library.shared.values(), *library.texts.values())))
        passages = self._ready(wanted) if self.is_prepared_elsewhere else self.prepare(wanted)
        if not passages:
            return NO_DOCUMENTS
        with self._lock:
            while len(self._indexed) > 1 and self._indexed[0][1] is not passages:
                del self._indexed[0]
        return passages

    def recent(self, history: History, context: str) -> Passages:
        """A document's commits run on from one another, as they were written. The context comes last."""
        context, lines = context[-_LONGEST_CONTEXT:], list(history.lines)
        settled = max(0, len(lines) // _LATEST_LINES - 1) * _LATEST_LINES
        latest = lines[settled:]
        while latest and latest[-1].text in context:  # it would count twice
            latest.pop()
        committed = self._words("".join([line.text for line in latest]) + "\n")
        words = np.concatenate((self._earlier(history, lines[:settled]), *committed, *self._words(context)))
        for word in self.vocabulary.unread(dict.fromkeys(words[: -2 * _FADING : -1].tolist()))[:_READ_AT_A_COMMIT]:
            self.vocabulary.reading(word)
        return recent_passages(words)

    def _cut_documents(self, texts: Iterable[str], pause: Pause) -> Array:
        keys = []
        for part in (part for text in texts for part in _parts(without_rubies(text))):
            pause()  # which may stop the work. It then goes on from here the next time
            keys.append(key := hash(part))
            if key not in self._cut:
                self._cut[key] = cut(self.vocabulary, as_sentences(part))
        words = np.concatenate([_START, *(self._cut[key] for key in keys)])
        places = pairwise(accumulate((len(self._cut[key]) for key in keys), initial=len(_START)))
        self._cut = {key: words[start:end] for key, (start, end) in zip(keys, places, strict=True)}  # no second copy
        return words

    def _ready(self, wanted: tuple[str, ...]) -> Passages | None:
        return next((passages for known, passages in self._indexed if known == wanted), None)

    def _earlier(self, history: History, lines: list[HistoryLine]) -> Array:
        known, words = self._histories.get(history, ([], _START))
        if known != lines[: len(known)]:
            known, words = [], _START
        if len(known) == len(lines):
            return words
        added = cut(self.vocabulary, as_sentences("".join([line.text for line in lines[len(known) :]])))
        self._histories[history] = (lines, words := np.concatenate((words, added)))
        return words

    def _words(self, text: str) -> list[Array]:
        return [self._sentence(line) for line in as_sentences(text).splitlines(keepends=True) if line != "\n"]


def _parts(text: str) -> Iterator[str]:
    """Whole lines. Where a part ends depends on its last line, so an edit leaves most other parts as they were."""
    start = at = 0
    while start < len(text):
        end = text.find("\n", at, start + _LONGEST_PART) + 1
        if not end or (end - start > _SHORTEST_PART and (end - at) % _LINES_A_PART == 0):
            end = end or (at if at > start else start + _LONGEST_PART)
            yield text[start:end]
            start = end
        at = end


def recent_passages(words: Array) -> Passages:
    return Passages(words, 1 / (_FADING + np.arange(len(words), 0, -1.0)))


_of_library: WeakKeyDictionary[Library, Texts] = WeakKeyDictionary()
_lock = threading.Lock()


def texts_of(library: Library) -> Texts:
    with _lock:
        if library not in _of_library:
            _of_library[library] = Texts()
        return _of_library[library]
