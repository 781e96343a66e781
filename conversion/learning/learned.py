"""All that conversion asks of what was learned. `Learner` answers it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from conversion.learning.history import History
from conversion.learning.records import Suggestion
from conversion.learning.shorthand import Search
from conversion.learning.words import joined
from conversion.types import Vocabulary, Word
from conversion.writer.library import Library

if TYPE_CHECKING:
    from conversion.writer.writing import Writing


class Learned(Vocabulary, ABC):
    """The user's words and past choices, which a `Vocabulary` gives, with their documents, terms and commits."""

    @property
    @abstractmethod
    def writing(self) -> "Writing | None":
        """The counts and habits of the writer's documents, if there are any."""

    @property
    @abstractmethod
    def marks(self) -> Mapping[str, str]:
        """The form that the writer keeps to, by the mark's name in script/marks.py."""

    def allows(self, *words: Word) -> bool:
        """Whether none of the words is suppressed, nor all of them as one."""
        return not any(self.is_suppressed(word.reading, word.text) for word in (*words, joined(words)))

    @abstractmethod
    def has_term(self, text: str) -> bool:
        """Whether a term is spelled so."""

    @abstractmethod
    def chosen_stretches(self, reading: str) -> Iterable[tuple[int, int]]:
        """The start and end of each stretch of `reading` for which the writer once chose a spelling."""

    # For suggestions

    @property
    @abstractmethod
    def term_uses(self) -> float:
        """The uses of all terms together, of which one term's are a share."""

    @abstractmethod
    def search(self, reading: str, context: str = "") -> Search:
        """The terms that stretches of `reading` may be short for."""

    @abstractmethod
    def suggest(self, reading: str, limit: int = 9, context: str = "") -> list[Suggestion]:
        """Terms for the end of `reading`, then user words that complete it, then doubtful terms."""

    # For completion

    @property
    @abstractmethod
    def library(self) -> Library:
        """The text of the writer's documents."""

    @property
    @abstractmethod
    def histories(self) -> Sequence[History]:
        """The input histories of the directory's documents, that of this one last."""

    @property
    @abstractmethod
    def forgotten_texts(self) -> Iterable[str]:
        """Terms and offers that the writer does not want to be offered."""

    @abstractmethod
    def terms_starting(self, prefix: str) -> Iterable[tuple[Word, int]]:
        """The terms whose readings start with at least two kana, each with its uses."""

    @abstractmethod
    def words_starting(self, prefix: str) -> Iterable[Word]:
        """The first few of the user's words whose readings start so."""

    # For `Converter.learn` and `Converter.forget`. `read` cuts finished text into words.

    @abstractmethod
    def learn_document(self, name: str, prose: str, read: Callable[[str], list[Word]]) -> None:
        """Learn `prose`, as `sentences_of` gives it, in place of any document of this name."""

    @abstractmethod
    def forget_document(self, name: str) -> None:
        """Take back what the document of this name taught."""
