"""Which words of a list are rare enough to stand behind its kana: 堡礁, 保證 and the name 蒲松 for ほしょう."""

from collections.abc import Sequence

from conversion.lattice.graph import SUPPLEMENT, Piece
from conversion.lexicon.classes import is_proper_noun
from conversion.lexicon.marks import Mark
from conversion.lexicon.supplement import open_supplement
from conversion.lists.draft import Draft
from conversion.ranking.words import PRIOR_STEPS

_RARE_TEXT = 17  # nats, of its frequency: 歩哨 has 16 and 堡礁 18
_RARE_READING = 3  # nats, among the readings of its text: 完治 as かんじ


def is_rare(draft: Draft, pieces: Sequence[Piece], present: Sequence[Piece]) -> bool:
    """Whether they bring in a rare word or a name, which neither the document nor the writer's other text has."""
    kept = {piece.word.text for piece in present}
    among_names = any(is_proper_noun(piece.word.left_id) for piece in present)
    return any(
        piece.word.text not in kept and _is_rare(draft, piece, among_names) and not _is_used(draft, piece.word.text)
        for piece in pieces
    )


def _is_rare(draft: Draft, piece: Piece, among_names: bool) -> bool:
    word, entry = piece.word, piece.entry
    if entry == SUPPLEMENT:
        return not open_supplement().facts(word)[1] & Mark.COMMON
    if entry < 0:
        return False
    if is_proper_noun(word.left_id) and not among_names:
        return True
    frequency, reading = (draft.models.priors[entry] / PRIOR_STEPS).tolist()
    is_common = draft.models.marks[entry] & Mark.COMMON
    return not is_common and (frequency >= _RARE_TEXT or reading >= _RARE_READING)


def _is_used(draft: Draft, text: str) -> bool:
    """One kanji is found in any long text, and so says nothing."""
    writing = draft.context.writing
    return len(text) > 1 and (text in draft.context.text or (writing is not None and writing.count(text) > 0))
