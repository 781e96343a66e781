"""What was learned, when another program keeps it."""

from conversion.learning.finding import Reader
from conversion.learning.learner import Learner
from conversion.types import LearnedCut, Preference, Vocabulary, Word


class Handed(Learner):
    """A program's own `Vocabulary`, with no documents, terms or history."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        super().__init__()
        self._vocabulary = vocabulary

    def has_prefix(self, reading: str) -> bool:
        return self._vocabulary.has_prefix(reading)

    def words(self, reading: str) -> list[Word]:
        return list(self._vocabulary.words(reading))

    def suppresses_any(self) -> bool:
        return self._vocabulary.suppresses_any()

    def is_suppressed(self, reading: str, text: str) -> bool:
        return self._vocabulary.is_suppressed(reading, text)

    def preferences(self, reading: str, context: str) -> list[Preference]:
        return list(self._vocabulary.preferences(reading, context))

    def cuts(self, reading: str) -> list[LearnedCut]:
        return list(self._vocabulary.cuts(reading))

    def learn_document(self, name: str, prose: str, read: Reader) -> None:
        raise TypeError("this converter was handed what it knows, and cannot learn")
