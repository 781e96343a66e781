"""Sentences, paragraphs and pages."""

import re

from editor.commands.motion import edge_error
from editor.emacs.scan.text import START, Lines
from editor.text.position import Pos

# An English sentence ends only before two spaces or a line end, so that "Mr. Smith" is not cut.
SENTENCE_END = re.compile("[.?!…‽][]\"'”’)}»›]*(?:$|[ \xa0]$|\t|[ \xa0]{2})|[。．？！]+")
_SPACE = " \t\n"


def separates(line: str) -> bool:
    return not line.strip(" \t\f")


def _starts_paragraph(line: str, prefix: str) -> bool:
    return separates(line) or line.startswith("\f") or not line.startswith(prefix) or separates(line[len(prefix) :])


def _paragraph_end(text: Lines, pos: Pos, prefix: str) -> Pos:
    number = pos.line
    while number < len(text) and separates(text[number].removeprefix(prefix)):
        number += 1
    number += 1
    while number < len(text) and not _starts_paragraph(text[number], prefix):
        number += 1
    return text.line_start(number)


def _paragraph_start(text: Lines, pos: Pos, prefix: str) -> Pos:
    if not pos.col and not text[pos.line - 1] and not separates(text[pos.line]):
        return Pos(pos.line - 1, 0)
    number = text.shift(pos, -1).line
    while number and separates(text[number].removeprefix(prefix)):
        number -= 1
    while number and not _starts_paragraph(text[number], prefix):
        number -= 1
    if separates(text[number].removeprefix(prefix)) and Pos(number + 1, 0) <= pos and number + 1 < len(text):
        number += bool(number or not separates(text[1]))
    return Pos(number - 1 if number and not text[number - 1] else number, 0)


def paragraph_edge(text: Lines, pos: Pos, count: int, prefix: str = "") -> Pos:
    """With a fill prefix, a line that lacks it starts a paragraph."""
    for _ in range(abs(count)):
        if pos == (text.end if count > 0 else START):
            break
        pos = _paragraph_end(text, pos, prefix) if count > 0 else _paragraph_start(text, pos, prefix)
    return pos


def _sentence_end(text: Lines, pos: Pos) -> Pos:
    start = pos
    while True:
        limit = paragraph_edge(text, start, 1)
        limit = limit if limit.col else text.shift(limit, -1)
        if limit > start:
            break
        if limit == text.end:
            raise edge_error(1)
        start = limit = text.shift(limit, 1)
        if start == text.end:
            break
    for number in range(pos.line, limit.line + 1):
        if found := SENTENCE_END.search(text[number], pos.col if number == pos.line else 0):
            return text.skip_back(min(limit, text.skip(Pos(number, found.end()), _SPACE + "\xa0")), _SPACE)
    return limit


def _sentence_start(text: Lines, pos: Pos) -> Pos:
    start = pos
    while True:
        edge = paragraph_edge(text, start, -1)
        if (first := text.skip(edge, _SPACE)) < start or (edge == start and first.line == start.line):
            break
        first = start = edge
        if edge == START:
            break
    for number in range(pos.line, first.line - 1, -1):
        for found in reversed(list(SENTENCE_END.finditer(text[number]))):
            if (after := text.skip(Pos(number, found.end()), _SPACE + "\xa0")) < pos:
                return after
    return first


def sentence_edge(text: Lines, pos: Pos, count: int) -> Pos:
    for _ in range(abs(count)):
        pos = _sentence_end(text, pos) if count > 0 else _sentence_start(text, pos)
        if pos == START:
            break
    return pos


def page_edge(text: Lines, pos: Pos, count: int) -> Pos:
    """Pages are parted by a form feed at the start of a line."""
    breaks = [Pos(number, 1) for number, line in enumerate(text.lines) if line.startswith("\f")]
    passed = [edge for edge in breaks if edge > pos] if count > 0 else [edge for edge in breaks[::-1] if edge < pos]
    if not count:
        return pos
    return passed[abs(count) - 1] if abs(count) <= len(passed) else text.end if count > 0 else START
