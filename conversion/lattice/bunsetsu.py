"""Groups the words of a path into bunsetsu."""

from collections.abc import Collection, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from conversion.lattice.graph import Piece
from conversion.lattice.numerals import NUMERALS
from conversion.lexicon.classes import Role, class_name, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.types import Word

FOLLOWERS = frozenset((Role.PARTICLE, Role.AUXILIARY, Role.SUFFIX, Role.PUNCTUATION))
ENDS_PHRASE = frozenset((Role.PARTICLE, Role.AUXILIARY, Role.ADJECTIVE, Role.MODIFIER))


def begins_bunsetsu(before: Word, word: Word) -> bool:
    """Each content word does, also in a compound, so that each can be chosen by itself."""
    previous, role = roles()[before.right_id], roles()[word.left_id]
    if previous in (Role.PREFIX, Role.OPENING) or role in FOLLOWERS or word.text == "・":
        return False
    if before.text[-1:] in NUMERALS and word.text[:1] in NUMERALS:
        return False
    if previous == Role.NUMBER and (role == Role.NUMBER or (role == Role.NOUN and len(word.text) == 1)):
        return False
    if role == Role.FORMAL:
        return word.text not in ("の", "ん") and "助動詞語幹" not in class_name(word.left_id)
    return not (role == Role.VERB and _takes_suru(before.right_id) and _is_suru(word))


@cache
def _takes_suru(word_class: int) -> bool:
    return "サ変接続" in class_name(word_class)


def _is_suru(word: Word) -> bool:
    return "サ変・スル" in class_name(word.left_id) or word.reading.startswith(("でき", "いたし", "いたす"))


def group(pieces: Sequence[Piece], cuts: Collection[int] = (), joined: Collection[int] = ()) -> list[list[Piece]]:
    """A bunsetsu begins at each position in `cuts`, and at none in `joined`, whatever the grammar says."""
    groups = [[pieces[0]]]
    for before, piece in pairwise(pieces):
        free = before.start < piece.start < piece.end and piece.start not in joined
        if free and (piece.start in cuts or begins_bunsetsu(before.word, piece.word)):
            groups.append([])
        groups[-1].append(piece)
    return groups


@lru_cache(4096)
def split_phrase(phrase: Word) -> tuple[tuple[Word, int], ...]:
    """The words and entries of an entry that spans bunsetsu, such as 状況の変化. Empty if it is one bunsetsu."""
    lexicon = open_lexicon()
    # By (kana read, characters written, last class): the cheapest way there.
    ways: dict[int, dict[tuple[int, int], tuple[int, tuple[tuple[Word, int], ...]]]] = {0: {(0, 0): (0, ())}}
    for start, end, first, count in lexicon.matches(phrase.reading):
        if start not in ways or end - start == len(phrase.reading):
            continue
        for entry in range(first, first + count):
            if lexicon.text(entry) not in phrase.text:
                continue
            word = lexicon.word(phrase.reading[start:end], entry)
            if word.left_id != word.right_id:
                continue
            for (written, right), (cost, words) in ways[start].items():
                if phrase.text.startswith(word.text, written):
                    way = (cost + word.cost + int(lexicon.connection[word.left_id, right]), (*words, (word, entry)))
                    state = (written + len(word.text), word.right_id)
                    ways.setdefault(end, {})[state] = min(way, ways.get(end, {}).get(state, way))
    finished = [
        (cost + 3000 * (right != phrase.right_id), words)
        for (written, right), (cost, words) in ways.get(len(phrase.reading), {}).items()
        if written == len(phrase.text)
    ]
    words = min(finished)[1] if finished else ()
    spans = any(roles()[a.right_id] in ENDS_PHRASE and begins_bunsetsu(a, b) for (a, _), (b, _) in pairwise(words))
    return words if spans else ()
