"""The file commands of both key maps. One that takes a name asks for it, unless it comes as an argument."""

import os
from collections.abc import Callable, Iterable

from editor import files
from editor.commands.completion import complete_path
from editor.core.editor import Editor
from editor.core.registry import command
from editor.files import disk, recovery
from editor.files.browsing import visit
from editor.files.content import LINE_ENDINGS
from editor.files.document import Document, title_of
from editor.files.saving import unsaved_buffers
from editor.files.startup import recover_all
from keymaps.command import Command
from userdata.language import tr
from userdata.recovery.journal import orphans_of
from userdata.textfile import ENCODINGS


def with_file_name(editor: Editor, command: Command, label: str, action: Callable[[str], object]) -> None:
    """The prompt starts in the document's folder. As in Emacs, `//` or `/~` starts the name afresh."""
    if command.args:
        action(command.args[0])
        return
    path, initial = editor.document_window.buffer.path, ""
    if path is not None and not disk.is_same_file(path.parent, files.path_from(".")):
        initial = os.path.join(path.parent, "")

    def typed_name(text: str) -> str:
        return text[max(text.rfind("//"), text.rfind("/~/")) + 1 :]

    editor.prompt(
        label,
        lambda text: action(typed_name(text)),
        initial=initial,
        history="file",
        complete=lambda text: complete_path(typed_name(text)),
    )


def _with_choice(
    editor: Editor, command: Command, label: str, choices: Iterable[str], action: Callable[[str], object]
) -> None:
    if command.args:
        action(command.args[0])
    else:
        editor.prompt(label, action, complete=lambda text: [name for name in choices if name.startswith(text.lower())])


def _reread(editor: Editor, encoding: str | None) -> None:
    buffer = editor.document_window.buffer
    if buffer.modified and buffer.path is not None:
        name = title_of(buffer)
        question = tr(
            f"Discard your edits to {name} and read it again? (y/n)", f"{name} の編集を破棄して読み直しますか? (y/n)"
        )
        editor.ask(question, {"y": lambda: files.revert(editor, buffer, encoding), "n": lambda: None})
    else:
        files.revert(editor, buffer, encoding)


@command("find-file", "Open a file, or start a new one", "ファイルを開く（なければ新規作成）")
def find_file(editor: Editor, command: Command) -> None:
    with_file_name(editor, command, tr("Find file: ", "ファイルを開く: "), lambda name: visit(editor, name))


@command("insert-file", "Insert a file's text after the cursor", "カーソルの後ろにファイルの内容を挿入する")
def insert_file(editor: Editor, command: Command) -> None:
    def insert(name: str) -> None:
        start = editor.cursor
        editor.buffer.insert(start, files.read_file_text(editor, name))
        editor.cursor = start

    with_file_name(editor, command, tr("Insert file: ", "挿入するファイル: "), insert)


@command("save-buffer", "Save the buffer to its file", "ファイルに保存する")
def save_buffer(editor: Editor, command: Command) -> None:
    buffer = editor.document_window.buffer
    if not buffer.modified and buffer.path is not None and os.path.exists(buffer.path):
        changed = disk.has_changed(buffer.path, Document.of(buffer).stamp)
        if not changed:
            editor.message(tr("No changes need to be saved", "変更はありません（保存済みです）"))
            return
    files.save(editor, buffer)


@command("save-buffer-as", "Save the buffer under another name", "名前を付けて保存する")
def save_buffer_as(editor: Editor, command: Command) -> None:
    buffer = editor.document_window.buffer

    def save(name: str) -> None:
        path = files.path_from(name)
        files.save(editor, buffer, path / buffer.path.name if buffer.path and os.path.isdir(path) else path)

    with_file_name(editor, command, tr("Save as: ", "名前を付けて保存: "), save)


@command("save-all-buffers", "Save every modified buffer", "変更のあるバッファーをすべて保存する")
def save_all_buffers(editor: Editor, command: Command) -> None:
    if not unsaved_buffers(editor):
        editor.message(tr("No files need saving", "保存が必要なファイルはありません"))
    files.save_all(editor)


@command("revert-buffer", "Read the file again, dropping unsaved edits", "編集を破棄してファイルを読み直す")
def revert_buffer(editor: Editor, command: Command) -> None:
    _reread(editor, None)


@command("reopen-with-encoding", "Read the file again in another encoding", "文字コードを指定して開き直す")
def reopen_with_encoding(editor: Editor, command: Command) -> None:
    label = tr("Reopen with encoding: ", "開き直す文字コード: ")
    _with_choice(editor, command, label, ENCODINGS, lambda name: _reread(editor, name))


@command("save-with-encoding", "Save the file in another encoding", "文字コードを指定して保存する")
def save_with_encoding(editor: Editor, command: Command) -> None:
    buffer, label = editor.document_window.buffer, tr("Save with encoding: ", "保存する文字コード: ")
    _with_choice(editor, command, label, ENCODINGS, lambda name: files.save(editor, buffer, encoding=name))


@command("set-line-ending", "End every line in LF, CRLF or CR", "改行コードを LF、CRLF、CR のいずれかにそろえる")
def set_line_ending(editor: Editor, command: Command) -> None:
    buffer, label = editor.document_window.buffer, tr("Line ending (lf, crlf, cr): ", "改行コード (lf, crlf, cr): ")
    _with_choice(editor, command, label, LINE_ENDINGS, lambda name: files.set_line_ending(buffer, name))


@command("recover-buffer", "Restore text that a crash left unsaved", "異常終了で保存されなかった文書を復元する")
def recover_buffer(editor: Editor, command: Command) -> None:
    buffer = editor.document_window.buffer
    if buffer.path is not None and orphans_of(buffer.path):
        recovery.recover_file(editor, buffer)
    else:
        recover_all(editor)


@command("close-buffer", "Close the buffer, asking about unsaved text", "バッファーを閉じる（未保存なら確認する）")
def close_buffer(editor: Editor, command: Command) -> None:
    files.close_buffer(editor, editor.document_window.buffer, force=bool(command.args and command.args[0]))


@command("quit", "Quit, asking about unsaved text", "終了する（未保存なら確認する）")
def quit_editor(editor: Editor, command: Command) -> None:
    files.quit_editor(editor)


@command("close-listing", "Close this help or list", "このヘルプや一覧を閉じる")
def close_listing(editor: Editor, command: Command) -> None:
    buffer = editor.document_window.buffer
    if len(editor.windows.all()) > 1:
        editor.run("close-window")
    files.close_buffer(editor, buffer)
