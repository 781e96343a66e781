"""Symbols by name, and by the symbol that is easiest to type."""

from functools import cache
from pathlib import Path

from conversion.kana import to_narrow, to_wide
from conversion.rewriters.respelling import respell, split_name
from conversion.types import Bunsetsu, Candidate


@cache
def _symbols() -> dict[str, list[str]]:
    table: dict[str, list[str]] = {}
    for line in Path(__file__).with_name("symbols.tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            names, symbols = line.split("\t")
            for name in names.split(" "):
                table.setdefault(name, []).extend(symbols.split(" "))
    return table


def named(bunsetsu: Bunsetsu) -> list[Candidate]:
    """やじるし gives → ← ↑ ↓."""
    if not (found := split_name(bunsetsu, _symbols())):
        return []
    name, particles = found
    return [respell(bunsetsu, symbol + particles) for symbol in _symbols()[name]]


def related(bunsetsu: Bunsetsu) -> list[Candidate]:
    """A bunsetsu of nothing but marks is offered narrow first, since ＃ and － are mostly wanted as Markdown."""
    typed = bunsetsu.reading.replace("ー", "-")
    if any(char.isalnum() for char in typed) or not (narrow := to_narrow(typed)).isascii():
        return []
    return [respell(bunsetsu, narrow)]


def other_widths(bunsetsu: Bunsetsu) -> list[Candidate]:
    return [respell(bunsetsu, width(bunsetsu.text)) for width in (to_narrow, to_wide)]
