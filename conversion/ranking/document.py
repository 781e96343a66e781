"""The evidence of the document around the cursor: which words, spellings and strings it has already.

It is the best witness of how the writer spells today, whatever their other documents say.
"""

import re
from functools import cached_property, lru_cache

import numpy as np

from conversion.lattice.graph import Lattice
from conversion.lexicon.classes import Role
from conversion.ranking import characters
from conversion.ranking.features import REPEATED_LENGTHS, SPELLING_FEATURES
from conversion.ranking.models import Models
from conversion.ranking.sparse import class_roles
from conversion.ranking.spelled import Spelled
from conversion.ranking.tokens import Tokens
from conversion.ranking.usage import VECTOR_LENGTH
from conversion.script.kana import KANJI_CLASS
from conversion.storage.archive import Array, unpack_lines
from conversion.writer.habits import forms_in
from conversion.writer.writing import Tally, Writing

_TERM = re.compile(f"[{KANJI_CLASS}]{{2}}|[ァ-ヺー]{{3,}}")
_KANJI_RUN = re.compile(f"[{KANJI_CLASS}]+")
_HIRAGANA = "".join(map(chr, range(0x3041, 0x3097)))
_TOPICAL = 400  # characters before the cursor that set the topic, with half as many after it
_NEAR = 120  # characters on either side: the last few sentences
_COMMON = 7  # nats: the frequency of words that any document has
_CHARACTER_BITS, _KEY_LENGTH = 16, 4  # four characters fill a key
_NO_CHARACTER = 0xFFFF  # in place of the document's line ends, which would match the start of every window


class Document:
    """The text on both sides of the cursor, less the words next to it, which would only vouch for themselves."""

    def __init__(self, models: Models, before: str, after: str) -> None:
        self.text = f"{before}\n{after}".strip()
        self._near = f"{before[-_NEAR:]}\n{after[:_NEAR]}"
        self._runs = frozenset(_KANJI_RUN.findall(self.text))
        # Katakana words and words of two kanji can be found without a lattice.
        terms = sorted(set(_TERM.findall(f"{before[-_TOPICAL:]}\n{after[: _TOPICAL // 2]}")))
        meanings = [meaning for term in terms if (meaning := _meanings_by_text(models.tokens).get(term))]
        self.terms: Array = models.usage.vectors[meanings] * np.float32(1 / VECTOR_LENGTH)  # [term, dimension]
        total = self.terms.sum(0)
        self.topic: Array = total / np.float32(np.linalg.norm(total) + 1)  # their mean meaning, of nearly unit length

    def uses(self, lattice: Lattice, spelled: Spelled, texts: list[str], rarity: Array) -> dict[str, Array]:
        """Features of each node, by name. `rarity` is [node], in nats."""
        counts = np.array([self.text.count(text) for text in texts])
        used, written, long = counts > 0, spelled.is_written(), spelled.characters.counts[: len(lattice)] > 1
        word = used & written & long
        has_run = np.array([text.rstrip(_HIRAGANA) in self._runs for text in texts])
        has_okurigana = spelled.scripts[: len(lattice), characters.HIRAGANA] > 0
        return {
            "document.word": word,
            # A second use is about as likely for any word, so it says more, the rarer the word is.
            "document.rare_word": word * np.maximum(rarity - _COMMON, 0),
            "document.kanji": used & written & ~long,
            "document.spelling": used & ~written & long & (class_roles()[lattice.left] != Role.PARTICLE),
            "document.uses": word * np.log(np.maximum(counts, 1)),
            "document.lone_kanji": has_run & ~long,  # 事 by itself, and not in 仕事
            "document.stem": has_run & has_okurigana,  # 付い, where the document has 付け
            "document.near": written & np.array([text in self._near for text in texts]),
            **dict(zip(SPELLING_FEATURES, self._leanings[_spellings(lattice, texts)].T, strict=True)),
        }

    def repeats(self, letters: Array) -> Array:
        """[REPEATED_LENGTHS, letter]: whether the document has the string of that length that ends at the letter."""
        keys, known = _keys(letters), self._keys
        places = known.searchsorted(keys)
        # The keys that share most of their leading characters with one stand beside it.
        differences = np.minimum(known.take(places - 1, mode="clip") ^ keys, known.take(places, mode="clip") ^ keys)
        return np.array([differences < 1 << _CHARACTER_BITS * (_KEY_LENGTH - n) for n in REPEATED_LENGTHS])

    @cached_property
    def _keys(self) -> Array:
        letters = characters.encode(self.text)
        return np.sort(_keys(np.where(letters, letters, _NO_CHARACTER)))

    @cached_property
    def _leanings(self) -> Array:
        return Writing([(Tally([self.text + "\n"]), 1)]).leanings


def _keys(letters: Array) -> Array:
    """[letter]: it and the three before it, nearest first."""
    padded = np.concatenate((np.zeros(_KEY_LENGTH - 1, np.uint64), letters.astype(np.uint64)))
    keys = np.zeros(len(letters), np.uint64)
    for place in range(_KEY_LENGTH):
        keys |= padded[place : place + len(letters)] << np.uint64(_CHARACTER_BITS * place)
    return keys


def _spellings(lattice: Lattice, texts: list[str]) -> list[int]:
    """[node]: its spelling in the table of variants, or that of a word inside it if it is a phrase, or else -1."""
    columns = lattice.start.tolist(), lattice.end.tolist(), (lattice.left != lattice.right).tolist()
    rows = zip(*columns, texts, strict=True)
    found = (forms_in(lattice.reading[start:end], text, is_phrase) for start, end, is_phrase, text in rows)
    return [forms[0][1].spelling if forms else -1 for forms in found]


@lru_cache(1)
def _meanings_by_text(tokens: Tokens) -> dict[str, int]:
    pairs = zip(unpack_lines(tokens.texts), tokens.meanings.tolist(), strict=False)
    return {text: meaning for text, meaning in pairs if meaning and _TERM.fullmatch(text)}
