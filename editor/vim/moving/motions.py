"""Motions by character, line, word, sentence, paragraph and bracket."""

import re
from collections.abc import Callable
from itertools import islice

from editor.text.errors import CommandError
from editor.text.graphemes import is_boundary, next_boundary, previous_boundary
from editor.text.headings import section_beyond, sections_in
from editor.text.lookalikes import literal
from editor.text.position import Pos
from editor.vim.base.command import Kind, motion
from editor.vim.base.marks import END
from editor.vim.base.state import Order, Vim
from editor.vim.scan import brackets, prose, words
from editor.vim.scan.walker import BLANKS, Step, Walker, last_column


def _operator(vim: Vim) -> str:
    return vim.pending.order.name if vim.pending else ""


def off_line_end(vim: Vim) -> Kind:
    """Step back from the end of a line, which makes the motion inclusive."""
    if vim.line and vim.cursor.col == len(vim.line) and not (vim.visual or vim.insertion):
        vim.cursor = vim.row, last_column(vim.line)
        return Kind.INCLUSIVE
    return Kind.EXCLUSIVE


def _wraps(vim: Vim, flags: str) -> bool:
    return any(flag in vim.options.whichwrap.split(",") for flag in flags)


def _left(vim: Vim, order: Order, wraps: bool) -> Kind:
    at, kind = vim.walker(), Kind.EXCLUSIVE
    for _ in range(order.n):
        if not at.col and not (wraps and at.row):
            break
        if at.back() is Step.OTHER_LINE and at.line:
            if _operator(vim) in ("vim-delete", "vim-change"):
                kind = Kind.EXACT
            elif not vim.may_pass_end:
                at.back()
    if at.position == vim.cursor and not vim.pending:
        raise CommandError()
    vim.cursor = at.position
    return kind


def _right(vim: Vim, order: Order, wraps: bool) -> Kind:
    at, inclusive = vim.walker(), False
    past_end = bool(vim.visual or vim.insertion)
    for _ in range(order.n):
        if at.col < (len(at.line) if past_end else last_column(at.line)):
            at.forward()
        elif not wraps or at.on_last_line:
            inclusive = bool(at.line)
            break
        elif vim.pending and at.line and not inclusive:
            inclusive = True
        else:
            at.position, inclusive = (at.row + 1, 0), False
    if at.position != vim.cursor:
        vim.cursor = at.position
    elif not vim.pending:
        raise CommandError()
    return Kind.INCLUSIVE if inclusive else Kind.EXCLUSIVE


@motion("vim-move-left", "Move left", "左へ移動する")
def move_left(vim: Vim, order: Order) -> Kind:
    return _left(vim, order, _wraps(vim, "[" if vim.insertion else "h<"))


@motion("vim-move-right", "Move right", "右へ移動する")
def move_right(vim: Vim, order: Order) -> Kind:
    return _right(vim, order, _wraps(vim, "]" if vim.insertion else "l>"))


@motion("vim-move-back", "Move left, or to the line above", "左へ移動する（行頭では前の行へ）")
def move_back(vim: Vim, order: Order) -> Kind:
    return _left(vim, order, _wraps(vim, "b"))


@motion("vim-move-forward", "Move right, or to the line below", "右へ移動する（行末では次の行へ）")
def move_forward(vim: Vim, order: Order) -> Kind:
    return _right(vim, order, _wraps(vim, "s"))


def _row_at(vim: Vim, rows: int) -> int:
    """The line so far away, or the nearest one to it. It fails only if the cursor cannot move at all."""
    row = max(0, min(vim.row + rows, vim.last_row))
    if rows and row == vim.row:
        raise CommandError()
    return row


@motion("vim-move-down", "Move down a line", "下の行へ移動する")
def move_down(vim: Vim, order: Order) -> Kind:
    vim.go_to_cell(_row_at(vim, order.n), vim.goal)
    return Kind.LINEWISE


@motion("vim-move-up", "Move up a line", "上の行へ移動する")
def move_up(vim: Vim, order: Order) -> Kind:
    vim.go_to_cell(_row_at(vim, -order.n), vim.goal)
    return Kind.LINEWISE


@motion("vim-move-to-next-line", "Move to the next line's text", "次の行の先頭の文字へ移動する")
def move_to_next_line(vim: Vim, order: Order) -> Kind:
    vim.go_to_text(_row_at(vim, order.n))
    return Kind.LINEWISE


@motion("vim-move-to-previous-line", "Move to the previous line's text", "前の行の先頭の文字へ移動する")
def move_to_previous_line(vim: Vim, order: Order) -> Kind:
    vim.go_to_text(_row_at(vim, -order.n))
    return Kind.LINEWISE


