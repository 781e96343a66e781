"""Reads finished text back into words, and the document left of the cursor into a context."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from conversion.archive import Array, unpack_lines
from conversion.kana import KANJI, KANJI_CLASS
from conversion.lattice.building import build
from conversion.lattice.bunsetsu import ENDS_PHRASE, FOLLOWERS, split_phrase
from conversion.lattice.given import converting
from conversion.lattice.graph import SUPPLEMENT, Lattice, Piece, lay_out
from conversion.lattice.search import lexicon_path
from conversion.lexicon.mixed import open_mixed_index
from conversion.ranking.models import Models
from conversion.ranking.spelled import tokens_of
from conversion.ranking.usage import VECTOR_LENGTH
from conversion.types import Word
from conversion.writer.writing import Writing

LONGEST_CONTEXT = 4000
_UNFINISHED = re.compile(r"[^。．！？!?\s]*\Z")
_TERM = re.compile(f"[{KANJI_CLASS}]{{2}}|[ァ-ヺー]{{3,}}")
_LEAD_IN = 14  # characters of the unfinished sentence that are read into words
_ODD_READING_COST = 1000
_RECENT = 400  # characters that set the topic


@dataclass(frozen=True, slots=True)
class Context:
    """The document left of the reading."""

    text: str = ""
    sentence: str = ""  # the end of the unfinished sentence
    tokens: tuple[int, ...] = ()  # of `sentence`
    right_id: int = 0
    topic: Array | None = None  # [dimension], of nearly unit length
    writing: Writing | None = None  # the writer's other text


def pieces_of(models: Models, lattice: Lattice, path: list[int]) -> list[Piece]:
    """The words of a path, with entries that span bunsetsu split up."""
    pieces = []
    for piece in (piece for node in path for piece in lattice.pieces(node)):
        start, end, word, entry = piece
        parts = split_phrase(word) if _may_span(models, word, entry) else ()
        pieces += lay_out(lattice.reading, start, end, *zip(*parts, strict=True)) if parts else [piece]
    return pieces


def _may_span(models: Models, word: Word, entry: int) -> bool:
    if entry != SUPPLEMENT and (entry < 0 or models.tokens.counts[entry] < 2):
        return False
    found = models.tokens.roles[tokens_of(models.tokens, word, entry)].tolist()
    return any(a in ENDS_PHRASE and b not in FOLLOWERS for a, b in pairwise(found))


def read_text(models: Models, text: str) -> list[Piece]:
    if not text:
        return []
    lattice = build(text)
    lattice = lattice.select(~converting(lattice))
    lattice = lattice.biased(_odd_readings(lattice))
    return pieces_of(models, lattice, lexicon_path(lattice)[1])


def _odd_readings(lattice: Lattice) -> Array:
    """A bias against a lone kanji in a compound that has a rare reading there: 長野市 is not ながのいち."""
    text, known = lattice.reading, open_mixed_index().readings
    bias = np.zeros(len(lattice), np.int64)
    for node in np.flatnonzero(lattice.end - lattice.start == 1).tolist():
        at, _, word, _ = lattice.pieces(node)[0]
        if (counts := known.get(word.text)) and len(KANJI.findall(text[max(0, at - 1) : at + 2])) > 1:
            bias[node] = _ODD_READING_COST * math.log(max(counts.values()) / counts.get(word.reading, 1))
    return bias


@lru_cache(1)
def _meanings_by_text(models: Models) -> dict[str, int]:
    tokens = models.tokens
    pairs = zip(unpack_lines(tokens.texts), tokens.meanings.tolist(), strict=False)
    return {text: meaning for text, meaning in pairs if meaning and _TERM.fullmatch(text)}


def _topic(models: Models, text: str) -> Array | None:
    """The mean meaning of the recent katakana words and two-kanji words, which can be found without a lattice."""
    terms = set(_TERM.findall(text[-_RECENT:]))
    meanings = [meaning for term in sorted(terms) if (meaning := _meanings_by_text(models).get(term))]
    if not meanings:
        return None
    total: Array = models.usage.vectors[meanings].sum(0, dtype=np.float32)
    return total / np.float32(np.linalg.norm(total) + VECTOR_LENGTH)


@lru_cache(16)
def context_of(models: Models, text: str) -> Context:
    text = text[-LONGEST_CONTEXT:]
    found = _UNFINISHED.search(text[-_LEAD_IN:])
    pieces = read_text(models, sentence := found[0] if found else "")
    tokens = tuple(token for _, _, word, entry in pieces for token in tokens_of(models.tokens, word, entry))
    return Context(text, sentence, tokens, pieces[-1].word.right_id if pieces else 0, _topic(models, text))
