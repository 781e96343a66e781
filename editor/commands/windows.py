"""Splitting the screen, and moving between windows."""

from editor.core.editor import Editor
from editor.core.registry import command
from editor.core.window import Window
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr


def _focus(editor: Editor, window: Window | None) -> None:
    if editor.active_prompt:
        raise CommandError(tr("Answer or cancel the prompt first", "先に入力を決定するか取り消してください"))
    if window is None:
        raise CommandError()
    if window is not editor.windows.current:
        editor.clear_selection()
        editor.windows.current = window


def _focus_next(editor: Editor, steps: int) -> None:
    windows = editor.windows.all()
    _focus(editor, windows[(windows.index(editor.windows.current) + steps) % len(windows)])


def _focus_beside(editor: Editor, dx: int, dy: int) -> None:
    """Go to the window that lies that way from the cursor."""
    window = editor.windows.current
    top, row = window.top_row, window.row_of(window.cursor)
    y = next((rows for rows in range(window.height) if window.step(top, rows)[0] == row), 0)
    x = min(window.gutter_width + window.cell_of(window.cursor) - window.left, window.width)
    x, y = (-1, x, window.width + 1)[dx + 1], (-1, y, window.height + 1)[dy + 1]
    _focus(editor, editor.windows.at(window.x + x, window.y + y))


def _resize(editor: Editor, cells: int, side_by_side: bool) -> None:
    if not editor.windows.resize(cells, side_by_side):
        raise CommandError(tr("The window cannot change size", "ウィンドウの大きさを変えられません"))


@command("split-window-below", "Split the window into an upper and a lower", "ウィンドウを上下に分割する")
def split_window_below(editor: Editor, command: Command) -> None:
    editor.windows.split(side_by_side=False)


@command("split-window-right", "Split the window into a left and a right", "ウィンドウを左右に分割する")
def split_window_right(editor: Editor, command: Command) -> None:
    editor.windows.split(side_by_side=True)


@command("close-window", "Close this window", "このウィンドウを閉じる")
def close_window(editor: Editor, command: Command) -> None:
    editor.windows.close()
    editor.clear_selection()


@command("close-other-windows", "Close all other windows", "ほかのウィンドウをすべて閉じる")
def close_other_windows(editor: Editor, command: Command) -> None:
    editor.windows.only()


@command("focus-next-window", "Go to the next window", "次のウィンドウへ移る")
def focus_next_window(editor: Editor, command: Command) -> None:
    _focus_next(editor, command.n)


@command("focus-previous-window", "Go to the previous window", "前のウィンドウへ移る")
def focus_previous_window(editor: Editor, command: Command) -> None:
    _focus_next(editor, -command.n)


@command("focus-window-left", "Go to the window on the left", "左のウィンドウへ移る")
def focus_window_left(editor: Editor, command: Command) -> None:
    _focus_beside(editor, -1, 0)


@command("focus-window-right", "Go to the window on the right", "右のウィンドウへ移る")
def focus_window_right(editor: Editor, command: Command) -> None:
    _focus_beside(editor, 1, 0)


@command("focus-window-up", "Go to the window above", "上のウィンドウへ移る")
def focus_window_up(editor: Editor, command: Command) -> None:
    _focus_beside(editor, 0, -1)


@command("focus-window-down", "Go to the window below", "下のウィンドウへ移る")
def focus_window_down(editor: Editor, command: Command) -> None:
    _focus_beside(editor, 0, 1)


@command("grow-window", "Make the window taller", "ウィンドウを高くする")
def grow_window(editor: Editor, command: Command) -> None:
    _resize(editor, command.n, side_by_side=False)


@command("shrink-window", "Make the window shorter", "ウィンドウを低くする")
def shrink_window(editor: Editor, command: Command) -> None:
    _resize(editor, -command.n, side_by_side=False)


@command("widen-window", "Make the window wider", "ウィンドウの幅を広げる")
def widen_window(editor: Editor, command: Command) -> None:
    _resize(editor, command.n, side_by_side=True)


@command("narrow-window", "Make the window narrower", "ウィンドウの幅を狭める")
def narrow_window(editor: Editor, command: Command) -> None:
    _resize(editor, -command.n, side_by_side=True)


@command("balance-windows", "Give the windows equal room", "ウィンドウの大きさをそろえる")
def balance_windows(editor: Editor, command: Command) -> None:
    editor.windows.balance()
