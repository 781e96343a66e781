"""Typing, deleting and undoing."""

from editor.commands.motion import position_after
from editor.core.editor import Editor
from editor.core.registry import command
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.text.words import Script, script_at
from keymaps.command import Command
from keymaps.keys import format_keys
from userdata.language import tr

_LONGEST_REPEAT = 50_000_000


def _insert(editor: Editor, text: str, times: int) -> None:
    if times > 1 and len(text) * times > _LONGEST_REPEAT:
        raise CommandError(tr("The count is too large", "繰り返しの回数が大きすぎます"))
    editor.cursor = editor.buffer.insert(editor.cursor, text * times)


def _delete_to(editor: Editor, pos: Pos) -> None:
    start, end = sorted((editor.cursor, pos))
    editor.buffer.delete(start, end)
    editor.cursor = start


@command("insert-text", "Type text", "文字を入力する", internal=True)
def insert_text(editor: Editor, command: Command) -> None:
    _insert(editor, command.args[0], command.n)


@command("paste-text", "Insert text pasted into the terminal", "端末に貼り付けられた文字列を挿入する", internal=True)
def paste_text(editor: Editor, command: Command) -> None:
    editor.buffer.boundary(editor.cursor)
    _insert(editor, command.args[0].rstrip("\n") if editor.active_prompt else command.args[0], 1)
    editor.buffer.boundary(editor.cursor)


@command("delete-backward", "Delete the character before the cursor", "カーソルの前の文字を削除する")
def delete_backward(editor: Editor, command: Command) -> None:
    delete_forward(editor, command._replace(count=-command.n))


@command("delete-forward", "Delete the character at the cursor", "カーソル位置の文字を削除する")
def delete_forward(editor: Editor, command: Command) -> None:
    pos, reached = position_after(editor.buffer, editor.cursor, command.n)
    if not reached:
        raise CommandError()
    _delete_to(editor, pos)


@command("delete-to-line-start", "Delete to the start of the line", "行頭までを削除する")
def delete_to_line_start(editor: Editor, command: Command) -> None:
    _delete_to(editor, Pos(editor.cursor.line, 0))


@command("delete-to-line-end", "Delete to the end of the line", "行末までを削除する")
def delete_to_line_end(editor: Editor, command: Command) -> None:
    _delete_to(editor, Pos(editor.cursor.line, len(editor.buffer.lines[editor.cursor.line])))


@command("delete-word-backward", "Delete the word before the cursor", "カーソルの前の単語を削除する")
def delete_word_backward(editor: Editor, command: Command) -> None:
    number, col = editor.cursor
    line = editor.buffer.lines[number]
    while col and script_at(line, col - 1) is Script.SPACE:
        col -= 1
    script = script_at(line, col - 1) if col else None
    while col and script_at(line, col - 1) is script:
        col -= 1
    _delete_to(editor, Pos(number, col))


@command("undo", "Undo the last change", "直前の変更を元に戻す")
def undo(editor: Editor, command: Command) -> None:
    for _ in range(command.n):
        if not (step := editor.buffer.undo()):
            raise CommandError(tr("Nothing to undo", "元に戻せる変更はありません"))
        editor.cursor = step.cursor


@command("redo", "Redo the change that was undone", "元に戻した変更をやり直す")
def redo(editor: Editor, command: Command) -> None:
    for _ in range(command.n):
        if not (step := editor.buffer.redo()):
            raise CommandError(tr("Nothing to redo", "やり直せる変更はありません"))
        editor.cursor = step.changes[-1].new_end


@command("report-unbound-key", "Say that a key does nothing", "キーに割り当てがないことを知らせる", internal=True)
def report_unbound_key(editor: Editor, command: Command) -> None:
    keys = format_keys(command.args)
    raise CommandError(tr(f"{keys} is not bound", f"{keys} には何も割り当てられていません"))
