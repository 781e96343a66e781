"""Saving, and the questions that it can raise. Nothing blocks: `then` runs once the save has succeeded."""

import contextlib
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from editor.commands.completion import complete_path
from editor.core.editor import Editor
from editor.files import disk, loading, places
from editor.files.content import (
    LINE_ENDINGS,
    Form,
    UnencodableError,
    first_misread_line,
    is_detected,
    is_refused,
    render,
)
from editor.files.document import Document, buffer_of, claim, reporting, set_form, start_journal, title_of
from editor.files.limits import FILE_LIMIT
from editor.files.opening import path_from
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.interrupt import shielded
from editor.text.position import Pos
from userdata.language import tr
from userdata.textfile import explain, lookup, printable, read_bytes
from userdata.textfile.encodings import UTF_8

Then = Callable[[], object] | None


def save(
    editor: Editor,
    buffer: Buffer,
    path: str | Path | None = None,
    force: bool = False,
    then: Then = None,
    encoding: str | None = None,
) -> None:
    """Write a buffer to its file, or to `path`, which becomes its file. With no file at all, ask for one.

    `force` writes a read-only file where that is allowed, and replaces another file at `path` without asking.
    A file that changed on disk is never overwritten without a question.
    """
    document = Document.of(buffer)
    form = document.form if encoding is None else _in_encoding(document.form, encoding)
    target = buffer.path if path is None else path_from(path)
    if target is None:
        editor.prompt(
            tr("Save as: ", "名前を付けて保存: "),
            lambda name: save(editor, buffer, name, force, then, encoding),
            history="file",
            complete=complete_path,
        )
        return

    def write() -> None:
        _save(editor, buffer, target, form, force, then)

    name = printable(target.name)
    if buffer.path is None or not disk.is_same_file(buffer.path, target):
        _confirm_other_file(editor, target, force, write)
    elif disk.has_changed(target, document.stamp):
        question = tr(
            f"{name} has changed on disk. Overwrite it? (y/n)",
            f"{name} はディスク上で変更されています。上書きしますか? (y/n)",
        )
        editor.ask(question, {"y": write, "n": _not_saved})
    else:
        write()


def save_all(editor: Editor, force: bool = False, then: Then = None) -> None:
    """Save each modified buffer in turn, stopping at the first that fails."""
    if buffer := next(iter(unsaved_buffers(editor)), None):
        if buffer.path is None:
            editor.show_buffer(buffer)
        save(editor, buffer, force=force, then=lambda: save_all(editor, force, then))
    elif then is not None:
        then()


def unsaved_buffers(editor: Editor) -> list[Buffer]:
    return [buffer for buffer in editor.buffers if has_unsaved_text(buffer)]


def has_unsaved_text(buffer: Buffer) -> bool:
    return buffer.modified and not buffer.scratch and (buffer.path is not None or buffer.lines != [""])


def write_copy(
    editor: Editor, text: str, path: str | Path, append: bool = False, force: bool = False, then: Then = None
) -> None:
    """Write text to a file in the current buffer's encoding and line ends, or append it in that file's own."""
    target, buffer, lines = path_from(path), editor.document_window.buffer, text.split("\n")
    form = Document.of(buffer).form
    if lines != buffer.file_lines():
        form = Form(form.encoding, form.newline)

    def write(form: Form) -> None:
        with reporting():
            try:
                before = read_bytes(target, FILE_LIMIT)[0] if append and os.path.exists(target) else b""
                if before:
                    theirs = loading.read(target)[0].form
                    plain = before.isascii() and theirs.encoding is UTF_8 and form.encoding.unit == 1
                    form = Form(form.encoding if plain else theirs.encoding, theirs.newline)
                data = render(lines, form)
            except OSError as error:
                raise disk.refusal(target, explain(error)) from error
            except UnencodableError as error:
                raise disk.refusal(target, _describe(error, form)) from None
            disk.write(target, before + data.removeprefix(form.encoding.bom if before else b""), force=force)
        editor.message(tr(f"Wrote {printable(target.name)}", f"{printable(target.name)} に書き出しました"))
        if then is not None:
            then()

    if append:
        write(form)
    else:
        _confirm_other_file(editor, target, force, lambda: write(form), allowed=buffer)


def set_encoding(buffer: Buffer, name: str) -> None:
    """Choose the encoding of the next save."""
    _change_form(buffer, _in_encoding(Document.of(buffer).form, name))


def set_line_ending(buffer: Buffer, name: str) -> None:
    """End every line in "lf", "crlf" or "cr" from the next save on. Vim's names for them work too."""
    name = name.strip().lower()
    newline = LINE_ENDINGS.get({"unix": "lf", "dos": "crlf", "mac": "cr"}.get(name, name))
    if newline is None:
        raise CommandError(tr("The line ending must be lf, crlf or cr", "改行コードは lf、crlf、cr のいずれかです"))
    _change_form(buffer, replace(Document.of(buffer).form, newline=newline, mixed=False))


