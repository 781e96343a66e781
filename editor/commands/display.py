"""How the screen looks, and leaving it for the shell."""

from editor.core.editor import Editor
from editor.core.registry import command
from keymaps.command import Command


@command("toggle-line-numbers", "Show or hide line numbers", "行番号の表示を切り替える")
def toggle_line_numbers(editor: Editor, command: Command) -> None:
    editor.settings.line_numbers = not editor.settings.line_numbers


@command("toggle-wrap", "Wrap long lines, or scroll them sideways", "長い行の折り返しを切り替える")
def toggle_wrap(editor: Editor, command: Command) -> None:
    editor.settings.wrap = not editor.settings.wrap


@command("toggle-theme", "Switch between the dark and the light theme", "暗いテーマと明るいテーマを切り替える")
def toggle_theme(editor: Editor, command: Command) -> None:
    editor.settings.theme = "light" if editor.settings.theme == "dark" else "dark"


@command("redraw-screen", "Draw the whole screen again", "画面を描き直す")
def redraw_screen(editor: Editor, command: Command) -> None:
    editor.wants_redraw = True


@command("show-messages", "Show the recent messages", "最近のメッセージを表示する")
def show_messages(editor: Editor, command: Command) -> None:
    editor.show_text("*Messages*", "\n".join(editor.messages))


@command("suspend", "Go to the shell; fg comes back", "一時停止してシェルに戻る（fg で再開）")
def suspend(editor: Editor, command: Command) -> None:
    editor.wants_suspend = True
