"""The converter: readings in, conversions out."""

from collections.abc import Sequence
from itertools import islice

from conversion.completion.completer import Completer
from conversion.completion.rare_words import words_from
from conversion.learning.handed import Handed
from conversion.learning.learned import Learned
from conversion.learning.learner import Learner
from conversion.lexicon.dictionary import open_lexicon
from conversion.lists.analysis import Analysis
from conversion.markup import syntax_of
from conversion.ranking.context import read_text
from conversion.ranking.models import open_models
from conversion.types import MAX_READING, Bunsetsu, Conversion, ConversionError, Preference, Vocabulary, Word
from conversion.writer.prose import sentences_of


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
        open_lexicon()  # so that a missing one is reported here
        self._models = open_models()

    def convert(self, reading: str, context: str = "", *, after: str = "") -> Conversion:
        """The likeliest conversion of `reading` between the texts `context` and `after`. Only hiragana is changed."""
        return self.analyse(reading, context, after=after).best

    def nbest(self, reading: str, count: int, context: str = "", *, after: str = "") -> list[Conversion]:
        """Up to `count` conversions with different texts, the likeliest first."""
        return self.analyse(reading, context, after=after).nbest(count)

    def expand(self, reading: str, context: str = "", *, after: str = "") -> Conversion:
        """What Tab gives: the conversion with any shorthands for learned terms written out, or a completed phrase."""
        return self.suggestions(reading, 1, context, after=after)[0]

    def suggestions(self, reading: str, count: int, context: str = "", *, after: str = "") -> list[Conversion]:
        """Up to `count` entries of the Tab list, or the plain conversion if it is empty."""
        from conversion.suggestions.suggester import Suggester

        def analyse(typed: str, preferences: Sequence[Preference]) -> Analysis:
            return self.analyse(typed, context, after=after if typed == reading else "", preferences=preferences)

        _check_length(reading)
        suggester = Suggester(self._learned, context, analyse, self.read, lambda: self.completer(context))
        found = []
        for offer in islice(suggester.expansions(reading), count):
            found.append(Conversion(_as_typed(reading, suggester.completed(reading, offer).bunsetsu)))
        return found or [self.convert(reading, context, after=after)]

    def analyse(
        self,
        reading: str,
        context: str = "",
        *,
        after: str = "",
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
        learned, style = self._learned, self._idiom_style
        return Analysis(self._models, reading, context, learned, style, fixed, lengths, preferences, after)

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
        found = words_from(self._models, prefix)
        allowed = (word for word in found if not self._learned.is_suppressed(word.reading, word.text))
        return list(islice(allowed, max(0, limit)))

    def completer(self, context: str = "") -> Completer:
        """What finishes one reading, typed after `context`, as it grows. This is for the composer, and may change."""
        return Completer(self._models, self._learned, context)

    def read(self, text: str) -> list[Word]:
        """The words of finished text, with their readings in hiragana."""
        _check_length(text)
        return [piece.word for piece in read_text(self._models, text)]


def _check_length(reading: str) -> None:
    if len(reading) > MAX_READING:
        raise ConversionError(f"the reading has {len(reading):,} characters, and the limit is {MAX_READING:,}")


def _as_typed(reading: str, bunsetsu: Sequence[Bunsetsu]) -> tuple[Bunsetsu, ...]:
    """A completion has a longer reading of its own. What lies beyond the end of `reading` joins the bunsetsu there."""
    count = at = 0
    while count + 1 < len(bunsetsu) and at + len(bunsetsu[count].reading) < len(reading):
        count, at = count + 1, at + len(bunsetsu[count].reading)
    text, words = "".join([each.text for each in bunsetsu[count:]]), [w for e in bunsetsu[count:] for w in e.words]
    return (*bunsetsu[:count], Bunsetsu(reading[at:], text, tuple(words)))
