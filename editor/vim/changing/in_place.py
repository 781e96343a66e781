"""Changes made in place: replacing characters, case, and joining lines."""

import codecs
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise

from editor.text.errors import CommandError
from editor.text.graphemes import clusters, next_boundary
from editor.text.kinsoku import is_japanese
from editor.text.lines import join_lines, set_lines
from editor.text.position import Pos
from editor.vim.base import blocks
from editor.vim.base.command import Region, action, operate_on_selection, operation, operator, run
from editor.vim.base.registers import BLOCK, LINES, Register
from editor.vim.base.state import Order, Redo, Vim
from editor.vim.changing.leaders import find_leader
from editor.vim.changing.typing import begin_insert, end_insert, quote, type_keys
from editor.vim.scan.walker import last_column


def spans(vim: Vim, region: Region) -> Iterator[tuple[int, int, int]]:
    """Each line of a region, with the columns of its whole characters."""
    for row in region.rows:
        line = vim.lines[row]
        if region.kind == BLOCK:
            part = blocks.cut(vim, row, region.cells)
            start = next_boundary(line, part.start) if part.before else part.start
            yield row, start, max(start, last_column(line[: part.end]) if part.after else part.end)
        elif region.kind == LINES:
            yield row, 0, len(line)
        else:
            start = region.start.col if row == region.start.line else 0
            yield row, start, region.end.col if row == region.end.line else len(line)


def _each(convert: Callable[[str], str]) -> Callable[[str], str]:
    """Convert a character only if it stays one character."""
    return lambda text: (
        convert(text) if text.isascii() else "".join(convert(c) if len(convert(c)) == 1 else c for c in text)
    )


_CASES: dict[str, Callable[[str], str]] = {
    "vim-lower-case": _each(str.lower),
    "vim-upper-case": lambda text: _each(str.upper)(text.replace("ß", "SS")),
    "vim-swap-case": _each(str.swapcase),
    "vim-rot13": lambda text: codecs.encode(text, "rot13"),
}


@operator("vim-lower-case", "Make lower case", "小文字にする")
@operator("vim-upper-case", "Make upper case", "大文字にする")
@operator("vim-swap-case", "Swap upper and lower case", "大文字と小文字を入れ替える")
@operator("vim-rot13", "Encode with ROT13", "ROT13 で変換する")
def change_case(vim: Vim, order: Order, region: Region) -> None:
    vim.touch()
    if region.is_empty and not region.visual and region.start.col == 0:  # Vim takes something all the same
        region.end = Pos(vim.row, len(vim.line)) if vim.row else vim.after(region.start)
    source, convert = vim.rewrite(region.start.line, region.last.line), _CASES[order.name]
    parts = zip(source.lines, spans(vim, region), strict=True)
    set_lines(source, [line[:start] + convert(line[start:end]) + line[end:] for line, (_, start, end) in parts])
    vim.cursor = region.start
    if region.kind == LINES:
        vim.mark_change(Pos(region.start.line, 0), Pos(region.last.line, last_column(vim.lines[region.last.line])))
    else:
        vim.mark_change(
            region.start, region.last if region.kind == BLOCK else Pos(region.end.line, max(0, region.end.col - 1))
        )


def _end_after(line: str, col: int, count: int) -> int | None:
    """The column after so many characters, if the line has them."""
    for _ in range(count):
        if col >= len(line):
            return None
        col = next_boundary(line, col)
    return col


@action("vim-swap-character-case", "Swap the character's case, and move on", "大文字と小文字を入れ替えて次へ進む")
def swap_character_case(vim: Vim, order: Order) -> None:
    if vim.visual or vim.options.tildeop:
        run(vim, order._replace(name="vim-swap-case"))
        return
    (row, col), line = vim.cursor, vim.line
    if not line:
        raise CommandError()
    vim.redo, start, left = Redo(order), vim.cursor, order.n
    while left > 0:
        end = _end_after(line, col, left) or len(line)
        vim.set_line(row, line[:col] + _CASES["vim-swap-case"](line[col:end]) + line[end:])
        vim.cursor = row, end
        vim.mark_change(start, Pos(row, end))
        if end < len(line) or row == vim.last_row or "~" not in vim.options.whichwrap:
            return
        left -= max(1, len(list(clusters(line[col:]))))
        vim.cursor = row, col = row + 1, 0
        line = vim.line


@operation("vim-replace-character")
def _replace_all(vim: Vim, order: Order, region: Region) -> None:
    vim.touch()
    char = order.char
    if region.kind != BLOCK:
        for row, start, end in spans(vim, region):
            filling = char.replace("\n", "\0") * sum(1 for _ in clusters(vim.lines[row][start:end]))
            vim.splice(row, start, end, filling)
    else:
        for row in reversed(region.rows):
            part = blocks.cut(vim, row, region.cells)
            times, odd = divmod(
                region.cells[1] - region.cells[0] - part.short, 2 if is_japanese(char) and vim.width(char) > 1 else 1
            )
            if part.start == part.end:
                continue
            if char in "\r\n" and not order.literal:
                vim.splice(row, part.start, part.end, " " * part.before + "\n")
            else:
                after = 0 if part.short else part.after + odd
                vim.splice(
                    row, part.start, part.end, " " * part.before + char.replace("\n", "\0") * times + " " * after
                )
    vim.cursor = Pos(region.start.line, 0) if region.kind == LINES else region.start
    vim.mark_change(vim.cursor, region.last)


