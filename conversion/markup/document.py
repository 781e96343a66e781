"""The one reading of a document, on which learning, counting, the outline and proofreading all rest."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from conversion.markup.lines import Unclosed, read_lines
from conversion.markup.paragraphs import GAP, Paragraph, Piece, Source, annotations, paragraphs_of, without_annotations
from conversion.markup.ruby import MAY_ANNOTATE, run_in_title
from conversion.markup.scanning import scan
from conversion.markup.syntax import PROSE_KINDS, Syntax
from conversion.pacing.pause import Pause, carry_on

_LONGEST_RUN = 200  # lines, after which a paragraph is cut at the end of a sentence, so that work comes in small steps
_ENDS_SENTENCE = re.compile(r"[。．！？.][」』）]?\s*$")


class Heading(NamedTuple):
    line: int
    level: int  # a smaller one holds the larger ones after it
    title: str  # as written, without ruby


class _Run(NamedTuple):
    """Lines that make one paragraph, unless markup inside them breaks it."""

    pieces: list[Piece]
    kind: str
    level: int | str = 0


class Document:
    """Each part is worked out when it is first asked for. Lines and columns count from 0."""

    def __init__(self, text: str | Sequence[str], syntax: Syntax, pause: Pause = carry_on) -> None:
        self.lines = text.split("\n") if isinstance(text, str) else text
        self.syntax, self._pause = syntax, pause

    def __iter__(self) -> Iterator[Paragraph]:
        """The paragraphs, read only as far as they are asked for."""
        syntax = self.syntax
        for pieces, kind, _ in self._runs():
            if kind == "cell":
                parts: Sequence[Sequence[Piece]] = [[cell] for piece in pieces for cell in _cells(syntax, piece)]
            else:
                parts = _unwrapped(syntax, pieces) if syntax.wraps and len(pieces) > 1 else (pieces,)
            for part in parts:
                yield from paragraphs_of(syntax, part, kind)

    @cached_property
    def paragraphs(self) -> list[Paragraph]:
        return list(self)

    @cached_property
    def unclosed(self) -> list[Unclosed]:
        found: list[Unclosed] = []
        for _ in read_lines(self.syntax, self.lines, found):
            pass
        return found

    @cached_property
    def headings(self) -> list[Heading]:
        found, styles, syntax = [], list[str](), self.syntax
        for pieces, _, level in self._runs():
            if isinstance(level, str):
                styles += [level] * (level not in styles)
                level = styles.index(level) + 1
            if level:
                title = " ".join([piece.text.strip() for piece in pieces])
                found.append(Heading(pieces[0].line, level, run_in_title(title) or title))
            elif syntax.levels and any(syntax.sections.search(piece.text) for piece in pieces):
                source = Source(pieces)
                for span in scan(syntax, source.text):
                    if span.region.paragraph == "heading":
                        title = re.sub(
                            r"(?<!\s)[^\S\n]*+\n\s*", " ", source.text[span.opening.end() : span.content_end]
                        )
                        level = syntax.levels.index(span.opening["level"]) + 1
                        found.append(Heading(source.place(span.start)[0], level, title))
        return [each._replace(title=without_annotations(syntax, each.title).strip()) for each in found]

    @cached_property
    def annotations(self) -> dict[int, list[tuple[int, int]]]:
        """By line, the columns that ruby and notes take up. A count of characters leaves them out."""
        found: dict[int, list[tuple[int, int]]] = {}
        lines = read_lines(self.syntax, self.lines, []) if any(map(MAY_ANNOTATE.search, self.lines)) else ()
        for number, (line, text) in enumerate(zip(lines, self.lines, strict=False)):
            if line.kind not in ("code", "math") and MAY_ANNOTATE.search(text):
                row = Piece(number, 0, text)
                for _, column, part in _cells(self.syntax, row) if line.kind == "cell" else (row,):
                    for start, end in annotations(self.syntax, part):
                        found.setdefault(number, []).append((column + start, column + end))
        return found

    def _runs(self) -> Iterator[_Run]:
        run = None
        for number, line in enumerate(read_lines(self.syntax, self.lines, [])):
            self._pause()
            kind = line.kind
            if kind in PROSE_KINDS:
                piece = Piece(number, line.start, self.lines[number][line.start : line.end])
                if run and not line.fresh and kind not in ("heading", "cell") and not _is_complete(run):
                    run.pieces.append(piece)
                    continue
                if run:
                    yield run
                run = _Run([piece], kind, line.level)
            elif run and kind == "math":  # a displayed formula is part of its sentence
                if run.pieces[-1].text != GAP and run.kind != "heading":
                    run.pieces.append(Piece(number, 0, GAP))
            elif run and (kind != "comment" or line.fresh):
                yield _Run(run.pieces, "heading", line.level) if kind == "underline" else run
                run = None
        if run:
            yield run


def _is_complete(run: _Run) -> bool:
    size = len(run.pieces)
    if size < _LONGEST_RUN:
        return run.kind in ("heading", "cell")
    return size >= 2 * _LONGEST_RUN or _ENDS_SENTENCE.search(run.pieces[-1].text[-20:]) is not None


def _cells(syntax: Syntax, row: Piece) -> Iterator[Piece]:
    at = 0
    for border in syntax.cells.finditer(row.text):
        yield Piece(row.line, row.column + at, row.text[at : border.start()])
        at = border.end()
    yield Piece(row.line, row.column + at, row.text[at:])


def _unwrapped(syntax: Syntax, pieces: list[Piece]) -> list[list[Piece]]:
    assert syntax.wraps
    found: list[list[Piece]] = [[]]
    for piece, goes_on in zip(pieces, syntax.wraps([piece.text for piece in pieces]), strict=True):
        found[-1].append(piece)
        found += [] if goes_on else [[]]
    return [part for part in found if part]
