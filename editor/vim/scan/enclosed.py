"""The text objects that lie between delimiters: brackets, quotes and tags."""

import re
from bisect import bisect_right
from itertools import accumulate

from editor.text.position import Pos
from editor.vim.scan.brackets import is_escaped, unmatched
from editor.vim.scan.objects import Reach
from editor.vim.scan.walker import BLANKS, Step, Walker, indent_length

# Normal mode is never Japanese, so each ASCII bracket also stands for those that its key types in Japanese.
_ALSO = {
    "()": ("（）",),
    "[]": ("「」", "［］", "【】", "〔〕"),
    "{}": ("『』", "｛｝"),
    "<>": ("〈〉", "《》", "＜＞"),
}
_TAG = re.compile(r"<(/?)([^\s<>/!?][^\s<>/]*)(?:\s[^<>]*?)?(/?)>")
_TAG_REACH = 5000  # lines either way


def _in_indent(at: Walker) -> bool:
    return indent_length(at.line) > at.col


def _opening(reach: Reach, pair: str, direction: int) -> Pos | None:
    """The count'th opening bracket round the cursor, or the count'th ahead of it."""
    at = Walker(reach.cursor.lines, min(reach.start, reach.cursor.position))
    if not reach.grows:
        while pair == "{}" and _in_indent(at) and at.forward() is Step.WITHIN:
            pass
        at.col += at.char == pair[0]
    found: Pos | None = at.position
    for _ in range(reach.count):
        if not (found := found and unmatched(at.lines, found, pair[0], pair[1], direction, skip_strings=False)):
            break
    return found


def _nearest_pair(reach: Reach, pair: str) -> tuple[Pos, str] | None:
    lines, pairs = reach.cursor.lines, (pair, *_ALSO.get(pair, ()))
    around = [(at, each) for each in pairs if (at := _opening(reach, each, -1))]
    if closed := [(at, each) for at, each in around if unmatched(lines, at, each[1], each[0], 1)]:
        return max(closed)
    if around and around[0][1] == pair:
        return None
    one = Reach(reach.cursor, reach.start, reach.visual, 1, reach.around)
    ahead = [(at, each) for each in pairs if not _opening(one, each, -1) and (at := _opening(reach, each, 1))]
    return min(((at, each) for at, each in ahead if each == pair or at.line == reach.cursor.row), default=None)


def block(reach: Reach, pair: str) -> bool:
    lines = reach.cursor.lines
    low, high = sorted((reach.start, reach.cursor.position))
    if not (nearest := _nearest_pair(reach, pair)):
        return False
    opening: Pos | None
    opening, pair = nearest
    tried = set()
    while True:
        if not opening or opening in tried or not (closing := unmatched(lines, opening, pair[1], pair[0], 1)):
            return False
        tried.add(opening)
        start, end, own_line = Walker(lines, opening), Walker(lines, closing), False
        if reach.around:
            break
        start.next_char()
        own_line = end.col == 0
        end.previous_char()
        while _in_indent(end):
            own_line = True
            if end.previous_char() is not Step.WITHIN:
                break
        if not reach.visual or start.position < low or end.position > high or start.position == end.position:
            break
        outside = Walker(lines, low)  # the selection holds this much already, so take the next block out
        outside.previous_char()
        opening = unmatched(lines, outside.position, pair[0], pair[1], -1)
    inclusive = False
    if reach.visual:
        if own_line and end.char:
            end.forward()
    elif own_line:
        end.next_char()
    elif start.position <= end.position:
        inclusive = True
    else:
        end = start
    reach.cursor.position = end.position
    reach.select(start.position, inclusive)
    return True


def _next_quote(line: str, col: int, quote: str, escapes: bool) -> int:
    while col < len(line):
        if escapes and line[col] == "\\":
            col += 1
        elif line[col] == quote:
            return col
        col += 1
    return -1


def _previous_quote(line: str, col: int, quote: str, escapes: bool = True) -> int:
    while (col := line.rfind(quote, 0, col)) > 0 and escapes and is_escaped(line, col):
        pass
    return col


