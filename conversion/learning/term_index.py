"""Finding the few terms that some kana may be short for, in a time that hardly grows with the number of terms."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator

from conversion.learning.entries import Key, Term
from conversion.learning.mentions import TextBefore
from conversion.script.kana import to_narrow

_PLACED = 5  # the first characters of a reading are filed by their place too
_OFTEN = (32, 8, 4, 2)  # uses
_SPARE_SLOTS = 64


def folded(reading: str) -> str:
    """Latin letters match in either case and width. The length stays as it is."""
    lowered = to_narrow(reading).lower()
    return lowered if len(lowered) == len(reading) else reading  # İ grows when lowered


class TermsByInitial:
    """The terms whose readings start with one character. A set of them is an integer, with a bit for each slot."""

    def __init__(self) -> None:
        self.slots: dict[Key, int] = {}
        self.terms: list[tuple[str, Term]] = []  # with their folded readings, the latest filed last
        self.present = 0
        self.holding: defaultdict[str, int] = defaultdict(int)  # by any character after the first
        self._placed: defaultdict[tuple[int, str], int] = defaultdict(int)
        self._often = dict.fromkeys(_OFTEN, 0)

    def add(self, reading: str, term: Term) -> None:
        bit = 1 << len(self.terms)
        self.slots[term.key] = len(self.terms)
        self.terms.append((reading, term))
        self.present |= bit
        for char in set(reading[1:]):
            self.holding[char] |= bit
        for place in enumerate(reading[1:_PLACED]):
            self._placed[place] |= bit
        for uses in _OFTEN:
            if term.uses >= uses:
                self._often[uses] |= bit

    def remove(self, term: Term) -> None:
        self.present ^= 1 << self.slots.pop(term.key)

    def near(self, typed: str, count: int, slips: bool) -> list[tuple[str, Term]]:
        """Up to `count` terms of each kind: that start as `typed` does, hold its characters, or do so but for one."""
        holds, nearly_holds = self._fitting([self.holding.get(char, 0) for char in typed[1:]])
        if not (holds or (slips and nearly_holds)):
            return []
        placed = [self._placed.get(place, 0) for place in enumerate(typed[1:_PLACED])]
        starts, nearly_starts = self._fitting(placed)
        second = placed[0] if placed else 0
        kinds = [holds & starts, holds & second, holds]
        if slips:
            kinds += [nearly_holds & nearly_starts, nearly_holds & second, nearly_holds]
        slots: list[int] = []
        seen = 0
        for kind in kinds:
            slots += self._likeliest(kind & ~seen, count)
            seen |= kind
        return [self.terms[slot] for slot in slots]

    def _fitting(self, tests: list[int]) -> tuple[int, int]:
        """The terms that pass every test, and those that fail one at most."""
        every = nearly = self.present
        for passing in tests:
            every, nearly = every & passing, nearly & passing | every
        return every, nearly

    def _likeliest(self, terms: int, count: int) -> Iterator[int]:
        """The latest few, then the most used."""
        groups = [(terms, count - count // 2), *((often, count) for often in self._often.values()), (terms, count)]
        taken = 0
        for group, limit in groups if terms else ():
            while taken < limit and (rest := terms & group):
                slot = rest.bit_length() - 1
                terms ^= 1 << slot
                taken += 1
                yield slot


class TermIndex:
    """Terms by the first character of their reading, which a shorthand must share."""

    def __init__(self) -> None:
        self.by_initial: dict[str, TermsByInitial] = {}
        self.by_shorthand: dict[str, dict[Key, Term]] = {}  # by each one that has been used, folded
        self.uses = 0  # of all terms
        self._times: list[int] = []  # of every typed term's last use, sorted
        self._before = TextBefore("")

    def text_before(self, context: str) -> TextBefore:
        """The same object for as long as the context is the same."""
        if context != self._before.text:
            self._before = TextBefore(context)
        return self._before

    def file(self, term: Term, present: bool) -> None:
        reading = folded(term.reading)
        group = self.by_initial.get(reading[0]) or self.by_initial.setdefault(reading[0], TermsByInitial())
        self.uses += term.uses if present else -term.uses
        for shorthand in set(map(folded, term.shorthands)):
            if present:
                self.by_shorthand.setdefault(shorthand, {})[term.key] = term
            elif self.by_shorthand[shorthand].pop(term.key) and not self.by_shorthand[shorthand]:
                del self.by_shorthand[shorthand]
        if present:
            group.add(reading, term)
            if term.typed:
                insort(self._times, term.last_used)
            return
        group.remove(term)
        if term.typed:
            del self._times[bisect_left(self._times, term.last_used)]
        if len(group.terms) > 2 * len(group.slots) + _SPARE_SLOTS:
            tidy = self.by_initial[reading[0]] = TermsByInitial()
            for slot in group.slots.values():
                tidy.add(*group.terms[slot])

    def typed_since(self, term: Term) -> int:
        """How many other terms were typed after this one was last used."""
        return len(self._times) - bisect_right(self._times, term.last_used)
