"""Moving point."""

import sys
from contextlib import nullcontext

from editor.commands.motion import edge_error
from editor.emacs.base.command import Context, emacs_command
from editor.emacs.control.narrowing import widened
from editor.emacs.scan.expressions import change_depth, expression_edge
from editor.emacs.scan.prose import page_edge, paragraph_edge, sentence_edge
from editor.emacs.scan.text import START
from editor.emacs.scan.words import word_edge
from editor.text.position import Pos
from userdata.language import tr

_VERTICAL = ("move-to-next-line", "move-to-previous-line", "scroll-forward", "scroll-backward")


def _forget_goal_column(c: Context) -> None:
    """The column aimed for lasts only through an unbroken run of vertical motions."""
    if c.editor.last_command not in _VERTICAL:
        c.editor.window.goal_column = None


def _move_lines(c: Context, count: int) -> None:
    window = c.editor.window
    if (column := c.modes.goal_column) is not None:
        number = c.point.line + count
        reached = 0 <= number < len(c.text)
        c.point = c.at_column(max(0, min(number, len(c.text) - 1)), column)
    else:
        _forget_goal_column(c)
        reached = window.move_rows(count)
        if not reached and count > 0:
            goal, c.point = window.goal_column, c.text.end
            window.goal_column = goal
    if not reached:
        raise edge_error(count)


def _move_logical_lines(c: Context, count: int) -> None:
    number = c.point.line + count
    c.point = c.at_column(max(0, min(number, len(c.text) - 1)), c.column())
    if c.point.line != number:
        raise edge_error(count)


@emacs_command("move-to-next-line", "Move down a line", "次の行へ移動する")
def next_line(c: Context) -> None:
    _move_lines(c, c.n)


@emacs_command("move-to-previous-line", "Move up a line", "前の行へ移動する")
def previous_line(c: Context) -> None:
    _move_lines(c, -c.n)


@emacs_command(
    "set-goal-column", "Make up and down aim for this column; C-u ends that", "上下移動の桁を固定する（C-u で解除）"
)
def set_goal_column(c: Context) -> None:
    def confirmed() -> None:
        c.modes.goal_column = c.column() if c.count is None else None

    c.confirm_once("set-goal-column", confirmed)


def goes_by_rows(c: Context) -> bool:
    """Whether the keys for a line's ends mean those of the screen row, as in Emacs's visual-line-mode."""
    return c.editor.window.wraps_at_words and bool(c.keymap.typed) and not c.editor.active_prompt


def row_start(c: Context, rows: int) -> Pos:
    """The start of the row so many further down, or the buffer's end."""
    window = c.editor.window
    row, moved = window.step(window.row_of(c.point), rows)
    return window.pos_at(row, 0) if moved >= rows else c.text.end


def row_end(c: Context, rows: int) -> Pos:
    """Point cannot be after a wrapped row, so this is before its last character."""
    window = c.editor.window
    return window.pos_at(window.step(window.row_of(c.point), rows)[0], sys.maxsize)


@emacs_command("move-to-row-start", "Move to the start of the screen row", "画面上の行の先頭へ移動する")
def beginning_of_row(c: Context) -> None:
    window = c.editor.window
    c.point = window.pos_at(window.step(window.row_of(c.point), c.n - 1)[0], 0)


@emacs_command("move-to-row-end", "Move to the end of the screen row", "画面上の行の末尾へ移動する")
def end_of_row(c: Context) -> None:
    c.point = row_end(c, c.n - 1)


@emacs_command("move-to-next-logical-line", "Move down a line, however it wraps", "折り返しを数えずに次の行へ移動する")
def next_logical_line(c: Context) -> None:
    _move_logical_lines(c, c.n)


@emacs_command(
    "move-to-previous-logical-line", "Move up a line, however it wraps", "折り返しを数えずに前の行へ移動する"
)
def previous_logical_line(c: Context) -> None:
    _move_logical_lines(c, -c.n)


@emacs_command("move-to-beginning-of-line", "Move to the start of the line", "行頭へ移動する")
def beginning_of_line(c: Context) -> None:
    if goes_by_rows(c):
        beginning_of_row(c)
    else:
        c.point = Pos(min(c.point.line + c.n - 1, len(c.text) - 1), 0)


