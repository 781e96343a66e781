"""The candidate list of one bunsetsu: everyday words, then kana, then rare words and other spellings."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from conversion.lattice import idiom
from conversion.lattice.bunsetsu import FOLLOWERS
from conversion.lattice.graph import Piece
from conversion.lexicon import shapes
from conversion.lexicon.classes import Role, class_id, roles
from conversion.lexicon.mixed import open_mixed_index
from conversion.lists.draft import NEAR, Draft, Groups, ends_of, joined_text, moved, text_of
from conversion.lists.rarity import is_rare
from conversion.lists.spellings import Spelling, rank, spellings_in
from conversion.lists.standing import Make, make_of
from conversion.script.kana import KANJI, to_katakana
from conversion.types import Bunsetsu, Candidate, Conversion, Word

AROUND = 4  # bunsetsu on either side that a choice is weighed in
# Costs above the likeliest spelling. What is close stands among the words, whatever it is made of.
CLOSE = 2000
PLAUSIBLE = 3000
_LISTED_UP_TO = {Make.PHRASE: 6000, Make.AFFIXED: 5000, Make.PIECED: PLAUSIBLE}
_PLAIN_COST = 9000  # of a single kanji or of kana that the lexicon does not list
_MOST_BLOCK_CUTS = 3


def candidates(draft: Draft, best: Conversion, index: int, with_cuts: bool = True) -> list[Candidate]:
    """The ways to write the bunsetsu `index`, the present one first, with other cuts of its block."""
    current = draft.groups[index]
    spellings, makes, fit_codes = _spellings(draft, index)
    cuts = _block_cuts(draft, index) if with_cuts else []
    everything = spellings + [Spelling([piece for pieces in cut for piece in pieces]) for cut in cuts]
    around = [piece for pieces in draft.groups[max(0, index - AROUND) : index + 2 * AROUND] for piece in pieces]
    trail = draft.trail() if index + 2 * AROUND >= len(draft.groups) else []
    context = draft.context if index <= AROUND else draft.context.without_sentence()
    options = [(each.pieces, each.bias) for each in everything]
    costs = rank(draft.models, draft.reading + text_of(trail), around + trail, options, context)
    # What was learned moves its own spelling up, and must not push the others out.
    likeliest = min([0, *(cost + max(each.bonus, 0) for cost, each in zip(costs, everything, strict=True))])

    ends = ends_of(draft.groups)
    words: list[Candidate] = []
    rare: list[Candidate] = []
    others: list[Candidate] = []
    other_cuts: list[Candidate] = []
    for at in sorted(range(len(costs)), key=costs.__getitem__):
        (pieces, _, bonus), cost = everything[at], max(0, costs[at] - likeliest)
        is_cut = at >= len(spellings)
        if not is_cut and makes[at] is Make.PIECED and bonus <= 0 and dangles(draft, pieces):
            continue
        if cost < CLOSE:
            part = words
        elif not is_cut and makes[at] is Make.WORD:
            part = rare if bonus <= 0 and is_rare(draft, pieces, current) else words
        elif is_cut:
            part = other_cuts
        elif bonus > 0 or _is_written(draft, pieces):
            part = words
        elif cost < _LISTED_UP_TO[makes[at]]:
            part = others
        else:
            continue
        groups = cuts[at - len(spellings)] if is_cut else [pieces]
        part.append(Candidate(tuple(map(draft.bunsetsu, groups)), ends.index(pieces[-1].end) + 1 - index, cost))

    present = best.bunsetsu[index]
    plain = [
        Candidate((Bunsetsu(present.reading, "".join([word.text for word in each]), each),), cost=_PLAIN_COST)
        for each in _plain_spellings(draft, current, fit_codes)
    ]
    kana, kanji = ([each for each in plain if bool(KANJI.match(each.text)) is has] for has in (False, True))
    listed = {each.text: each for each in rare}  # kana that the lexicon has keep their word class
    kana = [listed.get(each.text, each) for each in kana]
    found: dict[tuple[str, int], Candidate] = {}
    for candidate in (Candidate((present,)), *words, *kana, *rare, *others, *kanji, *other_cuts):
        found.setdefault((candidate.text, candidate.span), candidate)
    return list(found.values())


def _spellings(draft: Draft, index: int) -> tuple[list[Spelling], list[Make], bool]:
    """Each text once, with its most word-like make. If any fit the shape codes, only those, and True."""
    current = draft.groups[index]
    before = draft.groups[index - 1][-1].word.right_id if index else draft.context.right_id
    options: dict[str, Spelling] = {}
    makes: dict[str, Make] = {}
    for found in spellings_in(replace(draft.part(draft.free, index, index + 1), before=before)):
        text, pieces = text_of(found.pieces), moved(found.pieces, current[0].start)
        if text not in options or found.bias < options[text].bias:
            options[text] = found._replace(pieces=pieces)
        if makes.get(text) is not Make.WORD:
            makes[text] = min(make_of(pieces, current), makes.get(text, Make.PIECED))
    fitting = [option for option in options.values() if option.constraint < idiom.MISFIT // 2]
    spellings = fitting or [Spelling(option.pieces) for option in options.values()]
    return spellings, [makes[text_of(each.pieces)] for each in spellings], bool(fitting)


def _is_written(draft: Draft, pieces: list[Piece]) -> bool:
    """Whether the writer's text has a compound such as 散髪代, whatever particles follow it."""
    last = max((at for at, piece in enumerate(pieces) if KANJI.search(piece.word.text)), default=0)
    if not KANJI.search(text_of(pieces[:last])):
        return False
    compound, writing = text_of(pieces[: last + 1]), draft.context.writing
    return compound in draft.context.text or (writing is not None and writing.count(compound) > 0)


