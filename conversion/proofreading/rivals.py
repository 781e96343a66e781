"""For the words of a sentence as it is written, the homophones that the models would rather have."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from conversion.lattice.graph import Lattice, Piece
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.kanji import usual_forms
from conversion.lists.spellings import rank
from conversion.proofreading.findings import Finding
from conversion.ranking.context import Context
from conversion.ranking.models import Models
from conversion.ranking.spelled import tokens_in
from conversion.ranking.usage import VECTOR_LENGTH
from conversion.script.kana import KANJI, to_katakana
from conversion.storage.archive import Array
from conversion.types import Word

_MOST_WORDS = 3  # that one rival may replace
_MOST_READINGS, _MOST_RIVALS = 3, 4  # of a word, and for a stretch
_ODDEST_READING = 2500  # in cost above the likeliest
_WORTH_WEIGHING = 2000  # a rival may be this much dearer by the lexicon alone
_HOPELESS = -1000  # no other evidence makes up for a gain as low as this
_COMMONEST = 24  # entries of a reading that are tried


class Rival(NamedTuple):
    written: tuple[Piece, ...]
    word: Word
    gain: float  # how much cheaper the sentence is with it
    closeness: float = 0  # how much nearer in meaning it is to the sentence's other words, as a cosine


class _Homophones(NamedTuple):
    """The commonest entries of one reading that have kanji. Each array is [entry]."""

    entries: list[int]
    texts: list[str]
    left: Array
    right: Array
    cost: Array


@lru_cache(4096)
def _homophones(reading: str) -> _Homophones:
    lexicon = open_lexicon()
    found = lexicon.find(reading)
    order = lexicon.entries["cost"][found.start : found.stop].argsort(kind="stable")[:_COMMONEST] + found.start
    entries = [entry for entry in order.tolist() if KANJI.search(lexicon.text(entry))]
    rows = lexicon.entries.take(entries)
    columns = (rows[field].astype(np.int64) for field in ("left", "right", "cost"))
    return _Homophones(entries, [*map(lexicon.text, entries)], *columns)


def is_respelling(first: str, second: str) -> bool:
    """Whether two homophones differ only in how much of them is kana, as 子供 and 子ども do, or in their forms."""
    ours, theirs = (set(KANJI.findall(text.translate(usual_forms()))) for text in (first, second))
    return ours <= theirs or theirs <= ours


def spellings_for(finding: Finding) -> list[str]:
    """All that could stand for a finding: its proposals, the reading's other words by their cost, and kana."""
    words = sorted(open_lexicon().words(finding.reading), key=lambda word: word.cost)
    texts = [*finding.proposals, *(word.text for word in words), finding.reading, to_katakana(finding.reading)]
    return [text for text in dict.fromkeys(texts) if text != finding.text]


def find_rivals(models: Models, lattice: Lattice, path: list[Piece], context: Context) -> list[Rival]:
    """`lattice` is the sentence's as it is written, and `path` its words."""
    others = defaultdict(list)
    for start, end, (word,), (entry,), _ in lattice.extras:
        others[start, end].append(Piece(start, end, word, entry))
    readings = [_readings(path, index, others[piece.start, piece.end]) for index, piece in enumerate(path)]
    found = [rival for first, stop in _stretches(path) for rival in _rivals(path, first, stop, readings)]
    if not found:
        return []
    # The lexicon may have misread a word, which must not count against its spelling.
    doubted = {piece for _, written in found for piece in written}
    rereadings = [
        (piece, other)
        for piece, ways in zip(path, readings, strict=True)
        if piece in doubted
        for _, other in ways
        if other.word != piece.word
    ]
    options = [([piece], 0) for piece in [*(rival for rival, _ in found), *(other for _, other in rereadings)]]
    costs = rank(models, lattice.reading, path, options, context)
    better = dict.fromkeys(doubted, 0.0)
    for (piece, _), cost in zip(rereadings, costs[len(found) :], strict=True):
        better[piece] = min(better[piece], cost)
    meanings = {piece: _meaning(models, [piece]) for piece in path if piece.word.text != piece.word.reading}
    return [
        Rival(written, rival.word, gain, _closeness(models, rival, written, meanings))
        for (rival, written), cost in zip(found, costs, strict=False)
        if (gain := sum(better[piece] for piece in written) - cost) > _HOPELESS
    ]


