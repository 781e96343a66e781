"""Where a composition gets its conversions, candidates and suggestions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING

from conversion.completion.sounds import PLAIN_MARKS
from conversion.composing.states import Converting, spans_of
from conversion.learning.learner import Learner
from conversion.learning.records import Suggestion
from conversion.rewriters import rewrite
from conversion.rewriters.respelling import respell
from conversion.rewriters.style import Style
from conversion.suggestions.offer import Offer, bunsetsu_of
from conversion.suggestions.preview import Keys, Previewer
from conversion.suggestions.suggester import Suggester
from conversion.types import Bunsetsu, Candidate, Conversion, Preference, Word

if TYPE_CHECKING:
    from conversion.converter import Converter
    from conversion.lists.analysis import Analysis

_KEPT_ANALYSES = 2  # of the reading as it stands, and with the mark that is likely to come
_CLOSE_TERMS_AT = 3  # in a candidate list: in sight, but after the likeliest spellings of what was typed


@dataclass
class Source:
    """The converter is made on first use, so that typing a reading never waits for the lexicon."""

    make_converter: Callable[[Learner], "Converter"]
    learner: Learner
    style: Style
    context: str = ""  # text of the document, ending with what precedes the composition
    idiom_codes: int = 3
    clock: Callable[[], datetime] = datetime.now
    after: str = ""  # text of the document, from the composition's end on
    proposed: list[Suggestion] = field(default_factory=list, init=False)  # the terms that a commit may hold
    _converter: "Converter | None" = field(default=None, init=False)
    _previewing: Previewer | None = field(default=None, init=False)
    _holding: tuple[str, list[Preference]] | None = field(default=None, init=False)
    _latest: "dict[str, Analysis]" = field(default_factory=dict, init=False)

    @property
    def wording(self) -> str:
        """The text on both sides, for whoever only looks for the writer's words in it. It ends as `context` does."""
        return f"{self.after}\n{self.context}" if self.after.strip() else self.context

    @property
    def converter(self) -> "Converter":
        # Not a cached_property: in Python 3.11 all instances share its lock, and this may wait for a thread's Source.
        if self._converter is None:
            self._converter = self.make_converter(self.learner)
        return self._converter

    def analyse(self, reading: str, fixed: Sequence[Bunsetsu] = (), lengths: Sequence[int] = ()) -> "Analysis":
        """The latest free analyses are kept, so that one made ahead of Space is not made again."""
        self.learner.catch_up()
        analyse = partial(self.converter.analyse, reading, self.context, after=self.after)
        if self._holding and self._holding[0] == reading:
            return analyse(fixed=fixed, lengths=lengths, preferences=self._holding[1])
        if fixed or lengths:
            return analyse(fixed=fixed, lengths=lengths)
        analysis = self._latest.pop(reading, None) or analyse()
        self._latest = dict([*self._latest.items(), (reading, analysis)][-_KEPT_ANALYSES:])
        return analysis

    def convert_after(
        self, before: Sequence[Bunsetsu], reading: str, favoured: Sequence[Preference]
    ) -> tuple[Bunsetsu, ...]:
        """The rest of a reading whose start is settled."""
        context = self.context + "".join([each.text for each in before])
        return self.styled(self.converter.analyse(reading, context, after=self.after, preferences=favoured).best)

    def forget(self, bunsetsu: Bunsetsu) -> bool:
        self._latest, self._holding, self._previewing = {}, None, None
        return self.learner.forget(bunsetsu)

    def forget_completion(self, text: str) -> None:
        self._previewing = None
        self.learner.forget_phrase(text.translate(PLAIN_MARKS))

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
        listed = list(rewrite([Candidate((current,)), *found], following, self.style, self.clock()))
        close = self._suggester().close_terms(state.bunsetsu[focus:])
        self.proposed += [term for _, term in close]
        texts = {candidate.text for candidate in listed}
        listed[_CLOSE_TERMS_AT:_CLOSE_TERMS_AT] = [each for each, _ in close if each.text not in texts]
        return tuple(listed)

    def offers(self, keys: Keys, shown: Sequence[Offer] = ()) -> tuple[Offer, ...]:
        if not shown:  # what is in sight would otherwise change under the writer's finger
            self.learner.catch_up()
            self._previewing = None
        found = self._suggester(self.after).offers(keys, shown)
        return tuple(dict.fromkeys(self._restyled(offer, keys.reading) for offer in found))

    def preview(self, keys: Keys, *, converts_head: bool = False) -> tuple[Offer, ...]:
        found = self._previewer.offers(keys, converts_head=converts_head)
        return tuple(self._restyled(offer, keys.reading) for offer in found)

    def anticipate(self, keys: Keys) -> None:
        self._previewer.anticipate(keys)

    def take(self, reading: str, offer: Offer) -> tuple[Bunsetsu, ...]:
        """An offer for the whole reading. Its terms stay in every conversion of that reading, until `release`."""
        whole = self._suggester().completed(reading, offer)
        if offer.goes_on:
            ends = accumulate(len(each.reading) for each in whole.bunsetsu)
            pairs = zip(whole.bunsetsu, ends, strict=True)
            bunsetsu = tuple(self.style.restyle(each) if end <= offer.start else each for each, end in pairs)
        else:
            bunsetsu = self._restyled(whole, reading).bunsetsu
        self._holding = (reading, self._suggester().holding(reading, offer.shorthands))
        self.proposed += offer.shorthands
        return bunsetsu

    def release(self) -> None:
        self._holding = None
        self.proposed.clear()

    def _suggester(self, after: str = "") -> Suggester:
        """`after` is for one that converts the whole reading, and not only what precedes an offer."""
        return Suggester(
            self.learner,
            self.wording,
            lambda reading, terms: self.converter.analyse(reading, self.context, after=after, preferences=terms),
            lambda text: self.converter.read(text),
            lambda: self._previewer.completer,
        )

    @property
    def _previewer(self) -> Previewer:
        if self._previewing is None or self._previewing.completer.is_outdated:
            self._previewing = Previewer(self.learner, self.wording, self.converter.completer(self.wording))
        return self._previewing

    def _restyled(self, offer: Offer, reading: str) -> Offer:
        """A term or a completion stays as the writer spelled it, but for its commas and full stops."""
        if offer.goes_on:
            return offer.punctuated(reading, self.style.comma, self.style.full_stop)
        kept = offer.places()
        styled = (each if at in kept else self.style.restyle(each) for at, each in enumerate(offer.bunsetsu))
        return offer._replace(bunsetsu=tuple(styled))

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
                found.append(bunsetsu_of(words))
                words = []
        return tuple(found)
