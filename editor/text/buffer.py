"""A text as a list of lines, changed by one invertible edit."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakSet

from editor.text.errors import CommandError
from editor.text.history import History, Savepoint, Step
from editor.text.interrupt import shielded
from editor.text.position import Change, Mark, Pos
from userdata.language import tr

T = TypeVar("T")


class Buffer:
    """Lines hold no line ends: a text is `"\\n".join(lines)`, so a final newline is a last, empty line.

    Vim has no such line. `hide_final_newline` takes it out of `lines`, and `file_lines` puts it back.
    """

    def __init__(self, lines: list[str] | None = None, name: str = "", path: Path | None = None) -> None:
        self.name = name or (path.name if path else "")
        self.path = path
        self.read_only = False
        self.scratch = False  # help and the like, which is neither journalled nor asked about
        self.file_status = ""
        self.excerpt: Buffer | None = None  # the part to show and edit, while it is narrowed
        self.version = 0
        self.reverting = False  # for listeners: whether the change is part of an undo or a redo
        self.listeners: list[Callable[[Buffer, Change], None]] = []
        self.reset_listeners: list[Callable[[Buffer], None]] = []
        self.history = History()
        self.lines = lines or [""]
        self.final_newline = False
        self.lone_newline = False  # whether one empty line stands for "\n" and not for an empty file
        self._hides_final_newline = False
        self._characters = sum(map(len, self.lines))
        self._marks: WeakSet[Mark] = WeakSet()
        self._states: dict[type, Any] = {}

    @classmethod
    def from_text(cls, text: str, name: str = "") -> "Buffer":
        return cls(text.split("\n"), name)

    def state(self, kind: type[T]) -> T:
        """This buffer's one instance of a class, in which a feature keeps its own data."""
        if kind not in self._states:
            self._states[kind] = kind()
        state: T = self._states[kind]
        return state

    @property
    def title(self) -> str:
        return self.name or tr("[No name]", "[無題]")

    @property
    def char_count(self) -> int:
        """Code points, without line ends."""
        return self._characters

    @property
    def end(self) -> Pos:
        return Pos(len(self.lines) - 1, len(self.lines[-1]))

    def clamp(self, pos: Pos) -> Pos:
        """The nearest position that exists."""
        line = max(0, min(pos[0], len(self.lines) - 1))
        return Pos(line, max(0, min(pos[1], len(self.lines[line]))))

    def text(self, start: Pos | None = None, end: Pos | None = None) -> str:
        start, end = start or Pos(0, 0), end or self.end
        if start.line == end.line:
            return self.lines[start.line][start.col : end.col]
        middle = self.lines[start.line + 1 : end.line]
        return "\n".join([self.lines[start.line][start.col :], *middle, self.lines[end.line][: end.col]])

    def hide_final_newline(self) -> None:
        if not self._hides_final_newline:
            self._hides_final_newline = True
            self.final_newline = not self.lines[-1]
            self.lone_newline = self.lines == ["", ""]
            if self.final_newline and len(self.lines) > 1:
                self.lines.pop()

    def file_lines(self) -> list[str]:
        """The lines to save, in which a final newline is always a last, empty line."""
        if self.final_newline and (self.lone_newline or self.lines != [""]):
            return [*self.lines, ""]
        return self.lines

    def file_text(self) -> str:
        return "\n".join(self.file_lines())

    def reset(self, lines: list[str]) -> None:
        """Take a freshly read text, which has no history and is not modified."""
        self.lines = lines or [""]
        if self._hides_final_newline:
            self._hides_final_newline = False
            self.hide_final_newline()
        keep_undone, self.history = self.history.keep_undone, History()
        self.history.keep_undone = keep_undone
        self._characters = sum(map(len, self.lines))
        self.version += 1
        for mark in self._marks:
            mark.pos = self.clamp(mark.pos)
        for listener in self.reset_listeners:
            listener(self)

    def mark(self, pos: Pos, advances: bool = False) -> Mark:
        """A position that follows edits for as long as the caller keeps it."""
        mark = Mark(pos, advances)
        self._marks.add(mark)
        return mark

    # These three differ for an `Excerpt`.

    @property
    def whole(self) -> "Buffer":
        return self

    def outward(self, pos: Pos) -> Pos:
        """Where a position lies in the whole text."""
        return pos

    def adopt(self, mark: Mark) -> Mark:
        """A mark of the whole text, as this buffer counts."""
        return mark

    def marked_places(self) -> list[Pos]:
        return [mark.pos for mark in self._marks]

    @property
    def modified(self) -> bool:
        return self.history.state != self.history.saved_state

    def mark_saved(self) -> None:
        self.history.boundary()
        self.history.saved_state = self.history.state
        self.history.saved_states.add(self.history.state)

    def mark_modified(self) -> None:
        """Declare that no state in the history is what the disk holds."""
        self.history.saved_state = None

    def check_writable(self) -> None:
        if self.read_only:
            raise CommandError(tr(f"{self.title} is read-only", f"{self.title} は読み取り専用です"))

    def replace(self, start: Pos, end: Pos, text: str, places: Mapping[Pos, Pos] | None = None) -> Pos:
        """Put `text` in place of a range, and return where it ends. For `places`, see `Change`."""
        self.check_writable()
        if end < start or self.clamp(start) != start or self.clamp(end) != end:
            raise IndexError(f"{start} to {end} is not a range of the buffer")
        if start == end and not text:
            return start
        with shielded():
            change = self._apply(start, end, text, places)
            self.history.record(change)
            self._notify(change)
        return change.new_end

    def insert(self, pos: Pos, text: str) -> Pos:
        return self.replace(pos, pos, text)

    def delete(self, start: Pos, end: Pos) -> str:
        removed = self.text(start, end)
        self.replace(start, end, "")
        return removed

    def boundary(self, cursor: Pos | None = None) -> None:
        """End the current undo step. Undoing the next one will report `cursor`."""
        self.history.boundary(cursor)

    def undo(self) -> Step | None:
        """Revert the last step. The result holds the changes just made, and the cursor from before the step."""
        if not self.history.done:
            return None
        self.check_writable()
        with shielded():
            step = self.history.done.pop()
            reverse = self._revert(step)
            self.history.undone.append((step, reverse))
        return reverse

    def redo(self) -> Step | None:
        if not self.history.undone:
            return None
        self.check_writable()
        with shielded():
            step = self._revert(self.history.undone.pop()[1])
            self.history.done.append(step)
        return step

    def roll_back(self, point: Savepoint) -> None:
        """Take back what was done since a savepoint, and leave no trace of it in the history."""
        with shielded():
            self._take_back(self.history.forget_since(point))

    def _revert(self, step: Step) -> Step:
        self.history.boundary()
        self.history.state = step.before
        return Step(self._take_back(step.changes), step.cursor, step.after, step.before)

    def _take_back(self, made: list[Change]) -> list[Change]:
        changes = []
        self.reverting = True
        for change in reversed(made):
            places = change.places and {new: old for old, new in change.places.items()}
            changes.append(self._apply(change.start, change.new_end, change.removed, places))
            self._notify(changes[-1])
        self.reverting = False
        return changes

    def _apply(self, start: Pos, end: Pos, text: str, places: Mapping[Pos, Pos] | None) -> Change:
        removed, tail = self.text(start, end), self.lines[end.line][end.col :]
        lines = (self.lines[start.line][: start.col] + text + tail).split("\n")
        new_end = Pos(start.line + len(lines) - 1, len(lines[-1]) - len(tail))
        change = Change(start, end, new_end, removed, text, places)
        self.lines[start.line : end.line + 1] = lines
        self._characters += len(text) - (len(lines) - 1) - len(removed) + (end.line - start.line)
        self.version += 1
        for mark in self._marks:
            if mark.pos >= start:
                moved = change.map(mark.pos, mark.advances)
                mark.pos = moved if places is None else self.clamp(moved)
        return change

    def _notify(self, change: Change) -> None:
        """A listener's bug must not stop an edit or an undo half way, nor keep the journal from hearing of it."""
        for listener in self.listeners:
            try:
                listener(self, change)
            except Exception as error:
                self.on_listener_error(error)

    def on_listener_error(self, error: Exception) -> None:
        """The editor replaces this with its own reporting."""
        raise error