def _meaning(models: Models, pieces: Iterable[Piece]) -> int:
    """The row among the word vectors of the rarest token that has one, or 0."""
    tokens = sorted(tokens_in(models.tokens, pieces), reverse=True)
    return next((int(row) for token in tokens if (row := models.tokens.meanings[token])), 0)


def _closeness(models: Models, rival: Piece, written: tuple[Piece, ...], meanings: dict[Piece, int]) -> float:
    """The ranking weighs this too, but lightly: there both spellings are guesses, and here one may be a plain slip."""
    rows = [_meaning(models, [rival]), _meaning(models, written)]
    others = [
        row
        for piece, row in meanings.items()
        if row and piece not in written and piece.word.reading != rival.word.reading
    ]
    if not (others and all(rows)):
        return 0
    vectors = models.usage.vectors[rows + others] / VECTOR_LENGTH
    theirs, ours = (vectors[:2] @ vectors[2:].T).max(1)
    return float(theirs - ours)


def _cost(path: list[Piece], first: int, stop: int, words: list[Word]) -> int:
    """By the lexicon, of `words` in place of some of the path's."""
    connection = open_lexicon().connection
    before, after = _neighbours(path, first, stop)
    inner = sum(connection.item(b.left_id, a.right_id) for a, b in pairwise(words))
    outer = connection.item(words[0].left_id, before) + connection.item(after, words[-1].right_id)
    return int(inner + outer + sum(word.cost for word in words))


def _neighbours(path: list[Piece], first: int, stop: int) -> tuple[int, int]:
    return path[first - 1].word.right_id if first else 0, path[stop].word.left_id if stop < len(path) else 0


def _readings(path: list[Piece], index: int, others: list[Piece]) -> list[tuple[int, Piece]]:
    """The likeliest entry for each way to read a word, after how much dearer it is than the path's."""
    own = _cost(path, index, index + 1, [path[index].word])
    found = {path[index].word.reading: (0, path[index])}
    for cost, piece in sorted((_cost(path, index, index + 1, [piece.word]) - own, piece) for piece in others):
        if cost < _ODDEST_READING and len(found) < _MOST_READINGS:
            found.setdefault(piece.word.reading, (max(cost, 0), piece))
    return list(found.values())


def _stretches(path: list[Piece]) -> Iterator[tuple[int, int]]:
    """Each word with kanji, and each few such words in a row."""
    has_kanji = [KANJI.search(piece.word.text) is not None for piece in path]
    for first in range(len(path)):
        for stop in range(first + 1, min(first + _MOST_WORDS, len(path)) + 1):
            if not has_kanji[stop - 1]:
                break
            yield first, stop


def _rivals(
    path: list[Piece], first: int, stop: int, readings: list[list[tuple[int, Piece]]]
) -> Iterator[tuple[Piece, tuple[Piece, ...]]]:
    """The best few by the lexicon, each with the words that it replaces."""
    lexicon, written = open_lexicon(), tuple(path[first:stop])
    text = "".join([piece.word.text for piece in written])
    limit = _cost(path, first, stop, [piece.word for piece in written]) + _WORTH_WEIGHING
    before, after = _neighbours(path, first, stop)
    found = []
    for ways in product(*readings[first:stop]):
        reading, oddity = "".join([piece.word.reading for _, piece in ways]), sum(cost for cost, _ in ways)
        entries, texts, left, right, own = _homophones(reading)
        if any(other != text for other in texts):
            costs = own + lexicon.connection[left, before] + lexicon.connection[after, right] + oddity
            rows = zip(costs.tolist(), entries, texts, strict=True)
            found += [(cost, entry, other, reading) for cost, entry, other in rows if cost < limit]
    seen = {text}
    for _, entry, other, reading in sorted(found):
        if other not in seen and not is_respelling(text, other) and len(seen) <= _MOST_RIVALS:
            seen.add(other)
            yield Piece(written[0].start, written[-1].end, lexicon.word(reading, entry), entry), written
