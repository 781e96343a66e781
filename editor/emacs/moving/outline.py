"""Outline mode: moving among headings, and moving, marking and regrading their sections. Nothing is ever hidden."""

import re

from editor.emacs.base.command import Context, emacs_command
from editor.text.blocks import syntax_in
from editor.text.errors import CommandError
from editor.text.filetypes import choose_type
from editor.text.headings import Section, sections_in
from editor.text.position import Pos
from userdata.language import tr

_SIGNS = re.compile(r"([*#])\1*")


def _turn(c: Context, table: str, name: str, on: bool) -> None:
    """In a file with no markup of its own, headings start with stars."""
    if on and not syntax_in(c.buffer).keys and not sections_in(c.buffer):
        choose_type(c.buffer, "org")
    c.modes.outline = table * on
    c.report_mode(name, on)


@emacs_command("outline-mode", "Put the keys for headings on C-c", "見出し用のキーを C-c に割り当てる")
def outline_mode(c: Context) -> None:
    _turn(c, "emacs-outline", "outline-mode", True)


@emacs_command("outline-minor-mode", "Put the keys for headings on C-c @", "見出し用のキーを C-c @ に割り当てる")
def outline_minor_mode(c: Context) -> None:
    _turn(c, "emacs-outline-minor", "outline-minor-mode", c.switched(bool(c.modes.outline)))


@emacs_command("fundamental-mode", "Leave outline mode, and go by the file's name", "アウトラインモードをやめる")
def fundamental_mode(c: Context) -> None:
    c.modes.outline = ""
    choose_type(c.buffer, None)


def _declare_mode(name: str, kind: str, title: str, japanese: str) -> None:
    @emacs_command(name, f"Treat this buffer as {title}", f"このバッファを{japanese}として扱う")
    def choose(c: Context) -> None:
        c.modes.outline = ""
        choose_type(c.buffer, kind)


_declare_mode("text-mode", "text", "plain text", "プレーンテキスト")
_declare_mode("markdown-mode", "markdown", "Markdown", " Markdown ")
_declare_mode("latex-mode", "latex", "LaTeX", " LaTeX ")
_declare_mode("org-mode", "org", "Org", " Org ")
_declare_mode("rst-mode", "rst", "reStructuredText", " reStructuredText ")


def _here(c: Context) -> tuple[list[Section], int]:
    """All the sections, and which of them point is in."""
    found = sections_in(c.buffer)
    if (index := sum(each.line <= c.point.line for each in found) - 1) < 0:
        raise CommandError(tr("There is no heading above the cursor", "カーソルより前に見出しがありません"))
    return found, index


def _end(c: Context, found: list[Section], index: int) -> Pos:
    """Of a section with its subsections."""
    later = (each.line for each in found[index + 1 :] if each.depth <= found[index].depth)
    return c.text.line_start(next(later, len(c.text)))


def _sibling(found: list[Section], index: int, direction: int) -> int:
    others = range(index + 1, len(found)) if direction > 0 else range(index - 1, -1, -1)
    other = next((other for other in others if found[other].depth <= found[index].depth), None)
    if other is None or found[other].depth < found[index].depth:
        raise CommandError(tr("There is no further heading of this level", "同じレベルの見出しはこれ以上ありません"))
    return other


def _move(c: Context, count: int) -> None:
    lines = [each.line for each in sections_in(c.buffer) if (each.line - c.point.line) * count > 0]
    if len(lines) < abs(count):
        c.point = c.text.end if count > 0 else Pos(0, 0)
    elif count:
        c.point = Pos(lines[count - 1 if count > 0 else count], 0)


@emacs_command("outline-next-visible-heading", "Move to the next heading, or the end", "次の見出しか末尾へ移動する")
def next_heading(c: Context) -> None:
    _move(c, c.n)


@emacs_command(
    "outline-previous-visible-heading", "Move to the previous heading, or the start", "前の見出しか先頭へ移動する"
)
def previous_heading(c: Context) -> None:
    _move(c, -c.n)


def _move_among_siblings(c: Context, direction: int) -> None:
    found, index = _here(c)
    c.point = Pos(found[index].line, 0)
    for _ in range(c.n):
        index = _sibling(found, index, direction)
        c.point = Pos(found[index].line, 0)


@emacs_command(
    "outline-forward-same-level", "Move to the next heading of this level", "同じレベルの次の見出しへ移動する"
)
def forward_same_level(c: Context) -> None:
    _move_among_siblings(c, 1)


@emacs_command(
    "outline-backward-same-level", "Move to the previous heading of this level", "同じレベルの前の見出しへ移動する"
)
def backward_same_level(c: Context) -> None:
    _move_among_siblings(c, -1)


