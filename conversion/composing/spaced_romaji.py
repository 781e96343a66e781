"""Romaji that is already written, with spaces between its words: kyou ha ii tenki."""

import re
from itertools import dropwhile

from conversion.composing.latin import PARTICLE, listed_from
from conversion.composing.reading import Cell, Reading, Typist
from conversion.script.romaji import RomajiTable

_WORD = r"[A-Za-z0-9][A-Za-z0-9'.,!?/-]*"
_WORDS = re.compile(rf"(?<![A-Za-z0-9]){_WORD}(?: +{_WORD})*$")
_UNLIKE_ROMAJI = re.compile("[lq]|th[aeo]|wh|c[aiueo]")
_COMMON = 9  # nats


def is_romaji(text: str) -> bool:
    return text.isascii() and text.isprintable() and text != text.upper()


def romaji_before(line: str, table: RomajiTable) -> str:
    """The romaji with which `line` ends, less any English, lone letters and numbers that lead up to it."""
    found = _WORDS.search(line)
    *words, last = re.findall(r"\S+ *", found[0]) if found else [""]
    words = list(dropwhile(lambda word: len(word.strip()) < 2 or _is_latin(word.strip(), table), words))
    text = "".join(words) + last
    return text if is_romaji(text) else ""


def typed_again(text: str, typist: Typist, table: RomajiTable) -> Reading:
    """A space stays only between Latin words, and at either end."""
    cells: list[Cell] = []
    after_latin = False
    for gap, word in re.findall("( *)([^ ]+|$)", text):
        latin = " " in text and bool(word) and _is_latin(word, table, after_latin)
        if not cells or not word or (after_latin and latin):
            cells += Reading.of(gap).cells
        reading = Reading()
        for key in word:
            reading = typist.type(reading, key)
        if latin and word.isalpha() and _cost(word):
            reading = typist.end_latin_word(Reading(pending=word))
        cells += typist.finish(reading).cells
        after_latin = latin and cells[-1].keys[-1:] == word[-1] and not PARTICLE.match(cells[-1].char)
    return Reading(tuple(cells))


def _cost(word: str) -> int:
    """0 if it is not listed."""
    listed, cost = listed_from(word.lower())
    return cost if listed == word.lower() else 0


def _is_latin(word: str, table: RomajiTable, after_latin: bool = False) -> bool:
    if not word[0].islower():
        return word[0].isascii() and word[0].isalnum() and (word[0].isupper() or not re.search("[a-z]", word))
    kana, cost = table.to_kana(word, final=True)[0], _cost(word.rstrip(".,!?"))
    if re.search("[a-z]", kana) or _UNLIKE_ROMAJI.search(word):
        return bool(cost)
    return after_latin and len(word) > 2 and 0 < cost <= _COMMON and not PARTICLE.match(kana)  # npm run
