"""The lexicon's word classes: their parts of speech, and the part that each plays in a bunsetsu."""

import json
from enum import IntEnum
from functools import cache

from conversion.storage.mapping import DATA, map_file


class Role(IntEnum):
    EDGE = 0  # the start or end of a sentence
    NOUN = 1
    VERB = 2
    ADJECTIVE = 3
    MODIFIER = 4  # adverbs, adnominals, conjunctions, interjections
    NUMBER = 5
    PREFIX = 6
    SUFFIX = 7
    FORMAL = 8  # こと, もの, ため: nouns that lean on the clause before
    PARTICLE = 9
    AUXILIARY = 10  # た, ます, and verbs and adjectives that follow others
    OPENING = 11
    PUNCTUATION = 12
    SYMBOL = 13


# The first match counts.
_ROLES = (
    ("BOS", Role.EDGE),
    ("名詞,数", Role.NUMBER),
    ("名詞,接尾,", Role.SUFFIX),
    (("名詞,非自立", "名詞,特殊", "名詞,動詞非自立的"), Role.FORMAL),
    (("名詞", "記号,アルファベット"), Role.NOUN),
    ("動詞,自立", Role.VERB),
    ("形容詞,自立", Role.ADJECTIVE),
    (("動詞", "形容詞", "助動詞"), Role.AUXILIARY),
    ("助詞", Role.PARTICLE),
    ("接頭詞", Role.PREFIX),
    ("記号,括弧開", Role.OPENING),
    ("記号,一般", Role.SYMBOL),
    ("記号", Role.PUNCTUATION),
    ("", Role.MODIFIER),
)


@cache
def class_names() -> tuple[str, ...]:
    table = json.loads(map_file(DATA / "classes.json").read())
    terms = table["terms"]
    return tuple(",".join([terms[term] for term in row]) for row in table["classes"])


def class_name(class_id: int) -> str:
    """A class's part of speech, such as 名詞,サ変接続,*,*,*,*,*."""
    return class_names()[class_id]


@cache
def class_id(prefix: str) -> int:
    """The first class whose name starts with `prefix`."""
    for index, name in enumerate(class_names()):
        if name.startswith(prefix):
            return index
    raise KeyError(prefix)


@cache
def roles() -> tuple[Role, ...]:
    """The role of each class."""
    return tuple(next(role for start, role in _ROLES if name.startswith(start)) for name in class_names())


def is_proper_noun(word_class: int) -> bool:
    return "固有名詞" in class_name(word_class)
