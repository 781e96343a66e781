"""The language of messages."""

import os


def is_japanese() -> bool:
    """Whether the locale asks for Japanese, by the POSIX order of precedence."""
    for name in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value.startswith("ja")
    return False


def tr(english: str, japanese: str) -> str:
    """Pick a message's wording. The two stand side by side so that neither goes stale."""
    return japanese if is_japanese() else english
