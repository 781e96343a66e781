"""What Vim keeps for each buffer: marks, the change list, and what undo must put back.

Vim's marks belong to lines. They keep their column when the line is edited, and go when it is deleted.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakSet

from editor.text.buffer import Buffer
from editor.text.position import Change, Pos

END = 1 << 30  # the column of `$`: the end of every line
_CHANGES_KEPT = 100
_NEAR_CHANGE = 79  # columns within which two changes make one entry of the change list


class Shape(NamedTuple):
    """A change as lines: from `top`, `old` of them became `new`. If `whole`, none was merely edited."""

    top: int
    old: int
    new: int
    whole: bool


def _shape_of(change: Change, buffer: Buffer, by_character: bool) -> Shape:
    start, old_end, new_end = change[:3]
    old, new = old_end.line - start.line, new_end.line - start.line
    if by_character or not (old or new) or change.places is not None:
        return Shape(start.line, old + 1, new + 1, False)
    if start.col == old_end.col == new_end.col == 0:
        return Shape(start.line, old, new, True)
    if new_end.col == len(buffer.lines[new_end.line]) and change.removed[:1] + change.inserted[:1] == "\n":
        return Shape(start.line + 1, old, new, True)
    return Shape(start.line, old + 1, new + 1, False)


def _moved_in_bulk(pos: Pos, change: Change) -> Pos | None:
    start, following = (change.map(Pos(line, 0)) for line in (pos.line, pos.line + 1))
    if start == following:
        return None
    return change.map(pos) if start.col else Pos(start.line, pos.col)


class Spot:
    """A place that outlives its line, by moving to the next one."""

    __slots__ = ("__weakref__", "buffer", "is_gone", "pos")

    def __init__(self, buffer: Buffer, pos: Pos) -> None:
        self.buffer, self.pos, self.is_gone = buffer, pos, False
        buffer.state(Marks).spots.add(self)


class LineQueue:
    """The lines that `:global` has yet to visit. An edit above them all, the usual kind, costs one addition."""

    def __init__(self, rows: list[int], command: str) -> None:
        """`command` names the ex command to run on each, if there is just one and it has no range."""
        self._rows, self._next, self._offset, self.command = rows, 0, 0, command
        self.substituted = False

    def pop(self) -> int | None:
        self._next += 1
        return self._rows[self._next - 1] + self._offset if self._next <= len(self._rows) else None

    def take(self, leave: int = 0) -> list[int]:
        """All but the last few, for a command that can do them at once."""
        rows = [row + self._offset for row in self._rows[self._next : max(0, len(self._rows) - leave)]]
        self._next += len(rows)
        return rows

    def follow(self, first: int, end: int, shift: int) -> None:
        """The lines from `first` up to `end` are gone, and later ones have moved."""
        low, high = (bisect_left(self._rows, row - self._offset, self._next) for row in (first, end))
        if low == self._next:
            self._next, self._offset = high, self._offset + shift
        else:
            self._rows[low:] = [row + shift for row in self._rows[high:]]


@dataclass
class Snapshot:
    """The state on the other side of an undo step."""

    named: dict[str, Pos]
    lone_newline: bool
    visual: tuple[str, int | None]
    covered: tuple[Shape, ...] = ()  # the lines of the step's operators, changed or not


@dataclass
class Marks:
    named: dict[str, Pos] = field(default_factory=dict)  # the last selection's anchor and cursor are ( and )
    visual: tuple[str, int | None] = ("", None)  # the last selection's mode and goal column
    spots: WeakSet[Spot] = field(default_factory=WeakSet)
    changes: list[Spot] = field(default_factory=list)
    change_index: int = 0
    by_character: bool = False  # the edit under way joins or splits lines, even if it looks like one of whole lines
    visited: bool = False
    queue: LineQueue | None = None
    snapshots: dict[int, Snapshot] = field(default_factory=dict)  # by the state that a step leads to
    reverted: list[Shape] = field(default_factory=list)  # the shapes of the undo or redo under way
    line_before: tuple[int, str, int] | None = None  # for `U`: a line, its text before the edits, and a column

    @staticmethod
    def forget_history(buffer: Buffer) -> None:
        marks = buffer.state(Marks)
        marks.snapshots, marks.line_before = {}, None

    def widen_step(self, buffer: Buffer, rows: range) -> None:
        """Let undo take all these lines for changed, when it decides where to leave the cursor."""
        snapshot = self.snapshots.get(buffer.history.state)
        if snapshot and buffer.history.is_open and not snapshot.covered:
            snapshot.covered = (Shape(rows.start, len(rows), len(rows), False),)

    def watched(self) -> Iterator[Pos]:
        """What a bulk change must find new places for: each mark, and the ends of its line."""
        for pos in (*self.named.values(), *(spot.pos for spot in self.spots)):
            yield from (pos, Pos(pos.line, 0), Pos(pos.line + 1, 0))

    def follow(self, buffer: Buffer, change: Change) -> None:
        shape = _shape_of(change, buffer, self.by_character)
        if buffer.reverting:
            self.reverted.append(shape)
        else:
            self._note(buffer, change, shape)
        if shape.old == shape.new and not shape.whole:
            return
        first, end, shift = shape.top + (not shape.whole), shape.top + shape.old, shape.new - shape.old

        def moved(pos: Pos) -> Pos | None:
            if change.places is not None:
                return _moved_in_bulk(pos, change)
            if not shape.whole and pos.line == end - 1 and shape.old > 1:
                return change.map(pos, advances=True)
            return pos if pos.line < first else None if pos.line < end else Pos(pos.line + shift, pos.col)

        for name, pos in list(self.named.items()):
            if (new := moved(pos)) or not (name.isalpha() or name == "^"):
                self.named[name] = new or Pos(first, pos.col)
            else:
                del self.named[name]
        for spot in self.spots:
            new = moved(spot.pos)
            spot.pos, spot.is_gone = new or Pos(first, spot.pos.col), spot.is_gone or not new
        if self.queue:
            # A bulk deletion stops at the start of a line, which stays.
            self.queue.follow(first, end - (change.places is not None and not change.old_end.col), shift)
        if not buffer.reverting:
            self.move_last_change(change.start if shape.top == change.start.line else Pos(first, 0))

    def move_last_change(self, pos: Pos) -> None:
        self.changes[-1].pos = self.named["."] = pos

    def _note(self, buffer: Buffer, change: Change, shape: Shape) -> None:
        start, new_step = change.start, buffer.history.state not in self.snapshots
        if new_step:
            self.snapshots[buffer.history.state] = Snapshot(dict(self.named), buffer.lone_newline, self.visual)
        if buffer.lines == [""] or buffer.lone_newline:
            buffer.lone_newline = True
        last = self.changes[-1].pos if self.changes else None
        if not last or (new_step and (last.line != start.line or abs(last.col - start.col) > _NEAR_CHANGE)):
            self.changes[:] = [*self.changes[1 - _CHANGES_KEPT :], Spot(buffer, start)]
        self.move_last_change(start)
        self.change_index = len(self.changes)
        if shape.old != shape.new or change.places is not None:
            self.line_before = None
