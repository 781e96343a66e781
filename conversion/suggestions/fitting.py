"""How well a term suits one place in a sentence, apart from how common or how long it is."""

from collections.abc import Sequence

from conversion.lattice.graph import Piece, extra
from conversion.learning.words import noun
from conversion.lexicon.classes import class_id
from conversion.lists.spellings import rank
from conversion.ranking.context import Context, context_of
from conversion.ranking.models import open_models
from conversion.types import Word
from conversion.writer.writing import Writing

_NEIGHBOURS = 4  # words on each side


def stand_in(term: Sequence[Word]) -> Word:
    """An ordinary noun that takes the endings that a term does."""
    return noun("ようご", "用語")._replace(right_id=term[-1].right_id)


def misfits(
    terms: Sequence[tuple[Word, ...]], sentence: Sequence[Word], at: int, context: str, writing: Writing | None
) -> list[float]:
    """What each term costs in place of the word at `at`, over what it costs with no sentence around it."""
    genitive = class_id("助詞,連体化")
    texts = Context(document=context_of(open_models(), context).document, writing=writing)
    before, after = sentence[max(0, at - _NEIGHBOURS) : at], sentence[at + 1 : at + 1 + _NEIGHBOURS]
    here = _costs(terms, before, sentence[at], after, texts)
    alone = _costs(terms, (), sentence[at], (Word("の", "の", genitive, genitive),), texts)
    return [cost - own for cost, own in zip(here, alone, strict=True)]


def _costs(
    terms: Sequence[tuple[Word, ...]], before: Sequence[Word], word: Word, after: Sequence[Word], texts: Context
) -> list[float]:
    start = len(before)
    end = start + max(map(len, terms))
    path = [*_laid_out(before, 0, start), *_laid_out((word,), start, end), *_laid_out(after, end, end + len(after))]
    options = [(_laid_out(words, start, end), 0) for words in terms]
    return rank(open_models(), "あ" * (end + len(after)), path, options, texts)


def _laid_out(words: Sequence[Word], start: int, end: int) -> list[Piece]:
    """A kana for each word, and the rest for the last."""
    edges = [*range(start, start + len(words)), end]
    entries = extra(start, end, words).entries if words else ()
    return [Piece(edges[at], edges[at + 1], word, entries[at]) for at, word in enumerate(words)]
