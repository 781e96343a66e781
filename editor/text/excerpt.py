"""A stretch of a buffer that can be edited as if it were the whole text, as Emacs's narrowing needs.

The buffer itself always keeps all of its text, so saving, the journal and undo never see less than the whole.
"""

from collections.abc import Callable, Mapping
from typing import Any
from weakref import WeakSet

from editor.text.buffer import Buffer
from editor.text.position import Change, Mark, Pos


class InnerMark(Mark):
    """A mark of the whole text, as an excerpt counts. One outside the excerpt seems to be at its nearer end."""

    __slots__ = ("_excerpt", "outer")

    def __init__(self, excerpt: "Excerpt", outer: Mark) -> None:
        self._excerpt, self.outer, self.advances = excerpt, outer, outer.advances

    @property
    def pos(self) -> Pos:
        return self._excerpt.inward(self.outer.pos)

    @pos.setter
    def pos(self, pos: Pos) -> None:
        self.outer.pos = self._excerpt.outward(pos)


class Excerpt(Buffer):
    """Edits are made in the whole text, and these lines follow. Its name, file and history are the whole's."""

    def __init__(self, whole: Buffer, start: Pos, stop: Pos) -> None:
        self._whole, self.start, self.stop = whole, start, stop
        self.lines = whole.text(start, stop).split("\n")
        self.version, self.excerpt = 0, None
        self.listeners, self.reset_listeners, self._states, self._marks = [], [], {}, WeakSet()
        self.on_close: Callable[[], object] = lambda: None
        self._characters = sum(map(len, self.lines))
        whole.excerpt = self
        whole.listeners = [*whole.listeners, self._follow]
        whole.reset_listeners = [*whole.reset_listeners, self.close]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._whole, name)

    def close(self, *_: object) -> None:
        """The lists are replaced, since this can happen while they are being gone through."""
        whole = self._whole
        if whole.excerpt is self:
            whole.excerpt = None
            whole.listeners = [each for each in whole.listeners if each != self._follow]
            whole.reset_listeners = [each for each in whole.reset_listeners if each != self.close]
            self.on_close()

    @property
    def whole(self) -> Buffer:
        return self._whole

    def holds(self, pos: Pos) -> bool:
        return self.start <= pos <= self.stop

    def inward(self, pos: Pos) -> Pos:
        return self._relative(max(self.start, min(pos, self.stop)))

    def _relative(self, pos: Pos) -> Pos:
        return Pos(pos.line - self.start.line, pos.col - self.start.col * (pos.line == self.start.line))

    def outward(self, pos: Pos) -> Pos:
        return Pos(pos.line + self.start.line, pos.col + self.start.col * (not pos.line))

    def mark(self, pos: Pos, advances: bool = False) -> Mark:
        return self.adopt(self._whole.mark(self.outward(pos), advances))

    def adopt(self, mark: Mark) -> Mark:
        return InnerMark(self, mark)

    def marked_places(self) -> list[Pos]:
        return [self.inward(pos) for pos in self._whole.marked_places() if self.holds(pos)]

    def file_lines(self) -> list[str]:
        return self._whole.file_lines()

    def boundary(self, cursor: Pos | None = None) -> None:
        self._whole.boundary(cursor and self.outward(cursor))

    def replace(self, start: Pos, end: Pos, text: str, places: Mapping[Pos, Pos] | None = None) -> Pos:
        if self._whole.excerpt is not self or end < start or self.clamp(start) != start or self.clamp(end) != end:
            raise IndexError(f"{start} to {end} is not a range of the excerpt")
        outer = places and {self.outward(old): self.outward(new) for old, new in places.items()}
        return self.inward(self._whole.replace(self.outward(start), self.outward(end), text, outer))

    def _follow(self, whole: Buffer, change: Change) -> None:
        if self.holds(change.start) and self.holds(change.old_end):
            inner = self._apply(self.inward(change.start), self.inward(change.old_end), change.inserted, None)
            self.stop = self.outward(self.end)
            self._notify(inner)
        elif change.old_end <= self.start:
            self.start = change._replace(places=None).map(self.start, advances=True)
            self.stop = self.outward(self.end)
        elif change.start < self.stop:
            self.close()
