"""Spells a reading out in words, a kana at a time, and follows the likeliest spellings beyond its end.

The last word of a spelling may reach past what was typed. All spellings that agree with the keys share a chance of one,
so the chance of a way on is that of the writer's meaning exactly that text.
"""

import heapq
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from math import exp, inf, log
from typing import NamedTuple

import numpy as np

from conversion.completion import sounds
from conversion.completion.listed import Listed, Lists
from conversion.completion.model import Model, Outlook, Place
from conversion.completion.sounds import Pending
from conversion.completion.vocabulary import STEPS, token_for
from conversion.ranking.tokens import BOUNDARY, UNKNOWN
from conversion.storage.archive import Array

_WIDTH = 4  # spellings that are kept for each kana
_BEAM = 5.0  # nats by which a spelling may be behind the best
_ALIKE = 3  # last words in which two spellings must differ for both to be kept
_LONGEST_BACKLOG = 40  # kana that are spelled at once, as after a paste; those before them are skipped
_KEPT_COLUMNS = 100  # kana that Backspace can go back over without spelling anything again
_MOST_SCORED = 160  # words that the recurrent model looks at for one stretch
_MOST_KEPT = 12  # of those
_FIRST_UNKNOWN = 10.0  # nats for the first kana of a word that nothing knows
_NEXT_UNKNOWN = 3.6  # and for each further one
_LEAST_NEXT = 0.06  # the chance that a word needs to be followed beyond the reading
_KEPT_OUTLOOKS = 60  # of up to 100 KB each
_NO_WORDS = np.zeros(0, np.int64)
_FULL_STOPS = ("。", "！", "？")
_SHARES = np.exp(np.arange(256, dtype=np.float32) / -STEPS)


class _Point:
    """The place after some words. What is worked out there is kept, since the next key mostly asks for it again."""

    __slots__ = ("further", "likeliest", "outlook", "place")

    def __init__(self, place: Place) -> None:
        self.place = place
        self.outlook: Outlook | None = None
        self.likeliest: list[tuple[int, float]] | None = None
        self.further: dict[int, _Point] = {}  # by the next word


@dataclass(slots=True, eq=False)
class Node:
    """A word, after the words of its `parent`. `cost` is that of them all, in nats."""

    parent: "Node | None"
    word: int
    reading: str
    text: str
    cost: float
    is_guess: bool = False  # typed characters that no known word spells
    point: _Point | None = None


class Way(NamedTuple):
    """A way in which the reading may go on."""

    node: Node
    chance: float
    rest: str  # the kana beyond the reading


