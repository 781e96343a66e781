"""Abbreviations: short words that turn into longer text as soon as they are ended, for both key maps."""

from collections.abc import Callable, Container
from typing import NamedTuple

from editor.text.words import script_of

_LONGEST = 100  # characters of a name


class Found(NamedTuple):
    start: int  # the column of what was typed, which ends where the search began
    name: str


def abbreviation_before(
    names: Container[str], line: str, col: int, is_word: Callable[[str], bool], floor: int = 0, any_case: bool = False
) -> Found | None:
    """The abbreviation that ends at a column, and starts at `floor` or later.

    It is a whole word (`teh`), signs and one letter (`#i`), or anything between blanks that ends in a sign (`def#`).
    Japanese has no spaces, so a word also starts where the script changes. With `any_case`, `Teh` finds `teh`.
    """
    if col <= floor:
        return None
    kind = (is_word(line[col - 2]) if col > 1 else True) if is_word(line[col - 1]) else None
    start = col - 1
    while start > floor and not line[start - 1].isspace() and kind in (None, is_word(line[start - 1])):
        start -= 1
    for at in range(max(start, col - _LONGEST), col):
        if at == start or (not line[at - 1 : at + 1].isascii() and script_of(line[at - 1]) != script_of(line[at])):
            typed = line[at:col]
            for name in (typed, typed.lower())[: 1 + any_case]:
                if name in names:
                    return Found(at, name)
    return None


def is_abbreviation(name: str, is_word: Callable[[str], bool]) -> bool:
    """Whether typing this name could ever be recognised."""
    return not any(map(str.isspace, name)) and abbreviation_before({name}, name, len(name), is_word) is not None