def _change_form(buffer: Buffer, form: Form) -> None:
    old = Document.of(buffer).form
    if (form.encoding.name, form.newline, form.mixed) != (old.encoding.name, old.newline, old.mixed):
        buffer.check_writable()
        buffer.mark_modified()
    set_form(buffer, form)


def _in_encoding(form: Form, name: str) -> Form:
    with reporting():
        return replace(form, encoding=lookup(name.strip()), rivals=())


def _not_saved() -> None:
    raise CommandError(tr("Not saved", "保存しませんでした"))


def _confirm_other_file(
    editor: Editor, target: Path, force: bool, write: Callable[[], None], allowed: Buffer | None = None
) -> None:
    name = printable(target.name)
    if buffer_of(editor, target) not in (None, allowed):
        raise CommandError(tr(f"{name} is open in another buffer", f"{name} は別のバッファーで開いています"))
    if os.path.isfile(target) and not force:
        question = tr(f"{name} exists. Overwrite it? (y/n)", f"{name} はすでにあります。上書きしますか? (y/n)")
        editor.ask(question, {"y": write, "n": _not_saved})
    else:
        write()


def _save(editor: Editor, buffer: Buffer, target: Path, form: Form, force: bool, then: Then) -> None:
    seen = disk.identity_of(target)
    document, lines = Document.of(buffer), buffer.file_lines()
    try:
        data = render(lines, form)
    except UnencodableError as error:

        def in_utf_8() -> None:
            if disk.identity_of(target) == seen:
                _save(editor, buffer, target, _in_encoding(form, UTF_8.name), force, then)
            else:  # it changed while the question stood
                save(editor, buffer, target, force, then, UTF_8.name)

        _offer_utf_8(editor, buffer, form, error, in_utf_8)
        return
    misread = first_misread_line(lines, data, form)

    def secure() -> None:
        if document.recorder is not None:
            with contextlib.suppress(OSError):
                document.recorder.secure()

    renamed = buffer.path != target
    with reporting(), shielded():
        document.stamp = disk.write(target, data, force=force, before_in_place=secure)
        if renamed:
            buffer.path, buffer.name, buffer.scratch, buffer.read_only = target, target.name, False, False
        set_form(buffer, form)
        buffer.mark_saved()
        start_journal(buffer, on_disk=misread is None)
    name = title_of(buffer)
    editor.message(tr(f"Saved {name}", f"{name} を保存しました"))
    if misread is not None:
        editor.error(
            tr(
                f"Saved, but line {misread + 1} will read back differently: it has a stray byte or ^M",
                f"保存しましたが、{misread + 1} 行目は不正なバイトか ^M のため、開き直すと表示が変わります",
            )
        )
    if not is_detected(data, form.encoding):
        places.note_encoding(editor, buffer, form.encoding.name, document.stamp)
        if is_refused(data):
            option = f"--encoding {form.encoding.name}"
            editor.error(
                tr(
                    f"Saved {name}. It looks like a binary file, so a copy of it needs {option}",
                    f"{name} を保存しました。バイナリーに見えるため、複製を開くには {option} が必要です",
                )
            )
    if renamed and (warning := claim(editor, buffer)):
        editor.error(warning)
    editor.hooks.fire(editor.hooks.buffer_saved, buffer)
    if then is not None:
        then()


def _offer_utf_8(
    editor: Editor, buffer: Buffer, form: Form, error: UnencodableError, accept: Callable[[], None]
) -> None:
    editor.show_buffer(buffer)
    editor.document_window.cursor = Pos(error.line, error.column)
    fault = _describe(error, form)
    if form.encoding.is_unicode:
        raise CommandError(fault)

    def decline() -> None:
        raise CommandError(tr(f"Not saved. {fault}", f"保存しませんでした。{fault}"))

    question = tr(f"{fault}. Save as UTF-8? (y/n)", f"{fault}。UTF-8 で保存しますか? (y/n)")
    editor.ask(question, {"y": accept, "n": decline}, on_cancel=decline)


def _describe(error: UnencodableError, form: Form) -> str:
    line, column, label = error.line + 1, error.column + 1, form.encoding.label
    character = f"{printable(error.character)} U+{ord(error.character):04X}"
    more = error.count - 1
    return tr(
        f"{label} cannot hold {character} at line {line}:{column}" + (f" (+{more})" if more else ""),
        f"{line}行{column}字目の {character} " + (f"ほか{more}字" if more else "") + f"は {label} にありません",
    )
