"""Rectangles: the columns between point and mark, on the lines between them."""

import re
from collections.abc import Iterator

from editor.emacs.base.command import Context, emacs_command, repeated
from editor.emacs.base.kill_ring import RectangleText
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.text.rectangles import edge
from userdata.language import tr


class _Killed:
    text: RectangleText | None = None


def _column(c: Context, pos: Pos) -> int:
    return c.region.column(c.buffer, pos, c.editor.settings.tab_width)


def _rows(c: Context) -> Iterator[tuple[int, int, int]]:
    """Each line's number, with the left and the right column. Point comes back afterwards."""
    start, end = c.bounds
    left, right = sorted((_column(c, start), _column(c, end)))
    with c.excursion():
        for number in range(start.line, end.line + 1):
            yield number, left, right


def _copy_row(c: Context, number: int, left: int, right: int) -> str:
    start, end = c.at_column(number, left), c.at_column(number, right)
    cells = [
        " " * (c.column(Pos(number, col + 1)) - c.column(Pos(number, col))) if char == "\t" else char
        for col, char in enumerate(c.buffer.text(start, end), start.col)
    ]
    return " " * max(0, c.column(start) - left) + "".join(cells) + " " * (right - max(left, c.column(end)))


def _cut_row(c: Context, number: int, left: int, right: int) -> str:
    start = c.force_column(number, left, pad=c.count is not None)
    if c.column(start) < left:
        return " " * (right - left)
    return c.delete(start, max(start, c.force_column(number, right)))


def take(c: Context, delete: bool) -> RectangleText:
    if delete:
        c.buffer.check_writable()
    return RectangleText("\n".join([(_cut_row if delete else _copy_row)(c, *row) for row in _rows(c)]))


def insert(c: Context, rectangle: str) -> None:
    c.buffer.check_writable()
    column = c.column()
    c.push_mark()
    for index, row in enumerate(rectangle.split("\n")):
        if index:
            if c.point.line + 1 == len(c.text):
                c.buffer.insert(c.text.end, "\n")
                c.point = c.text.line_end(len(c.text) - 2)
            c.point = c.force_column(c.point.line + 1, column)
        c.insert(row)


def _left_edge(c: Context, number: int, left: int, pad: bool) -> Pos | None:
    """None if the line is too short, or a wide character lies across the edge."""
    start = c.force_column(number, left, pad)
    return start if c.column(start) == left else None


def _delete_row(c: Context, number: int, left: int, right: int, pad: bool) -> None:
    if start := _left_edge(c, number, left, pad):
        c.delete(start, c.force_column(number, right, pad=False))


@emacs_command("kill-rectangle", "Cut the rectangle", "矩形を切り取る")
def kill_rectangle(c: Context) -> None:
    c.editor.state(_Killed).text = take(c, not c.buffer.read_only)
    c.buffer.check_writable()


@emacs_command("copy-rectangle", "Copy the rectangle", "矩形をコピーする")
def copy_rectangle(c: Context) -> None:
    c.editor.state(_Killed).text = take(c, False)
    c.region.deactivate()


@emacs_command("yank-rectangle", "Paste the last rectangle", "最後に切り取った矩形を貼り付ける")
def yank_rectangle(c: Context) -> None:
    if (text := c.editor.state(_Killed).text) is None:
        c.push_mark()
        c.editor.message(tr("No rectangle has been cut", "切り取った矩形はありません"))
    else:
        insert(c, text)


@emacs_command("delete-rectangle", "Delete the rectangle", "矩形を削除する")
def delete_rectangle(c: Context) -> None:
    c.buffer.check_writable()
    for row in _rows(c):
        _delete_row(c, *row, pad=c.count is not None)


@emacs_command("open-rectangle", "Push text right, leaving the rectangle blank", "矩形の分だけ空白を挿入する")
def open_rectangle(c: Context) -> None:
    c.buffer.check_writable()
    corner, pad = c.bounds[0], c.count is not None
    for number, left, right in _rows(c):
        if (start := _left_edge(c, number, left, pad)) and (pad or start != c.text.line_end(number)):
            c.buffer.insert(start, c.padding(left, right))
    c.point = corner


@emacs_command("clear-rectangle", "Blank out the rectangle", "矩形を空白で埋める")
def clear_rectangle(c: Context) -> None:
    c.buffer.check_writable()
    pad = c.count is not None
    for number, left, right in _rows(c):
        if not (start := _left_edge(c, number, left, pad)):
            continue
        if not pad and c.column(end := c.text.line_end(number)) <= right:
            c.delete(start, end)
        else:
            end = c.force_column(number, right)
            blanks = c.padding(left, c.column(end))
            c.delete(start, end)
            c.buffer.insert(start, blanks)


@emacs_command(
    "delete-rectangle-whitespace", "Delete the blanks at the rectangle's left edge", "矩形の左端から続く空白を削除する"
)
def delete_whitespace_rectangle(c: Context) -> None:
    c.buffer.check_writable()
    for number, left, _ in _rows(c):
        if start := _left_edge(c, number, left, c.count is not None):
            c.delete(start, c.text.skip(start, " \t\u3000"))


