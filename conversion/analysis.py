"""One reading's conversion, with what a writer may ask of it next: candidates, other cuts and other paths."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, islice

import numpy as np

from conversion.kana import KANJI
from conversion.lattice import given, idiom
from conversion.lattice.building import build
from conversion.lattice.bunsetsu import FOLLOWERS, group
from conversion.lattice.graph import Lattice, Piece, extra
from conversion.lexicon import shapes
from conversion.lexicon.classes import class_id, roles
from conversion.ranking import candidates
from conversion.ranking.candidates import Spelling, text_of
from conversion.ranking.context import context_of, pieces_of
from conversion.ranking.decoder import Decoding
from conversion.ranking.models import Models
from conversion.types import FORCED, Bunsetsu, Candidate, Conversion, Learned, Word

Groups = list[list[Piece]]

NEAR = 3500  # paths within this cost of the best decide where blocks end
_SECOND_WORD_COST = 4500  # in a stretch that the user cut as one bunsetsu
_AROUND = 4  # bunsetsu on either side that a choice is weighed in
_MOST_BLOCK_CUTS = 3


class Analysis:
    """See `Converter.analyse`. Inside, positions count the reading without its codes."""

    def __init__(
        self,
        models: Models,
        typed: str,
        context: str,
        learned: Learned | None,
        idiom_style: tuple[bool, int],
        fixed: Sequence[Bunsetsu] = (),
        lengths: Sequence[int] = (),
    ) -> None:
        self._models, self._typed, self._learned, self._code_count = models, typed, learned, idiom_style[1]
        self._context = context_of(models, context)
        self._reading, codes = idiom.strip_codes(typed)
        self._groups: Groups = []
        self.codes_ignored = False
        if not self._reading:
            self.best = Conversion((Bunsetsu(typed, ""),) if typed else ())
            return
        # `_free` has what was typed; `_lattice` also has the cuts and choices that were made or learned.
        self._free, self._marks = build(self._reading, learned, context), list[idiom.Mark]()
        if codes or idiom_style[0]:
            self._free, self._marks = idiom.constrain(self._free, codes, *idiom_style)
        self._code_places = [code.at for code in codes]
        self._typed_places = {0: 0}
        self._cuts: set[int] = set()
        self._joined: set[int] = set()
        if KANJI.search(self._reading):
            self._respect_given_kana()

        self._lattice, at = self._free, 0
        sizes = [len(bunsetsu.reading) for bunsetsu in fixed] + list(lengths)
        for index, stop in enumerate(accumulate(sizes)):
            end = len(shapes.CODE.sub("", typed[:stop]))
            if end > at:
                self._typed_places[end] = stop
                self._hold(at, end, fixed[index] if index < len(fixed) else None)
                at = end
        self._typed_places[len(self._reading)] = len(typed)
        self._decode()
        if learned and self._apply_learned_cuts(learned, at):
            self._decode()
        self.best = self._conversion(self._groups, self._decoding.cost)

    def nbest(self, count: int) -> list[Conversion]:
        """Up to `count` conversions with different texts, the best first."""
        found = {self.best.text: self.best}
        for width in (2, 8) if self._groups else ():
            if len(found) >= count:
                break
            found = {self.best.text: self.best}
            decoding = Decoding(self._models, self._lattice, self._context, width if len(self._reading) < 200 else 1)
            fitting = (path for path in decoding.alternatives() if path[0] < decoding.cost + idiom.MISFIT // 2)
            for cost, path in islice(fitting, 20 * count):
                conversion = self._conversion(self._grouped(decoding, path), self.best.cost + cost - decoding.cost)
                found.setdefault(conversion.text, conversion)
                if len(found) == count:
                    break
        return list(found.values())[:count]

    def candidates(self, index: int) -> list[Candidate]:
        """Every way to write the bunsetsu `index`, the present one first, with other cuts of its block."""
        found = {self.best.bunsetsu[index].text: Candidate(self.best.bunsetsu[index : index + 1])}
        if not self._groups:
            return list(found.values())
        current = self._groups[index]
        start, end = current[0].start, current[-1].end
        before = self._groups[index - 1][-1].word.right_id if index else self._context.right_id
        lattice = replace(self._part(self._free, index, index + 1), before=before)
        options: dict[str, Spelling] = {}
        for pieces, bias in candidates.spellings(lattice):
            if bias < options.get(text := text_of(pieces), ([], bias + 1))[1]:
                options[text] = (_moved(pieces, start), bias)
        fitting = [option for option in options.values() if option[1] < idiom.MISFIT // 2]
        spellings = fitting or [(pieces, 0) for pieces, _ in options.values()]
        other_cuts = self._block_cuts(index)

        around = [piece for pieces in self._groups[max(0, index - _AROUND) : index + 2 * _AROUND] for piece in pieces]
        context = self._context if index <= _AROUND else replace(self._context, sentence="", tokens=(), right_id=0)
        everything = spellings + [([piece for pieces in cut for piece in pieces], 0) for cut in other_cuts]
        costs = candidates.rank(self._models, self._reading, around, everything, context)
        ends = [pieces[-1].end for pieces in self._groups]
        for _, groups in sorted(zip(costs, [[pieces] for pieces, _ in spellings] + other_cuts, strict=True)):
            candidate = Candidate(tuple(map(self._bunsetsu, groups)), ends.index(groups[-1][-1].end) + 1 - index)
            found.setdefault(candidate.text if groups[0][-1].end == end else f"{candidate.text}\n", candidate)

        first = next(
            (m.first for m in self._marks if fitting and m.start == start and m.first in shapes.ANY_SHAPE), None
        )
        for words in candidates.plain_spellings(self._reading[start:end], [piece.word for piece in current]):
            head, text = words[0], "".join([word.text for word in words])
            misfit = KANJI.match(head.text) and not shapes.fits(head.text, first, None, self._code_count)
            if not misfit and not (self._learned and self._learned.is_suppressed(head.reading, head.text)):
                found.setdefault(text, Candidate((Bunsetsu(self.best.bunsetsu[index].reading, text, words),)))
        return list(found.values())

    def other_cuts(self, index: int) -> list[Conversion]:
        """Other ways to cut the reading from the bunsetsu `index` on, best first. Those that move its own end lead."""
        if not self._groups:
            return []
        stop = min(index + _AROUND, len(self._groups))
        present = _ends(self._groups[index:stop])
        found: dict[tuple[int, ...], tuple[bool, float, Groups]] = {}
        for cost, groups in self._nearby(index, stop, width=4):
            if (ends := _ends(groups)) != present and _text(groups) != _text(self._groups[index:stop]):
                found.setdefault(ends, (ends[0] == present[0], cost, groups))
        return [
            self._conversion(self._groups[:index] + groups + self._groups[stop:], self.best.cost + cost)
            for _, cost, groups in sorted(found.values())
        ]

    def _respect_given_kana(self) -> None:
        """If the text reads well as it stands, its kana were chosen; if not, they are there to be converted."""
        changes = given.converting(self._free) & (self._free.bias >= 0)
        finished = self._free.biased(given.reluctance(self._free, changes, finished=True))
        decoding = Decoding(self._models, finished, self._context)
        stands = "".join([decoding.scene.texts[node] for node in decoding.path]) == self._reading
        self._free = finished if stands else self._free.biased(given.reluctance(self._free, changes, finished=False))

    def _hold(self, start: int, end: int, chosen: Bunsetsu | None = None) -> None:
        """Make a stretch one bunsetsu, written as `chosen` if that is given."""
        self._cuts |= {start, end}
        self._joined |= set(range(start + 1, end))
        lattice = self._lattice.cut_at(start).cut_at(end)
        inside = (lattice.start >= start) & (lattice.end <= end)
        if chosen and chosen.text:
            words = chosen.words
            if "".join([word.text for word in words]) != chosen.text:
                noun = class_id("名詞,一般")
                words = (Word(self._reading[start:end], chosen.text, noun, noun, 5000),)
            self._lattice = lattice.select(~inside).extended([extra(start, end, words)])
        else:
            follows = np.isin(np.array(roles())[lattice.left], list(FOLLOWERS))
            # A bunsetsu has one content word, and the next one does not begin with a particle.
            odd = (inside & ((lattice.start > start) ^ follows)) | ((lattice.start == end) & follows)
            self._lattice = lattice.biased(_SECOND_WORD_COST * odd)

    def _decode(self) -> None:
        self._decoding = decoding = Decoding(self._models, self._lattice, self._context)
        self._groups = self._grouped(decoding, decoding.path)
        self.codes_ignored = bool(self._marks) and idiom.misfits(decoding.scene.lattice, decoding.path)

    def _apply_learned_cuts(self, learned: Learned, free_from: int) -> bool:
        """Apply past re-cuts by Yokota's two conditions, and say whether any changed the lattice."""
        ends, taken, changed = (0, *_ends(self._groups)), set(range(free_from)), False
        for start, cut, end in learned.cuts(self._reading):
            # A match with neither end at a boundary is a coincidence of sound.
            if taken.intersection(range(start, end)) or not (start in ends or end in ends):
                continue
            taken.update(range(start, end))
            if ends[bisect_right(ends, start) : bisect_left(ends, end)] == (cut,):
                continue
            first, stop = bisect_right(ends, start) - 1, bisect_left(ends, end)
            blocks = _block_ends(list(self._nearby(first, min(stop + 1, len(self._groups)), width=2)))
            if any(start < block_end < end for block_end in blocks):
                self._free = self._free.cut_at(cut)  # condition 2: the blocks themselves were wrong
            # Under condition 1 `_free` stays whole, so the block's other cuts stay in its candidate list.
            self._lattice = self._lattice.cut_at(cut)
            self._cuts.add(cut)
            for span, edge in (((start, cut), start), ((cut, end), end)):
                if edge in ends:
                    self._hold(*span)
            changed = True
        return changed

    def _part(self, lattice: Lattice, first: int, stop: int) -> Lattice:
        after = self._groups[stop][0].word.left_id if stop < len(self._groups) else 0
        return lattice.between(self._groups[first][0].start, self._groups[stop - 1][-1].end, after)

    def _nearby(self, first: int, stop: int, width: float) -> Iterator[tuple[float, Groups]]:
        """Free conversions of the stretch of some bunsetsu, each with its cost above the best of them."""
        left = _text(self._groups[max(0, first - 50) : first])
        lattice = self._part(self._free, first, stop)
        # What was learned decides the first choice; it must not hide the others.
        lattice = lattice.biased(np.where(lattice.bias <= -FORCED // 2, -lattice.bias, 0))
        decoding = Decoding(self._models, lattice, context_of(self._models, self._context.text + left), width)
        for cost, path in decoding.single_changes():
            if cost < idiom.MISFIT // 2:
                pieces = pieces_of(self._models, decoding.scene.lattice, path)
                yield cost, group(_moved(pieces, self._groups[first][0].start))

    def _block_cuts(self, index: int) -> list[Groups]:
        """The best conversion for each other near-best cut of the block that goes on from the bunsetsu `index`."""
        stop = min(index + _AROUND, len(self._groups))
        present = self._groups[index:stop]
        paths = [(cost, groups) for cost, groups in self._nearby(index, stop, width=2) if cost < NEAR]
        found: dict[tuple[int, ...], Groups] = {}
        for _, groups in paths:
            rejoins = min(set(_ends(groups)) & set(_ends(present)))
            block = [pieces for pieces in groups if pieces[-1].end <= rejoins]
            replaced = [piece for pieces in present for piece in pieces if piece.end <= rejoins]
            if rejoins > present[0][-1].end and _text(block) != text_of(replaced):
                found.setdefault(_ends(block), block)
        return list(found.values())[:_MOST_BLOCK_CUTS]

    def _grouped(self, decoding: Decoding, path: list[int]) -> Groups:
        return group(pieces_of(self._models, decoding.scene.lattice, path), self._cuts, self._joined)

    def _conversion(self, groups: Groups, cost: float) -> Conversion:
        return Conversion(tuple(map(self._bunsetsu, groups)), cost)

    def _bunsetsu(self, pieces: list[Piece]) -> Bunsetsu:
        typed = self._typed[self._typed_place(pieces[0].start) : self._typed_place(pieces[-1].end)]
        return Bunsetsu(typed, text_of(pieces), tuple([piece.word for piece in pieces]))

    def _typed_place(self, at: int) -> int:
        """Where a boundary falls in the typed reading: after a closing code, and before an opening one."""
        if at in self._typed_places or not self._code_places:
            return self._typed_places.get(at, at)
        closing = sum(mark.end == at and mark.last is not None for mark in self._marks)
        return at + bisect_left(self._code_places, at) + closing


def _moved(pieces: list[Piece], by: int) -> list[Piece]:
    return [Piece(start + by, end + by, word, entry) for start, end, word, entry in pieces]


def _text(groups: Groups) -> str:
    return "".join(map(text_of, groups))


def _ends(groups: Groups) -> tuple[int, ...]:
    return tuple([pieces[-1].end for pieces in groups])


def _block_ends(paths: list[tuple[float, Groups]]) -> set[int]:
    """The boundaries that all near-best paths agree on."""
    return set.intersection(*(set(_ends(groups)) for cost, groups in paths if cost < NEAR))
