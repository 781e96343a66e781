"""Indentation, as in Fundamental mode: by the line before, with tabs where they fit."""

import re
from collections.abc import Callable

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.expressions import expression_edge
from editor.emacs.scan.prose import paragraph_edge
from editor.emacs.scan.text import BLANKS
from editor.text.bulk import Rewrite
from editor.text.lines import indentations
from editor.text.position import Pos
from editor.text.width import col_at
from userdata.language import tr


def indent_line_to(c: Context, number: int, column: int) -> None:
    """Change as little as gives a line this indentation. Point inside the indentation goes to its end."""
    end = c.text.indentation_end(number)
    current, width = c.column(end), c.editor.settings.tab_width
    inside = c.point.line == number and c.point <= end
    if current > column:
        c.delete(c.force_column(number, column), c.text.indentation_end(number))
    elif current < column:
        start = c.text.skip_back(end, " ") if column // width > current // width else end
        c.delete(start, end)
        c.buffer.insert(start, c.padding(c.column(start), column))
    if inside:
        c.point = c.text.indentation_end(number)


def _indent_like_previous(c: Context, number: int) -> None:
    indent_line_to(c, number, c.indentation(number - 1) if number and not c.text.is_blank(number - 1) else 0)


def indent_like_previous_line(c: Context) -> None:
    _indent_like_previous(c, c.point.line)


@emacs_command("indent-to-tab-stop", "Indent to the next tab stop", "次のタブ位置まで字下げする")
def tab_to_tab_stop(c: Context) -> None:
    width = c.editor.settings.tab_width
    stop = (c.column() // width + 1) * width
    c.delete(c.text.skip_back(c.point, BLANKS), c.point)
    c.indent_to(stop)


@emacs_command(
    "indent-line-or-region",
    "Line up under the next word of the line above",
    "上の行の次の語に桁をそろえる（選択範囲は字下げ）",
)
def indent_for_tab(c: Context) -> None:
    if c.has_region:
        c.count = None
        indent_region(c)
        return
    number = c.point.line
    before = c.indentation(number)
    _indent_relative(c)
    if c.count is not None and (change := c.indentation(number) - before):
        last = expression_edge(c.text, Pos(number, 0), 1)
        _shift_lines(c, range(number + 1, last.line + bool(last.col)), change)


def _indent_relative(c: Context) -> None:
    above = next((number for number in range(c.point.line - 1, -1, -1) if c.text[number]), None)
    if above is not None:
        line = c.text[above]
        if gap := re.compile("[ \t]+").search(line, col_at(line, c.column(), c.editor.settings.tab_width)):
            c.indent_to(c.column(Pos(above, gap.end())))
            return
    tab_to_tab_stop(c)


def _lines_starting_in(c: Context) -> range:
    start, end = c.bounds
    return range(start.line + bool(start.col), end.line + bool(end.col))


def _reindent(c: Context, numbers: range, column: Callable[[int], int]) -> None:
    """Give lines the indentation that `column` makes of their own. Blank lines become empty."""

    def wanted(blanks: str) -> str:
        return c.padding(0, max(0, column(len(blanks.expandtabs(c.editor.settings.tab_width)))))

    source = Rewrite(c.buffer, numbers.start, numbers.stop - 1)
    with c.excursion():
        source.edit_all(indentations(source, numbers, wanted, blank=""))


def _shift_lines(c: Context, numbers: range, columns: int) -> None:
    _reindent(c, numbers, lambda column: column + columns)


@emacs_command(
    "indent-region", "Indent each line of the region like the one before", "選択範囲の各行を前の行に合わせて字下げする"
)
def indent_region(c: Context) -> None:
    start, end = c.bounds
    prefix = c.modes.fill_prefix
    with c.excursion():
        if c.count is not None:
            _reindent(c, _lines_starting_in(c), lambda _: c.n)
        elif start != end:
            for number in range(start.line, end.line + bool(end.col)):
                at = start if number == start.line else Pos(number, 0)
                if c.text[number] and not prefix:
                    _indent_like_previous(c, number)
                elif c.text[number] and not c.text[number].startswith(prefix, at.col):
                    c.buffer.insert(at, prefix)
    c.region.deactivate()


def _shift(c: Context, columns: int) -> None:
    _shift_lines(c, _lines_starting_in(c), columns)


def _keep_shifting(c: Context) -> None:
    c.keymap.transient = c.editor.tables["emacs-indent"]
    c.loop.keep_region = True
    c.editor.message(
        tr("Shift the region with Left, Right, S-Left and S-Right", "Left、Right、S-Left、S-Right で字下げを変えます")
    )


@emacs_command("indent-rigidly", "Shift the region's lines sideways", "選択範囲の行を左右にずらす")
def indent_rigidly(c: Context) -> None:
    if c.count is not None:
        _shift(c, c.count)
    elif c.bounds:
        _keep_shifting(c)


def _shift_again(c: Context, direction: int, to_stop: bool) -> None:
    columns, width = direction, c.editor.settings.tab_width
    if to_stop:
        least = min((c.indentation(n) for n in _lines_starting_in(c) if not c.text.is_blank(n)), default=0)
        columns = width - least % width if direction > 0 else -min(least, least % width or width)
    _shift(c, columns)
    _keep_shifting(c)


@emacs_command("shift-region-left", "Shift the region one column left", "選択範囲を一桁左へずらす")
def shift_left(c: Context) -> None:
    _shift_again(c, -1, False)


@emacs_command("shift-region-right", "Shift the region one column right", "選択範囲を一桁右へずらす")
def shift_right(c: Context) -> None:
    _shift_again(c, 1, False)


@emacs_command("shift-region-to-previous-stop", "Shift the region left to a tab stop", "選択範囲を前のタブ位置へずらす")
def shift_to_previous_stop(c: Context) -> None:
    _shift_again(c, -1, True)


@emacs_command("shift-region-to-next-stop", "Shift the region right to a tab stop", "選択範囲を次のタブ位置へずらす")
def shift_to_next_stop(c: Context) -> None:
    _shift_again(c, 1, True)


def _center(c: Context, numbers: range) -> None:
    with c.excursion():
        for number in (number for number in numbers if len(numbers) == 1 or not c.text.is_blank(number)):
            c.delete(Pos(number, 0), c.text.indentation_end(number))
            end = c.text.line_end(number)
            c.delete(c.text.skip_back(end, BLANKS), end)
            spare = c.editor.settings.fill_column - c.column(c.text.line_end(number))
            indent_line_to(c, number, max(0, spare) // 2)


@emacs_command("center-line", "Centre the line within the fill column", "行を中央にそろえる")
def center_line(c: Context) -> None:
    _center(c, range(c.point.line, c.point.line + 1))


@emacs_command("center-region", "Centre each line of the region", "選択範囲の各行を中央にそろえる")
def center_region(c: Context) -> None:
    _center(c, _lines_starting_in(c))


@emacs_command("center-paragraph", "Centre each line of the paragraph", "段落の各行を中央にそろえる")
def center_paragraph(c: Context) -> None:
    end = paragraph_edge(c.text, c.point, 1)
    _center(c, range(paragraph_edge(c.text, end, -1).line, end.line + bool(end.col)))
