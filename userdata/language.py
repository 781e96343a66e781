"""The language of messages."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_is_forced = False


def is_japanese() -> bool:
    """Whether the locale asks for Japanese, by the POSIX order of precedence."""
    if _is_forced:
        return True
    for name in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value.startswith("ja")
    return False


def tr(english: str, japanese: str) -> str:
    """Pick a message's wording. The two stand side by side so that neither goes stale."""
    return japanese if is_japanese() else english


@contextmanager
def in_japanese() -> Iterator[None]:
    """Whatever the locale says. The environment stays as it is, since shell commands inherit it."""
    global _is_forced
    _is_forced = True
    try:
        yield
    finally:
        _is_forced = False
