"""The headings of a document, and the sections that they begin."""

from itertools import accumulate
from typing import NamedTuple

from editor.text.blocks import syntax_in
from editor.text.buffer import Buffer
from editor.text.position import Pos


class Section(NamedTuple):
    line: int
    depth: int  # from 0, among the levels that the document uses
    title: str
    characters: int  # with its heading and subsections, without line ends and ruby


def section_beyond(found: list[Section], pos: Pos, count: int) -> Section | None:
    """The one that starts `count` headings after a place, or before it. A count that overshoots stops at the last."""
    ahead = [each for each in found if (Pos(each.line, 0) > pos if count > 0 else Pos(each.line, 0) < pos)]
    ahead = ahead if count > 0 else ahead[::-1]
    return ahead[: max(1, abs(count))][-1] if ahead else None


def sections_in(buffer: Buffer) -> list[Section]:
    from conversion.markup import Document

    document = Document(buffer.lines, syntax_in(buffer))
    if not (headings := document.headings):
        return []
    depths = {level: depth for depth, level in enumerate(sorted({heading.level for heading in headings}))}
    sizes = list(map(len, buffer.lines))
    for line, spans in document.annotations.items():
        sizes[line] -= sum(end - start for start, end in spans)
    before = [0, *accumulate(sizes)]
    ends = dict.fromkeys(depths, len(sizes))  # by level, where a section ends that begins above this point
    found = []
    for line, level, title in reversed(headings):
        found.append(Section(line, depths[level], title, before[ends[level]] - before[line]))
        ends |= {other: line for other in ends if other >= level}
    return found[::-1]
