"""Ex commands that act on a range of lines."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count

from editor.text.errors import CommandError
from editor.text.lines import deletions, retabbing, set_lines, sorted_lines
from editor.text.position import Pos
from editor.text.rectangles import padding
from editor.vim.base.command import Region
from editor.vim.base.document import check_size
from editor.vim.base.registers import LINES, Register
from editor.vim.base.state import Order, Vim
from editor.vim.changing.in_place import join_each, join_rows
from editor.vim.changing.indenting import shift_rows
from editor.vim.changing.operators import delete, yank
from editor.vim.changing.put import put_lines
from editor.vim.control.expressions import evaluate
from editor.vim.ex.run import invalid_range, resolve, take_count, trailing
from editor.vim.ex.syntax import number, parse_address
from editor.vim.ex.table import Call, Takes, ex, queued_rows
from editor.vim.moving.jumps import put_mark
from editor.vim.moving.motions import move_to_byte
from editor.vim.scan.walker import BLANKS
from editor.vim.searching.finding import Matcher, last_pattern
from editor.vim.searching.regexp import split_at
from userdata.language import tr

_NUMBERED_REGISTERS = 9
_NUMBERS: dict[str, tuple[str, Callable[[str], float]]] = {
    "n": (r"-?[0-9]{1,300}", int),
    "x": (r"-?(?:0[xX])?[0-9a-fA-F]+", lambda text: int(text, 16)),
    "o": (r"-?[0-7]+", lambda text: int(text, 8)),
    "b": (r"-?(?:0[bB])?[01]+", lambda text: int(text, 2)),
    "f": (r"^\s*[-+]?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?", float),
}


def _region(call: Call) -> Region:
    return Region(LINES, Pos(call.first, 0), Pos(call.last, 0), Pos(call.last, 0))


def _start_at(vim: Vim, row: int) -> None:
    vim.note_jump()
    vim.go_to_line(row)


@ex("d[elete]", Takes.RANGE | Takes.REGISTER | Takes.COUNT)
def delete_lines(vim: Vim, call: Call) -> None:
    _start_at(vim, call.first)
    delete(vim, Order("", register=call.register), _region(call))
    # The last lines of a :global go one by one, to fill the numbered registers.
    if not call.register.isupper() and (rows := queued_rows(vim, call, leave=_NUMBERED_REGISTERS)):
        source = vim.rewrite(rows[0], rows[-1] + 1)
        source.replace = partial(vim.replace, whole_lines=True)
        source.edit_all(deletions(source, rows))


@ex("y[ank]", Takes.RANGE | Takes.REGISTER | Takes.COUNT)
def yank_lines(vim: Vim, call: Call) -> None:
    yank(vim, Order("", register=call.register), _region(call))


@ex("pu[t]", Takes.RANGE | Takes.ZERO | Takes.BANG | Takes.REGISTER | Takes.ARGUMENT)
def put(vim: Vim, call: Call) -> None:
    if call.argument and call.register != "=":
        raise trailing(call.argument)
    vim.cursor = call.last, vim.cursor.col
    if call.register == "=":
        register = Register.of(evaluate(vim, call.argument))
    else:
        vim.touch()
        register = vim.registers.need(vim.editor, vim.default_register(call.register))
    row = max(0, call.last + (not call.bang))
    put_lines(vim, row, register.lines)
    vim.go_to_text(row + len(register.lines) - 1)


def _destination(vim: Vim, call: Call) -> int:
    """The row before which lines are to go."""
    terms, rest = parse_address(call.argument)
    if not terms or not -1 <= (row := resolve(vim, terms, vim.row)) <= vim.last_row:
        raise invalid_range()
    if rest.strip("pl# "):
        raise trailing(rest)
    return row + 1


@ex("t co[py]", Takes.RANGE | Takes.ARGUMENT)
def copy(vim: Vim, call: Call) -> None:
    row, lines = _destination(vim, call), vim.lines[call.first : call.last + 1]
    if call.argument == "$":
        lines += [vim.lines[each] for each in queued_rows(vim, call)]
    elif call.argument == "." and (more := queued_rows(vim, call)):
        rows, row, lines = [call.first, *more[:-1]], more[-1] + len(more) + 1, [vim.lines[more[-1]]]
        vim.touch()
        source = vim.rewrite(rows[0], rows[-1] + 1)
        source.replace, starts = partial(vim.replace, whole_lines=True), source.starts
        source.edit_all((at := starts[each + 1 - rows[0]], at, source.lines[each - rows[0]] + "\n") for each in rows)
    check_size(sum(map(len, lines)) // 4 + len(lines))
    goal = vim.goal
    put_lines(vim, row, lines)
    vim.go_to_line(row + len(lines) - 1, goal)


@ex("m[ove]", Takes.RANGE | Takes.ARGUMENT)
def move(vim: Vim, call: Call) -> None:
    row, lines, goal = _destination(vim, call), vim.lines[call.first : call.last + 1], vim.goal
    if call.first < row <= call.last:
        raise CommandError(tr("Lines cannot be moved into themselves", "行をその範囲の中へは移動できません"))
    top, rows = row if row <= call.first else row - len(lines), list(call.rows)
    if call.argument in ("0", "$") and (more := queued_rows(vim, call)):
        rows += more
        stay = sorted(set(range(len(vim.lines))) - set(rows))
        order, top = (stay + rows, vim.last_row) if row else (rows[::-1] + stay, 0)
        with _carrying_marks(vim, dict(zip(order, count(), strict=False))):
            vim.touch()
            set_lines(vim.rewrite(0, None), [vim.lines[each] for each in order])
    elif top != call.first:
        with _carrying_marks(vim, dict(zip(rows, count(top), strict=False))):
            vim.insert_lines(row, lines)
            first = call.first + len(lines) * (row < call.first)
            vim.delete_lines(first, first + len(lines) - 1)
        vim.mark_change(Pos(top, 0), Pos(top + len(lines) - 1, 0))
    vim.go_to_line(top + len(lines) - 1, goal)


@contextmanager
def _carrying_marks(vim: Vim, new_rows: dict[int, int]) -> Iterator[None]:
    named = {name: Pos(new_rows[row], col) for name, (row, col) in vim.marks.named.items() if row in new_rows}
    spots = [(spot, spot.pos) for spot in vim.marks.spots if spot.pos.line in new_rows]
    yield
    vim.marks.named.update(named)
    for spot, (row, col) in spots:
        spot.pos = Pos(new_rows[row], col)


@ex("j[oin]", Takes.RANGE | Takes.BANG | Takes.COUNT)
def join(vim: Vim, call: Call) -> None:
    rows = [call.first]
    for row in queued_rows(vim, call):
        if row > rows[-1] + 1:
            rows.append(row)
    if len(rows) > 1:  # the last line of a :global goes by itself, to set the cursor and the marks
        join_each(vim, rows[:-1], not call.bang)
        call.first = call.last = rows[-1] - len(rows) + 1
    vim.cursor = call.first, vim.cursor.col
    if len(call.rows) == 1 and call.addresses < 2 and call.last == vim.last_row:
        raise CommandError()
    if len(call.rows) > 1 or call.addresses < 2:
        join_rows(vim, call.first, max(2, len(call.rows)), not call.bang)
        vim.go_to_text(call.first)


@ex("> <", Takes.RANGE | Takes.ARGUMENT)
def shift(vim: Vim, call: Call) -> None:
    rest = call.argument.lstrip(call.name)
    steps = 1 + len(call.argument) - len(rest)
    if rest := take_count(vim, call, rest):
        raise trailing(rest)
    _start_at(vim, call.first)
    shift_rows(vim, call.rows, steps if call.name == ">" else -steps, queued_rows(vim, call, leave=1))
    vim.go_to_line(call.last)


def _number_in(call: Call) -> int:
    if call.argument and not re.fullmatch("[0-9]+", call.argument):
        raise trailing(call.argument)
    return number(call.argument)


@ex("le[ft] ce[nter] ri[ght]", Takes.RANGE | Takes.ARGUMENT)
def align(vim: Vim, call: Call) -> None:
    given, cursor = _number_in(call), vim.cursor
    check_size(given * len(call.rows))

    def aligned(line: str) -> str:
        text = line.strip(BLANKS)
        room = (given or vim.options.textwidth or 80) - vim.width(text)
        cells = {"left": given, "center": room // 2, "right": room}[call.name]
        return vim.blanks(0, max(0, cells)) + line.lstrip(BLANKS) if text or call.name == "left" else line

    vim.touch()
    source = vim.rewrite(call.first, call.last)
    set_lines(source, list(map(aligned, source.lines)))
    vim.go_to_text(cursor.line)


@ex("ret[ab]", Takes.ALL | Takes.BANG | Takes.ARGUMENT)
def retab(vim: Vim, call: Call) -> None:
    settings, cell = vim.editor.settings, vim.goal
    new, source = min(_number_in(call), 32) or settings.tab_width, vim.rewrite(call.first, call.last)
    runs = (run.span() for run in re.finditer(r"[ \t]{2,}|\t", source.text) if call.bang or "\t" in run[0])
    blanks = partial(padding, tab_width=new, use_tabs=not vim.options.expandtab)
    source.edit_all(retabbing(source, runs, settings.tab_width, blanks))
    settings.tab_width = new
    vim.go_to_cell(vim.row, cell)


def _sort_flags(vim: Vim, text: str) -> tuple[str, Matcher | None, str]:
    flags, matcher = "", None
    while text and text[0] not in '|"':
        char, text = text[0], text[1:]
        if char in "inxobfurl \t":
            flags += char
        elif char.isalpha() or matcher:
            raise trailing(char + text)
        else:
            pattern, rest = split_at(text, char)
            matcher, text = Matcher(vim, last_pattern(vim, pattern), vim.options.ignorecase), rest or ""
    return flags, matcher, text[1:] if text[:1] == "|" else ""


@ex("sor[t]", Takes.ALL | Takes.BANG | Takes.REST)
def sort(vim: Vim, call: Call) -> str:
    flags, matcher, rest = _sort_flags(vim, call.argument)
    fold: Callable[[str], str] = str.lower if "i" in flags else str
    numeric = next((_NUMBERS[flag] for flag in flags if flag in _NUMBERS), None)

    def key(row: int) -> tuple[float, str]:
        text = vim.lines[row]
        if matcher:
            found = matcher.first(row)
            text = "" if not found else text[found.start.col : found.end.col] if "r" in flags else text[found.end.col :]
        if not numeric:
            return 0, fold(text)
        digits = re.search(numeric[0], text)
        return numeric[1](digits[0]) if digits else 0 if "f" in flags and text.strip() else float("-inf"), ""

    if len(call.rows) < 2:
        return rest
    old = vim.lines[call.first : call.last + 1]
    with vim.editor.interruptible():
        keys = list(map(key, call.rows)) if matcher or numeric else list(map(fold, old))
        lines = sorted_lines(old, keys, call.bang, fold if "u" in flags else None)
    vim.touch()
    if lines != old:
        kept = {name: pos for name, pos in vim.marks.named.items() if pos.line < call.first + len(lines)}
        vim.replace(Pos(call.first, 0), Pos(call.last, len(old[-1])), "\n".join(lines))
        vim.marks.named.update(kept)
    vim.go_to_text(call.first)
    return rest


@ex("a[ppend] i[nsert] c[hange]", Takes.RANGE | Takes.ZERO | Takes.BANG)
def type_lines(vim: Vim, call: Call) -> None:
    """Take lines at a prompt, up to one that holds only a dot."""
    buffer, row = vim.buffer, call.last + 1 if call.name == "append" else max(0, call.last)
    if call.name == "change":
        row = max(0, call.first)
        vim.delete_lines(row, max(0, call.last))

    def take(row: int, text: str | None = None) -> None:
        if text == "." or vim.buffer is not buffer:
            return
        if text is not None:
            emptied = vim.is_empty
            put_lines(vim, row - 1, [text])
            if emptied:
                vim.delete_lines(int(row == 1), int(row == 1))
        vim.editor.prompt(tr("Line (. ends): ", "行（. で終了）: "), lambda text: take(row + 1, text))

    take(row * (not vim.is_empty))


@ex("go[to]", Takes.NUMBER | Takes.ARGUMENT)
def go_to_byte(vim: Vim, call: Call) -> None:
    move_to_byte(vim, Order("", call.last + 1 if call.addresses else _number_in(call)))


@ex("k ma[rk]", Takes.RANGE | Takes.ARGUMENT)
def mark(vim: Vim, call: Call) -> None:
    if len(call.argument) != 1:
        raise CommandError(tr("A mark's name must be one letter", "マークの名前は英字一文字にしてください"))
    cursor, goal = vim.cursor, vim.window.goal_column
    vim.go_to_text(call.last)
    put_mark(vim, call.argument, vim.cursor)
    vim.cursor, vim.window.goal_column = cursor, goal


@ex("delm[arks]", Takes.BANG | Takes.ARGUMENT)
def delete_marks(vim: Vim, call: Call) -> None:
    spans = re.findall(r"(\S)(?:-(\w))?", "a-z" if call.bang else call.argument)
    for name in list(vim.marks.named):
        if name.isalpha() and any(first <= name <= (last or first) for first, last in spans):
            del vim.marks.named[name]
