"""Finding the terms of a document, a little at a time."""

from collections.abc import Callable, Iterable, Iterator

from conversion.learning.extraction import Found, extract, stretches
from conversion.types import Word

Reader = Callable[[str], list[Word]]

_STRETCHES_A_BATCH = 200
_MOST_REMEMBERED = 100_000  # stretches


def find_terms(sentences: Iterable[str], read: Reader) -> Iterator[list[Found]]:
    """Batches of terms, with their uses so far. Between them come empty ones, each after about a millisecond."""
    terms_of: dict[str, list[Found]] = {}
    totals: dict[str, Found] = {}
    pending: dict[str, Found] = {}
    for sentence in sentences:
        for stretch in stretches(sentence):
            if stretch not in terms_of:
                if len(terms_of) >= _MOST_REMEMBERED:
                    terms_of.clear()
                terms_of[stretch] = list(extract(read(stretch)))
                if len(terms_of) % _STRETCHES_A_BATCH:
                    yield []
                else:
                    yield list(pending.values())
                    pending.clear()
            for found in terms_of[stretch]:
                if earlier := totals.get(found.text):
                    found = earlier._replace(uses=earlier.uses + found.uses)
                totals[found.text] = pending[found.text] = found
        yield []
    yield list(pending.values())
