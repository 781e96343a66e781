"""Cheapest paths: a quick pass over the whole lattice, and an exact one over the edges of what it leaves."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from conversion.lattice.graph import SUPPLEMENT, Lattice, ranges
from conversion.lexicon.dictionary import CLASS_COUNT, open_lexicon
from conversion.pacing.giving_way import give_way
from conversion.storage.archive import Array

UNREACHED = 1 << 50
_BEAM = 32
_IDIOM_LEAD = 1500  # in cost: an idiom may stay this far ahead, as its rivals are kept anyway
_LARGEST_HANDICAP = 20_000  # in cost: a wider gap comes from what was given or learned


class _Pass(NamedTuple):
    """A forward pass. A step has the nodes that lead into a position, those that leave it, and the links between."""

    reading: str
    before: int
    nodes: Array  # [column, node]: all that the pass reads
    forward: Array
    steps: list[tuple[Array, slice, Array]]


# The latest forward passes. When a reading grows by a kana, its pass goes on from the first word that is new.
Passes = deque[_Pass]
_KEPT_PASSES = 3  # for the reading, and for the one or two that it may become
_KEPT_LENGTHS = range(12, 400)  # kana; a shorter pass is quick anyway, and a longer one is large
_SAME_OPENING = 6  # kana that two readings share before their nodes are compared


def _resumed(lattice: Lattice, nodes: Array, recent: Passes) -> tuple[int, Array, list[tuple[Array, slice, Array]]]:
    """The position from which a forward pass has yet to be made, with its costs and steps so far."""
    forward, opening = np.full(len(lattice), UNREACHED), lattice.reading[:_SAME_OPENING]
    for earlier in tuple(recent):
        if len(lattice) and earlier.reading.startswith(opening) and earlier.before == lattice.before:
            count = min(len(earlier.forward), len(lattice)) - 1
            differs = np.append((earlier.nodes[:, :count] != nodes[:, :count]).any(0), True).argmax()
            if position := int(min(earlier.nodes[0, differs], lattice.start[differs])):
                known = lattice.start.searchsorted(position)
                forward[:known] = earlier.forward[:known]
                return position, forward, [step for step in earlier.steps if step[1].start < known]
    return 0, forward, []


def lexicon_costs(lattice: Lattice, recent: Passes | None = None) -> tuple[Array, Array]:
    """For each node, the cheapest way to its end and the cheapest way on from there, by the lexicon alone.

    Only the best few nodes that end at a position lead on in the forward pass, so a poor node's figure may be high.
    The pass may go on from one of `recent`, and is added to them.
    """
    recent = Passes() if recent is None else recent
    size = len(lattice.reading)
    connection = open_lexicon().connection.reshape(-1)
    positions = np.arange(size + 2)
    starting = lattice.start.searchsorted(positions).tolist()
    by_end = lattice.end.argsort(kind="stable")
    ending = lattice.end[by_end].searchsorted(positions).tolist()
    rows, right, own = lattice.left * CLASS_COUNT, lattice.right, lattice.cost + lattice.bias
    lowest = np.minimum.reduce

    read = np.array((lattice.start, lattice.end, rows, right, own))
    first, forward, steps = _resumed(lattice, read, recent)
    forward[: starting[1]] = connection[rows[: starting[1]] + lattice.before] + own[: starting[1]]
    for position in range(max(first, 1), size):
        nodes = slice(starting[position], starting[position + 1])
        previous = by_end[ending[position] : ending[position + 1]]
        if nodes.start == nodes.stop or not len(previous):
            continue
        costs = forward[previous]
        if len(previous) > _BEAM:
            best = costs.argpartition(_BEAM)[:_BEAM]
            previous, costs = previous[best], costs[best]
        links = connection.take(right[previous][:, None] + rows[nodes])
        np.add(lowest(links + costs[:, None]), own[nodes], out=forward[nodes])
        steps.append((previous, nodes, links))
    if size in _KEPT_LENGTHS and len(lattice):
        recent.appendleft(_Pass(lattice.reading, lattice.before, read, forward, steps))
        if len(recent) > _KEPT_PASSES:
            recent.pop()

    backward = np.full(len(lattice), UNREACHED)
    last = by_end[ending[size] :]
    backward[last] = connection[lattice.after * CLASS_COUNT + right[last]]
    for previous, nodes, links in reversed(steps):
        backward[previous] = lowest(links + (backward[nodes] + own[nodes]), axis=1)
    return forward, backward


def lexicon_path(lattice: Lattice) -> tuple[int, list[int]]:
    """The cheapest path by the lexicon alone, after its cost."""
    through = np.add(*lexicon_costs(lattice))
    nodes = (through == through.min()).nonzero()[0]
    path, at = [], 0
    for node, start, end in zip(
        nodes.tolist(), lattice.start[nodes].tolist(), lattice.end[nodes].tolist(), strict=True
    ):
        if start == at:
            path.append(node)
            at = end
    return int(through.min()), path


def prune(
    lattice: Lattice, count: int, margin: float, leans: Array | int = 0, recent: Passes | None = None
) -> tuple[Lattice, Array, Array, Array]:
    """Keep about `count` nodes, on the lexicon's cheapest paths and within `margin` of the best.

    Returns their lattice, its nodes on the best path, and the two ends of each edge that is as cheap. Nodes are
    cheaper by `leans` for this pass alone.
    """
    leaning = lattice.favoured(np.asarray(leans))
    forward, backward = lexicon_costs(leaning, recent)
    if (handicaps := _idiom_handicaps(leaning, forward + backward)).any():
        forward, backward = lexicon_costs(leaning := leaning.favoured(-handicaps))
    give_way()
    through = forward + backward
    best, rank = through.min(), min(count, len(through) - 1)
    limit = min(np.partition(through, rank)[rank], best + margin)
    kept = (through <= limit).nonzero()[0]
    small = lattice.select(kept)
    first, second = edges(small)
    links = open_lexicon().connection[
        np.append(small.left, small.after)[second], np.append(small.right, small.before)[first]
    ]
    onward = backward[kept] + small.cost + leaning.bias[kept]
    costs = np.append(forward[kept], 0)[first] + links + np.append(onward, 0)[second]
    cheap = costs <= limit
    return small, (through[kept] == best).nonzero()[0], first[cheap], second[cheap]


def _idiom_handicaps(lattice: Lattice, through: Array) -> Array:
    """[node]: what brings each idiom of the cheapest path near to the best other way to write its stretch.

    The supplement makes an idiom so cheap that its words in another spelling would not outlast the pass, and the models
    could never prefer 心ここにあらず to EDICT's 心焉に在らず.
    """
    handicaps, best = np.zeros(len(lattice), np.int64), through.min()
    for node in np.flatnonzero((through == best) & (lattice.source < 0) & (lattice.left != lattice.right)).tolist():
        if lattice.extras[~lattice.source[node]].entries == (SUPPLEMENT,) and not lattice.bias[node]:
            start, end = lattice.start[node], lattice.end[node]
            inner = (lattice.start > start) & (lattice.end < end)
            if inner.any() and 0 < (gap := through[inner].min() - best - _IDIOM_LEAD) < _LARGEST_HANDICAP:
                handicaps[(lattice.start == start) & (lattice.left != lattice.right) & (lattice.end >= end)] = gap
    return handicaps


def edges(lattice: Lattice) -> tuple[Array, Array]:
    """Each pair of nodes that meet, in order of the second. The node `len(lattice)` is both ends of the reading."""
    size = len(lattice.reading)
    ends, starts = np.append(lattice.end, 0), np.append(lattice.start, size)
    by_end = ends.argsort(kind="stable")
    ending = ends[by_end].searchsorted(np.arange(size + 2))
    counts = ending[starts + 1] - ending[starts]
    return by_end[ranges(ending[starts], counts)], np.arange(len(starts)).repeat(counts)


@dataclass(frozen=True, slots=True)
class Paths:
    """The cheapest path through each node. `previous` and `following` lead to the edge node, `len(through)`."""

    best: list[int]
    through: Array
    previous: list[int]
    following: list[int]


def cheapest_paths(first: Array, second: Array, costs: Array, size: int) -> Paths:
    """Search the edges that `edges` gives. An edge's cost includes that of its second node."""
    links = list(zip(first.tolist(), second.tolist(), costs.tolist(), strict=True))
    forward, backward = [float(UNREACHED)] * (size + 1), [float(UNREACHED)] * (size + 1)
    previous, following = [size] * (size + 1), [size] * (size + 1)
    forward[size] = backward[size] = 0.0
    for a, b, cost in links[: second.searchsorted(size)]:
        if (total := forward[a] + cost) < forward[b]:
            forward[b], previous[b] = total, a
    opening = float(UNREACHED)
    for a, b, cost in reversed(links):
        total = backward[b] + cost
        if a == size:
            if total < opening:
                opening, following[size] = total, b
        elif total < backward[a]:
            backward[a], following[a] = total, b
    best = []
    node = following[size]
    while node != size:
        best.append(node)
        node = following[node]
    return Paths(best, np.add(forward[:size], backward[:size]), previous, following)
