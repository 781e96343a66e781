"""The usage dictionary: which nouns, and which meaning classes, each predicate and each noun goes with."""

from pathlib import Path

import numpy as np

from conversion.ranking.dependencies import SAHEN_NOUN, Relation, dependencies, unmet
from conversion.ranking.hashing import combine, look_up
from conversion.ranking.tokens import TOKEN_BITS
from conversion.storage.archive import Array, read_archive

GROUPS = ("case", "topic", "of", "parallel", "compound", "clause", "adverb", "as_subject", "as_object", "suru_next")
MEASURES = ("pairs", "words", "dependent_class", "head_class", "closeness")
_PAIR_FEATURES = tuple(f"usage.{group}.{measure}" for group in GROUPS for measure in MEASURES)
# An を-phrase needs a predicate. These count those that have none where the text ends in a noun.
FEATURES = (*_PAIR_FEATURES, "usage.unmet.noun", "usage.unmet.sahen_noun")

VECTOR_LENGTH = 127  # of a word's vector, which is kept in bytes
CLOSEST = 0.7  # a higher cosine means the same word again, which says no more

ANY = 2 << TOKEN_BITS  # in a key, in place of a word: the sum over all words
FIRST_CLASS = 1 << TOKEN_BITS
_KEY_BITS = 20  # room in a key for a word, a class or ANY
_TOKEN_MASK = (1 << TOKEN_BITS) - 1
_PRIOR_COUNT = 0.5
_GROUP_OF = np.array([max(0, relation - Relation.TOPIC + 1) for relation in range(len(Relation) + 1)])
_WORD, _CLASS, _ALL = range(3)
# What is looked up for (dependent, head): three joint counts, then the counts of each side alone.
_DEPENDENT_ROWS, _HEAD_ROWS = np.array(
    [(_WORD, _WORD), (_CLASS, _WORD), (_WORD, _CLASS), (_WORD, _ALL), (_CLASS, _ALL), (_ALL, _WORD), (_ALL, _CLASS)]
).T
# Among those, the joint counts, and for each the count of its dependent and of its head.
_JOINT, _OF_DEPENDENT, _OF_HEAD = [0, 1, 2], [3, 4, 3], [5, 5, 6]


def pair_keys(relations: Array, dependents: Array, heads: Array) -> Array:
    packed = ((relations.astype(np.int64) << _KEY_BITS | dependents) << _KEY_BITS | heads).view(np.uint64)
    return combine(combine(packed, packed), packed)


class Usage:
    def __init__(self, path: Path) -> None:
        arrays = read_archive(path, releasable=False)
        self.vectors = arrays["vectors"]  # [meaning, dimension]
        # [token]: its kind to the dependency rules, the token of its dictionary form, and its meaning class.
        self._kinds, self._lemmas, self._classes = arrays["kinds"], arrays["lemmas"], arrays["classes"]
        # `counts` is [value of the table], and `totals` is [relation].
        self._table, self._counts, self._totals = arrays["table"], arrays["counts"], arrays["totals"]

    def features(self, tokens: Array, meanings: Array, owners: Array, size: int) -> Array:
        """[owner, FEATURES]: the sum over the dependencies in `tokens`, each of which has one of `size` owners."""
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
        # A reading may stop before する, as in 問題を解決. Then the phrases before it must suit that verb.
        waiting, lasts, particles = unmet(kinds)
        is_sahen = kinds[lasts] == SAHEN_NOUN
        pairs.append(len(heads) + is_sahen.nonzero()[0])
        groups.append(np.full(len(pairs[-1]), GROUPS.index("suru_next")))
        cases.append(particles[is_sahen])
        dependents, heads = np.concatenate((dependents, waiting)), np.concatenate((heads, lasts))
        chosen = np.concatenate(pairs)
        dependents, heads = dependents[chosen], heads[chosen]

        # Neighbouring paths share most of their pairs.
        packed = (np.concatenate(cases).astype(np.int64) << TOKEN_BITS | tokens[dependents]) << TOKEN_BITS | tokens[
            heads
        ]
        packed, places = np.unique(packed, return_inverse=True)
        measures = self._measures(
            packed >> 2 * TOKEN_BITS, packed >> TOKEN_BITS & _TOKEN_MASK, packed & _TOKEN_MASK, meanings
        )
        cells = (owners[dependents] * len(GROUPS) + np.concatenate(groups)) * len(MEASURES)
        cells = cells + np.arange(len(MEASURES))[:, None]
        sums = np.bincount(cells.ravel(), measures[:, places].ravel(), size * len(_PAIR_FEATURES)).reshape(size, -1)
        objects = np.bincount(2 * owners[waiting] + is_sahen, particles == Relation.WO, 2 * size).reshape(size, -1)
        return np.hstack((sums, objects))

    def _measures(self, relations: Array, dependents: Array, heads: Array, meanings: Array) -> Array:
        """[MEASURES, pair]."""
        every = np.full(len(heads), ANY)
        first, second = (np.array((self._lemmas[t], self._classes[t], every)) for t in (dependents, heads))
        counts = self._counts.take(
            look_up(self._table, pair_keys(relations, first[_DEPENDENT_ROWS], second[_HEAD_ROWS]))
        )
        expected = counts[_OF_DEPENDENT] * counts[_OF_HEAD] / self._totals[relations]
        # Mutual information, shrunk to 0 where the counts are too low to say anything.
        information = np.log((counts[_JOINT] + _PRIOR_COUNT) / (expected + _PRIOR_COUNT))
        a, b = (self.vectors[meanings[t]].astype(np.float32) for t in (dependents, heads))
        closeness = np.minimum(np.einsum("ij,ij->i", a, b) / VECTOR_LENGTH**2, CLOSEST)
        return np.array((np.ones(len(heads)), *information, closeness))
