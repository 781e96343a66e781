"""The candidate list of one bunsetsu."""

from dataclasses import replace

from conversion.draft import NEAR, Draft, Groups, ends_of, joined_text, moved, text_of
from conversion.kana import KANJI
from conversion.lattice import idiom
from conversion.lexicon import shapes
from conversion.lists.spellings import Spelling, plain_spellings, rank, spellings_in
from conversion.types import Bunsetsu, Candidate, Conversion

AROUND = 4  # bunsetsu on either side that a choice is weighed in
_MOST_BLOCK_CUTS = 3


def candidates(draft: Draft, best: Conversion, index: int) -> list[Candidate]:
    """Every way to write the bunsetsu `index`, the present one first, with other cuts of its block."""
    found = {best.bunsetsu[index].text: Candidate(best.bunsetsu[index : index + 1])}
    current = draft.groups[index]
    start, end = current[0].start, current[-1].end
    before = draft.groups[index - 1][-1].word.right_id if index else draft.context.right_id
    lattice = replace(draft.part(draft.free, index, index + 1), before=before)
    options: dict[str, Spelling] = {}
    for pieces, bias in spellings_in(lattice):
        if bias < options.get(text := text_of(pieces), ([], bias + 1))[1]:
            options[text] = (moved(pieces, start), bias)
    fitting = [option for option in options.values() if option[1] < idiom.MISFIT // 2]
    spellings = fitting or [(pieces, 0) for pieces, _ in options.values()]
    other_cuts = _block_cuts(draft, index)

    around = [piece for pieces in draft.groups[max(0, index - AROUND) : index + 2 * AROUND] for piece in pieces]
    context = draft.context if index <= AROUND else replace(draft.context, sentence="", tokens=(), right_id=0)
    everything = spellings + [([piece for pieces in cut for piece in pieces], 0) for cut in other_cuts]
    costs = rank(draft.models, draft.reading, around, everything, context)
    ends = [pieces[-1].end for pieces in draft.groups]
    for _, groups in sorted(zip(costs, [[pieces] for pieces, _ in spellings] + other_cuts, strict=True)):
        candidate = Candidate(tuple(map(draft.bunsetsu, groups)), ends.index(groups[-1][-1].end) + 1 - index)
        found.setdefault(candidate.text if groups[0][-1].end == end else f"{candidate.text}\n", candidate)

    first = next((m.first for m in draft.marks if fitting and m.start == start and m.first in shapes.ANY_SHAPE), None)
    for words in plain_spellings(draft.reading[start:end], [piece.word for piece in current]):
        head, text = words[0], "".join([word.text for word in words])
        misfit = KANJI.match(head.text) and not shapes.fits(head.text, first, None, draft.code_count)
        if not misfit and not (draft.learned and draft.learned.is_suppressed(head.reading, head.text)):
            found.setdefault(text, Candidate((Bunsetsu(best.bunsetsu[index].reading, text, words),)))
    return list(found.values())


def _block_cuts(draft: Draft, index: int) -> list[Groups]:
    """The best conversion for each other near-best cut of the block that goes on from the bunsetsu `index`."""
    stop = min(index + AROUND, len(draft.groups))
    present = draft.groups[index:stop]
    paths = [(cost, groups) for cost, groups in draft.nearby(index, stop, width=2) if cost < NEAR]
    found: dict[tuple[int, ...], Groups] = {}
    for _, groups in paths:
        rejoins = min(set(ends_of(groups)) & set(ends_of(present)))
        block = [pieces for pieces in groups if pieces[-1].end <= rejoins]
        replaced = [piece for pieces in present for piece in pieces if piece.end <= rejoins]
        if rejoins > present[0][-1].end and joined_text(block) != text_of(replaced):
            found.setdefault(ends_of(block), block)
    return list(found.values())[:_MOST_BLOCK_CUTS]
