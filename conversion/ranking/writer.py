"""The evidence of the writer's own documents: a cost that is added in each pass, and is absent if they have none.

It is the sum of three terms: one for each node (is this word in the documents, and how do they spell it?), one for each
link (do these two words meet there?), and for detours one for each character (does it follow the five before it?).
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from conversion.lattice.graph import Lattice, ranges
from conversion.lexicon.classes import Role, roles
from conversion.ranking import characters
from conversion.ranking.models import Models
from conversion.storage.archive import Array
from conversion.types import NAT
from conversion.writer.columns import COLUMNS, JOINS, LEANINGS, ROLES, SCRIPTS, SHAPES, WAYS
from conversion.writer.index import (
    HIRAGANA,
    KANJI,
    KATAKANA,
    LONGEST,
    RUN_START,
    Query,
    pack,
    pack_rows,
    scripts,
    symbols,
)
from conversion.writer.network import FULL, QUICK, Rows, open_networks
from conversion.writer.variants import open_variants
from conversion.writer.writing import Writing

_HISTORY = LONGEST - 1
_SIDE = LONGEST // 2  # characters of each word that a link looks at
_ROLE_GROUPS = {
    "noun": (Role.NOUN,),
    "predicate": (Role.VERB, Role.ADJECTIVE),
    "modifier": (Role.MODIFIER,),
    "number": (Role.NUMBER,),
    "affix": (Role.PREFIX, Role.SUFFIX),
    "formal_noun": (Role.FORMAL,),
    "particle": (Role.PARTICLE, Role.AUXILIARY),
}
_HIRAGANA = "".join(map(chr, range(0x3041, 0x3097)))
_WORD_LENGTH = 1.7  # characters, on average
_PAGE = 1000  # characters

# In the lexicon's pass a word of the writer's costs what its frequency in their text says.
_CHEAP = 2500  # in cost: a word that is cheaper than this outlasts the pass anyway
_MOST_LEAN = 4000  # in cost: more would crowd out the other words
_IN_CLASS = 3.0  # nats by which a word is likelier within its class, which is what the lexicon's costs measure
_PADDING = 20_000  # characters added to the text's size, so that one use in a short text is no great frequency

Change = tuple[int, int, Sequence[int]]  # nodes in place of the stretch of a path between two positions


def lean(writing: Writing, lattice: Lattice) -> Array:
    """[node]: how much cheaper the lexicon's pass should take it to be, so that the writer's words outlast it."""
    nodes = np.flatnonzero((lattice.cost > _CHEAP) & (lattice.end - lattice.start > 1))
    texts = lattice.texts(nodes)
    alone = np.array([len(text) == 1 for text in texts], np.bool_)
    counts = writing.counts(Query.of([RUN_START + text if len(text) == 1 else text for text in texts], alone))
    own = NAT * (np.log((writing.size + _PADDING) / np.maximum(counts, 0.1)) - _IN_CLASS)
    leans = np.zeros(len(lattice), np.int64)
    leans[nodes] = np.clip(lattice.cost[nodes] - own, 0, _MOST_LEAN) * (counts > 0)
    return leans


@cache
def _role_table() -> Array:
    """[ROLES, word class]"""
    return np.array([[role in _ROLE_GROUPS[name] for role in roles()] for name in ROLES], np.float32)


def _named(names: Iterable[str], columns: Iterable[Array]) -> dict[str, Array]:
    return dict(zip(names, columns, strict=True))


class Terms(NamedTuple):
    """What some changes to a path add up: the row `rows[n]` counts for the window `windows[n]`."""

    rows: Array
    windows: Array


class WriterEvidence:
    """For one scene. As there, the two nodes after the lattice's own are the end and the opening."""

    def __init__(
        self,
        writing: Writing,
        models: Models,
        lattice: Lattice,
        texts: list[str],
        rarity: Array,
        anchors: Array,
        lead: str,
    ) -> None:
        """`rarity` is each node's in the corpus, in nats, and `lead` is the unfinished sentence before the lattice."""
        self._writing, self._models, self._lattice = writing, models, lattice
        self._texts, self._end = [*texts, "\n", "\n" + lead], len(texts)
        lengths = np.array([len(text) for text in self._texts])
        spelled, starts = symbols("".join(self._texts)), lengths.cumsum() - lengths
        self._lengths = np.minimum(lengths, _SIDE)
        self._heads = spelled.take(starts[:, None] + np.arange(_SIDE), mode="clip")
        self._tails = spelled.take((starts + lengths)[:, None] - np.arange(_SIDE, 0, -1), mode="clip")
        first, last = scripts().take(self._heads[:, 0]), scripts().take(self._tails[:, -1])

        counts = self._count_words(texts, lengths[: self._end], (first != HIRAGANA)[: self._end])
        seen, expected = np.log1p(counts), np.log1p(writing.size / _WORD_LENGTH * np.exp(-rarity))
        telling = anchors[(first[anchors] != HIRAGANA) & (lengths[anchors] > 1)]
        # How much was learned, and whether the reading is on its subject.
        self._setting = {
            "learned_size": np.log1p(writing.size / _PAGE) / 2,
            "on_subject": (seen[0] - expected)[telling].sum() / (len(telling) + 2),
        }
        forms, reading = open_variants().forms, lattice.reading
        spans = zip(lattice.start.tolist(), lattice.end.tolist(), texts, strict=True)
        spellings = np.array([form[0] if (form := forms.get((reading[a:b], text))) else -1 for a, b, text in spans])
        shapes = [first == KANJI, first == KATAKANA, first == HIRAGANA, last == HIRAGANA, lengths == 1, lengths == 2]
        self._traits = np.array((*shapes, np.append(seen[0], (0, 0)) / 2))  # [SHAPES and "anywhere", node + 2]
        columns = {
            **_named(WAYS, seen),
            **_named(("has_anywhere", "has_whole", "has_stem"), np.minimum(counts[:3], 1)),
            "expected": expected,
            **_named(LEANINGS, writing.leanings[spellings].T),
            **_named(SHAPES, self._traits[:-1, : self._end]),
            **_named(ROLES, _role_table()[:, lattice.left]),
            "rarity": rarity / 5,
            "characters": np.log(lengths[: self._end]),
            "kana": np.log(lattice.end - lattice.start),
            "corpus_share": np.append(open_variants().shares, 0)[spellings],
            "has_variants": spellings >= 0,
            "is_extra": lattice.source < 0,
        }
        self.nodes = self._rows("nodes", len(texts), columns)

    def _count_words(self, texts: list[str], lengths: Array, is_dense: Array) -> Array:
        """[WAYS, node]"""
        reading, lattice = self._lattice.reading, self._lattice
        marked = [RUN_START + text if dense else text for text, dense in zip(texts, is_dense.tolist(), strict=True)]
        stems = [text[:-1] if len(text) > 1 and text[-1] in _HIRAGANA else text for text in texts]
        cores = [text.rstrip(_HIRAGANA) or text for text in texts]
        sounds = [reading[a:b] or "\n" for a, b in zip(lattice.start.tolist(), lattice.end.tolist(), strict=True)]
        ways = [(texts, False), (marked, True), (stems, True), (marked, False), (texts, True), (cores, False)]
        ways += [(sounds, False), ([text[-LONGEST:] for text in texts], False)]
        closed = np.array([is_closed for _, is_closed in ways]).repeat(len(texts))
        query = Query.of([string for strings, _ in ways for string in strings], closed)
        counts = self._writing.counts(query).reshape(len(ways), -1)
        counts[:6] = np.where(lengths >= LONGEST, np.minimum(counts[:6], counts[-1]), counts[:6])
        return np.maximum(counts[:-1], 0)

    def _rows(self, kind: str, size: int, columns: Mapping[str, Array]) -> Rows:
        counted, given = COLUMNS[kind]
        table, known = np.empty((len(counted) + len(given), size), np.float32), {**columns, **self._setting}
        for index, name in enumerate((*counted, *given)):
            table[index] = known[name]
        return Rows(table[: len(counted)].T, table[len(counted) :].T)

    def links(self, first: Array, second: Array) -> Rows:
        joined = np.hstack((self._tails[first], self._heads[second]))
        keys = np.array([pack_rows(joined[:, _SIDE - before :]) for before in range(1, _SIDE + 1)])
        before, after = np.array(JOINS).T[:, :, None]
        before, after = np.minimum(before, self._lengths[first]), np.minimum(after, self._lengths[second])
        query = Query.at(np.take_along_axis(keys, before - 1, 0).ravel(), (before + after).ravel())
        # A reading may stop anywhere, so its end says nothing.
        counts = self._writing.counts(query).reshape(len(JOINS), -1) * (second != self._end)
        counts = np.maximum(counts, 0)
        columns = {
            **_named((f"join.{a}.{b}" for a, b in JOINS), np.log1p(counts)),
            **_named(("has_join.1.1", "has_join.2.2", "has_join.3.3"), np.minimum(counts[[0, 3, -1]], 1)),
            "both_seen": self._traits[-1, first] * self._traits[-1, second] / 4,
            **_named((f"first.{trait}" for trait in (*SHAPES, "anywhere")), self._traits[:, first]),
            **_named((f"second.{trait}" for trait in (*SHAPES, "anywhere")), self._traits[:, second]),
        }
        return self._rows("links", len(first), columns)

    def characters(self, windows: list[str]) -> tuple[Rows, Array]:
        """A row for each character of the windows but their first five, and the window of each."""
        text, sizes = "".join(windows), np.array([len(window) for window in windows])
        places = ranges(sizes.cumsum() - sizes + _HISTORY, sizes - _HISTORY)
        spelled = symbols(text)
        keys, where = np.unique(pack(spelled), return_inverse=True)
        counts, alive = np.zeros((len(keys), LONGEST), np.float32), np.arange(len(keys))
        for length in range(LONGEST):
            counts[alive, length] = found = self._writing.counts(Query.at(keys[alive], np.array(length + 1)))
            alive = alive[found > 0]
        counts, back = np.maximum(counts, 0), np.arange(LONGEST)
        starts = where[places[:, None] - back]
        ending, history = counts[starts, back], counts[starts[:, 1:], back[:-1]]

        # The writer's probability of the character, which falls back on the corpus's where they have said little.
        base = self._models.characters.costs(characters.encode(text).astype(np.int64))[0][places]
        usual = np.exp(-np.clip(base, 0, 15))
        chance, columns = usual, {"corpus_cost": base / 4}
        for length in range(1, LONGEST):
            trust = history[:, length - 1] + 20 / length**2
            chance = (ending[:, length] + 20 / length**2 * chance) / trust
            columns[f"gain.{length + 1}"] = np.log((chance + usual) / (2 * usual))
        counted = {"ending": np.log1p(ending), "history": np.log1p(history), "has_ending": np.minimum(ending, 1)}
        for name, table in counted.items():
            columns |= {f"{name}.{length}": column for length, column in enumerate(table.T, 1)}
        script, before = scripts().take(spelled[places]), scripts().take(spelled[places - 1])
        for name, kind in zip(SCRIPTS, (HIRAGANA, KATAKANA, KANJI), strict=True):
            columns |= {name: script == kind, f"after_{name}": before == kind}
        return self._rows("characters", len(places), columns), np.arange(len(windows)).repeat(sizes - _HISTORY)

    def terms(self, path: list[int], changes: Sequence[Change]) -> tuple[dict[str, tuple[Rows, Terms]], Array]:
        """Each kind's rows, and the window of the stretch that each change replaces. The changes' own come first."""
        whole, texts = [self._end + 1, *path, self._end], self._texts
        place = {int(self._lattice.start[path[0]]): 1} | {
            end: index for index, end in enumerate(self._lattice.end[path].tolist(), 2)
        }
        written = "\n" * _HISTORY + "".join([texts[node] for node in whole[:-1]])
        offsets = np.cumsum([_HISTORY] + [len(texts[node]) for node in whole]).tolist()
        spans = [(place[start], place[end]) for start, end, _ in changes]
        stretches = {span: window for window, span in enumerate(dict.fromkeys(spans), len(changes))}
        middles = [nodes for _, _, nodes in changes] + [whole[i:j] for i, j in stretches]
        first: list[int] = []
        second: list[int] = []
        windows = []
        for (i, j), middle in zip([*spans, *stretches], middles, strict=True):
            first += [whole[i - 1], *middle]
            second += [*middle, whole[j]]
            text = "".join([texts[node] for node in middle])
            windows.append(
                written[offsets[i] - _HISTORY : offsets[i]] + text + written[offsets[j] : offsets[j] + _HISTORY]
            )
        numbers, sizes = np.arange(len(middles)), np.array([len(middle) for middle in middles])
        letters, owners = self.characters(windows)
        found = {
            "nodes": (
                self.nodes,
                Terms(np.array([node for middle in middles for node in middle]), numbers.repeat(sizes)),
            ),
            "links": (
                self.links(np.array(first), np.array(second)),
                Terms(np.arange(len(first)), numbers.repeat(sizes + 1)),
            ),
            "characters": (letters, Terms(np.arange(len(owners)), owners)),
        }
        return found, np.array([stretches[span] for span in spans])

    @cached_property
    def _node_costs(self) -> Array:
        return open_networks()["nodes"].costs(self.nodes)

    def link_costs(self, first: Array, second: Array) -> Array:
        """[link], with the cost of the node that it leads to."""
        own = np.append(self._node_costs[QUICK], (0, 0))
        costs: Array = open_networks()["links"].costs(self.links(first, second))[QUICK] + own[second]
        return costs

    def extra_costs(self, path: list[int], changes: Sequence[Change]) -> Array:
        """[change]: how much it costs more than the path."""
        found, replaced = self.terms(path, changes)
        totals = np.zeros(replaced.max() + 1)
        for kind, (rows, terms) in found.items():
            costs = self._node_costs if rows is self.nodes else open_networks()[kind].costs(rows)
            totals += np.bincount(terms.windows, costs[FULL][terms.rows], len(totals))
        extra: Array = totals[: len(changes)] - totals[replaced]
        return extra
