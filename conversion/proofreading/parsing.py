"""Cuts many sentences of finished text into the lexicon's words at once.

`written_lattice` finds words by their readings, which suits a few characters beside the cursor. For a whole manuscript
it pays to index the lexicon by spelling, and to take each step of the search in all sentences together.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from conversion.lattice.building import guess, literals
from conversion.lattice.graph import SUPPLEMENT, Extra, Lattice, Piece, ranges
from conversion.lexicon.classes import class_id
from conversion.lexicon.dictionary import CLASS_COUNT, open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.markup import GAP
from conversion.pacing.pause import Pause, carry_on
from conversion.ranking import characters
from conversion.ranking.context import pieces_of
from conversion.ranking.hashing import combine
from conversion.ranking.models import open_models
from conversion.ranking.tokens import Tokens
from conversion.script.kana import KANJI, KANJI_CLASS, to_hiragana
from conversion.storage.archive import Array
from conversion.types import Word

STAND_IN = "A"  # code and formulas take the part of a Latin word
_LONGEST_WORD = 14  # characters
_SHORTEST_PHRASE = 3  # characters of an entry that may span bunsetsu
_BEAM = 5  # paths that lead on from each position
_UNKNOWN_COST = 12_000  # of a character that no word covers
_UNREACHED = 1 << 27
_ENTRY_BITS = 21
_ENTRY_MASK = np.uint64((1 << _ENTRY_BITS) - 1)
_ENTRIES_AT_ONCE = 1 << 15  # about a millisecond of work
_FIRST_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_LOW_BITS, _HIGH_BITS = np.uint64(0x0101010101010101), np.uint64(0x8080808080808080)
_RUN = re.compile(f"[{KANJI_CLASS}]{{2,}}|[^ぁ-ゖ\n{KANJI_CLASS}]+")


class Parse(NamedTuple):
    cost: int  # by the lexicon
    path: list[Piece]


def _keys(data: bytes | memoryview, starts: Array, sizes: Array | None = None) -> Array:
    """A hash of each string in `data`, with its lowest bits clear. Without `sizes`, each ends at a zero byte."""
    eights: Array = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    keys, alive, done = np.zeros(len(starts), np.uint64), np.arange(len(starts)), 0
    while len(alive):
        part = eights[np.minimum(starts[alive] + done, len(eights) - 1)]
        if sizes is not None:
            part &= _FIRST_BYTES[np.minimum(sizes[alive] - done, 8)]
        zeros = (part - _LOW_BITS) & ~part & _HIGH_BITS  # its lowest bit marks the first zero byte
        keys[alive] = combine(keys[alive], part & (zeros ^ (zeros - np.uint64(1))))
        alive, done = alive[(zeros == 0) & (done < 4 * _LONGEST_WORD)], done + 8
    return combine(keys, keys >> np.uint64(7)) & ~_ENTRY_MASK


class _Spellings:
    """The lexicon's entries by their text: a sorted array of each text's hash, with the entry in its lowest bits."""

    def __init__(self) -> None:
        self._items: Array | None = None

    def prepare(self, pause: Pause = carry_on) -> Array:
        if self._items is None:
            lexicon = open_lexicon()
            items = np.arange(len(lexicon.entries), dtype=np.uint64)
            for first in range(0, len(items), _ENTRIES_AT_ONCE):
                pause()
                some = slice(first, first + _ENTRIES_AT_ONCE)
                items[some] |= _keys(lexicon.texts, lexicon.entries["text"][some].astype(np.int64))
            items.sort()
            self._items = items
        return self._items

    def find(self, data: bytes, starts: Array, sizes: Array) -> tuple[Array, Array]:
        """For each entry that is spelled as one of the strings of `data`: the number of that string, and the entry."""
        items, keys = self.prepare(), _keys(data + bytes(16), starts, sizes)
        order = keys.argsort()  # searches in order share their way through memory
        keys = keys[order]
        firsts = items.searchsorted(keys)
        present = np.flatnonzero(items.take(firsts, mode="clip") & ~_ENTRY_MASK == keys)
        counts = items.searchsorted(keys[present] | _ENTRY_MASK, "right") - firsts[present]
        return order[present].repeat(counts), (items[ranges(firsts[present], counts)] & _ENTRY_MASK).astype(np.int32)


_spellings = _Spellings()


def prepare(pause: Pause) -> None:
    """Build now what the first parse would have to."""
    _spellings.prepare(pause)


def entries_of(texts: Sequence[str]) -> list[list[int]]:
    """For each text, the lexicon's entries that are spelled so."""
    encoded = [text.encode("utf-8", "replace") for text in texts]
    sizes = np.array([len(each) for each in encoded], np.int64)
    owners, entries = _spellings.find(b"".join(encoded), sizes.cumsum() - sizes, sizes)
    found: list[list[int]] = [[] for _ in texts]
    for owner, entry in zip(owners.tolist(), entries.tolist(), strict=True):
        found[owner].append(entry)
    return found


