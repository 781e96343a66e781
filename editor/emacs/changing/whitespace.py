"""Deleting and tidying spaces and blank lines."""

import re
from functools import lru_cache, partial
from itertools import pairwise

from editor.emacs.base.command import Context, emacs_command, repeated
from editor.emacs.scan.text import BLANKS
from editor.text.bulk import Rewrite
from editor.text.lines import join_lines, retabbing
from editor.text.position import Pos
from editor.text.rectangles import padding
from editor.text.words import BRACKETS

_TRAILING = re.compile("(?m)(?<![ \t\r\xa0\u3000])[ \t\r\xa0\u3000]++$")


def delete_blanks(c: Context) -> None:
    c.delete(c.text.skip_back(c.point, BLANKS), c.text.skip(c.point, BLANKS))


@emacs_command(
    "delete-horizontal-space", "Delete the spaces and tabs around the cursor", "カーソルの前後の空白とタブを削除する"
)
def delete_horizontal_space(c: Context) -> None:
    if c.count is None:
        delete_blanks(c)
    else:
        c.delete(c.text.skip_back(c.point, BLANKS), c.point)


@emacs_command("leave-one-space", "Leave just one space here", "カーソルの前後の空白を一つにする")
def just_one_space(c: Context) -> None:
    blanks = BLANKS + "\n" * (c.n < 0)
    start = c.text.skip_back(c.point, blanks)
    kept = min(abs(c.n), c.text.skip(start, " ").col - start.col)
    c.point = Pos(start.line, start.col + kept)
    c.delete(c.point, c.text.skip(c.point, blanks))
    c.insert(repeated(" ", abs(c.n) - kept))


@emacs_command(
    "fix-up-whitespace", "Leave one space here, or none at a bracket", "空白を一つにする（括弧の内側ではなくす）"
)
def fix_up_whitespace(c: Context) -> None:
    delete_blanks(c)
    with c.excursion():
        c.insert(_parting(c.line[: c.point.col][-1:], c.line[c.point.col :][:1]))


@lru_cache(4096)
def _parting(before: str, after: str) -> str:
    return " " if before and after and before not in BRACKETS and after not in BRACKETS.values() else ""


@emacs_command(
    "delete-indentation", "Join this line to the one before; with C-u, the next", "前の行とつなげる（C-u で次の行と）"
)
def delete_indentation(c: Context) -> None:
    c.buffer.check_writable()
    if c.has_region and c.count is None:
        start, end = c.bounds
        c.point = start if start.line == end.line else end
        joins = end.line - start.line
    else:
        joins = 1
        if c.count is not None:
            joins = int(c.point.line + 1 < len(c.text) or not c.line)
            c.point = c.text.line_start(c.point.line + 1)
    c.region.deactivate()
    if not joins:
        return
    source = Rewrite(c.buffer, max(0, c.point.line - joins), c.point.line)
    prefix, last = c.modes.fill_prefix, ""
    rests = [source.lines[0], *(line.removeprefix(prefix).lstrip(BLANKS) for line in source.lines[1:])]
    kept = [*(rest.rstrip(BLANKS) for rest in rests[:-1]), rests[-1]]
    gaps = [_parting(last := left[-1:] or last, right[:1]) for left, right in pairwise(kept)]
    c.point = Pos(source.first, len(kept[0]) if gaps else 0)
    with c.excursion():
        join_lines(source, rests, kept, gaps, marks_stay=True)


@emacs_command(
    "delete-blank-lines", "Shrink the blank lines here to one, or delete it", "続く空行を一行にする（一行なら削除する）"
)
def delete_blank_lines(c: Context) -> None:
    text, number = c.text, c.point.line
    first = number
    while first and text.is_blank(first) and text.is_blank(first - 1):
        first -= 1
    after = number + 1
    while after < len(text) and text.is_blank(after):
        after += 1
    if text.is_blank(number) and (first, after) == (number, number + 1):
        c.delete(Pos(number, 0), text.line_start(after))
    else:
        blank = text.is_blank(number)
        with c.excursion():
            c.delete(text.line_start(number + 1), text.line_start(after))
        if blank:
            c.point = Pos(number, 0)
            c.delete(Pos(first, 0), c.point)
    number = c.point.line
    if not c.point.col and text.is_blank(number) and text.end == Pos(number + 1, 0):
        c.delete(c.point, text.end)


@emacs_command("delete-trailing-whitespace", "Delete the spaces at the ends of lines", "行末の空白を削除する")
def delete_trailing_whitespace(c: Context) -> None:
    text, whole = c.text, not c.has_region
    start, end = (Pos(0, 0), text.end) if whole else c.bounds
    source = Rewrite(c.buffer, start.line, end.line)
    runs = map(re.Match.span, _TRAILING.finditer(source.text))
    source.edit_all((*run, "") for run in runs if run[1] <= source.offset(end))
    if whole:
        c.delete(text.shift(text.skip_back(text.end, "\n"), 1), text.end)


def _rewrite_blanks(c: Context, pattern: str, with_tabs: bool) -> None:
    start, end = (Pos(0, 0), c.text.end) if c.count is not None else c.bounds
    source, width = Rewrite(c.buffer, start.line, end.line), c.editor.settings.tab_width
    runs = map(re.Match.span, re.compile(pattern).finditer(source.text, start.col, source.offset(end)))
    with c.excursion():
        source.edit_all(retabbing(source, runs, width, partial(padding, tab_width=width, use_tabs=with_tabs)))


@emacs_command("expand-tabs-in-region", "Turn the region's tabs into spaces", "選択範囲のタブを空白にする")
def untabify(c: Context) -> None:
    _rewrite_blanks(c, "\t+", False)


@emacs_command(
    "make-tabs-in-region", "Turn the region's runs of spaces into tabs", "選択範囲の連続する空白をタブにする"
)
def tabify(c: Context) -> None:
    _rewrite_blanks(c, " [ \t]+", True)
