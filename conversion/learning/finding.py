"""Finding the terms of a document, a little at a time."""

from collections.abc import Callable, Iterable, Iterator

from conversion.learning.extraction import Found, extract, stretches
from conversion.types import Word

Reader = Callable[[str], list[Word]]

_STRETCHES_A_BATCH = 200
_MOST_REMEMBERED = 100_000  # stretches


class TermFinder:
    """Reads each stretch once, however many sentences have it."""

    def __init__(self, read: Reader) -> None:
        self._read = read
        self._terms_of: dict[str, list[Found]] = {}
        self.reads = 0

    def terms_of(self, stretch: str) -> list[Found]:
        if (terms := self._terms_of.get(stretch)) is None:
            if len(self._terms_of) >= _MOST_REMEMBERED:
                self._terms_of.clear()
            terms = self._terms_of[stretch] = list(extract(self._read(stretch)))
            self.reads += 1
        return terms

    def terms_in(self, sentences: Iterable[str]) -> list[Found]:
        """Each term once, with its uses."""
        totals: dict[str, Found] = {}
        for sentence in sentences:
            for stretch in stretches(sentence):
                add_up(totals, self.terms_of(stretch))
        return list(totals.values())


def add_up(totals: dict[str, Found], terms: Iterable[Found]) -> None:
    """`totals` is by text. A term keeps the reading with which it was first found."""
    for found in terms:
        earlier = totals.get(found.text)
        totals[found.text] = earlier._replace(uses=earlier.uses + found.uses) if earlier else found


def find_terms(sentences: Iterable[str], read: Reader) -> Iterator[list[Found]]:
    """Batches of terms, with their uses so far. Between them come empty ones, each after a millisecond at most."""
    finder, totals, pending = TermFinder(read), dict[str, Found](), dict[str, None]()
    for sentence in sentences:
        for stretch in stretches(sentence):
            reads = finder.reads
            add_up(totals, terms := finder.terms_of(stretch))
            pending |= dict.fromkeys(found.text for found in terms)
            if finder.reads > reads and finder.reads % _STRETCHES_A_BATCH == 0:
                yield [totals[text] for text in pending]
                pending = {}
            elif finder.reads > reads:
                yield []
        yield []
    yield [totals[text] for text in pending]
