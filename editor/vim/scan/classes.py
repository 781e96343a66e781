"""Character classes. A word is a run of one class, so words end where the script changes."""

from functools import cache, lru_cache
from itertools import pairwise

BLANK, PUNCTUATION, WORD, EMOJI, HIRAGANA, KATAKANA, KANJI, HANGUL, HALF_WIDTH_KATAKANA = range(9)

# The first class that lists a character has it, and whatever is not listed is part of a WORD. The ranges follow what
# Vim's charclass() answers, but that 々 and 〆 count as kanji and half-width katakana is a script of its own.
_RANGES = {
    BLANK: "0 9 20 a0 1680 2000-200b 2028-2029 202f 205f 3000",
    KANJI: "3005-3007 3300-9fff f900-faff 20000-3ffff",
    HIRAGANA: "3040-309f",
    KATAKANA: "30a0-30ff",
    HALF_WIDTH_KATAKANA: "ff66-ff9f",
    HANGUL: "ac00-d7a3",
    EMOJI: "203c 2049 2122 2139 2194-2199 231a-231b 25b6 25c0 2600-2604 260e 2611 2614-2615 263a 2660 2663 2665-2666 "
    "26a0-26a1 2705 2714 2728 274c 2753-2757 2764 27a1 2b05-2b07 2b50 2b55 3030 303d 3297 3299 1f1e6-1f1ff "
    "1f300-1f64f 1f680-1f6ff 1f7e0-1f7f0 1f90c-1f9ff 1fa70-1faff",
    PUNCTUATION: "1-2f 3a-40 5b-5e 60 7b-b4 b6-bf 37e 387 55a-55f 589 60c 61b 61f 964-965 200c-27ff 2900-2998 "
    "2e00-2e7f 3001-3020 fe30-fe6b ff00-ff0f ff1a-ff20 ff3b-ff40 ff5b-ff65 1d000-1d24f 1d400-1d7ff 1f000-1f9ff",
}


@cache
def _spans() -> list[tuple[int, int, int]]:
    spans = []
    for kind, ranges in _RANGES.items():
        for item in ranges.split():
            first, _, last = item.partition("-")
            spans.append((int(first, 16), int(last or first, 16), kind))
    return spans


@lru_cache(maxsize=8192)
def char_class(char: str) -> int:
    """The class of a character; the end of a line, given as an empty string, is BLANK."""
    code = ord(char[0]) if char else 0
    return next((kind for first, last, kind in _spans() if first <= code <= last), WORD)


def is_keyword(char: str) -> bool:
    return char_class(char) >= WORD


@cache
def class_pattern(*kinds: int) -> str:
    """A regular expression for one character of any of these classes."""
    edges = sorted({0, 0x110000}.union(*({first, last + 1} for first, last, _ in _spans())))
    inside: list[str] = []
    outside: list[str] = []
    for first, end in pairwise(edges):
        (inside if char_class(chr(first)) in kinds else outside).append(f"\\U{first:08x}-\\U{end - 1:08x}")
    return f"[^{''.join(outside)}]" if WORD in kinds else f"[{''.join(inside)}]"
