"""The converter: readings in, conversions out."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from conversion.lattice.graph import ranges
from conversion.learning.handed import Handed
from conversion.learning.learned import Learned
from conversion.learning.learner import Learner
from conversion.lexicon.classes import Role, class_name, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.lists.analysis import Analysis
from conversion.markup import syntax_of
from conversion.ranking.context import read_text
from conversion.ranking.models import open_models
from conversion.types import MAX_READING, Bunsetsu, Conversion, ConversionError, Preference, Vocabulary, Word
from conversion.writer.prose import sentences_of

_READINGS_SEARCHED = 150  # for a prediction, shortest first


class Converter:
    """Converts readings to mixed kana and kanji. It reads no user file and writes nothing."""

    def __init__(
        self, learned: Learned | Vocabulary | None = None, *, idiom_strict: bool = False, idiom_codes: int = 3
    ) -> None:
        if idiom_codes not in (2, 3):
            raise ValueError(f"idiom_codes is 2 or 3, not {idiom_codes!r}")
        if learned is None:
            learned = Learner()
        self._learned = learned if isinstance(learned, Learned) else Handed(learned)
        self._idiom_style = idiom_strict, idiom_codes
        self._lexicon, self._models = open_lexicon(), open_models()

    def convert(self, reading: str, context: str = "") -> Conversion:
        """The likeliest conversion of `reading`, typed after the text `context`. Only hiragana is ever changed."""
        return self.analyse(reading, context).best

    def nbest(self, reading: str, count: int, context: str = "") -> list[Conversion]:
        """Up to `count` conversions with different texts, the likeliest first."""
        return self.analyse(reading, context).nbest(count)

    def expand(self, reading: str, context: str = "") -> Conversion:
        """What Tab gives: the conversion with any shorthands for learned terms written out, or a completed phrase."""
        return self.suggestions(reading, 1, context)[0]

    def suggestions(self, reading: str, count: int, context: str = "") -> list[Conversion]:
        """Up to `count` entries of the Tab list, or the plain conversion if it is empty."""
        from conversion.suggestions.suggester import Suggester

        def analyse(typed: str, preferences: Sequence[Preference]) -> Analysis:
            return self.analyse(typed, context, preferences=preferences)

        _check_length(reading)
        suggester = Suggester(self._learned, context, analyse, self.predict)
        found = []
        for offer in islice(suggester.offers(reading), count):
            *head, last = suggester.completed(reading, offer).bunsetsu
            typed = reading[sum(len(each.reading) for each in head) :]  # a completion has a longer reading of its own
            found.append(Conversion((*head, Bunsetsu(typed, last.text, last.words))))
        return found or [self.convert(reading, context)]

    def analyse(
        self,
        reading: str,
        context: str = "",
        *,
        fixed: Sequence[Bunsetsu] = (),
        lengths: Sequence[int] = (),
        preferences: Sequence[Preference] = (),
    ) -> Analysis:
        """Convert, keeping the first bunsetsu as `fixed` has them, and giving the next ones readings of `lengths`.

        `preferences` count beside the learned ones, in this conversion alone.
        """
        _check_length(reading)
        if not reading.startswith("".join([bunsetsu.reading for bunsetsu in fixed])):
            raise ValueError("the fixed bunsetsu do not begin the reading")
        return Analysis(self._models, reading, context, self._learned, self._idiom_style, fixed, lengths, preferences)

    def learn(self, text: str, name: str = "") -> None:
        """Learn a document's words, spellings and terms, in place of any of this `name`, whose suffix tells markup."""
        prose = sentences_of(text, syntax_of(name))
        self._learned.learn_document(name or prose, prose, self.read)

    def forget(self, name: str) -> None:
        """Take back what the document of this name taught."""
        if name:
            self._learned.forget_document(name)

    def predict(self, prefix: str, limit: int = 5) -> list[Word]:
        """Common words whose reading goes on from `prefix`."""
        found = [
            pair
            for pair in islice(self._lexicon.readings_starting_with(prefix), _READINGS_SEARCHED)
            if pair[0] != prefix
        ]
        if not prefix or not found:
            return []
        counts = np.array([len(entries) for _, entries in found])
        entries = ranges(np.array([entries.start for _, entries in found]), counts)
        readings = np.arange(len(found)).repeat(counts)
        words: dict[str, Word] = {}
        for index in self._models.priors[entries].sum(1).argsort(kind="stable").tolist():
            word = self._lexicon.word(found[readings[index]][0], int(entries[index]))
            if _stands_alone(word) and not self._learned.is_suppressed(word.reading, word.text):
                words.setdefault(word.text, word)
                if len(words) >= limit:
                    break
        return list(words.values())[:limit]

    def read(self, text: str) -> list[Word]:
        """The words of finished text, with their readings in hiragana."""
        _check_length(text)
        return [piece.word for piece in read_text(self._models, text)]


def _check_length(reading: str) -> None:
    if len(reading) > MAX_READING:
        raise ConversionError(f"the reading has {len(reading):,} characters, and the limit is {MAX_READING:,}")


def _stands_alone(word: Word) -> bool:
    """Whether a word begins a bunsetsu and needs no ending."""
    form = class_name(word.right_id).split(",")[5]
    return roles()[word.left_id] in (Role.NOUN, Role.VERB, Role.ADJECTIVE, Role.MODIFIER) and form in ("*", "基本形")
