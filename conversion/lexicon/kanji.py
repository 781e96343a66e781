"""What is known of single kanji: the Jōyō table, old forms (國 for 国) and other variants (髙 for 高)."""

from functools import cache
from typing import NamedTuple

from conversion.lexicon.tables import open_table
from conversion.script.kana import KANJI

_MARKS = "々〆〇"  # written like kanji, and allowed in any text


class Facts(NamedTuple):
    is_joyo: bool = False
    old: str = ""
    variants: str = ""


def facts_of(kanji: str) -> Facts:
    row = open_table("kanji")[kanji]
    return Facts(bool(row[0]), row[1], row[2]) if row else Facts()


def outside_joyo(text: str) -> str:
    """The kanji of `text` that the Jōyō table lacks."""
    return "".join([kanji for kanji in KANJI.findall(text) if kanji not in _MARKS and not facts_of(kanji).is_joyo])


@cache
def usual_forms() -> dict[int, str]:
    """For `str.translate`: the Jōyō kanji that each old or variant form outside that table stands for."""
    facts = {kanji: facts_of(kanji) for kanji in open_table("kanji")}
    joyo = {kanji: each for kanji, each in facts.items() if each.is_joyo}
    variants = {ord(form): kanji for kanji, each in joyo.items() for form in each.variants if form not in joyo}
    return variants | {ord(form): kanji for kanji, each in joyo.items() for form in each.old if form not in joyo}