@motion("vim-move-over-lines", "Give an operator whole lines", "オペレータの対象を行全体にする", internal=True)
@motion("vim-move-to-this-line", "Move to this line's text, by lines", "この行の先頭の文字へ移動する（行単位）")
def move_to_this_line(vim: Vim, order: Order) -> Kind:
    row = _row_at(vim, order.n - 1)
    if _operator(vim) == "vim-yank":
        vim.go_to_cell(row, vim.goal)
    elif _operator(vim) in ("vim-delete", "vim-shift-left", "vim-shift-right"):
        vim.go_to_line(row)
    else:
        vim.go_to_text(row)
    return Kind.LINEWISE


@motion("vim-move-to-line-start", "Move to the start of the line", "行頭へ移動する")
def move_to_line_start(vim: Vim, order: Order) -> Kind:
    vim.cursor = vim.row, 0
    return Kind.EXCLUSIVE


@motion("vim-move-to-first-nonblank", "Move to the line's first non-blank", "行の空白でない最初の文字へ移動する")
def move_to_first_nonblank(vim: Vim, order: Order) -> Kind:
    vim.go_to_text(vim.row)
    return Kind.EXCLUSIVE


@motion("vim-move-to-line-end", "Move to the end of the line", "行末へ移動する")
def move_to_line_end(vim: Vim, order: Order) -> Kind:
    vim.window.goal_column = END
    vim.go_to_cell(_row_at(vim, order.n - 1), END)
    return Kind.INCLUSIVE


@motion("vim-move-to-last-nonblank", "Move to the line's last non-blank", "行の空白でない最後の文字へ移動する")
def move_to_last_nonblank(vim: Vim, order: Order) -> Kind:
    move_to_line_end(vim, order)
    vim.cursor = vim.row, last_column(vim.line.rstrip(BLANKS))
    return Kind.INCLUSIVE


