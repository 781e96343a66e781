"""Characters as the character model counts them, and their scripts."""

from functools import cache

import numpy as np

from conversion.storage.archive import Array

SIZE = 1 << 16
SCRIPTS = 5
HIRAGANA, KATAKANA, KANJI, ALPHANUMERIC, MARK = range(SCRIPTS)
_WIDE_ASCII = slice(ord("！"), ord("～") + 1)


@cache
def _folded() -> Array:
    """All digits are one character, and so are all Latin letters. A line end is the boundary, 0."""
    table = np.arange(SIZE, dtype=np.uint16)
    table[_WIDE_ASCII] -= ord("！") - ord("!")
    for first, last, character in ("090", "aza", "AZa", ",,、", "\n\n\0"):
        table[(table >= ord(first)) & (table <= ord(last))] = ord(character)
    return table


@cache
def scripts() -> Array:
    """[character]: its script."""
    table = np.full(SIZE, MARK)
    spans = {"ぁゖ": HIRAGANA, "ァヺ": KATAKANA, "ーー": KATAKANA, "々〇": KANJI, "\u3400\u9fff": KANJI}
    for span, script in (spans | {"00": ALPHANUMERIC, "aa": ALPHANUMERIC}).items():
        table[ord(span[0]) : ord(span[1]) + 1] = script
    return table


def encode(text: str) -> Array:
    return _folded().take(np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32), mode="clip")
