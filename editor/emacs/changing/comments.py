"""Commenting lines out and in. The marks come from the file's extension, or else the user is asked."""

import re
from collections.abc import Callable

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.text import BLANKS
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr

_COLUMN = 32
_MARKS = {
    ("#", ""): "py sh rb pl r toml yaml yml conf mk",
    ("//", ""): "c h cc cpp java js ts go rs swift kt typ",
    ("%", ""): "tex sty bib",
    (";;", ""): "el lisp scm",
    ("--", ""): "lua sql hs",
    ("<!--", "-->"): "md html xml",
    ("/*", "*/"): "css",
}

Marks = tuple[str, str]


def _with_marks(c: Context, then: Callable[[Marks], None]) -> None:
    extension = c.buffer.name.rpartition(".")[2].lower() if "." in c.buffer.name else ""
    known = c.modes.comment or next((marks for marks, listed in _MARKS.items() if extension in listed.split()), None)

    def adopt(opener: str) -> None:
        if not opener.strip() or "\n" in opener:
            raise CommandError(tr("No comment mark was given", "コメント記号が指定されていません"))
        c.modes.comment = (opener, "")
        then(c.modes.comment)

    c.buffer.check_writable()
    if known:
        then(known)
    else:
        c.ask_line(tr("Start comments with: ", "コメント記号: "), adopt)


def _comment(c: Context, start: Pos, end: Pos, marks: Marks) -> None:
    text, opener = c.text, marks[0].rstrip() + " "
    start, end = text.skip(start, " \t\n"), text.skip_back(end, " \t\n")
    if start >= end:
        raise CommandError(tr("Nothing to comment", "コメントにする文字列がありません"))
    with c.excursion():
        if text[end.line][end.col :].strip(BLANKS):
            c.buffer.replace(end, text.skip(end, BLANKS), "\n" + c.padding(0, c.indentation(end.line)))
        numbers = [number for number in range(start.line, end.line + 1) if not text.is_blank(number)]
        column = min(c.column(start) if number == start.line else c.indentation(number) for number in numbers)
        for number in numbers:
            if marks[1]:
                c.buffer.insert(text.line_end(number), " " + marks[1])
            at = c.force_column(number, column)
            c.buffer.insert(start if number == start.line and start > text.indentation_end(number) else at, opener)


def _uncomment(c: Context, start: Pos, end: Pos, marks: Marks) -> None:
    opener = re.compile(f"(?:{re.escape(marks[0].strip())})+ ?")
    for number in range(start.line, end.line + bool(end.col)):
        if found := opener.search(c.text[number], start.col if number == start.line else 0):
            c.delete(Pos(number, found.start()), Pos(number, found.end()))
            if marks[1] and (line := c.text[number]).endswith(marks[1]):
                c.delete(Pos(number, len(line.removesuffix(marks[1]).rstrip())), Pos(number, len(line)))


def _toggle(c: Context, start: Pos, end: Pos, marks: Marks) -> None:
    lines = [line.strip() for line in c.buffer.text(start, end).split("\n")]
    is_comment = all(line.startswith(marks[0].strip()) for line in lines if line)
    (_uncomment if is_comment else _comment)(c, start, end, marks)


def _start_comment(c: Context, marks: Marks) -> None:
    number, opener = c.point.line, marks[0].strip()
    if (col := c.line.find(opener)) >= 0:
        c.point = c.text.skip(Pos(number, col + len(opener)), " ")
        return
    if c.text.is_blank(number):
        c.insert(opener + " ")
    else:
        end = c.text.line_end(number)
        c.point = c.text.skip_back(end, BLANKS)
        c.delete(c.point, end)
        c.indent_to(max(_COLUMN, c.column() + 1))
        c.insert(marks[0] + " " * (c.modes.comment is None))
    with c.excursion():
        c.insert(" " + marks[1] if marks[1] else "")


@emacs_command(
    "comment-or-uncomment",
    "Comment the region out or in, or start a comment",
    "選択範囲をコメントにする・戻す（なければコメントを始める）",
)
def comment_dwim(c: Context) -> None:
    _with_marks(c, lambda marks: _toggle(c, *c.bounds, marks) if c.has_region else _start_comment(c, marks))


@emacs_command("comment-line", "Comment this line out or in", "この行をコメントにする・戻す")
def comment_line(c: Context) -> None:
    def toggle(marks: Marks) -> None:
        has_region, here = c.has_region, c.point.line
        first, last = (pos.line for pos in c.bounds) if has_region else (here, here + max(1, c.n) - 1)
        _toggle(c, Pos(first, 0), c.text.line_end(last), marks)
        if not has_region:
            c.point = c.text.indentation_end(c.text.line_start(last + 1).line)

    _with_marks(c, toggle)


@emacs_command("comment-region", "Comment the region out", "選択範囲をコメントにする")
def comment_region(c: Context) -> None:
    _with_marks(c, lambda marks: (_uncomment if c.universal else _comment)(c, *c.bounds, marks))


@emacs_command("uncomment-region", "Take the comment marks off the region", "選択範囲のコメント記号を外す")
def uncomment_region(c: Context) -> None:
    _with_marks(c, lambda marks: _uncomment(c, *c.bounds, marks))
