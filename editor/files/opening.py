"""Opening files, and reading them again."""

import os
from pathlib import Path

from editor.core.editor import Editor
from editor.files import changes, disk, loading, places, recovery
from editor.files.document import Document, buffer_of, claim, reporting
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from userdata.language import tr
from userdata.names import as_on_disk
from userdata.textfile import printable
from userdata.textfile.reading import problem


def path_from(name: str | Path) -> Path:
    """The absolute path that a typed name means. A Path is taken as it is.

    In text, `~` is expanded, and a name finds the file whose name looks the same.
    """
    try:
        if not os.fspath(name):
            raise CommandError(tr("No file name", "ファイル名がありません"))
        if b"\0" not in os.fsencode(name):
            return Path(os.path.expanduser(as_on_disk(name)) if isinstance(name, str) else name).absolute()
    except OSError as error:
        raise CommandError(tr("The current folder no longer exists", "現在のフォルダーがもうありません")) from error
    except ValueError:
        pass
    shown = printable(name, limit=40)
    raise CommandError(tr(f"{shown} cannot be a file name", f"{shown} はファイル名に使えません"))


def open_file(editor: Editor, path: str | Path, encoding: str | None = None, recover: bool = False) -> Buffer:
    """Show a file's buffer, reading the file unless it is open. Raises CommandError if the file is refused.

    Edits that a crash left unsaved are offered, or with `recover` restored without asking.
    """
    path = path_from(path)
    if buffer := buffer_of(editor, path):
        editor.show_buffer(buffer)
        if encoding is not None and not buffer.modified:
            revert(editor, buffer, encoding)
        else:
            changes.catch_up(editor, buffer)
        return buffer
    content, stamp = loading.read(path, encoding or places.saved_encoding(editor, path))
    buffer = Buffer(content.lines, path=path)
    loading.attach(buffer, content, stamp)
    editor.show_buffer(buffer)
    places.restore(editor, buffer)
    warning = claim(editor, buffer)
    remarks = loading.remarks(path, content)
    if warning:
        editor.error("; ".join([warning, *remarks]))
    elif remarks:
        editor.message("; ".join(remarks))
    if recover:
        recovery.recover_file(editor, buffer)
    else:
        recovery.offer(editor, buffer)
    return buffer


def revert(editor: Editor, buffer: Buffer, encoding: str | None = None) -> None:
    """Read the file again, dropping unsaved edits without a question."""
    if buffer.path is None:
        raise CommandError(tr("This buffer has no file", "このバッファーにはファイルがありません"))
    document = Document.of(buffer)
    if encoding is None and not document.form.rivals and not disk.has_changed(buffer.path, document.stamp):
        encoding = document.form.encoding.name  # it may have been chosen by hand
    editor.clear_selection()
    content = loading.reload(buffer, buffer.path, encoding)
    label = content.form.label
    done = tr(f"Read again as {label}", f"{label} として読み直しました")
    editor.message("; ".join(loading.remarks(buffer.path, content)) or done)


def read_file_text(editor: Editor, path: str | Path) -> str:
    """A file's text, for inserting into a buffer."""
    path = path_from(path)
    content, stamp = loading.read(path)
    if stamp is None:
        with reporting():
            raise problem(loading.short_name(path), tr("no such file", "ファイルがありません"))
    if content.form.rivals:
        editor.message(loading.remarks(path, content)[0])
    return "\n".join(content.lines)
