"""Commands that show something and change nothing."""

from contextlib import suppress

from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.command import action
from editor.vim.base.state import Order, Vim
from editor.vim.control.prompts import COMMAND_HISTORY, SEARCH_HISTORY
from editor.vim.ex.table import Call, Takes, ex
from editor.vim.moving.jumps import find_mark, tidy_jumps
from keymaps.vim.grammar import REGISTERS
from userdata.language import tr

_SHOWN = 300  # characters of a line or a register


def _place(vim: Vim, label: object, pos: Pos, lines: list[str]) -> str:
    text = lines[pos.line][:_SHOWN].strip() if pos.line < len(lines) else ""
    return f"{label:>3} {pos.line + 1:6} {min(pos.col, len(text)):4}  {text}"


@ex("p[rint] nu[mber] # l[ist]", Takes.RANGE | Takes.COUNT)
def print_lines(vim: Vim, call: Call) -> None:
    numbered = call.name in ("number", "#") or vim.editor.settings.line_numbers
    for row in call.rows[-vim.editor.size[1] :]:
        text = vim.lines[row][:_SHOWN]
        text = text + "$" if call.name == "list" else text.expandtabs(vim.tab_width)
        show = vim.editor.panel.append if call.rows[1:] or vim.marks.queue else vim.editor.message
        show(f"{row + 1:3} {text}" if numbered else text)
    vim.note_jump()
    vim.go_to_line(call.last)


@ex("=", Takes.ALL | Takes.ZERO)
def show_line_number(vim: Vim, call: Call) -> None:
    vim.editor.message(str(call.last + 1))


@ex("reg[isters] di[splay]", Takes.REST)
def list_registers(vim: Vim, call: Call) -> None:
    names = [name for name in '"' + "".join(sorted(REGISTERS)) if name not in "_*" and not name.isupper()]
    found = {name: vim.registers.get(vim.editor, name) for name in names if name in (call.argument or name)}
    vim.editor.panel = [f'"{name}  {register.text[:_SHOWN]}' for name, register in found.items() if register]


@ex("marks", Takes.REST)
def list_marks(vim: Vim, call: Call) -> None:
    for name in call.argument.replace(" ", "") or "'" + REGISTERS[:52] + "[]^.<>":
        with suppress(CommandError):
            buffer, pos = find_mark(vim, name)
            vim.editor.panel.append(_place(vim, name, pos, buffer.lines))


@ex("ju[mps] changes")
def list_places(vim: Vim, call: Call) -> None:
    spots = tidy_jumps(vim) if call.name == "jumps" else vim.marks.changes
    index = vim.jumps.index if call.name == "jumps" else vim.marks.change_index
    vim.editor.panel = [_place(vim, abs(at - index), spot.pos, spot.buffer.lines) for at, spot in enumerate(spots)]


@ex("his[tory]", Takes.ARGUMENT)
def list_history(vim: Vim, call: Call) -> None:
    history = vim.editor.histories.get(SEARCH_HISTORY if call.argument[:1] in ("/", "?", "s") else COMMAND_HISTORY, [])
    vim.editor.panel = [f"{number:4}  {entry}" for number, entry in enumerate(history, 1)][-vim.window.height :]


@ex("f[ile]")
def show_file(vim: Vim, call: Call | Order) -> None:
    buffer, row, count = vim.buffer, vim.row + 1, len(vim.lines)
    name = f"{buffer.path or buffer.title}{' [+]' if buffer.modified else ''}"
    vim.editor.message(
        tr(f"{name}  line {row} of {count}", f"{name}  全 {count} 行中 {row} 行目") + f"  {row * 100 // count}%"
    )


action("vim-show-position", "Show the file's name and the cursor's line", "ファイル名と現在の行を表示する")(show_file)


@action("vim-show-character", "Show the character's codes", "カーソル位置の文字のコードを表示する")
def show_character(vim: Vim, order: Order) -> None:
    text = vim.line[vim.cursor.col : vim.after(vim.cursor).col][:10] or "\n"
    codes = " ".join(f"U+{ord(char):04X}" for char in text)
    vim.editor.message(f"{text}  {codes}  UTF-8 {text.encode(errors='replace').hex(' ')}")
