"""The files named on the command line."""

from collections.abc import Sequence
from pathlib import Path

from editor.editor import Editor
from editor.errors import CommandError
from editor.files import recovery
from editor.files.content import Form
from editor.files.document import buffer_of, reporting, set_form, start_journal
from editor.files.opening import open_file, path_from
from editor.text.buffer import Buffer
from editor.text.position import Pos
from userdata.language import tr
from userdata.recovery.journal import Orphan, all_orphans, orphans_of
from userdata.textfile import lookup


def open_arguments(
    editor: Editor,
    paths: Sequence[str | Path],
    encoding: str | None = None,
    recover: bool = False,
    line: int | None = None,
) -> None:
    """Open each file and show the first, at `line` (from 1).

    Raises CommandError when there is nothing to edit, because the encoding or every file was refused.
    """
    with reporting():
        form = Form() if encoding is None else Form(lookup(encoding))
    failures, notes = [], []
    for name in paths:
        editor.message("")
        try:
            open_file(editor, Path(name), encoding, recover)
        except CommandError as error:
            failures.append(str(error))
            for orphan in orphans_of(path_from(Path(name)))[:1] if recover else []:
                recovery.recover_unnamed(editor, orphan)
        if editor.message_text:
            notes.append((editor.message_is_error, editor.message_text, editor.buffers[-1]))
    if paths and not editor.buffers:
        raise CommandError("\n".join(failures))
    if not paths and recover:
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
    if paths:
        first = editor.buffers[0]
        editor.show_buffer(first)
        editor.alternate_buffer = None
        if line is not None:
            editor.cursor = Pos(line - 1, 0)
        warnings = [text if buffer is first else f"{buffer.title}: {text}" for error, text, buffer in notes if error]
        if failures or warnings:
            editor.error("; ".join(failures + warnings))
        else:
            editor.message(next((text for _, text, buffer in notes if buffer is first), ""))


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
