"""The command-line window: earlier commands or searches as a text, of which Enter runs the cursor's line."""

from typing import NamedTuple

from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.command import action, run
from editor.vim.base.state import Order, Pending, Vim
from editor.vim.changing.typing import end_insert
from editor.vim.control.prompts import COMMAND_HISTORY, SEARCH_HISTORY, Asked
from userdata.language import tr

_HEIGHT = 7
ORDERS = {":": "vim-open-command-line", "/": "vim-search-forward", "?": "vim-search-backward"}


class _Origin(NamedTuple):
    """What the line was being typed for."""

    window: Window
    order: Order
    pending: Pending | None
    visual: str
    anchor: Pos


class _Opened:
    origin: _Origin | None = None


def open_history(vim: Vim, order: Order, text: str = "", col: int = 0) -> None:
    editor, is_command = vim.editor, order.name == ORDERS[":"]
    if vim.history_buffer:
        raise CommandError(tr("The history window is already open", "履歴ウィンドウはすでに開いています"))
    origin = _Origin(vim.window, order, vim.pending, vim.visual, vim.anchor)
    window = editor.windows.split()
    earlier = editor.histories.get(COMMAND_HISTORY if is_command else SEARCH_HISTORY, [])
    name = tr("[Command history]", "[コマンド履歴]") if is_command else tr("[Search history]", "[検索履歴]")
    buffer = Buffer([*(line.replace("\n", "\r") for line in (*earlier, text)), ""], name)
    buffer.scratch, vim.history_buffer, editor.state(_Opened).origin = True, buffer, origin
    vim.leave_visual()
    editor.add_buffer(buffer)
    window.show(buffer)
    editor.windows.current, vim.pending, vim.marks.visited = window, None, True
    editor.windows.resize(min(0, _HEIGHT - window.height), False)
    vim.cursor = vim.last_row, col
    editor.message(tr("Enter runs the line, and :q leaves", "Enter でその行を実行し、:q で閉じます"))


@action(
    "vim-prompt-open-history", "Edit the line among earlier ones", "入力中の行を履歴と並べて編集する", internal=True
)
def open_from_prompt(vim: Vim, order: Order) -> None:
    prompt = vim.editor.active_prompt
    if not (prompt and (asked := prompt.buffer.state(Asked).order) and asked.name in ORDERS.values()):
        vim.editor.run("move-right")
        return
    pending = vim.pending
    vim.editor.cancel_prompt()
    vim.pending = pending
    open_history(vim, asked, prompt.text, prompt.window.cursor.col)


def _close(vim: Vim) -> tuple[Order, str]:
    """Go back to where the window was opened from, with the cursor's line."""
    editor, origin = vim.editor, vim.editor.state(_Opened).origin
    if not (vim.is_in_history and origin):
        raise CommandError()
    end_insert(vim, repeat=False)
    line, buffer, vim.history_buffer = vim.line, vim.buffer, None
    vim.leave_visual()
    if len(editor.windows.all()) > 1:
        editor.windows.close()
    editor.remove_buffer(buffer)
    if origin.window in editor.windows.all():
        editor.windows.current, vim.pending = origin.window, origin.pending
        vim.visual, vim.anchor = origin.visual, origin.anchor
    vim.returned = True
    vim.end_undo_step()
    return origin.order, line


@action("vim-run-history-line", "Run this line", "この行を実行する", internal=True)
def run_line(vim: Vim, order: Order) -> None:
    order, line = _close(vim)
    history = vim.editor.histories.setdefault(COMMAND_HISTORY if order.name == ORDERS[":"] else SEARCH_HISTORY, [])
    if line:
        history[:] = [*(entry for entry in history if entry != line), line]
    run(vim, order._replace(text=line))


@action("vim-edit-history-line", "Take this line to the prompt", "この行を入力欄に移す", internal=True)
def edit_line(vim: Vim, order: Order) -> None:
    order, line = _close(vim)
    run(vim, order)
    if prompt := vim.editor.active_prompt:
        prompt.text = line
        prompt.report_change()
