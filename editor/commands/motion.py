"""The motions that prompts and both key maps share."""

from editor.core.editor import Editor
from editor.core.registry import command
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.graphemes import next_boundary, previous_boundary
from editor.text.position import Pos
from keymaps.command import Command
from userdata.language import tr


def position_after(buffer: Buffer, pos: Pos, characters: int) -> tuple[Pos, bool]:
    """The position so many characters on (or back), a line end being one, and whether there were that many."""
    (number, col), lines = pos, buffer.lines
    for _ in range(abs(characters)):
        if characters > 0 and col < len(lines[number]):
            col = next_boundary(lines[number], col)
        elif characters > 0 and number + 1 < len(lines):
            number, col = number + 1, 0
        elif characters < 0 and col:
            col = previous_boundary(lines[number], col)
        elif characters < 0 and number:
            number, col = number - 1, len(lines[number - 1])
        else:
            return Pos(number, col), False
    return Pos(number, col), True


def edge_error(direction: int) -> CommandError:
    if direction > 0:
        return CommandError(tr("End of buffer", "バッファの末尾です"))
    return CommandError(tr("Beginning of buffer", "バッファの先頭です"))


def _move(editor: Editor, characters: int) -> None:
    editor.cursor, reached = position_after(editor.buffer, editor.cursor, characters)
    if not reached:
        raise edge_error(characters)


@command("move-right", "Move one character right", "一文字右へ移動する")
def move_right(editor: Editor, command: Command) -> None:
    _move(editor, command.n)


@command("move-left", "Move one character left", "一文字左へ移動する")
def move_left(editor: Editor, command: Command) -> None:
    _move(editor, -command.n)


@command("move-to-line-start", "Move to the start of the line", "行頭へ移動する")
def move_to_line_start(editor: Editor, command: Command) -> None:
    editor.cursor = Pos(editor.cursor.line + command.n - 1, 0)


@command("move-to-line-end", "Move to the end of the line", "行末へ移動する")
def move_to_line_end(editor: Editor, command: Command) -> None:
    number = editor.buffer.clamp(Pos(editor.cursor.line + command.n - 1, 0)).line
    editor.cursor = Pos(number, len(editor.buffer.lines[number]))


@command("recenter", "Scroll the cursor to the middle of the window", "カーソル行をウィンドウの中央に表示する")
def recenter(editor: Editor, command: Command) -> None:
    editor.document_window.inner.place_cursor_row(editor.document_window.height // 2)
