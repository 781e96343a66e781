"""Keeping what was learned in step with the text: a commit teaches nothing while it is undone or deleted."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache

from conversion.learning.learner import Learner, Lesson
from conversion.learning.records import Commit
from conversion.learning.retiring import written_form
from editor.text.buffer import Buffer
from editor.text.position import Change

_REMEMBERED = 500
_AROUND = 300  # characters on either side of an edit, in which it may have broken a commit
_MOST_TOUCHED = 200_000  # characters; past that, every commit is sought


@dataclass(slots=True)
class Taught:
    learner: Learner
    commit: Commit
    lesson: Lesson
    step: int | None  # the state of the buffer's history that its undo step leads to
    withdrawn: Lesson = field(default_factory=Lesson)  # the part of the lesson whose text is deleted

    def take_back(self) -> None:
        """For good: no redo teaches it again."""
        self.undo()
        self.step = None

    def undo(self) -> None:
        self.learner.revert(self.lesson)
        self.withdrawn = Lesson()

    def review(self, is_there: Callable[[str], bool | None]) -> None:
        """Withdraw what has lost its text, and restore what has it again. `is_there` gives None for no news."""
        if (lost := self._split(self.lesson, self.withdrawn, lambda text: is_there(text) is False)) != Lesson():
            self.learner.revert(lost)
        if (found := self._split(self.withdrawn, self.lesson, lambda text: is_there(text) is True)) != Lesson():
            self.learner.restore(found)

    def _split(self, source: Lesson, target: Lesson, moves: Callable[[str], bool]) -> Lesson:
        """A term or a choice goes with its own text, so that mending one word loses no other."""
        moved, staying = Lesson(), Lesson().changes
        for key, change in source.changes:
            is_moved = change.after is not None and moves(written_form(change.after) or self.commit.text)
            (moved.changes if is_moved else staying).append((key, change))
        source.changes = staying
        target.changes += moved.changes
        if source.line and moves(self.commit.text):
            moved.line, target.line, source.line = source.line, source.line, None
        return moved


class Lessons:
    """One buffer's. History states are numbered as they are made, so going to a lower one is an undo."""

    def __init__(self) -> None:
        self._taught: deque[Taught] = deque(maxlen=_REMEMBERED)
        self._state = 0
        self._touched: list[str] = []  # the text about each edit since the last review, before it and after it
        self._size = 0

    def teach(self, buffer: Buffer, learner: Learner, commit: Commit) -> Taught:
        if not self._taught:
            buffer.listeners.append(self._changed)
            buffer.reset_listeners.append(self._reset)
        self._state = buffer.history.state
        step = None if learner.private else self._state  # or a redo would teach it once private mode is off
        self._taught.append(Taught(learner, commit, learner.learn(commit), step))
        return self._taught[-1]

    def hand_over(self, buffer: Buffer, learner: Learner) -> None:
        """An unnamed buffer has become a document, which takes what its commits taught along."""
        self.review(buffer)
        standing = [taught for taught in self._taught if taught.lesson.line]
        for taught in reversed(self._taught):
            if taught.lesson != Lesson() or taught.withdrawn != Lesson():
                taught.undo()
            taught.learner = learner
        for taught in standing:
            taught.lesson = learner.learn(taught.commit)

    def review(self, buffer: Buffer) -> None:
        """Take in the edits since the last review. A line break or a space put into a commit does not end it."""
        if not self._touched:
            return
        touched, latest = _squeezed("\0".join(self._touched)), _squeezed(self._touched[-1])
        is_complete, self._touched, self._size = self._size <= _MOST_TOUCHED, [], 0
        whole = cache(lambda: "".join(buffer.lines).replace(" ", "").replace("\u3000", ""))

        @cache
        def is_there(text: str) -> bool | None:
            text = _squeezed(text)
            if is_complete and text not in touched:
                return None
            return (is_complete and text in latest) or text in whole()

        for taught in reversed(self._taught):
            taught.review(is_there)

    def _note(self, buffer: Buffer, change: Change) -> None:
        self._size += len(change.removed) + len(change.inserted)
        if self._size > _MOST_TOUCHED:
            self._touched = [""]
            return
        (top, left), (bottom, right), lines = change.start, change.new_end, buffer.lines
        before = (lines[top - 1][-_AROUND:] if top else "") + lines[top][max(0, left - _AROUND) : left]
        after = lines[bottom][right : right + _AROUND] + "".join(
            line[:_AROUND] for line in lines[bottom + 1 : bottom + 2]
        )
        self._touched += [before + change.removed + after, before + change.inserted + after]
        self._size += 2 * len(before + after)

    def _changed(self, buffer: Buffer, change: Change) -> None:
        self._note(buffer, change)
        before, self._state = self._state, buffer.history.state
        if buffer.history.is_open or before == self._state:  # a new edit, or more of the same undo
            return
        if self._state < before:
            for taught in reversed(self._taught):
                if taught.step == before:
                    taught.undo()
        else:
            for taught in self._taught:
                if taught.step == self._state:
                    taught.lesson = taught.learner.learn(taught.commit)

    def _reset(self, buffer: Buffer) -> None:
        self._state = buffer.history.state
        for taught in self._taught:
            taught.step = None
        self._touched, self._size = [""], _MOST_TOUCHED + 1


def _squeezed(text: str) -> str:
    return text.replace("\n", "").replace(" ", "").replace("\u3000", "")
