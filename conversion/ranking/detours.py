"""Detours: local departures from a path, and the evidence for each against that path.

Scoring every detour near the best path covers the lattice in time linear in its length, where a list of whole paths
would spend itself on the combinations of a few early doubts.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from conversion.archive import Array
from conversion.lattice.graph import ranges
from conversion.lattice.search import Paths
from conversion.ranking import usage
from conversion.ranking.tokens import BOUNDARY
from conversion.ranking.words import LINK_FEATURES, NODE_FEATURES, Scene

QUICK_FEATURES = NODE_FEATURES + LINK_FEATURES
FEATURES = (
    *QUICK_FEATURES,
    *("words.trigram", "words.trigram_end", "words.unseen", "words.seen_three"),
    *("characters.5gram", "characters.5gram_end", "characters.unseen", "characters.history"),
    *usage.FEATURES,
    *("recurrent.cost", "recurrent.end", "recurrent.surprise", "recurrent.shared"),
)
_MARGIN = 5  # nodes of the path that are scored on either side of a detour
_LONGEST = 12  # nodes in a detour; without a bound, a repetitive reading has paths that never rejoin
_AFTERMATH = 3  # tokens after a detour that the recurrent model reads


class Detour(NamedTuple):
    """`nodes` in place of what a path has between two positions of the reading."""

    start: int
    end: int
    nodes: tuple[int, ...]


class Evidence(NamedTuple):
    """For each detour, its features less the path's. A hashed feature counts `signs` times for the window `owners`."""

    dense: Array
    bias: Array
    sparse: Array
    owners: Array
    replaced: Array  # each detour is a window; this is the window of the stretch of path that it replaces


def find_detours(scene: Scene, paths: Paths, limit: int, margin: float) -> list[Detour]:
    """The cheapest detours that change the text. Each is the best path through some node."""
    starts, ends, texts = scene.lattice.start.tolist(), scene.lattice.end.tolist(), scene.texts
    on_path = {*paths.best, scene.end}
    offsets, length = {0: 0}, 0
    for node in paths.best:
        offsets[ends[node]] = length = length + len(texts[node])
    written = "".join([texts[node] for node in paths.best])
    order = paths.through.argsort()
    order = order[: paths.through[order].searchsorted(paths.through[paths.best[0]] + margin)]
    detours: list[Detour] = []
    seen, done = set(), set(on_path)
    for node in order.tolist():
        if node in done:
            continue
        nodes = [node]
        while (step := paths.previous[nodes[0]]) not in on_path and len(nodes) <= _LONGEST:
            nodes.insert(0, step)
        while (step := paths.following[nodes[-1]]) not in on_path and len(nodes) <= _LONGEST:
            nodes.append(step)
        done.update(nodes)
        if len(nodes) > _LONGEST:
            continue
        start, end = starts[nodes[0]], ends[nodes[-1]]
        old, new = written[offsets[start] : offsets[end]], "".join([texts[n] for n in nodes])
        first, same = offsets[start], 0
        while same < len(old) and same < len(new) and old[same] == new[same]:
            same += 1
        old, new = old[same:], new[same:]
        while old and new and old[-1] == new[-1]:
            old, new = old[:-1], new[:-1]
        if (old or new) and (change := (first + same, old, new)) not in seen:
            seen.add(change)
            detours.append(Detour(start, end, tuple(nodes)))
            if len(detours) == limit:
                break
    return detours


def places(scene: Scene, path: Sequence[int]) -> dict[int, int]:
    """For each boundary of a path, the number of nodes before it."""
    return {int(scene.lattice.start[path[0]]): 0} | {
        end: n for n, end in enumerate(scene.lattice.end[path].tolist(), 1)
    }


