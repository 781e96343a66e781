"""An entry of the Tab list. Importing this loads no data."""

from itertools import accumulate
from typing import NamedTuple

from conversion.completion.records import Completion
from conversion.learning.records import Suggestion
from conversion.types import Bunsetsu, Word

_LONGEST_LABEL = 30  # characters of a sentence that holds shorthands


class Offer(NamedTuple):
    """It stands for the reading from `start` on, and the converter writes the rest."""

    start: int
    bunsetsu: tuple[Bunsetsu, ...]
    shorthands: tuple[Suggestion, ...] = ()
    goes_on: bool = False  # it is a completion: its reading starts with what was typed, and is longer

    @staticmethod
    def of_term(term: Suggestion) -> "Offer":
        return Offer(term.start, (term.bunsetsu,), (term,))

    @staticmethod
    def of_completion(completion: Completion) -> "Offer":
        """Its words have no classes until it is taken."""
        groups: list[list[Word]] = []
        for word in completion.words:
            if word.opens or not groups:
                groups.append([])
            groups[-1].append(Word(word.reading, word.text, 0, 0))
        return Offer(len(completion.head), tuple(map(bunsetsu_of, groups)), goes_on=True)

    @property
    def text(self) -> str:
        return "".join(each.text for each in self.bunsetsu)

    @property
    def label(self) -> str:
        """What a list shows: of a sentence, the bunsetsu from its first term to its last."""
        if self.goes_on:
            return "…" * bool(self.start) + self.text
        places = self.places() or [0, len(self.bunsetsu) - 1]
        text = "".join(each.text for each in self.bunsetsu[places[0] : places[-1] + 1])
        is_cut = places[-1] + 1 < len(self.bunsetsu) or len(text) > _LONGEST_LABEL
        return "…" * bool(self.start or places[0]) + text[:_LONGEST_LABEL] + "…" * is_cut

    def places(self) -> list[int]:
        """The indexes of the bunsetsu that hold its terms."""
        terms = {each.term for each in self.shorthands}
        return [index for index, each in enumerate(self.bunsetsu) if terms.intersection(each.words)]

    def first_new(self, typed: int) -> int:
        """The index of the first bunsetsu that the converter would not have given for so many kana."""
        if not self.goes_on:
            return min(self.places(), default=0)
        ends = accumulate(len(each.reading) for each in self.bunsetsu)
        return next((at for at, end in enumerate(ends) if self.start + end > typed), len(self.bunsetsu) - 1)

    def new_text(self, typed: int) -> str:
        return "".join(each.text for each in self.bunsetsu[self.first_new(typed) :])

    def punctuated(self, reading: str, comma: str, full_stop: str) -> "Offer":
        """A completion with the marks that the reading has, and after it those that are given."""
        at, marks, bunsetsu = self.start, {"、": comma, "。": full_stop}, []
        for each in self.bunsetsu:
            words = []
            for word in each.words:
                mark = word.text in marks and word.text == word.reading and (reading[at : at + 1] or marks[word.text])
                words.append(word._replace(reading=mark, text=mark) if mark else word)
                at += len(word.reading)
            bunsetsu.append(bunsetsu_of(words))
        return self._replace(bunsetsu=tuple(bunsetsu))

    def beyond(self, reading: str) -> str:
        """What to show after the reading: とう after ありが, 研究 after けんき, and →自然言語処理 after しげんしょ."""
        if not self.goes_on:
            return "→" + self.label.lstrip("…")
        at, words = self.start, [word for each in self.bunsetsu for word in each.words]
        while len(words) > 1 and at + len(words[0].reading) <= len(reading):
            at += len(words.pop(0).reading)
        return "".join(word.text for word in words).removeprefix(reading[at:])


def bunsetsu_of(words: list[Word]) -> Bunsetsu:
    return Bunsetsu("".join(word.reading for word in words), "".join(word.text for word in words), tuple(words))
