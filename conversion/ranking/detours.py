"""Detours: local departures from a path.

Scoring every detour near the best path covers the lattice in time linear in its length, where a list of whole paths
would spend itself on the combinations of a few early doubts.
"""

from collections.abc import Sequence
from typing import NamedTuple

from conversion.lattice.search import Paths
from conversion.ranking.scene import Scene

_LONGEST = 12  # nodes in a detour; without a bound, a repetitive reading has paths that never rejoin
# The first path is chosen without the usage dictionary or the recurrent model. Where it has few close rivals there is
# time to weigh some more, up to this many, from a margin that is this much wider.
_FEWEST = 6
_WIDER = 1.6


class Detour(NamedTuple):
    """`nodes` in place of what a path has between two positions of the reading."""

    start: int
    end: int
    nodes: tuple[int, ...]


def find_detours(scene: Scene, paths: Paths, limit: int, margin: float) -> list[Detour]:
    """The cheapest detours that change the text. Each is the best path through some node."""
    starts, ends, texts = scene.lattice.start.tolist(), scene.lattice.end.tolist(), scene.texts
    on_path = {*paths.best, scene.end}
    offsets, length = {0: 0}, 0  # from a boundary in the reading to its place in the text
    for node in paths.best:
        offsets[ends[node]] = length = length + len(texts[node])
    written = "".join([texts[node] for node in paths.best])
    order, best = paths.through.argsort(), paths.through[paths.best[0]]
    close = int((paths.through < best + margin).sum())
    order = order[: paths.through[order].searchsorted(best + _WIDER * margin)]
    detours: list[Detour] = []
    seen, done = set(), set(on_path)
    for rank, node in enumerate(order.tolist()):
        if rank >= close and len(detours) >= _FEWEST:
            break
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