def weigh(scene: Scene, path: list[int], detours: Sequence[Detour]) -> Evidence:
    place = places(scene, path)
    spans = [(place[detour.start] + 1, place[detour.end] + 1) for detour in detours]
    whole = [scene.opening, *path, scene.end]
    stretches = {span: window for window, span in enumerate(dict.fromkeys(spans), len(detours))}
    flat: list[int] = []
    firsts = []
    middles = [detour.nodes for detour in detours] + [tuple(whole[i:j]) for i, j in stretches]
    for (i, j), middle in zip(spans + list(stretches), middles, strict=True):
        firsts.append(len(flat))
        flat += [scene.end, *whole[i - _MARGIN : i]] if i > _MARGIN else whole[:i]
        flat += middle
        flat += whole[j : j + _MARGIN]
    nodes, starts = np.array(flat), np.array(firsts)
    windows = np.arange(len(starts)).repeat(np.diff(starts, append=len(nodes)))

    # Words and links differ only within a detour and at its two ends.
    sizes = np.array([len(middle) + 1 for middle in middles])
    inner = ranges(starts + np.array([min(i, _MARGIN + 1) for i, _ in spans + list(stretches)]), sizes)
    links, sparse_links = scene.links(nodes[inner - 1], nodes[inner])
    bias = np.append(scene.lattice.bias, (0, 0))
    local = np.column_stack((bias[nodes[inner]], scene.features[nodes[inner]], links))
    local = np.add.reduceat(local, sizes.cumsum() - sizes)

    models = scene.models
    tokens, owners, token_starts = _spelled(
        scene.tokens, scene.token_starts, scene.token_counts, nodes, starts, windows
    )
    costs, matched = models.words.costs(tokens)
    by_token = _sums((costs, costs * (tokens == BOUNDARY), matched == 0, matched == 2), token_starts)
    letters, _, letter_starts = _spelled(
        scene.characters, scene.character_starts, scene.character_counts, nodes, starts, windows
    )
    costs, matched = models.characters.costs(letters)
    by_letter = _sums((costs, costs * (letters == BOUNDARY), matched == 0, matched), letter_starts)
    by_pair = models.usage.features(tokens, models.tokens.meanings, owners, len(starts))

    totals = np.column_stack((local, by_token, by_letter, by_pair))
    replaced = np.array([stretches[span] for span in spans])
    gains = totals[: len(detours)] - totals[replaced]
    dense = np.column_stack((gains[:, 1:], _recurrent(scene, whole, spans, detours)))
    sparse = np.concatenate((scene.sparse[:, nodes[inner]], sparse_links))
    return Evidence(dense, gains[:, 0], sparse, windows[inner], replaced)


def extra_costs(scene: Scene, path: list[int], detours: Sequence[Detour]) -> Array:
    """How much each detour costs more than the path."""
    if not detours:
        return np.zeros(0)
    evidence, models = weigh(scene, path, detours), scene.models
    sparse = np.bincount(evidence.owners, models.sparse[evidence.sparse].sum(0))
    costs: Array = evidence.dense @ models.full + evidence.bias + sparse[: len(detours)] - sparse[evidence.replaced]
    return costs


def _spelled(
    items: Array, item_starts: Array, counts: Array, nodes: Array, starts: Array, windows: Array
) -> tuple[Array, Array, Array]:
    """The items of all windows end to end, the window of each, and where each window starts."""
    sizes = counts[nodes]
    return items[ranges(item_starts[nodes], sizes)], windows.repeat(sizes), (sizes.cumsum() - sizes)[starts]


def _sums(rows: tuple[Array, ...], starts: Array) -> Array:
    values = np.array(rows, np.float64)
    values[:, starts] = 0  # a window's first item has the window before for its history
    return np.add.reduceat(values, starts, axis=1).T


def _recurrent(scene: Scene, whole: list[int], spans: list[tuple[int, int]], detours: Sequence[Detour]) -> Array:
    model, first_shared = scene.models.recurrent, scene.models.tokens.first_shared

    def features(tokens: Array, scores: Array) -> Array:
        costs = -np.minimum(scores, 0)
        surprise = np.tanh((scores - model.unigram[tokens]) / 3)
        return np.array((costs, costs * (tokens == BOUNDARY), surprise, costs * (tokens >= first_shared))).T

    sizes = scene.token_counts[whole]
    tokens = scene.tokens[ranges(scene.token_starts[whole], sizes)]
    offsets = np.append(0, sizes.cumsum())
    firsts, lasts = offsets[np.array(spans).T]
    stops = np.minimum(lasts + _AFTERMATH, len(tokens))
    states, scores = model.run(tokens[: stops.max()])
    totals = features(tokens[: len(scores)], scores).cumsum(0)

    pool, starts, counts = scene.tokens.tolist(), scene.token_starts.tolist(), scene.token_counts.tolist()
    following = tokens.tolist()
    branches = [
        [token for node in detour.nodes for token in pool[starts[node] : starts[node] + counts[node]]]
        + following[last:stop]
        for detour, last, stop in zip(detours, lasts.tolist(), stops.tolist(), strict=True)
    ]
    lengths, flat = np.array([len(branch) for branch in branches]), np.array([t for branch in branches for t in branch])
    sums = np.add.reduceat(features(flat, model.branch(states[firsts - 1], flat, lengths)), lengths.cumsum() - lengths)
    gains: Array = sums - totals[stops - 1] + totals[firsts - 1]
    return gains
