"""For the words of a sentence as it is written, the homophones that the models would rather have."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

from conversion.lattice.graph import NO_ENTRY, Piece
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.kanji import usual_forms
from conversion.lists.spellings import rank
from conversion.proofreading.findings import Finding
from conversion.proofreading.parsing import entries_of, word_of
from conversion.ranking.context import Context
from conversion.ranking.models import Models
from conversion.ranking.spelled import tokens_in
from conversion.ranking.usage import VECTOR_LENGTH
from conversion.script.kana import KANJI, to_katakana
from conversion.types import Word

_MOST_WORDS = 3  # that one rival may replace
_MOST_READINGS, _MOST_RIVALS = 3, 4  # of a word, and for a stretch
_ODDEST_READING = 2500  # in cost above the likeliest
_WORTH_WEIGHING = 2000  # a rival may be this much dearer by the lexicon alone
_COMMONEST = 24  # entries of a reading that are tried


class Rival(NamedTuple):
    written: tuple[Piece, ...]
    word: Word
    gain: float  # how much cheaper the sentence is with it
    closeness: float = 0  # how much nearer in meaning it is to the sentence's other words, as a cosine
    entry: int = NO_ENTRY

    @property
    def piece(self) -> Piece:
        return Piece(self.written[0].start, self.written[-1].end, self.word, self.entry)


class _Reading(NamedTuple):
    oddity: int  # in cost above the way that the path reads the word
    word: Word
    entry: int


@lru_cache(1 << 13)
def _homophones(reading: str) -> list[tuple[int, str, int, int, int]]:
    """The commonest entries of one reading that have kanji, each with its text, its two classes and its cost."""
    lexicon = open_lexicon()
    if not (found := lexicon.find(reading)):
        return []
    order = lexicon.entries["cost"][found.start : found.stop].argsort(kind="stable")[:_COMMONEST] + found.start
    words = ((entry, lexicon.word(reading, entry)) for entry in order.tolist())
    return [(entry, *word[1:]) for entry, word in words if KANJI.search(word.text)]


def _kanji_of(text: str) -> set[str]:
    return set(KANJI.findall(text.translate(usual_forms())))


def is_respelling(first: str, second: str) -> bool:
    """Whether two homophones differ only in how much of them is kana, as 子供 and 子ども do, or in their forms."""
    ours, theirs = _kanji_of(first), _kanji_of(second)
    return ours <= theirs or theirs <= ours


def spellings_for(finding: Finding) -> list[str]:
    """All that could stand for a finding: its proposals, the reading's other words by their cost, and kana."""
    reading = finding.reading
    words = sorted(open_lexicon().words(reading), key=lambda word: word.cost)
    others = [*(word.text for word in words), reading, to_katakana(reading)] if reading else []
    texts = [*finding.proposals, *(other + finding.ending for other in others)]
    return [text for text in dict.fromkeys(texts) if text != finding.text]


def find_rivals(path: list[Piece], may_doubt: Callable[[int, int], bool]) -> list[Rival]:
    """Those that the lexicon finds plausible, with their gain by it alone. `may_doubt` takes a slice of the path."""
    stretches = [stretch for stretch in _stretches(path) if may_doubt(*stretch)]
    readings = {at: _readings(path, at) for at in {at for stretch in stretches for at in range(*stretch)}}
    return [rival for first, stop in stretches for rival in _rivals(path, first, stop, readings)]


