"""Keeping what was learned in step with undo: a commit that is undone teaches nothing, and one redone does again."""

from collections import deque
from dataclasses import dataclass

from conversion.learning.learner import Learner, Lesson
from conversion.learning.records import Commit
from editor.text.buffer import Buffer
from editor.text.position import Change

_REMEMBERED = 500


@dataclass(slots=True)
class Taught:
    learner: Learner
    commit: Commit
    lesson: Lesson
    step: int | None  # the state of the buffer's history that its undo step leads to

    def take_back(self) -> None:
        """For good: no redo teaches it again."""
        self.learner.revert(self.lesson)
        self.step = None


class Lessons:
    """One buffer's. History states are numbered as they are made, so going to a lower one is an undo."""

    def __init__(self) -> None:
        self._taught: deque[Taught] = deque(maxlen=_REMEMBERED)
        self._state = 0

    def teach(self, buffer: Buffer, learner: Learner, commit: Commit) -> Taught:
        if not self._taught:
            buffer.listeners.append(self._changed)
            buffer.reset_listeners.append(self._reset)
        self._state = buffer.history.state
        self._taught.append(Taught(learner, commit, learner.learn(commit), self._state))
        return self._taught[-1]

    def _changed(self, buffer: Buffer, change: Change) -> None:
        before, self._state = self._state, buffer.history.state
        if buffer.history.is_open or before == self._state:  # a new edit, or more of the same undo
            return
        if self._state < before:
            for taught in reversed(self._taught):
                if taught.step == before:
                    taught.learner.revert(taught.lesson)
        else:
            for taught in self._taught:
                if taught.step == self._state:
                    taught.lesson = taught.learner.learn(taught.commit)

    def _reset(self, buffer: Buffer) -> None:
        self._state = buffer.history.state
        for taught in self._taught:
            taught.step = None
