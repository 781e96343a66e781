"""The commands that enter and leave Insert mode, and its keys."""

import re

from editor.text.complete import completions, word_start
from editor.text.errors import CommandError
from editor.text.graphemes import clusters, next_boundary
from editor.vim.base.command import action, operate_on_selection
from editor.vim.base.state import Insertion, Order, Redo, Resume, Vim
from editor.vim.changing.digraphs import digraph
from editor.vim.changing.typing import begin_insert, end_insert, paste, quote, type_keys
from editor.vim.control.expressions import evaluate
from editor.vim.control.prompts import EXPRESSION_HISTORY
from editor.vim.scan.classes import char_class, is_keyword
from editor.vim.scan.walker import indent_length
from userdata.language import tr

_COMPLETION_REACH = 5000  # lines either way


def _insertion(vim: Vim) -> Insertion:
    if not vim.insertion:
        raise CommandError(tr("That works only in Insert mode", "挿入モードでのみ使えます"))
    return vim.insertion


def _enter(vim: Vim, order: Order, col: int, replacing: bool = False) -> None:
    vim.buffer.check_writable()
    vim.cursor, vim.redo = (vim.row, col), Redo(order)
    begin_insert(vim, order.n, replacing=replacing)


@action("vim-insert", "Type before the cursor", "カーソルの前に入力する")
def insert(vim: Vim, order: Order) -> None:
    _enter(vim, order, vim.cursor.col)


@action("vim-append", "Type after the cursor", "カーソルの後に入力する")
def append(vim: Vim, order: Order) -> None:
    _enter(vim, order, vim.after(vim.cursor).col)


@action("vim-insert-before-text", "Type before the line's text", "行の先頭の文字の前に入力する")
def insert_before_text(vim: Vim, order: Order) -> None:
    _enter(vim, order, indent_length(vim.line))


@action("vim-insert-at-line-start", "Type at the start of the line", "行頭に入力する")
def insert_at_line_start(vim: Vim, order: Order) -> None:
    _enter(vim, order, 0)


@action("vim-append-to-line", "Type at the end of the line", "行末に入力する")
def append_to_line(vim: Vim, order: Order) -> None:
    _enter(vim, order, len(vim.line))


@action("vim-insert-where-left", "Type where typing last stopped", "前回入力を終えた位置から入力する")
def insert_where_left(vim: Vim, order: Order) -> None:
    vim.cursor = vim.marks.named.get("^", vim.cursor)
    insert(vim, order._replace(name="vim-insert"))


@action("vim-overwrite", "Type over the text", "上書きで入力する")
def overwrite(vim: Vim, order: Order) -> None:
    _enter(vim, order, vim.cursor.col, replacing=True)


@action("vim-open-below", "Type on a new line below", "下に行を作って入力する")
@action("vim-open-above", "Type on a new line above", "上に行を作って入力する")
def open_line(vim: Vim, order: Order) -> None:
    row = vim.row + (order.name == "vim-open-below")
    indent = vim.blanks(0, vim.indent(vim.row)) if vim.options.autoindent else ""
    vim.insert_lines(row, [indent])
    vim.cursor, vim.redo = (row, len(indent)), Redo(order)
    begin_insert(vim, order.n, opens_lines=True, auto_indented=vim.options.autoindent)


@action("vim-leave-insert", "Go back to Normal mode", "ノーマルモードに戻る")
def leave_insert(vim: Vim, order: Order) -> None:
    end_insert(vim)


@action("vim-abandon-insert", "Go back to Normal mode, repeating nothing", "繰り返しをせずにノーマルモードに戻る")
def abandon_insert(vim: Vim, order: Order) -> None:
    end_insert(vim, repeat=False)


@action("vim-run-one-command", "Run one Normal command, then type on", "ノーマルモードのコマンドを一つだけ実行する")
def run_one_command(vim: Vim, order: Order) -> None:
    insertion, at_end, goal = _insertion(vim), vim.cursor.col == len(vim.line), vim.goal
    end_insert(vim, repeat=False, step_back=at_end)
    vim.resume, vim.window.goal_column = (
        Resume(insertion.replacing, vim.row if at_end else None, vim.depth, insertion.moved),
        goal,
    )


