"""The ways to write one bunsetsu, ranked by the same evidence as the conversion itself."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from conversion.lattice.bunsetsu import FOLLOWERS, group
from conversion.lattice.graph import BARRED, Extra, Lattice, Piece
from conversion.lattice.search import UNREACHED, cheapest_paths, edges
from conversion.lexicon.classes import Role, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.ranking.context import Context
from conversion.ranking.detours import Detour
from conversion.ranking.evidence import extra_costs
from conversion.ranking.models import Models
from conversion.ranking.scene import Scene

_LEADING = frozenset("おご御「『（(【〈《")  # what may stand before any word
_UNGRAMMATICAL = 9000  # a link that costs this much joins an ending to a word that cannot take it
_LOOSE_MARGIN = 3500
_MOST_SPELLINGS = 600


class Spelling(NamedTuple):
    """Some words, with the sums of what their lattice has on them."""

    pieces: list[Piece]
    constraint: int = 0
    bonus: int = 0

    @property
    def bias(self) -> int:
        return self.constraint - self.bonus


def spellings_in(lattice: Lattice) -> Iterator[Spelling]:
    """For the lattice of one bunsetsu: each word with its ending, then the likelier paths through its other nodes."""
    size = len(lattice)
    first, second = edges(lattice)
    left, right = np.append(lattice.left, lattice.after), np.append(lattice.right, lattice.before)
    links = open_lexicon().connection[left[second], right[first]]
    costs = links + np.append(lattice.cost + lattice.bias, 0)[second]
    role = np.array(roles())
    texts = lattice.texts(np.arange(size))
    as_typed = np.array([lattice.reading.startswith(t, s) for t, s in zip(texts, lattice.start.tolist(), strict=True)])
    is_ending = np.isin(role[left], [*FOLLOWERS, Role.VERB, Role.FORMAL, Role.SYMBOL]) & np.append(as_typed, False)
    leads = np.isin(role[right], (Role.PREFIX, Role.OPENING)) & np.append([text in _LEADING for text in texts], False)
    is_head = (first == size) | leads[first]
    allowed = is_head | (second == size) | (is_ending[second] & (links < _UNGRAMMATICAL))

    for paths, margin in (
        (cheapest_paths(first[allowed], second[allowed], costs[allowed], size), UNREACHED // 2),
        (cheapest_paths(first, second, costs, size), _LOOSE_MARGIN),
    ):
        order = paths.through.argsort(kind="stable")[:_MOST_SPELLINGS]
        for node in order[paths.through[order] < min(paths.through.min() + margin, UNREACHED // 2)].tolist():
            nodes = [node]
            while paths.previous[nodes[0]] != size:
                nodes.insert(0, paths.previous[nodes[0]])
            while paths.following[nodes[-1]] != size:
                nodes.append(paths.following[nodes[-1]])
            pieces, constraint = [piece for n in nodes for piece in lattice.pieces(n)], lattice.constraint[nodes].sum()
            is_whole = len(nodes) == 1 or len(group(pieces)) == 1
            if constraint < BARRED // 2 and (is_whole or paths.through[node] < paths.through.min() + _LOOSE_MARGIN):
                yield Spelling(pieces, int(constraint), int(lattice.bonus[nodes].sum()))


def rank(
    models: Models, reading: str, path: Sequence[Piece], options: Sequence[tuple[list[Piece], int]], context: Context
) -> list[float]:
    """The cost of each option in place of the words of `path` that it spans, against those words, plus its own bias."""
    pieces = [*path, *(piece for option, _ in options for piece in option)]
    lattice = Lattice.of(reading, [Extra(start, end, (word,), (entry,)) for start, end, word, entry in pieces])
    node_of = iter((~lattice.source).argsort().tolist())
    nodes = [next(node_of) for _ in path]
    detours = [Detour(option[0].start, option[-1].end, tuple(next(node_of) for _ in option)) for option, _ in options]
    costs = extra_costs(
        Scene(models, replace(lattice, before=context.right_id), np.array(nodes), context), nodes, detours
    )
    return [cost + bias for cost, (_, bias) in zip(costs.tolist(), options, strict=True)]
