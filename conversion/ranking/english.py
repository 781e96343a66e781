"""Keeps the lexicon's English from displacing a Japanese word of the same reading: 39キー, not 39Key.

The models know all Latin words as one common token, and so overrate any one of them.
"""

import re
from functools import lru_cache

import numpy as np

from conversion.lattice.graph import Lattice
from conversion.lexicon.classes import class_name, is_proper_noun
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.tables import open_table
from conversion.ranking.characters import ALPHANUMERIC
from conversion.ranking.spelled import Spelled
from conversion.script.kana import LETTER_NAME
from conversion.storage.archive import Array

_DISPLACING = 8000  # more than the models' overrating, and less than a choice of the writer's
_ABBREVIATION = re.compile("[A-Z]{2,4}")
_REAL_WORD = 6500  # the most that a word costs in the lexicon, if people write it


def bias_against_english(lattice: Lattice, spelled: Spelled, texts: list[str]) -> Array:
    """[node]. What the writer chose or registered is left alone."""
    bias = np.zeros(len(lattice), np.int64)
    latin = (spelled.scripts[: len(lattice), ALPHANUMERIC] > 0) & (spelled.entries >= 0) & (lattice.bias >= 0)
    for node in latin.nonzero()[0].tolist():
        text = texts[node]
        if text.isascii() and text[0].isalpha():
            bias[node] = _DISPLACING * _displaces(
                lattice.reading[lattice.start[node] : lattice.end[node]], text, int(lattice.left[node])
            )
    return bias


@lru_cache(1 << 10)
def _displaces(reading: str, text: str, word_class: int) -> bool:
    """An abbreviation such as CD or LAN is a real word itself. BOX and the name NORA are none."""
    is_respelling = "人名" in class_name(word_class) or text.lower() in open_table("english")[reading]
    if not LETTER_NAME.sub("", reading) or (_ABBREVIATION.fullmatch(text) and not is_respelling):
        return False
    words = open_lexicon().words(reading)
    return any(not w.text.isascii() and w.cost < _REAL_WORD and not is_proper_noun(w.left_id) for w in words)
