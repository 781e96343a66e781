"""Candidates that read the keys otherwise: as they were typed, with another slip mended, or as Latin."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, islice
from typing import TYPE_CHECKING

from conversion.composing.mending.records import Mending, Proposal
from conversion.composing.reading import Typist
from conversion.composing.source import Source
from conversion.composing.states import Converting, Span, spans_of
from conversion.learning.words import ENDING, noun
from conversion.rewriters.scripts import code_points
from conversion.script.kana import to_katakana
from conversion.types import Bunsetsu, Candidate

if TYPE_CHECKING:
    from conversion.composing.mending.mender import Mender

_OTHER_MENDS, _LATIN_SPELLINGS = 2, 3
_EARLY = 4  # the row of a list from which these stand, on its first page


@dataclass(frozen=True, slots=True, kw_only=True)
class Reread(Candidate):
    """It replaces `span` bunsetsu from `first` on, which may lie before the current one, and changes their reading."""

    first: int
    mending: Mending


def take(state: Converting, candidate: Reread) -> Converting:
    first, stop = candidate.first, candidate.first + candidate.span
    start, end = state.spans[first][0], state.spans[stop - 1][1]
    (new,) = candidate.bunsetsu
    shift = start + len(new.reading) - end

    def moved(spans: frozenset[Span]) -> frozenset[Span]:
        return frozenset((a, b) if b <= start else (a + shift, b + shift) for a, b in spans if b <= start or a >= end)

    offered = list(zip(spans_of(state.offered), state.offered, strict=True))
    before = [each for (_, b), each in offered if b <= start]
    after = [each for (a, _), each in offered if a >= end]
    reading = candidate.mending.reading
    between = reading.text[sum(len(each.reading) for each in before) : len(reading.cells) - _size(after)]
    return Converting(
        reading,
        (*state.bunsetsu[:first], new, *state.bunsetsu[stop:]),
        (*before, Bunsetsu(between, ""), *after),
        focus=first,
        chosen=moved(state.chosen) | {(start, end + shift)},
        cuts=frozenset(cut if cut <= start else cut + shift for cut in state.cuts if not start < cut < end),
        fleeting=moved(state.fleeting),
        before_recut=state,
        mending=candidate.mending,
    )


def _size(bunsetsu: list[Bunsetsu]) -> int:
    return sum(len(each.reading) for each in bunsetsu)


class Stretch:
    """The fewest bunsetsu that hold the current one and a span of what was typed, and that cut no proposal in two."""

    def __init__(self, state: Converting, mending: Mending, covering: Proposal | None = None) -> None:
        self._state, self._mending = state, mending
        edges = [mending.typed_place(at) for at in (0, *(end for _, end in state.spans))]
        low, high = covering[:2] if covering else (len(mending.typed.cells), 0)
        places = [(index, at) for index, at in enumerate(edges) if at is not None]
        self.first, self.start = max(place for place in places if place[0] <= state.focus and place[1] <= low)
        self.stop, self.end = min(place for place in places if place[0] > state.focus and place[1] >= high)
        self.typed = mending.typed.text[self.start : self.end]
        self.taken = [each for each in mending.taken if self.start <= each.start < self.end]

    @property
    def has_strays(self) -> bool:
        return any(cell.stray and cell.char.isalpha() for cell in self._mending.typed.cells[self.start : self.end])

    def keys(self, typist: Typist) -> str:
        return typist.keys(self._mending.typed, self.start, self.end)

    def as_typed(self, text: str) -> Reread:
        return self._candidate(Bunsetsu(self.typed, text))

    def converted(self, source: Source, mend: Proposal | None = None) -> Reread:
        """What was typed, or that with one slip mended."""
        reading = self.typed
        if mend:
            reading = reading[: mend.start - self.start] + mend.text + reading[mend.end - self.start :]
        return self._candidate(self._convert(source, reading), *filter(None, [mend]))

    def latin(self, source: Source, word: Proposal) -> Reread:
        """The reading stays as it was typed, so that the choice is learned for it."""
        start, end = word.start - self.start, word.end - self.start
        before = self._convert(source, self.typed[:start])
        after = self._convert(source, self.typed[end:], before.text + word.text)
        words = (*before.words, noun(self.typed[start:end], word.text), *after.words)
        return self._candidate(Bunsetsu(self.typed, before.text + word.text + after.text, words))

    def _convert(self, source: Source, reading: str, after: str = "") -> Bunsetsu:
        context = source.context + "".join(each.text for each in self._state.bunsetsu[: self.first]) + after
        found = source.styled(source.converter.convert(reading, context))
        words = tuple(word for each in found for word in each.words)
        return Bunsetsu(reading, "".join(each.text for each in found), words)

    def _candidate(self, bunsetsu: Bunsetsu, *mends: Proposal) -> Reread:
        taken = sorted([*mends, *(each for each in self._mending.taken if each not in self.taken)])
        mending = Mending(self._mending.typed, tuple(taken))
        return Reread((bunsetsu,), self.stop - self.first, first=self.first, mending=mending)


def unmended(state: Converting, latin: bool) -> Converting:
    """Ready for the current bunsetsu to be spelled in one script: as typed, unless kana would keep a stray letter."""
    if not state.mending or not (stretch := Stretch(state, state.mending)).taken:
        return state
    if not latin and stretch.has_strays and all(each.slip for each in stretch.taken):
        return state
    return take(state, stretch.as_typed(stretch.typed))


def with_rereadings(
    listed: tuple[Candidate, ...], state: Converting, mending: Mending, source: Source, mender: "Mender", typist: Typist
) -> tuple[Candidate, ...]:
    """A bunsetsu's list with the other readings of its keys put in."""
    stretch = Stretch(state, mending)
    second: list[Candidate] = []
    early: list[Candidate] = []
    after_words: list[Candidate] = []
    late: list[Candidate] = []
    if stretch.taken:
        # Letters that spell nothing are the least likely to be wanted.
        has_strays = stretch.has_strays
        (early if has_strays else second).append(stretch.converted(source))
        early += [stretch.as_typed(text) for text in (stretch.typed, to_katakana(stretch.typed))[: 2 - has_strays]]
        late.append(stretch.as_typed(source.style.apply(stretch.keys(typist))))
        (second if has_strays else early).extend(islice(_other_mends(state, mending, source, mender), _OTHER_MENDS))
    words = [
        each for each in mender.latin(mending.typed.cells, stretch.start, stretch.end) if each not in mending.taken
    ]
    for word in words[:_LATIN_SPELLINGS]:
        around = Stretch(state, mending, word)
        # Good romaji that only starts like a Latin word, as takaはし and kisは do, is hardly meant as one.
        is_whole = word.text.isascii() and ENDING.fullmatch(around.typed, word.end - around.start)
        (early if around.has_strays else after_words if is_whole else late).append(around.latin(source, word))

    rest = list(listed[1:])
    after = _after_words(listed) - 1
    rest[after:after] = after_words
    rest[:0] = [*_by_code_point(state, mending, source), *second]
    rest[_EARLY - 1 : _EARLY - 1] = early
    unique: dict[tuple[str, int], Candidate] = {}
    for candidate in (listed[0], *rest, *late):
        unique.setdefault((candidate.text, candidate.span), candidate)
    return tuple(unique.values())


def _after_words(listed: tuple[Candidate, ...]) -> int:
    """The place in a list after its real words and its kana, which English must not push down."""
    reading = listed[0].bunsetsu[0].reading
    places = [at for at, each in enumerate(listed) if each.text in (reading, to_katakana(reading))]
    return max(places, default=0) + 1


def _by_code_point(state: Converting, mending: Mending, source: Source) -> Iterator[Reread]:
    """U+9AD9 is 髙. It is found in the keys, since u+9ad9 spells う＋9あd9."""
    cells, focused = mending.typed.cells, Stretch(state, mending)
    places = list(accumulate((len(cell.keys) for cell in cells), initial=0))
    for first, last, char in code_points("".join([cell.keys for cell in cells])):
        if first in places and last in places:
            start, end = places.index(first), places.index(last)
            if start < focused.end and focused.start < end:
                yield Stretch(state, mending, word := Proposal(start, end, char, 0)).latin(source, word)


def _other_mends(state: Converting, mending: Mending, source: Source, mender: "Mender") -> Iterator[Reread]:
    for taken in mending.within(*state.spans[state.focus]):
        for rival in mender.rivals(taken):
            yield Stretch(state, mending, rival).converted(source, rival)
