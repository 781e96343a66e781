"""Typing and deleting characters, and breaking lines."""

import unicodedata

from editor.commands.motion import edge_error, position_after
from editor.emacs.base.command import Context, emacs_command, repeated
from editor.emacs.changing.abbrevs import expand_at, expand_before, expands_as_typed
from editor.emacs.changing.filling import auto_fill
from editor.emacs.changing.indenting import indent_like_previous_line
from editor.emacs.changing.killing import kill, take_region
from editor.emacs.changing.pairing import is_between_pair, pair_typed, pairs_as_typed
from editor.emacs.changing.whitespace import delete_blanks
from editor.emacs.scan.expressions import expression_edge, is_symbol
from editor.emacs.scan.text import BLANKS
from editor.emacs.scan.words import is_word
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.text.width import text_width
from userdata.language import tr


def _times(c: Context) -> int:
    if c.n < 0:
        raise CommandError(tr("The count must not be negative", "回数に負の数は指定できません"))
    return c.n


@emacs_command("type-character", "Type a character", "文字を入力する", internal=True)
def type_character(c: Context) -> None:
    typed = repeated(c.args[0], _times(c))
    if typed:
        expand_before(c, typed[0])
    start = c.point
    if c.modes.overwrite and typed:
        _overwrite(c, typed)
    else:
        c.insert(typed)
        if pairs_as_typed(c):
            pair_typed(c, start)
    if c.modes.auto_fill and c.args[0] == " ":
        auto_fill(c)


@emacs_command(
    "finish-typed-text", "Treat committed text as typed", "確定した文字列に入力時の処理を行う", internal=True
)
def finish_typed_text(c: Context) -> None:
    """Japanese input hands over whole phrases. They too end abbrevs, open and close pairs, and fill."""
    text = c.args[0]
    start = c.buffer.mark(c.text.shift(c.point, -len(text)))
    if pairs_as_typed(c):
        pair_typed(c, start.pos)
    if expands_as_typed(c) and c.buffer.text(start.pos, c.point) == text:
        for pos in [c.text.shift(start.pos, at) for at, char in enumerate(text) if not is_word(char)][::-1]:
            expand_at(c, pos)
    if c.modes.auto_fill:
        c.editor.run("auto-fill")


def _overwrite(c: Context, typed: str) -> None:
    """The rest of the line keeps its columns: a tab shrinks, and half a wide character becomes a space."""
    start, target = c.point, c.column() + text_width(typed)
    end = c.at_column(start.line, target)
    extra = max(0, c.column(end) - target)
    if extra and c.text.before(end) == "\t":
        end, extra = Pos(end.line, end.col - 1), 0
    c.buffer.replace(start, end, typed + " " * extra)
    c.point = Pos(start.line, start.col + len(typed))


@emacs_command("toggle-overwrite", "Switch between inserting and overwriting", "挿入と上書きを切り替える")
def toggle_overwrite(c: Context) -> None:
    c.modes.overwrite = c.switched(c.modes.overwrite)


@emacs_command(
    "insert-quoted",
    "Insert the next key as it is, or an octal code",
    "次のキー（または 8 進数の文字コード）をそのまま挿入する",
)
def insert_quoted(c: Context) -> None:
    c.buffer.check_writable()
    c.read_quoted(lambda char: c.insert(repeated(char, c.n)))


@emacs_command(
    "insert-code-point", "Insert a character by Unicode name or hex code", "Unicode の名前か 16 進数で文字を挿入する"
)
def insert_code_point(c: Context) -> None:
    def insert(answer: str) -> None:
        try:
            char = unicodedata.lookup(answer)
        except (KeyError, ValueError):
            try:
                char = chr(int(answer.upper().removeprefix("U+").removeprefix("#X"), 16))
                char.encode()
            except (ValueError, OverflowError):
                raise CommandError(
                    tr(f"No such character: {answer}", f"そのような文字はありません: {answer}")
                ) from None
        c.insert(repeated(char, c.n))

    c.ask_line(
        tr("Insert character (Unicode name or hex): ", "文字（Unicode の名前か 16 進数）: "),
        insert,
        history="character",
    )


