"""How likely a string of kana, or of Latin letters, is by its sounds alone. These quick models sift what to convert."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from conversion.ranking.ngrams import NGrams
from conversion.storage.archive import Array, read_archive
from conversion.storage.mapping import DATA

HISTORY = 4  # kana that the cost of the next one depends on
LETTERS, LETTER_STEPS = 27, 8  # a to z after the edge of a word; steps in a nat

# Symbol 0 is any mark, and either end of a reading.
_KANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1))) + "ー"
SYMBOLS = len(_KANA) + 4
_LATIN_OR_DIGITS = re.compile("([A-Za-z][A-Za-z0-9]*)|[0-9]+")


@cache
def _symbols() -> Array:
    table = np.zeros(1 << 16, np.uint8)
    table[0x30A1:0x30FB] = table[0x3400:0xA000] = SYMBOLS - 1  # katakana and kanji that were given
    table[[ord(char) for char in _KANA + "A0"]] = range(1, SYMBOLS - 1)
    return table


def collapse(text: str) -> str:
    """Make each Latin word A and each number 0, so that models of Japanese weigh only where they stand."""
    return _LATIN_OR_DIGITS.sub(lambda found: "A" if found[1] else "0", text)


def encode(text: str) -> Array:
    return _symbols().take(np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32), mode="clip")


@cache
def _kana_model() -> NGrams:
    return NGrams(DATA / "kana.bin")


def kana_costs(stretches: Sequence[str]) -> list[float]:
    """The cost in nats of each stretch, of which the first HISTORY characters are only what came before."""
    if not stretches:
        return []
    sizes = np.array([len(stretch) for stretch in stretches])
    ends = sizes.cumsum()
    totals = _kana_model().costs(encode("".join(stretches)))[0].cumsum(dtype=np.float64)
    costs: list[float] = (totals[ends - 1] - totals[ends - sizes + HISTORY - 1]).round(3).tolist()
    return costs


@cache
def _letter_model() -> bytes:
    return read_archive(DATA / "letters.bin")["trigrams"].tobytes()


def letter_cost(word: str) -> float:
    """The cost in nats of spelling out a word of the letters a to z."""
    table, trigram, total = _letter_model(), 0, 0
    for letter in (word + "`").encode():  # ` comes before a
        trigram = trigram % LETTERS**2 * LETTERS + letter - ord("`")
        total += table[trigram]
    return total / LETTER_STEPS
