"""Finding the terms of a document, a little at a time, and teaching a learner a whole document."""

from collections.abc import Callable, Iterable, Iterator

from conversion.learning.extraction import Found, extract, stretches
from conversion.learning.learner import Learner
from conversion.learning.retiring import unsupported
from conversion.pacing.pause import lines_of
from conversion.types import Word
from conversion.writer.library import difference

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


def register_terms(learner: Learner, sentences: Iterable[str], read: Reader) -> None:
    """All at once, so that the dictionary is written once and its limit keeps the most used."""
    learner.register_found({each.text: each for batch in find_terms(sentences, read) for each in batch}.values())


def put_document(learner: Learner, name: str, prose: str, read: Reader) -> None:
    """`prose` is as `sentences_of` gives it. If it is empty, the document is forgotten."""
    library = learner.memory.library
    _, gone = difference([library.texts.get(name, "")], [prose])
    library.put(name, prose)
    learner.retire(unsupported(learner.memory.own(), gone, library.texts.values()))
    register_terms(learner, lines_of(prose), read)