@action("vim-replace-character", "Replace the character", "カーソル位置の文字を置き換える", internal=True)
def replace_character(vim: Vim, order: Order) -> None:
    if not order.char or order.char == "\x7f":
        raise CommandError()
    if vim.visual:
        operate_on_selection(vim, order)
        return
    (row, col), char = vim.cursor, order.char
    if (end := _end_after(vim.line, col, order.n)) is None:
        raise CommandError()
    vim.redo = Redo(order)
    if char in "\r\n\t" and not order.literal and (char != "\t" or vim.options.expandtab):
        if char == "\t":
            vim.redo = Redo(Order("vim-overwrite", order.given))
        else:
            vim.cursor = vim.splice(row, col, end, "")
        begin_insert(vim, order.n if char == "\t" else 1, replacing=char == "\t")
        type_keys(vim, char.replace("\r", "\n"))
        end_insert(vim)
        return
    text = char.replace("\n", "\0") * order.n
    if char in "\x05\x19" and not order.literal:  # C-e and C-y copy from the line below and above
        other = row + (1 if char == "\x05" else -1)
        source = (
            vim.lines[other][vim.at_cell(other, vim.cells(vim.cursor)[0]).col :] if 0 <= other <= vim.last_row else ""
        )
        text = source[: order.n] + vim.line[col + len(source) : end]
    after = vim.splice(row, col, end, text)
    vim.cursor = row, last_column(vim.line[: after.col])
    vim.mark_change(Pos(row, col), vim.cursor)
    vim.last_insert, vim.registers.stored["."] = quote(text[-1:]), Register([text[-1:]])


def _gaps(vim: Vim, pieces: list[str]) -> list[str]:
    """What `J` puts between lines that have lost their indents."""
    options = vim.options
    wide_to_close = 1 if "M" in options.formatoptions else 2 if "B" in options.formatoptions else 3

    @lru_cache(4096)
    def gap(ending: str, first: str) -> str:
        last = ending[-1:]
        if first in ")" or last == "\t" or (last > "\xff") + (first > "\xff") >= wide_to_close:
            return ""
        return " " * ((last != " ") + (options.joinspaces and ending.removesuffix(" ").endswith((".", "?", "!"))))

    gaps = [gap(left[-2:], right[:1]) for left, right in pairwise(pieces)]
    if opening := next((index for index, piece in enumerate(pieces) if piece), 0):
        gaps[opening - 1] = ""
    return gaps


def _without_leader(vim: Vim, above: str, line: str) -> str:
    """A comment's leader goes when its line is joined to another comment."""
    first, second = find_leader(vim, above), find_leader(vim, line)
    goes = first.text and not first.has("e") and not second.has("e")
    return line[len(second.text) if goes else 0 :].lstrip(" \t")


def join_rows(vim: Vim, row: int, count: int, spaced: bool) -> None:
    """Join `count` lines, and leave the cursor where the last two met."""
    vim.touch()
    source, first_length = vim.rewrite(row, row + count - 1), len(vim.lines[row])
    pieces = [source.lines[0], *(line.lstrip(" \t") for line in source.lines[1:])] if spaced else source.lines
    if spaced and vim.options.formats("j"):
        pieces[1:] = (_without_leader(vim, *pair) for pair in pairwise(source.lines))
    gaps = _gaps(vim, pieces) if spaced else [""] * (len(pieces) - 1)
    join_lines(source, pieces, pieces, gaps)
    vim.cursor = row, source.new_end.col - len(gaps[-1]) if gaps else 0
    if count > 1:
        vim.marks.changes[-1].pos = vim.marks.named["."] = Pos(row + 1, 0)
    vim.mark_change(Pos(row, first_length), Pos(row, len(vim.line)))


def join_each(vim: Vim, rows: list[int], spaced: bool) -> None:
    """Join each of some lines to the next, which is not one of them."""
    vim.touch()
    source, drops_leaders = vim.rewrite(rows[0], rows[-1] + 1), spaced and vim.options.formats("j")
    pairs = [(vim.lines[row], vim.lines[row + 1]) for row in rows]
    if spaced:
        pairs = [(a, _without_leader(vim, a, b) if drops_leaders else b.lstrip(" \t")) for a, b in pairs]
    gap = lru_cache(4096)(lambda ending, first: _gaps(vim, [ending, first])[0] if spaced else "")
    source.edit_all(
        (source.span(row)[1], source.span(row + 1)[1] - len(rest), gap(line[-2:], rest[:1]))
        for row, (line, rest) in zip(rows, pairs, strict=True)
    )


@operation("vim-join", on_lines=True)
@operation("vim-join-exactly", on_lines=True)
def _join_region(vim: Vim, order: Order, region: Region) -> None:
    if vim.row == vim.last_row:
        raise CommandError()
    join_rows(vim, vim.row, max(2, len(region.rows)), order.name == "vim-join")


@action("vim-join", "Join lines, with a space between", "行を連結する（間に空白を入れる）")
@action("vim-join-exactly", "Join lines as they are", "行をそのまま連結する")
def join(vim: Vim, order: Order) -> None:
    if vim.visual:
        operate_on_selection(vim, order)
        return
    if vim.row == vim.last_row and order.n <= 2:
        raise CommandError()
    count = min(max(2, order.n), vim.last_row - vim.row + 1)
    vim.redo = Redo(order._replace(given=count))
    join_rows(vim, vim.row, count, order.name == "vim-join")
