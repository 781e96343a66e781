"""Fits a lattice to the writer: adds their katakana words, and spells words and amounts as they do."""

import re
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from conversion.lattice.graph import Extra, Lattice, Origin, Piece, Taught, extra
from conversion.learning import prices
from conversion.lexicon.classes import Role, class_id, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.script.kana import KANJI, to_hiragana, to_katakana
from conversion.types import Word
from conversion.writer.habits import forms_in, is_preferred, respelled
from conversion.writer.variants import open_variants
from conversion.writer.writing import GROUPED, OPENING, UNGROUPED, Writing

_COUNTER = re.compile(
    "えん|にん|めい|けん|こ|かい|だい|まい|さつ|[ほぼぽ]ん|じ|もじ|てん|まん|おく|どる|[円人名件個回台万億]"
)
_AMOUNT = re.compile("[1-9][0-9]{3,14}")
_SHORTENED = re.compile("..+[ァアカガサザタダナハバパマャヤラワィリ]")  # may go with or without a long vowel mark
_INFLECTING = (Role.VERB, Role.ADJECTIVE, Role.AUXILIARY)
_LONGEST_FORM = 10

Respelling = tuple[int, str]  # a node and its new text
PartsOf = Callable[[list[Piece]], list[str]]  # the texts of the smallest words in some pieces: 図書 and 館


def personalise(lattice: Lattice, writing: Writing, registered: Sequence[Taught], parts_of: PartsOf) -> Lattice:
    """A node against a habit gets a twin in the writer's spelling, which takes its place against homophones.

    `registered` are the nodes of the user's own words.
    """
    words = list(_katakana_words(lattice.reading, writing))
    against, twins = np.zeros(len(lattice), np.int64), []
    spellings = _spellings(lattice, writing, parts_of)
    respellings = (*spellings, *_long_vowels(lattice, writing, words), *_amounts(lattice, writing))
    for node, text in dict(respellings).items():
        pieces = lattice.pieces(node)
        if len(pieces) == 1 and lattice.origin[node] == Origin.GENERAL:  # what the user gave or chose is left alone
            start, end, word, entry = pieces[0]
            twins.append(Taught(Extra(start, end, (word._replace(text=text),), (entry,))))
            against[node] = prices.AGAINST_HABIT
    twins += [
        Taught(node, bonus + prices.REGISTERED_OVER_SEEN, Origin.TAUGHT)
        for node, bonus, _ in registered
        if _has_seen_rival(lattice, writing, node)
    ]
    return lattice.favoured(-against).taught([*twins, *map(Taught, _new_words(lattice.reading, words))])


def _nodes_at(lattice: Lattice, start: int, end: int) -> list[tuple[int, str]]:
    nodes = np.flatnonzero((lattice.start == start) & (lattice.end == end))
    return list(zip(nodes.tolist(), lattice.texts(nodes), strict=True))


def _has_seen_rival(lattice: Lattice, writing: Writing, node: Extra) -> bool:
    rivals = {text for _, text in _nodes_at(lattice, node.start, node.end) if KANJI.search(text) and len(text) > 1}
    return any(writing.count(text) > 0 for text in rivals - {node.words[0].text})


def _spellings(lattice: Lattice, writing: Writing, parts_of: PartsOf) -> Iterator[Respelling]:
    settled, reading, role = writing.settled, lattice.reading, roles()
    by_reading, stakes = open_variants().by_reading, []
    for start in range(len(reading) if settled else 0):
        for end in range(start + 2, min(start + _LONGEST_FORM, len(reading)) + 1):
            if (forms := by_reading.get(reading[start:end])) and any(respelled(form, settled) for _, form in forms):
                stakes.append((start, end))
    for start, end in stakes:
        nodes = np.flatnonzero((lattice.start <= start) & (lattice.end >= end))
        rows = list(
            zip(*(c[nodes].tolist() for c in (lattice.start, lattice.end, lattice.left, lattice.right)), strict=True)
        )
        texts = lattice.texts(nodes)
        present = {(a, b, role[left], text) for (a, b, left, _), text in zip(rows, texts, strict=True)}
        for node, (a, b, left, right), text in zip(nodes.tolist(), rows, texts, strict=True):
            for part, form in forms_in(reading[a:b], text, left != right or role[right] in _INFLECTING):
                if not (new := respelled(form, settled)):
                    continue
                if part == text:
                    # The kana may be another word, as よう of しよう is. The lexicon then has no such word in kanji.
                    is_meant = bool(KANJI.search(text)) or (a, b, role[left], new) in present
                else:
                    is_meant = new not in text and _holds_word(lattice, node, part.removesuffix(form.ending), parts_of)
                if is_meant:
                    yield node, new.join(text.rsplit(part, 1))


def _holds_word(lattice: Lattice, node: int, stem: str, parts_of: PartsOf) -> bool:
    """Whether a stem that a phrase has is a word of it. Kana may lie across two: 勉強になる has no 担う."""
    return bool(KANJI.search(stem)) or any(stem in part for part in parts_of(lattice.pieces(node)))


def _katakana_words(reading: str, writing: Writing) -> Iterator[tuple[int, str]]:
    """The start and text of the writer's words that the reading holds, but perhaps for a last long vowel mark."""
    katakana = to_katakana(reading)
    for start in range(len(reading) - OPENING + 1):
        for word in writing.katakana(katakana[start : start + OPENING]):
            if katakana.startswith(word.removesuffix("ー"), start) and writing.uses(word)[1] > 0:
                yield start, word


def _new_words(reading: str, words: list[tuple[int, str]]) -> Iterator[Extra]:
    noun, lexicon = class_id("名詞,一般"), open_lexicon()
    for start, text in words:
        sound = to_hiragana(text)
        if reading.startswith(sound, start) and text not in map(lexicon.text, lexicon.find(sound)):
            yield extra(start, start + len(text), (Word(sound, text, noun, noun, prices.KATAKANA_WORD_COST),))


def _prefers(writing: Writing, word: str, rival: str) -> bool:
    return is_preferred(writing.uses(word), writing.uses(rival))


def _long_vowels(lattice: Lattice, writing: Writing, words: list[tuple[int, str]]) -> Iterator[Respelling]:
    for start, word in words:
        rival = word[:-1] if word.endswith("ー") else word + "ー"
        end = start + len(rival)
        is_typed = lattice.reading.startswith(to_hiragana(rival), start) and not lattice.reading.startswith("ー", end)
        if is_typed and _SHORTENED.fullmatch(word.removesuffix("ー")) and _prefers(writing, word, rival):
            yield from ((node, word) for node, text in _nodes_at(lattice, start, end) if text == rival)


def _amounts(lattice: Lattice, writing: Writing) -> Iterator[Respelling]:
    if not _prefers(writing, GROUPED, UNGROUPED):
        return
    nodes = np.flatnonzero(lattice.source < 0)
    for node, text in zip(nodes.tolist(), lattice.texts(nodes), strict=True):
        if _AMOUNT.fullmatch(text) and _COUNTER.match(lattice.reading, int(lattice.end[node])):
            yield node, f"{int(text):,}"
