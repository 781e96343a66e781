"""What typing does in Insert and Replace mode.

All that is typed in one stay is kept as a string, with editing keys as their control characters and C-v before any
control character that is meant as text. Counts, `.` and C-a replay that string, so they repeat committed text.
"""

import re
from collections.abc import Callable

from editor.text.errors import CommandError
from editor.text.fill import break_line
from editor.text.graphemes import clusters, next_boundary, previous_boundary
from editor.text.position import Pos
from editor.vim.base.document import check_size
from editor.vim.base.registers import Register
from editor.vim.base.state import Insertion, Order, Redo, Vim
from editor.vim.changing.leaders import continuation, indent_like, item_end, leader_of, next_leader
from editor.vim.scan.classes import char_class
from editor.vim.scan.walker import BLANKS, indent_length
from userdata.language import tr

_TYPED = re.compile(r"\x16(.)|([\0-\x1f\x7f])|([^\0-\x1f\x7f]+)", re.DOTALL)
_MOST_KEYS = 200_000  # editing keys that a count may repeat
_LONGEST_COMMENT = 500  # lines


def quote(text: str, keys: str = "") -> str:
    """A text as it is typed, with each control character but `keys` meant as itself."""
    return re.sub(r"[\0-\x1f\x7f]", lambda found: found[0] if found[0] in keys else "\x16" + found[0], text)


def need_insertion(vim: Vim) -> Insertion:
    if not vim.insertion:
        raise CommandError(tr("That works only in Insert mode", "挿入モードでのみ使えます"))
    return vim.insertion


def begin_insert(
    vim: Vim, times: int = 1, *, replacing: bool = False, opens_lines: bool = False, auto_indented: bool = False
) -> None:
    vim.buffer.check_writable()
    vim.leave_visual()
    vim.resume = None
    vim.insertion = Insertion(vim.buffer, vim.cursor, vim.cursor, replacing, times, opens_lines)
    vim.insertion.auto_indented, vim.insertion.first_width = auto_indented, _width_for_l(vim)


def _width_for_l(vim: Vim) -> int:
    """With the flag `l`, a line that is too long before anything is typed is left so."""
    return vim.width(vim.line) if vim.options.formats("l") else 0


def _keep_typed(vim: Vim, insertion: Insertion) -> None:
    if insertion.moved:
        return
    typed = "".join(insertion.typed)
    if vim.redo:
        vim.redo.typed = typed
    vim.last_insert = typed
    vim.registers.stored["."] = Register(re.sub(r"(?s)\x16(.)", r"\1", typed).split("\n"))
    if insertion.buffer is vim.buffer:
        vim.mark_change(insertion.start, insertion.cursor)


def note_moved(vim: Vim, insertion: Insertion) -> None:
    """The cursor has left the text being typed, so what follows is a change of its own."""
    _keep_typed(vim, insertion)
    insertion.buffer, insertion.cursor = vim.buffer, vim.cursor
    insertion.moved, insertion.times, insertion.opens_lines = True, 1, False
    insertion.auto_indented, insertion.completion, insertion.replaced = False, None, []


def end_insert(vim: Vim, *, repeat: bool = True, step_back: bool = True) -> None:
    if not (insertion := vim.insertion):
        return
    try:
        if repeat and insertion.times > 1:
            _repeat(vim, insertion)
    finally:
        before, goal = vim.cursor, vim.goal
        _drop_auto_indent(vim, insertion)
        insertion.cursor = vim.cursor
        _keep_typed(vim, insertion)
        vim.insertion, vim.marks.named["^"] = None, vim.cursor
        if step_back:
            vim.cursor = vim.row, previous_boundary(vim.line, vim.cursor.col)
        if insertion.cursor != before:
            vim.window.goal_column = goal
    if repeat and insertion.finish:
        insertion.finish()


