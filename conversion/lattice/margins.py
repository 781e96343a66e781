"""Margins: the finished text on either side of a reading, as nodes that every path must pass through.

The *lead* stands before the reading and the *trail* after it. Their text never changes, but how it falls into words
depends on the reading: after 会議と, いう makes という, and before を磨く, は makes 歯を磨く. So the words next to the
reading are left open, and the *joints*, which are the words that lie across an edge, become nodes too.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from conversion.lattice.building import KANA_RUN
from conversion.lattice.graph import GUESSED, SUPPLEMENT, Extra, Lattice, Origin, Piece, Taught
from conversion.lattice.search import lexicon_path
from conversion.lattice.written import written_lattice
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.types import Word

OPEN = 4  # characters of a margin whose words are left open, and that a joint may take
JOINT_REACH = 8  # kana of the reading that a joint may take
_STUB_COST = 12_000  # above any listed word's, as a stub means nothing without its joint

NO_MARGIN = Lattice.of("", ())


class Joint(NamedTuple):
    """A word that lies across an edge. Positions count from the reading's start, so one of them is outside it."""

    start: int
    end: int
    word: Word
    entry: int
    inside: str  # what it writes for its part of the reading: 日 of 数日


def read_margin(text: str, is_lead: bool) -> Lattice:
    """All the words that `text` may hold next to the reading, and only the likeliest ones further away."""
    if not text:
        return NO_MARGIN
    lattice = written_lattice(text)
    path = lexicon_path(lattice)[1]
    if is_lead:
        kept = lattice.start >= max(at for at in lattice.start[path].tolist() if at <= max(0, len(text) - OPEN))
    else:
        kept = lattice.end <= min(at for at in lattice.end[path].tolist() if at >= min(len(text), OPEN))
    kept[path] = True
    return lattice.select(kept)


def likeliest_pieces(margin: Lattice, before: int = 0) -> list[Piece]:
    """The words of a margin by the lexicon alone, after a word of the class `before`."""
    path = lexicon_path(replace(margin, before=before))[1] if len(margin) else []
    return [piece for node in path for piece in margin.pieces(node)]


def find_joints(lead: str, reading: str, trail: str) -> list[Joint]:
    found = []
    typed, first, last = lead + reading + trail, len(lead), len(lead) + len(reading)
    for start, end, word, entry in _words_across(typed, first, last) if lead or trail else ():
        head, tail = typed[start:first], typed[last:end]
        inside = word.text[len(head) : len(word.text) - len(tail)]
        if inside and head + inside + tail == word.text:
            found.append(Joint(start - first, end - first, word, entry, inside))
    return found


def _words_across(typed: str, first: int, last: int) -> Iterator[tuple[int, int, Word, int]]:
    """(start, end, word, entry) of the words that mixed input finds across the position `first` or `last`."""
    lexicon, index = open_lexicon(), open_mixed_index()
    for start, end, sound in index.keys(lexicon, typed, [not KANA_RUN.match(char) for char in typed]):
        if start < first < end or start < last < end:
            head, tail = typed[start:first], typed[last:end]
            for entry in lexicon.find(sound):
                text = lexicon.text(entry)
                if text.startswith(head) and text.endswith(tail) and index.is_spelled(text, sound, typed[start:end]):
                    yield start, end, lexicon.word(sound, entry), entry
    for start in range(last if last < len(typed) else first):
        for end, word in index.listed_matches(open_supplement(), typed, start):
            if start < first < end or last < end:
                yield start, end, word, SUPPLEMENT


def _span(lattice: Lattice, joint: Joint) -> tuple[int, int]:
    return max(joint.start, 0), min(joint.end, len(lattice.reading))


def _alike(lattice: Lattice, joints: Sequence[Joint]) -> Iterator[tuple[Joint, list[int]]]:
    """Each joint, with the nodes that write its part of the reading as it does."""
    by_text: dict[tuple[int, int], dict[str, list[int]]] = {}
    for joint in joints:
        start, end = span = _span(lattice, joint)
        if span not in by_text:
            nodes, by_text[span] = np.flatnonzero((lattice.start == start) & (lattice.end == end)), {}
            for node, text in zip(nodes.tolist(), lattice.texts(nodes), strict=True):
                by_text[span].setdefault(text, []).append(node)
        yield joint, by_text[span].get(joint.inside, [])


def with_stubs(lattice: Lattice, joints: Sequence[Joint]) -> Lattice:
    """Add a node for each joint's part of the reading that no word writes: no entry reads 日 as じつ.

    A phrase gets none, as its words have their own.
    """
    stubs: dict[tuple[int, int, str], Extra] = {}
    for joint, nodes in _alike(lattice, joints):
        if not nodes and joint.word.left_id == joint.word.right_id:
            start, end = _span(lattice, joint)
            word = joint.word._replace(reading=lattice.reading[start:end], text=joint.inside, cost=_STUB_COST)
            stubs.setdefault((start, end, joint.inside), Extra(start, end, (word,), (GUESSED,)))
    return lattice.extended(list(stubs.values()))


class Frame:
    """A reading's lattice between its margins, as one `lattice`.

    A joint stands for a node of the reading, and takes over all that was given or learned of that node. So a shape
    code, a past choice or a suppressed word holds across an edge too.
    """

    def __init__(self, inner: Lattice, lead: Lattice, trail: Lattice, joints: Sequence[Joint]) -> None:
        self._inner, self.lattice = inner, inner
        self._start = len(lead.reading)
        self._end = self._start + len(inner.reading)
        self._stands_for: dict[int, int] = {}  # from a joint's source in `lattice` to a node of the reading
        if not (len(lead) or len(trail)):
            return
        columns, extras = [], tuple[Extra, ...]()
        for part, shift in ((inner, self._start), (lead, 0), (trail, self._end)):
            source = np.where(part.source < 0, part.source - len(extras), part.source)
            columns.append(replace(part, start=part.start + shift, end=part.end + shift, source=source).columns())
            extras += part.extras
        whole = replace(
            inner, reading=lead.reading + inner.reading + trail.reading, after=0 if len(trail) else inner.after
        ).with_columns(np.concatenate((columns[1], columns[0], columns[2]), axis=1), extras)
        across, bias = list[Taught](), inner.bias
        for (start, end, word, entry, _), nodes in _alike(inner, joints):
            if nodes:
                node = min(nodes, key=lambda n: (bias[n], inner.right[n] != word.right_id, inner.cost[n]))
                self._stands_for[~(len(extras) + len(across))] = node
                spanning = Extra(start + self._start, end + self._start, (word,), (entry,), int(inner.constraint[node]))
                across.append(Taught(spanning, int(inner.bonus[node]), Origin(inner.origin[node])))
        self.lattice = whole.taught(across)

    def inside(self, path: Lattice) -> Lattice:
        """From the nodes of a path through `lattice`, in order, those of the same path through the reading alone."""
        if self.lattice is self._inner:
            return path
        path = path.select((path.end > self._start) & (path.start < self._end))
        table = np.array(replace(path, start=path.start - self._start, end=path.end - self._start).columns())
        for edge in (0, -1):
            if (node := self._stands_for.get(int(path.source[edge]))) is not None:
                table[:, edge] = [column[node] for column in self._inner.columns()]
        return self._inner.with_columns(table, self._inner.extras)

    def text_inside(self, text: str) -> str:
        """From the text of a path through `lattice`, what it writes for the reading."""
        return text[self._start : len(text) - (len(self.lattice.reading) - self._end)]
