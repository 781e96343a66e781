"""Other conversions of the whole reading."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from conversion.lexicon.classes import class_id
from conversion.lexicon.shapes import CODE
from conversion.lists.candidates import AROUND, PLAUSIBLE, candidates, dangles
from conversion.lists.draft import Draft, Groups, ends_of, joined_text
from conversion.ranking.decoder import Decoding
from conversion.rewriters import rewrite
from conversion.rewriters.style import Style
from conversion.types import Bunsetsu, Candidate, Conversion, Word

_LONG_READING = 200  # beyond this, making every bunsetsu's list would take too long
_RESPELLING_COST = 700  # of each made-up candidate, such as 30分 for 三十分, above the one before it


def nbest(draft: Draft, best: Conversion, count: int) -> list[Conversion]:
    """Up to `count` conversions with different texts, the best first.

    A lone bunsetsu gives its candidate list, in order. A longer reading gives the plausible paths, merged by cost
    with what each bunsetsu's list would make of it.
    """
    if count <= 1:
        return [best][:count]
    if len(best.bunsetsu) == 1:
        return _distinct(chain([best], _changed(draft, best, 0, with_words=True), _paths(draft, best, count)), count)
    paths = _distinct(chain([best], _paths(draft, best, count)), count)
    with_words = len(paths) < count and len(draft.reading) < _LONG_READING
    changed = [_changed(draft, best, index, with_words) for index in range(len(best.bunsetsu))]
    return _distinct(heapq.merge(paths, *changed, key=lambda conversion: conversion.cost), count)


def _distinct(conversions: Iterator[Conversion], count: int) -> list[Conversion]:
    """The first `count` texts, with costs that never fall."""
    found: dict[str, Conversion] = {}
    cost = float("-inf")
    for conversion in conversions:
        if conversion.text not in found:
            cost = max(cost, conversion.cost)
            found[conversion.text] = replace(conversion, cost=cost)
            if len(found) == count:
                break
    return list(found.values())


def _paths(draft: Draft, best: Conversion, count: int) -> Iterator[Conversion]:
    """The paths of which each change is plausible by itself."""
    decoding = Decoding(draft.models, draft.lattice, draft.context, 2 if len(draft.reading) < _LONG_READING else 1)
    decoding.rivals = [rival for rival in decoding.rivals if rival[0] < PLAUSIBLE]
    for cost, path in islice(decoding.alternatives(), 20 * count):
        if not dangles(draft, (groups := draft.grouped(decoding, path))[0]):
            yield draft.conversion(groups, best.cost + cost - decoding.cost)


def _changed(draft: Draft, best: Conversion, index: int, with_words: bool) -> Iterator[Conversion]:
    """`best` with each entry of one bunsetsu's list in turn: its words, or only what is made of the present one."""
    before, present = best.bunsetsu[:index], best.bunsetsu[index:]
    # The paths have the other cuts already.
    words = candidates(draft, best, index, with_cuts=False) if with_words else [Candidate(present[:1])]
    cost = 0.0
    for candidate in rewrite(words, present[1:], Style(), None)[1:]:
        cost = max(candidate.cost, cost if candidate.bunsetsu[0].words else cost + _RESPELLING_COST)
        changed = map(_with_words, candidate.bunsetsu)
        yield Conversion((*before, *changed, *present[candidate.span :]), best.cost + cost)


def _with_words(bunsetsu: Bunsetsu) -> Bunsetsu:
    """Callers may rely on a bunsetsu's words to spell it."""
    noun = class_id("名詞,一般")
    return replace(bunsetsu, words=bunsetsu.words or (Word(CODE.sub("", bunsetsu.reading), bunsetsu.text, noun, noun),))


def other_cuts(draft: Draft, best: Conversion, index: int) -> list[Conversion]:
    """Other ways to cut the reading from the bunsetsu `index` on, best first. Those that move its own end lead."""
    stop = min(index + AROUND, len(draft.groups))
    present = ends_of(draft.groups[index:stop])
    found: dict[tuple[int, ...], tuple[bool, float, Groups]] = {}
    for cost, groups in draft.nearby(index, stop, width=4):
        if (ends := ends_of(groups)) != present and joined_text(groups) != joined_text(draft.groups[index:stop]):
            found.setdefault(ends, (ends[0] == present[0], cost, groups))
    return [
        draft.conversion(draft.groups[:index] + groups + draft.groups[stop:], best.cost + cost)
        for _, cost, groups in sorted(found.values())
    ]
