"""The bunsetsu of finished text, and the word that each one holds."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from conversion.lattice.bunsetsu import group
from conversion.lattice.graph import Piece
from conversion.lexicon.classes import Role, class_name, roles
from conversion.ranking.context import read_text
from conversion.ranking.models import Models
from conversion.types import Word

_INFLECTING = (Role.VERB, Role.ADJECTIVE, Role.AUXILIARY)
_ENDINGS = (
    "て",
    "で",
    "たり",
    "だり",
    "ば",
    "ちゃ",
    "じゃ",
)  # particles to the lexicon, but 読んで is one word to a writer
_PARTICLES = re.compile("(?:[はがをにでとのもへや]|から|まで|より|など)+$")


class WrittenBunsetsu(NamedTuple):
    """Columns of a text. 下ろしたが has the word 下ろした, with its endings, up to `word_end`."""

    start: int
    word_end: int
    end: int
    words: tuple[Word, ...]


def bunsetsu_in(models: Models, text: str) -> Iterator[WrittenBunsetsu]:
    """They cover the text, which is not empty."""
    for pieces in group(read_text(models, text)):
        yield WrittenBunsetsu(pieces[0].start, _word_end(pieces), pieces[-1].end, tuple(each.word for each in pieces))


def _word_end(pieces: Sequence[Piece]) -> int:
    last = pieces[0]
    for piece in pieces[1:]:
        if not _goes_on(last.word, piece.word):
            break
        last = piece
    # The lexicon has a few words together with their particle, as 私は.
    word = last.word
    has_particle = roles()[word.right_id] is Role.PARTICLE and roles()[word.left_id] not in _INFLECTING
    particle = _PARTICLES.search(word.text, 1) if has_particle else None
    return last.end - len(particle[0]) if particle else last.end


def _goes_on(before: Word, word: Word) -> bool:
    previous, role = roles()[before.right_id], roles()[word.left_id]
    if role is Role.PARTICLE:
        return previous in _INFLECTING and word.text in _ENDINGS and "格助詞" not in class_name(word.left_id)
    if previous is Role.PARTICLE:  # 読んでいる goes on, and 私はです does not
        return role is Role.AUXILIARY and before.text.endswith(("て", "で"))
    if role is Role.AUXILIARY and previous not in _INFLECTING:  # 静かな, but 本|です
        return "形容動詞語幹" in class_name(before.right_id) or not class_name(word.left_id).startswith("助動詞")
    return role is not Role.FORMAL or "助動詞語幹" in class_name(word.left_id)
