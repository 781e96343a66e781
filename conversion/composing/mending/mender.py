"""Decides how the keys of a reading were meant. All work is local, so a further key costs the same in any reading."""

import re
from collections.abc import Iterator
from itertools import combinations

from conversion.composing.mending import judge, prices
from conversion.composing.mending.english import English, is_odd
from conversion.composing.mending.records import Proposal
from conversion.composing.mending.slips import slips_for
from conversion.composing.mending.sounds import HISTORY, collapse, kana_costs
from conversion.composing.mending.typed import Typed
from conversion.composing.mending.words import LatinWords
from conversion.composing.reading import Cell
from conversion.learning.learned import Learned
from conversion.lexicon.shapes import CODE
from conversion.pacing.giving_way import give_way
from conversion.ranking.models import open_models
from conversion.rewriters.style import Style
from conversion.script.kana import to_hiragana
from conversion.script.romaji import RomajiTable

LONGEST_READING = 1000  # a longer one was not typed by hand, and would hold up Space
# Characters before a change in the reading whose proposals it can alter: slips, words, and words with odd keys.
_SLIP_REACH, _WORD_REACH, _ODD_REACH = 9, 12, 30
_AMBIGUOUS_N = re.compile("n[aiueoy]|mm")
_NEAR = 3  # characters between proposals that are judged together
_BEFORE, _AFTER = 10, 8  # characters around them that the models read
_MOST_AT_A_SITE = 40
_MOST_VERDICTS = 2000
_KATAKANA_WORD = re.compile("[ァ-ヺ][ァ-ヺー]{2,}")


class Mender:
    """For one composition. It keeps what it found in the last reading, which the next one usually begins with."""

    def __init__(self, table: RomajiTable, learned: Learned, style: Style, context: str, correct_slips: bool) -> None:
        self._learned, self._context, self._correct_slips = learned, context, correct_slips
        self._style, self._models = style, open_models()
        self._slips = slips_for(table)
        self._english = English(table, LatinWords(context, learned.has_term))
        self._names = {to_hiragana(word) for word in _KATAKANA_WORD.findall(context)}
        self._cells: tuple[Cell, ...] = ()
        self._found: list[Proposal] = []
        self._taken: list[Proposal] = []
        self._verdicts: dict[tuple[str, bool, tuple[Proposal, ...]], list[int]] = {}

    def mend(self, cells: tuple[Cell, ...], growing: bool = False) -> list[Proposal]:
        """The proposals that the models prefer to what was typed, from left to right.

        A reading that is `growing` may end in the middle of a word, so good kana at its end are not yet doubted.
        """
        if len(cells) > LONGEST_READING:  # what was mended while it grew stays so
            return self._taken if cells[: len(self._cells)] == self._cells else []
        typed = Typed(cells)
        self._update(typed)
        give_way()
        found = self._found + self._promising(typed, list(self._english.names(typed)))
        if growing:
            found = [each for each in found if each.end <= len(cells) - _NEAR or each.price <= max(prices.OF_N)]
        taken: list[Proposal] = []
        for site in _sites(_sifted(found)):
            # With slips off they still compete, or a slip would pass for a Latin word.
            if self._correct_slips or not all(proposal.slip for proposal in site):
                taken += self._judge(typed, site, taken[-_BEFORE:], growing)
        self._taken = [self._styled(proposal) for proposal in taken if self._correct_slips or not proposal.slip]
        return self._taken

    def latin(self, cells: tuple[Cell, ...], start: int, end: int) -> list[Proposal]:
        """Names that overlap a stretch and known words that begin with it, however unlikely, the likeliest first."""
        typed = Typed(cells)
        found = [name for name in self._english.names(typed) if name.start < end and start < name.end]
        found += self._english.words(typed, start, known=True)
        found = [each for each in found if typed.is_changed_by(each)]
        return sorted(map(self._styled, self._weighed(typed, found)), key=lambda proposal: -proposal.score)

    def rivals(self, taken: Proposal) -> list[Proposal]:
        """Other ways to mend the last reading where this one does, the likeliest first."""
        near = [each for each in self._found if each.slip and each.start <= taken.end and taken.start <= each.end]
        found = [each for each in _sifted(near) if each[:3] != taken[:3]] if self._correct_slips else []
        return sorted(found, key=lambda proposal: -proposal.score)

    def _styled(self, proposal: Proposal) -> Proposal:
        """A word takes the writer's width. A file name or an address would not work in any other than its own."""
        return proposal._replace(text=self._style.apply(proposal.text)) if proposal.text.isalnum() else proposal

    def _update(self, typed: Typed) -> None:
        old, new = self._cells, typed.cells
        if old == new:
            return
        same = min(len(old), len(new))
        if old[:same] != new[:same]:
            same = next(at for at in range(same) if old[at] != new[at])
        slips_from, recent = max(0, same - _SLIP_REACH), max(0, same - _ODD_REACH)
        odd = {at for cells in (old, new) for at, cell in enumerate(cells[recent:], recent) if is_odd(cell)}
        stale = {start for at in odd for start in range(max(0, at - _WORD_REACH), at + 1)}
        stale.update(range(max(0, same - _WORD_REACH), max(len(old), len(new))))
        kept = [each for each in self._found if (each.origin < slips_from if each.slip else each.origin not in stale)]
        fresh = [word for start in sorted(stale) if start < len(new) for word in self._english.words(typed, start)]
        self._found = kept + self._promising(typed, fresh + list(self._slips_from(typed, slips_from)))
        self._cells = new

    def _slips_from(self, typed: Typed, since: int) -> Iterator[Proposal]:
        spans = self._slips.syllables(typed, since)
        stretches = []
        for start, end in spans:
            before, after = typed.around(start, end)
            stretches.append(before + collapse(typed.text[start:end] + after))
        for index, cost in enumerate(kana_costs(stretches)):
            start, end = spans[index]
            unlikely = cost > prices.UNLIKELY + prices.UNLIKELY_EACH * (len(stretches[index]) - HISTORY)
            doubted = unlikely or any(map(is_odd, typed.cells[start:end]))
            if doubted or _AMBIGUOUS_N.search(typed.keys_of(start, min(end + 1, len(typed.cells)))):
                for each in self._slips.proposals(typed, start, end, spans[min(index + 1, len(spans) - 1)][1]):
                    if each.price in prices.OF_N:
                        yield each
                    elif doubted:
                        spells_kana = not any(map(is_odd, typed.cells[max(0, each.start - 1) : each.end + 1]))
                        yield each._replace(price=each.price + prices.ALL_KANA * spells_kana)

    def _weighed(self, typed: Typed, proposals: list[Proposal], least: float = -1e9) -> Iterator[Proposal]:
        """With their gains, and with prices that are net of the Latin letters that they replace."""
        saved: dict[tuple[int, int], float] = {}
        for proposal, gain in zip(proposals, typed.gains(proposals), strict=True):
            if (span := proposal[:2]) not in saved:
                saved[span] = self._english.typed_price(typed, *span)
            if gain - (price := proposal.price - saved[span]) > least:
                yield proposal._replace(price=price, gain=round(gain, 2))

    def _promising(self, typed: Typed, proposals: list[Proposal]) -> list[Proposal]:
        found = self._weighed(typed, [each for each in proposals if each.text or len(typed.text) > 1], -prices.SLACK)
        return [each for each in found if typed.is_changed_by(each) and not self._is_meant(typed, each)]

    def _is_meant(self, typed: Typed, proposal: Proposal) -> bool:
        """Whether the stretch lies in a word of the document, a registered word, or one that was chosen as typed."""
        first = max(0, proposal.start - _ODD_REACH)
        start, end = proposal.start - first, proposal.end - first
        reading = typed.reading[first : proposal.end + _ODD_REACH]
        if any(reading.find(name, max(0, end - len(name)), start + len(name)) >= 0 for name in self._names):
            return True
        for at in range(start + 1):
            stop = max(end, at + 2)
            while stop <= len(reading) and self._learned.has_prefix(reading[at:stop]):
                if self._learned.words(reading[at:stop]):
                    return True
                stop += 1
        chosen = self._learned.chosen_stretches(reading)
        return any(first <= start and end <= stop and stop - first > 1 for first, stop in chosen)

    def _judge(self, typed: Typed, site: list[Proposal], earlier: list[Proposal], growing: bool) -> list[Proposal]:
        start, end = min(each.start for each in site), max(each.end for each in site)
        first = max(0, start - _BEFORE)
        before, at = "", first
        for each in earlier:
            if each.end > first:
                before, at = before + typed.text[at : each.start] + each.text, each.end
        stop = end + _AFTER
        if growing and stop > len(typed.text):  # a verdict then stands for a few keys
            stop = end + (len(typed.text) - end) // _NEAR * _NEAR
        text = before + typed.text[at:stop]
        if CODE.search(text):  # whoever types shape codes is looking at the reading
            return []
        site = site + list(_both_ns(typed, site))
        shift = len(before) - at
        moved = tuple(Proposal(each.start + shift, each.end + shift, *each[2:6]) for each in site)
        if (key := (text, not first, moved)) not in self._verdicts:
            if len(self._verdicts) > _MOST_VERDICTS:
                self._verdicts.clear()
            self._verdicts[key] = judge.choose(self._models, text, moved, self._learned, self._context, not first)
        return [site[index] for index in self._verdicts[key]]


