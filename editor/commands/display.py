"""How the screen looks, and leaving it for the shell."""

from editor.core.editor import Editor
from editor.core.picker import Item, pick
from editor.core.registry import command
from editor.core.window import WordWrap
from editor.text.filetypes import choose_type, file_types
from keymaps.command import Command
from userdata.language import tr


@command("toggle-line-numbers", "Show or hide line numbers", "行番号の表示を切り替える")
def toggle_line_numbers(editor: Editor, command: Command) -> None:
    editor.settings.line_numbers = not editor.settings.line_numbers


@command("toggle-wrap", "Wrap long lines, or scroll them sideways", "長い行の折り返しを切り替える")
def toggle_wrap(editor: Editor, command: Command) -> None:
    window = editor.document_window
    editor.settings.wrap = not window.wraps
    window.buffer.state(WordWrap).on = None


def _switched(is_on: bool, command: Command) -> bool:
    """As with Emacs's modes, an argument says which way."""
    return not is_on if command.count is None else command.count > 0


def _report_word_wrap(editor: Editor) -> None:
    if editor.document_window.wraps_at_words:
        editor.message(tr("Wrapping at words", "単語の切れ目で折り返します"))
    else:
        editor.message(tr("Not wrapping at words", "単語の切れ目での折り返しをやめました"))


@command("toggle-word-wrap", "Wrap this buffer's lines at words", "このバッファの行を単語の切れ目で折り返す")
def toggle_word_wrap(editor: Editor, command: Command) -> None:
    window = editor.document_window
    window.buffer.state(WordWrap).on = _switched(window.wraps_at_words, command)
    _report_word_wrap(editor)


@command("toggle-word-wrap-everywhere", "Wrap all buffers' lines at words", "全バッファの行を単語の切れ目で折り返す")
def toggle_word_wrap_everywhere(editor: Editor, command: Command) -> None:
    settings = editor.settings
    settings.wrap_at_words = _switched(settings.wrap_at_words, command)
    settings.wrap |= settings.wrap_at_words
    for buffer in editor.buffers:
        buffer.state(WordWrap).on = None
    _report_word_wrap(editor)


@command(
    "toggle-relative-line-numbers",
    "Number the lines by their distance from the cursor",
    "カーソルからの相対行番号の表示を切り替える",
)
def toggle_relative_line_numbers(editor: Editor, command: Command) -> None:
    editor.settings.relative_line_numbers = _switched(editor.settings.relative_line_numbers, command)


@command("toggle-whitespace", "Show or hide tabs and line ends", "タブと改行の表示を切り替える")
def toggle_whitespace(editor: Editor, command: Command) -> None:
    editor.settings.show_whitespace = _switched(editor.settings.show_whitespace, command)


@command("toggle-color-column", "Show or hide a mark after the fill column", "折り返し桁の目印の表示を切り替える")
def toggle_color_column(editor: Editor, command: Command) -> None:
    editor.settings.color_columns = "+1" if _switched(bool(editor.settings.color_columns), command) else ""


@command("set-file-type", "Say what kind of text this buffer holds", "このバッファのファイル形式を指定する")
def set_file_type(editor: Editor, command: Command) -> None:
    buffer = editor.document_window.buffer
    if command.args and command.args[0]:
        choose_type(buffer, command.args[0])
        return
    items = [Item(name, f"{kind.title}  {kind.suffix}") for name, kind in sorted(file_types().items())]
    pick(editor, tr("File type: ", "ファイル形式: "), items, lambda item: choose_type(buffer, item.label))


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
