"""What is known whole, and not word by word: terms, registered words, earlier commits, and the formulas of letters.

Each has a chance of its own, whatever precedes it, and competes with all other spellings of the keys.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from conversion.completion.cutting import as_sentences, cut
from conversion.completion.model import Model
from conversion.completion.sounds import PLAIN_MARKS
from conversion.learning.entries import LONGEST_TEXT, HistoryLine
from conversion.learning.learned import Learned
from conversion.writer.variants import open_variants

_TERMS = 0.01  # the chance of all terms together, beyond what the writer's text gives them
_REGISTERED = 2e-4  # the chance of a word of the personal dictionary
_COMMITS = 0.015  # over a commit's age in commits, the chance that it is repeated whole
_ELSEWHERE = 0.2  # of that, for a commit in another document
_FORMULA = 1e-4  # the chance of the commonest of those that begin alike
_ODDS_A_KANA = 0.2  # that a commit is repeated, for each kana from the third on that agrees with it
_MOST_ODDS = 0.8
_FEW = 20  # added to a count, so that the first term or commit of a directory is not taken for all of them
_SHORTEST_PREFIX = 2  # kana that call up a term or a registered word
_SHORTEST_TYPED = 3  # kana that call up a commit or a formula
_SHORTEST_COMMIT = 6  # kana
_MOST = 3  # commits, or formulas, for one reading


class Listed(NamedTuple):
    words: tuple[tuple[str, str], ...]  # readings and texts
    chance: float

    @property
    def reading(self) -> str:
        return "".join([reading for reading, _ in self.words])


class Lists:
    """Those of one composition."""

    def __init__(self, learned: Learned, model: Model) -> None:
        self._learned, self._model = learned, model
        self.words = lru_cache(256)(self._words)
        self._in_words = lru_cache(256)(self._cut)
        self._commits = lru_cache(4)(self._commits_opening)

    def _words(self, prefix: str) -> list[Listed]:
        """The terms and registered words whose readings start so."""
        if len(prefix) < _SHORTEST_PREFIX:
            return []
        uses = self._learned.term_uses + _FEW
        found = [(word, _TERMS * count / uses) for word, count in self._learned.terms_starting(prefix)]
        found += [(word, _REGISTERED) for word in self._learned.words_starting(prefix)]
        return [Listed(self._in_words(*word[:2]), chance) for word, chance in found if word.text.isprintable()]

    def phrases(self, reading: str, others: float) -> Iterator[Listed]:
        """The commits and formulas that a whole reading starts. `others` is the chance of all its other spellings.

        However likely those are, a reading that has agreed with a commit for some kana may well be that commit again.
        """
        if len(reading) >= _SHORTEST_TYPED:
            commits = [each for each in self._commits(reading[:_SHORTEST_TYPED]) if each[0][0].startswith(reading)]
            odds = min(_MOST_ODDS, _ODDS_A_KANA * (len(reading) - _SHORTEST_TYPED + 1))
            scale = 1 + odds * others / sum(chance for _, chance in commits) if commits else 1
            for phrase, chance in commits[:_MOST]:
                yield Listed(self._in_words(*phrase), chance * scale)
            for phrase, chance in [each for each in _formulas() if each[0][0].startswith(reading)][:_MOST]:
                yield Listed(tuple(map(self._as_the_writer_spells, self._in_words(*phrase))), chance)

    def _commits_opening(self, opening: str) -> list[tuple[tuple[str, str], float]]:
        found: dict[tuple[str, str], float] = {}
        age, weight = _FEW, _COMMITS
        for history in reversed(self._learned.histories):
            age += len(history.lines)
            for number, line in enumerate(history.lines, 1):
                if line[1].startswith(opening) and _is_phrase(line):
                    phrase = (line.reading.translate(PLAIN_MARKS), line.text.translate(PLAIN_MARKS))
                    found[phrase] = found.get(phrase, 0) + weight / (age - number)
            weight = _COMMITS * _ELSEWHERE
        return sorted(found.items(), key=lambda item: -item[1])

    def _cut(self, reading: str, text: str) -> tuple[tuple[str, str], ...]:
        """A phrase's words, as far from each end as their usual readings are the phrase's."""
        vocabulary = self._model.vocabulary
        numbers = [word for word in cut(vocabulary, as_sentences(text)).tolist() if word]
        words = [(vocabulary.reading(word), vocabulary.text(word)) for word in numbers]
        head, tail = list[tuple[str, str]](), list[tuple[str, str]]()
        while len(words) > 1 and reading[:-1].startswith(words[0][0]) and text.startswith(words[0][1]):
            head.append(word := words.pop(0))
            reading, text = reading[len(word[0]) :], text[len(word[1]) :]
        while len(words) > 1 and reading[1:].endswith(words[-1][0]) and text.endswith(words[-1][1]):
            tail.insert(0, word := words.pop())
            reading, text = reading[: -len(word[0])], text[: -len(word[1])]
        return (*head, (reading, text), *tail)

    def _as_the_writer_spells(self, word: tuple[str, str]) -> tuple[str, str]:
        variants, model = open_variants(), self._model
        if not (form := variants.forms.get(word)):
            return word

        def uses(text: str) -> float:
            number = model.vocabulary.find(text)
            return float(model.frequencies[1:, number].sum()) if number and number < model.size else 0.0

        same = variants.words[form.spelling]
        others = [text for text, other in variants.by_reading[word[0]] if variants.words[other.spelling] == same]
        return word[0], max((word[1], *others), key=uses)


def _is_phrase(line: HistoryLine) -> bool:
    """A history spells out control characters, as ^[ and the like, so a line with such marks may not be exact."""
    is_exact = line.text.isprintable() and not {"^", "\\", "<"} & set(line.text)
    return is_exact and _SHORTEST_COMMIT <= len(line.reading) <= LONGEST_TEXT


@cache
def _formulas() -> list[tuple[tuple[str, str], float]]:
    found, alike = [], Counter[str]()
    for line in Path(__file__).with_name("formulas.tsv").read_text("utf-8").splitlines()[1:]:
        reading, text = line.split("\t")
        found.append(((reading, text), _FORMULA / 2 ** alike[reading[:4]]))
        alike[reading[:4]] += 1
    return found
