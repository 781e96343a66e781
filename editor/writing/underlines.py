"""Proofreading as you type: the findings in sight are underlined during pauses. This module loads nothing."""

from typing import TYPE_CHECKING, NamedTuple

from editor.core.editor import Editor
from editor.core.window import Window
from editor.ime.scheduler import Timer
from editor.text.buffer import Buffer
from editor.text.position import Mark, Pos

if TYPE_CHECKING:
    from editor.writing.watching import Seen, Watcher

_PAUSE = 0.6  # seconds without a change or a scroll, after which the text in sight is read


class _Underline(NamedTuple):
    start: Mark
    text: str
    # While the cursor is between these, the writer may not have finished.
    opening: Mark
    closing: Mark


class Underlines:
    def __init__(self) -> None:
        self._buffer: Buffer | None = None
        self._view: object = None  # what was last asked for
        self._found: list[_Underline] = []
        self._timer: Timer | None = None
        self._watcher: Watcher | None = None

    def spans(self, editor: Editor, window: Window, number: int) -> list[tuple[int, int, str]]:
        if not editor.settings.proofread_as_you_type or window is not editor.document_window:
            return []
        buffer = window.buffer
        if buffer is not self._buffer:
            self.forget()
            self._buffer = buffer
        if (view := (buffer.version, buffer.path, window.top, window.height)) != self._view:
            self.refresh()
            self._view = view
            self._timer = editor.scheduler.call_later(_PAUSE, lambda: self._read(editor, window), unseen=True)
        return [
            (start.pos.col, start.pos.col + len(text), "finding")
            for start, text, opening, closing in self._found
            if start.pos.line == number
            and buffer.lines[number].startswith(text, start.pos.col)
            and not opening.pos <= window.cursor <= closing.pos
        ]

    def refresh(self) -> None:
        """Read again at the next pause."""
        self._view = None
        if self._timer:
            self._timer.cancel()
        if self._watcher:
            self._watcher.stop()

    def forget(self) -> None:
        self.refresh()
        self._buffer, self._found, self._watcher = None, [], None

    def _read(self, editor: Editor, window: Window) -> None:
        from editor.writing.watching import Watcher

        buffer, version = window.buffer, window.buffer.version

        def show(seen: "list[Seen]") -> None:
            if buffer is self._buffer and buffer.version == version:
                self._found = [
                    _Underline(
                        buffer.mark(Pos(*start), advances=True),
                        text,
                        buffer.mark(Pos(*opening), advances=True),
                        buffer.mark(Pos(*closing), advances=True),
                    )
                    for start, text, opening, closing in seen
                ]

        if buffer is self._buffer and not buffer.scratch:
            self._watcher = self._watcher or Watcher(editor)
            self._watcher.read(buffer, range(window.top, window.bottom_row()[0] + 1), show)
