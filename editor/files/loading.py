"""Reading a file into a buffer."""

import os
from pathlib import Path

from editor.files import disk
from editor.files.content import Content, Form, parse
from editor.files.document import Document, reporting, set_form
from editor.files.limits import FILE_LIMIT, check_room
from editor.text.buffer import Buffer
from userdata.language import tr
from userdata.textfile import explain, lookup, read_bytes
from userdata.textfile.reading import out_of_memory, problem


def read(path: Path, encoding: str | None = None) -> tuple[Content, disk.Stamp | None]:
    """A file's content, which is empty and has no stamp if there is no such file. Raises CommandError."""
    name = short_name(path)
    with reporting():
        try:
            if (size := path.stat().st_size) <= FILE_LIMIT:
                check_room(2 * size, name)
            data, status = read_bytes(path, FILE_LIMIT, name)
            return parse(data, encoding, name), disk.Stamp.of(data, status)
        except FileNotFoundError:
            return Content([""], Form() if encoding is None else Form(lookup(encoding))), None
        except OSError as error:
            raise problem(name, explain(error)) from error
        except MemoryError:
            pass  # reported below, once the traceback has let go of what was read
        raise out_of_memory(name)


def short_name(path: Path) -> str:
    """A long path would push the cause of a problem off the message line."""
    return str(path) if len(str(path)) <= 30 else path.name


def attach(buffer: Buffer, content: Content, stamp: disk.Stamp | None) -> None:
    Document.of(buffer).stamp = stamp
    set_form(buffer, content.form)


def reload(buffer: Buffer, path: Path, encoding: str | None) -> Content:
    content, stamp = read(path, encoding)
    if stamp is None:
        with reporting():
            raise problem(short_name(path), tr("no such file", "ファイルがありません"))
    attach(buffer, content, stamp)
    buffer.reset(content.lines)
    return content


def encoding_remarks(content: Content) -> list[str]:
    found, form = [], content.form
    if form.rivals:
        chosen, rivals = form.encoding.label, ", ".join(rival.label for rival in form.rivals)
        found.append(
            tr(
                f"Ambiguous encoding: {chosen}, or maybe {rivals} (reopen-with-encoding)",
                f"文字コードが曖昧です: {chosen} か {rivals} (reopen-with-encoding で変更)",
            )
        )
    if content.first_invalid_line is not None:
        line, label = content.first_invalid_line + 1, form.encoding.label
        found.append(
            tr(
                f"Line {line} has bytes that are invalid in {label}; they are kept as they are",
                f"{line} 行目に {label} として不正なバイトがあります (そのまま保存されます)",
            )
        )
    return found


def remarks(path: Path, content: Content) -> list[str]:
    """What the user should know about a file that was just read."""
    found = encoding_remarks(content)
    if disk.is_read_only(path):
        found.append(tr("The file is read-only", "読み取り専用のファイルです"))
    elif not os.path.isdir(path.parent):
        found.append(tr("New file, in a folder that does not exist", "新しいファイル (フォルダーがありません)"))
    elif not os.path.exists(path):
        found.append(tr("New file", "新しいファイル"))
    return found
