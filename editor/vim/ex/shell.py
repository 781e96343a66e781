"""`:!`, `:r !` and `:w !`, and the operators that send lines through a program."""

import re

from editor.core import shell
from editor.help.output import show_output
from editor.text.errors import CommandError
from editor.text.lines import set_lines
from editor.text.position import Pos
from editor.vim.base.command import Region, operator
from editor.vim.base.state import Order, Vim
from editor.vim.changing.put import put_lines
from editor.vim.ex.names import shell_command
from editor.vim.ex.table import Call, Takes, ex
from userdata.language import tr

_DISMISSING = ("Enter", "C-j", "Space", "Esc", "C-c", "q")


def _with_previous(vim: Vim, text: str) -> str:
    """Put the previous command in place of each `!`, and keep this one for the next."""

    def fill(found: re.Match[str]) -> str:
        if found[0] == "!" and not vim.last_shell_command:
            raise CommandError(
                tr(
                    "There is no previous command for !; write \\!",
                    "! が指す直前のコマンドがありません（文字の ! は \\! と書きます）",
                )
            )
        return vim.last_shell_command if found[0] == "!" else "!"

    command = re.sub(r"\\?!", fill, text)
    vim.last_shell_command = command or vim.last_shell_command
    return command


def _text_of(vim: Vim, rows: range) -> str:
    return "" if vim.is_empty else "".join(line + "\n" for line in vim.lines[rows.start : rows.stop])


def _output(vim: Vim, command: str, rows: range = range(0)) -> list[str]:
    command, variables = shell_command(vim, command)
    output = shell.output_of(vim.editor, command, _text_of(vim, rows), variables=variables)
    return output.removesuffix("\n").split("\n") if output else []


def run_and_show(vim: Vim, typed: str, rows: range = range(0)) -> None:
    """As in Vim, the Enter that follows from habit only puts the output away."""
    editor, (command, variables) = vim.editor, shell_command(vim, _with_previous(vim, typed))
    result = shell.run(editor, command, _text_of(vim, rows), variables=variables, merged=True)
    if not vim.silent or result.status:
        show_output(editor, result, editor.size[1] * 2 // 3)
    if variables and vim.buffer.modified and not (rows or vim.silent):
        editor.panel.append(
            tr("[The file lacks the changes since it was saved]", "[未保存の変更は、ファイルに反映されていません]")
        )

    def go_on(key: str) -> None:
        if editor.recording and not editor.playing:
            editor.recording.pop()
        if key not in _DISMISSING:
            (editor.take if editor.playing else editor.feed)(key)

    if not (vim.silent or vim.marks.queue or editor.reader):
        editor.read_key(go_on, tr("Press Enter, or type on", "Enter を押すか、続けて操作してください"), raw=True)


def read_output(vim: Vim, typed: str, row: int) -> None:
    if lines := _output(vim, _with_previous(vim, typed)):
        put_lines(vim, row, lines)
        vim.go_to_text(row + len(lines) - 1)


def filter_rows(vim: Vim, command: str, rows: range) -> int:
    """Return the last row of the result. Marks keep their line numbers, as far as there are lines left."""
    lines, first = _output(vim, command, rows), rows.start
    vim.cursor = first, 0
    vim.touch()
    if kept := min(len(lines), len(rows)):
        set_lines(vim.rewrite(first, first + kept - 1), lines[:kept])
    if len(lines) > kept:
        vim.insert_lines(first + kept, lines[kept:])
    elif len(rows) > kept:
        vim.delete_lines(first + kept, rows[-1])
    vim.marks.widen_step(vim.buffer, range(first, first + len(lines)))
    vim.go_to_text(first)
    last = max(vim.row, first + len(lines) - 1)
    vim.mark_change(vim.cursor._replace(col=0), Pos(last, 0))
    if len(rows) > 2:
        vim.editor.message(tr(f"{len(rows)} lines filtered", f"{len(rows)} 行をコマンドで処理しました"))
    return last


@ex("!", Takes.RANGE | Takes.REST)
def run_command(vim: Vim, call: Call) -> None:
    if call.addresses:
        filter_rows(vim, _with_previous(vim, call.argument), call.rows)
    else:
        run_and_show(vim, call.argument)


@ex("sh[ell] ter[minal]", Takes.RANGE | Takes.REST)
def refuse_terminal(vim: Vim, call: Call) -> None:
    raise CommandError(
        tr(
            "kakite has no terminal of its own: :! runs a command, and C-z goes to the shell",
            "端末は内蔵していません。コマンドは :! で実行でき、シェルには C-z で戻れます",
        )
    )


@operator("vim-filter", "Send lines through a shell command", "行をシェルのコマンドに通す", on_lines=True)
def start_filter(vim: Vim, order: Order, region: Region) -> None:
    if order.text is not None:  # repeated with `.`
        filter_rows(vim, order.text, region.rows)
        return
    redo, vim.redo, more = vim.redo, vim.earlier_redo, len(region.rows) - 1
    lines = (
        "'<,'>" if region.visual else "." if not more else ".,$" if region.last.line == vim.last_row else f".,.+{more}"
    )
    vim.editor.run("vim-open-command-line")
    if prompt := vim.editor.active_prompt:
        prompt.text, execute = lines + "!", prompt.on_accept

        def accept(line: str) -> None:
            execute(line)
            if redo and line.startswith(lines + "!"):
                redo.order, vim.redo = order._replace(text=vim.last_shell_command), redo

        prompt.on_accept = accept
