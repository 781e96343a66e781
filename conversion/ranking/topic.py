"""How a node fits what is being written: its closeness in meaning to other words, and its use in the document."""

import numpy as np

from conversion.lattice.graph import Lattice
from conversion.lexicon.classes import Role
from conversion.ranking import characters
from conversion.ranking.context import Context
from conversion.ranking.models import Models
from conversion.ranking.sparse import class_roles
from conversion.ranking.spelled import Spelled
from conversion.ranking.usage import CLOSEST, VECTOR_LENGTH
from conversion.storage.archive import Array

FEATURES = (
    *("topic.words", "topic.mean", "topic.nearest", "topic.repeated"),
    *("document.topic", "document.word", "document.rare_word", "document.kanji", "document.spelling"),
)
_REACH = 100  # how far, in kana, a word of the reading counts as another's context
_COMMON = 7  # nats: the frequency of words that any document has
_BLOCK = 512  # nodes that are compared with the anchors at once, which keeps a long reading's time linear


def closeness(models: Models, lattice: Lattice, spelled: Spelled, anchors: Array, context: Context) -> dict[str, Array]:
    """Each node against the `anchors`, which are the nodes of a likely path, and against the document's topic."""
    size, tokens, meanings = len(lattice), spelled.tokens, models.tokens.meanings
    # [node]: its rarest token that has a meaning, which says most. Tokens are numbered by frequency.
    telling = np.maximum.reduceat(tokens.items * (meanings[tokens.items] > 0), tokens.starts)[:size]
    is_word = _is_written(spelled) & (telling > 0)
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
    columns = {"topic.words": is_word, "topic.mean": mean, "topic.nearest": nearest, "topic.repeated": repeated}
    if context.topic is not None:
        columns["document.topic"] = vectors @ context.topic
    return columns


def use_in(document: str, lattice: Lattice, spelled: Spelled, texts: list[str], rarity: Array) -> dict[str, Array]:
    """Whether the document has each node's text. `rarity` is [node], in nats."""
    if not document:
        return {}
    used = np.array([text in document for text in texts])
    written, long = _is_written(spelled), spelled.characters.counts[: len(lattice)] > 1
    word = used & written & long
    return {
        "document.word": word,
        # A second use is about as likely for any word, so it says more, the rarer the word is.
        "document.rare_word": word * np.maximum(rarity - _COMMON, 0),
        "document.kanji": used & written & ~long,
        "document.spelling": used & ~written & long & (class_roles()[lattice.left] != Role.PARTICLE),
    }


def _is_written(spelled: Spelled) -> Array:
    """[node]: whether it has kanji or katakana."""
    scripts = spelled.scripts[: len(spelled.entries)]
    written: Array = scripts[:, characters.KANJI] + scripts[:, characters.KATAKANA] > 0
    return written
