"""Matching brackets."""

import re
from collections.abc import Sequence

from editor.text.position import Pos

PAIRS = ("()", "[]", "{}")
JAPANESE_PAIRS = ("（）", "「」", "『』", "【】", "〔〕", "〈〉", "《》", "［］", "｛｝", "＜＞", "“”", "‘’", "｢｣")
_QUOTE = re.compile(r"""\\.|'"'|(")""")
_CONDITIONAL = re.compile(r"[ \t]*#[ \t]*(if|el|endif)")


def is_escaped(line: str, col: int) -> bool:
    start = col
    while start and line[start - 1] == "\\":
        start -= 1
    return (col - start) % 2 == 1


def _character_literal(line: str, col: int, direction: int) -> int:
    """How far it is to the other quote of a 'x' or '\\x' that has one quote here; else 0."""
    if direction > 0:
        return (
            3
            if line[col + 1 : col + 2] == "\\" and line[col + 3 : col + 4] == "'"
            else 2 * (line[col + 2 : col + 3] == "'")
        )
    return 2 if col > 1 and line[col - 2] == "'" else 3 * (col > 2 and line[col - 3 : col - 1] == "'\\")


def unmatched(
    lines: Sequence[str],
    origin: tuple[int, int],
    wanted: str,
    opposite: str,
    direction: int,
    skip_strings: bool = True,
    escaped: bool = False,
) -> Pos | None:
    """The nearest `wanted` beyond `origin` that no `opposite` on the way pairs with."""
    depth = 0
    for row in range(origin[0], len(lines) if direction > 0 else -1, direction):
        line = lines[row]
        if wanted not in line and opposite not in line:
            continue
        col = origin[1] + direction if row == origin[0] else 0 if direction > 0 else len(line) - 1
        col = min(col, len(line) - 1) if direction < 0 else col
        has_strings = skip_strings and sum(bool(quote) for quote in _QUOTE.findall(line)) % 2 == 0
        in_string = False
        while 0 <= col < len(line):
            char = line[col]
            if char == '"' and has_strings and not is_escaped(line, col):
                in_string = not in_string
            elif char == "'" and skip_strings:
                col += direction * _character_literal(line, col, direction)
            elif char in (wanted, opposite) and not in_string and is_escaped(line, col) == escaped:
                if char == wanted and not depth:
                    return Pos(row, col)
                depth += 1 if char == opposite else -1
            col += direction
    return None


def partner(lines: Sequence[str], origin: Pos) -> tuple[Pos, bool] | None:
    """Where `%` goes, and whether it went by whole lines, as it does among #if, #else and #endif."""
    row, col = origin
    line = lines[row]
    conditional = _CONDITIONAL.match(line)
    if conditional and col <= line.index("#"):
        return _conditional_partner(lines, row, conditional[1])
    if found := _comment_partner(lines, row, col):
        return found, False
    col = max(0, min(col, len(line) - 1))
    for index in range(col, len(line)):
        for pair in PAIRS + JAPANESE_PAIRS if index == col else PAIRS:
            if line[index] in pair:
                opens = line[index] == pair[0]
                direction, escaped = (1 if opens else -1), is_escaped(line, index)
                found = unmatched(lines, (row, index), pair[opens], line[index], direction, escaped=escaped)
                return (found, False) if found else None
    return _conditional_partner(lines, row, conditional[1]) if conditional else None


def _comment_partner(lines: Sequence[str], row: int, col: int) -> Pos | None:
    line = lines[row]
    for start in (col, col - 1):
        if start >= 0 and line.startswith("/*", start):
            for other in range(row, len(lines)):
                if (index := lines[other].find("*/", start + 2 if other == row else 0)) >= 0:
                    return Pos(other, index + 1)
        elif start >= 0 and line.startswith("*/", start):
            for other in range(row, -1, -1):
                if (index := lines[other].rfind("/*", 0, start if other == row else None)) >= 0:
                    return Pos(other, index)
    return None


def _conditional_partner(lines: Sequence[str], row: int, word: str) -> tuple[Pos, bool] | None:
    direction, nests, depth = (-1, "endif", 0) if word == "endif" else (1, "if", 0)
    for other in range(row + direction, len(lines) if direction > 0 else -1, direction):
        if not (found := _CONDITIONAL.match(lines[other])):
            continue
        if found[1] == nests:
            depth += 1
        elif not depth and (direction > 0 or found[1] == "if"):
            return Pos(other, lines[other].index("#")), True
        elif found[1] != "el":
            depth -= 1
    return None
