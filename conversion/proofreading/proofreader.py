"""Reads documents a sentence at a time, and decides which rivals are worth the writer's attention."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from conversion.lattice.search import lexicon_path
from conversion.lattice.written import written_lattice
from conversion.markup import Syntax, prose_spans
from conversion.proofreading.findings import MISCONVERSION, Finding, Place
from conversion.proofreading.forms import has_old_form, is_old_style, usual_rivals
from conversion.proofreading.rivals import Rival, find_rivals
from conversion.proofreading.spelling import Spellings
from conversion.ranking.context import context_of, pieces_of
from conversion.ranking.models import open_models
from conversion.script.kana import KANJI, KANJI_CLASS
from conversion.types import Learned
from conversion.writer.writing import Tally, Writing

# Chosen on the writers' dev sets, in units of cost. The weights are for the logarithm of a count.
THRESHOLD = 3750
_ONE_KANJI = 1400  # is read with less certainty than a longer word
_OWN_WORD, _OWN_PAIR, _RIVAL_WORD, _RIVAL_PAIR = 120, 500, 480, 100
_RARITY = 0.15  # the share of the written words' cost in the lexicon that counts against them
_CLOSENESS = 2800
_SHORT, _SHORT_SIZE = 1000, 8  # a short sentence has less to make a gain from; this fades with more characters
_MOST_PROPOSALS, _CLOSE_SECOND = 3, 1000

_SENTENCE = re.compile("[^。．！？]{1,200}[。．！？]*")
_JAPANESE = re.compile(f"[ぁ-ヺ{KANJI_CLASS}]")
_BESIDE = 3  # characters on either side that make a word's phrase
_OUTSIDE_PHRASE = re.compile(r"\W")
_NEIGHBOURS = 20  # sentences on either side that tell the subject


class Sentence(NamedTuple):
    place: Place
    text: str


def sentences_of(document: int, text: str, syntax: Syntax) -> Iterator[Sentence]:
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    for start, end in prose_spans(text, syntax):
        line = bisect_right(starts, start) - 1
        for found in _SENTENCE.finditer(text, start, end):
            if _JAPANESE.search(found[0]):
                column = found.start() - starts[line]
                yield Sentence(Place(document, line, column, column + len(found[0])), found[0])


class Proofreader:
    def __init__(
        self, documents: Sequence[tuple[str, Syntax]], learned: Learned | None = None, writing: Writing | None = None
    ) -> None:
        """`writing` is the writer's other text. If it held these documents, each word would vouch for itself."""
        self._models, self._learned, self._writing = open_models(), learned, writing
        self.sentences = [each for number, pair in enumerate(documents) for each in sentences_of(number, *pair)]
        prose = "".join([f"{each.text}\n" for each in self.sentences])
        self._here, self._is_old_style = Writing([(Tally([prose]), 1)]), is_old_style(prose)
        self._spellings, self._misconversions = Spellings(), list[Finding]()

    def read(self, index: int, weigh: bool = True) -> None:
        """Take in one of `sentences`. Unless it is weighed, it only counts for the spelling of the others."""
        place, text = self.sentences[index]
        lattice = written_lattice(text)
        cost, nodes = lexicon_path(lattice)
        path = pieces_of(self._models, lattice, nodes)
        self._spellings.add(place, path)
        if weigh and KANJI.search(text):
            near = self.sentences[index + 1 : index + _NEIGHBOURS] + self.sentences[max(0, index - _NEIGHBOURS) : index]
            context = context_of(self._models, "".join([f"{each.text}\n" for each in near]))
            rivals = find_rivals(self._models, lattice, path, replace(context, writing=None))
            if self._is_old_style:  # the models know too little of these words to doubt them
                rivals = [rival for rival in rivals if not has_old_form(rival)]
            else:
                rivals += usual_rivals(self._models, text, cost, path)
            self._misconversions += self._judge(self.sentences[index], rivals)

    def findings(self) -> list[Finding]:
        """Of what was read, in order."""
        doubted = {finding.place[:3] for finding in self._misconversions}
        return sorted(self._misconversions + [f for f in self._spellings.findings() if f.place[:3] not in doubted])

    def _judge(self, sentence: Sentence, rivals: list[Rival]) -> Iterator[Finding]:
        scored = [(self._score(sentence.text, rival), rival) for rival in rivals]
        scored = sorted((each for each in scored if each[0] > THRESHOLD - _CLOSE_SECOND), reverse=True)
        taken: set[int] = set()
        for best, rival in scored:
            start, end = rival.written[0].start, rival.written[-1].end
            if best > THRESHOLD and taken.isdisjoint(range(start, end)):
                taken.update(range(start, end))
                close = [r.word.text for s, r in scored if r.written == rival.written and s > best - _CLOSE_SECOND]
                proposals, text = tuple(close[:_MOST_PROPOSALS]), sentence.text[start:end]
                phrase = _OUTSIDE_PHRASE.sub("", sentence.text[max(0, start - _BESIDE) : end + _BESIDE])
                place = sentence.place.part(start, end)
                yield Finding(place, MISCONVERSION, text, proposals, rival.word.reading, phrase=phrase)

    def _score(self, sentence: str, rival: Rival) -> float:
        start, end = rival.written[0].start, rival.written[-1].end
        own, other, reading = sentence[start:end], rival.word.text, rival.word.reading
        if self._learned and (
            self._learned.is_suppressed(reading, other) or any(w.text == own for w in self._learned.words(reading))
        ):
            return -math.inf  # the writer has registered the word, or barred its rival

        def uses(text: str, itself: int) -> tuple[float, float]:
            """How much the writer has the word, and has it beside these neighbours."""
            strings = (text, sentence[max(0, start - 1) : start] + text, text + sentence[end : end + 1])
            word, left, right = (
                math.log1p(max(0, self._here.count(string) - itself))
                + math.log1p(max(0, self._writing.count(string)) if self._writing else 0)
                for string in strings
            )
            return word, (left + right) / 2

        (own_word, own_pair), (rival_word, rival_pair) = uses(own, 1), uses(other, 0)
        counted = _RIVAL_WORD * rival_word + _RIVAL_PAIR * rival_pair - _OWN_WORD * own_word - _OWN_PAIR * own_pair
        rarity = _RARITY * fmean(piece.word.cost for piece in rival.written)
        sizes = _SHORT * min(1, _SHORT_SIZE / len(sentence)) - _ONE_KANJI * (len(own) == 1)
        return rival.gain + counted + rarity + sizes + _CLOSENESS * rival.closeness