@emacs_command("move-to-end-of-line", "Move to the end of the line", "行末へ移動する")
def end_of_line(c: Context) -> None:
    c.point = row_end(c, c.n - 1) if goes_by_rows(c) else c.text.line_end(c.point.line + c.n - 1)


@emacs_command("move-to-indentation", "Move to the line's first non-blank", "行の最初の空白でない文字へ移動する")
def back_to_indentation(c: Context) -> None:
    c.point = Pos(c.point.line, len(c.line) - len(c.line.lstrip()))


@emacs_command("move-over-word", "Move to the end of the word", "単語の末尾へ移動する")
def forward_word(c: Context) -> None:
    c.point = word_edge(c.text, c.point, c.n, c.editor.settings.bunsetsu_motion)


@emacs_command("move-back-over-word", "Move to the start of the word", "単語の先頭へ移動する")
def backward_word(c: Context) -> None:
    c.point = word_edge(c.text, c.point, -c.n, c.editor.settings.bunsetsu_motion)


@emacs_command("move-over-bunsetsu", "Move to the end of the bunsetsu", "文節の末尾へ移動する")
def forward_bunsetsu(c: Context) -> None:
    c.point = word_edge(c.text, c.point, c.n, by_bunsetsu=True)


@emacs_command("move-back-over-bunsetsu", "Move to the start of the bunsetsu", "文節の先頭へ移動する")
def backward_bunsetsu(c: Context) -> None:
    c.point = word_edge(c.text, c.point, -c.n, by_bunsetsu=True)


def move_sentences(c: Context, count: int) -> None:
    """One at a time, so that point keeps what it gained before the buffer's end stopped it."""
    for _ in range(abs(count)):
        c.point = sentence_edge(c.text, c.point, 1 if count > 0 else -1)
        if c.point == START:
            break


@emacs_command("move-over-sentence", "Move to the end of the sentence", "文末へ移動する")
def forward_sentence(c: Context) -> None:
    move_sentences(c, c.n)


@emacs_command("move-back-over-sentence", "Move to the start of the sentence", "文頭へ移動する")
def backward_sentence(c: Context) -> None:
    move_sentences(c, -c.n)


@emacs_command("move-over-paragraph", "Move to the end of the paragraph", "段落の末尾へ移動する")
def forward_paragraph(c: Context) -> None:
    c.point = paragraph_edge(c.text, c.point, c.n, c.modes.fill_prefix)


@emacs_command("move-back-over-paragraph", "Move to the start of the paragraph", "段落の先頭へ移動する")
def backward_paragraph(c: Context) -> None:
    c.point = paragraph_edge(c.text, c.point, -c.n, c.modes.fill_prefix)


@emacs_command("move-over-page", "Move past the next form feed", "次の改ページへ移動する")
def forward_page(c: Context) -> None:
    c.point = page_edge(c.text, c.point, c.n)


@emacs_command("move-back-over-page", "Move to the previous form feed", "前の改ページへ移動する")
def backward_page(c: Context) -> None:
    c.point = page_edge(c.text, c.point, -c.n)


@emacs_command(
    "move-over-expression", "Move over a symbol, a string or brackets", "式（語・文字列・括弧）の末尾へ移動する"
)
def forward_expression(c: Context) -> None:
    c.point = expression_edge(c.text, c.point, c.n)


@emacs_command("move-back-over-expression", "Move back over a symbol, a string or brackets", "式の先頭へ移動する")
def backward_expression(c: Context) -> None:
    c.point = expression_edge(c.text, c.point, -c.n)


@emacs_command("move-over-brackets", "Move past the next pair of brackets", "次の括弧の組の後ろへ移動する")
def forward_list(c: Context) -> None:
    c.point = expression_edge(c.text, c.point, c.n, atoms=False)


@emacs_command("move-back-over-brackets", "Move before the previous pair of brackets", "前の括弧の組の前へ移動する")
def backward_list(c: Context) -> None:
    c.point = expression_edge(c.text, c.point, -c.n, atoms=False)


def _change_depth(c: Context, count: int, inward: bool) -> None:
    for _ in range(abs(count)):
        c.point = change_depth(c.text, c.point, 1 if count > 0 else -1, inward)


@emacs_command("move-into-brackets", "Move inside the next brackets", "次の括弧の中へ移動する")
def down_list(c: Context) -> None:
    _change_depth(c, c.n, True)


