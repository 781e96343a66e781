"""Searching by romaji with no conversion, after Satoru Takabayashi's Migemo: `kensaku` finds 検索 and ケンサク."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby, islice
from typing import TYPE_CHECKING

from conversion.script import kana
from editor.core.editor import Editor
from editor.text.lookalikes import ANY_SELECTORS, literal

if TYPE_CHECKING:
    from conversion.script.romaji import RomajiTable

_QUERY = re.compile(r"[A-Za-z][A-Za-z0-9' -]*")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z0-9'-]+")
_PARTICLES = "はがをにのでともへ"
_LONGEST_WORD = 60
_MOST_READINGS = 1500  # a reading or two of kana begins tens of thousands of words, which would match everywhere


def romaji_pattern(editor: Editor, query: str) -> str | None:
    """A regular expression for all that a query can spell, or None if it is not romaji.

    A space or a capital starts a new word, as in `kensakuKekka`. The expression has no groups, and matches no newline.
    """
    from editor.ime.profile import table_for

    words = _WORD.findall(query)
    if not _QUERY.fullmatch(query) or max(map(len, words)) > _LONGEST_WORD:
        return None
    table = table_for(editor)
    return "[ \t\u3000]*".join(_word_pattern(table, word) for word in words)


@lru_cache(maxsize=64)
def _word_pattern(table: "RomajiTable", word: str) -> str:
    spellings = {word, kana.to_wide(word)}
    readings = _readings(table, word.lower())
    for reading in readings:
        katakana = kana.to_katakana(reading)
        spellings |= {reading, katakana, kana.to_half_kana(katakana)}
        spellings.update(_words(reading, _MOST_READINGS // len(readings)))
    return _alternatives(sorted(spellings)) + ANY_SELECTORS


def _readings(table: "RomajiTable", keys: str) -> set[str]:
    """Unfinished keys stand for every kana that they could become. `konnichiha` and `shimbun` are understood."""
    readings = set()
    for variant in {keys, re.sub("nn(?=[aiueoy])", "nnn", keys), re.sub("m(?=[bp])", "n", keys)}:
        done, pending = table.to_kana(variant)
        readings |= {done + ending for ending in table.completions(pending)} if pending else {done}
    return {reading for reading in readings if not re.search("[a-z]", reading)}


def _words(reading: str, most: int) -> Iterator[str]:
    """Words whose reading starts so, and a word followed by the rest in kana, as in 検索する."""
    from conversion.lexicon.dictionary import open_lexicon

    lexicon = open_lexicon()
    for _, entries in islice(lexicon.readings_starting_with(reading), most if len(reading) > 1 else 1):
        for text in map(lexicon.text, entries):
            if len(reading) > 1 or len(text) == 1:
                yield text
    for cut in range(2, len(reading)):
        if cut > 2 or reading[cut] in _PARTICLES:
            yield from (word.text + reading[cut:] for word in lexicon.words(reading[:cut]))


def _alternatives(texts: Iterable[str]) -> str:
    """Sorted texts as a trie. A text makes its extensions needless, since they are found where it is."""
    singles, branches = [], []
    for first, group in groupby(texts, key=lambda text: text[:1]):
        rests = [text[1:] for text in group]
        if rests[0]:
            branches.append(literal(first) + _alternatives(rests))
        elif "ぁ" <= first <= "ヿ":
            branches.append(literal(first))
        else:
            singles.append(re.escape(first))
    if singles:
        branches.append(singles[0] if len(singles) == 1 else f"[{''.join(singles)}]")
    return branches[0] if len(branches) == 1 else f"(?:{'|'.join(branches)})"
