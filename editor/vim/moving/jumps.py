"""Setting marks, and going to them and along the jump and change lists."""

import os
from pathlib import Path

from editor.files import open_file, places
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.command import Kind, action, motion
from editor.vim.base.kept import FILE_MARKS
from editor.vim.base.marks import END, Marks, Spot
from editor.vim.base.registers import CHARACTERS, LINES
from editor.vim.base.state import Order, Vim
from editor.vim.scan import prose
from userdata.language import tr
from userdata.textfile import printable


def _is_letter(name: str) -> bool:
    return name.isascii() and name.isalpha()


def find_mark(vim: Vim, name: str) -> tuple[Buffer, Pos]:
    named, pos = vim.marks.named, None
    if name in ("'", "`"):
        spot = vim.jumps.previous
        pos = Pos(0, 0) if not spot or spot.buffer is not vim.buffer else None if spot.is_gone else spot.pos
    elif name in ("<", ">"):
        if "(" in named:
            pos = sorted((named["("], named[")"]))[name == ">"]
            pos = Pos(pos.line, END * (name == ">")) if vim.marks.visual[0] == LINES else pos
    elif name in ("(", ")"):
        at = vim.walker()
        pos = at.position if prose.sentence(at, 1, name == ")") else None
    elif name in ("{", "}"):
        row = prose.paragraph_row(vim.lines, vim.row, 1, 1 if name == "}" else -1) or 0
        pos = Pos(row, END if name == "}" and row == vim.last_row else 0)
    elif _is_letter(name) and name.isupper():
        for buffer in vim.editor.buffers:
            if pos := buffer.state(Marks).named.get(name):
                return buffer, pos
        if not vim.pending and (kept := places.marks_across_files(vim.editor, FILE_MARKS).get(name)):
            return _open_at_mark(vim, name, kept[0])
    else:
        pos = named.get(name) or {"[": Pos(0, 0), "]": Pos(vim.last_row, 0), '"': Pos(0, 0)}.get(name)
    if not pos:
        raise CommandError(tr(f"Mark {name} is not set", f"マーク {name} は設定されていません"))
    if pos.line > vim.last_row:
        raise CommandError(tr(f"The line of mark {name} is gone", f"マーク {name} の行はもうありません"))
    return vim.buffer, pos


def _open_at_mark(vim: Vim, name: str, path: Path) -> tuple[Buffer, Pos]:
    """Open the file of a mark from an earlier run, and leave showing it to the caller."""
    shown, alternate = vim.buffer, vim.editor.alternate_buffer
    if not os.path.isfile(path):
        file = printable(path.name)
        raise CommandError(tr(f"The file of mark {name} is gone: {file}", f"マーク {name} の {file} はもうありません"))
    buffer = open_file(vim.editor, path)
    vim.editor.show_buffer(shown)
    vim.editor.alternate_buffer = alternate
    return buffer, buffer.state(Marks).named.get(name, Pos(0, 0))


def put_mark(vim: Vim, name: str, pos: Pos) -> None:
    marks = vim.marks
    if name in ("'", "`"):
        vim.note_jump(pos)
        vim.jumps.displaced = None
    elif name in ("<", ">"):
        marks.named["(" if name == "<" else ")"] = pos
        marks.named.setdefault(")" if name == "<" else "(", pos)
        marks.visual = marks.visual[0] or CHARACTERS, marks.visual[1]
    elif _is_letter(name) or name in ("[", "]", '"'):
        for buffer in vim.editor.buffers if name.isupper() else ():
            buffer.state(Marks).named.pop(name, None)
        marks.named[name] = pos
    else:
        raise CommandError(tr("A mark's name must be a letter", "マークの名前は英字にしてください"))


@action("vim-set-mark", "Set a mark", "マークを設定する", internal=True)
def set_mark(vim: Vim, order: Order) -> None:
    put_mark(vim, order.char, vim.cursor)