@motion("vim-move-to-line-middle", "Move to the middle of the line", "行の中央へ移動する")
def move_to_line_middle(vim: Vim, order: Order) -> Kind:
    vim.go_to_cell(vim.row, vim.width(vim.line) * (order.n if order.given and order.n <= 100 else 50) // 100)
    vim.window.goal_column = None
    return Kind.EXCLUSIVE


@motion("vim-move-to-column", "Move to the count's column", "カウントで指定した桁へ移動する")
def move_to_column(vim: Vim, order: Order) -> Kind:
    vim.go_to_cell(vim.row, order.n - 1)
    return Kind.EXCLUSIVE


@motion("vim-move-to-byte", "Move to the count's byte in UTF-8", "カウントで指定したバイト位置（UTF-8）へ移動する")
def move_to_byte(vim: Vim, order: Order) -> Kind:
    vim.note_jump()
    left = order.n - 1
    vim.cursor = vim.buffer.end
    for row, line in enumerate(vim.lines):
        data = line.encode(errors="replace")
        if left <= len(data):
            vim.cursor = row, len(data[:left].decode(errors="ignore"))
            break
        left -= len(data) + 1
    vim.keep_on_text()
    return Kind.EXCLUSIVE


def _jump_to_line(vim: Vim, row: int) -> Kind:
    vim.note_jump()
    vim.go_to_line(row)
    return Kind.LINEWISE


@motion("vim-move-to-first-line", "Move to the first line, or the count's", "先頭の行（またはカウントの行）へ移動する")
def move_to_first_line(vim: Vim, order: Order) -> Kind:
    return _jump_to_line(vim, order.n - 1)


@motion("vim-move-to-last-line", "Move to the last line, or the count's", "最後の行（またはカウントの行）へ移動する")
def move_to_last_line(vim: Vim, order: Order) -> Kind:
    return _jump_to_line(vim, order.n - 1 if order.given else vim.last_row)


@motion("vim-move-to-text-end", "Move to the last character of the text", "テキストの最後の文字へ移動する")
def move_to_text_end(vim: Vim, order: Order) -> Kind:
    move_to_last_line(vim, order)
    return move_to_line_end(vim, order._replace(given=None))


def _word_walker(vim: Vim, size: str) -> Walker:
    by_bunsetsu = size == "bunsetsu" or (size == "word" and vim.editor.settings.bunsetsu_motion)
    return words.BunsetsuWalker(vim.lines, vim.cursor) if by_bunsetsu else vim.walker()


def _word_forward(vim: Vim, order: Order, size: str, to_end: bool) -> Kind:
    at, origin, big = _word_walker(vim, size), vim.cursor, size == "big-word"
    # `cw` on a word changes only up to its end.
    stay = not to_end and _operator(vim) == "vim-change" and at.char != "" and not at.on(BLANKS)
    if to_end or stay:
        reached = words.next_end(at, order.n, big, stay)
    else:
        reached = words.next_start(at, order.n, big, stop_at_line_end=bool(vim.pending))
    vim.cursor = at.position
    kind = off_line_end(vim) if at.position > origin else Kind.EXCLUSIVE
    if not reached and not vim.pending:
        raise CommandError()
    return Kind.INCLUSIVE if to_end or stay else kind


def _word_backward(vim: Vim, order: Order, size: str, to_end: bool) -> Kind:
    at, big = _word_walker(vim, size), size == "big-word"
    reached = (words.previous_end if to_end else words.previous_start)(at, order.n, big)
    vim.cursor = at.position
    if not reached:
        raise CommandError()
    return Kind.INCLUSIVE if to_end else Kind.EXCLUSIVE


def _declare_word_motions(size: str, english: str, japanese: str) -> None:
    def declare(name: str, text: str, meaning: str, move: Callable[[Vim, Order, str, bool], Kind], end: bool) -> None:
        motion(f"vim-move-to-{name}", f"Move to {text}", f"{meaning}へ移動する")(
            lambda vim, order: move(vim, order, size, end)
        )

    declare(f"next-{size}", f"the next {english}", f"次の{japanese}", _word_forward, False)
    declare(f"{size}-end", f"the end of the {english}", f"{japanese}の末尾", _word_forward, True)
    declare(f"previous-{size}", f"the previous {english}", f"前の{japanese}", _word_backward, False)
    declare(f"previous-{size}-end", f"the end of the previous {english}", f"前の{japanese}の末尾", _word_backward, True)


_declare_word_motions("word", "word", "単語")
_declare_word_motions("big-word", "blank-separated word", "空白区切りの語")
_declare_word_motions("bunsetsu", "bunsetsu", "文節")


def _sentence(vim: Vim, order: Order, forward: bool) -> Kind:
    at = vim.walker()
    if not prose.sentence(at, order.n, forward):
        vim.window.goal_column = None
        raise CommandError()
    vim.note_jump()
    vim.cursor = at.position
    return off_line_end(vim)


@motion("vim-move-to-next-sentence", "Move to the next sentence", "次の文へ移動する", large=True)
def move_to_next_sentence(vim: Vim, order: Order) -> Kind:
    return _sentence(vim, order, True)


@motion("vim-move-to-previous-sentence", "Move to the start of the sentence", "文の先頭へ移動する", large=True)
def move_to_previous_sentence(vim: Vim, order: Order) -> Kind:
    return _sentence(vim, order, False)


def _paragraph(vim: Vim, order: Order, direction: int, brace: str = "") -> Kind:
    vim.window.goal_column = None
    row = prose.paragraph_row(vim.lines, vim.row, order.n, direction, brace)
    if row is None:
        raise CommandError()
    if brace == "{" and direction > 0 and vim.pending:  # an operator stops below a closing brace
        closing = prose.paragraph_row(vim.lines, vim.row, order.n, 1, "}")
        if closing is not None and vim.lines[closing].startswith("}"):
            row = min(row, closing + 1)
    vim.note_jump()
    at_end = row == vim.last_row and brace != "}" and bool(vim.lines[row])
    vim.cursor = row, last_column(vim.lines[row]) if at_end else 0
    if brace and not vim.pending:
        vim.go_to_text(row)
    return Kind.INCLUSIVE if at_end else Kind.EXCLUSIVE


@motion("vim-move-to-next-paragraph", "Move to the end of the paragraph", "段落の末尾へ移動する", large=True)
def move_to_next_paragraph(vim: Vim, order: Order) -> Kind:
    return _paragraph(vim, order, 1)


@motion("vim-move-to-previous-paragraph", "Move to the start of the paragraph", "段落の先頭へ移動する", large=True)
def move_to_previous_paragraph(vim: Vim, order: Order) -> Kind:
    return _paragraph(vim, order, -1)


def _section(vim: Vim, order: Order, direction: int) -> Kind:
    """In markup a heading starts a section, as Vim's own file types have it."""
    if not (section := section_beyond(sections_in(vim.buffer), vim.cursor, direction * order.n)):
        return _paragraph(vim, order, direction, "{")
    vim.note_jump()
    vim.cursor = section.line, 0
    return Kind.EXCLUSIVE


@motion("vim-move-to-next-section", "Move to the next heading or leading {", "次の見出しか行頭の { へ移動する")
def move_to_next_section(vim: Vim, order: Order) -> Kind:
    return _section(vim, order, 1)


@motion("vim-move-to-previous-section", "Move to the previous heading or leading {", "前の見出しか行頭の { へ移動する")
def move_to_previous_section(vim: Vim, order: Order) -> Kind:
    return _section(vim, order, -1)


@motion("vim-move-to-next-section-end", "Move to the next } that starts a line", "次の行頭の } へ移動する")
def move_to_next_section_end(vim: Vim, order: Order) -> Kind:
    return _paragraph(vim, order, 1, "}")


@motion("vim-move-to-previous-section-end", "Move to the previous } that starts a line", "前の行頭の } へ移動する")
def move_to_previous_section_end(vim: Vim, order: Order) -> Kind:
    return _paragraph(vim, order, -1, "}")


@motion(
    "vim-move-to-match",
    "Move to the matching bracket, or the count's percentage",
    "対応する括弧（またはカウント％の位置）へ移動する",
    large=True,
)
def move_to_match(vim: Vim, order: Order) -> Kind:
    if order.given and order.n <= 100:
        return _jump_to_line(vim, (order.n * len(vim.lines) + 99) // 100 - 1)
    if order.given or not (found := brackets.partner(vim.lines, vim.cursor)):
        raise CommandError()
    vim.note_jump()
    vim.cursor = found[0]
    return Kind.LINEWISE if found[1] else Kind.INCLUSIVE


def _declare_unmatched(name: str, wanted: str, opposite: str, direction: int) -> None:
    @motion(f"vim-move-to-{name}", f"Move to the unmatched {wanted}", f"対応の取れていない {wanted} へ移動する")
    def move(vim: Vim, order: Order) -> Kind:
        pos = vim.cursor
        for _ in range(order.n):
            if not (found := brackets.unmatched(vim.lines, pos, wanted, opposite, direction)):
                break
            pos = found
        if pos == vim.cursor:
            raise CommandError()
        vim.note_jump()
        vim.cursor = pos
        return Kind.EXCLUSIVE


_declare_unmatched("open-parenthesis", "(", ")", -1)
_declare_unmatched("close-parenthesis", ")", "(", 1)
_declare_unmatched("open-brace", "{", "}", -1)
_declare_unmatched("close-brace", "}", "{", 1)

# For each of f, F, t and T: whether it goes forward, and whether it stops short.
_FINDS = {
    "vim-find-forward": (True, False),
    "vim-find-backward": (False, False),
    "vim-find-before": (True, True),
    "vim-find-after": (False, True),
}


def _find(vim: Vim, char: str, count: int, forward: bool, short: bool, skip_neighbour: bool = False) -> Kind:
    at = vim.walker()
    if skip_neighbour and 0 < at.col + forward <= len(at.line):
        _ = at.forward() if forward else at.back()
    line, col = at.line, at.col
    found = re.compile(literal(char)).finditer(line, col + 1 if forward else 0, len(line) if forward else col)
    cols = (match.start() for match in (found if forward else reversed(list(found))))
    col = next(islice((each for each in cols if is_boundary(line, each)), count - 1, None), -1)
    if col < 0:
        raise CommandError()
    if short:
        col = previous_boundary(line, col) if forward else next_boundary(line, col)
    vim.cursor = Pos(at.row, col)
    return Kind.INCLUSIVE if forward else Kind.EXCLUSIVE


@motion("vim-find-forward", "Move to a character in the line", "行内の指定した文字へ移動する", internal=True)
@motion("vim-find-backward", "Move back to a character in the line", "行内の指定した文字へ戻る", internal=True)
@motion("vim-find-before", "Move to just before a character", "行内の指定した文字の手前へ移動する", internal=True)
@motion("vim-find-after", "Move back to just after a character", "行内の指定した文字の直後へ戻る", internal=True)
def find(vim: Vim, order: Order) -> Kind:
    if not order.char:
        raise CommandError()
    if order.text is None:  # `.` does not change what `;` repeats
        vim.last_find = order
    return _find(vim, order.char, order.n, *_FINDS[order.name])


@motion("vim-find-again", "Repeat the last f, F, t or T", "直前の f、F、t、T を繰り返す")
@motion("vim-find-reversed", "Repeat the last f, F, t or T the other way", "直前の f、F、t、T を逆向きに繰り返す")
def find_again(vim: Vim, order: Order) -> Kind:
    if not vim.last_find:
        raise CommandError()
    forward, short = _FINDS[vim.last_find.name]
    forward ^= order.name == "vim-find-reversed"
    return _find(vim, vim.last_find.char, order.n, forward, short, short and order.n == 1)
