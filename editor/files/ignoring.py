"""The patterns of a `.gitignore`, for where git cannot be asked. As in git, they match a name's bytes."""

import os
import re
from contextlib import suppress
from typing import NamedTuple

_LARGEST_FILE = 1_000_000  # bytes
_LONGEST_PATTERN = 4096  # bytes, as a path is

_PIECE = re.compile(rb"\*+|\[[!^]?+\]?+(?:\[:[a-z]+:\]|\\.|[^\]])*+\]|\\.|.", re.DOTALL)
_MEMBER = re.compile(rb"\[:([a-z]+):\]|\\?(.)(?:-\\?(.))?", re.DOTALL)
_CLASSES = {
    b"alnum": b"0-9A-Za-z",
    b"alpha": b"A-Za-z",
    b"blank": rb" \t",
    b"cntrl": rb"\x00-\x1f\x7f",
    b"digit": b"0-9",
    b"graph": b"!-~",
    b"lower": b"a-z",
    b"print": b" -~",
    b"punct": rb"!-/:-@\[-`{-~",
    b"space": rb" \t\n\r",
    b"upper": b"A-Z",
    b"xdigit": b"0-9A-Fa-f",
}


class _Pattern(NamedTuple):
    regex: re.Pattern[bytes]  # for a whole path, with a slash at its end
    ignores: bool  # False after `!`
    only_folders: bool


class IgnoreFile:
    """As in git, a link is not followed, and a malformed pattern matches nothing."""

    def __init__(self, folder: str, name: str = ".gitignore") -> None:
        """`folder` ends in a slash. The patterns are relative to it."""
        self._folder = folder
        self.patterns: list[_Pattern] = []
        if os.path.isfile(path := os.path.join(folder, name)) and not os.path.islink(path):
            with suppress(OSError), open(path, "rb") as file:
                lines = file.read(_LARGEST_FILE).removeprefix(b"\xef\xbb\xbf").split(b"\n")
                self.patterns = list(filter(None, (_parse(line.removesuffix(b"\r")) for line in lines)))

    def verdict(self, path: str, is_folder: bool) -> bool | None:
        """True if it is ignored, False if it is taken back in, and None if no pattern speaks of it."""
        name = os.fsencode(path.removeprefix(self._folder)) + b"/"
        for regex, ignores, only_folders in reversed(self.patterns):
            if (is_folder or not only_folders) and regex.fullmatch(name):
                return ignores
        return None


def _parse(line: bytes) -> _Pattern | None:
    if line.startswith(b"#") or len(line) > _LONGEST_PATTERN:
        return None
    pieces: list[bytes] = _PIECE.findall(line.removeprefix(b"!"))
    while pieces[-1:] == [b" "]:
        pieces.pop()
    if only_folders := pieces[-1:] == [b"/"]:
        pieces.pop()
    if not pieces or b"[" in pieces or b"\\" in pieces:
        return None
    levels: list[list[bytes]] = [[]]
    for piece in pieces:
        if piece in (b"/", b"\\/"):
            levels.append([])
        else:
            levels[-1].append(piece)
    if len(levels) == 1:  # a name without a slash counts at any depth
        levels.insert(0, [b"**"])
    elif not levels[0]:
        del levels[0]
    if _is_any_depth(levels[-1]):  # what is inside a folder, and not the folder
        levels.append([b"*"])
    try:
        parts = [None if _is_any_depth(level) else _name_regex(level) for level in levels]
    except KeyError:  # an unknown class
        return None
    return _Pattern(re.compile(_joined(parts, rb"(?:[^/]++/)*")), not line.startswith(b"!"), only_folders)


def _is_any_depth(level: list[bytes]) -> bool:
    return len(level) == 1 and level[0].startswith(b"**")


def _name_regex(pieces: list[bytes]) -> bytes:
    return _joined([*map(_byte_regex, pieces), b"/"], rb"[^/]*")


def _byte_regex(piece: bytes) -> bytes | None:
    """None for a wildcard that stands for any number of bytes."""
    if piece.startswith(b"*"):
        return None
    if not piece.startswith(b"["):
        return rb"[^/]" if piece == b"?" else re.escape(piece[-1:])
    is_negated = piece[1:2] in (b"!", b"^")
    members = (
        _CLASSES[name] if name else re.escape(first) + (b"-" + re.escape(last) if last > first else b"")
        for name, first, last in _MEMBER.findall(piece[1 + is_negated : -1])
    )
    return b"(?!/)[" + b"^" * is_negated + b"".join(members) + b"]"


def _joined(parts: list[bytes | None], wildcard: bytes) -> bytes:
    """One expression of some parts, in which None stands for the wildcard.

    What lies between two wildcards may as well match at the first place that it can, so no other place is tried.
    That keeps `*a*a*a*b` from trying every way to share a name among its stars.
    """
    runs = [b""]
    for part in parts:
        if part is None:
            runs.append(b"")
        else:
            runs[-1] += part
    if len(runs) == 1:
        return runs[0]
    return runs[0] + b"".join(b"(?>" + wildcard + b"?" + run + b")" for run in runs[1:-1]) + wildcard + runs[-1]
