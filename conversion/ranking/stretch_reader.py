"""Reads the short stretches in which terms are sought, several times as fast as `Converter.read` does.

It takes the cheapest path through the same words as `written_lattice` has. A stretch has some five characters, too few
to repay NumPy's calls, and its parts recur, so each part is looked up once and the search is plain Python.
"""

from collections.abc import Sequence
from operator import add, itemgetter
from typing import NamedTuple

from conversion.lattice.building import KANA_RUN, literals, odd_kana
from conversion.lattice.graph import SUPPLEMENT, Piece
from conversion.lattice.written import entries_written, odd_reading
from conversion.lexicon.dictionary import CLASS_COUNT, open_lexicon
from conversion.lexicon.mixed import Key, KeyWalker, open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.ranking.context import split_piece
from conversion.ranking.models import open_models
from conversion.script.kana import is_kanji
from conversion.storage.mapping import release_pages
from conversion.types import Word

_MOST_PARTS = 20_000  # that are remembered in an editor, in about 10 MB
_READS_A_RELEASE = 16


class _Node(NamedTuple):
    cost: int
    links: memoryview  # the cost of following each class
    right_id: int
    word: Word
    entry: int


_Span = tuple[int, list[_Node]]  # where some words end, and the words


class _Part(NamedTuple):
    key: Key
    nodes: list[_Node]
    in_compound: list[_Node]  # a lone kanji's, as they are priced beside another kanji


_NONE: list[_Node] = []


class StretchReader:
    def __init__(self, most_parts: int = _MOST_PARTS) -> None:
        self._most_parts = most_parts
        self._lexicon, self._models = open_lexicon(), open_models()
        self._keys = KeyWalker(open_mixed_index(), self._lexicon)
        table = self._lexicon.connection.reshape(-1).data
        self._links = [table[at : at + CLASS_COUNT] for at in range(0, len(table), CLASS_COUNT)]
        self._parts: dict[str, _Part] = {}
        self._supplied: dict[str, list[Word]] = {}  # by the first two characters
        self._reads = 0

    def read(self, text: str) -> list[Word]:
        self._make_room()
        size, kanji = len(text), [False, *map(is_kanji, text), False]
        unlisted: dict[int, list[_Span]] = {}
        for start, end, (word,), (entry,), *_ in (*literals(text), *odd_kana(text)):
            unlisted.setdefault(start, []).append((end, [self._node(word, entry)]))
        # By position, for each way to get there: its cost, and the start and the node of its last word.
        costs: list[list[int]] = [[] for _ in range(size + 1)]
        steps: list[list[tuple[int, _Node]]] = [[] for _ in range(size + 1)]
        for start in range(size):
            if start and not costs[start]:  # inside a Latin word, say
                continue
            before = costs[start] or [0]
            # The two extra classes keep the result a tuple, and stand for the text's edge.
            links_of = itemgetter(*[node.right_id for _, node in steps[start]], 0, 0)
            in_compound = kanji[start] or kanji[start + 2]
            for end, nodes in (*unlisted.get(start, ()), *self._listed(text, start, in_compound)):
                for node in nodes:
                    costs[end].append(min(map(add, before, links_of(node.links))) + node.cost)
                    steps[end].append((start, node))
        words: list[Word] = []
        end, links = size, self._links[0]
        while end:
            totals = [cost + links[node.right_id] for cost, (_, node) in zip(costs[end], steps[end], strict=True)]
            start, node = steps[end][totals.index(min(totals))]
            words[:0] = [
                each.word for each in split_piece(self._models, text, Piece(start, end, node.word, node.entry))
            ]
            end, links = start, node.links
        return words

    def _make_room(self) -> None:
        self._reads += 1
        if self._reads % _READS_A_RELEASE == 0:
            release_pages()
        if len(self._parts) > self._most_parts:  # single characters recur the most, and take longest to look up
            self._parts = {text: part for text, part in self._parts.items() if len(text) == 1}
            self._supplied = {}

    def _listed(self, text: str, start: int, is_beside_kanji: bool) -> list[_Span]:
        """The words of the lexicon and of its supplement that begin at `start`."""
        found, parts, key = [], self._parts, self._keys.first
        for end in range(start + 1, len(text) + 1):
            key, nodes, in_compound = parts.get(text[start:end]) or self._look_up(text[start:end], key)
            if nodes:
                found.append((end, in_compound if in_compound and is_beside_kanji else nodes))
            if key.room <= 0 and key.base is None:
                break
        if (supplied := self._supplied.get(opening := text[start : start + 2])) is None:
            supplied = self._supplied[opening] = open_supplement().opening_with(opening)
        for word in supplied:
            if text.startswith(word.text, start):
                found.append((start + len(word.text), [self._node(word, SUPPLEMENT)]))
        return found

    def _look_up(self, text: str, before: Key) -> _Part:
        key, readings = self._keys.extended(before, text[-1])
        if not readings:
            part = self._parts[text] = _Part(key, _NONE, _NONE)
            return part
        nodes = [
            self._node(self._lexicon.word(reading, entry), entry)
            for reading in readings
            if reading != text or KANA_RUN.fullmatch(text)
            for entry in self._entries(reading, text)
        ]
        in_compound = []
        if len(text) == 1 and is_kanji(text):
            in_compound = [each._replace(cost=each.cost + odd_reading(text, each.word.reading)) for each in nodes]
        part = _Part(key, _cheapest(nodes), _cheapest(in_compound))
        self._parts[text] = part
        return part

    def _entries(self, reading: str, text: str) -> Sequence[int]:
        if len(text) == 1:  # many kanji share a short reading, so its entries are worth sorting by text
            return entries_written(reading, text)
        text_of = self._lexicon.text
        return [entry for entry in self._lexicon.find(reading) if text_of(entry) == text]

    def _node(self, word: Word, entry: int) -> _Node:
        return _Node(word.cost, self._links[word.left_id], word.right_id, word, entry)


def _cheapest(nodes: list[_Node]) -> list[_Node]:
    """Of words with the same classes, only the cheapest can be on the best path."""
    if len(nodes) < 2:
        return nodes
    best: dict[tuple[int, int], _Node] = {}
    for node in nodes:
        if node.cost < best.setdefault(classes := (node.word.left_id, node.right_id), node).cost:
            best[classes] = node
    return list(best.values())