@action("vim-toggle-overwrite", "Switch between inserting and overwriting", "挿入と上書きを切り替える")
def toggle_overwrite(vim: Vim, order: Order) -> None:
    insertion = _insertion(vim)
    insertion.replacing, insertion.replaced = not insertion.replacing, []


@action("vim-break-undo", "Start a new undo step", "ここで取り消しの単位を区切る")
def break_undo(vim: Vim, order: Order) -> None:
    _insertion(vim).start = vim.cursor
    vim.end_undo_step()


@action("vim-type-text", "Type text", "文字を入力する", internal=True)
def type_text(vim: Vim, order: Order) -> None:
    """Outside Insert mode this is a paste, or text that a conversion has committed."""
    if vim.insertion and order.literal:
        paste(vim, vim.insertion, order.char)
    elif vim.insertion:
        type_keys(vim, quote(order.char))
    elif order.char:
        vim.pending = None
        if vim.visual:
            operate_on_selection(vim, Order("vim-change"))
        else:
            (append if order.literal and vim.cursor.col else insert)(vim, Order("vim-insert"))
        vim.cursor = vim.replace(vim.cursor, vim.cursor, order.char)
        _insertion(vim).typed.append(quote(order.char))
        end_insert(vim)


@action(
    "vim-type-literal", "Type a key as it is, or a code", "次のキーまたは文字コードをそのまま入力する", internal=True
)
def type_literal(vim: Vim, order: Order) -> None:
    type_keys(vim, quote(order.char.replace("\n", "\0")))


@action(
    "vim-type-digraph", "Type the character that two keys stand for", "二つのキーで表す文字を入力する", internal=True
)
def type_digraph(vim: Vim, order: Order) -> None:
    if order.register and order.char:
        type_keys(vim, quote(digraph(order.register + order.char)))


@action(
    "vim-type-on-line-above", "Go up, to the column where typing began", "入力を始めた桁で上の行へ移る", internal=True
)
@action(
    "vim-type-on-line-below", "Go down, to the column where typing began", "入力を始めた桁で下の行へ移る", internal=True
)
def type_on_next_line(vim: Vim, order: Order) -> None:
    row = vim.row + (1 if order.name.endswith("below") else -1)
    if 0 <= row <= vim.last_row:
        vim.go_to_cell(row, vim.cells(vim.buffer.clamp(_insertion(vim).start))[0])


def _declare_key(name: str, english: str, japanese: str, key: str) -> None:
    action(f"vim-{name}", english, japanese, internal=True)(lambda vim, order: type_keys(vim, key))


_declare_key("type-newline", "Break the line", "改行する", "\n")
_declare_key(
    "type-tab", "Type a tab, or spaces to the next stop", "タブ（または次のタブ位置までの空白）を入力する", "\t"
)
_declare_key("erase-character", "Erase the character before the cursor", "カーソルの前の文字を消す", "\b")
_declare_key("erase-word", "Erase the word before the cursor", "カーソルの前の単語を消す", "\x17")
_declare_key("erase-line", "Erase what was typed on this line", "この行で入力した文字を消す", "\x15")
_declare_key("erase-forward", "Erase the character at the cursor", "カーソル位置の文字を消す", "\x7f")
_declare_key("indent-line", "Indent this line", "この行の字下げを深くする", "\x14")
_declare_key("dedent-line", "Unindent this line", "この行の字下げを浅くする", "\x04")


@action("vim-type-register", "Type a register's text", "レジスタの内容を入力する", internal=True)
def type_register(vim: Vim, order: Order) -> None:
    if order.char == ".":
        type_last_insert(vim, order)
        return
    if order.char == "=":
        vim.editor.prompt(
            "=", lambda text: type_keys(vim, quote(evaluate(vim, text), "\n\t")), history=EXPRESSION_HISTORY
        )
    elif register := vim.registers.get(vim.editor, order.char):
        type_keys(vim, quote(register.text if order.literal else register.text.replace("\r", "\n"), "\n\t"))


