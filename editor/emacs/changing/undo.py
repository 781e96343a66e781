"""Undo as Emacs has it: an undo is a change like any other, and so can be undone. No state is ever lost."""

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.lifecycle import MarkMoves
from editor.emacs.control.narrowing import widened
from editor.text.errors import CommandError
from editor.text.history import Step
from editor.text.position import Change, Pos
from userdata.language import tr

_UNDO = "undo-in-sequence"


class _Sequence:
    """A buffer's current run of undos."""

    def __init__(self) -> None:
        self.version = -1  # the buffer's after the last undo
        self.undos: dict[int, Step] = {}  # the steps that undos made, by identity
        self.in_region: list[tuple[Step, list[Change]]] | None = None  # what is left to undo in the region


def _nothing_left() -> CommandError:
    return CommandError(tr("No further undo information", "これ以上元に戻せません"))


def _undo_step(c: Context, sequence: _Sequence) -> None:
    buffer, mark = c.buffer, c.region.mark
    moved = buffer.state(MarkMoves).get(buffer.history.state)
    restores = moved and mark and mark.pos == moved[1]
    if not (reverse := buffer.undo()):
        raise _nothing_left()
    c.point = reverse.cursor
    if restores and moved and mark:
        mark.pos = buffer.clamp(moved[0])
    start = reverse.changes[0].old_end  # Undoing an undo goes to the change, and typed characters are one change.
    for change in reverse.changes:
        if change.old_end != start:
            break
        start = change.start
    reverse = reverse._replace(cursor=start)
    buffer.history.undone[-1] = (buffer.history.undone[-1][0], reverse)
    sequence.undos[id(reverse)] = reverse


def _merge_last(c: Context, sequence: _Sequence, count: int) -> None:
    """Make the undos of one command a single step."""
    undone = c.buffer.history.undone
    if count > 1:
        steps, reverses = zip(*undone[-count:], strict=True)
        step = Step([ch for s in steps[::-1] for ch in s.changes], steps[-1].cursor, steps[-1].before, steps[0].after)
        reverse = Step([ch for s in reverses for ch in s.changes], reverses[0].cursor, step.after, step.before)
        undone[-count:] = [(step, reverse)]
        sequence.undos[id(reverse)] = reverse


@emacs_command(
    _UNDO,
    "Undo; after another command, undos can be undone too",
    "元に戻す（別の操作をはさむと、戻したこと自体も戻せる）",
)
def undo(c: Context) -> None:
    with widened(c):
        _undo(c, redoes=True)


@emacs_command("undo-only", "Undo, but never an earlier undo", "元に戻す（戻したこと自体は戻さない）")
def undo_only(c: Context) -> None:
    with widened(c):
        _undo(c, redoes=False)


def _undo(c: Context, redoes: bool) -> None:
    buffer, sequence = c.buffer, c.buffer.state(_Sequence)
    buffer.check_writable()
    buffer.history.keep_undone = True
    if c.editor.last_command != _UNDO or sequence.version != buffer.version:
        selective = (c.region.active or c.universal) and c.mark != c.point
        if redoes or selective:
            buffer.history.fold()
        sequence.in_region = _changes_within(buffer.history.done, *c.bounds) if selective else None
    c.editor.this_command = _UNDO
    done = 0
    try:
        for _ in range(1 if c.universal else c.n):
            if sequence.in_region is None:
                _undo_step(c, sequence)
                done += 1
            else:
                _undo_in_region(c, sequence.in_region)
    finally:
        _merge_last(c, sequence, done)
        sequence.version = buffer.version
    c.editor.message(
        tr("Undo", "元に戻しました")
        if sequence.in_region is None
        else tr("Undo in region", "選択範囲内の変更を元に戻しました")
    )


@emacs_command("redo-in-sequence", "Redo what was just undone", "元に戻した変更をやり直す")
def redo(c: Context) -> None:
    with widened(c):
        _redo(c)


def _redo(c: Context) -> None:
    history, sequence = c.buffer.history, c.buffer.state(_Sequence)
    for _ in range(c.n):
        if history.undone:
            cursor = history.undone[-1][1].cursor
            c.buffer.redo()
        elif history.done and id(history.done[-1]) in sequence.undos:
            cursor = history.done[-1].cursor
            c.buffer.undo()
            history.undone.clear()
        else:
            raise CommandError(tr("No undone changes to redo", "やり直せる変更はありません"))
        c.point = cursor
    c.editor.this_command, sequence.version, sequence.in_region = _UNDO, c.buffer.version, None
    c.editor.message(tr("Redo", "やり直しました"))


def _changes_within(steps: list[Step], start: Pos, end: Pos) -> list[tuple[Step, list[Change]]]:
    """The changes that lie in a region, each placed where it will be once those after it are undone."""
    found = []
    kept: list[Change] = []  # later changes that stay, the oldest first
    for step in reversed(steps):
        inside = []
        for change in reversed(step.changes):
            first, last = change.start, change.new_end
            for later in kept:
                first, last = later.map(first, advances=True), later.map(last)
            last = max(first, last)
            if start <= first and last <= end:
                placed = Change(first, last, first.after(change.removed), change.inserted, change.removed)
                inside.append(placed)
                end = placed.map(end, advances=True)
                kept = _without(change, kept)
            else:
                kept.insert(0, change)
        if inside:
            found.append((step, inside))
    return found[::-1]


def _without(change: Change, later_changes: list[Change]) -> list[Change]:
    """The later changes as they would have been had `change` not been made."""
    undoing = Change(change.start, change.new_end, change.old_end, change.inserted, change.removed)
    moved = []
    for later in later_changes:
        start = undoing.map(later.start, advances=True)
        moved.append(
            later._replace(start=start, old_end=start.after(later.removed), new_end=start.after(later.inserted))
        )
        first = later.map(undoing.start, advances=True)
        last = max(first, later.map(undoing.old_end))
        undoing = undoing._replace(start=first, old_end=last, new_end=first.after(undoing.inserted))
    return moved


def _undo_in_region(c: Context, steps: list[tuple[Step, list[Change]]]) -> None:
    if not steps:
        raise CommandError(tr("No further undo information for the region", "選択範囲内はこれ以上元に戻せません"))
    step, changes = steps.pop()
    for change in changes:
        start = c.buffer.clamp(change.start)
        end = c.buffer.replace(start, max(start, c.buffer.clamp(change.old_end)), change.inserted)
        c.point = end if step.cursor == step.changes[0].old_end else start
