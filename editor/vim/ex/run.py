"""Running a command line."""

import re

from editor.core import registry
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.command import run
from editor.vim.base.marks import END
from editor.vim.base.registers import LINES
from editor.vim.base.state import Order, Vim
from editor.vim.ex.syntax import Address, Term, number, parse_range, split_at_bar, split_name
from editor.vim.ex.table import Call, ExCommand, Takes, ex_commands, find_ex
from editor.vim.moving.jumps import find_mark
from editor.vim.searching.commands import find_next, remember
from editor.vim.searching.finding import Matcher, last_pattern
from keymaps.command import Command
from keymaps.vim.grammar import REGISTERS
from userdata.language import tr

_NAMED = re.compile(r"([a-z0-9]+(?:-[a-z0-9]+)*)(?:\s+(.*))?", re.DOTALL)
_SELECTION = [Address((Term("'", text="<"),)), Address((Term("'", text=">"),))]
_DEEPEST = 20


def invalid_range() -> CommandError:
    return CommandError(tr("Invalid range", "範囲が正しくありません"))


def trailing(text: str) -> CommandError:
    return CommandError(tr(f"Unexpected text after the command: {text}", f"コマンドの後に余分な文字があります: {text}"))


def resolve(vim: Vim, terms: tuple[Term, ...], current: int) -> int:
    """The row of an address."""
    row = current
    for index, (kind, amount, text) in enumerate(terms):
        if kind in ("/", "?"):
            pattern = last_pattern(vim, text or vim.search.searched or "")
            remember(vim, pattern)
            vim.search.forward, vim.search.offset = kind == "/", ""
            origin = Pos(min(row, vim.last_row), END if kind == "/" else 0)
            row = find_next(vim, Matcher(vim, pattern), origin, kind == "/").start.line
        elif kind == "+" and index and terms[index - 1].kind in "/?":  # a search's offset stops at the edge
            row = max(0, min(row + amount, vim.last_row))
        elif kind == "'":
            buffer, pos = find_mark(vim, text)
            if buffer is not vim.buffer:
                raise CommandError(tr(f"Mark {text} is in another buffer", f"マーク {text} は別のバッファにあります"))
            row = pos.line
        else:
            row = {"line": amount - 1, "+": row + amount, ".": current, "$": vim.last_row}[kind]
    return row


def _range(vim: Vim, addresses: list[Address]) -> tuple[int, int]:
    rows, current = [], vim.row
    for address in addresses:
        rows.append(resolve(vim, address.terms, current))
        if address.moves_cursor:
            current = max(-1, min(rows[-1], vim.last_row))
            vim.cursor = current, vim.cursor.col
    return (rows[-2:][0], rows[-1]) if rows else (current, current)


def execute(vim: Vim, line: str) -> None:
    if vim.ex_depth > _DEEPEST:
        raise CommandError(tr("Commands are nested too deeply", "コマンドの入れ子が深すぎます"))
    vim.ex_depth += 1
    try:
        while line.strip(": \t") and vim.editor.running:
            line = _execute_one(vim, line)
            vim.keep_on_text()
    finally:
        vim.ex_depth -= 1