@emacs_command("move-out-of-brackets", "Move past the enclosing brackets", "囲んでいる括弧の後ろへ移動する")
def up_list(c: Context) -> None:
    _change_depth(c, c.n, False)


@emacs_command("move-back-out-of-brackets", "Move before the enclosing brackets", "囲んでいる括弧の前へ移動する")
def backward_up_list(c: Context) -> None:
    """Inside a string, its opening quote is the nearest bracket."""
    for _ in range(c.n):
        head = c.buffer.text(START, c.point).replace("\\\\", "  ").replace('\\"', "  ")
        if head.count('"') % 2:
            c.point = c.text.shift(c.point, head.rindex('"') - len(head))
        else:
            _change_depth(c, -1, False)
    _change_depth(c, max(-c.n, 0), False)


@emacs_command("move-to-definition-start", "Move back to a bracket that starts a line", "行頭の開き括弧へ戻る")
def beginning_of_definition(c: Context) -> None:
    if not (c.is_repeated or c.region.active):
        c.push_mark()
    starts = [Pos(number, 0) for number, line in enumerate(c.text.lines) if line.startswith(tuple("([{（「『"))]
    passed = [pos for pos in starts[::-1] if pos < c.point] if c.n > 0 else [pos for pos in starts if pos > c.point]
    if c.n:
        c.point = passed[abs(c.n) - 1] if abs(c.n) <= len(passed) else START if c.n > 0 else c.text.end


def _jump_to_edge(c: Context, from_end: bool) -> None:
    """A numeric argument is how many tenths of the buffer to stay away from the edge."""
    if not (c.universal or c.region.active):
        c.push_mark()
    text = c.text
    if c.count is None or c.universal:
        c.point = text.end if from_end else START
        return
    size = text.offset(text.end)
    offset = size - int(size * c.n / 10) if from_end else int(size * c.n / 10)
    c.point = text.line_start(text.shift(START, offset).line + 1)


@emacs_command(
    "jump-to-buffer-start", "Go to the start of the buffer, leaving the mark", "マークを残してバッファの先頭へ移動する"
)
def beginning_of_buffer(c: Context) -> None:
    _jump_to_edge(c, False)


@emacs_command(
    "jump-to-buffer-end", "Go to the end of the buffer, leaving the mark", "マークを残してバッファの末尾へ移動する"
)
def end_of_buffer(c: Context) -> None:
    _jump_to_edge(c, True)


def _ask_line_number(c: Context, in_whole: bool) -> None:
    def jump(number: int) -> None:
        if not c.region.active:
            c.push_mark()
        with widened(c) if in_whole else nullcontext():
            c.point = c.text.line_start(number - 1)

    if c.universal:
        c.count = None
    here = c.buffer.outward(c.point) if in_whole else c.point
    c.ask_number(tr("Go to line: ", "行番号: "), jump, here.line + 1)


@emacs_command("jump-to-line", "Go to a line by its number", "指定した番号の行へ移動する")
def goto_line(c: Context) -> None:
    _ask_line_number(c, in_whole=True)


@emacs_command(
    "jump-to-narrowed-line", "Go to a line, counting in the narrowed part", "絞り込んだ範囲の中で数えた行へ移動する"
)
def goto_line_relative(c: Context) -> None:
    _ask_line_number(c, in_whole=False)


@emacs_command("jump-to-character", "Go to a character by its number", "先頭から数えた文字位置へ移動する")
def goto_character(c: Context) -> None:
    def jump(number: int) -> None:
        c.point = c.text.shift(START, number - 1)

    if c.universal:
        c.count = None
    c.ask_number(tr("Go to character: ", "文字位置: "), jump, c.text.offset(c.point) + 1)


@emacs_command("jump-to-column", "Go to a column of this line", "この行の指定した桁へ移動する")
def move_to_column(c: Context) -> None:
    def jump(column: int) -> None:
        if column >= 0:
            c.point = c.at_column(c.point.line, column)

    c.ask_number(tr("Go to column: ", "桁: "), jump)


@emacs_command("move-to-next-line-start", "Move to the start of the next line", "次の行の先頭へ移動する")
def forward_line(c: Context) -> None:
    c.point = c.text.line_start(c.point.line + c.n)
