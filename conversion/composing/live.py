"""Live conversion: the reading is converted as it grows.

Only the last few bunsetsu are converted again, after the others as context, so a key costs the same in any reading.
Among those, the words that have been in sight for a while are favoured, so that the text holds still.
"""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from conversion.composing.mending.records import Mending, Proposal
from conversion.composing.reading import Cell, Reading
from conversion.composing.source import Source
from conversion.lexicon.shapes import CODE
from conversion.types import Bunsetsu, Preference

# In bunsetsu, from the end. `python -m tools.accuracy.live` shows their effect.
FREE = 2  # these follow the models alone
OPEN = 5  # at least these are converted again
_SLACK = 2  # more may be, so that the context need not be read anew for each
STEADINESS = 600  # the bonus of each word that is open but not free

_CLOSING = "。．、，！？」』）"
_REMEMBERED = 64  # conversions, which Backspace goes back through

Mend = Callable[[tuple[Cell, ...], bool], list[Proposal]]  # given whether the keys may end in the middle of a word


@dataclass(frozen=True, slots=True, weakref_slot=True, eq=False)
class Shown:
    """A conversion of the start of a reading: `bunsetsu` stand for its first `size` typed characters."""

    mending: Mending
    bunsetsu: tuple[Bunsetsu, ...] = ()
    size: int = 0
    settled: int = 0  # leading bunsetsu that served as context

    def fits(self, cells: tuple[Cell, ...]) -> bool:
        return self.size <= len(cells) and cells[: self.size] == self.mending.typed.cells[: self.size]

    def cut_to(self, cells: tuple[Cell, ...]) -> "Shown":
        """The bunsetsu whose keys `cells` still begin with."""
        ends = list(accumulate(len(each.reading) for each in self.bunsetsu))
        for count in range(len(ends), 0, -1):
            size = self.mending.typed_place(ends[count - 1])
            if size is not None and (cut := replace(self, bunsetsu=self.bunsetsu[:count], size=size)).fits(cells):
                return cut
        return _NOTHING


_NOTHING = Shown(Mending(Reading()))


class Live:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._recent: deque[Shown] = deque(maxlen=_REMEMBERED)

    def known(self, cells: tuple[Cell, ...]) -> Shown:
        """As much of a reading as has been converted. This does no conversion."""
        if not self._recent:
            return _NOTHING
        whole = next((each for each in reversed(self._recent) if each.fits(cells)), _NOTHING)
        if whole is self._recent[-1] or whole.size == len(cells):
            return whole
        return max(whole, self._recent[-1].cut_to(cells), key=lambda each: each.size)

    def convert(self, cells: tuple[Cell, ...], mend: Mend, unfinished: int = 0) -> Shown:
        """The whole reading. Its last `unfinished` characters are letters that may yet spell kana, and so no slips."""
        before = self.known(cells)
        if before.size == len(cells) == len(before.mending.typed.cells):
            return before
        taken = mend(cells, cells[-1].char not in _CLOSING)
        taken = [each for each in taken if not each.slip or each.end <= len(cells) - unfinished]
        mending = Mending(Reading(cells), tuple(taken))
        text = mending.reading.text
        old = _leading(before.bunsetsu, text)
        settled = max(0, len(old) - OPEN)
        if settled - _SLACK <= before.settled <= settled + 1:
            settled = min(before.settled, max(0, len(old) - 1))
        kept = old[:settled]
        rest = text[sum(len(each.reading) for each in kept) :]
        steady = () if CODE.search(rest) else tuple(_favouring(old[settled:-FREE]))
        shown = Shown(mending, (*kept, *self._source.convert_after(kept, rest, steady)), len(cells), settled)
        while self._recent and not self._recent[-1].fits(cells):
            self._recent.pop()
        self._recent.append(shown)
        return shown

    def forget(self) -> None:
        """What was learned has changed."""
        self._recent.clear()


def _leading(bunsetsu: tuple[Bunsetsu, ...], reading: str) -> tuple[Bunsetsu, ...]:
    """Those that the reading begins with. A later key may have changed how earlier ones are read, as in an address."""
    at = 0
    for count, each in enumerate(bunsetsu):
        if not reading.startswith(each.reading, at):
            return bunsetsu[:count]
        at += len(each.reading)
    return bunsetsu


def _favouring(bunsetsu: Sequence[Bunsetsu]) -> Iterator[Preference]:
    start = 0
    for each in bunsetsu:
        ends = list(accumulate((len(word.reading) for word in each.words), initial=start))
        start += len(each.reading)
        if ends[-1] == start:  # not so where kanji were given
            for word, begin, end in zip(each.words, ends, ends[1:], strict=False):
                yield Preference(begin, end, (word,), STEADINESS)
