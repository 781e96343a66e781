"""Which words of a sentence are names. A name may be written with any kanji, so no rule doubts one."""

import re
from collections.abc import Sequence

from conversion.lattice.graph import Piece
from conversion.lexicon.classes import class_name, is_proper_noun
from conversion.script.kana import KANJI_CLASS

_TITLE = (
    "さん|くん|ちゃん|[氏君様殿](?![々子式])|先生|先輩|(?:准|名誉)?教授|博士|助教|講師|[社部課所]長"
    "|ら[はがのに]?[(（\\[［]"  # as in a citation
)
_BEFORE_TITLE = re.compile(
    f"(?:(?<![{KANJI_CLASS}])[{KANJI_CLASS}]{{1,4}}[ 　]?)?[{KANJI_CLASS}]{{1,3}}[ 　]?(?={_TITLE})"
)


def _is_surname(piece: Piece) -> bool:
    return "人名,姓" in class_name(piece.word.right_id) and len(piece.word.text) > 1


def is_name(text: str, path: Sequence[Piece], index: int) -> bool:
    """By the lexicon, by a title after it, or by a surname before it."""
    start, end, word, _ = path[index]
    if is_proper_noun(word.left_id) and end - start > 1 and "人名" in class_name(word.left_id):
        return True
    if any(found.start() < end and start < found.end() for found in _BEFORE_TITLE.finditer(text)):
        return True
    for earlier in reversed(path[max(0, index - 3) : index]):
        if _is_surname(earlier):
            return re.fullmatch(f"[ 　]?[{KANJI_CLASS}]{{1,3}}", text[earlier.end : end]) is not None
    return False
