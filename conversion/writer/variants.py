"""The words that have several spellings (できる and 出来る, 問い合わせ and 問合せ), and how to count each in a text."""

import sys
import zlib
from functools import cache
from typing import NamedTuple

import numpy as np

from conversion.script.kana import KANJI
from conversion.storage.archive import Array, read_archive
from conversion.storage.mapping import DATA
from conversion.writer.index import RUN_START, Query

FILE = DATA / "variants.bin"
KANA, USUAL, SHORTENED = range(3)  # kinds of spelling: without kanji, with it, and with less okurigana than another


class Form(NamedTuple):
    """An inflected form: the stem of a spelling, and then `ending`."""

    spelling: int
    ending: str


def probe(text: str) -> tuple[str, bool]:
    """What to count for a form, and whether it is closed. A short one must not be part of a compound."""
    is_short = len(text) <= 2 and len(KANJI.findall(text)) == 1 and bool(KANJI.match(text))
    return RUN_START * is_short + text, bool(KANJI.match(text[-1]))


class Variants:
    """Spellings are numbered, those of one word in a row. `tools.models.variants` says what each array holds."""

    def __init__(self) -> None:
        arrays = read_archive(FILE)
        self.words, self.kinds, self.shares = arrays["words"], arrays["kinds"], arrays["shares"]
        self.is_habit = arrays["is_habit"]
        self._owners, self._precisions = arrays["owners"], arrays["precisions"]
        self.query = Query(arrays["low"], arrays["high"])
        self.stems: list[str] = []
        self.forms: dict[tuple[str, str], Form] = {}  # by reading and text
        self.by_reading: dict[str, list[tuple[str, Form]]] = {}
        for spelling, line in enumerate(zlib.decompress(arrays["lines"].data).decode().split("\n")):
            reading, stem, *endings = line.split("\t")
            self.stems.append(stem)
            for ending in map(sys.intern, endings):  # each string is kept once, to save memory
                sound, text = sys.intern(reading + ending), stem + ending
                self.forms[sound, text] = form = Form(spelling, ending)
                self.by_reading.setdefault(sound, []).append((text, form))

    def uses(self, counts: Array) -> Array:
        """From the counts of `query`: each spelling's likely uses, and in a second row those that are beyond doubt."""
        sure = self._precisions == 1
        return np.array([np.bincount(self._owners, counts * by, len(self.words)) for by in (self._precisions, sure)])


@cache
def open_variants() -> Variants:
    return Variants()
