"""What a list says beside a candidate, to help in choosing among homophones."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from conversion.learning.learner import Learner
from conversion.lexicon.classes import class_name
from conversion.lexicon.kanji import outside_joyo
from conversion.lexicon.shapes import CODE
from conversion.lexicon.tables import open_table
from conversion.rewriters.symbols import name_of
from conversion.script.kana import KANJI, to_hiragana
from conversion.types import Bunsetsu

_LONGEST_WORD = 8


class Mark(Enum):
    LEARNED = auto()
    REGISTERED = auto()
    OUTSIDE_JOYO = auto()
    PERSON = auto()
    PLACE = auto()


@lru_cache(32)
def usage_of(bunsetsu: Bunsetsu) -> tuple[str, ...]:
    """What the main word typically goes with, the most typical first: 距離を for 測った. For an emoji, its name."""
    text = bunsetsu.text
    if not (kanji := KANJI.search(text)):
        symbol = text.strip("".join([char for char in bunsetsu.reading if not char.isdigit()]))
        return (name,) if (name := name_of(symbol)) else ()
    if _name_mark(bunsetsu) is Mark.PERSON:
        return ()
    reading = "".join([word.reading for word in bunsetsu.words]) or CODE.sub("", bunsetsu.reading)
    last_kanji = max(found.end() for found in KANJI.finditer(text))
    heads = {0: "", kanji.start(): to_hiragana(text[: kanji.start()])}  # where the word may start, after what reading
    if text.startswith("御") and last_kanji > 1:
        heads[1] = reading[:1]
    for start, prefix in heads.items():
        for end in range(min(len(text), start + _LONGEST_WORD), last_kanji - 1, -1):
            for row in open_table("collocates")[text[start:end]]:
                sound, *phrases = row.split(" ")
                if reading.startswith(prefix + sound):
                    return tuple(phrases)
    return ()


def marks_of(candidate: Sequence[Bunsetsu], learner: Learner) -> tuple[Mark, ...]:
    first = candidate[0]
    is_registered = any(own.text == word.text for word in first.words for own in learner.words(word.reading))
    marks = (
        Mark.LEARNED if learner.has_learned(first) else None,
        Mark.REGISTERED if is_registered else _name_mark(first),
        Mark.OUTSIDE_JOYO if any(outside_joyo(each.text) for each in candidate) else None,
    )
    return tuple(filter(None, marks))


def _name_mark(bunsetsu: Bunsetsu) -> Mark | None:
    if not KANJI.search(bunsetsu.text):
        return None  # kana serve for every word of their reading
    head = next((class_name(word.left_id) for word in bunsetsu.words if word.text[:1].isalnum()), "")
    if head.startswith("名詞,固有名詞,人名"):
        return Mark.PERSON
    return Mark.PLACE if head.startswith("名詞,固有名詞,地域") else None
