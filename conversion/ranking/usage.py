"""The usage dictionary: which nouns, and which meaning classes, each predicate and each noun goes with."""

from pathlib import Path

import numpy as np

from conversion.archive import Array, read_archive
from conversion.ranking.dependencies import SAHEN_NOUN, Relation, dependencies
from conversion.ranking.hashing import combine, look_up

GROUPS = ("case", "topic", "of", "parallel", "compound", "clause", "adverb", "as_subject", "as_object")
MEASURES = ("pairs", "words", "dependent_class", "head_class", "closeness")
FEATURES = tuple(f"usage.{group}.{measure}" for group in GROUPS for measure in MEASURES)

ANY = 1 << 17  # in a key, in place of a word: the sum over all words
FIRST_CLASS = 1 << 16
_GROUP_OF = np.array([max(0, relation - Relation.TOPIC + 1) for relation in range(len(Relation) + 1)])
# Rows of (dependent, head) to look up, where 0 is the word, 1 its class and 2 ANY.
_DEPENDENT_ROWS, _HEAD_ROWS = np.array([(0, 0), (1, 0), (0, 1), (0, 2), (1, 2), (2, 0), (2, 1)]).T


def pair_keys(relations: Array, dependents: Array, heads: Array) -> Array:
    packed = (relations.astype(np.int64) << 40 | dependents.astype(np.int64) << 20 | heads).view(np.uint64)
    return combine(combine(packed, packed), packed)


class Usage:
    def __init__(self, path: Path) -> None:
        arrays = read_archive(path, releasable=False)
        self.vectors = arrays["vectors"]  # by meaning, of length 127
        self._kinds, self._lemmas, self._classes = arrays["kinds"], arrays["lemmas"], arrays["classes"]
        self._table, self._counts, self._totals = arrays["table"], arrays["counts"], arrays["totals"]

    def features(self, tokens: Array, meanings: Array, owners: Array, size: int) -> Array:
        """Sum the evidence of every dependency in `tokens`, for each of `size` owners of tokens."""
        kinds = self._kinds.take(tokens)
        dependents, heads, relations = dependencies(kinds)
        # Where no particle names the case, try those that the predicate has not filled: 本は読む, 読んだ本, 情報処理.
        nominal = (relations == Relation.OF) | (relations == Relation.COMPOUND)
        hidden = (
            (relations == Relation.TOPIC) | (relations == Relation.CLAUSE) | (nominal & (kinds[heads] == SAHEN_NOUN))
        )
        pairs, groups, cases = [np.arange(len(heads))], [_GROUP_OF[relations]], [relations]
        for case, group in ((Relation.GA, "as_subject"), (Relation.WO, "as_object")):
            free = np.ones(len(tokens), np.bool_)
            free[heads[relations == case]] = False
            pairs.append((hidden & free[heads]).nonzero()[0])
            groups.append(np.full(len(pairs[-1]), GROUPS.index(group)))
            cases.append(np.full(len(pairs[-1]), case))
        chosen = np.concatenate(pairs)
        dependents, heads = dependents[chosen], heads[chosen]

        # Neighbouring paths share most of their pairs.
        packed = (
            np.concatenate(cases).astype(np.int64) << 32 | tokens[dependents].astype(np.int64) << 16 | tokens[heads]
        )
        packed, places = np.unique(packed, return_inverse=True)
        measures = self._measures(packed >> 32, packed >> 16 & 0xFFFF, packed & 0xFFFF, meanings)
        cells = (owners[dependents] * len(GROUPS) + np.concatenate(groups)) * len(MEASURES)
        cells = cells + np.arange(len(MEASURES))[:, None]
        return np.bincount(cells.ravel(), measures[:, places].ravel(), size * len(FEATURES)).reshape(size, -1)

    def _measures(self, relations: Array, dependents: Array, heads: Array, meanings: Array) -> Array:
        every = np.full(len(heads), ANY)
        first, second = (np.array((self._lemmas[t], self._classes[t], every)) for t in (dependents, heads))
        counts = self._counts.take(
            look_up(self._table, pair_keys(relations, first[_DEPENDENT_ROWS], second[_HEAD_ROWS]))
        )
        expected = counts[[3, 4, 3]] * counts[[5, 5, 6]] / self._totals[relations]
        measures = np.ones((len(MEASURES), len(heads)))
        # Mutual information, shrunk to 0 where the counts are too low to say anything.
        measures[1:4] = np.log((counts[:3] + 0.5) / (expected + 0.5))
        a, b = (self.vectors[meanings[t]].astype(np.float32) for t in (dependents, heads))
        measures[4] = np.minimum(np.einsum("ij,ij->i", a, b) / 127**2, 0.7)
        return measures
