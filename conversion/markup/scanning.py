"""Finds the markup inside a paragraph, in one pass."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from conversion.markup.syntax import Leaves, Region, Syntax

_LONGEST_BACK = 64  # characters; an address's scheme, or the name before its @
_compiled = lru_cache(maxsize=512)(re.compile)


class Span(NamedTuple):
    """A piece of markup, with its opening and closing marks."""

    start: int
    end: int
    region: Region
    opening: re.Match[str]
    content_end: int  # where the closing mark starts
    closed: bool = True


class _Closings:
    """Remembers its searches, so that many openings that nothing closes do not each read to the end."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._next: dict[str, re.Match[str] | None] = {}
        self._partners: dict[str, dict[int, int]] = {}

    def of(self, region: Region, opening: re.Match[str]) -> tuple[int, int] | None:
        at = opening.end()
        if region.pair:
            if region.pair not in self._partners:
                self._partners[region.pair] = _partners(self._text, region.pair)
            end = self._partners[region.pair].get(self._text.rfind(region.pair[0], opening.start(), at))
            return None if end is None else (end, end + 1)
        close = region.close.replace(r"\1", re.escape(opening[1])) if r"\1" in region.close else region.close
        if close not in self._next or ((known := self._next[close]) and known.start() < at):
            self._next[close] = _compiled(close).search(self._text, at)
        return found.span() if (found := self._next[close]) else None


@cache
def _brackets(pair: str) -> re.Pattern[str]:
    return re.compile(rf"\\.|[{re.escape(pair)}]")


def _partners(text: str, pair: str) -> dict[int, int]:
    """For each opening bracket, the place of the one that closes it. A backslash hides one."""
    found, waiting = {}, []
    for bracket in _brackets(pair).finditer(text):
        if bracket[0] == pair[0]:
            waiting.append(bracket.start())
        elif bracket[0] == pair[1] and waiting:
            found[waiting.pop()] = bracket.start()
    return found


def scan(syntax: Syntax, text: str, start: int = 0, typing: bool = False, blocks: bool = False) -> Iterator[Span]:
    """The markup of `text`, in order.

    In finished text a mark that nothing closes is only a mark. While `typing`, its region is open to the end.
    With `blocks`, so is one that opens a block.
    """
    at = done = start
    search, openings, closings, has_base = syntax.trigger.search, syntax.openings, None, False
    while trigger := search(text, at):
        first, at = trigger.span()
        for pattern, region in openings[trigger[0]]:
            if (region.after_base and not has_base) or not (opening := pattern.match(text, first)):
                continue
            content_end = end = opening.end()
            if region.close or region.pair:
                closings = closings or _Closings(text)
                if not (closing := closings.of(region, opening)):
                    if (typing and region.kind) or (blocks and region.block and region.block(opening)):
                        yield Span(first, len(text), region, opening, len(text), False)
                        return
                    continue
                content_end, end = closing
                if region.accepts and not region.accepts(text, opening.end(), content_end):
                    continue
            if region.tail and (tail := _compiled(region.tail).match(text, end)):
                end = tail.end()
            if region.back:
                if not (back := _compiled(region.back).search(text, max(done, first - _LONGEST_BACK), first)):
                    continue
                first = back.start()
            if region.leaves is Leaves.BASE or region.leaves is Leaves.READING:
                has_base = region.leaves is Leaves.BASE
            yield Span(first, end, region, opening, content_end)
            at = done = end
            break
