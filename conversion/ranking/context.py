"""Reads finished text back into words, and the document left of the cursor into a context."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from conversion.lattice.bunsetsu import ENDS_PHRASE, FOLLOWERS, split_phrase
from conversion.lattice.graph import SUPPLEMENT, Lattice, Piece, lay_out
from conversion.lattice.search import lexicon_path
from conversion.lattice.written import written_lattice
from conversion.ranking.models import Models
from conversion.ranking.spelled import tokens_in, tokens_of
from conversion.ranking.tokens import Tokens
from conversion.ranking.usage import VECTOR_LENGTH
from conversion.script.kana import KANJI_CLASS
from conversion.storage.archive import Array, unpack_lines
from conversion.types import Word
from conversion.writer.writing import Writing

LONGEST_CONTEXT = 4000
_UNFINISHED = re.compile(r"[^。．！？!?\s]*\Z")
_TERM = re.compile(f"[{KANJI_CLASS}]{{2}}|[ァ-ヺー]{{3,}}")
_LEAD_IN = 14  # characters of the unfinished sentence that are read into words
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
    pieces = (piece for node in path for piece in lattice.pieces(node))
    return [part for piece in pieces for part in split_piece(models, lattice.reading, piece)]


def split_piece(models: Models, reading: str, piece: Piece) -> list[Piece]:
    start, end, word, entry = piece
    parts = split_phrase(word) if _may_span(models, word, entry) else ()
    return lay_out(reading, start, end, *zip(*parts, strict=True)) if parts else [piece]


def _may_span(models: Models, word: Word, entry: int) -> bool:
    if entry != SUPPLEMENT and (entry < 0 or models.tokens.counts[entry] < 2):
        return False
    found = models.tokens.roles[tokens_of(models.tokens, word, entry)].tolist()
    return any(a in ENDS_PHRASE and b not in FOLLOWERS for a, b in pairwise(found))


def read_text(models: Models, text: str) -> list[Piece]:
    if not text:
        return []
    lattice = written_lattice(text)
    return pieces_of(models, lattice, lexicon_path(lattice)[1])


@lru_cache(1)
def _meanings_by_text(tokens: Tokens) -> dict[str, int]:
    pairs = zip(unpack_lines(tokens.texts), tokens.meanings.tolist(), strict=False)
    return {text: meaning for text, meaning in pairs if meaning and _TERM.fullmatch(text)}


def _topic(models: Models, text: str) -> Array | None:
    """The mean meaning of the recent katakana words and two-kanji words, which can be found without a lattice."""
    terms = set(_TERM.findall(text[-_RECENT:]))
    meanings = [meaning for term in sorted(terms) if (meaning := _meanings_by_text(models.tokens).get(term))]
    if not meanings:
        return None
    total: Array = models.usage.vectors[meanings].sum(0, dtype=np.float32)
    return total / np.float32(np.linalg.norm(total) + VECTOR_LENGTH)


def context_of(models: Models, text: str) -> Context:
    return models.kept(_read_context, text[-LONGEST_CONTEXT:])


def _read_context(models: Models, text: str) -> Context:
    found = _UNFINISHED.search(text[-_LEAD_IN:])
    pieces = read_text(models, sentence := found[0] if found else "")
    tokens = tuple(tokens_in(models.tokens, pieces))
    return Context(text, sentence, tokens, pieces[-1].word.right_id if pieces else 0, _topic(models, text))