def dangles(draft: Draft, pieces: list[Piece]) -> bool:
    """Whether a rival opens the sentence with a particle that has nothing to follow: は買った for 測った."""
    if pieces[0].start or draft.context.sentence:
        return False
    return _is_follower(pieces[0]) and not _is_follower(draft.groups[0][0])


def _is_follower(piece: Piece) -> bool:
    return roles()[piece.word.left_id] in FOLLOWERS and piece.word.text == piece.word.reading


def _plain_spellings(draft: Draft, current: list[Piece], fit_codes: bool) -> Iterator[tuple[Word, ...]]:
    """Hiragana, katakana and single kanji, for a noun before its particles and for the whole bunsetsu."""
    start, typed = current[0].start, draft.reading[current[0].start : current[-1].end]
    splits = [(typed, list[Word]())]
    ending = [piece.word for piece in reversed(list(takewhile(_is_kana_ending, reversed(current[1:]))))]
    if ending:
        inflects = roles()[current[-len(ending) - 1].word.right_id] in (Role.VERB, Role.ADJECTIVE)
        if not (inflects and ending[0].text.isalnum()):
            splits.insert(0, (draft.reading[start : current[-len(ending)].start], ending))
    shape = next((m.first for m in draft.marks if fit_codes and m.start == start and m.first in shapes.ANY_SHAPE), None)
    spelled = [(reading, script(reading), tail) for script in (str, to_katakana) for reading, tail in splits]
    spelled += [
        (reading, kanji, tail)
        for reading, tail in reversed(splits)
        for kanji in open_mixed_index().kanji_read(reading)
        if shapes.fits(kanji, shape, None, draft.code_count)
    ]
    noun = class_id("名詞,一般")
    for reading, text, tail in spelled:
        if not draft.learned.is_suppressed(reading, text):
            yield (Word(reading, text, noun, noun, _PLAIN_COST), *tail)


def _is_kana_ending(piece: Piece) -> bool:
    return piece.word.text == piece.word.reading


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
