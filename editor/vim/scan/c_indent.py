"""The indent that `=` gives a line. It follows the main rules of Vim's C indenting, by which prose stays flush."""

import re
from collections.abc import Callable, Sequence

from editor.vim.scan.walker import indent_length

_REACH = 300  # lines to look back for an open bracket
_PARENTHESIS_REACH = 20
_NOT_CODE = re.compile(r"""(?<!\\)"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|//.*|/\*.*?(?:\*/|$)|^\s*#.*""")
_CASE = re.compile(r"(?:case\b.*|default\s*):")
_LABEL = re.compile(r"(?!default\b)[A-Za-z_]\w*\s*:(?!:)")
_CONTROL = re.compile(r"(?:\}\s*)?(?:if|else|for|while|do)\b")
_FUNCTION = re.compile(r"[^(;'\"=]*\([^;'\"]*\)")


class _Source:
    def __init__(self, lines: Sequence[str], width: Callable[[str], int]) -> None:
        self.lines, self.width = lines, width

    def masked(self, row: int) -> str:
        """A line with its strings and comments blotted out, column for column."""
        return _NOT_CODE.sub(lambda found: ('"' if found[0][0] in "\"'" else " ") * len(found[0]), self.lines[row])

    def code(self, row: int) -> str:
        return self.masked(row).strip()

    def indent(self, row: int) -> int:
        return self.width(self.lines[row][: indent_length(self.lines[row])])

    def previous(self, row: int) -> int:
        """The nearest line of code above, or -1."""
        row -= 1
        while row >= 0 and (not self.code(row) or self.comment_start(row) is not None or self.is_label(row)):
            row -= 1
        return row

    def is_label(self, row: int) -> bool:
        return self.indent(row) == 0 and bool(_LABEL.fullmatch(self.code(row)))

    def comment_start(self, row: int) -> int | None:
        """If the line starts inside a comment, the line on which that began."""
        for above in range(row - 1, max(-1, row - 70), -1):
            line = self.lines[above]
            if "*/" in line or "/*" in line:
                return above if line.rfind("/*") > line.rfind("*/") else None
        return None

    def opener(self, row: int, pair: str, reach: int) -> tuple[int, int] | None:
        depth = 0
        for above in range(row - 1, max(-1, row - 1 - reach), -1):
            if pair[0] in self.lines[above] or pair[1] in self.lines[above]:
                for col, char in reversed(list(enumerate(self.masked(above)))):
                    depth += (char == pair[1]) - (char == pair[0])
                    if depth < 0:
                        return above, col
        return None

    def start_of(self, row: int) -> int:
        """The line on which the parentheses that reach this one were opened."""
        while found := self.opener(row, "()", _PARENTHESIS_REACH):
            row = found[0]
        return row

    def is_open(self, row: int) -> bool:
        """Whether a line's statement goes on after it."""
        code = self.code(row) if row >= 0 else ";"
        return code[-1] not in ";{}," and not _CASE.match(code)

    def is_function(self, row: int) -> bool:
        return row < len(self.lines) and bool(_FUNCTION.fullmatch(self.code(row)))


def c_indent(lines: Sequence[str], row: int, step: int, width: Callable[[str], int]) -> int:
    source, text = _Source(lines, width), lines[row].strip()
    if (start := source.comment_start(row)) is not None:
        if text.startswith("*") or start == row - 1:
            return width(lines[start][: lines[start].rfind("/*")]) + (1 if text.startswith("*") else 3)
        return source.indent(row - 1)
    above, code = source.previous(row), source.code(row)
    if text.startswith("#") or (_LABEL.match(code) and not source.is_open(above)):
        return 0
    brace = source.opener(row, "{}", _REACH)
    parenthesis = source.opener(row, "()", _PARENTHESIS_REACH)
    if parenthesis and not (brace and brace > parenthesis):
        if text.startswith(")"):
            return source.indent(parenthesis[0])
        if above > parenthesis[0] and source.opener(above, "()", _PARENTHESIS_REACH) == parenthesis:
            return source.indent(above)
        return source.indent(parenthesis[0]) + 2 * step
    return _in_block(source, row, brace[0], step) if brace else _at_top(source, row, step)


def _at_top(source: _Source, row: int, step: int) -> int:
    code, above = source.code(row), source.previous(row)
    if code.startswith("{"):
        return 0
    if code and not re.search(r"[{}]|[:,;]$", code) and source.is_function(row + 1):
        return step  # a return type on a line of its own
    if above < 0:
        return 0
    before, start = source.code(above), source.start_of(above)
    if before.endswith((",", "\\")):
        declared = re.match(r"\w+[ \t]+(?=\w)", source.lines[start])  # line up under the first name
        return source.indent(start) or (source.width(declared[0]) if declared else step)
    if source.is_function(above) or before.startswith("}") or before.endswith("};"):
        return 0
    if before.endswith(";") and (earlier := source.previous(start)) >= 0 and source.code(earlier).endswith(","):
        return 0
    return source.indent(start) + step * before.endswith("[")


def _in_block(source: _Source, row: int, brace: int, step: int) -> int:
    code, above = source.code(row), source.previous(row)
    base = source.indent(source.start_of(brace))
    if code.startswith("}"):
        return base
    if above <= brace or _CASE.match(code):
        return base + step
    before, start = source.code(above), source.start_of(above)
    if _CASE.match(before):
        return source.indent(above) + step
    if source.is_open(above):
        earlier = source.previous(start)
        continued = earlier > brace and source.is_open(earlier) and not _CONTROL.match(source.code(earlier))
        flush = code.startswith("{") or (continued and not _CONTROL.match(source.code(start)))
        return source.indent(start) + (0 if flush else step)
    if before.startswith("}") and (opened := source.opener(above, "{}", _REACH)):
        start = source.start_of(opened[0])
    while not (code.startswith("else") and re.match(r"(?:\}\s*)?(?:else\s+)?if\b", source.code(start))):
        earlier = source.previous(start)
        if earlier <= brace or not source.is_open(earlier):
            break
        start = source.start_of(earlier)
    return source.indent(start)
