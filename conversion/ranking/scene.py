"""A small lattice with the evidence on each of its nodes, and on any two that meet."""

import numpy as np

from conversion.lattice.graph import Lattice
from conversion.lexicon.dictionary import open_lexicon
from conversion.pacing.giving_way import give_way
from conversion.ranking import topic, words
from conversion.ranking.context import Context
from conversion.ranking.english import bias_against_english
from conversion.ranking.features import NODE_FEATURES
from conversion.ranking.models import Models
from conversion.ranking.sparse import SparseFeatures
from conversion.ranking.spelled import spell
from conversion.ranking.writer import WriterEvidence
from conversion.storage.archive import Array
from conversion.types import NAT

_COLUMNS = {name: column for column, name in enumerate(NODE_FEATURES)}


class Scene:
    """Two nodes follow the lattice's own: `end`, the end of a sentence, and `opening`, the context's unfinished one."""

    def __init__(self, models: Models, lattice: Lattice, anchors: Array, context: Context) -> None:
        """`anchors` are the nodes of a likely path, whose words tell the subject of the reading."""
        self.models, self.lattice = models, lattice
        self.end, self.opening = len(lattice), len(lattice) + 1
        self.texts = lattice.texts(np.arange(len(lattice)))
        spelled = spell(models.tokens, lattice, self.texts, context.sentence, context.tokens)
        self.tokens, self.characters = spelled.tokens, spelled.characters  # a run for each node

        # [node + 2]: the word class, token and character at either end.
        self.left = np.concatenate((lattice.left, (lattice.after, 0)))
        self.right = np.concatenate((lattice.right, (0, lattice.before)))
        self._first_token, self._last_token = self.tokens.firsts(), self.tokens.lasts()
        self._first_character, self._last_character = self.characters.firsts(), self.characters.lasts()

        columns = words.describe(models, lattice, spelled)
        rarity, self.document = columns["lexicon.text_frequency"], context.document
        columns |= topic.closeness(models, lattice, spelled, anchors, rarity, self.document)
        if self.document:
            columns |= self.document.uses(lattice, spelled, self.texts, rarity)
        self.features = np.zeros((self.end + 2, len(NODE_FEATURES)))  # [node + 2, NODE_FEATURES]
        for name, column in columns.items():
            self.features[: self.end, _COLUMNS[name]] = column
        bias = lattice.bias + bias_against_english(lattice, spelled, self.texts)
        self.bias = np.append(bias, (0, 0))  # [node + 2]: cost that counts in full, with no weight
        self._sparse_features = SparseFeatures(spelled, self.left, self.right)
        self.sparse = self._sparse_features.of_nodes  # [template, node + 2]: slots of `Models.sparse`
        self.writer: WriterEvidence | None = None
        if (writing := context.writing) and writing.size:
            give_way()
            self.writer = WriterEvidence(writing, models, lattice, self.texts, rarity, anchors, context.sentence)

    def links(self, first: Array, second: Array) -> tuple[Array, Array]:
        """For pairs of nodes that meet: features as [link, LINK_FEATURES], and hashed ones as [template, link]."""
        before, after = self._last_token[first], self._first_token[second]
        at_end = second == self.end
        connection = open_lexicon().connection[self.left[second], self.right[first]] / NAT
        bigram = self.models.words.bigram_costs(before, after)
        letters = self.models.characters.bigram_costs(self._last_character[first], self._first_character[second])
        features = np.array((connection, connection * at_end, bigram, bigram * at_end, letters)).T
        return features, self._sparse_features.of_links(first, second, before, after)
