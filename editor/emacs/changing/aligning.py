"""Lining up what matches a regular expression in a column."""

import re
from collections.abc import Callable

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.searching.regexp import Query
from editor.text.bulk import Edit, Rewrite
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr

_SPACE_BEFORE = r"\(\s-*\)"


def _moved(c: Context, start: Pos, end: Pos, column: int) -> tuple[int, int, str]:
    """The edit of a line that brings `end` to a column, within the blanks from `start`."""
    if c.column(end) == column:
        return end.col, end.col, ""
    if c.column(end) < column:
        first = c.text.skip_back(end, " \t")
        return first.col, end.col, c.padding(c.column(first), column)
    blanks = max(start, c.text.skip_back(end, " \t"))
    cut = max(blanks, c.at_column(end.line, column))
    cut = Pos(cut.line, cut.col - (cut > blanks and c.column(cut) > column))
    return cut.col, end.col, c.padding(c.column(cut), column) if c.column(cut) < column else ""


def _align(c: Context, ends: tuple[Pos, Pos], regex: re.Pattern[str], group: int, spacing: int, repeats: bool) -> None:
    """A negative group has its text set to the right, and a negative spacing is the column itself."""
    if abs(group) > regex.groups:
        raise CommandError(tr(f"The pattern has no group {abs(group)}", f"グループ {abs(group)} がありません"))
    top, bottom = ends
    rows, tab = range(top.line, max(top.line + 1, bottom.line + bool(bottom.col))), c.editor.settings.tab_width
    starts, outside = dict.fromkeys(rows, 0) | {top.line: top.col}, len(c.text[bottom.line]) - bottom.col
    while starts:
        stops = {row: len(c.text[row]) - outside * (row == bottom.line) for row in starts}
        matches = {row: regex.search(c.text[row], col, stops[row]) for row, col in starts.items() if col <= stops[row]}
        found = {row: match for row, match in matches.items() if match and match[abs(group)] is not None}
        areas = []  # where the blanks start, what is to move, and its width
        for row, match in found.items():
            start, end = (Pos(row, col) for col in match.span(abs(group)))
            moving = min(end, c.text.skip(start, " \t")) if group < 0 else end
            areas.append((start, moving, c.column(end) - c.column(moving)))
        column = max((c.column(start) for start, _, _ in areas), default=0)
        column = (column // tab + spacing) * tab if spacing > 0 else column
        column = -spacing if spacing < 0 else column + max((width for _, _, width in areas), default=0)
        source, edits, starts = Rewrite(c.buffer, rows[0], rows[-1]), list[Edit](), {}
        for (row, match), (start, moving, width) in zip(found.items(), areas, strict=True):
            first, last, text = _moved(c, start, moving, column - width)
            if text or first < last:
                edits.append((source.offset(Pos(row, first)), source.offset(Pos(row, last)), text))
            if repeats:
                starts[row] = match.end() + (not match[0]) + len(text) - (last - first)
        source.edit_all(edits)


@emacs_command(
    "align-regexp",
    "Line up what matches in the region's lines; with C-u, ask for details",
    "選択範囲の各行で、一致する箇所の桁をそろえる（C-u で詳しく指定）",
)
def align_regexp(c: Context) -> None:
    ends, in_detail, c.count = c.bounds, c.count is not None, None

    def align(source: str, group: int = 1, spacing: int = 1, repeats: bool = False) -> None:
        _align(c, ends, Query(source, "regexp", folds_case=True).compile(c.editor), group, spacing, repeats)

    def ask_number(label: str, then: Callable[[int], object]) -> None:
        c.ask_number(label, then, 1)
        if prompt := c.editor.active_prompt:
            prompt.text = "1"

    def ask_repeats(source: str, group: int, spacing: int) -> None:
        finish = c.resumed(lambda repeats: align(source, group, spacing, bool(repeats)))
        question = tr("Repeat throughout the line? (y/n)", "行の中で繰り返しますか? (y/n)")
        c.editor.ask(question, {"y": lambda: finish(True), "Space": lambda: finish(True), "n": lambda: finish(False)})

    def ask_spacing(source: str, group: int) -> None:
        label = tr("Spacing (or a column, if negative): ", "間隔（負の数なら桁位置）: ")
        ask_number(label, lambda spacing: ask_repeats(source, group, spacing))

    def ask_group(source: str) -> None:
        label = tr("Group to change (set right, if negative): ", "調整するグループ（負の数なら右寄せ）: ")
        ask_number(label, lambda group: ask_spacing(source, group))

    label = tr("Align regexp: ", "そろえる正規表現: ")
    if in_detail:
        c.ask_line(label, ask_group, initial=_SPACE_BEFORE, history="regexp")
    else:
        c.ask_line(label, lambda source: align(_SPACE_BEFORE + source), history="regexp")
