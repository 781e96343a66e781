"""Turns the lines of a paragraph into running prose, with a map back to where each character stands."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from conversion.markup.ruby import BARE_BASE, LONGEST_BASE
from conversion.markup.scanning import Span, scan
from conversion.markup.syntax import Leaves, Syntax

GAP = "\ufffc"  # stands in the prose for code, a formula, an address or a reference
_DEEPEST_ASIDE = 4  # a footnote in a caption in a heading is as deep as writers go
_NARROW = "\u2000"  # writing below this character puts spaces between its words
_BETWEEN_READINGS = re.compile(r"[|\s]")


class Piece(NamedTuple):
    """A stretch of one line."""

    line: int
    column: int
    text: str


class Ruby(NamedTuple):
    base: str
    reading: str
    start: int  # of the base, in its paragraph's text
    end: int


class Paragraph(NamedTuple):
    text: str
    kind: str  # text, heading, item, cell, quote, note or comment
    starts: Sequence[int]  # of each stretch of `text` that is unbroken in the source
    sources: Sequence[tuple[int, int]]  # the line and column of each
    rubies: Sequence[Ruby] = ()

    def place(self, index: int) -> tuple[int, int]:
        """The line and column of a character, from 0."""
        at = bisect_right(self.starts, index) - 1
        line, column = self.sources[at]
        return line, column + index - self.starts[at]

    def places(self, start: int, end: int) -> list[tuple[int, int, int]]:
        """The line and the columns of each stretch of source that makes `text[start:end]`."""
        inner = self.starts[bisect_right(self.starts, start) : bisect_right(self.starts, end - 1)]
        found: list[tuple[int, int, int]] = []
        for first, last in zip((start, *inner), (*inner, end), strict=True):
            line, column = self.place(first)
            begin = found.pop()[1] if found and found[-1][::2] == (line, column) else column
            found.append((line, begin, column + last - first))
        return found


class Source:
    """The pieces of a paragraph as one text, with a line end between them."""

    def __init__(self, pieces: Sequence[Piece]) -> None:
        self.pieces, self.text = pieces, "\n".join([piece.text for piece in pieces])
        self._starts = [0, *accumulate(len(piece.text) + 1 for piece in pieces)]

    def place(self, index: int) -> tuple[int, int]:
        at = bisect_right(self._starts, index) - 1
        return self.pieces[at].line, self.pieces[at].column + index - self._starts[at]

    def part(self, start: int, end: int) -> list[Piece]:
        found = []
        for text in self.text[start:end].split("\n"):
            found.append(Piece(*self.place(start), text))
            start += len(text) + 1
        return found


class _Builder:
    """Gathers prose. Where markup or a line end is taken out, a space stays only between Latin words."""

    def __init__(self, source: Source, kind: str) -> None:
        self._source, self.kind = source, kind
        self._parts: list[str] = []
        self._starts: list[int] = []
        self._sources: list[tuple[int, int]] = []
        self._rubies: list[Ruby] = []
        self._size = 0
        self._space: int | None = None  # where white space was passed over since the last part
        self._wrapped = False
        self._plain = 0  # the first part since the last markup
        self.base: int | None = None  # the first part of a ruby's base

    def add(self, start: int, end: int) -> None:
        self._plain = len(self._parts)
        for index, text in enumerate(self._source.text[start:end].split("\n")):
            if index:
                self._space, self._wrapped = start - 1, True
            if inner := text.strip(" \t\r"):
                margin = text.find(inner[0])
                if margin and self._space is None:
                    self._space = start
                self.put(inner, start + margin)
                self._space = start + margin + len(inner) if margin + len(inner) < len(text) else None
            elif text and self._space is None:
                self._space = start
            start += len(text) + 1

    def put(self, text: str, at: int) -> None:
        if self._space is not None and self._parts:
            narrow = (self._parts[-1][-1] < _NARROW) + (text[0] < _NARROW)
            if narrow > self._wrapped:
                self._append(" ", self._space)
        self._space, self._wrapped = None, False
        self._append(text, at)

    def _append(self, text: str, at: int) -> None:
        self._parts.append(text)
        self._starts.append(self._size)
        self._sources.append(self._source.place(at))
        self._size += len(text)

    def begin_base(self) -> None:
        self.base = len(self._parts)

    def read_as(self, reading: str) -> None:
        if self.base is not None:
            base = "".join(self._parts[self.base :]).lstrip(" ")
        else:
            found = BARE_BASE.search("".join(self._parts[self._plain :])[-LONGEST_BASE:])
            base = found[0] if found else ""
        if base and reading and GAP not in base:
            self._rubies.append(Ruby(base, _BETWEEN_READINGS.sub("", reading), self._size - len(base), self._size))
        self.base = None

    def finished(self) -> Iterator[Paragraph]:
        if (text := "".join(self._parts)).strip(f"{GAP} 　"):
            yield Paragraph(text, self.kind, self._starts, self._sources, self._rubies)


def paragraphs_of(syntax: Syntax, pieces: Sequence[Piece], kind: str, depth: int = 0) -> Iterator[Paragraph]:
    """The paragraph that these pieces make, or several if markup breaks it. Its footnotes follow it."""
    if len(pieces) == 1 and not syntax.trigger.search(text := pieces[0].text):
        if text.strip(f"{GAP} \t\r　"):
            inner = text.strip(" \t\r")
            yield Paragraph(inner, kind, (0,), ((pieces[0].line, pieces[0].column + text.find(inner[0])),))
        return
    source = Source(pieces)
    builder, at, asides = _Builder(source, kind), 0, list[Span]()
    for span in scan(syntax, source.text):
        leaves, opening = span.region.leaves, span.opening
        if leaves is Leaves.ITSELF:
            continue
        builder.add(at, span.start)
        at, has_text = span.end, "text" in opening.re.groupindex
        if leaves is Leaves.GAP:
            builder.put(GAP, span.start)
        elif leaves is Leaves.BASE:
            builder.begin_base()
        elif leaves is Leaves.READING:
            builder.read_as(opening["text"] if has_text else "")
            if opening[0].lower().startswith("<rt"):  # one <ruby> may hold several pairs
                builder.begin_base()
        elif leaves is Leaves.BREAK or span.region.paragraph == "heading":
            yield from builder.finished()
            yield from _asides(syntax, source, [*asides, span] if leaves is Leaves.ASIDE else asides, depth)
            following = span.region.paragraph if leaves is Leaves.BREAK else ""
            builder, asides = _Builder(source, following or kind), []
        elif leaves is Leaves.ASIDE:
            asides.append(span)
        elif has_text:
            builder.add(*opening.span("text"))
    builder.add(at, len(source.text))
    yield from builder.finished()
    yield from _asides(syntax, source, asides, depth)


def _asides(syntax: Syntax, source: Source, spans: list[Span], depth: int) -> Iterator[Paragraph]:
    for span in spans if depth < _DEEPEST_ASIDE else ():
        pieces = source.part(span.opening.end(), span.content_end)
        for paragraph in paragraphs_of(syntax, pieces, span.region.paragraph, depth + 1):
            yield paragraph._replace(kind="comment") if span.region.paragraph == "comment" else paragraph


def annotations(syntax: Syntax, text: str) -> Iterator[tuple[int, int]]:
    """Where ruby and notes stand in some prose: all of their markup and readings, but not the words that bear them."""
    for span in scan(syntax, text):
        if span.region.leaves in (Leaves.BASE, Leaves.READING, Leaves.NOTE):
            yield span.start, span.end
        elif span.region.leaves is Leaves.ASIDE:
            start = span.opening.end()
            for inner in scan(syntax, text[start : span.content_end]):
                if inner.region.leaves in (Leaves.BASE, Leaves.READING, Leaves.NOTE):
                    yield start + inner.start, start + inner.end


def without_annotations(syntax: Syntax, text: str) -> str:
    edges = [0, *(edge for span in annotations(syntax, text) for edge in span), len(text)]
    return "".join([text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)])
