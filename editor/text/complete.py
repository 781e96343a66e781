"""Completing a word from the words of a text, for both key maps."""

import re
from collections.abc import Callable, Iterable, Iterator
from os.path import commonprefix
from unicodedata import combining

Joins = Callable[[str, str], bool]  # whether two neighbouring characters are in one word


def common_start(texts: list[str]) -> str:
    """What they all start with. A decomposed ガ is not cut down to カ."""
    size = len(commonprefix(texts))  # noqa: RUF071  # by characters is what we want
    while size and any(combining(text[size]) for text in texts if len(text) > size):
        size -= 1
    return texts[0][:size]


def word_start(line: str, col: int, joins: Joins) -> int:
    """The start of the word that holds the character at `col`."""
    while col > 0 and joins(line[col - 1], line[col]):
        col -= 1
    return col


def word_end(line: str, col: int, joins: Joins) -> int:
    """The end of the word that holds the character before `col`."""
    while 0 < col < len(line) and joins(line[col - 1], line[col]):
        col += 1
    return col


def completions(
    lines: Iterable[str], stem: str, joins: Joins, ignore_case: bool, backward: bool = False
) -> Iterator[tuple[str, str]]:
    """Each word that is longer than the stem and starts with it, with the rest of its line.

    An empty stem gives the words of two characters or more.
    """
    opening = re.compile(f"(?=({re.escape(stem) or '.'}))", re.IGNORECASE if ignore_case else 0)
    for line in filter(opening.search, lines):
        for start, typed in [found.span(1) for found in opening.finditer(line)][:: -1 if backward else 1]:
            if not (start and joins(line[start - 1], line[start])) and (end := word_end(line, typed, joins)) > typed:
                yield line[start:end], line[end:]
