"""The personal dictionary as the lattice needs it: every form of every word, sorted, and searched where it lies."""

import mmap
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice

from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import ABBREVIATION, SUGGESTION_ONLY, SUPPRESSED, inflect
from conversion.learning.prices import BULK_HOMOPHONE_COST, BULK_WORD_COSTS, OWN_WORD_COSTS
from conversion.learning.words import lexicon_spellings
from conversion.lexicon.classes import class_id
from conversion.script.kana import to_wide
from conversion.script.romaji import default_table
from conversion.types import Word

# Raise this whenever the same words would compile to other bytes, so that stored indexes are made again.
INDEX_VERSION = 3

_BLOCK = 2048
_BASE, _INFLECTED, _WHOLE_ONLY, _SUGGESTED, _SHORT = "b", "i", "w", "s", "x"
_KINDS = {ABBREVIATION: _WHOLE_ONLY, SUGGESTION_ONLY: _SUGGESTED}
_SUPPRESSED = "\x01"
_KANA = re.compile("[ぁ-ゖ]")
_ASCII = re.compile("[!-~]")
_ORDINARY_READING = re.compile("[ぁ-ゖー]+|.")
_FOLDED = {ord(to_wide(chr(code))): chr(code) for code in range(0x20, 0x7F)} | str.maketrans("〜−￥¥", "~-\\\\")
_FOLDABLE = re.compile(f"[{''.join(map(chr, _FOLDED))}]")


def fold_width(reading: str) -> str:
    """A reading with narrow signs, letters and digits. The width that they are typed in is a matter of settings."""
    return reading.translate(_FOLDED) if _FOLDABLE.search(reading) else reading


def compile_words(words: Iterable[UserWord], bulk: bool = False) -> bytes:
    """Sorted lines of reading, text, class, cost and kind, each after a line end.

    A bulk dictionary is someone else's general vocabulary: its words add to the lexicon, and do not outrank it.
    """
    lines: list[str] = []
    homophones: dict[str, int] = {}
    costs = BULK_WORD_COSTS if bulk else OWN_WORD_COSTS
    in_lexicon = lru_cache(64)(lexicon_spellings)
    for reading, text, part_of_speech in dict.fromkeys(each for word in words for each in _as_typed(*word[:3])):
        if part_of_speech == SUPPRESSED:
            lines += (f"\n{_SUPPRESSED}{each}\t{text}" for each in {reading, to_wide(reading)})
            continue
        rivals = in_lexicon(reading) if bulk and part_of_speech != ABBREVIATION else ()
        if text in rivals:
            continue
        homophones[reading] = earlier = homophones.get(reading, -1) + 1
        # 100 is a number wherever it is not all that was typed.
        kind = _KINDS.get(part_of_speech, _WHOLE_ONLY if reading.isdecimal() and not bulk else _BASE)
        for form_reading, form_text, form in inflect(reading, text, part_of_speech):
            cost = costs[min(len(form_reading), len(costs)) - 1] + form.rarity + min(50 * earlier, 2000)
            cost += BULK_HOMOPHONE_COST if rivals or (bulk and reading.isascii()) else 0
            if bulk and len(form_reading) <= 2 and kind in (_BASE, _INFLECTED):
                kind = _SHORT
            lines.append(f"\n{form_reading}\t{form_text}\t{class_id(form.class_name)}\t{cost}\t{kind}")
            kind = _INFLECTED
    return "".join([*sorted(lines), "\n"]).encode()


def _as_typed(reading: str, text: str, part_of_speech: str) -> Iterator[tuple[str, str, str]]:
    """A word under its reading, and under what the keys of that reading spell: `omw` is typed as おmw."""
    yield (reading := fold_width(reading)), text, part_of_speech
    if _ASCII.search(reading) and not reading[0].isupper() and part_of_speech != SUPPRESSED:
        typed = fold_width(default_table().to_kana(reading, final=True)[0])
        if not _ORDINARY_READING.fullmatch(typed):
            yield typed, text, part_of_speech
        elif typed != reading:  # `no` must not take the place of の
            yield typed, text, SUGGESTION_ONLY


