"""Fills a lattice: the lexicon's words, numbers, and guesses at words that nobody listed."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

import numpy as np

from conversion.lattice.graph import GUESSED, NO_ENTRY, SUPPLEMENT, Extra, Lattice, ranges
from conversion.lattice.numerals import FIGURES, figures, numerals
from conversion.lexicon.classes import class_id
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.script.kana import KANJI_CLASS, is_kanji, to_hiragana, to_katakana, to_narrow
from conversion.types import Word, WordList

KANA_RUN = re.compile("[ぁ-ゖー]+")
_GIVEN = re.compile(f"[{KANJI_CLASS}ァ-ヺ]")

_LITERAL = re.compile(
    r"(?P<digits>[0-9０-９]+(?:[.,．，][0-9０-９]+)*)"
    # Marks between letters belong to the word, so that a file name or an address is one.
    r"|(?P<latin>[A-Za-zＡ-Ｚａ-ｚÀ-ÖØ-öø-ɏ](?:[A-Za-zＡ-Ｚａ-ｚÀ-ÖØ-öø-ɏ0-9０-９]|(?:://|[-_./@])(?=[A-Za-z0-9]))*)"
    r"|(?P<katakana>[ァ-ヺｦ-ﾟ][ァ-ヺーｦ-ﾟ]*)"
    r"|[^ぁ-ゖー]",
    re.DOTALL,
)
_LITERAL_CLASSES = {
    "digits": (FIGURES, 1500),
    "latin": ("名詞,一般", 5000),
    "katakana": ("名詞,一般", 9000),
}
_SAME_MARK = {"，": "、", ",": "、", "．": "。", "､": "、", "｡": "。"}
_SMALL = "ぁぃぅぇぉゃゅょゎゕゖ"
_NEVER_FIRST, _NEVER_AFTER = _SMALL + "っんーを", (*_SMALL, "ん", "ー")
# An unknown word ends where a particle, a copula or する may begin.
_ENDS_WORD = re.compile("(?=[はがをにのとでもへやだ]|から|まで|より|する|した|して|され|な[のどらん]|って)")
_UNKNOWN_COST, _UNKNOWN_COST_EACH, _SHORTEST_UNKNOWN, _LONGEST_UNKNOWN = 8000, 1400, 3, 12
# A kana of loanwords shows an unknown word wherever it stands, unless a listed word of some length accounts for it.
_FOREIGN, _ACCOUNTS = re.compile("[ぁぃぅぇぉゔー]"), 4
_BEFORE_FOREIGN, _AFTER_FOREIGN = 6, 4  # kana of the word, at most
_KANA_COST = 14000
_NUMBER_COST, _NUMBER_COST_EACH = 2500, 500


def build(reading: str) -> Lattice:
    """The lattice of a reading without codes. Some path leaves it as it is, and none changes anything but hiragana."""
    lexicon = open_lexicon()
    found = [
        (run.start() + start, run.start() + end, first, count)
        for run in KANA_RUN.finditer(reading)
        for start, end, first, count in lexicon.matches(run[0])
    ]
    start, end, first, count = np.array(found, np.int64).reshape(-1, 4).T
    lattice = Lattice.of_entries(reading, start.repeat(count), end.repeat(count), ranges(first, count))

    extras = [*literals(reading), *_unknown_words(lattice), *_numbers(reading)]
    extras += [Extra(begin, stop, (word,), (SUPPLEMENT,)) for begin, stop, word in _supplied(reading)]
    extras += odd_kana(reading)
    if needs_mixed_index(reading):
        given = [KANA_RUN.match(char) is None for char in reading]
        extras += [
            Extra(begin, stop, (lexicon.word(sound, entry),), (entry,))
            for begin, stop, sound, entry in open_mixed_index().matches(lexicon, reading, given)
            if stop > begin + 1 or is_kanji(reading[begin])
        ]
    return lattice.extended(extras)


def needs_mixed_index(reading: str) -> bool:
    """All-kana input never opens the index. Digits count as given, as in 2がつうまれ."""
    return bool(_GIVEN.search(reading) or re.search("[0-9][ぁ-ゖ]", reading))


def odd_kana(reading: str) -> list[Extra]:
    noun = class_id("名詞,一般")
    return [guess(at, char, char, noun, _KANA_COST) for at, char in enumerate(reading) if _lacks_entry(char)]


@cache
def _lacks_entry(char: str) -> bool:
    """Whether `char` is a kana that no entry writes as itself."""
    return KANA_RUN.match(char) is not None and all(word.text != char for word in open_lexicon().words(char))


def guess(start: int, reading: str, text: str, kind: int, cost: int) -> Extra:
    return Extra(start, start + len(reading), (Word(reading, text, kind, kind, cost),), (GUESSED,))


def literals(reading: str) -> Iterator[Extra]:
    """Whatever is not hiragana, as itself."""
    for found in _LITERAL.finditer(reading):
        text = found[0]
        if found.lastgroup:
            name, cost = _LITERAL_CLASSES[found.lastgroup]
            yield guess(found.start(), to_hiragana(text), text, class_id(name), cost)
            continue
        for word, entry in (entries := _as_mark(text)):
            yield Extra(*found.span(), (word,), (entry,))
        if not entries:
            name, cost = ("名詞,一般", 12000) if text.isalpha() else ("記号,一般", 2000)
            yield guess(found.start(), text, text, class_id(name), cost)


@lru_cache(1 << 10)
def _as_mark(text: str) -> list[tuple[Word, int]]:
    lexicon, mark = open_lexicon(), _SAME_MARK.get(text) or to_narrow(text)
    entries = [entry for entry in lexicon.find(mark) if lexicon.text(entry) == mark]
    return [(lexicon.word(text, entry)._replace(text=text), entry) for entry in entries]


def _unknown_words(listed: Lattice) -> Iterator[Extra]:
    """Katakana for the stretches that may be a loanword or a name. `listed` has the lexicon's words."""
    reading = listed.reading
    noun, katakana = class_id("名詞,一般"), to_katakana(reading)
    for run in KANA_RUN.finditer(reading):
        for start, end in dict.fromkeys([*_between_particles(run), *_around_foreign_kana(run, listed)]):
            if reading[start] not in _NEVER_FIRST and "を" not in reading[start:end]:
                cost = _UNKNOWN_COST + _UNKNOWN_COST_EACH * (end - start)
                yield guess(start, reading[start:end], katakana[start:end], noun, cost)


