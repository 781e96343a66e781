"""Regular expressions for text as it looks: が also as か with U+3099, and 葛 also with a variation selector."""

import re
from functools import lru_cache
from unicodedata import normalize

from editor.text.graphemes import clusters

_SELECTORS = "\ufe00-\ufe0f\U000e0100-\U000e01ef"
MARKS = f"\u0300-\u036f\u3099\u309a{_SELECTORS}"  # the members of a set
ANY_MARKS = f"[{MARKS}]*+"
ANY_SELECTORS = f"[{_SELECTORS}]*+"
_UNVOICED = "(?![\u3099\u309a])"
_ADDED = re.compile("|".join((*map(re.escape, (ANY_MARKS, ANY_SELECTORS, _UNVOICED)), rf"\(\?:(\w)\|\w[{MARKS}]+\)")))


def literal(text: str) -> str:
    """An expression for this text. A variation selector in it asks for that form alone."""
    return re.escape(text) if text.isascii() else "".join(map(_character, clusters(text)))


@lru_cache(maxsize=4096)
def _character(char: str) -> str:
    apart = normalize("NFD", char)
    if len(apart) > 1 and len(joined := normalize("NFC", char)) == 1:
        return f"(?:{re.escape(joined)}|{re.escape(apart)})"
    if len(char) > 1 or char.isascii():
        return re.escape(char)
    return char + (_UNVOICED if "ぁ" <= char <= "ヿ" else ANY_SELECTORS)


def of_fixed_width(expression: str) -> str:
    """Without the other forms of its characters, since Python looks behind by a fixed width only."""
    return _ADDED.sub(r"\1", expression)


def after(members: str) -> str:
    """An expression that looks behind for a character of a set, which may carry a mark."""
    return f"(?:(?<={members})(?<![{MARKS}])|(?<={members}[{MARKS}]))"


def is_same(char: str, wanted: str) -> bool:
    """Whether a search for the character `wanted` takes this one."""
    return char == wanted or (not char.isascii() and bool(re.match(_character(wanted), char)))