def _sifted(proposals: list[Proposal]) -> list[Proposal]:
    """The best few at each place, from left to right."""
    kept: list[Proposal] = []
    rivals: dict[int, list[Proposal]] = {}
    for proposal in sorted(proposals, key=lambda each: (-each.score, each)):
        # Slips are sifted apart from Latin words, which the sounds alone cannot tell them from.
        near = {each for at in range(proposal.start - 1, proposal.end + 1) for each in rivals.get(at, ())}
        alike = [each for each in near if each.slip == proposal.slip]
        if len(alike) < prices.RIVALS and all(each.score - proposal.score < prices.BEAM for each in near):
            kept.append(proposal)
            for at in range(proposal.start, proposal.end):
                rivals.setdefault(at, []).append(proposal)
    return sorted(kept)


def _sites(proposals: list[Proposal]) -> Iterator[list[Proposal]]:
    site: list[Proposal] = []
    end = 0
    for proposal in proposals:
        if site and proposal.start >= end + _NEAR * (len(site) < _MOST_AT_A_SITE):
            yield site
            site = []
        if len(site) < _MOST_AT_A_SITE:
            site.append(proposal)
            end = max(end, proposal.end)
    if site:
        yield site


def _both_ns(typed: Typed, site: list[Proposal]) -> Iterator[Proposal]:
    """A word cannot lie on two branches, so two single ns that are close also make one branch together."""
    for a, b in combinations([each for each in site if each.slip and each.price in prices.OF_N], 2):
        if 0 <= b.start - a.end < _NEAR:
            text = a.text + typed.text[a.end : b.start] + b.text
            yield Proposal(a.start, b.end, text, a.price + b.price, True, a.gain + b.gain)
