"""Reads finished text back into words, and the document on both sides of the cursor into a context."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from conversion.lattice.bunsetsu import ENDS_PHRASE, FOLLOWERS, split_phrase
from conversion.lattice.graph import SUPPLEMENT, Lattice, Piece, lay_out
from conversion.lattice.margins import JOINT_REACH, OPEN, Frame, Joint, find_joints, likeliest_pieces, read_margin
from conversion.lattice.search import lexicon_path
from conversion.lattice.written import written_lattice
from conversion.ranking.document import Document
from conversion.ranking.models import Models
from conversion.ranking.spelled import tokens_in, tokens_of
from conversion.types import Word
from conversion.writer.writing import Writing

LONGEST_CONTEXT = 4000  # characters before the cursor, and half as many after it
_LEAD_IN = 24  # characters of the sentence before the cursor that are read into words
_LEAD_OUT = 16  # characters of it after the cursor: enough for a noun's particle and its predicate
_STOPS = "。．！？!?"
_UNFINISHED = re.compile(f"[^{_STOPS}\\s]*\\Z")
_REST = re.compile(f"[^{_STOPS}\\s]*[{_STOPS}]?")
# Many writers set Latin words off by spaces. Those end no sentence, and the models were counted without them.
_LATIN_SPACE = re.compile(r"(?<=[0-9A-Za-z]) (?![ -~])|(?<![ -~]) (?=[0-9A-Za-z])")


@dataclass(frozen=True, slots=True)
class Context:
    """The document around the reading."""

    text: str = ""  # before the reading
    sentence: str = ""  # the end of the unfinished sentence that the reading goes on from
    tokens: tuple[int, ...] = ()  # of `sentence`
    right_id: int = 0
    following: str = ""  # the start of what that sentence has after the reading
    document: Document | None = None
    writing: Writing | None = None  # the writer's other text

    def without_sentence(self) -> "Context":
        return replace(self, sentence="", tokens=(), right_id=0)


def pieces_of(models: Models, lattice: Lattice, path: Iterable[int]) -> list[Piece]:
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


def context_of(models: Models, before: str, after: str = "") -> Context:
    return models.kept(_read_context, before[-LONGEST_CONTEXT:], after[: LONGEST_CONTEXT // 2])


def _read_context(models: Models, before: str, after: str) -> Context:
    context = going_on(models, Context(), before)
    rest = _REST.match(_LATIN_SPACE.sub("", after[: 2 * _LEAD_OUT]), endpos=_LEAD_OUT)
    following = rest[0] if rest else ""
    before, after = before[: len(before) - len(context.sentence[-OPEN:])], after[len(following[:OPEN]) :]
    document = Document(models, before, after) if before.strip() or after.strip() else None
    return replace(context, following=following, document=document)


def going_on(models: Models, context: Context, text: str) -> Context:
    """The context of a reading that stands `text` further on. The document is taken to be as it was."""
    text = context.text + text
    found = _UNFINISHED.search(_LATIN_SPACE.sub("", text[-2 * _LEAD_IN :])[-_LEAD_IN:])
    pieces = likeliest_pieces(models.kept(_read_lead, sentence := found[0] if found else ""))
    tokens, right_id = tuple(tokens_in(models.tokens, pieces)), pieces[-1].word.right_id if pieces else 0
    return replace(context, text=text, sentence=sentence, tokens=tokens, right_id=right_id)


def _following(context: Context, reading: str) -> str:
    return "" if reading.endswith(tuple(_STOPS)) else context.following


def joints_of(models: Models, context: Context, reading: str) -> list[Joint]:
    """The words that lie across either edge of the reading. A long reading's edges are searched apart."""
    lead, trail = context.sentence[-OPEN:], _following(context, reading)[:OPEN]
    if (skipped := len(reading) - JOINT_REACH) <= 0:
        return models.kept(_find_joints, lead, reading, trail)
    last = models.kept(_find_joints, "", reading[skipped:], trail)
    moved = [joint._replace(start=joint.start + skipped, end=joint.end + skipped) for joint in last]
    return [*models.kept(_find_joints, lead, reading[:JOINT_REACH], ""), *moved]


def frame_of(models: Models, context: Context, lattice: Lattice) -> Frame:
    lead = models.kept(_read_lead, context.sentence)
    trail = models.kept(_read_trail, _following(context, lattice.reading))
    return Frame(lattice, lead, trail, joints_of(models, context, lattice.reading))


def pieces_after(models: Models, context: Context, reading: str, last: Word) -> list[Piece]:
    """The words that follow a reading whose last word is `last`, at their places after the reading."""
    pieces = likeliest_pieces(models.kept(_read_trail, _following(context, reading)), last.right_id)
    return [piece._replace(start=piece.start + len(reading), end=piece.end + len(reading)) for piece in pieces]


def _read_lead(_: Models, text: str) -> Lattice:
    return read_margin(text, is_lead=True)


def _read_trail(_: Models, text: str) -> Lattice:
    return read_margin(text, is_lead=False)


def _find_joints(_: Models, lead: str, reading: str, trail: str) -> list[Joint]:
    return find_joints(lead, reading, trail)