@emacs_command("outline-up-heading", "Move to the heading that this one is under", "一つ上のレベルの見出しへ移動する")
def up_heading(c: Context) -> None:
    found, index = _here(c)
    if not c.is_repeated:
        c.push_mark()
    c.point = Pos(found[index].line, 0)
    for turn in range(c.n):
        above = [other for other in range(index) if found[other].depth < found[index].depth]
        if not above and not turn:
            raise CommandError(tr("This heading is at the top level", "この見出しが最上位です"))
        index = above[-1] if above else index
        c.point = Pos(found[index].line, 0)


@emacs_command("outline-mark-subtree", "Select this section with its subsections", "この節を下位の節ごと選択する")
def mark_subtree(c: Context) -> None:
    found, index = _here(c)
    end = _end(c, found, index)
    end = c.text.shift(end, -(not end.col))
    end = c.text.shift(end, -(not end.col and end != c.text.shift(c.text.end, -1)))
    c.point = Pos(found[index].line, 0)
    c.push_mark(end, activate=True)


def _move_subtree(c: Context, count: int) -> None:
    found, index = _here(c)
    other, c.point = index, Pos(found[index].line, 0)
    for _ in range(abs(count)):
        other = _sibling(found, other, count)
    if _end(c, found, max(index, other)).col:
        c.buffer.insert(c.text.end, "\n")
    target = c.buffer.mark(_end(c, found, other) if count > 0 else Pos(found[other].line, 0))
    text = c.delete(c.point, _end(c, found, index))
    c.buffer.insert(target.pos, text)
    c.point = target.pos


@emacs_command("outline-move-subtree-down", "Move this section past the next", "この節を次の節の後ろへ移す")
def move_subtree_down(c: Context) -> None:
    _move_subtree(c, c.n)


@emacs_command("outline-move-subtree-up", "Move this section before the previous", "この節を前の節の前へ移す")
def move_subtree_up(c: Context) -> None:
    _move_subtree(c, -c.n)


def _signs(c: Context, section: Section) -> str:
    if not (found := _SIGNS.match(c.text[section.line])):
        raise CommandError(tr("That needs headings that start with * or #", "* か # で始まる見出しでのみ使えます"))
    return found[0]


def _regrade(c: Context, deeper: bool) -> None:
    """The region's headings; or else this one, and without an argument its subsections."""
    if c.has_region:
        start, end = c.bounds
        chosen = [each for each in sections_in(c.buffer) if start <= Pos(each.line, 0) < end]
    else:
        found, index = _here(c)
        c.point, end = Pos(found[index].line, 0), _end(c, found, index)
        chosen = [each for each in found[index:] if Pos(each.line, 0) < end][: None if c.count is None else 1]
    signs = [_signs(c, each) for each in chosen]
    if not deeper and any(len(each) == 1 for each in signs):
        raise CommandError(tr("This heading is at the top level", "この見出しが最上位です"))
    for section, old in zip(chosen, signs, strict=True):
        c.buffer.replace(Pos(section.line, 0), Pos(section.line, 1), old[0] * 2 * deeper)


@emacs_command("outline-promote", "Raise this section by a level", "この節のレベルを一つ上げる")
def promote(c: Context) -> None:
    _regrade(c, deeper=False)


@emacs_command("outline-demote", "Lower this section by a level", "この節のレベルを一つ下げる")
def demote(c: Context) -> None:
    _regrade(c, deeper=True)


@emacs_command("outline-insert-heading", "Start a heading of this level", "同じレベルの見出しを挿入する")
def insert_heading(c: Context) -> None:
    found = sections_in(c.buffer)
    near = [each for each in found if each.line <= c.point.line][-1:] or found[:1]
    signs = _signs(c, near[0]) if near else "*"
    if c.point.col:
        c.point = c.text.line_end(c.point.line)
        c.insert("\n")
    c.insert(signs + " ")
    if c.point.col < len(c.line):
        with c.excursion():
            c.insert("\n")


@emacs_command(
    "outline-refuse-hiding", "Say that nothing can be hidden", "折りたたみがないことを知らせる", internal=True
)
def refuse_hiding(c: Context) -> None:
    outline, narrow = c.editor.keys_of("show-outline"), c.editor.keys_of("narrow-to-section")
    raise CommandError(
        tr(
            f"kakite does not fold. {outline} lists the headings, and {narrow} shows one section",
            f"折りたたみはありません。{outline} で見出しを一覧し、{narrow} で節だけを表示できます",
        )
    )
