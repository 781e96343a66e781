"""The undo history: changes in groups, and which state of the text is the saved one."""

import time
from itertools import count
from typing import NamedTuple

from editor.text.position import Change, Pos


class Step(NamedTuple):
    """Changes that are undone together. They lead from the state numbered `before` to the one numbered `after`."""

    changes: list[Change]
    cursor: Pos
    before: int
    after: int


class Savepoint(NamedTuple):
    """A moment in a history, to which the text can be rolled back."""

    steps: int
    last: Step | None
    changes: int  # of the last step
    undone: list[tuple[Step, Step]]
    state: int
    is_open: bool


class History:
    def __init__(self) -> None:
        self.done: list[Step] = []
        self.undone: list[tuple[Step, Step]] = []  # each with the step that reverted it
        self.keep_undone = False  # whether an edit after an undo folds the undone steps in or drops them
        self.state = 0
        self.saved_state: int | None = 0
        self.saved_states: set[int] = set()  # all that have been saved
        self.times = {0: time.time()}  # when each state was first reached
        self.is_open = False
        self._cursor: Pos | None = None
        self._numbers = count(1)

    def boundary(self, cursor: Pos | None = None) -> None:
        self.is_open = False
        self._cursor = cursor

    def record(self, change: Change) -> None:
        if not self.is_open:
            if self.keep_undone:
                self.fold()
            self.undone.clear()
            step = Step([], self._cursor or change.start, self.state, next(self._numbers))
            self.done.append(step)
            self.state, self.is_open = step.after, True
            self.times[step.after] = time.time()
        self.done[-1].changes.append(change)

    def savepoint(self) -> Savepoint:
        last = self.done[-1] if self.done else None
        changes = len(last.changes) if last else 0
        return Savepoint(len(self.done), last, changes, self.undone.copy(), self.state, self.is_open)

    def forget_since(self, point: Savepoint) -> list[Change]:
        """Drop the changes made since, and return them. If undo has gone back beyond the point, there are none."""
        if point.last and (len(self.done) < point.steps or self.done[point.steps - 1] is not point.last):
            return []
        continued = point.last.changes if point.last else []
        changes = continued[point.changes :] + [change for step in self.done[point.steps :] for change in step.changes]
        del continued[point.changes :], self.done[point.steps :]
        self.undone, self.state, self.is_open = point.undone, point.state, point.is_open
        return changes

    def fold(self) -> None:
        """Make the undos so far ordinary steps, which can be undone in their turn, as in Emacs."""
        self.done += [step for step, _ in reversed(self.undone)] + [reverse for _, reverse in self.undone]
        self.undone.clear()
