"""Phrases that a reading starts: from the input history, and from a table of set phrases."""

import re
from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator
from functools import cache
from heapq import nlargest
from pathlib import Path
from typing import NamedTuple

from conversion.learning.entries import HistoryLine

SHORTEST_TYPED = 3  # kana that call up a phrase
_SHORTEST_READING, _LONGEST_READING = 6, 300
_SENTENCE = re.compile("[^。．！？]+[。．！？]*")
# A history spells out control characters.
_INEXACT = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]|\^[@-_?]|\\x[0-9a-f]{2}|<U\+")
_AFTER_ANY = "\U0010ffff"


class Phrase(NamedTuple):
    reading: str
    text: str
    time: int = 0  # of its commit; 0 for a set phrase


class History:
    """One document's commits, oldest first."""

    def __init__(self, lines: Iterable[HistoryLine] = ()) -> None:
        self.lines = dict.fromkeys(lines)
        self._phrases = sorted(phrase for line in self.lines for phrase in _phrases_of(line))

    def add(self, line: HistoryLine) -> None:
        if line not in self.lines:
            self.lines[line] = None
            for phrase in _phrases_of(line):
                insort(self._phrases, phrase)

    def remove(self, line: HistoryLine) -> None:
        if line in self.lines:
            del self.lines[line]
            for phrase in _phrases_of(line):
                del self._phrases[bisect_left(self._phrases, phrase)]

    def become(self, other: "History") -> None:
        self.lines, self._phrases = other.lines, other._phrases

    def starting(self, reading: str) -> list[Phrase]:
        phrases = self._phrases
        return phrases[bisect_left(phrases, (reading,)) : bisect_left(phrases, (reading + _AFTER_ANY,))]


def latest(histories: Iterable[History], reading: str, count: int) -> list[Phrase]:
    """The newest phrases that `reading` starts."""
    found = (phrase for history in histories for phrase in history.starting(reading))
    return nlargest(count, found, key=lambda phrase: phrase.time)


def set_phrases(reading: str) -> list[Phrase]:
    """The formulas of letters and mail that `reading` starts, the commonest first."""
    return [phrase for phrase in _table() if phrase.reading.startswith(reading)]


@cache
def _table() -> list[Phrase]:
    lines = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()
    return [Phrase(reading, text) for reading, text in (line.split("\t") for line in lines if line[0] != "#")]


def _phrases_of(line: HistoryLine) -> Iterator[Phrase]:
    """A commit, and each of its sentences."""
    readings, texts = _SENTENCE.findall(line.reading), _SENTENCE.findall(line.text)
    sentences = zip(readings, texts, strict=True) if 1 < len(readings) == len(texts) else ()
    for reading, text in ((line.reading, line.text), *sentences):
        if _SHORTEST_READING <= len(reading) <= _LONGEST_READING and not _INEXACT.search(text):
            yield Phrase(reading, text, line.time)
