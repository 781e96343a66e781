"""Hashed features: a weight for each word, each pair of words, and each pair of their forms.

They hold what the language models miss, such as which of two valid spellings is usual. A feature is packed into an
integer, and hashed to a slot of `Models.sparse`. Changing how it is packed means fitting the weights again.
"""

from functools import cache
from itertools import product

import numpy as np

from conversion.lattice.graph import SUPPLEMENT
from conversion.lexicon.classes import roles
from conversion.ranking import characters
from conversion.ranking.spelled import Spelled
from conversion.ranking.tokens import TOKEN_BITS
from conversion.storage.archive import Array

SPARSE_BITS = 20

# How many values a packed field has room for.
_SCRIPT_SETS, _LENGTHS, _TOKEN_COUNTS, _TEMPLATES = 1 << characters.SCRIPTS, 4, 64, 16
_EDGE = SUPPLEMENT - 1  # in place of an entry, for a sentence's end and opening
_OF_LINK = 1 << 40  # keeps the templates of links apart from those of nodes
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
        self.of_nodes = _slots([word, tokens, left * _SCRIPT_SETS + script_set, self._form])  # [template, node + 2]

    def of_links(self, first: Array, second: Array, before: Array, after: Array) -> Array:
        """[template, link], for the nodes `first` and `second`, which meet with the tokens `before` and `after`."""
        ends, beginnings = (before, self._form[first]), (after, self._form[second])
        right, left = self._right[first], self._left[second]
        pairs = [*product(ends, beginnings), (right, left), (before, left), (right, after)]
        return _slots([(end << TOKEN_BITS | beginning) + _OF_LINK for end, beginning in pairs])


def _slots(templates: list[Array]) -> Array:
    keys = np.array(templates) * _TEMPLATES + np.arange(len(templates))[:, None]
    slots: Array = ((keys * _SCRAMBLE >> _FIRST_SHIFT) * _SCRAMBLE >> _SECOND_SHIFT) & ((1 << SPARSE_BITS) - 1)
    return slots
