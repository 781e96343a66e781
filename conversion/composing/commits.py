"""The record of a commit, as the learner wants it."""

from conversion.composing.reading import without_codes
from conversion.composing.states import Composing, Converting, Suggesting, spans_of
from conversion.learning.records import Commit
from conversion.types import Bunsetsu


def commit_of(state: Composing | Suggesting | Converting, context: str) -> Commit:
    match state:
        case Composing(reading):
            return Commit((Bunsetsu(reading.text, without_codes(reading.text)),), context)
        case Suggesting():
            return Commit(state.bunsetsu, context)
    spans = state.spans
    offered = {span: each.text for span, each in zip(spans_of(state.offered), state.offered, strict=True)}
    bunsetsu = []
    chosen: set[int] = set()
    recuts: set[int] = set()
    for index, (span, each) in enumerate(zip(spans, state.bunsetsu, strict=True)):
        text, is_last = without_codes(each.text), index == len(spans) - 1
        if span in state.fleeting:
            bunsetsu.append(Bunsetsu(text, text))
            continue
        bunsetsu.append(each if text == each.text else Bunsetsu(each.reading, text))
        if span in state.chosen and offered.get(span) != each.text:
            chosen.add(index)
        # A cut that was moved and moved back is no correction.
        if span[1] in state.cuts and span not in offered:
            (chosen if is_last else recuts).add(index)
    return Commit(tuple(bunsetsu), context, frozenset(chosen), frozenset(recuts))
