"""Cuts text into words by their frequencies alone.

That is rougher than reading it with the lexicon, but some fifty times as fast, so a writer's documents can be cut anew
in each run, and nothing more of them has to be stored.
"""

import re

import numpy as np

from conversion.completion.sounds import PLAIN_MARKS
from conversion.completion.vocabulary import HASH_BASE, STEPS, Vocabulary
from conversion.learning.secrets import without_keys
from conversion.ranking.tokens import BOUNDARY
from conversion.script.kana import KANJI_CLASS, compose_kana
from conversion.storage.archive import Array

_LONGEST_WORD = 12  # characters
_SENTENCE_END = re.compile("(?<![。！？])([。！？]++[」』）]*+)(?![。！？」』）\n])")
_BREAKS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd\u200b-\u200f\u2028-\u202e\u2066-\u2069]+[ \u3000]*")
# What may be a word that the table lacks, with its cost in nats, and the cost of each of its characters.
_UNLISTED = (
    (re.compile("(?=([ァ-ヺ][ァ-ヺー]{1,29}))(?<![ァ-ヺー])"), 11.0, 1.6),
    (re.compile(f"(?=([{KANJI_CLASS}]{{2}}))"), 19.5, 0.0),
    (re.compile("([0-9A-Za-z０-９Ａ-Ｚａ-ｚ](?:[!-~０-９Ａ-Ｚａ-ｚ]*[0-9A-Za-z０-９Ａ-Ｚａ-ｚ])?)"), 0.0, 0.0),
)
_ANY_CHARACTER = 16 * STEPS
_NO_WORD = -1


def as_sentences(text: str) -> str:
    """A sentence a line, with one kind of comma and full stop, and no key or control character."""
    return _SENTENCE_END.sub("\\1\n", _BREAKS.sub("\n", without_keys(compose_kana(text))).translate(PLAIN_MARKS))


def cut(vocabulary: Vocabulary, text: str) -> Array:
    """The words of text that `as_sentences` gave, with BOUNDARY for each line end."""
    best, last, words = [0] + [1 << 60] * len(text), [0] * (len(text) + 1), [_NO_WORD] * (len(text) + 1)
    for start, end, cost, word in zip(*_edges(vocabulary, text).tolist(), strict=True):
        if (total := best[start] + cost) < best[end]:
            best[end], last[end], words[end] = total, start, word
    found, end = [], len(text)
    while end:
        start, word = last[end], words[end]
        found.append(vocabulary.number(text[start:end]) if word == _NO_WORD else word)
        end = start
    return np.array(found[::-1], np.int32)


def _edges(vocabulary: Vocabulary, text: str) -> Array:
    """[4, edge], by start: the start, end, cost and word of every stretch that may be a word."""
    table, points = vocabulary.table, np.frombuffer(text.encode("utf-32-le"), np.uint32).astype(np.uint64)
    keys, found = np.zeros(len(text), np.uint64), []
    for size in range(1, min(_LONGEST_WORD, len(text)) + 1):
        keys = (keys[: len(text) - size + 1] + points[size - 1 :]) * HASH_BASE
        starts = table.may_have(keys).nonzero()[0] if size > 1 else np.arange(len(text))
        places = table.hashes.searchsorted(keys[starts])
        is_word = table.hashes.take(places, mode="clip") == keys[starts]
        words = table.hashed.take(places, mode="clip").astype(np.int64)
        if size == 1:
            costs = np.where(is_word, table.costs[words], _ANY_CHARACTER)
            words = np.where(points == ord("\n"), BOUNDARY, np.where(is_word, words, _NO_WORD))
        else:
            starts, words = starts[is_word], words[is_word]
            costs = table.costs[words]
        found.append(np.array((starts, starts + size, costs, words)))
    unlisted = [
        (*match.span(1), int(STEPS * (cost + by_character * len(match[1]))), _NO_WORD)
        for pattern, cost, by_character in _UNLISTED
        for match in pattern.finditer(text)
    ]
    edges = np.concatenate((*found, np.array(unlisted, np.int64).reshape(-1, 4).T), axis=1)
    return edges[:, edges[0].argsort(kind="stable")]