@action("vim-type-last-insert", "Type the last inserted text", "前回入力した文字列を入力する")
@action("vim-type-last-insert-and-leave", "Type the last inserted text, and stop", "前回の文字列を入力して終える")
def type_last_insert(vim: Vim, order: Order) -> None:
    try:
        if vim.last_insert is None:
            raise CommandError(tr("Nothing has been inserted yet", "まだ何も入力していません"))
        type_keys(vim, vim.last_insert, lenient=True)
    finally:
        if order.name.endswith("leave"):
            end_insert(vim)


@action("vim-type-from-above", "Type the character above the cursor", "真上の文字を入力する")
@action("vim-type-from-below", "Type the character below the cursor", "真下の文字を入力する")
def type_from_line(vim: Vim, order: Order) -> None:
    if completion := _insertion(vim).completion:  # as in Vim's menu: C-y takes the word, and C-e drops it
        if order.name.endswith("below"):
            _show_completion(vim, *completion[:2], 0)
        _insertion(vim).completion = None
        return
    row = vim.row + (1 if order.name.endswith("below") else -1)
    if not 0 <= row <= vim.last_row:
        raise CommandError()
    line, col = vim.lines[row], vim.at_cell(row, vim.cells(vim.cursor)[0]).col
    if col == len(line):
        raise CommandError()
    type_keys(vim, quote(line[col : next_boundary(line, col)]))


def _choices(vim: Vim, forward: bool, whole_lines: bool) -> tuple[int, list[str]]:
    """Where the text to complete starts; then it, and its completions in the order met going round the buffer."""
    (row, col), line = vim.cursor, vim.line
    start = min(col, indent_length(line)) if whole_lines else col
    if not whole_lines and col and is_keyword(line[col - 1]):
        start = word_start(line, col - 1, _in_one_word)
    stem = line[start:col]
    ahead = [*vim.lines[row + 1 : row + _COMPLETION_REACH], *vim.lines[max(0, row - _COMPLETION_REACH) : row]]
    if whole_lines:
        found = [text for other in ahead if (text := other.lstrip(" \t")).startswith(stem) and text]
    else:
        texts = (line[col:] if not stem else re.sub(r"^\w+", "", line[col:]), *ahead, line[:start])
        found = [word for word, _ in completions(texts, stem, _in_one_word, vim.options.ignorecase)]
    return start, list(dict.fromkeys([stem, *(found if forward else reversed(found))]))


def _in_one_word(before: str, after: str) -> bool:
    return is_keyword(before) and char_class(before) == char_class(after)


def _show_completion(vim: Vim, start: int, choices: list[str], index: int) -> None:
    shown, wanted = vim.line[start : vim.cursor.col], choices[index]
    kept = len(choices[0]) if shown.startswith(choices[0]) and wanted.startswith(choices[0]) else 0
    type_keys(vim, "\b" * len(list(clusters(shown[kept:]))) + quote(wanted[kept:]))
    _insertion(vim).completion = start, choices, index


@action("vim-complete-next", "Complete the word from the text below", "後ろにある単語で補完する")
@action("vim-complete-previous", "Complete the word from the text above", "前にある単語で補完する")
@action("vim-complete-line", "Complete the line from the text above", "前にある行で補完する")
def complete(vim: Vim, order: Order) -> None:
    insertion, forward = _insertion(vim), order.name == "vim-complete-next"
    if not insertion.completion:
        start, choices = _choices(vim, forward, order.name == "vim-complete-line")
        if len(choices) == 1:
            raise CommandError(tr("No completion", "補完候補がありません"))
        insertion.completion = start, choices if forward else [choices[0], *reversed(choices[1:])], 0
    start, choices, index = insertion.completion
    index = (index + (1 if forward else -1)) % len(choices)
    _show_completion(vim, start, choices, index)
    vim.editor.message(f"{index}/{len(choices) - 1}" if index else "")