@lru_cache(1 << 14)
def word_of(entry: int) -> Word:
    """An entry does not hold its reading, so that is sought among the readings which its text can have."""
    lexicon = open_lexicon()
    text = lexicon.text(entry)
    if not KANJI.search(text):
        return lexicon.word(to_hiragana(text), entry)
    readings = open_mixed_index().whole_keys(text)
    return lexicon.word(next((each for each in readings if entry in lexicon.find(each)), to_hiragana(text)), entry)


def _extras(run: str) -> list[Extra]:
    """The words of a run without hiragana that are not the lexicon's: the supplement's, marks, numbers and Latin."""
    words = [(at, word) for at in range(len(run) - 1) if run[at] > "ァ" for word in open_supplement().written(run, at)]
    found = [Extra(at, at + len(word.text), (word,), (SUPPLEMENT,)) for at, word in words]
    return found if KANJI.match(run) else [*found, *literals(run)]


def _stretches(is_japanese: Array) -> tuple[Array, Array]:
    """The start and end of every stretch that a word of the lexicon may have."""
    stops = np.flatnonzero(~is_japanese)
    starts = np.flatnonzero(is_japanese)
    counts = np.minimum(stops[stops.searchsorted(starts)] - starts, _LONGEST_WORD)
    return starts.repeat(counts), ranges(starts + 1, counts)


def parse(texts: Sequence[str], pause: Pause = carry_on) -> list[Parse]:
    """The cheapest path of each text, by the lexicon alone. None of them may hold a line end."""
    if not texts:
        return []
    joined = "\n".join(texts).replace(GAP, STAND_IN) + "\n"
    firsts = np.cumsum([0, *(len(text) + 1 for text in texts)])
    data = joined.encode("utf-8", "replace")
    offsets = np.flatnonzero(np.frombuffer(data, np.uint8) & 0xC0 != 0x80)  # [character]: its first byte
    starts, ends = _stretches(characters.scripts()[characters.encode(joined)] <= characters.KANJI)
    found, entries = _spellings.find(data, offsets[starts], offsets[ends] - offsets[starts])
    rows = open_lexicon().entries.take(entries)
    listed = (starts[found], ends[found], rows["left"], rows["right"], rows["cost"])
    pause()
    extras_in = cache(_extras)
    extras = [(run.start(), each) for run in _RUN.finditer(joined) for each in extras_in(run[0])]
    others = [(at + each.start, at + each.end, *each.words[0][2:]) for at, each in extras]
    alone = np.delete(np.arange(len(joined)), firsts[1:] - 1)
    unknown = np.broadcast_arrays(alone, alone + 1, *np.array((_noun(), _noun(), _UNKNOWN_COST)))
    nodes = np.concatenate((listed, np.array(others, np.int64).reshape(-1, 5).T, unknown), axis=1, dtype=np.int32)

    costs, paths = _cheapest(nodes, firsts, pause)
    parses = []
    for first, cost, path in zip(firsts.tolist(), costs, paths, strict=False):
        pause()
        pieces: list[Piece] = []
        for node, start in zip(path, (nodes[0, path] - first).tolist(), strict=True):
            if node < len(entries):
                parts = _entry_parts(entries.item(node))
            else:
                is_extra = node - len(entries) < len(extras)
                extra = extras[node - len(entries)][1] if is_extra else _unknown(joined[first + start])
                parts = _parts(extra.words[0], extra.entries[0])
            pieces += [Piece(start + low, start + high, word, entry) for low, high, word, entry in parts]
        parses.append(Parse(cost, pieces))
    return parses