@emacs_command("insert-parentheses", "Insert (), or put the region in them", "() を挿入する（選択範囲があれば囲む）")
def insert_parentheses(c: Context) -> None:
    if c.region.active:
        start, end = c.bounds
        c.buffer.insert(end, ")")
        c.point = c.buffer.insert(start, "(")
        return
    count = c.count or 0
    if count > 0:
        c.point = c.text.skip(c.point, BLANKS)
    elif count < 0:
        c.point = expression_edge(c.text, c.point, count)
    before = c.text.before(c.point)
    c.insert(" (" if is_symbol(before) or before in tuple(")]}」』）") else "(")
    with c.excursion():
        c.point = expression_edge(c.text, c.point, abs(count))
        after = c.text.after(c.point)
        c.insert(") " if is_symbol(after) or after in tuple("([{「『（") else ")")


def _delete(c: Context, count: int) -> None:
    """With an argument the text is killed, so that it can be yanked."""
    pos, reached = position_after(c.buffer, c.point, count)
    if not reached:
        raise edge_error(count)
    if c.count is None:
        c.delete(c.point, pos)
    else:
        kill(c, c.point, pos)


@emacs_command("delete-character", "Delete the character at the cursor", "カーソル位置の文字を削除する")
def delete_character(c: Context) -> None:
    _delete(c, c.n)


@emacs_command(
    "delete-character-or-region",
    "Delete the region, or the character at the cursor",
    "選択範囲か、カーソル位置の文字を削除する",
)
def delete_forward(c: Context) -> None:
    if c.has_region and c.n == 1:
        take_region(c, True)
    else:
        _delete(c, c.n)


@emacs_command(
    "delete-back-character-or-region",
    "Delete the region, or the character before the cursor",
    "選択範囲か、カーソルの前の文字を削除する",
)
def delete_backward(c: Context) -> None:
    if c.has_region and c.n == 1:
        take_region(c, True)
        return
    if c.n == 1 and is_between_pair(c):
        c.delete(c.point, c.text.shift(c.point, 1))
    blanks_out = c.modes.overwrite and c.n > 0 and c.text.before(c.point) not in "\t\n" and c.point.col < len(c.line)
    column = c.column() if blanks_out else 0
    _delete(c, -c.n)
    if blanks_out:
        with c.excursion():
            c.insert(" " * (column - c.column()))


@emacs_command("break-line", "Break the line, and indent like the line before", "改行して、前の行と同じだけ字下げする")
def break_line(c: Context) -> None:
    if not _times(c):
        c.point = Pos(c.point.line, 0)
        return
    expand_before(c, "\n")
    if c.modes.auto_fill and c.count is None:
        auto_fill(c)
    if c.count is None and is_between_pair(c) and c.text.after(c.point) != '"':
        with c.excursion():
            c.insert("\n")
    c.insert(repeated("\n", c.n))
    end = c.text.line_end(c.point.line - 1)
    c.delete(c.text.skip_back(end, BLANKS), end)
    indent_like_previous_line(c)


@emacs_command("break-line-plainly", "Break the line, and do not indent", "字下げせずに改行する")
def break_line_plainly(c: Context) -> None:
    expand_before(c, "\n")
    c.insert("\n")


@emacs_command(
    "break-line-and-indent",
    "Break the line, and add the fill prefix or indent",
    "改行して、行頭の接頭辞か字下げを入れる",
)
def break_line_and_indent(c: Context) -> None:
    c.insert("\n")
    end = c.text.line_end(c.point.line - 1)
    c.delete(c.text.skip_back(end, BLANKS), end)
    delete_blanks(c)
    if c.modes.fill_prefix:
        c.insert(c.modes.fill_prefix)
    else:
        indent_like_previous_line(c)


@emacs_command("open-line", "Break the line after the cursor", "カーソルの後ろで改行する")
def open_line(c: Context) -> None:
    start = c.point
    prefix = "" if start.col else c.modes.fill_prefix
    c.insert(repeated(prefix + "\n", _times(c)))
    c.point = c.text.line_end(start.line)


@emacs_command("split-line", "Move the rest of the line straight down", "行の残りを同じ桁のまま次の行へ送る")
def split_line(c: Context) -> None:
    c.point = c.text.skip(c.point, BLANKS)
    column, prefix = c.column(), c.modes.fill_prefix if c.count is None else ""
    with c.excursion():
        c.insert("\n" + prefix * c.line.startswith(prefix))
        c.indent_to(column)