def _between_particles(run: re.Match[str]) -> Iterator[tuple[int, int]]:
    ends = [found.start() for found in _ENDS_WORD.finditer(run.string, *run.span())]
    starts = {run.start(), *(end + 1 for end in ends)}
    for end in (*ends, run.end()):
        for start in range(end - _SHORTEST_UNKNOWN, max(run.start(), end - _LONGEST_UNKNOWN) - 1, -1):
            if start in starts:
                yield start, end


def _around_foreign_kana(run: re.Match[str], listed: Lattice) -> Iterator[tuple[int, int]]:
    for found in _FOREIGN.finditer(run.string, *run.span()):
        at = found.start()
        near = slice(*listed.start.searchsorted((at - _LONGEST_UNKNOWN, at + 1)))
        if (listed.end[near] > np.maximum(at, listed.start[near] + _ACCOUNTS - 1)).any():
            continue
        for end in range(at + 1, min(run.end(), at + 1 + _AFTER_FOREIGN) + 1):
            if not run.string.startswith(_NEVER_AFTER, end):
                starts = range(max(run.start(), at - _BEFORE_FOREIGN), min(at, end - _SHORTEST_UNKNOWN) + 1)
                yield from ((start, end) for start in starts)


def _numbers(reading: str) -> Iterator[Extra]:
    for name, numbers in (("名詞,数,漢数字", numerals), (FIGURES, figures)):
        kind = class_id(name)
        for start, end, text in numbers(reading):
            cost = _NUMBER_COST + _NUMBER_COST_EACH * len(text)
            yield Extra(start, end, (Word(reading[start:end], text, kind, kind, cost),), (NO_ENTRY,))


def listed_words(reading: str, words: WordList) -> Iterator[tuple[int, int, Word]]:
    """(start, end, word) for the words of a list other than the lexicon."""
    mixed = _GIVEN.search(reading) is not None
    for start in range(len(reading)):
        if mixed:
            yield from ((start, *found) for found in open_mixed_index().listed_matches(words, reading, start))
            continue
        end = start + 1
        while end <= len(reading) and words.has_prefix(reading[start:end]):
            for word in words.words(reading[start:end]):
                yield start, end, word
            end += 1


def _supplied(reading: str) -> Iterator[tuple[int, int, Word]]:
    """As `listed_words`, for the supplement, which never changes."""
    if _GIVEN.search(reading):
        yield from listed_words(reading, open_supplement())
        return
    for start in range(len(reading)):
        for end in range(start + 1, len(reading) + 1):
            if (words := _supplied_as(reading[start:end])) is None:
                break
            for word in words:
                yield start, end, word


@lru_cache(1 << 14)
def _supplied_as(reading: str) -> tuple[Word, ...] | None:
    """None if no reading starts so."""
    return tuple(open_supplement().words(reading)) if open_supplement().has_prefix(reading) else None
