"""The documents that are proofread together, as sentences, with what is known of their writer."""

import re
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from conversion.learning.learned import Learned
from conversion.markup import Document, Paragraph
from conversion.pacing.pause import Pause, carry_on
from conversion.proofreading.ages import Age, age_of
from conversion.script.kana import KANJI_CLASS, compose_kana
from conversion.storage.archive import Array
from conversion.writer.index import Query
from conversion.writer.writing import Tally, Writing

JAPANESE = re.compile(f"[ぁ-ヺ\u2e80-\u2fdf{KANJI_CLASS}]")
_SENTENCE = re.compile("[^。．！？\n]{1,200}(?:(?<=\\d)．\\d[^。．！？\n]{0,200})?[。．！？]{0,9}")
_DECOMPOSED = re.compile("[ぁ-ヿ][\u3099\u309a]")
_LONGEST_QUOTE = 4000  # characters
_LONGEST_REGISTERED = 24  # characters


class Writer(NamedTuple):
    learned: Learned | None = None
    writing: Writing | None = None  # their other text. If it held these documents, each word would vouch for itself
    registered: Container[str] = ()  # their own words, in every inflection


class Sentence(NamedTuple):
    document: int
    paragraph: Paragraph
    offsets: Sequence[int]  # where in the paragraph each character of `text` begins, and where the last one ends
    text: str  # with a kana and its separate voicing mark as one character

    @property
    def lines(self) -> range:
        first, last = (self.paragraph.place(at)[0] for at in (self.offsets[0], self.offsets[-1] - 1))
        return range(first, last + 1)

    def is_inside(self, openers: str, closers: str, at: int) -> bool:
        """Whether one of these brackets is open at a place."""
        before = self.paragraph.text[max(0, self.offsets[at] - _LONGEST_QUOTE) : self.offsets[at]]
        return sum(map(before.count, openers)) > sum(map(before.count, closers))

    def has_ruby(self, start: int, end: int) -> bool:
        return any(self.offsets[start] < each.end and each.start < self.offsets[end] for each in self.paragraph.rubies)


def _sentences(document: int, paragraph: Paragraph) -> Iterator[Sentence]:
    for found in _SENTENCE.finditer(paragraph.text) if JAPANESE.search(paragraph.text) else ():
        text, offsets = found[0], range(found.start(), found.end() + 1)
        pairs = _DECOMPOSED.finditer(text)
        if marks := {found.start() + pair.end() - 1 for pair in pairs if len(compose_kana(pair[0])) == 1}:
            text = _DECOMPOSED.sub(lambda pair: compose_kana(pair[0]), text)
            yield Sentence(document, paragraph, [at for at in offsets if at not in marks], text)
        else:
            yield Sentence(document, paragraph, offsets, text)


class Manuscript:
    def __init__(self, documents: Sequence[Document], writer: Writer, pause: Pause = carry_on) -> None:
        self.documents, self.writer = documents, writer
        self.sentences: list[Sentence] = []
        self._ages: list[Age] = []  # of each document
        for number, document in enumerate(documents):
            first = len(self.sentences)
            for paragraph in document.paragraphs:
                pause()
                self.sentences += _sentences(number, paragraph)
            self._ages.append(age_of([each.text for each in self.sentences[first:]], pause))
        # A sentence that was copied counts once, so that its typo does not pass for a habit.
        self.tally = Tally(["".join(dict.fromkeys([f"{each.text}\n" for each in self.sentences]))], pause)

    def is_old(self, sentence: int) -> bool:
        return self._ages[self.sentences[sentence].document] == Age.OLD

    def is_dated(self, sentence: int) -> bool:
        return self._ages[self.sentences[sentence].document] >= Age.DATED

    def counts(self, strings: Sequence[str], closed: Array | bool = False) -> tuple[Array, Array]:
        """How often each string is in the documents, and in the writer's other text. See `Query.of`."""
        if not strings:
            return np.zeros(0), np.zeros(0)
        query, writing = Query.of(strings, closed), self.writer.writing
        return self.tally.index.count(query), np.maximum(writing.counts(query), 0) if writing else np.zeros(
            len(strings)
        )

    def uses(self, katakana: str) -> int:
        """How often a word stands whole, in the documents and in the writer's other text."""
        return self.tally.words[katakana] + (self.writer.writing.uses(katakana)[1] if self.writer.writing else 0)

    def registered_in(self, text: str, start: int, end: int) -> Iterator[range]:
        """The registered words of a text that overlap a stretch of it."""
        for first in range(max(0, start - _LONGEST_REGISTERED), end) if self.writer.registered else ():
            for stop in range(max(first, start) + 1, min(first + _LONGEST_REGISTERED, len(text)) + 1):
                if text[first:stop] in self.writer.registered:
                    yield range(first, stop)
