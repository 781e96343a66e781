"""Running a shell command that the user typed, for both key maps.

The command gets no terminal, so it can neither read the keys nor write over the screen. It reads and writes unnamed
files and not pipes, so that a viewer which it starts with `&` keeps nobody waiting and can go on writing.
"""

import os
import signal
import subprocess
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple

from editor.core.editor import Editor
from editor.text import interrupt
from editor.text.errors import CommandError
from userdata.language import tr
from userdata.textfile import TextFileError, printable
from userdata.textfile.reading import decode, has_invalid_bytes, unify_line_ends

MOST_OUTPUT = 20_000_000  # bytes, beyond twice the input
_POLL = 0.02
_QUIET = 0.25  # seconds, after which C-g stops the command and is no longer just the next key
_GRACE = 0.3  # seconds that a stopped command has to clean up


class Result(NamedTuple):
    output: str
    remarks: str  # what it wrote to standard error
    status: int  # negative if a signal ended it

    @property
    def failure(self) -> str:
        if self.status < 0:
            return tr(
                f"The command was ended by signal {-self.status}", f"コマンドがシグナル {-self.status} で終了しました"
            )
        if self.status:
            return tr(
                f"The command failed with status {self.status}", f"コマンドが失敗しました（終了コード {self.status}）"
            )
        return ""


def run(
    editor: Editor,
    command: str,
    text: str = "",
    *,
    folder: Path | None = None,
    variables: Mapping[str, str] | None = None,
    merged: bool = False,
) -> Result:
    """Hand `text` to a command as UTF-8, and wait. If `merged`, the output holds standard error too, in its order."""
    if not command.strip():
        raise CommandError(tr("A shell command is needed", "シェルのコマンドを指定してください"))
    try:
        with TemporaryFile() as source, TemporaryFile() as output, TemporaryFile() as remarks:
            limit = MOST_OUTPUT + 2 * source.write(text.encode("utf-8", "surrogateescape"))
            source.seek(0)
            process = subprocess.Popen(
                [os.environ.get("SHELL") or "/bin/sh", "-c", command],
                stdin=source,
                stdout=output,
                stderr=output if merged else remarks,
                cwd=folder,
                env={**os.environ, "TERM": "dumb", **(variables or {})},
                start_new_session=True,
            )
            try:
                _wait(editor, process, command, (output, remarks), limit)
            except BaseException:
                _stop(process)
                raise
            written, said = (os.pread(file.fileno(), _size(file), 0) for file in (output, remarks))
    except (OSError, ValueError) as error:
        cause = printable(str(error), limit=200)
        raise CommandError(tr(f"Cannot run the command: {cause}", f"コマンドを実行できません: {cause}")) from None
    return Result(_text_of(written, text), said.decode("utf-8", "replace").strip(), process.returncode)


def _size(file: IO[bytes]) -> int:
    return os.fstat(file.fileno()).st_size


def _wait(
    editor: Editor, process: subprocess.Popen[bytes], command: str, files: tuple[IO[bytes], ...], limit: int
) -> None:
    started, shown = time.monotonic(), -1
    while process.returncode is None:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_POLL)
        if sum(map(_size, files)) > limit:
            raise CommandError(
                tr("The command wrote too much, and was stopped", "出力が多すぎるため、コマンドを中止しました")
            )
        if process.returncode is None and (waited := time.monotonic() - started) > _QUIET:
            news, shown, name = int(waited) != shown, int(waited), printable(command, limit=30)
            editor.message_is_error = False
            editor.message_text = tr(
                f"Running {name} ({shown} s). C-g or C-c stops it",
                f"{name} を実行中（{shown} 秒）。C-g か C-c で中止します",
            )
            try:
                editor.attend(news)
                interrupt.check()
            finally:
                editor.message_text = ""


def _stop(process: subprocess.Popen[bytes]) -> None:
    """End the shell and all that it started, which share its process group."""
    for number in (signal.SIGTERM, signal.SIGKILL):
        with suppress(OSError):
            os.killpg(process.pid, number)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_GRACE)


def _text_of(data: bytes, given: str) -> str:
    """Output is UTF-8, or else is read as a file would be. What was odd in the input may come back as it went."""
    text = data.decode("utf-8", "surrogateescape")
    if (has_invalid_bytes(text) and not has_invalid_bytes(given)) or "\x1b$" in text:
        with suppress(TextFileError):
            return decode(data).text
    return text if "\r" in given else unify_line_ends(text)


def output_of(
    editor: Editor,
    command: str,
    text: str = "",
    *,
    folder: Path | None = None,
    variables: Mapping[str, str] | None = None,
) -> str:
    """What a command gives for the current buffer. A failure is raised, and its warnings are shown and not returned."""
    editor.buffer.check_writable()
    result = run(editor, command, text, folder=folder, variables=variables)
    problem = result.failure
    if not problem and "\0" in result.output and "\0" not in text:
        problem = tr("The command's output is not text", "コマンドの出力がテキストではありません")
    if result.remarks:
        editor.panel += result.remarks.split("\n")
        editor.messages.append(result.remarks[:2000])
    if problem:
        raise CommandError(problem + tr(". The text is unchanged", "。テキストは変更していません"))
    return result.output
