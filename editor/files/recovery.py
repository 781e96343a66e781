"""Bringing back the edits that a crash left unsaved.

Recovery is one ordinary edit of the buffer, so it can be undone and nothing on disk changes until a save.
The old journal is deleted only once the new one holds the text.
"""

import contextlib
import time
import zlib
from dataclasses import replace
from pathlib import Path

from editor.core.editor import Editor
from editor.files import loading
from editor.files.content import parse
from editor.files.document import Document, reporting, set_form, title_of
from editor.files.limits import FILE_LIMIT
from editor.files.replay import recovered_lines, replay, typed_passages
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr
from userdata.recovery.journal import Orphan, orphans_of
from userdata.recovery.records import Contents, Header
from userdata.textfile import TextFileError, lookup, read_bytes


def offer(editor: Editor, buffer: Buffer) -> None:
    """Ask whether to recover, if a crash left something that the file lacks."""
    try:
        found = _newest(buffer)
    except CommandError as error:
        editor.report(error)
        return
    if found is None:
        return
    orphan, contents = found
    name, when = title_of(buffer), time.strftime("%m-%d %H:%M", time.localtime(orphan.time))

    def keep() -> None:
        editor.message(tr("Kept for later; recover-buffer restores it", "残しました (recover-buffer で復元できます)"))

    def discard() -> None:
        orphan.discard()
        editor.message(tr("Deleted the unsaved edits", "未保存の編集を削除しました"))
        offer(editor, buffer)

    def confirm() -> None:
        question = tr("Delete the unsaved edits for good? (y/n)", "未保存の編集を完全に削除しますか? (y/n)")
        editor.ask(question, {"y": discard, "n": keep}, on_cancel=keep)

    question = tr(
        f"Recover unsaved edits to {name} from {when}? (y/n, D: delete)",
        f"{name} の未保存の編集 ({when}) を復元しますか? (y/n, D: 削除)",
    )
    # A capital, so that words typed before the question was seen cannot delete anything.
    answers = {"y": lambda: restore(editor, buffer, orphan, contents), "n": keep, "D": confirm}
    editor.ask(question, answers, on_cancel=keep)


def recover_file(editor: Editor, buffer: Buffer) -> None:
    """Restore the newest journal of a buffer's file without asking. Problems are reported, not raised."""
    try:
        if found := _newest(buffer):
            restore(editor, buffer, *found)
        elif not editor.message_is_error:
            editor.message(nothing_to_recover())
    except CommandError as error:
        editor.report(error)


def recover_unnamed(editor: Editor, orphan: Orphan) -> None:
    """Restore a journal into a new buffer that has no file."""
    with reporting():
        contents = orphan.read()
    restore(editor, Buffer(), orphan, contents)


def nothing_to_recover() -> str:
    return tr("There is nothing to recover", "復元するものはありません")


def _newest(buffer: Buffer) -> tuple[Orphan, Contents] | None:
    """Journals that would change nothing are deleted on the way. Unreadable ones stay, and hide no other."""
    failure = None
    for orphan in orphans_of(buffer.path):
        try:
            contents = orphan.read()
        except TextFileError as error:
            failure = failure or error
            continue
        if buffer.modified or not _is_saved(buffer, contents):
            return orphan, contents
        orphan.discard()
    if failure is not None:
        raise CommandError(tr(f"Cannot recover: {failure}", f"復元できません: {failure}"))
    return None


def _is_saved(buffer: Buffer, contents: Contents) -> bool:
    """Whether the crash came before the first edit was recorded, or just after a save."""
    if contents.base is None:
        return not contents.edits and not contents.damaged
    return recovered_lines(contents.base.split("\n"), contents) == (buffer.file_lines(), True)