def _repeat(vim: Vim, insertion: Insertion) -> None:
    again, times = "\n" * insertion.opens_lines + "".join(insertion.typed), insertion.times - 1
    if not again:
        return
    check_size(times * len(again))
    is_plain = not (vim.options.autoindent or insertion.replacing or vim.options.formats("r"))
    if is_plain and again.replace("\n", "").isprintable():
        _put_text(vim, insertion, again * times)
        return
    check_size(times * len(again) * (20_000_000 // _MOST_KEYS))
    with vim.editor.interruptible():
        for _ in range(times):
            _perform(vim, insertion, again, lenient=True)


def type_keys(vim: Vim, typed: str, lenient: bool = False, wraps: bool = True) -> None:
    """Type, and record it. If `lenient`, a key that can do nothing is passed over."""
    if not (insertion := vim.insertion):
        raise CommandError()
    if insertion.moved:
        vim.redo = Redo(Order("vim-overwrite" if insertion.replacing else "vim-insert"))
        insertion.moved, insertion.start, insertion.typed = False, vim.cursor, []
        insertion.first_width = _width_for_l(vim)
    insertion.completion, insertion.wraps = None, wraps
    try:
        _perform(vim, insertion, typed, lenient)
    finally:
        insertion.cursor = vim.cursor
    insertion.typed.append(typed)


def _perform(vim: Vim, insertion: Insertion, typed: str, lenient: bool) -> None:
    for literal, key, text in _TYPED.findall(typed):
        if key not in _KEYS:
            _put_text(vim, insertion, literal or key or text)
            continue
        try:
            _KEYS[key](vim, insertion)
        except CommandError as error:
            if str(error) or not lenient:
                raise


def _put_text(vim: Vim, insertion: Insertion, text: str) -> None:
    (row, col), line = vim.cursor, vim.line
    end = col
    if insertion.auto_indented and text[:1] == insertion.comment_end[-1:] and line[:col].strip(BLANKS):
        col, text = len(line[:col].rstrip(BLANKS)) - len(line[:col].split()[-1]), insertion.comment_end + text[1:]
    elif insertion.replacing:
        for cluster in clusters(text):
            start, end = end, end if cluster == "\n" else next_boundary(line, end)
            insertion.replaced.append(line[start:end])
    vim.cursor = vim.splice(row, col, end, text)
    insertion.auto_indented = False
    width = vim.options.textwidth
    may_wrap = width and insertion.wraps and (row != insertion.start.line or insertion.first_width <= width)
    if may_wrap and text[-1:] not in BLANKS and (not insertion.replacing or end == len(line)):
        _wrap(vim)


def _wrap(vim: Vim) -> None:
    """Break the line before the cursor, if typing has taken it past `textwidth`."""
    (row, col), line = vim.cursor, vim.line
    leader, width = leader_of(vim, line, "c"), vim.options.textwidth
    if vim.width(line[:col]) > width and (leader.text or vim.options.formats("t")):
        lead = line[: min(col, max(len(leader.text), indent_length(line), item_end(vim, line, leader)))]
        lines = break_line(line[len(lead) : col], width, lead, continuation(vim, line, leader), vim.tab_width)
        if len(lines) > 1:
            vim.cursor = vim.splice(row, len(lines[0]), col, "\n" + "\n".join(lines[1:]))


def _drop_auto_indent(vim: Vim, insertion: Insertion) -> None:
    """Blanks that nobody typed do not stay at the end of a line."""
    if insertion.auto_indented and not vim.line[vim.cursor.col :].strip(BLANKS):
        vim.cursor = vim.splice(vim.row, len(vim.line.rstrip(BLANKS)), len(vim.line), "")


def new_lead(vim: Vim, line: str, flag: str, above: bool = False) -> tuple[str, str]:
    """What starts a new line next to this one, and the sign that would end its comment."""
    leader = leader_of(vim, line, flag)
    if leader.part and (lead := next_leader(vim, line, leader, above)):
        return lead, leader.part.end
    if not vim.options.autoindent:
        return "", ""
    if leader.has("e") and not above:  # back in line with the comment's start
        earlier = (vim.lines[row] for row in range(vim.row - 1, max(-1, vim.row - _LONGEST_COMMENT), -1))
        line = next((each for each in earlier if leader_of(vim, each, flag).has("s")), line)
    return indent_like(vim, line), ""


def _newline(vim: Vim, insertion: Insertion) -> None:
    (row, col), line = vim.cursor, vim.line
    lead, insertion.comment_end = new_lead(vim, line[:col], "r")
    start = len(line[:col].rstrip(BLANKS)) if insertion.auto_indented else col
    vim.cursor = vim.splice(row, start, col + indent_length(line[col:]) * vim.options.autoindent, "\n" + lead)
    insertion.replaced += [""] * (1 + len(lead))
    insertion.auto_indented = vim.options.autoindent or bool(lead)


def _soft_tab(vim: Vim) -> int:
    """The width that Tab and Backspace treat as one step here, if an option gives one."""
    in_indent = vim.cursor.col <= indent_length(vim.line)
    return vim.shift_width if vim.options.smarttab and in_indent else vim.options.softtabstop


def _tab(vim: Vim, insertion: Insertion) -> None:
    if not vim.options.expandtab and not _soft_tab(vim):
        _put_text(vim, insertion, "\t")
        return
    cell, step = vim.cells(vim.cursor)[0], _soft_tab(vim) or vim.tab_width
    _put_text(vim, insertion, " ")
    row, col = vim.cursor
    start = col if vim.options.expandtab or insertion.replacing else len(vim.line[:col].rstrip(BLANKS))
    filling = vim.blanks(vim.width(vim.line[:start]), cell + step - cell % step)
    vim.cursor = vim.splice(row, start, col, filling)
    insertion.replaced += [""] * len(filling)


def _erase_to(vim: Vim, insertion: Insertion, start: int) -> None:
    row, col = vim.cursor
    restored = ""
    if insertion.replacing:
        for cluster in reversed(list(clusters(vim.line[start:col]))):
            restored = (insertion.replaced.pop() if insertion.replaced else cluster) + restored
    vim.set_line(row, vim.line[:start] + restored + vim.line[col:])
    vim.cursor = row, start
    insertion.auto_indented = insertion.auto_indented and start > 1


def _erase_line_break(vim: Vim, insertion: Insertion) -> bool:
    row, col = vim.cursor
    if col:
        return False
    if not row:
        raise CommandError()
    end = Pos(row - 1, len(vim.lines[row - 1]))
    if row == insertion.start.line:
        insertion.start = end
    if not insertion.replacing or insertion.replaced:
        vim.replace(end, vim.cursor, "")
        del insertion.replaced[-1:]
    vim.cursor, insertion.auto_indented = end, False
    return True


def _erase_character(vim: Vim, insertion: Insertion) -> None:
    if _erase_line_break(vim, insertion):
        return
    before, step = vim.line[: vim.cursor.col], _soft_tab(vim)
    if step and before[-1] in BLANKS and not insertion.replacing:
        wanted, start = (vim.width(before) - 1) // step * step, len(before.rstrip(BLANKS))
        _erase_to(vim, insertion, max(start, vim.at_cell(vim.row, wanted).col))
        vim.cursor = vim.replace(vim.cursor, vim.cursor, " " * (wanted - vim.cells(vim.cursor)[0]))
    else:
        _erase_to(vim, insertion, previous_boundary(before, len(before)))


def _erase_back(vim: Vim, insertion: Insertion, start: int) -> None:
    """Erase to a column, but stop once where the typing began."""
    began = insertion.start
    _erase_to(vim, insertion, began.col if began.line == vim.row and start < began.col < vim.cursor.col else start)


def _erase_word(vim: Vim, insertion: Insertion) -> None:
    if _erase_line_break(vim, insertion):
        return
    line = vim.line
    start = len(line[: vim.cursor.col].rstrip(BLANKS))
    kind = char_class(line[previous_boundary(line, start)])
    while start and line[start - 1] not in BLANKS and char_class(line[previous_boundary(line, start)]) == kind:
        start = previous_boundary(line, start)
    _erase_back(vim, insertion, start)


def _erase_line(vim: Vim, insertion: Insertion) -> None:
    if not _erase_line_break(vim, insertion):
        indent = indent_length(vim.line)
        _erase_back(vim, insertion, indent if vim.options.autoindent and indent < vim.cursor.col else 0)


def _erase_forward(vim: Vim, insertion: Insertion) -> None:
    at, start = vim.walker(), vim.cursor
    at.forward()
    if at.position == start:
        raise CommandError()
    vim.replace(start, at.position, "")
    vim.cursor, insertion.auto_indented = start, False


def _shift(vim: Vim, insertion: Insertion, steps: int) -> None:
    row, col = vim.cursor
    cells = vim.shifted(vim.indent(row), steps, True)
    if steps < 0 and col and "".join(insertion.typed[-1:])[-1:] == vim.line[col - 1] in "0^":  # 0 C-d: all of it
        col, cells = vim.splice(row, col - 1, col, "").col, 0
    old, from_text = indent_length(vim.line), vim.indent(row) - vim.width(vim.line[:col])
    vim.set_indent(row, cells)
    grown = indent_length(vim.line) - old
    vim.cursor = (row, col + grown) if col >= old else vim.at_cell(row, max(0, cells - from_text))
    if insertion.start.line == row and insertion.start.col:
        insertion.start = Pos(row, max(0, insertion.start.col + vim.cursor.col - col))


_KEYS: dict[str, Callable[[Vim, Insertion], None]] = {
    "\n": _newline,
    "\t": _tab,
    "\b": _erase_character,
    "\x17": _erase_word,
    "\x15": _erase_line,
    "\x7f": _erase_forward,
    "\x14": lambda vim, insertion: _shift(vim, insertion, 1),
    "\x04": lambda vim, insertion: _shift(vim, insertion, -1),
}


def paste(vim: Vim, insertion: Insertion, text: str) -> None:
    """Put text in as it is, with no indenting or wrapping, and as an undo step of its own."""
    type_keys(vim, "")
    if not vim.editor.playing:
        vim.end_undo_step()
    vim.cursor = insertion.cursor = vim.replace(vim.cursor, vim.cursor, text)
    insertion.typed.append(quote(text))
    insertion.auto_indented = False
    if not vim.editor.playing:
        vim.end_undo_step()
