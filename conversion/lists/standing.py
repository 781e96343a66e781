"""Tells the real words of a list from spellings that are pieced together, such as 絵がお and 器しゃ."""

from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise, takewhile

from conversion.lattice.graph import GUESSED, Piece
from conversion.lexicon.classes import Role, class_name, is_proper_noun, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.script.kana import KANJI, is_katakana
from conversion.types import Word

# The lexicon's cost of an ending after a word: 書い+た has 700, 差+かな 4400 and 墓+る 5200.
_SMOOTH, _POSSIBLE = 2700, 4200
_PREDICATES = (Role.VERB, Role.ADJECTIVE)
_NEEDS_ENDING = ("未然", "連用タ接続", "ガル接続", "体言接続特殊")


class Make(IntEnum):
    """What a spelling is made of, the most word-like first."""

    WORD = 0  # one word, with its inflection or with the ending that the bunsetsu has now
    # A shorter word and particles (死後と), the present compound with another main word, or half of it in kana.
    PHRASE = 1
    AFFIXED = 2  # the present word with another prefix or suffix
    PIECED = 3


def make_of(pieces: Sequence[Piece], present: Sequence[Piece]) -> Make:
    """The make of `pieces`, which would replace the bunsetsu `present`."""
    kept = {_place(piece) for piece in present}
    new = [piece for piece in pieces if _place(piece) not in kept]
    if not new:
        return Make.WORD
    if any(_is_half_kana(piece, old) for piece in new for old in present):
        return Make.PHRASE
    lead = list(takewhile(_leads, pieces[:-1]))
    head, *ending = pieces[len(lead) :]
    ending = [piece for piece in ending if not _is_mark(piece)]
    # Katakana is added to every list in any case.
    if any(piece.entry == GUESSED and is_katakana(piece.word.text[0]) for piece in new):
        return Make.PIECED
    if any(piece in new and is_katakana(piece.word.text[0]) for piece in ending):
        return Make.PIECED
    if not any(map(_is_number, present)) and any(map(_is_number, ending)):  # 学校2 for 学校に
        return Make.PIECED
    if _is_contracted(head.word) or _form([head, *ending][-1].word).startswith(_NEEDS_ENDING):
        return Make.PIECED
    if not any(piece in new for piece in lead) and all(map(_is_ending, ending)):
        links = [_link(*pair) for pair in pairwise((head, *ending))]
        is_predicate = roles()[head.word.right_id] in _PREDICATES
        replaced = next((piece for piece in present if piece.end == head.end), None)
        has_same_ending = replaced and all(_is_ending(piece) for piece in present if piece.start >= head.end)
        noun_for_noun = not is_predicate and replaced and roles()[replaced.word.right_id] not in _PREDICATES
        if not links or (has_same_ending and links[0] < (_POSSIBLE if noun_for_noun else _SMOOTH)):
            return Make.WORD
        if max(links) < _SMOOTH:
            if is_predicate or "サ変・スル" in class_name(ending[0].word.left_id):
                return Make.WORD
            # Nearly any two kana are somebody's name: テスと, ハーと.
            return Make.PIECED if is_proper_noun(head.word.left_id) else Make.PHRASE
        if new == [head]:
            return Make.PIECED
    if len(new) == 1 and len(pieces) == len(present):
        if new == [head] or new[0].word.text == new[0].word.reading:
            return Make.PHRASE
        if roles()[new[0].word.left_id] not in _PREDICATES or roles()[head.word.right_id] in _PREDICATES:
            return Make.AFFIXED
    return Make.PIECED


def _place(piece: Piece) -> tuple[int, int, str]:
    return piece.start, piece.end, piece.word.text


def _is_half_kana(piece: Piece, old: Piece) -> bool:
    """Whether it is a word of kanji alone with some of them in kana, as べん強 and 会ぎ of the word lists are."""
    text, whole = piece.word.text, old.word.text
    if (piece.start, piece.end) != (old.start, old.end) or len(KANJI.findall(whole)) < len(whole):
        return False
    kanji = KANJI.findall(text)
    return 0 < len(kanji) < len(text) and set(kanji) < set(whole)


def _is_contracted(word: Word) -> bool:
    """The lexicon slurs every verb: 保しょ(う) for 保そ(う), 帰しゃ for 帰せば, 寄ん for 寄る."""
    is_slurred = word.text.endswith(("ゃ", "ょ")) or "特殊" in _form(word)
    return is_slurred and roles()[word.right_id] in _PREDICATES


def _form(word: Word) -> str:
    return class_name(word.right_id).split(",")[5]


def _leads(piece: Piece) -> bool:
    return roles()[piece.word.right_id] in (Role.PREFIX, Role.OPENING)


def _is_mark(piece: Piece) -> bool:
    return not any(char.isalnum() for char in piece.word.text)


def _is_number(piece: Piece) -> bool:
    return roles()[piece.word.left_id] is Role.NUMBER


def _is_ending(piece: Piece) -> bool:
    return not any(KANJI.match(char) or (is_katakana(char) and char != "ー") for char in piece.word.text)


def _link(before: Piece, piece: Piece) -> int:
    return int(open_lexicon().connection[piece.word.left_id, before.word.right_id]) + piece.word.cost