def restore(editor: Editor, buffer: Buffer, orphan: Orphan, contents: Contents) -> None:
    document, header = Document.of(buffer), contents.header
    unchanged = (document.stamp[:2] if document.stamp else (0, 0)) == (header.size, header.checksum)
    with contextlib.suppress(TextFileError, CommandError):
        if document.stamp is None:
            set_form(buffer, replace(document.form, encoding=lookup(header.encoding), newline=header.newline))
        elif unchanged and buffer.path and not buffer.modified and header.encoding != document.form.encoding.name:
            loading.reload(buffer, buffer.path, header.encoding)
    if contents.base is not None:
        base: list[str] | None = contents.base.split("\n")
    else:
        base = buffer.file_lines() if unchanged and not buffer.modified else _base_on_disk(header)
    if base is None:
        _salvage(editor, orphan, contents)
        return
    lines, whole = recovered_lines(base, contents)
    editor.show_buffer(buffer)
    buffer.boundary(editor.document_window.cursor)
    if base == buffer.file_lines() and replay(buffer.lines[:], contents.edits) == len(contents.edits):
        # Edit by edit, so that the bytes between the edits are known to be untouched.
        for line, column, end_line, end_column, text in contents.edits:
            buffer.replace(Pos(line, column), Pos(end_line, end_column), text)
    _set_text(editor, buffer, lines)
    if contents.edits:
        line, column, _, _, text = contents.edits[-1]
        column = len(text) - text.rfind("\n") - 1 + (0 if "\n" in text else column)
        editor.document_window.cursor = Pos(line + text.count("\n"), column)
    buffer.boundary()
    _hand_over(buffer, orphan, whole)
    if not whole:
        editor.error(
            tr("Recovered in part: the journal is damaged", "ジャーナルが壊れているため、途中まで復元しました")
        )
    elif not unchanged and document.stamp is not None:
        editor.error(
            tr(
                "Recovered. The file has changed on disk since; undo shows that version",
                "復元しました。その後ファイルが変更されています (元に戻すとその内容になります)",
            )
        )
    elif orphans_of(buffer.path) and buffer.path:
        editor.message(tr("Recovered; recover-buffer has older edits", "復元しました (古い編集は recover-buffer で)"))
    else:
        editor.message(
            tr("Recovered the unsaved edits; save to keep them", "未保存の編集を復元しました。保存してください")
        )
    if not unchanged:
        document.stamp = None  # so that saving asks before it overwrites the other version


def _hand_over(buffer: Buffer, orphan: Orphan, whole: bool) -> None:
    recorder = Document.of(buffer).recorder
    with contextlib.suppress(OSError):
        if recorder is not None:
            recorder.sync()
            orphan.discard() if whole else orphan.set_aside()


def _base_on_disk(header: Header) -> list[str] | None:
    """The saved text, if the file still begins with it."""
    with contextlib.suppress(OSError, TextFileError):
        if header.path is not None:
            data = read_bytes(Path(header.path), FILE_LIMIT)[0][: header.size]
            if (len(data), zlib.crc32(data)) == (header.size, header.checksum):
                return parse(data, header.encoding).lines
    return None


def _set_text(editor: Editor, buffer: Buffer, lines: list[str]) -> None:
    """Make a buffer's file form equal to `lines`, replacing only the lines between the first and last that differ."""
    if lines == buffer.file_lines():
        return
    if editor.hide_final_newline:
        buffer.final_newline, buffer.lone_newline = not lines[-1], lines == ["", ""]
        lines = lines[:-1] if len(lines) > 1 and not lines[-1] else lines
    old = buffer.lines
    if lines == old:
        buffer.mark_modified()
        return
    most = min(len(old), len(lines)) - 1
    front = next((n for n in range(most) if old[n] != lines[n]), most)
    back = next((n for n in range(most - front) if old[-1 - n] != lines[-1 - n]), most - front)
    last = len(old) - 1 - back
    buffer.replace(Pos(front, 0), Pos(last, len(old[last])), "\n".join(lines[front : len(lines) - back]))


def _salvage(editor: Editor, orphan: Orphan, contents: Contents) -> None:
    """The file was too large to copy and has changed since, so all that is certain is what was typed."""
    buffer = Buffer(name=tr("[Recovered passages]", "[復元した断片]"))
    editor.show_buffer(buffer)
    buffer.insert(Pos(0, 0), "\n".join(typed_passages(contents.edits)))
    _hand_over(buffer, orphan, whole=False)
    editor.error(
        tr(
            "The file has changed since the crash. Here is what you typed, by line number",
            "異常終了の後にファイルが変更されたため、入力した文字を行番号付きで表示します",
        )
    )