def _execute_one(vim: Vim, line: str) -> str:
    """Run the first command, and return those after it."""
    addresses, text = parse_range(line)
    first, last = _range(vim, addresses)
    name, rest = split_name(text)
    if not name and text[:1] in ("", "|", '"', "\n"):
        if addresses and last < -1:
            raise invalid_range()
        if addresses:
            vim.note_jump()
            vim.go_to_line(last)
        return "" if text[:1] == '"' else text[1:]
    found, named = find_ex(name) if name else None, _NAMED.fullmatch(text.strip())
    if vim.is_starting and (addresses or not (found and _sets_up(found))):
        raise CommandError(
            tr("Only mappings, abbreviations, set and let belong here", "書けるのは map、abbreviate、set、let だけです")
        )
    if named and (not found or named[1] != name) and (spec := registry.find(named[1])) and not spec.internal:
        _run_named(vim, Command(spec.name, None, (named[2],) if named[2] else ()), addresses, first, last)
        return ""
    if not found:
        from userdata.settings_file import did_you_mean

        word = named[1] if named else name or text
        hint = did_you_mean(word, [*ex_commands(), *registry.all_commands()])
        raise CommandError(tr(f"Not a command: {word}.{hint}", f"{word} というコマンドはありません。{hint}"))
    if first > last and found.takes & (Takes.RANGE | Takes.ALL):
        if vim.marks.queue or vim.editor.playing:
            raise invalid_range()
        question = tr("The range is backwards. Swap its ends? (y/n)", "範囲の前後が逆です。入れ替えますか? (y/n)")
        swapped = f"{max(0, last + 1)},{max(0, first + 1)}{text}"
        vim.editor.ask(question, {"y": lambda: execute(vim, swapped), "n": lambda: None}, on_cancel=lambda: None)
        return ""
    call = Call(found.name, first, last, len(addresses))
    rest = _read_arguments(vim, found, call, rest)
    return found.function(vim, call) or rest


def _sets_up(command: ExCommand) -> bool:
    return command.function.__module__.endswith((".mappings", ".settings")) or command.name in ("let", "silent")


def _run_named(vim: Vim, command: Command, addresses: list[Address], first: int, last: int) -> None:
    """Run one of the editor's own commands. A range becomes its selection."""
    if command.name.startswith("vim-"):
        command = command._replace(args=())
    if addresses == _SELECTION:
        run(vim, Order("vim-reselect"))
    elif addresses:
        if not 0 <= first <= last <= vim.last_row:
            raise invalid_range()
        vim.visual, vim.anchor, vim.cursor = LINES, Pos(first, 0), (last, 0)
    try:
        vim.editor.run(command)
    finally:
        if addresses and not vim.editor.active_prompt:
            vim.leave_visual()


def _read_arguments(vim: Vim, command: ExCommand, call: Call, text: str) -> str:
    takes, rest = command.takes, ""
    if Takes.BANG in takes and text.startswith("!"):
        call.bang, text = True, text[1:]
    text = text.lstrip(" \t")
    if (
        Takes.REGISTER in takes
        and text[:1]
        and text[0] in REGISTERS.replace('"', "")
        and not (Takes.COUNT in takes and text[0].isdigit())
    ):
        call.register, text = text[0], text[1:].lstrip(" \t")
    if Takes.REST not in takes and not (Takes.SHELL in takes and text.startswith("!")):
        text, rest = split_at_bar(text, comments=call.register != "=")
    if not call.addresses and Takes.ALL in takes:
        call.first, call.last = 0, vim.last_row
    if takes & (Takes.RANGE | Takes.ALL):
        if call.first < -1 or call.last > vim.last_row:
            raise invalid_range()
        if Takes.ZERO not in takes:
            call.first, call.last = max(0, call.first), max(0, call.last)
    elif call.addresses and Takes.NUMBER not in takes:
        raise CommandError(tr(f"{call.name} takes no range", f"{call.name} には範囲を指定できません"))
    if Takes.COUNT in takes:
        text = take_count(vim, call, text)
    if text and not takes & (Takes.ARGUMENT | Takes.REST):
        raise trailing(text)
    call.argument = text
    return rest


def take_count(vim: Vim, call: Call, text: str) -> str:
    """Apply a count at the start of `text` to the range, drop any flags that print, and return the rest."""
    digits, rest = re.findall(r"(?s)[ \t]*([0-9]*)[ \tpl#]*(.*)", text)[0]
    if digits and not number(digits):
        raise CommandError(tr("The count must be 1 or more", "カウントは 1 以上にしてください"))
    if digits:
        call.first, call.last = call.last, min(call.last + number(digits) - 1, vim.last_row)
        call.addresses += 1
    return str(rest)
