"""Which format a file has."""

from functools import lru_cache
from pathlib import PurePath

PLAIN = "text"
COMMIT = "commit"
_SUFFIXES = {
    "markdown": ("md", "markdown", "mdown", "mkd", "mdx", "qmd", "rmd"),
    "latex": ("tex", "ltx", "latex", "sty", "cls"),
    "org": ("org",),
    "rst": ("rst", "rest"),
    "review": ("re",),
}
_FORMATS = {suffix: name for name, suffixes in _SUFFIXES.items() for suffix in suffixes}
_GIT_MESSAGES = ("COMMIT_EDITMSG", "MERGE_MSG", "SQUASH_MSG", "TAG_EDITMSG", "NOTES_EDITMSG", "EDIT_DESCRIPTION")


@lru_cache(64)
def format_of(filename: str | PurePath) -> str:
    path = PurePath(filename)
    return COMMIT if path.name in _GIT_MESSAGES else _FORMATS.get(path.suffix[1:].lower(), PLAIN)