def _write_rows(c: Context, replaces: bool) -> None:
    def write(text: str) -> None:
        text = (text or next(reversed(c.editor.histories["rectangle"]), "")).replace("\n", " ")
        end = c.point
        for number, left, right in _rows(c):
            start = c.force_column(number, left)
            if replaces:
                _delete_row(c, number, left, right, pad=False)
            end = c.buffer.insert(start, text)
        if replaces:
            c.point = end

    c.buffer.check_writable()
    if c.bounds:
        c.ask_line(tr("Text for each line: ", "各行に入れる文字列: "), write, history="rectangle")


@emacs_command("replace-rectangle", "Replace each line of the rectangle with a text", "矩形の各行を文字列で置き換える")
def string_rectangle(c: Context) -> None:
    _write_rows(c, True)


@emacs_command(
    "prefix-rectangle", "Insert a text before each line of the rectangle", "矩形の各行の前に文字列を挿入する"
)
def string_insert_rectangle(c: Context) -> None:
    _write_rows(c, False)


def format_number(pattern: str, number: int) -> str:
    """Fill in the first %d, %x or %o of a pattern, with its width if it has one."""
    if not (found := re.search(r"%[-0+ ]?\d{0,3}[dxXos]", pattern)):
        raise CommandError(tr("The format needs a %d", "書式には %d が必要です"))
    return pattern[: found.start()] + found[0] % number + pattern[found.end() :]


@emacs_command("number-rectangle-lines", "Number the lines at the rectangle's left edge", "矩形の左端に連番を挿入する")
def number_lines(c: Context) -> None:
    start, end = c.bounds
    c.buffer.check_writable()

    def usual(first: int) -> str:
        return f"%{len(str(first + end.line - start.line + bool(end.col) - (start == end and bool(end.col))))}d "

    def write(first: int, pattern: str) -> None:
        format_number(pattern, first)
        for number, left, _ in _rows(c):
            c.buffer.insert(
                c.force_column(number, left), format_number(pattern, first + number - start.line).replace("\n", " ")
            )

    def ask_format(first: int) -> None:
        c.ask_line(tr("Format: ", "書式: "), lambda pattern: write(first, pattern), initial=usual(first))

    if c.count is None:
        write(1, usual(1))
    else:
        c.count = None
        c.ask_number(tr("Number to count from: ", "最初の番号: "), ask_format, 1)


@emacs_command("mark-rectangle", "Select a rectangle", "矩形の選択を始める")
def mark_rectangle(c: Context) -> None:
    region = c.region
    region.virtual_columns.clear()
    region.rectangular = not region.rectangular if c.count is None else c.count > 0
    if region.rectangular and not region.active:
        c.push_mark(activate=True)
        c.editor.message(tr("Mark set (rectangle)", "マークを設定しました（矩形）"))


def _corner(c: Context, number: int, column: int) -> Pos:
    """The position that stands for a column, which the line may not have."""
    pos = Pos(number, edge(c.text[number], column, c.editor.settings.tab_width).start)
    c.region.virtual_columns[pos] = column
    return pos


def _move_corner(c: Context, number: int, column: int) -> None:
    if c.point != c.mark:
        c.region.virtual_columns.pop(c.point, None)
    c.point = _corner(c, max(0, min(number, len(c.text) - 1)), column)


def _widen(c: Context, count: int) -> None:
    column = _column(c, c.point) + count
    repeated(" ", column)
    _move_corner(c, c.point.line, max(0, column))


@emacs_command(
    "widen-rectangle", "Move the corner right, also past the line's end", "矩形の角を右へ動かす（行末の先へも）"
)
def widen(c: Context) -> None:
    _widen(c, c.n)


@emacs_command("narrow-rectangle", "Move the corner left", "矩形の角を左へ動かす")
def narrow(c: Context) -> None:
    _widen(c, -c.n)


@emacs_command("extend-rectangle-down", "Move the corner down", "矩形の角を下へ動かす")
def extend_down(c: Context) -> None:
    _move_corner(c, c.point.line + c.n, _column(c, c.point))


@emacs_command("extend-rectangle-up", "Move the corner up", "矩形の角を上へ動かす")
def extend_up(c: Context) -> None:
    _move_corner(c, c.point.line - c.n, _column(c, c.point))


@emacs_command("cycle-rectangle-corner", "Go to another corner of the rectangle", "矩形の別の角へ移動する")
def cycle_corner(c: Context) -> None:
    point, mark = c.point, c.mark
    columns = [_column(c, point), _column(c, mark)]
    if c.is_repeated:
        columns.reverse()
        c.editor.this_command = "exchange-point-and-mark"
    c.region.virtual_columns.clear()
    c.set_mark(_corner(c, point.line, columns[0]))
    c.point = _corner(c, mark.line, columns[1])
