"""Readings as bytes that sort by their kana, and what a reading costs in keys."""

import re
from functools import lru_cache
from typing import NamedTuple

from conversion.script.romaji import RomajiTable

LONGEST = 12  # kana of a word in the shipped table
_SMALL = "ぁぃぅぇぉゃゅょ"
# Small kana sort last, so the words that go on from し without becoming しょ are neighbours.
_ALPHABET = (
    "".join(char for char in map(chr, range(0x3041, 0x3097)) if char not in _SMALL) + "ー、。「」・！？（）〜" + _SMALL
)
_CODES = {ord(char): code for code, char in enumerate(_ALPHABET, 1)}
_CHARS = {code: point for point, code in _CODES.items()}
_BEFORE_SMALL, _AFTER_ALL = bytes([_CODES[ord(_SMALL[0])]]), b"\x7f"
_ONE_KEY = re.compile(f"[^か-ぢつ-もやゆよら-をゔ]|[{_SMALL}]")

SPOKEN = re.compile(f"[{_ALPHABET}]+")  # what `encode` takes
PLAIN_MARKS = str.maketrans("，．", "、。")


def encode(reading: str) -> bytes:
    return reading.translate(_CODES).encode("ascii")


def decode(code: bytes) -> str:
    return code.decode("ascii").translate(_CHARS)


def keys_for(reading: str) -> int:
    """About how many keys type a reading in romaji: きょう takes four."""
    return 2 * len(reading) - len(_ONE_KEY.findall(reading))


def span(prefix: str, whole: bool = False) -> tuple[bytes, bytes]:
    """The codes between which lie the readings that start with `prefix`. If it is `whole`, no small kana follows."""
    code = encode(prefix)
    return code, code + (_BEFORE_SMALL if whole else _AFTER_ALL)


class Pending(NamedTuple):
    """Keys that spell no kana yet, and the kana that they may become: k gives か, き, っか and so on."""

    keys: str = ""
    kana: tuple[str, ...] = ()

    def admits(self, following: str) -> bool:
        return not self.keys or following.startswith(self.kana)


@lru_cache(256)
def pending_of(table: RomajiTable, keys: str) -> Pending:
    if not keys:
        return Pending()
    found: set[str] = set()
    for rule in table.rules.values():
        if rule.keys.startswith(keys):
            after = [text for text in table.completions(rule.pending) if text != rule.text] if rule.pending else [""]
            found.update(rule.text + text for text in after)
    spoken = sorted(text for text in found if SPOKEN.fullmatch(text))
    return Pending(keys, tuple(text for text in spoken if not any(text[:n] in found for n in range(1, len(text)))))