@cache
def _noun() -> int:
    return class_id("名詞,一般")


@cache
def _tokens() -> Tokens:
    return open_models().tokens


def _unknown(char: str) -> Extra:
    return guess(0, char, char, _noun(), _UNKNOWN_COST)


@lru_cache(1 << 14)
def _entry_parts(entry: int) -> list[Piece]:
    return _parts(word_of(entry), entry)


def _parts(word: Word, entry: int) -> list[Piece]:
    """A word from position 0, split up if it spans bunsetsu."""
    if len(word.text) < _SHORTEST_PHRASE or entry < 0 or _tokens().counts[entry] < 2:
        return [Piece(0, len(word.text), word, entry)]
    return pieces_of(open_models(), Lattice.of(word.text, [Extra(0, len(word.text), (word,), (entry,))]), [0])


def _cheapest(nodes: Array, firsts: Array, pause: Pause) -> tuple[list[int], list[list[int]]]:
    """Viterbi's search with a beam. The rows of `nodes` are start, end, two classes and cost."""
    connection = open_lexicon().connection.reshape(-1)
    columns = (np.arange(firsts[-1]) - firsts[:-1].repeat(np.diff(firsts))).astype(np.int16)  # places in their texts
    order = columns[nodes[1]].argsort(kind="stable")
    start, end, left, right, own = nodes.take(order, axis=1)
    bounds = columns[end].searchsorted(np.arange(1, columns.max() + 2)).tolist()
    left *= CLASS_COUNT
    # [rank, position]: the cost, the last class and the last node of the best paths that end there.
    costs = np.full((_BEAM, firsts[-1]), _UNREACHED, np.int32)
    classes, lasts = np.zeros_like(costs), np.zeros_like(costs)
    costs[0, firsts[:-1]] = 0
    for low, high in pairwise(bounds):
        pause()
        at = start[low:high]
        links = connection.take(classes.take(at, axis=1) + left[low:high])
        totals = (costs.take(at, axis=1) + links).min(0) + own[low:high]
        # Of the paths that end in one class, only the cheapest can ever win.
        keys = (end[low:high].astype(np.int64) * CLASS_COUNT + right[low:high] << 28) + totals
        best = keys.argsort()
        best = best[np.flatnonzero(np.diff(keys[best] >> 28, prepend=-1))]
        best = best[((end[low:high][best].astype(np.int64) << 28) + totals[best]).argsort()]
        places = end[low:high][best]
        ranks = np.arange(len(best)) - places.searchsorted(places)
        kept = ranks < _BEAM
        best, cells = best[kept], (ranks[kept], places[kept])
        costs[cells], classes[cells], lasts[cells] = totals[best], right[low:high][best], best + low

    at, following = firsts[1:] - 1, np.zeros(len(firsts) - 1, np.int32)
    whole = (costs[:, at] + connection[classes[:, at]]).min(0).tolist()
    paths: list[list[int]] = [[] for _ in whole]
    alive = np.arange(len(whole))
    while (going := at > firsts[alive]).any():
        alive, at, following = alive[going], at[going], following[going]
        chosen = lasts[(costs[:, at] + connection[classes[:, at] + following]).argmin(0), at]
        for text, node in zip(alive.tolist(), order[chosen].tolist(), strict=True):
            paths[text].append(node)
        at, following = start[chosen], left[chosen]
    return whole, [path[::-1] for path in paths]
