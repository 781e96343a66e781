"""Registers: each holds a text, a rectangle, a number, a position or a macro."""

import re
from collections.abc import Callable
from typing import NamedTuple

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.kill_ring import RectangleText
from editor.emacs.changing import rectangles
from editor.emacs.changing.killing import insert_killed, take_region
from editor.emacs.control.macros import Macro, last_macro, play
from editor.emacs.moving.marks import swap_point_and_mark
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Mark, Pos
from userdata.language import tr


class _Place(NamedTuple):
    buffer: Buffer
    mark: Mark


class _Registers(dict[str, str | int | _Place | Macro]):
    pass


def _with_register(c: Context, then: Callable[[_Registers, str], None]) -> None:
    c.ask_key(tr("Register: ", "レジスタ: "), lambda name: then(c.editor.state(_Registers), name))


def _store(c: Context, value: Callable[[], str | int | _Place | Macro]) -> None:
    _with_register(c, lambda registers, name: registers.update({name: value()}))


def _holds_no(english: str, japanese: str) -> CommandError:
    return CommandError(tr(f"That register holds no {english}", f"そのレジスタに{japanese}は入っていません"))


def _take(c: Context, take: Callable[[Context, bool], str]) -> str:
    deletes, c.count = c.count is not None, None
    text = take(c, deletes)
    c.region.deactivate()
    return text


@emacs_command(
    "copy-to-register",
    "Copy the region to a register; with C-u, move it",
    "選択範囲をレジスタにコピーする（C-u で移動）",
)
def copy_to_register(c: Context) -> None:
    _store(c, lambda: _take(c, take_region))


@emacs_command("copy-rectangle-to-register", "Copy the rectangle to a register", "矩形をレジスタにコピーする")
def copy_rectangle_to_register(c: Context) -> None:
    _store(c, lambda: _take(c, rectangles.take))


def _extend(c: Context, registers: _Registers, name: str, before: bool) -> None:
    held = registers.get(name, "")
    if not isinstance(held, str) or isinstance(held, RectangleText):
        raise _holds_no("text", "文字列")
    text = _take(c, take_region)
    registers[name] = text + held if before else held + text


@emacs_command("append-to-register", "Add the region to the end of a register", "選択範囲をレジスタの末尾に加える")
def append_to_register(c: Context) -> None:
    _with_register(c, lambda registers, name: _extend(c, registers, name, False))


@emacs_command("prepend-to-register", "Add the region to the start of a register", "選択範囲をレジスタの先頭に加える")
def prepend_to_register(c: Context) -> None:
    _with_register(c, lambda registers, name: _extend(c, registers, name, True))


@emacs_command("insert-from-register", "Insert a register's text", "レジスタの内容を挿入する")
def insert_register(c: Context) -> None:
    def insert(registers: _Registers, name: str) -> None:
        held = registers.get(name)
        c.push_mark()
        if not isinstance(held, str | int):
            raise _holds_no("text", "文字列")
        insert_killed(c, held if isinstance(held, str) else str(held))
        if c.count is not None:
            swap_point_and_mark(c)

    c.buffer.check_writable()
    _with_register(c, insert)


@emacs_command("store-position-in-register", "Keep this position in a register", "現在位置をレジスタに記録する")
def point_to_register(c: Context) -> None:
    _store(c, lambda: _Place(c.buffer.whole, c.buffer.whole.mark(c.buffer.outward(c.point))))


@emacs_command("store-macro-in-register", "Keep the last macro in a register", "最後のマクロをレジスタに記録する")
def macro_to_register(c: Context) -> None:
    _store(c, lambda: last_macro(c))


@emacs_command(
    "jump-to-register",
    "Go to a register's position, or run its macro",
    "レジスタに記録した位置へ移動する（マクロなら実行する）",
)
def jump_to_register(c: Context) -> None:
    def jump(registers: _Registers, name: str) -> None:
        held = registers.get(name)
        if isinstance(held, Macro):
            play(c, held, c.n)
            return
        if not isinstance(held, _Place) or held.buffer not in c.editor.buffers:
            raise _holds_no("position", "位置")
        c.editor.show_buffer(held.buffer)
        if not c.editor.active_prompt:
            if held.mark.pos != c.buffer.outward(c.point) and c.editor.last_command != "jump-to-register":
                c.push_mark()
            c.editor.document_window.cursor = held.mark.pos

    _with_register(c, jump)


@emacs_command(
    "store-number-in-register",
    "Keep the argument, or the number here, in a register",
    "数（引数か、カーソル位置の数）をレジスタに入れる",
)
def number_to_register(c: Context) -> None:
    def number() -> int:
        if c.count is not None:
            return int(c.count)
        if not (found := re.compile(r"\s*-?[0-9]{1,100}").match(c.line, c.point.col)):
            return 0
        c.point = Pos(c.point.line, found.end())
        return int(found[0])

    _store(c, number)


@emacs_command(
    "increment-register",
    "Add to a register's number, or its text",
    "レジスタの数を増やす（文字列なら選択範囲を加える）",
)
def increment_register(c: Context) -> None:
    def increment(registers: _Registers, name: str) -> None:
        if isinstance(held := registers.get(name), int):
            registers[name] = held + c.n
        else:
            _extend(c, registers, name, False)

    _with_register(c, increment)
