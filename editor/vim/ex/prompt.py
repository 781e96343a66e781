"""The `:` prompt and its completion."""

import re

from editor.commands.completion import complete_buffer, complete_last_word, complete_path
from editor.core import registry
from editor.text.errors import CommandError
from editor.vim.base.command import Kind, action, motion, operate_on_selection
from editor.vim.base.registers import LINES, Register
from editor.vim.base.state import Order, Redo, Vim
from editor.vim.control.prompts import COMMAND_HISTORY, ask_for_text
from editor.vim.ex.run import execute
from editor.vim.ex.settings import option_names
from editor.vim.ex.syntax import parse_range
from editor.vim.ex.table import ex_commands, find_ex
from userdata.language import tr

_PARTS = re.compile(r"([a-zA-Z0-9-]*)(!?\s+(?:(?:\+|>>)\S*\s+)*)?(.*)", re.DOTALL)


def _named_commands() -> list[str]:
    return sorted(name for name, spec in registry.all_commands().items() if not spec.internal)


def completions(vim: Vim, line: str) -> list[str]:
    try:
        text = parse_range(line)[1]
    except CommandError:
        return []
    if re.match(r"(?:r\w*\s*|w\w*\s+)?!", text):
        return complete_last_word(line)
    name, space, argument = _PARTS.findall(text)[0]
    command = find_ex(name) if space else None
    if not space:
        stem, choices = name + argument, [*sorted(filter(str.isalpha, ex_commands())), *_named_commands()]
    elif command and command.completes == "file":
        head = line[: len(line) - len(argument)]
        return [head + path.replace(" ", "\\ ") for path in complete_path(argument.replace("\\ ", " "))]
    elif command and command.completes == "buffer":
        return [line[: len(line) - len(argument)] + title for title in complete_buffer(vim.editor)(argument)]
    elif command and command.completes:
        stem = argument.rpartition(" ")[2]
        stem = stem.removeprefix("no") if command.completes == "option" else stem
        choices = option_names() if command.completes == "option" else _named_commands()
    else:
        return []
    return [line[: len(line) - len(stem)] + choice for choice in dict.fromkeys(choices) if choice.startswith(stem)]


@motion("vim-open-command-line", "Type an ex command", "ex コマンドを入力する")
def open_command_line(vim: Vim, order: Order) -> Kind | None:
    if order.text is None:
        initial = "" if not order.given else "." if order.n == 1 else f".,.+{order.n - 1}"
        if vim.visual:
            anchor = vim.buffer.clamp(vim.anchor)
            initial, start = "'<,'>", min(anchor._replace(col=0) if vim.visual == LINES else anchor, vim.cursor)
            vim.leave_visual()
            vim.cursor = start
            vim.keep_on_text()

        def complete(line: str) -> list[str]:
            # A macro's Tab, or one in a pattern, is a tab.
            if not (found := [] if vim.editor.playing else completions(vim, line)) and re.search(r"[/?#]|^norm", line):
                return [line + "\t"]
            return found

        ask_for_text(vim, order, ":", COMMAND_HISTORY, initial=initial, complete=complete)
        return None
    buffer, pending = vim.buffer, vim.pending
    try:
        execute(vim, order.text)
    finally:
        if vim.editor.panel and not (vim.insertion or vim.resume):  # Vim would wait for Enter here
            vim.editor.panel_closers = ("Enter", "Space", "q")
        if order.text and not vim.editor.playing:
            vim.registers.stored[":"] = Register([order.text])
    if vim.buffer is not buffer:
        vim.pending = None
    elif pending and vim.pending and vim.visual:  # a text object of the user's own, as `onoremap` defines them
        vim.pending = None
        operate_on_selection(vim, pending.order._replace(given=None))
        if vim.redo and vim.redo.order.name == pending.order.name:
            vim.redo = Redo(pending.order, order)
        return None
    return Kind.EXCLUSIVE


@action("vim-run-line", "Run a mapping's ex command", "マッピングの ex コマンドを実行する", internal=True)
def run_line(vim: Vim, order: Order) -> None:
    execute(vim, order.char)


@action("vim-enter-ex-mode", "Type ex commands until visual", "visual と入力するまで ex コマンドを続けて実行する")
def enter_ex_mode(vim: Vim, order: Order) -> None:
    def accept(line: str) -> None:
        if (found := find_ex(line.strip(": ") or "print")) and found.name == "visual":
            return
        try:
            execute(vim, line)
        finally:
            if vim.editor.running and not (vim.editor.active_prompt or vim.editor.reader or vim.insertion):
                message = vim.editor.message_text
                ask()
                vim.editor.message(message)

    def ask() -> None:
        vim.editor.prompt("Ex :", accept, history=COMMAND_HISTORY, complete=lambda line: completions(vim, line))

    vim.leave_visual()
    ask()
    vim.editor.message(tr("visual or Esc leaves", "visual か Esc で戻ります"))
