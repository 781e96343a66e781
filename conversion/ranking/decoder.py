"""Finds the best path in three passes, each with more evidence and fewer rivals than the last."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from conversion.lattice.graph import Lattice, Piece
from conversion.lattice.search import cheapest_paths, prune
from conversion.pacing.giving_way import give_way
from conversion.ranking.context import Context, frame_of, pieces_of
from conversion.ranking.detours import Detour, find_detours, places
from conversion.ranking.evidence import extra_costs
from conversion.ranking.features import NODE_FEATURES
from conversion.ranking.models import Models
from conversion.ranking.rare_cases import link_costs
from conversion.ranking.scene import Scene
from conversion.ranking.writer import lean

# For each kana, how many nodes the lexicon's pass keeps, and how many detours the word model's pass hands on.
NODES, DETOURS = 4.0, 0.6
_NODE_MARGIN, _DETOUR_MARGIN = 9000, 3600
_SPARE = 6  # kana added to the length for those two, so that a short reading keeps enough
_MARGIN_NODES = 1.5  # nodes that are kept for each character of the context's words, most of which have no rival
_ROUNDS = 3  # of taking detours, each weighed against the path that the last round left
_APART = 3  # kana between two detours that may be taken on their separate scores


class Decoding:
    """The best `path` of a lattice. `width` scales how much is kept for `alternatives`.

    A path is nodes of `scene.lattice`, and runs through the context's words on either side of the reading too. `nodes`,
    `pieces` and `text` give its part in the reading.
    """

    def __init__(self, models: Models, lattice: Lattice, context: Context, width: float = 1) -> None:
        give_way()
        self._frame, size = frame_of(models, context, lattice), len(lattice.reading) + _SPARE
        margins = len(self._frame.lattice.reading) - len(lattice.reading)
        lattice, context = replace(self._frame.lattice, before=0), context.without_sentence()
        give_way()
        # `first` and `second` are [link]: the two nodes that meet.
        leans = lean(context.writing, lattice) if context.writing and context.writing.size else 0
        count, margin = int(width * (NODES * size + _MARGIN_NODES * margins)), _NODE_MARGIN * width
        lattice, anchors, first, second = prune(lattice, count, margin, leans, models.passes)
        self.scene = scene = Scene(models, lattice, anchors, context)
        give_way()
        before = np.where(first == scene.end, scene.opening, first)
        links, sparse = scene.links(before, second)
        # `own` is [node + 2], and `costs` is [link], with the cost of the node that it leads to.
        own = scene.features @ models.quick[: len(NODE_FEATURES)] + models.sparse[scene.sparse].sum(0) + scene.bias
        costs = links @ models.quick[len(NODE_FEATURES) :] + models.sparse[sparse].sum(0) + own[second]
        costs += link_costs(scene, before, second)
        if scene.writer:
            costs += scene.writer.link_costs(before, second)
        give_way()
        paths = cheapest_paths(first, second, costs, scene.end)
        self.first_path = paths.best
        self.cost = float(paths.through[paths.best[0]])
        self.detours = find_detours(scene, paths, int(DETOURS * width * size), _DETOUR_MARGIN * width)

    @cached_property
    def path(self) -> list[int]:
        path, detours = self.first_path, self.detours
        for _ in range(_ROUNDS):
            costs = extra_costs(self.scene, path, detours)
            taken: list[Detour] = []
            waiting = []
            covered = bytearray(len(self.scene.lattice.reading))
            for index in costs.argsort()[: (costs < 0).sum()].tolist():
                start, end, _ = detour = detours[index]
                if not any(covered[max(0, start - _APART) : end + _APART]):
                    taken.append(detour)
                    covered[start:end] = b"\1" * (end - start)
                elif not any(covered[start:end]):
                    waiting.append(detour)
            path = self.along(path, taken)
            place = places(self.scene, path)
            detours = [detour for detour in waiting if detour.start in place and detour.end in place]
        return path

    def nodes(self, path: list[int]) -> Lattice:
        """A path's nodes in the reading, in order, as the reading's own lattice has them."""
        return self._frame.inside(self.scene.lattice.select(np.array(path)))

    def pieces(self, path: list[int]) -> list[Piece]:
        nodes = self.nodes(path)
        return pieces_of(self.scene.models, nodes, range(len(nodes)))

    def text(self, path: list[int]) -> str:
        return self._frame.text_inside("".join([self.scene.texts[node] for node in path]))

    def along(self, path: list[int], detours: list[Detour]) -> list[int]:
        """`path` with detours that do not overlap."""
        place, path = places(self.scene, path), path.copy()
        for detour in sorted(detours, reverse=True):
            path[place[detour.start] : place[detour.end]] = detour.nodes
        return path

    @cached_property
    def rivals(self) -> list[tuple[float, Detour]]:
        """The detours from the best path with their extra costs, cheapest first."""
        lattice, on_path = self.scene.lattice, set(self.path)
        place, first_place = places(self.scene, self.path), places(self.scene, self.first_path)
        shared = sorted(place.keys() & first_place.keys())
        found = set()
        whole = [Detour(a, b, ()) for a, b in pairwise(shared)]
        for start, end, nodes in self.detours + whole:
            # Each was a detour from the first path, which it follows until it meets the best one.
            before, after = shared[bisect_right(shared, start) - 1], shared[bisect_left(shared, end)]
            middle = nodes or self.first_path[first_place[start] : first_place[end]]
            lead = self.first_path[first_place[before] : first_place[start]]
            nodes = (*lead, *middle, *self.first_path[first_place[end] : first_place[after]])
            if not on_path.issuperset(nodes):
                found.add(Detour(int(lattice.start[nodes[0]]), after, nodes))
        detours = sorted(found)
        return sorted(zip(np.maximum(extra_costs(self.scene, self.path, detours), 0).tolist(), detours, strict=True))

    def single_changes(self) -> Iterator[tuple[float, list[int]]]:
        """The best path, then that path with each rival, after the extra cost."""
        yield 0.0, self.path
        for cost, detour in self.rivals:
            yield cost, self.along(self.path, [detour])

    def alternatives(self) -> Iterator[tuple[float, list[int]]]:
        """Paths in order of cost, the best first: it, with every set of rivals that do not overlap."""
        yield self.cost, self.path
        rivals = self.rivals
        heap: list[tuple[float, tuple[int, ...]]] = [(rivals[0][0], (0,))] if rivals else []
        while heap:
            cost, chosen = heapq.heappop(heap)
            *others, last = (rivals[index][1] for index in chosen)
            fits = all(other.end <= last.start or last.end <= other.start for other in others)
            if fits:
                yield self.cost + cost, self.along(self.path, [*others, last])
            if (index := chosen[-1] + 1) < len(rivals):
                heapq.heappush(heap, (cost - rivals[index - 1][0] + rivals[index][0], (*chosen[:-1], index)))
                if fits:
                    heapq.heappush(heap, (cost + rivals[index][0], (*chosen, index)))
