"""Moving the cuts between bunsetsu (Yokota et al.). Every re-cut keeps the state before it, to be undone."""

import unicodedata
from dataclasses import replace

from conversion.composing.reading import without_codes
from conversion.composing.source import Source
from conversion.composing.states import Converting, Recutting, spans_of
from conversion.types import Bunsetsu


def step_cut(state: Converting, index: int, cut: int, step: int) -> int | None:
    """The next place where the bunsetsu at `index` can end. Neither side may be left with nothing but codes."""
    reading, start = state.reading.text, state.spans[index][0]
    while start < (cut := cut + step) <= len(reading):
        rest = reading[cut:]
        if without_codes(reading[start:cut]) and (not rest or (without_codes(rest) and not _is_mark(rest[0]))):
            return cut
    return None


def cut_at(source: Source, state: Converting, index: int, cut: int) -> Converting:
    """End the bunsetsu at `index` at `cut`, and convert again from it on."""
    start, end = state.spans[index]
    if cut == end:
        return replace(state, focus=index, menu=None)
    kept = state.bunsetsu[:index]
    analysis = source.analyse(state.reading.text, kept, [cut - start])
    new = _recut(replace(state, focus=index), source.styled(analysis.best, kept), {cut})
    return replace(new, analysis=analysis, before_recut=state)


def next_cut(source: Source, state: Converting) -> Converting | None:
    """The next-best different cut from the current bunsetsu on. After the last comes the one we started from."""
    waiting = state.next_cuts
    if not waiting:
        kept = state.bunsetsu[: state.focus]
        analysis = source.analyse(state.reading.text, kept)
        found = (source.styled(each, kept) for each in (analysis.best, *analysis.other_cuts(state.focus)))
        others = tuple(each for each in found if spans_of(each) != state.spans)
        # The writer is looking at the current bunsetsu, so cuts that change it come before those further on.
        waiting = tuple(sorted(others, key=lambda each: spans_of(each)[state.focus] == state.spans[state.focus]))
        if not waiting:
            return None
    old_ends = {end for _, end in state.spans}
    moved = {end for start, end in spans_of(waiting[0]) if (start, end) not in state.spans}
    new = _recut(state, waiting[0], (moved - old_ends) or moved)
    return replace(new, next_cuts=(*waiting[1:], state.bunsetsu), before_recut=state)


def start_recut(state: Converting) -> Recutting:
    """Open the cut after the current bunsetsu, or before it if it is the last."""
    first = max(0, min(state.focus, len(state.bunsetsu) - 2))
    return Recutting(state, first, state.spans[first][1])


def _recut(state: Converting, bunsetsu: tuple[Bunsetsu, ...], cuts: set[int]) -> Converting:
    """Take a new cut. A spelling that the writer chose survives wherever its bunsetsu does."""
    spans = spans_of(bunsetsu)
    chosen = {span: each for span, each in zip(state.spans, state.bunsetsu, strict=True) if span in state.chosen}
    return replace(
        state,
        bunsetsu=tuple(chosen.get(span, each) for span, each in zip(spans, bunsetsu, strict=True)),
        chosen=state.chosen.intersection(spans),
        fleeting=state.fleeting.intersection(spans),
        cuts=state.cuts.intersection(end for _, end in spans) | cuts,
        menu=None,
        next_cuts=(),
    )


def _is_mark(char: str) -> bool:
    """Whether a character belongs to the one before it, as a combining mark or a part of an emoji does."""
    return unicodedata.category(char) in ("Mn", "Me", "Cf") or "\U0001f3fb" <= char <= "\U0001f3ff"
