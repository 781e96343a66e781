"""One reading's conversion, with what a writer may ask of it next: candidates, other cuts and other paths."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from conversion.lattice import given, idiom
from conversion.lattice.building import build
from conversion.lattice.bunsetsu import FOLLOWERS
from conversion.lattice.graph import extra
from conversion.lattice.margins import with_stubs
from conversion.lattice.taught import teach
from conversion.learning.learned import Learned
from conversion.lexicon import shapes
from conversion.lexicon.classes import class_id, roles
from conversion.lists import candidates, paths
from conversion.lists.draft import NEAR, Draft, Groups, ends_of
from conversion.ranking.context import context_of, joints_of
from conversion.ranking.decoder import Decoding
from conversion.ranking.models import Models
from conversion.script.kana import KANJI
from conversion.types import Bunsetsu, Candidate, Conversion, Preference, Word

_SECOND_WORD_COST = 4500  # in a stretch that the user cut as one bunsetsu


class Analysis:
    """See `Converter.analyse`. Inside, positions count the reading without its codes."""

    def __init__(
        self,
        models: Models,
        typed: str,
        context: str,
        learned: Learned,
        idiom_style: tuple[bool, int],
        fixed: Sequence[Bunsetsu] = (),
        lengths: Sequence[int] = (),
        preferences: Sequence[Preference] = (),
        after: str = "",
    ) -> None:
        reading, codes = idiom.strip_codes(typed)
        self.codes_ignored, self._is_empty = False, not reading
        if self._is_empty:
            self.best = Conversion((Bunsetsu(typed, ""),) if typed else ())
            return
        around = replace(context_of(models, context, after), writing=learned.writing)
        free = with_stubs(build(reading), joints_of(models, around, reading))
        free, marks = teach(free, learned, models.parts_of, context, preferences), list[idiom.Mark]()
        if codes or idiom_style[0]:
            free, marks = idiom.constrain(free, codes, *idiom_style)
        code_places = [code.at for code in codes]
        self._draft = draft = Draft(
            models, typed, reading, around, learned, idiom_style[1], free, free, marks, code_places
        )
        if KANJI.search(draft.reading):
            self._respect_given_kana()

        draft.lattice, at = draft.free, 0
        sizes = [len(bunsetsu.reading) for bunsetsu in fixed] + list(lengths)
        for index, stop in enumerate(accumulate(sizes)):
            end = len(shapes.CODE.sub("", typed[:stop]))
            if end > at:
                draft.typed_places[end] = stop
                self._hold(at, end, fixed[index] if index < len(fixed) else None)
                at = end
        draft.typed_places[len(draft.reading)] = len(typed)
        self._decode()
        if self._apply_learned_cuts(learned, at):
            self._decode()
        self.best = draft.conversion(draft.groups, self._decoding.cost)

    def nbest(self, count: int) -> list[Conversion]:
        """Up to `count` conversions with different texts, the best first."""
        return [self.best][:count] if self._is_empty else paths.nbest(self._draft, self.best, count)

    def candidates(self, index: int) -> list[Candidate]:
        """Every way to write the bunsetsu `index`, the present one first, with other cuts of its block."""
        if self._is_empty:
            return [Candidate((self.best.bunsetsu[index],))]
        return candidates.candidates(self._draft, self.best, index)

    def other_cuts(self, index: int) -> list[Conversion]:
        """Other ways to cut the reading from the bunsetsu `index` on, best first. Those that move its own end lead."""
        return [] if self._is_empty else paths.other_cuts(self._draft, self.best, index)

    def _respect_given_kana(self) -> None:
        """If the text reads well as it stands, its kana were chosen; if not, they are there to be converted."""
        draft = self._draft
        changes = given.converting(draft.free) & (draft.free.bonus <= 0)
        finished = draft.free.constrained(given.reluctance(draft.free, changes, finished=True))
        decoding = Decoding(draft.models, finished, draft.context)
        stands = decoding.text(decoding.path) == draft.reading
        draft.free = (
            finished if stands else draft.free.constrained(given.reluctance(draft.free, changes, finished=False))
        )

    def _hold(self, start: int, end: int, chosen: Bunsetsu | None = None) -> None:
        """Make a stretch one bunsetsu, written as `chosen` if that is given."""
        draft = self._draft
        draft.cuts |= {start, end}
        draft.joined |= set(range(start + 1, end))
        lattice = draft.lattice.cut_at(start).cut_at(end)
        inside = (lattice.start >= start) & (lattice.end <= end)
        if chosen and chosen.text:
            words = chosen.words
            if "".join([word.text for word in words]) != chosen.text:
                noun = class_id("名詞,一般")
                words = (Word(draft.reading[start:end], chosen.text, noun, noun, 5000),)
            draft.lattice = lattice.select(~inside).extended([extra(start, end, words)])
        else:
            follows = np.isin(np.array(roles())[lattice.left], list(FOLLOWERS))
            # A bunsetsu has one content word, and the next one does not begin with a particle.
            odd = (inside & ((lattice.start > start) ^ follows)) | ((lattice.start == end) & follows)
            draft.lattice = lattice.constrained(_SECOND_WORD_COST * odd)

    def _decode(self) -> None:
        draft = self._draft
        self._decoding = decoding = Decoding(draft.models, draft.lattice, draft.context)
        draft.groups = draft.grouped(decoding, decoding.path)
        self.codes_ignored = bool(draft.marks) and idiom.misfits(decoding.scene.lattice, decoding.path)

    def _apply_learned_cuts(self, learned: Learned, free_from: int) -> bool:
        """Apply past re-cuts by Yokota's two conditions, and say whether any changed the lattice."""
        draft = self._draft
        ends, taken, changed = (0, *ends_of(draft.groups)), set(range(free_from)), False
        for start, cut, end in learned.cuts(draft.reading):
            # A match with neither end at a boundary is a coincidence of sound.
            if taken.intersection(range(start, end)) or not (start in ends or end in ends):
                continue
            taken.update(range(start, end))
            if ends[bisect_right(ends, start) : bisect_left(ends, end)] == (cut,):
                continue
            first, stop = bisect_right(ends, start) - 1, bisect_left(ends, end)
            blocks = _block_ends(list(draft.nearby(first, min(stop + 1, len(draft.groups)), width=2)))
            if any(start < block_end < end for block_end in blocks):
                draft.free = draft.free.cut_at(cut)  # condition 2: the blocks themselves were wrong
            # Under condition 1 `_free` stays whole, so the block's other cuts stay in its candidate list.
            draft.lattice = draft.lattice.cut_at(cut)
            draft.cuts.add(cut)
            for span, edge in (((start, cut), start), ((cut, end), end)):
                if edge in ends:
                    self._hold(*span)
            changed = True
        return changed


def _block_ends(nearby: list[tuple[float, Groups]]) -> set[int]:
    """The boundaries that all near-best paths agree on."""
    return set.intersection(*(set(ends_of(groups)) for cost, groups in nearby if cost < NEAR))
