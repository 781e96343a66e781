"""File names that look the same. macOS stores ガ as カ and a separate mark, and such names travel with their files."""

import os
from contextlib import suppress
from unicodedata import normalize


def composed(name: str) -> str:
    return normalize("NFC", name)


def as_on_disk(path: str) -> str:
    """The path with each part that does not exist spelled as a look-alike that does, if there is one."""
    if path.isascii() or os.path.lexists(os.path.expanduser(path)):
        return path
    found = ""
    for name in path.split("/"):
        if not name.isascii() and not os.path.lexists(os.path.expanduser(found + name)):
            with suppress(OSError, ValueError):
                neighbours = os.listdir(os.path.expanduser(found) or ".")
                name = min((each for each in neighbours if composed(each) == composed(name)), default=name)
        found += f"{name}/"
    return found[:-1]
