"""Names of keys, and the ways to write a sequence of them.

A key is a string: one character, or a name such as `Enter`, after the modifiers `C-`, `M-` and `S-` in that order.
Keys that a terminal cannot tell apart have one name: `C-i` is `Tab`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple


class Text(NamedTuple):
    """Text that arrives whole, committed by the input method or pasted. It is never read as keys."""

    text: str
    pasted: bool = False


Event = str | Text

NAMES = (
    *("Space", "Enter", "Tab", "Esc", "Backspace", "Delete", "Insert"),
    *("Left", "Right", "Up", "Down", "Home", "End", "PageUp", "PageDown"),
    *(f"F{number}" for number in range(1, 25)),
)
_SPELLINGS = {name.lower(): name for name in NAMES} | {
    "spc": "Space",
    "ret": "Enter",
    "cr": "Enter",
    "return": "Enter",
    "escape": "Esc",
    "bs": "Backspace",
    "del": "Delete",
    "lt": "<",
}
_KEY_OF_CHAR = {" ": "Space", "\r": "Enter", "\t": "Tab", "\x1b": "Esc", "\x7f": "Backspace", "\0": "C-Space"}
_CHAR_OF_KEY = {key: char for char, key in _KEY_OF_CHAR.items()}
_SAME_WITH_CONTROL = {"i": "Tab", "m": "Enter", "[": "Esc", "?": "Backspace"}
_MODIFIED = re.compile(r"((?:[CMS]-)*)(.+)", re.DOTALL)
_TYPED = re.compile(r"<((?:[CMS]-)+(?:\w+|.)|\w\w+)>|(.)", re.DOTALL)


def _split(key: str) -> tuple[set[str], str]:
    match = _MODIFIED.fullmatch(key)
    if not match:
        raise ValueError(key)
    return set(match[1][::2]), match[2]


def _join(modifiers: set[str], base: str) -> str:
    return "".join(f"{modifier}-" for modifier in "CMS" if modifier in modifiers) + base


def normalize(written: str) -> str:
    """The one name of a key, however it was written. Raises ValueError, with the word, if it names none."""
    modifiers, base = _split(written)
    if base == "DEL":  # as Emacs spells it
        base = "Backspace"
    elif len(base) > 1:
        if base.lower() not in _SPELLINGS:
            raise ValueError(written)
        base = _SPELLINGS[base.lower()]
    elif base == " ":
        base = "Space"
    elif "C" in modifiers:
        base = {"@": "Space", "/": "_"}.get(base, base.lower())
        if base in _SAME_WITH_CONTROL:
            modifiers.remove("C")
            base = _SAME_WITH_CONTROL[base]
    elif "S" in modifiers and base.isalpha():
        modifiers.remove("S")
        base = base.upper()
    return _join(modifiers, base)


def parse_keys(written: str) -> tuple[str, ...]:
    """Read keys separated by spaces, as in `C-x C-s`."""
    if not written.split():
        raise ValueError(written)
    return tuple(normalize(word) for word in written.split())


def parse_typed(typed: str) -> list[str]:
    """Read characters as they are typed, with other keys in angle brackets, as in `cwfoo<Esc>`."""
    keys = []
    for match in _TYPED.finditer(typed):
        try:
            keys.append(normalize(match[1]) if match[1] else key_of(match[2]))
        except ValueError:
            keys.extend(map(key_of, match[0]))
    return keys


def format_keys(keys: Iterable[str]) -> str:
    return " ".join(keys)


def key_of(char: str) -> str:
    """The key for which a terminal sends this character."""
    if char in _KEY_OF_CHAR:
        return _KEY_OF_CHAR[char]
    return "C-" + chr(ord(char) + 0x40).lower() if char < " " else char


def char_of(key: str) -> str | None:
    """The printable character that a key types."""
    return key if len(key) == 1 else " " if key == "Space" else None


def raw_of(key: str) -> str | None:
    """The character that a key sends, be it a control character."""
    if len(key) == 3 and key.startswith("C-") and "@" <= key[2].upper() <= "_":
        return chr(ord(key[2]) & 0x1F)
    return key if len(key) == 1 else _CHAR_OF_KEY.get(key)


def with_meta(key: str) -> str:
    modifiers, base = _split(key)
    return _join(modifiers | {"M"}, base)


def without_meta(key: str) -> str | None:
    """The key that follows Esc when this one is sent, or None if it has no Meta."""
    if "M-" not in key:
        return None
    modifiers, base = _split(key)
    return _join(modifiers - {"M"}, base)