def _quotes(line: str, col: int, quote: str, growing: int) -> tuple[int, int]:
    """The columns of the two quotes, either being -1 if it is missing. `growing` is a selection's direction."""
    on_quote = line[col : col + 1] == quote
    if on_quote and growing > 0:
        if (start := _next_quote(line, col + 1, quote, False)) < 0:
            return -1, -1
        end = _next_quote(line, start + 1, quote, True)
        return (start, end) if end >= 0 else (col, start)
    if on_quote and growing < 0:
        if (end := _previous_quote(line, col, quote, False)) < 0:
            return -1, -1
        start = _previous_quote(line, end, quote)
        return (start, end) if start >= 0 else (end, col)
    if on_quote or growing:
        # Only pairing from the start of the line tells an opening quote from a closing one.
        if growing:
            col = (
                _next_quote(line, col, quote, False)
                if growing > 0
                else max(0, _previous_quote(line, col, quote, False))
            )
        end = -1
        while 0 <= (start := _next_quote(line, end + 1, quote, False)) <= col:
            if (end := _next_quote(line, start + 1, quote, True)) < 0 or col <= end:
                return start, end
        return -1, -1
    if (start := _previous_quote(line, col, quote)) < 0:
        start = _next_quote(line, 0, quote, False)
    return start, _next_quote(line, start + 1, quote, True)


def quoted(reach: Reach, quote: str) -> bool:
    at, anchor = reach.cursor, reach.start
    line = at.line
    if anchor.line != at.row:
        return False
    growing = (at.col > anchor.col) - (at.col < anchor.col)
    low, high = sorted((at.col, anchor.col))
    fills_quotes = bool(growing and low and line[low - 1] == quote == line[high + 1 : high + 2])
    holds_quote = bool(growing) and quote in line[low : high + 1]
    start, end = _quotes(line, at.col, quote, growing)
    if start < 0 or end < 0:
        return False
    if reach.around and line[end + 1 : end + 2] in (" ", "\t"):
        end += indent_length(line[end + 1 :])
    elif reach.around:
        start = len(line[:start].rstrip(BLANKS))
    with_quotes = reach.around or reach.count > 1 or fills_quotes
    start += not with_quotes
    at.col = end
    inclusive = with_quotes and at.forward() is Step.LINE_END
    anchor_on_quote = line[anchor.col : anchor.col + 1] == quote
    if not reach.visual:
        reach.select(Pos(at.row, start), inclusive)
    elif growing >= 0:
        after_quote = anchor.col > 0 and line[anchor.col - 1] == quote
        if not growing or (not holds_quote and (fills_quotes or not (anchor_on_quote or after_quote))):
            reach.start = Pos(at.row, start)
        at.back()
    else:
        if fills_quotes or not (holds_quote or anchor_on_quote or line[anchor.col + 1 : anchor.col + 2] == quote):
            at.back()
            reach.start = at.position
        at.col = start
    reach.visual = reach.visual.replace("V", "v")
    return True


def tag(reach: Reach) -> bool:
    at = reach.cursor
    top = max(0, at.row - _TAG_REACH)
    lines = at.lines[top : at.row + _TAG_REACH]
    text, starts = "\n".join(lines), [0, *accumulate(len(line) + 1 for line in lines)]

    def offset(position: Pos) -> int:
        return starts[max(0, min(position.line - top, len(lines) - 1))] + position.col

    def position(index: int) -> Pos:
        row = bisect_right(starts, index) - 1
        return Pos(top + row, index - starts[row])

    low, high = sorted((offset(reach.start), offset(at.position)))
    if not reach.grows and _in_indent(at):
        low = high = offset(Pos(at.row, indent_length(at.line)))
    opened: list[re.Match[str]] = []
    around = []
    for found in _TAG.finditer(text):
        if not found[1] and not found[3]:
            opened.append(found)
        elif found[1] and any(each[2].lower() == found[2].lower() for each in opened):
            while (opening := opened.pop())[2].lower() != found[2].lower():
                pass
            if opening.start() <= low - reach.grows and high < found.end():
                around.append((opening, found))
    if len(around) < reach.count:
        return False
    opening, closing = around[reach.count - 1]
    start, end = opening.end(), closing.start()
    if reach.around or (reach.visual and (start, end - 1) == (low, high)):
        start, end = opening.start(), closing.end()
    last = Walker(at.lines, position(end))
    if end > start and (reach.visual or last.col):
        last.back()
    at.position = last.position
    reach.select(position(start), last.position != position(end))
    return True
