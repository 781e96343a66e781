"""What each source of the corpus is, and how much it counts, as tools/sources.toml says."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

MANIFEST = Path(__file__).parents[1] / "sources.toml"
WHOLE = 1 << 30  # sentences: more than any source has


class Source(NamedTuple):
    kind: str
    weight: float = 1.0
    held_out: int = 0
    share: float = 1.0


@cache
def manifest() -> dict[str, Any]:
    return tomllib.loads(MANIFEST.read_text("utf-8"))


def source(name: str) -> Source:
    """A source that the manifest lacks counts in full."""
    entry = manifest()["corpus"].get(name, {"kind": "other"})
    found = {field: entry[field] for field in Source._fields if field in entry}
    return Source(**found | ({"held_out": WHOLE} if found.get("held_out") == "whole" else {}))
