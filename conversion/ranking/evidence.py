"""Weighs detours against a path, with all the evidence.

The models read *windows*: a few nodes of the path, then a detour or the stretch of path that it replaces, then a few
more nodes of the path. A detour's evidence is that of its window less that of its stretch's window.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from conversion.lattice.graph import ranges
from conversion.pacing.giving_way import give_way
from conversion.ranking.detours import Detour, places
from conversion.ranking.features import FEATURES, REPEAT_FEATURES
from conversion.ranking.rare_cases import detour_costs
from conversion.ranking.scene import Scene
from conversion.ranking.spelled import Runs
from conversion.ranking.tokens import BOUNDARY
from conversion.storage.archive import Array

_HIRAGANA = FEATURES.index("script.hiragana")
_MARGIN = 5  # nodes of the path that are scored on either side of a detour
_AFTERMATH = 5  # tokens after a detour that the recurrent model reads
_SURPRISE = 3  # nats by which the context must change a token's probability to count nearly in full
_TRIGRAM = 2  # tokens of history

Span = tuple[int, int]  # a slice of the path, which is counted from the opening node


class Evidence(NamedTuple):
    """The first windows are the detours', in order. Those of the stretches that they replace follow."""

    dense: Array  # [detour, FEATURES], less the path's
    bias: Array  # [detour], less the path's
    sparse: Array  # [template, link]: the hashed features of a link, and of the node that it leads to
    owners: Array  # [link]: its window
    replaced: Array  # [detour]: the window of the stretch that it replaces


def extra_costs(scene: Scene, path: list[int], detours: Sequence[Detour]) -> Array:
    """[detour]: how much it costs more than the path."""
    if not detours:
        return np.zeros(0)
    give_way()
    evidence, models = weigh(scene, path, detours), scene.models
    give_way()
    sparse = np.bincount(evidence.owners, models.sparse[evidence.sparse].sum(0))  # [window]
    costs: Array = evidence.dense @ models.full + evidence.bias + sparse[: len(detours)] - sparse[evidence.replaced]
    costs += detour_costs(evidence.dense)
    return costs + scene.writer.extra_costs(path, detours) if scene.writer else costs


def weigh(scene: Scene, path: list[int], detours: Sequence[Detour]) -> Evidence:
    place, whole = places(scene, path), [scene.opening, *path, scene.end]
    spans = [(place[detour.start] + 1, place[detour.end] + 1) for detour in detours]
    stretches = {span: window for window, span in enumerate(dict.fromkeys(spans), len(detours))}
    middles = [detour.nodes for detour in detours] + [tuple(whole[i:j]) for i, j in stretches]
    windows, changed = _windows(scene, whole, spans + list(stretches), middles)

    # Words and links differ only within a detour and at its two ends.
    first, second = windows.items[changed.items - 1], windows.items[changed.items]  # [link]
    links, sparse_links = scene.links(first, second)
    local = np.add.reduceat(np.column_stack((scene.bias[second], scene.features[second], links)), changed.starts)

    totals = np.column_stack((local, *_counted(scene, windows)))  # [window, bias and features]
    replaced = np.array([stretches[span] for span in spans])
    gains = totals[: len(detours)] - totals[replaced]
    give_way()
    dense = np.column_stack((gains[:, 1:], _recurrent(scene, whole, spans, detours)))
    dense = np.column_stack((dense, dense * (dense[:, _HIRAGANA, None] != 0)))
    sparse = np.concatenate((scene.sparse[:, second], sparse_links))
    return Evidence(dense, gains[:, 0], sparse, changed.owners(), replaced)