class Search:
    def __init__(self, model: Model, place: Place, lists: Lists) -> None:
        self._model, self._vocabulary, self._lists = model, model.vocabulary, lists
        root = Node(None, BOUNDARY, "", "", 0.0, point=_Point(place))
        self._looked_at: deque[_Point] = deque()
        self._reading = ""
        self._total = 0.0  # the cost of all spellings of the latest keys together
        self._columns: list[list[Node]] = [[root]]  # [kana]: the spellings that end there, best first
        self._open: list[tuple[int, ...]] = [()]  # [kana]: the places from which a word may reach there

    def fork(self) -> "Search":
        """A search at the same place, which can spell other keys without moving this one."""
        fork = copy(self)
        fork._columns, fork._open = self._columns.copy(), self._open.copy()
        return fork

    def cost(self, end: int) -> float:
        """Of the best spelling of so many kana of the latest reading."""
        return self._columns[end][0].cost if self._columns[end] else 0.0

    def cost_through(self, end: int) -> float:
        """Of the best spelling of at least so many, which need not end a word there."""
        return min([self._total, *(column[0].cost for column in self._columns[end:] if column)])

    def openings(self, reading: str, pending: Pending) -> list[Way]:
        """The likely spellings of the keys, each to the end of a word."""
        self._spell(reading)
        size = len(reading)
        found = [(node, "") for node in self._columns[size] if not pending.keys]
        total = _together(node.cost for node, _ in found)
        for start in (*self._open[size], size) if pending.keys else self._open[size]:
            parents = [node for node in self._columns[start] if node.cost < total + _BEAM]
            if parents:
                nodes, cost = self._next(parents, reading[start:], pending)
                found += nodes
                total = _together((total, cost))
        for listed in self._lists.phrases(reading, exp(-total)):
            if _fits(rest := listed.reading[size:], pending):
                found.append((node := self._listed_node(self._columns[0][0], listed), rest))
                total = _together((total, node.cost))
        self._total = total
        return [Way(node, exp(total - node.cost), rest) for node, rest in found]

    def ways(self, openings: list[Way], pending: Pending, least: float, most: int) -> Iterator[Way]:
        """Ways on, the likeliest first. One with the `least` chance or more is followed, up to `most` of them."""
        queue = [(-way.chance, order, way) for order, way in enumerate(openings)]
        heapq.heapify(queue)
        order = len(queue)
        while queue:
            yield (way := heapq.heappop(queue)[2])
            node = way.node
            if way.chance < least or node.is_guess or node.text in _FULL_STOPS or (most := most - 1) < 0:
                continue
            if (point := self._point(node)).likeliest is None:
                point.likeliest = self._model.likeliest(self._outlook(node), _LEAST_NEXT)
            for word, share in point.likeliest:
                if (chance := way.chance * share) >= least / 2 and (text := self._vocabulary.text(word)):
                    child = Node(node, word, self._vocabulary.reading(word), text, node.cost - log(share))
                    if pending.admits(rest := way.rest + child.reading):
                        heapq.heappush(queue, (-chance, order := order + 1, Way(child, chance, rest)))

    def _spell(self, reading: str) -> None:
        known = next(n for n in range(len(self._reading), -1, -1) if reading.startswith(self._reading[:n]))
        while not self._columns[known]:
            known -= 1
        del self._columns[known + 1 :], self._open[known + 1 :]
        self._reading = reading
        if (skipped := len(reading) - _LONGEST_BACKLOG) > known:
            guess = Node(self._columns[known][0], UNKNOWN, reading[known:skipped], "", self.cost(known), True)
            self._columns += [*([] for _ in range(known + 1, skipped)), [guess]]
            self._open += [() for _ in range(known, skipped)]
        for end in range(len(self._columns), len(reading) + 1):
            starts = (*self._open[-1], end - 1)
            self._open.append(tuple(start for start in starts if self._starts_a_word(reading[start:end])))
            self._columns.append(self._column(reading, end))
            if end > _KEPT_COLUMNS:
                self._let_go(end - _KEPT_COLUMNS)

    def _starts_a_word(self, typed: str) -> bool:
        if not sounds.SPOKEN.fullmatch(typed):
            return False
        span, words = sounds.span(typed), self._vocabulary
        return len(typed) == 1 or bool(words.table.between(*span) or words.between(*span) or self._lists.words(typed))

    def _let_go(self, end: int) -> None:
        """Free the ways that were tried from a place far back, so that a long reading takes no more memory."""
        for node in (*self._columns[0], *self._columns[end]):
            if node.point:
                node.point.further.clear()
        for node in self._columns[end]:
            node.point = None
        self._columns[end] = []

    def _column(self, reading: str, end: int) -> list[Node]:
        found = [self._guess(self._columns[end - 1][0], reading[end - 1])]
        best = found[0].cost
        for start in self._open[end]:
            parents = [node for node in self._columns[start] if node.cost < best + _BEAM]
            if parents:
                found += [node for node, _ in self._next(parents, reading[start:end], None)[0]]
                best = min(node.cost for node in found)
        kept: dict[str, Node] = {}
        for node in sorted(found, key=lambda node: node.cost):
            if node.cost < best + _BEAM and len(kept) < _WIDTH:
                kept.setdefault(_last_words(node), node)
        return list(kept.values())

    def _guess(self, node: Node, char: str) -> Node:
        """A character taken as it stands. Digits, letters and kanji always are, and cost nothing."""
        is_spoken = bool(sounds.SPOKEN.match(char))
        word = UNKNOWN if is_spoken else token_for(char)
        if node.is_guess and node.word == word and node.parent:
            return Node(node.parent, word, node.reading + char, "", node.cost + _NEXT_UNKNOWN * is_spoken, True)
        return Node(node, word, char, "", node.cost + _FIRST_UNKNOWN * is_spoken, True)

    def _next(self, parents: list[Node], typed: str, pending: Pending | None) -> tuple[list[tuple[Node, str]], float]:
        """The likeliest words after `parents` that go on from `typed`, or with no `pending` are read exactly so.

        Each comes with its kana beyond `typed`. The cost is that of all such words together.
        """
        words, shares, readings = self._entries(_spans(typed, pending))
        listed = [each for each in self._lists.words(typed) if _fits(each.reading[len(typed) :], pending)]
        nodes = [(self._listed_node(parents[0], each), each.reading[len(typed) :]) for each in listed]
        total = sum(each.chance for each in listed)
        if len(words):
            outlooks = [self._outlook(parent) for parent in parents]
            weights = np.exp([parents[0].cost - parent.cost for parent in parents]).astype(np.float32)
            followed = np.array([self._model.followed(outlook, words) for outlook in outlooks])
            chosen = np.arange(len(words))
            if len(words) > _MOST_SCORED:
                rough = (weights @ followed + self._model.usual(outlooks[0], words)) * shares
                chosen = (-rough).argpartition(_MOST_SCORED)[:_MOST_SCORED]
                total += max(0.0, float(rough.sum() - rough[chosen].sum()))
            chances = followed[:, chosen] + self._model.expected(outlooks, words[chosen])
            chances = (chances * shares[chosen] * weights[:, None]).reshape(-1)
            total += float(chances.sum())
            for index in (-chances).argsort(kind="stable")[:_MOST_KEPT].tolist():
                if (chance := float(chances[index])) <= total * exp(-_BEAM):
                    break
                parent, entry = parents[index // len(chosen)], int(chosen[index % len(chosen)])
                word, cost = int(words[entry]), parents[0].cost - log(chance)
                node = Node(parent, word, readings(entry), self._vocabulary.text(word), cost)
                nodes.append((node, node.reading[len(typed) :]))
        return nodes, parents[0].cost - log(total) if total else inf

    def _listed_node(self, parent: Node, listed: Listed) -> Node:
        node, cost = parent, parent.cost - log(listed.chance)
        for reading, text in listed.words:
            word = self._vocabulary.find(text)
            node = Node(node, word if word and word < self._model.size else token_for(text), reading, text, cost)
        return node

    def _entries(self, spans: list[tuple[bytes, bytes]]) -> tuple[Array, Array, Callable[[int], str]]:
        """The words with readings in `spans`, how often each is read so, and a way to get the reading of one."""
        table = self._vocabulary.table
        ranges = [found for span in spans if (found := table.between(*span))]
        own = [entry for span in spans for entry in self._vocabulary.between(*span) if entry[1] < self._model.size]
        if not ranges and not own:
            return _NO_WORDS, _NO_WORDS, str
        entries = np.concatenate([_NO_WORDS, *(np.arange(each.start, each.stop) for each in ranges)])
        words, shares = table.words.take(entries).astype(np.int64), _SHARES.take(table.rarities.take(entries))
        if own:
            words = np.concatenate((words, [word for _, word in own]))
            shares = np.concatenate((shares, np.ones(len(own), np.float32)))

        def reading(at: int) -> str:
            return sounds.decode(table.readings[entries[at]] if at < len(entries) else own[at - len(entries)][0])

        return words, shares, reading

    def _outlook(self, node: Node) -> Outlook:
        if (point := self._point(node)).outlook is None:
            point.outlook = self._model.outlook(point.place)
            self._looked_at.append(point)
            if len(self._looked_at) > _KEPT_OUTLOOKS:
                self._looked_at.popleft().outlook = None
        return point.outlook

    def _point(self, node: Node) -> _Point:
        unplaced = []
        while node.point is None and node.parent:
            unplaced.append(node)
            node = node.parent
        point = node.point
        assert point is not None
        for each in reversed(unplaced):
            for word in (each.word, BOUNDARY) if each.text in _FULL_STOPS else (each.word,):
                if word not in point.further:
                    point.further[word] = _Point(self._model.after(point.place, word))
                point = point.further[word]
            each.point = point
        return point


def _spans(typed: str, pending: Pending | None) -> list[tuple[bytes, bytes]]:
    if pending is None:
        return [(code := sounds.encode(typed), code + b"\x01")]
    if not pending.keys:
        low, high = sounds.span(typed, whole=True)
        return [(low + b"\x01", high)]
    spans = [sounds.span(typed + kana) for kana in pending.kana]
    # A word that ends in っ is nearly always a verb before た or て.
    return spans + _spans(typed + "っ", None) if "った" in pending.kana else spans


def _fits(rest: str, pending: Pending | None) -> bool:
    return not rest if pending is None else bool(rest) and pending.admits(rest)


def _last_words(node: Node) -> str:
    text = ""
    for _ in range(_ALIKE):
        text, node = node.text + text, node.parent or node
    return text


def _together(costs: Iterable[float]) -> float:
    least = min(costs := list(costs), default=inf)
    return least if least == inf else least - log(sum([exp(least - cost) for cost in costs]))
