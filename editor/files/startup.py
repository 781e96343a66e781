"""The files named on the command line."""

import os
from collections.abc import Sequence
from pathlib import Path

from editor.core.editor import Editor
from editor.files import recovery
from editor.files.content import Form
from editor.files.document import buffer_of, reporting, set_form, start_journal, title_of
from editor.files.opening import open_file, path_from
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr
from userdata.names import as_on_disk
from userdata.recovery.journal import Orphan, all_orphans, orphans_of
from userdata.textfile import lookup


def open_arguments(
    editor: Editor,
    paths: Sequence[str | Path],
    encoding: str | None = None,
    recover: bool = False,
    line: int | None = None,
) -> None:
    """Open each file and show the first, at `line` (from 1). A folder's files are offered once the editor starts.

    Raises CommandError when there is nothing to edit, because the encoding or every file was refused.
    """
    with reporting():
        form = Form() if encoding is None else Form(lookup(encoding))
    paths = [as_on_disk(os.fspath(name)) for name in paths]
    if folder := next((path_from(Path(name)) for name in paths if os.path.isdir(name)), None):
        from editor.files.browsing import browse

        paths = [name for name in paths if path_from(Path(name)) != folder]
        editor.hooks.started.append(lambda: browse(editor, folder, encoding))
    if paths:
        _open_all(editor, [path_from(Path(name)) for name in paths], encoding, recover)
        if line is not None:
            editor.cursor = Pos(line - 1, 0)
    elif recover:
        recover_all(editor)
    if not editor.buffers:
        editor.show_buffer(buffer := Buffer())
        set_form(buffer, form)
        start_journal(buffer)
        if not recover and all_orphans():
            editor.message(
                tr(
                    "A crash left unsaved text: recover-buffer or `kakite --recover` restores it",
                    "未保存の文書が残っています (recover-buffer か kakite --recover で復元)",
                )
            )


def _open_all(editor: Editor, paths: list[Path], encoding: str | None, recover: bool) -> None:
    """End on the first file with its own message, unless there are problems to tell of."""
    problems: list[str] = []
    opened: list[tuple[Buffer, str]] = []
    for path in paths:
        editor.message("")
        try:
            open_file(editor, path, encoding, recover)
        except CommandError as error:
            problems.append(str(error))
            if not (orphans := orphans_of(path) if recover else []):
                continue
            recovery.recover_unnamed(editor, orphans[0])
        buffer, message = editor.document_window.buffer, editor.message_text
        if editor.message_is_error:
            problems.append(f"{title_of(buffer)}: {message}" if opened else message)
        opened.append((buffer, message))
    if not opened:
        raise CommandError("\n".join(problems))
    editor.show_buffer(opened[0][0])
    editor.alternate_buffer = None
    editor.message(opened[0][1])
    if problems:
        editor.error("; ".join(problems))


def recover_all(editor: Editor) -> None:
    """Restore every unnamed buffer, and the newest journal of every file, ending on the newest of all."""
    orphans = all_orphans()
    editor.message("" if orphans else recovery.nothing_to_recover())
    done: set[str] = set()
    for orphan in reversed(orphans):
        try:
            _recover_one(editor, orphan, done)
        except CommandError as error:
            editor.report(error)


def _recover_one(editor: Editor, orphan: Orphan, done: set[str]) -> None:
    if not orphan.path.exists():  # a file's newest journal is taken along with its first
        return
    with reporting():
        name = orphan.header().path
    if name is None:
        recovery.recover_unnamed(editor, orphan)
    elif name not in done:
        done.add(name)
        if buffer := buffer_of(editor, Path(name)):
            recovery.recover_file(editor, buffer)
            return
        try:
            open_file(editor, Path(name), recover=True)
        except CommandError:
            recovery.recover_unnamed(editor, orphan)
