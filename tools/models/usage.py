"""Builds the usage dictionary from the dependencies of the corpus, with meaning classes from the chiVe vectors."""

from pathlib import Path

import numpy as np

from conversion.lexicon.classes import Role
from conversion.ranking import dependencies
from conversion.ranking.hashing import VALUE_BITS
from conversion.ranking.tokens import Tokens
from conversion.ranking.usage import ANY, FIRST_CLASS, pair_keys
from conversion.storage.archive import pack_archive, unpack_lines
from tools.models.chive import Chive
from tools.models.hashing import build_table
from tools.models.progress import report

CLASSES, DIMENSIONS = 500, 160
_LEAST_COUNT, _LEAST_CLASS_COUNT = 1.6, 5  # by weight
_SAHEN_SHARE = 0.03  # of a noun's uses, those with する


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def _meanings() -> tuple[np.ndarray, np.ndarray]:
    """Centred, shortened vectors and their k-means classes. Row 0 is for words that have no vector."""
    vectors = _unit(Chive().vectors)
    vectors -= vectors.mean(0)
    vectors = _unit(vectors @ np.linalg.eigh(vectors.T @ vectors)[1][:, -DIMENSIONS:])
    centres = vectors[np.random.default_rng(0).choice(len(vectors), CLASSES, replace=False)]
    for _ in range(15):
        classes = (vectors @ centres.T).argmax(1)
        np.add.at(centres, classes, vectors)
        centres = _unit(centres)
    return np.vstack([0 * vectors[:1], vectors * 127]).round().astype(np.int8), np.append(0, classes + 1)


def build(stream: np.ndarray, weights: np.ndarray, out: Path) -> None:
    """`weights` says how much each position of `stream` counts."""
    tokens = Tokens(out / "tokens.bin")
    size = len(tokens.roles)
    texts = unpack_lines(tokens.texts) + [""] * (size - tokens.first_shared)
    kinds = np.array([dependencies.kind_of(*token) for token in zip(texts, tokens.roles, strict=True)], np.uint8)
    with_suru = np.bincount(stream[:-1][kinds[stream[1:]] == dependencies.SURU], minlength=size)
    kinds[(kinds == dependencies.NOUN) & (with_suru > _SAHEN_SHARE * np.bincount(stream, minlength=size))] = (
        dependencies.SAHEN_NOUN
    )
    # 書く and 書い are one word. chiVe also merges 上げる and 挙げる, which their first kanji keeps apart.
    lemmas, first_forms = np.arange(size), {}
    for token in np.flatnonzero(np.isin(tokens.roles, (Role.VERB, Role.ADJECTIVE)) & (tokens.meanings > 0)):
        lemmas[token] = first_forms.setdefault((tokens.meanings[token], texts[token][:1]), token)
    vectors, meaning_classes = _meanings()
    classes = FIRST_CLASS + np.where(
        tokens.meanings > 0, meaning_classes[tokens.meanings], CLASSES + 1 + tokens.roles.astype(int)
    )

    dependents, heads, relations = dependencies.dependencies(kinds[stream])
    report(f"{len(relations):,} dependencies")
    # What goes with what depends less on the kind of text than spelling does.
    shares = np.sqrt(weights[heads])
    every = np.full(size, ANY)
    keys, counts = [], []
    for first, second, least in (
        (lemmas, lemmas, _LEAST_COUNT),
        (classes, lemmas, _LEAST_CLASS_COUNT),
        (lemmas, classes, _LEAST_CLASS_COUNT),
        *((words, every, _LEAST_COUNT) for words in (lemmas, classes)),
        *((every, words, _LEAST_COUNT) for words in (lemmas, classes)),
    ):
        pairs = pair_keys(relations, first[stream[dependents]], second[stream[heads]])
        key, places = np.unique(pairs, return_inverse=True)
        count = np.bincount(places, shares)
        keys.append(key[count >= least])
        counts.append(count[count >= least])
    steps = 1 << VALUE_BITS
    levels = np.geomspace(_LEAST_COUNT, max(count.max(initial=3) for count in counts), steps)
    codes = np.searchsorted(np.sqrt(levels[1:] * levels[:-1]), np.concatenate(counts))
    arrays = {
        "vectors": vectors,
        "kinds": kinds,
        "lemmas": lemmas.astype(np.int32),
        "classes": classes.astype(np.int32),
        "table": build_table(np.concatenate(keys), codes),
        # Less the usual discount, as a pair seen once is not kept.
        "counts": np.append(levels - 0.75, 0).astype(np.float32),
        "totals": np.bincount(relations, shares, len(dependencies.Relation) + 1).astype(np.float32) + 1,
    }
    (out / "usage.bin").write_bytes(pack_archive(arrays))
