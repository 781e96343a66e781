"""Symbols, emoji and kaomoji by name, and symbols by the one that is easiest to type."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from conversion.lexicon.tables import open_table
from conversion.rewriters.respelling import find_names, respell
from conversion.script.kana import is_hiragana, to_narrow
from conversion.types import Bunsetsu, Candidate


@cache
def _listed(file_name: str, separator: str) -> dict[str, list[str]]:
    table: dict[str, list[str]] = {}
    for line in Path(__file__).with_name(file_name).read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            names, symbols = line.split("\t", 1)
            for name in names.split(" "):
                table.setdefault(name, []).extend(symbols.split(separator))
    return table


def named(bunsetsu: Bunsetsu, following: Sequence[Bunsetsu]) -> list[Candidate]:
    """やじるし gives → ← ↑ ↓."""
    table = _listed("symbols.tsv", " ")
    return [each.spelled(text) for each in find_names(bunsetsu, following, table.get) for text in table[each.name]]


def emoji(bunsetsu: Bunsetsu, following: Sequence[Bunsetsu]) -> list[Candidate]:
    """ねこ gives 🐈, and まるいち ①."""
    table = open_table("emoji")
    found = find_names(bunsetsu, following, lambda name: is_hiragana(name[0]) and table[name], whole_words=True)
    return [each.spelled(text) for each in found for text in table[each.name]]


def name_of(symbol: str) -> str:
    """What an emoji is called, which helps where a terminal draws it small or not at all."""
    return "" if symbol.isalnum() else "".join(open_table("emoji")[symbol][:1])


def kaomoji(bunsetsu: Bunsetsu, following: Sequence[Bunsetsu]) -> list[Candidate]:
    """にこにこ gives (^_^), and かおもじ gives them all."""
    table = _listed("kaomoji.tsv", "\t")
    table = table | {"かおもじ": [face for faces in table.values() for face in faces]}
    found = find_names(bunsetsu, following, table.get, whole_words=True)
    return [each.spelled(text) for each in found for text in table[each.name]]


def related(bunsetsu: Bunsetsu) -> list[Candidate]:
    """A bunsetsu of nothing but marks is offered narrow first, since ＃ and － are mostly wanted as Markdown."""
    typed = bunsetsu.reading.replace("ー", "-")
    if any(char.isalnum() for char in typed) or not (narrow := to_narrow(typed)).isascii():
        return []
    return [respell(bunsetsu, narrow)]
