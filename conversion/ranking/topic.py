"""How a node fits what is being written: its closeness in meaning to the other words, and to the document's."""

import numpy as np

from conversion.lattice.graph import Lattice
from conversion.ranking.document import Document
from conversion.ranking.models import Models
from conversion.ranking.spelled import Spelled
from conversion.ranking.usage import CLOSEST, VECTOR_LENGTH
from conversion.storage.archive import Array

_REACH = 100  # how far, in kana, a word of the reading counts as another's context
_BLOCK = 512  # nodes that are compared with the anchors at once, which keeps a long reading's time linear
_KIN = 0.3  # a cosine above this is seldom chance: the two words belong to one field
_EVERYDAY = 11  # nats: a rarer word is mostly one of some field
_RARITY_SCALE = 4  # nats


def closeness(
    models: Models, lattice: Lattice, spelled: Spelled, anchors: Array, rarity: Array, document: Document | None
) -> dict[str, Array]:
    """Each node against the `anchors`, which are the nodes of a likely path, and against the document's terms.

    A word of a field is rare in the corpus, but not beside that field's other words: 植字 beside 印刷. So closeness
    counts once more, by the word's `rarity`, which is [node] in nats.
    """
    size, tokens, meanings = len(lattice), spelled.tokens, models.tokens.meanings
    # [node]: its rarest token that has a meaning, which says most. Tokens are numbered by frequency.
    telling = np.maximum.reduceat(tokens.items * (meanings[tokens.items] > 0), tokens.starts)[:size]
    is_word = spelled.is_written() & (telling > 0)
    vectors = models.usage.vectors[meanings[telling] * is_word] * np.float32(1 / VECTOR_LENGTH)  # [node, dimension]
    anchors = anchors[is_word[anchors]]
    starts, ends = lattice.start, lattice.end
    # An anchor with the node's own reading is as much in doubt as the node, so it is no evidence.
    sounds = np.array([hash(lattice.reading[a:b]) for a, b in zip(starts.tolist(), ends.tolist(), strict=True)])
    mean, nearest, repeated = np.zeros((3, size))
    for first in range(0, size, _BLOCK):
        rows = slice(first, first + _BLOCK)
        near = anchors[(ends[anchors] > starts[first] - _REACH) & (starts[anchors] < starts[rows][-1] + _REACH)]
        # `apart` and `cosines` are [node of the block, near anchor].
        apart = (ends[rows, None] <= starts[near]) | (starts[rows, None] >= ends[near])
        apart &= sounds[rows, None] != sounds[near]
        cosines = np.minimum(vectors[rows] @ vectors[near].T, CLOSEST) * apart
        mean[rows] = cosines.sum(1) / np.sqrt(np.maximum(apart.sum(1), 1))
        nearest[rows] = cosines.max(1, initial=0)
        repeated[rows] = ((telling[rows, None] == telling[near]) & apart).any(1) & is_word[rows]
    columns = {"topic.mean": mean, "topic.nearest": nearest, "topic.kin": np.maximum(nearest - _KIN, 0)}
    if document:
        columns["document.topic"] = vectors @ document.topic
        columns["document.nearest"] = np.clip((vectors @ document.terms.T).max(1, initial=0), _KIN, CLOSEST) - _KIN
    rare = np.maximum(rarity - _EVERYDAY, 0) / _RARITY_SCALE
    columns |= {name.replace(".", ".rare_"): column * rare for name, column in columns.items()}
    return columns | {"topic.words": is_word, "topic.repeated": repeated}
