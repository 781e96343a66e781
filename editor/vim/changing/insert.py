"""The commands that enter and leave Insert mode, and its keys."""

from editor.text.errors import CommandError
from editor.text.graphemes import next_boundary
from editor.vim.base.command import action, operate_on_selection
from editor.vim.base.state import Order, Redo, Resume, Vim
from editor.vim.changing.completing import show_completion
from editor.vim.changing.digraphs import digraph
from editor.vim.changing.typing import begin_insert, end_insert, need_insertion, new_lead, paste, quote, type_keys
from editor.vim.control.expressions import evaluate
from editor.vim.control.prompts import EXPRESSION_HISTORY
from editor.vim.scan.walker import indent_length
from userdata.language import tr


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
    lead, comment_end = new_lead(vim, vim.line, "o", above=row == vim.row)
    vim.insert_lines(row, [lead])
    vim.cursor, vim.redo = (row, len(lead)), Redo(order)
    begin_insert(vim, order.n, opens_lines=True, auto_indented=vim.options.autoindent or bool(lead))
    need_insertion(vim).comment_end = comment_end


@action("vim-leave-insert", "Go back to Normal mode", "ノーマルモードに戻る")
def leave_insert(vim: Vim, order: Order) -> None:
    end_insert(vim)


@action("vim-abandon-insert", "Go back to Normal mode, repeating nothing", "繰り返しをせずにノーマルモードに戻る")
def abandon_insert(vim: Vim, order: Order) -> None:
    end_insert(vim, repeat=False)


@action("vim-run-one-command", "Run one Normal command, then type on", "ノーマルモードのコマンドを一つだけ実行する")
def run_one_command(vim: Vim, order: Order) -> None:
    insertion, at_end, goal = need_insertion(vim), vim.cursor.col == len(vim.line), vim.goal
    end_insert(vim, repeat=False, step_back=at_end)
    vim.resume, vim.window.goal_column = (
        Resume(insertion.replacing, vim.row if at_end else None, vim.depth, insertion.moved),
        goal,
    )


@action("vim-toggle-overwrite", "Switch between inserting and overwriting", "挿入と上書きを切り替える")
def toggle_overwrite(vim: Vim, order: Order) -> None:
    insertion = need_insertion(vim)
    insertion.replacing, insertion.replaced = not insertion.replacing, []


@action("vim-break-undo", "Start a new undo step", "ここで取り消しの単位を区切る")
def break_undo(vim: Vim, order: Order) -> None:
    need_insertion(vim).start = vim.cursor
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
        need_insertion(vim).typed.append(quote(order.char))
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
        vim.go_to_cell(row, vim.cells(vim.buffer.clamp(need_insertion(vim).start))[0])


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
    if completion := need_insertion(vim).completion:  # as in Vim's menu: C-y takes the word, and C-e drops it
        if order.name.endswith("below"):
            show_completion(vim, completion, 0)
        need_insertion(vim).completion = None
        return
    row = vim.row + (1 if order.name.endswith("below") else -1)
    if not 0 <= row <= vim.last_row:
        raise CommandError()
    line, col = vim.lines[row], vim.at_cell(row, vim.cells(vim.cursor)[0]).col
    if col == len(line):
        raise CommandError()
    type_keys(vim, quote(line[col : next_boundary(line, col)]))
