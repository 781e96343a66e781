"""Hashed features: a weight for each word, each pair of words, and each pair of their forms.

They hold what the language models miss, such as which of two valid spellings is usual. A feature is packed into an
integer, and hashed to a slot of `Models.sparse`. Changing how it is packed means fitting the weights again.
"""

from functools import cache

import numpy as np

from conversion.lattice.graph import SUPPLEMENT
from conversion.lexicon.classes import roles
from conversion.ranking import characters
from conversion.ranking.features import LINK_TEMPLATES, NODE_TEMPLATES
from conversion.ranking.spelled import Spelled
from conversion.ranking.tokens import TOKEN_BITS
from conversion.storage.archive import Array

SPARSE_BITS = 20

# How many values a packed field has room for.
_SCRIPT_SETS, _LENGTHS, _TOKEN_COUNTS, _TEMPLATES = 1 << characters.SCRIPTS, 4, 64, 16
_EDGE = SUPPLEMENT - 1  # in place of an entry, for a sentence's end and opening
_OF_LINK = 1 << 40  # keeps the templates of links apart from those of nodes
_PAIRS = [name.split("-") for name in LINK_TEMPLATES]
_SCRAMBLE, _FIRST_SHIFT, _SECOND_SHIFT = 0x9E3779B97F4A7C15 - (1 << 64), 29, 40


@cache
def class_roles() -> Array:
    """[word class]: its role."""
    return np.array(roles())


class SparseFeatures:
    def __init__(self, spelled: Spelled, left: Array, right: Array) -> None:
        """`left` and `right` are [node + 2]: the word classes that it begins and ends with."""
        self._left, self._right = left, right
        script_set = (spelled.scripts > 0) @ (1 << np.arange(characters.SCRIPTS))
        length = np.minimum(spelled.characters.counts, _LENGTHS) - 1
        # [node + 2]: its role, scripts and length, such as "a noun of two kanji".
        self._form = (class_roles()[left] * _SCRIPT_SETS + script_set) * _LENGTHS + length
        word = np.concatenate((spelled.entries, (_EDGE, _EDGE)))
        tokens = spelled.tokens.firsts() * _TOKEN_COUNTS + spelled.tokens.counts
        keys = {"entry": word, "tokens": tokens, "class_and_scripts": left * _SCRIPT_SETS + script_set}
        keys["form"] = self._form
        self.of_nodes = _slots([keys[name] for name in NODE_TEMPLATES])  # [template, node + 2]

    def of_links(self, first: Array, second: Array, before: Array, after: Array) -> Array:
        """[template, link], for the nodes `first` and `second`, which meet with the tokens `before` and `after`."""
        ends = {"token": before, "form": self._form[first], "class": self._right[first]}
        beginnings = {"token": after, "form": self._form[second], "class": self._left[second]}
        return _slots([(ends[end] << TOKEN_BITS | beginnings[beginning]) + _OF_LINK for end, beginning in _PAIRS])


def _slots(templates: list[Array]) -> Array:
    keys = np.array(templates) * _TEMPLATES + np.arange(len(templates))[:, None]
    slots: Array = ((keys * _SCRAMBLE >> _FIRST_SHIFT) * _SCRAMBLE >> _SECOND_SHIFT) & ((1 << SPARSE_BITS) - 1)
    return slots