def _go(vim: Vim, buffer: Buffer, pos: Pos, by_line: bool = False) -> Kind:
    if buffer is not vim.buffer:
        if vim.pending:
            raise CommandError()
        vim.editor.show_buffer(buffer)
    if by_line:
        vim.go_to_text(pos.line)
        return Kind.LINEWISE
    vim.cursor = pos
    vim.keep_on_text()
    return Kind.EXCLUSIVE


@motion("vim-move-to-mark", "Move to a mark", "マークの位置へ移動する", large=True, internal=True)
@motion("vim-move-to-mark-line", "Move to a mark's line", "マークの行へ移動する", internal=True)
@motion(
    "vim-move-to-mark-quietly", "Move to a mark, noting no jump", "ジャンプを記録せずマークへ移動する", internal=True
)
@motion(
    "vim-move-to-mark-line-quietly",
    "Move to a mark's line, noting no jump",
    "ジャンプを記録せずマークの行へ移動する",
    internal=True,
)
def move_to_mark(vim: Vim, order: Order) -> Kind:
    buffer, pos = find_mark(vim, order.char)
    if "quietly" not in order.name and buffer is vim.buffer:
        vim.note_jump()
    return _go(vim, buffer, pos, "line" in order.name)


@motion("vim-move-to-next-mark", "Move to the next mark", "次のマークへ移動する")
@motion("vim-move-to-previous-mark", "Move to the previous mark", "前のマークへ移動する")
@motion("vim-move-to-next-mark-line", "Move to the next line with a mark", "マークのある次の行へ移動する")
@motion("vim-move-to-previous-mark-line", "Move to the previous line with a mark", "マークのある前の行へ移動する")
def move_to_near_mark(vim: Vim, order: Order) -> Kind:
    forward, by_line = "next" in order.name, "line" in order.name
    places = {Pos(pos.line, 0) if by_line else pos for name, pos in vim.marks.named.items() if name.islower()}
    here = Pos(vim.row, 0) if by_line else vim.cursor
    beyond = sorted((pos for pos in places if (pos > here if forward else pos < here)), reverse=not forward)
    vim.note_jump()
    return _go(vim, vim.buffer, beyond[: order.n][-1] if beyond else vim.cursor, by_line)


def tidy_jumps(vim: Vim) -> list[Spot]:
    """Keep only the latest jump from each line."""
    jumps = vim.jumps
    latest = {(spot.buffer, spot.pos.line): spot for spot in jumps.spots if spot.buffer in vim.editor.buffers}
    kept = [spot in latest.values() for spot in jumps.spots]
    jumps.index = sum(kept[: jumps.index])
    jumps.spots = [spot for spot, keep in zip(jumps.spots, kept, strict=True) if keep]
    return jumps.spots


@action("vim-jump-back", "Go back in the jump list", "ジャンプリストを戻る")
@action("vim-jump-forward", "Go forward in the jump list", "ジャンプリストを進む")
def jump(vim: Vim, order: Order) -> None:
    jumps, step = vim.jumps, -order.n if order.name == "vim-jump-back" else order.n
    if not 0 <= len(tidy_jumps(vim)) > jumps.index + step >= 0:
        raise CommandError()
    if jumps.index == len(jumps.spots):
        vim.note_jump()
        jumps.index -= 1
    if jumps.index + step < 0:
        raise CommandError()
    jumps.index += step
    spot = jumps.spots[jumps.index]
    _go(vim, spot.buffer, spot.pos)


@action("vim-jump-to-older-change", "Go back in the list of changes", "変更リストを戻る")
@action("vim-jump-to-newer-change", "Go forward in the list of changes", "変更リストを進む")
def jump_to_change(vim: Vim, order: Order) -> None:
    marks, older = vim.marks, order.name == "vim-jump-to-older-change"
    index = max(0, min(marks.change_index + (-order.n if older else order.n), len(marks.changes) - 1))
    if not marks.changes or index == marks.change_index:
        raise CommandError(tr("There are no more changes that way", "変更リストにこれ以上の位置はありません"))
    marks.change_index = index
    if marks.changes[index].pos.line > vim.last_row:
        raise CommandError(tr("The line of that change is gone", "その変更があった行はもうありません"))
    _go(vim, vim.buffer, marks.changes[index].pos)
