"""Parses each sentence once, runs the rules over it, and turns their notes into findings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from conversion.markup import GAP, Document
from conversion.pacing.pause import Pause, carry_on
from conversion.proofreading.findings import (
    MISCONVERSION,
    SPELLING,
    STYLE,
    TYPO,
    Finding,
    Place,
    Reason,
    difference,
)
from conversion.proofreading.manuscript import JAPANESE, Manuscript, Sentence, Writer
from conversion.proofreading.parsing import parse
from conversion.proofreading.rules import RULES
from conversion.proofreading.rules.rule import Batch, Note, Parsed

BATCH = 5000  # characters that are read together: more are faster, but take more memory
_BESIDE = 3  # characters on either side that make a word's phrase
_OUTSIDE_PHRASE = re.compile(r"\W")
_NO_KEY = re.compile(r"[\s#]")  # what the file of accepted findings cannot hold
_BRACKETS = (Reason.NOT_CLOSED, Reason.NOT_OPENED)

Notes = dict[int, list[tuple[int, Note]]]  # by sentence, each with the number of its rule


class Proofreader:
    def __init__(
        self, documents: Sequence[Document], writer: Writer, style: bool = False, pause: Pause = carry_on
    ) -> None:
        self.manuscript, self._pause = Manuscript(documents, writer, pause), pause
        self.sentences = self.manuscript.sentences
        self._rules = [rule for rule in RULES if style or rule.kind != STYLE]

    def batches(self, numbers: Iterable[int], size: int = BATCH) -> list[list[int]]:
        """Some of `sentences`, in groups of about `size` characters. Those of one length are read fastest together."""
        found, room = list[list[int]](), 0
        for number in sorted(numbers, key=lambda number: len(self.sentences[number].text)):
            if room <= 0:
                found.append([])
                room = size
            found[-1].append(number)
            room -= len(self.sentences[number].text)
        return found

    def read(self, numbers: Sequence[int], judge: bool = True) -> Notes:
        """Take notes on some sentences. Unless they are judged, they are only something to compare the others with."""
        notes: Notes = {number: [] for number in numbers}
        texts = {number: text for number in numbers if JAPANESE.search(text := self.sentences[number].text)}
        parses = parse(list(texts.values()), self._pause)
        batch = Batch(
            self.manuscript, [Parsed(*a, *b) for a, b in zip(texts.items(), parses, strict=True)], self._pause
        )
        for index, rule in enumerate(self._rules):
            for note in rule.read(batch) if texts and (judge or rule.compares) else ():
                notes[note.sentence].append((index, note))
            self._pause()
        return notes

    def findings(self, notes: Notes) -> list[Finding]:
        """In the order of the documents. Notes may come from a sentence of the same text in an earlier reading."""
        by_rule = defaultdict(list)
        for number in sorted(notes):
            for index, note in notes[number]:
                by_rule[index].append(note if note.sentence == number else note._replace(sentence=number))
        found, taken = list(self._unclosed()), defaultdict[int, set[int]](set)
        for index, rule in enumerate(self._rules):
            self._pause()
            for note in rule.settle(self.manuscript, by_rule[index]):
                self._pause()
                places = range(note.start, note.start + 1 if note.reason in _BRACKETS else note.end)
                near = range(places.start - rule.margin, places.stop + rule.margin)
                if taken[note.sentence].isdisjoint(near) and not self._is_meant(rule.kind, note):
                    taken[note.sentence].update(places)
                    found.append(_finding(self.sentences[note.sentence], rule.kind, note))
        return sorted(found, key=lambda finding: finding.place)

    def _is_meant(self, kind: str, note: Note) -> bool:
        """Whether the writer has vouched for the text, by giving it ruby or by registering it."""
        if kind == STYLE or note.reason in _BRACKETS:
            return False
        sentence = self.sentences[note.sentence]
        start, end, _ = difference(sentence.text[note.start : note.end], note.proposals[0])
        start, end = note.start + start, note.start + end
        if note.reason != Reason.LOOK_ALIKE and sentence.has_ruby(start, end):
            return True
        words = self.manuscript.registered_in(sentence.text, note.start, note.end) if kind != SPELLING else ()
        return any(
            kind == MISCONVERSION or (word.start < end and start < word.stop and len(word) > 1) for word in words
        )

    def _unclosed(self) -> Iterator[Finding]:
        for number, document in enumerate(self.manuscript.documents):
            for line, column, mark in document.unclosed:
                spots = tuple((line, column + at) for at in range(len(mark)))
                place, key = Place(number, line, column, column + len(mark)), _key(mark, "")
                yield Finding(place, TYPO, mark, (), spots, key, Reason.BLOCK_NOT_CLOSED)


def _key(text: str, proposal: str) -> tuple[str, str]:
    return _NO_KEY.sub("", text) or "-", _NO_KEY.sub("", proposal) or "-"


def _phrase(sentence: Sentence, note: Note) -> str:
    """A note's text with its neighbours, as far as they stand beside it in the source."""
    text, place = sentence.text, sentence.paragraph.place

    def joins(at: int) -> bool:
        line, column = place(sentence.offsets[at] - 1)
        return place(sentence.offsets[at]) == (line, column + 1) and GAP not in text[at - 1 : at + 1]

    start, end = note.start, min(note.end, len(text))
    while start > max(0, note.start - _BESIDE) and joins(start):
        start -= 1
    while end < min(len(text), note.end + _BESIDE) and joins(end):
        end += 1
    return _OUTSIDE_PHRASE.sub("", text[start:end])


def _finding(sentence: Sentence, kind: str, note: Note) -> Finding:
    paragraph, size = sentence.paragraph, len(sentence.text)
    stop = note.end + len(note.ending)  # what closes a bracket may lie in a later sentence
    start, end = sentence.offsets[note.start], sentence.offsets[min(stop, size)] + max(0, stop - size)
    first = note.proposals[0] if note.proposals else ""
    is_everywhere = note.reason == Reason.RARER_SPELLING
    key = _key(sentence.text[note.start : note.end] if is_everywhere else _phrase(sentence, note), first)
    proposals = tuple(proposal + note.ending for proposal in note.proposals)
    place = Place(sentence.document, *paragraph.places(start, end)[0])
    spots = tuple(map(paragraph.place, range(start, end)))
    return Finding(
        place, kind, paragraph.text[start:end], proposals, spots, key, note.reason, note.reading, note.ending, note.uses
    )
