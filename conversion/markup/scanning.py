"""Finds a syntax's regions, a line at a time."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from conversion.markup.syntax import Region, Syntax

_LONGEST_FRONT_MATTER = 100  # lines


class Open(NamedTuple):
    """A region that has begun, and what will end it."""

    region: Region
    close: re.Pattern[str]


class Span(NamedTuple):
    """A region's part of one line, with its opening and closing marks."""

    start: int
    end: int
    region: Region
    closed: bool


def scan(syntax: Syntax, line: str, block: Open | None = None, typing: bool = False) -> tuple[list[Span], Open | None]:
    """The regions of a line that starts inside `block`, and the block that the next line starts in.

    In finished text a mark that nothing closes is only a mark. While `typing`, its region is still open.
    """
    spans, at = [], 0
    if block:
        if not (closing := block.close.search(line)):
            return [Span(0, len(line), block.region, False)], block
        spans.append(Span(0, at := closing.end(), block.region, True))
    openings = [(found, region) for region in syntax.regions if (found := region.open.search(line, at))]
    while openings:
        found, region = min(openings, key=lambda opening: opening[0].start())
        close = re.compile(region.close.replace(r"\1", re.escape(found[1])) if found.lastindex else region.close)
        if closing := (close.match if region.anchored else close.search)(line, found.end()):
            spans.append(Span(found.start(), at := closing.end(), region, True))
        elif region.block or typing or region.prose or region.kind in ("command", "link"):
            spans.append(Span(found.start(), len(line), region, False))
            return spans, Open(region, close) if region.block else None
        else:
            at = found.end()
        openings = [
            (later, each)
            for earlier, each in openings
            if (later := earlier if earlier.start() >= at else each.open.search(line, at))
        ]
    return spans, None


def front_matter(lines: list[str]) -> int:
    """How many lines the settings at the top of a Markdown file take."""
    fence = lines[0].rstrip() if lines else ""
    rest = [line.rstrip() for line in lines[1:_LONGEST_FRONT_MATTER]]
    is_settings = fence in ("---", "+++") and fence in rest and re.match(r"[\w-]+\s*[:=]", rest[0], re.ASCII)
    return rest.index(fence) + 2 if is_settings else 0


def prose_spans(text: str, syntax: Syntax) -> Iterator[tuple[int, int]]:
    """The start and end of each stretch of prose. None holds a line end."""
    lines = text.split("\n")
    first = front_matter(lines)
    offset, block = sum(map(len, lines[:first])) + first, None
    for line in lines[first:]:
        spans, block = scan(syntax, line, block)
        gaps = [(span.start, span.start + 1 if span.region.prose else span.end) for span in spans]
        gaps += [found.span() for found in syntax.skipped.finditer(line)]
        at = 0
        for start, end in (*sorted(gaps), (len(line.rstrip("\r")), len(line))):
            if line[at:start].strip():
                yield offset + at, offset + start
            at = max(at, end)
        offset += len(line) + 1
