"""Small operations on the words of a bunsetsu, shared by terms and choices."""

import re
from collections.abc import Sequence

from conversion.lexicon.classes import Role, class_id, roles
from conversion.types import Word

PUNCTUATION = "、。，．,.！？!?…‥「」『』（）()【】［］[]：；:; \u3000\t\n"
# What may follow a noun in its bunsetsu: up to two particles, the copula, or する.
_PARTICLES = "から|まで|より|など|だけ|として|について|による|によって|における|という|[のをにがはでともへやか]"
_ENDINGS = "です|でした|である|だった|だ|な|する|した|して|します|しました|される|された|されて|できる"
ENDING = re.compile(f"(?:(?:{_PARTICLES})[のはも]?|{_ENDINGS})?[{re.escape(PUNCTUATION)}]{{0,3}}")
LONGEST_ENDING = 8

_UNKNOWN_COST = 6000
_FUNCTIONAL = (Role.PARTICLE, Role.AUXILIARY, Role.PUNCTUATION, Role.FORMAL, Role.VERB)


def noun(reading: str, text: str) -> Word:
    """A word of which nothing is known but its reading and its text."""
    common = class_id("名詞,一般")
    return Word(reading, text, common, common, _UNKNOWN_COST)


def usable(reading: str, text: str, words: Sequence[Word]) -> tuple[Word, ...]:
    """`words` if they spell this reading and text in classes that the lexicon has, or else one noun."""
    count = len(roles())
    if (
        "".join(word.reading for word in words) == reading
        and "".join(word.text for word in words) == text
        and all(word.reading and 0 <= word.left_id < count and 0 <= word.right_id < count for word in words)
    ):
        return tuple(words)
    return (noun(reading, text),)


def joined(words: Sequence[Word]) -> Word:
    reading, text = "".join(word.reading for word in words), "".join(word.text for word in words)
    return Word(reading, text, words[0].left_id, words[-1].right_id, _UNKNOWN_COST)


def head(words: Sequence[Word]) -> tuple[Word, ...]:
    """A bunsetsu without the kana that merely follow its content: 帰社 of 帰社します."""
    end = len(words)
    while end > 1 and words[end - 1].text == words[end - 1].reading and _follows(words[end - 1]):
        end -= 1
    return tuple(words[:end])


def _follows(word: Word) -> bool:
    return word.left_id == 0 or roles()[word.left_id] in _FUNCTIONAL


def lexicon_spellings(reading: str) -> set[str]:
    from conversion.lexicon.dictionary import open_lexicon  # needs numpy, which only conversion may wait for

    lexicon = open_lexicon()
    return set(map(lexicon.text, lexicon.find(reading)))
