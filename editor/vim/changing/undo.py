"""Undo and redo, which put back marks too and leave the cursor where Vim does."""

from editor.text.errors import CommandError
from editor.text.history import History, Step
from editor.text.position import Pos
from editor.vim.base.command import action
from editor.vim.base.marks import Shape, Snapshot
from editor.vim.base.state import Order, Vim
from userdata.language import tr

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


def _row_after(step: Step, shapes: list[Shape]) -> int:
    """The cursor's old line if that is in or next to the topmost change, else the first line of that change."""
    row, limit = step.cursor.line, None
    for shape in shapes:
        if limit is not None and shape.top >= limit:
            continue
        if shape.top - 1 <= step.cursor.line <= shape.top + shape.new:
            row = limit = step.cursor.line
        elif shape.new or (limit is None and shape is shapes[-1]):
            row = limit = shape.top
    return row - 1 if row == step.cursor.line + 1 else row


def step_through(vim: Vim, backward: bool) -> bool:
    """Undo or redo one step, and say whether there was one."""
    vim.end_undo_step()
    buffer, marks = vim.buffer, vim.marks
    now = Snapshot(dict(marks.named), buffer.lone_newline, marks.visual)
    marks.reverted = []
    if not (step := buffer.undo() if backward else buffer.redo()):
        return False
    state = step.before if backward else step.after
    if step.changes and (then := marks.snapshots.get(state)):
        marks.snapshots[state], buffer.lone_newline = now, then.lone_newline
        now.covered = then.covered
        marks.named.update({name: pos for name, pos in then.named.items() if name.islower() or name in "()"})
        marks.visual = then.visual if then.visual[0] else marks.visual
    if shapes := marks.reverted:
        last = max(shape.top + max(0, shape.new - 1) for shape in shapes)
        vim.mark_change(Pos(min(min(shapes).top, vim.last_row), 0), Pos(min(last, vim.last_row), 0))
    vim.note_jump()
    row = _row_after(step, [*shapes, *now.covered])
    if row > vim.last_row:
        vim.cursor = row, 0
    elif row == step.cursor.line:
        vim.cursor = step.cursor
    else:
        vim.go_to_line(row)
    vim.keep_on_text()
    return True


def steps_across(history: History, amount: int, unit: str) -> int:
    """How many steps forward, or back if negative, so many saves (`f`) or so much time lie."""
    steps = [*history.done, *(step for step, _ in reversed(history.undone))]
    states, here = [steps[0].before if steps else history.state, *(step.after for step in steps)], len(history.done)
    if unit != "f":
        wanted = history.times[history.state] + amount * _SECONDS[unit]
        return max((at for at, state in enumerate(states) if history.times[state] <= wanted), default=0) - here
    saves = {state: at for at, state in enumerate(states) if state in history.saved_states and state != history.state}
    ahead = sorted((at - here for at in saves.values() if (at - here) * amount > 0), key=abs)
    ahead.append(-here if amount < 0 else len(steps) - here)
    return ahead[min(abs(amount), len(ahead)) - 1] if amount else 0


@action("vim-undo", "Undo", "元に戻す")
@action("vim-redo", "Redo", "やり直す")
def undo(vim: Vim, order: Order) -> None:
    backward = order.name == "vim-undo"
    vim.leave_visual()
    vim.window.goal_column = None
    for done in range(order.n):
        if not step_through(vim, backward):
            if done:
                raise CommandError()
            if backward:
                raise CommandError(tr("Already at the oldest change", "これ以上元に戻せません"))
            raise CommandError(tr("Already at the newest change", "これ以上やり直せません"))


@action("vim-undo-line", "Undo the latest changes to one line", "最後に変更した行を元に戻す")
def undo_line(vim: Vim, order: Order) -> None:
    before, vim.window.goal_column = vim.marks.line_before, None
    if not before or before[0] > vim.last_row:
        raise CommandError()
    row, text, col = before
    after = row, vim.lines[row], vim.cursor.col if vim.row == row else col
    vim.set_line(row, text)
    vim.cursor, vim.marks.line_before = (row, col), after
