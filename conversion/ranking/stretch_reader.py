"""Reads the short stretches in which terms are sought, several times as fast as `Converter.read` does.

It takes the cheapest path through the same words as `written_lattice` has. A stretch has some five characters, too few
to repay NumPy's calls, and its parts recur, so each part is looked up once and the search is plain Python.
"""

from operator import add, itemgetter
from typing import NamedTuple

from conversion.lattice.building import KANA_RUN, literals, odd_kana
from conversion.lattice.graph import SUPPLEMENT, Piece
from conversion.lattice.written import entries_written, odd_reading
from conversion.lexicon.dictionary import CLASS_COUNT, open_lexicon
from conversion.lexicon.mixed import Key, open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.ranking.context import split_piece
from conversion.ranking.models import open_models
from conversion.script.kana import is_kanji
from conversion.storage.mapping import release_pages
from conversion.types import Word

_MOST_PARTS = 20_000  # that are remembered, in about 10 MB
_READS_A_RELEASE = 16


class _Node(NamedTuple):
    cost: int
    links: memoryview  # the cost of following each class
    right_id: int
    word: Word
    entry: int


class _Part(NamedTuple):
    key: Key
    nodes: list[_Node]
    in_compound: list[_Node]  # a lone kanji's, as they are priced beside another kanji


class StretchReader:
    def __init__(self) -> None:
        self._lexicon, self._index, self._models = open_lexicon(), open_mixed_index(), open_models()
        table = self._lexicon.connection.reshape(-1).data
        self._links = [table[at : at + CLASS_COUNT] for at in range(0, len(table), CLASS_COUNT)]
        self._parts: dict[str, _Part] = {}
        self._supplied: dict[str, list[Word]] = {}  # by the first two characters
        self._first_key = self._index.first_key(self._lexicon)
        self._reads = 0

    def read(self, text: str) -> list[Word]:
        self._make_room()
        size, spans = len(text), self._spans(text)
        # By position, for each way to get there: its cost, its last class, and how it was reached.
        costs: list[list[int]] = [[0], *([] for _ in text)]
        classes: list[list[int]] = [[0], *([] for _ in text)]
        steps: list[list[tuple[int, _Node]]] = [[] for _ in range(size + 1)]
        for start in range(size):
            if not (before := costs[start]):
                continue
            links_of = itemgetter(*classes[start], 0)  # the extra class keeps the result a tuple
            for end, nodes in spans[start]:
                costs[end] += [min(map(add, before, links_of(node.links))) + node.cost for node in nodes]
                classes[end] += [node.right_id for node in nodes]
                steps[end] += [(start, node) for node in nodes]
        words: list[Word] = []
        end, links = size, self._links[0]
        while end:
            totals = [cost + links[right] for cost, right in zip(costs[end], classes[end], strict=True)]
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
        if len(self._parts) > _MOST_PARTS:  # single characters recur the most, and take longest to look up
            self._parts = {text: part for text, part in self._parts.items() if len(text) == 1}
            self._supplied = {}

    def _spans(self, text: str) -> list[list[tuple[int, list[_Node]]]]:
        """For each start: the ends of the words that begin there, each with its words."""
        spans: list[list[tuple[int, list[_Node]]]] = [[] for _ in text]
        for start, end, (word,), (entry,), *_ in (*literals(text), *odd_kana(text)):
            spans[start].append((end, [self._node(word, entry)]))
        parts, kanji = self._parts, [False, *map(is_kanji, text), False]
        for start, found in enumerate(spans):
            key = self._first_key
            for end in range(start + 1, len(text) + 1):
                key, nodes, in_compound = parts.get(text[start:end]) or self._look_up(text[start:end], key)
                if in_compound and (kanji[start] or kanji[start + 2]):
                    nodes = in_compound
                if nodes:
                    found.append((end, nodes))
                if key.room <= 0 and key.base is None:
                    break
            if len(opening := text[start : start + 2]) == 2:
                if (supplied := self._supplied.get(opening)) is None:
                    supplied = self._supplied[opening] = open_supplement().opening_with(opening)
                for word in supplied:
                    if text.startswith(word.text, start):
                        found.append((start + len(word.text), [self._node(word, SUPPLEMENT)]))
        return spans

    def _look_up(self, text: str, before: Key) -> _Part:
        key, readings = self._index.extended(self._lexicon, before, text[-1])
        nodes = [
            self._node(self._lexicon.word(reading, entry), entry)
            for reading in readings
            if reading != text or KANA_RUN.fullmatch(text)
            for entry in entries_written(reading, text)
        ]
        in_compound = []
        if len(text) == 1 and is_kanji(text):
            in_compound = [each._replace(cost=each.cost + odd_reading(text, each.word.reading)) for each in nodes]
        part = _Part(key, _cheapest(nodes), _cheapest(in_compound))
        self._parts[text] = part
        return part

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
