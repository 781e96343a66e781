"""Shell commands. They run in the folder of the buffer's file."""

from collections.abc import Callable
from pathlib import Path

from editor.commands.completion import complete_last_word
from editor.core import shell
from editor.emacs.base.command import Context, emacs_command
from editor.help.output import show_output
from editor.text.lines import difference
from editor.text.position import Pos
from userdata.language import tr


def _ask(c: Context, label: str, then: Callable[[str], object]) -> None:
    c.ask_line(label, then, history="shell", complete=lambda line: complete_last_word(line, _folder(c)))


def _folder(c: Context) -> Path | None:
    path = c.editor.document_window.buffer.path
    return path.parent if path and path.parent.is_dir() else None


def _run(c: Context, command: str, start: Pos, end: Pos, leaves_point_after: bool = False) -> None:
    """With an argument the output takes the place of the input, and lies between point and the mark."""
    editor, text = c.editor, c.buffer.text(start, end)
    if c.count is None:
        show_output(editor, shell.run(editor, command, text, folder=_folder(c), merged=True), editor.size[1] // 4)
        return
    output = shell.output_of(editor, command, text, folder=_folder(c))
    first, last, new = difference(text, output)
    c.buffer.boundary(start)
    c.buffer.replace(start.after(text[:first]), start.after(text[:last]), new)
    c.point, mark = (start.after(output), start) if leaves_point_after else (start, start.after(output))
    c.push_mark(mark)
    c.region.deactivate()


@emacs_command(
    "shell-command",
    "Run a shell command; with an argument, insert its output",
    "シェルのコマンドを実行する（引数があれば出力を挿入する）",
)
def shell_command(c: Context) -> None:
    _ask(c, tr("Shell command: ", "シェルのコマンド: "), lambda command: _run(c, command, c.point, c.point))


@emacs_command(
    "shell-command-on-region",
    "Hand the region to a shell command; with an argument, replace it by the output",
    "選択範囲をシェルのコマンドに渡す（引数があれば出力で置き換える）",
)
def shell_command_on_region(c: Context) -> None:
    ends = [c.buffer.mark(pos) for pos in c.bounds]
    label = tr("Shell command on region: ", "選択範囲を渡すコマンド: ")
    _ask(c, label, lambda command: _run(c, command, ends[0].pos, ends[1].pos, ends[0].pos == ends[1].pos))
