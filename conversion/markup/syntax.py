"""The syntaxes of syntaxes.toml, which also says what each field means."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path, PurePath
from typing import Any

PLAIN = "text"
_NEVER = "(?!)"
_ADDRESSES = (r"(?:https?|ftp|file)://[!-~]+", r"(?<![\w.+-])(?a:[\w.+-]+@[\w-]+(?:\.[\w-]+)+)")


@dataclass(frozen=True, slots=True)
class Region:
    kind: str  # code, math, link or command; empty for an escape or a comment
    open: re.Pattern[str]
    close: str
    block: bool = False
    anchored: bool = False  # `close` must match straight after the opening
    prose: bool = False  # its text is prose, in which no other region opens


@dataclass(frozen=True, slots=True, eq=False)
class Syntax:
    name: str
    regions: tuple[Region, ...]
    skipped: re.Pattern[str]
    typed: bool  # whether it changes how keys are read
    marks: str
    doubled: str
    lead: re.Pattern[str]
    late_lead: re.Pattern[str]
    headings: tuple[re.Pattern[str], ...]
    underline: re.Pattern[str]
    levels: tuple[str, ...]
    links: bool


@cache
def _tables() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("syntaxes.toml").read_text("utf-8"))


@cache
def syntax_named(name: str) -> Syntax:
    """By its name or a suffix, as `latex` or `tex`. Any other name is plain text."""
    known = (each for each, table in _tables().items() if name == each or f".{name}" in table["suffixes"])
    if (found := next(known, PLAIN)) != name:
        return syntax_named(found)
    table = _tables()[name]
    return Syntax(
        name,
        tuple(Region(**{**region, "open": re.compile(region["open"])}) for region in table["regions"]),
        re.compile("|".join((*_ADDRESSES, *table.get("skipped", ())))),
        table.get("typed", True),
        table.get("marks", ""),
        table.get("doubled", ""),
        re.compile(table.get("lead", _NEVER)),
        re.compile(table.get("late_lead", _NEVER)),
        tuple(map(re.compile, table.get("headings", ()))),
        re.compile(table.get("underline", _NEVER)),
        tuple(table.get("levels", ())),
        table.get("links", False),
    )


@lru_cache(64)
def syntax_of(filename: str | PurePath) -> Syntax:
    return syntax_named(PurePath(filename).suffix[1:].lower())
