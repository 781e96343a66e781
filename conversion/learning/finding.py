"""Finding the terms of a document, a little at a time."""

from collections.abc import Callable, Iterable, Iterator

from conversion.learning import ruby
from conversion.learning.extraction import Found, extract, stretches
from conversion.types import Word
from conversion.writer.rubies import pair_in

Reader = Callable[[str], list[Word]]

_STRETCHES_A_BATCH = 200
_MOST_REMEMBERED = 100_000  # stretches


class TermFinder:
    """Reads each stretch once, however many sentences have it."""

    def __init__(self, read: Reader) -> None:
        self._read = read
        self._terms_of: dict[str, list[Found]] = {}
        self._ruby_words: dict[str, dict[str, Word]] = {}  # by their first character, and their text
        self.reads = 0

    def terms_by_stretch(self, sentence: str) -> Iterator[list[Found]]:
        """A ruby's line gives a word that the lexicon lacks its reading, here and in the sentences after it."""
        if not sentence.startswith("｜") or not (pair := pair_in(sentence)):
            yield from map(self._terms_in_stretch, stretches(sentence))
        elif len(pair.base) > 1 and ruby.kind_of(pair) in (ruby.Kind.NEW_WORD, ruby.Kind.HOMOPHONE):
            word = self._ruby_words.setdefault(pair.base[0], {})[pair.base] = ruby.word_of(pair)
            self.reads += 1
            yield [Found(word.reading, word.text, (word,), 0, by_ruby=True)]

    def _terms_in_stretch(self, stretch: str) -> list[Found]:
        if self._ruby_words and (words := self._read_by_ruby(stretch)):
            self.reads += 1
            given = [word for word in words if word.text in self._ruby_words.get(word.text[0], ())]
            found = {word.text: Found(word.reading, word.text, (word,), 1) for word in given}  # however short
            found |= {each.text: each for each in extract(words)}
            return [each._replace(by_ruby=any(word in each.words for word in given)) for each in found.values()]
        if (terms := self._terms_of.get(stretch)) is None:
            if len(self._terms_of) >= _MOST_REMEMBERED:
                self._terms_of.clear()
            terms = self._terms_of[stretch] = list(extract(self._read(stretch)))
            self.reads += 1
        return terms

    def _read_by_ruby(self, text: str) -> list[Word] | None:
        """None if it holds no word that a ruby has read."""
        for at, char in enumerate(text):
            bases = [base for base in self._ruby_words.get(char, ()) if text.startswith(base, at)]
            if base := max(bases, key=len, default=""):
                before, after = text[:at], text[at + len(base) :]
                rest = (self._read_by_ruby(after) or self._read(after)) if after else []
                return [*(self._read(before) if before else ()), self._ruby_words[char][base], *rest]
        return None

    def terms_in(self, sentences: Iterable[str]) -> list[Found]:
        """Each term once, with its uses."""
        totals: dict[str, Found] = {}
        for sentence in sentences:
            for terms in self.terms_by_stretch(sentence):
                add_up(totals, terms)
        return list(totals.values())


def add_up(totals: dict[str, Found], terms: Iterable[Found]) -> None:
    """`totals` is by text. A term keeps the reading with which it was first found, unless a ruby gives another."""
    for found in terms:
        if earlier := totals.get(found.text):
            found = (found if found.by_ruby else earlier)._replace(uses=earlier.uses + found.uses)
        totals[found.text] = found


def find_terms(sentences: Iterable[str], read: Reader) -> Iterator[list[Found]]:
    """Batches of terms, with their uses so far. Between them come empty ones, each after a millisecond at most."""
    finder, totals, pending = TermFinder(read), dict[str, Found](), dict[str, None]()
    for sentence in sentences:
        reads = finder.reads
        for terms in finder.terms_by_stretch(sentence):
            add_up(totals, terms)
            pending |= dict.fromkeys(found.text for found in terms)
            if finder.reads > reads and finder.reads % _STRETCHES_A_BATCH == 0:
                yield [totals[text] for text in pending]
                pending = {}
            elif finder.reads > reads:
                yield []
            reads = finder.reads
        yield []
    yield [totals[text] for text in pending]