def _windows(scene: Scene, whole: list[int], spans: list[Span], middles: list[tuple[int, ...]]) -> tuple[Runs, Runs]:
    """Each window's nodes; and the places, among the nodes of all, of its middle and of the node after that."""
    nodes: list[int] = []
    starts, middle_starts = [], []
    for (i, j), middle in zip(spans, middles, strict=True):
        starts.append(len(nodes))
        nodes += [scene.end, *whole[i - _MARGIN : i]] if i > _MARGIN else whole[:i]
        middle_starts.append(len(nodes))
        nodes += middle
        nodes += whole[j : j + _MARGIN]
    sizes = np.array([len(middle) + 1 for middle in middles])
    windows = Runs(np.array(nodes), np.array(starts), np.diff([*starts, len(nodes)]))
    return windows, Runs.of(ranges(np.array(middle_starts), sizes), sizes)


def _counted(scene: Scene, windows: Runs) -> tuple[Array, Array, Array, Array]:
    """What the word trigrams, the character 5-grams, the document and the usage dictionary say: [window, feature]."""
    models, tokens, letters = scene.models, scene.tokens.spell(windows), scene.characters.spell(windows)
    costs, matched = models.words.costs(tokens.items)
    by_token = _sums((costs, costs * (tokens.items == BOUNDARY), matched == 0, matched == _TRIGRAM), tokens.starts)
    costs, matched = models.characters.costs(letters.items)
    by_letter = _sums((costs, costs * (letters.items == BOUNDARY), matched == 0, matched), letters.starts)
    by_repeat = np.zeros((len(letters.starts), len(REPEAT_FEATURES)))
    if scene.document:
        # A string that the document has already is likelier than the corpus thinks, the more so the rarer it is.
        repeats = scene.document.repeats(letters.items)
        by_repeat = _sums((*repeats, *(repeats * costs)), letters.starts)
    by_pair = models.usage.features(tokens.items, models.tokens.meanings, tokens.owners(), len(tokens.starts))
    return by_token, by_letter, by_repeat, by_pair


def _sums(rows: tuple[Array, ...], starts: Array) -> Array:
    values = np.array(rows, np.float64)  # [feature, item]
    values[:, starts] = 0  # a window's first item has the window before for its history
    return np.add.reduceat(values, starts, axis=1).T


def _recurrent(scene: Scene, whole: list[int], spans: list[Span], detours: Sequence[Detour]) -> Array:
    """[detour, feature]. The model reads the path once, and each detour branches from its state there."""
    model, first_shared = scene.models.recurrent, scene.models.tokens.first_shared

    def features(tokens: Array, scores: Array) -> Array:
        costs = -np.minimum(scores, 0)
        surprise = np.tanh((scores - model.unigram[tokens]) / _SURPRISE)
        return np.array((costs, costs * (tokens == BOUNDARY), surprise, costs * (tokens >= first_shared))).T

    sizes = scene.tokens.counts[whole]
    tokens = scene.tokens.items[ranges(scene.tokens.starts[whole], sizes)]  # of the path
    # [detour]: where among them it leaves the path, where it rejoins it, and where the model stops reading.
    leaves, rejoins = np.append(0, sizes.cumsum())[np.array(spans).T]
    stops = np.minimum(rejoins + _AFTERMATH, len(tokens))
    states, scores = model.run(tokens[: stops.max()])
    totals = features(tokens[: len(scores)], scores).cumsum(0)  # [token of the path, feature], up to and with it

    pool, starts, counts = (column.tolist() for column in scene.tokens)
    following = tokens.tolist()
    lists = [
        [token for node in detour.nodes for token in pool[starts[node] : starts[node] + counts[node]]]
        + following[rejoin:stop]
        for detour, rejoin, stop in zip(detours, rejoins.tolist(), stops.tolist(), strict=True)
    ]
    branches = Runs.of(np.array([token for run in lists for token in run]), np.array([len(run) for run in lists]))
    give_way()
    scores = model.branch_off(following, states, leaves.tolist(), lists)
    sums = np.add.reduceat(features(branches.items, scores), branches.starts)
    gains: Array = sums - totals[stops - 1] + totals[leaves - 1]
    return gains
