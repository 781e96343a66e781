"""The headings of a document, and the sections that they begin."""

from itertools import accumulate
from typing import NamedTuple

from conversion.markup import Syntax
from conversion.markup.scanning import front_matter, scan
from editor.text.blocks import syntax_in
from editor.text.buffer import Buffer
from editor.text.position import Pos


class Section(NamedTuple):
    line: int
    depth: int  # from 0, among the levels that the document uses
    title: str
    characters: int  # with its heading and subsections, without line ends


def sections_in(buffer: Buffer) -> list[Section]:
    return sections(buffer.lines, syntax_in(buffer))


def section_beyond(found: list[Section], pos: Pos, count: int) -> Section | None:
    """The one that starts `count` headings after a place, or before it. A count that overshoots stops at the last."""
    ahead = [each for each in found if (Pos(each.line, 0) > pos if count > 0 else Pos(each.line, 0) < pos)]
    ahead = ahead if count > 0 else ahead[::-1]
    return ahead[: max(1, abs(count))][-1] if ahead else None


def sections(lines: list[str], syntax: Syntax) -> list[Section]:
    headings = _headings(lines, syntax)
    depths = {level: depth for depth, level in enumerate(sorted({level for _, level, _ in headings}))}
    before = [0, *accumulate(map(len, lines))]
    ends = dict.fromkeys(depths, len(lines))  # by level, where a section ends that begins above this point
    found = []
    for line, level, title in reversed(headings):
        found.append(Section(line, depths[level], title, before[ends[level]] - before[line]))
        ends |= {other: line for other in ends if other >= level}
    return found[::-1]


def _headings(lines: list[str], syntax: Syntax) -> list[tuple[int, int, str]]:
    """Line, level and title. Where the syntax has no order of underlines, the document's first uses set it."""
    found: list[tuple[int, int, str]] = []
    levels, block, is_text = list(syntax.levels), None, False
    for number in range(front_matter(lines), len(lines)):
        line, in_block, follows_text = lines[number], block is not None, is_text
        block, is_text = scan(syntax, line, block)[1], False
        if in_block and (block or line.lstrip()[:1] in "`~$\\#"):
            continue
        if match := next(filter(None, (pattern.match(line) for pattern in syntax.headings)), None):
            level = levels.index(match["level"]) + 1 if match["level"] in levels else len(match["level"])
            found.append((number, level, match["title"].strip()))
        elif not (match := syntax.underline.match(line)):
            is_text = bool(line.strip()) and not block and not syntax.lead.fullmatch(line.split()[0] + " ")
        elif follows_text:
            has_overline = number > 1 and lines[number - 2] == line and not syntax.levels
            if (style := match[1] * (1 + has_overline)) not in levels:
                levels.append(style)
            found.append((number - 1, levels.index(style) + 1, lines[number - 1].strip()))
    return found
