"""Where a composition gets its conversions, candidates and suggestions."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import accumulate
from typing import TYPE_CHECKING

from conversion.composing.states import Converting, Offer, spans_of
from conversion.kana import is_hiragana
from conversion.learning.learner import Learner
from conversion.rewriters import rewrite
from conversion.rewriters.respelling import respell
from conversion.rewriters.style import Style
from conversion.types import Bunsetsu, Candidate, Conversion, Word

if TYPE_CHECKING:
    from conversion.analysis import Analysis
    from conversion.converter import Converter

_SHORTEST_PREDICTED = 2
_LONGEST_PREDICTED = 24


@dataclass
class Source:
    """The converter is made on first use, so that typing a reading never waits for the lexicon."""

    make_converter: Callable[[Learner], "Converter"]
    learner: Learner
    style: Style
    context: str = ""  # text of the document, ending with what precedes the composition
    idiom_codes: int = 3
    clock: Callable[[], datetime] = datetime.now
    _latest: "tuple[str, Analysis] | None" = field(default=None, init=False)

    @cached_property
    def converter(self) -> "Converter":
        return self.make_converter(self.learner)

    def analyse(self, reading: str, fixed: Sequence[Bunsetsu] = (), lengths: Sequence[int] = ()) -> "Analysis":
        """The latest free analysis is kept, so that one made ahead of Space is not made again."""
        if fixed or lengths:
            return self.converter.analyse(reading, self.context, fixed=fixed, lengths=lengths)
        if not self._latest or self._latest[0] != reading:
            self._latest = (reading, self.converter.analyse(reading, self.context))
        return self._latest[1]

    def forget(self, bunsetsu: Bunsetsu) -> bool:
        self._latest = None
        return self.learner.forget(bunsetsu)

    def styled(self, conversion: Conversion, kept: tuple[Bunsetsu, ...] = ()) -> tuple[Bunsetsu, ...]:
        """A conversion's bunsetsu in the writer's style, but for the leading ones that were `kept`."""
        return (*kept, *map(self.style.restyle, conversion.bunsetsu[len(kept) :]))

    def candidates(self, state: Converting, keys: str) -> tuple[Candidate, ...]:
        """The list for the current bunsetsu, which starts with its present spelling and holds the `keys` typed."""
        focus, current = state.focus, state.bunsetsu[state.focus]
        analysis = state.analysis
        if analysis is None or spans_of(analysis.best.bunsetsu)[: focus + 1] != state.spans[: focus + 1]:
            analysis = self.analyse(state.reading.text, state.bunsetsu[:focus], [len(current.reading)])
        # The cut to the right may no longer be the analysis's, so spans are counted afresh.
        reach = accumulate(len(each.reading) for each in state.bunsetsu[focus:])
        span_of = {length: span for span, length in enumerate(reach, 1)}
        found = [
            Candidate(tuple(map(self.style.restyle, candidate.bunsetsu)), span, candidate.cost)
            for candidate in analysis.candidates(focus)
            if (span := span_of.get(sum(len(each.reading) for each in candidate.bunsetsu)))
        ]
        following = state.bunsetsu[focus + 1 :]
        if keys.isascii() and keys.isalpha():
            # Keys that spelled no kana were most likely meant as English.
            misspelled = any(cell.stray for cell in state.reading.cells[slice(*state.spans[focus])])
            found.insert(0 if misspelled else len(found), respell(current, self.style.apply(keys)))
        return tuple(rewrite([Candidate((current,)), *found], following, self.style, self.clock()))

    def offers(self, reading: str, limit: int, *, predict: bool = True, doubtful: bool = True) -> tuple[Offer, ...]:
        """Learned terms, then words that the reading starts, then the `doubtful` terms that are under threshold."""
        terms = self.learner.suggest(reading, limit)
        offers = [Offer(term.start, term.bunsetsu, term) for term in terms if not term.under_threshold]
        if predict and _SHORTEST_PREDICTED <= len(reading) <= _LONGEST_PREDICTED and is_hiragana(reading[0]):
            learned = {term.text for term in terms if doubtful}  # as terms they count as a use of the shorthand
            words = [word for word in self.converter.predict(reading, limit) if word.text not in learned]
            offers += [Offer(0, self.style.restyle(Bunsetsu(word.reading, word.text, (word,)))) for word in words]
        if doubtful:
            offers += [Offer(term.start, term.bunsetsu, term) for term in terms if term.under_threshold]
        unique: dict[str, Offer] = {}
        for offer in offers:
            unique.setdefault(offer.bunsetsu.text, offer)
        return tuple(offer for offer in unique.values() if offer.start or offer.bunsetsu.text != reading)

    def read(self, text: str) -> tuple[Bunsetsu, ...]:
        """Finished text as bunsetsu with kana readings, spelled as it stands."""
        ends = set(accumulate(len(each.reading) for each in self.analyse(text).best.bunsetsu))
        found: list[Bunsetsu] = []
        words: list[Word] = []
        at = 0
        for word in self.converter.read(text):
            words.append(word)
            at += len(word.text)
            if at in ends:
                found.append(_bunsetsu_of(words))
                words = []
        return tuple(found)


def _bunsetsu_of(words: Iterable[Word]) -> Bunsetsu:
    words = tuple(words)
    return Bunsetsu("".join(word.reading for word in words), "".join(word.text for word in words), words)