def weigh_rivals(models: Models, text: str, path: list[Piece], rivals: list[Rival], context: Context) -> list[Rival]:
    """The same rivals, with their gain by all the models and their closeness."""
    # The lexicon may have misread a word, which must not count against its spelling.
    doubted = {piece for rival in rivals for piece in rival.written}
    rereadings = [
        (piece, piece._replace(word=word, entry=entry))
        for at, piece in enumerate(path)
        if piece in doubted
        for _, word, entry in _readings(path, at)
        if word != piece.word
    ]
    options = [([piece], 0) for piece in [*(rival.piece for rival in rivals), *(other for _, other in rereadings)]]
    costs = rank(models, text, path, options, context)
    better = dict.fromkeys(doubted, 0.0)
    for (piece, _), cost in zip(rereadings, costs[len(rivals) :], strict=True):
        better[piece] = min(better[piece], cost)
    meanings = {piece: _meaning(models, [piece]) for piece in path if piece.word.text != piece.word.reading}
    return [
        rival._replace(
            gain=sum(better[piece] for piece in rival.written) - cost,
            closeness=_closeness(models, rival.piece, rival.written, meanings),
        )
        for rival, cost in zip(rivals, costs, strict=False)
    ]


def is_same_word(models: Models, rival: Rival) -> bool:
    """Whether it is only another way to write the word, as 聞く is for 訊く. Such words share a vector."""
    ours, theirs = (models.tokens.meanings[tokens_in(models.tokens, each)] for each in (rival.written, [rival.piece]))
    return bool(ours.any()) and ours.tolist() == theirs.tolist()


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


def _readings(path: list[Piece], index: int) -> tuple[_Reading, ...]:
    _, _, word, entry = path[index]
    return _readings_between(entry, *_neighbours(path, index, index + 1)) if entry >= 0 else (_Reading(0, word, entry),)


@lru_cache(1 << 12)
def _homographs(entry: int) -> list[tuple[Word, int]]:
    return [(word_of(other), other) for other in entries_of([word_of(entry).text])[0]]


@lru_cache(1 << 13)
def _readings_between(entry: int, before: int, after: int) -> tuple[_Reading, ...]:
    """The likeliest entry for each way to read a word between two classes, its own first."""
    link, own = open_lexicon().connection.item, word_of(entry)

    def cost(word: Word) -> int:
        return int(link(word.left_id, before) + word.cost + link(after, word.right_id))

    found = {own.reading: _Reading(0, own, entry)}
    others = [
        (cost(word) - cost(own), word, other) for word, other in _homographs(entry) if word.reading != own.reading
    ]
    for oddity, word, other in sorted(others):
        if oddity < _ODDEST_READING and len(found) < _MOST_READINGS:
            found.setdefault(word.reading, _Reading(max(oddity, 0), word, other))
    return tuple(found.values())


def _stretches(path: list[Piece]) -> Iterator[tuple[int, int]]:
    """Each word with kanji, and each few such words in a row."""
    has_kanji = [KANJI.search(piece.word.text) is not None for piece in path]
    for first in range(len(path)):
        for stop in range(first + 1, min(first + _MOST_WORDS, len(path)) + 1):
            if not has_kanji[stop - 1]:
                break
            yield first, stop


def _rivals(path: list[Piece], first: int, stop: int, readings: dict[int, tuple[_Reading, ...]]) -> Iterator[Rival]:
    """The best few by the lexicon."""
    lexicon, written = open_lexicon(), tuple(path[first:stop])
    text = "".join([piece.word.text for piece in written])
    own = _cost(path, first, stop, [piece.word for piece in written])
    before, after = _neighbours(path, first, stop)
    found = []
    for ways in product(*map(readings.__getitem__, range(first, stop))):
        reading, oddity = "".join([way.word.reading for way in ways]), sum(way.oddity for way in ways)
        for entry, other, left, right, cost in _homophones(reading):
            if other != text:
                cost += lexicon.connection.item(left, before) + lexicon.connection.item(after, right) + oddity - own
                if cost < _WORTH_WEIGHING:
                    found.append((cost, entry, other, reading))
    seen = {text}
    for cost, entry, other, reading in sorted(found):
        if other not in seen and len(seen) <= _MOST_RIVALS and not is_respelling(text, other):
            seen.add(other)
            yield Rival(written, lexicon.word(reading, entry), -cost, entry=entry)