class WordIndex:
    """Compiled words. Opening one reads a line in every 2 KB, so size costs next to nothing."""

    def __init__(self, data: bytes | mmap.mmap = b"\n", bulk: bool = False) -> None:
        self._data = data
        self._bulk = bulk
        self._offsets = []
        offset = 0
        while 0 <= offset < len(data) - 1:
            self._offsets.append(offset)
            offset = data.find(b"\n", offset + _BLOCK)
        self._heads = [data[offset : data.find(b"\n", offset + 1)] for offset in self._offsets]
        self._offsets.append(len(data))
        self.words = lru_cache(4096)(self._words)
        self.suppressed = {(reading[1:], text) for reading, text in self._rows(_SUPPRESSED)}

    def __bool__(self) -> bool:
        return bool(self._heads)

    def has_prefix(self, reading: str) -> bool:
        return self._find(b"\n" + fold_width(reading).encode("utf-8", "surrogatepass")) >= 0

    def _words(self, reading: str) -> list[Word]:
        return [_word(row) for row in self._rows_of(reading) if row[4] in (_BASE, _INFLECTED)]

    def whole(self, reading: str, bare: bool) -> list[Word]:
        """The words that deserve first place when `reading` is all that was typed, or (not `bare`) has a particle."""
        rows = [row for row in self._rows_of(reading) if row[4] != _SUGGESTED]
        own = not self._bulk and (bare or (len(reading) > 2 and not reading.isdecimal()))
        is_new = (
            rows and len(reading) >= len(BULK_WORD_COSTS) and _KANA.search(reading) and not lexicon_spellings(reading)
        )
        if not (own or is_new):
            rows = [row for row in rows if bare and row[4] == _WHOLE_ONLY]
        # A mere form of a word yields to the lexicon's words: registering 多い must not turn おおきな into 多きな.
        words = [
            _word(row) for row in rows if row[4] != _INFLECTED or (len(reading) > 2 and not lexicon_spellings(reading))
        ]
        return sorted(words, key=lambda word: word.cost)

    def short(self, reading: str) -> list[Word]:
        """Bulk words of one or two kana. `words` leaves them out, as they would double every sentence's lattice."""
        return [_word(row) for row in self._rows_of(reading) if row[4] == _SHORT]

    def completions(self, prefix: str, limit: int) -> list[Word]:
        """Words in their dictionary form whose readings start with `prefix`, shortest first."""
        if self._bulk and len(prefix) < len(BULK_WORD_COSTS):
            return []
        words = [_word(row) for row in islice(self._rows(fold_width(prefix)), 100) if row[4] != _INFLECTED]
        return sorted(words, key=lambda word: (len(word.reading), word.cost))[:limit]

    def own_texts(self) -> list[str]:
        """The words that the user registered, in every inflection. A bulk dictionary's are someone else's."""
        return [] if self._bulk else [row[1] for row in self._rows("") if row[4:] in ([_BASE], [_INFLECTED])]

    def _rows_of(self, reading: str) -> list[list[str]]:
        """The rows of a reading, spelled with that reading as it was typed."""
        return [[reading, *row[1:]] for row in self._rows(fold_width(reading) + "\t")]

    def _find(self, start: bytes) -> int:
        block = bisect_left(self._heads, start)
        return self._data.find(start, self._offsets[max(block - 1, 0)], self._offsets[block] + len(start))

    def _rows(self, prefix: str) -> Iterator[list[str]]:
        data, start = self._data, b"\n" + prefix.encode("utf-8", "surrogatepass")
        offset = self._find(start)
        while offset >= 0 and data[offset : offset + len(start)] == start:
            end = data.find(b"\n", offset + 1)
            yield data[offset + 1 : end].decode().split("\t")
            offset = end


def _word(row: list[str]) -> Word:
    reading, text, word_class, cost, _ = row
    return Word(reading, text, int(word_class), int(word_class), int(cost))
