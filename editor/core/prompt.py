"""Asking the user for a line of text, or for one key."""

from collections.abc import Callable
from typing import NamedTuple

from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.complete import common_start
from editor.text.position import Pos
from keymaps.keymap import Keymap
from keymaps.keys import Event
from userdata.settings import Settings

Completer = Callable[[str], list[str]]
_HISTORY_SIZE = 200


class KeyReader(NamedTuple):
    """Takes the next key, in place of the input method and the key map."""

    function: Callable[[str], object]
    label: str
    raw: bool  # Esc arrives as itself, whatever the key map makes of it
    answers: tuple[str, ...] = ()  # the keys that a question asks for


class Prompt:
    """It has a buffer and a window of its own, so editing commands and the input method work in it."""

    def __init__(
        self,
        settings: Settings,
        label: str,
        on_accept: Callable[[str], object],
        initial: str,
        history: list[str],
        complete: Completer | None,
        on_change: Callable[[str], object] | None,
        on_cancel: Callable[[], object] | None,
        on_key: Callable[[Event], bool] | None,
        keymap: Keymap | None,
    ) -> None:
        self.label = label
        self.on_accept = on_accept
        self.history = history
        self.completer = complete
        self.on_change = on_change
        self.on_cancel = on_cancel
        self.on_key = on_key
        self.keymap = keymap
        self.awaits_character = False  # it closes at the first one
        self.buffer = Buffer.from_text(initial)
        self.buffer.scratch = True
        self.window = Window(self.buffer, settings)
        self.window.cursor = self.buffer.end
        self.completions: list[str] = []
        self.completion_index: int | None = None
        self._reported = initial
        self._completed: str | None = None
        self._recalled: str | None = None
        self._draft = ""
        self._history_index = 0

    @property
    def text(self) -> str:
        return self.buffer.text()

    @text.setter
    def text(self, text: str) -> None:
        self.window.cursor = self.buffer.replace(Pos(0, 0), self.buffer.end, text)

    def report_change(self) -> None:
        if (text := self.text) != self._reported:
            self._reported = text
            if text != self._completed:
                self.completions, self._completed = [], None
            if self.on_change:
                self.on_change(text)

    @property
    def is_recalling(self) -> bool:
        """Whether the text is an earlier answer, just as it was recalled."""
        return self.text == self._recalled and self._history_index < len(self.history)

    def remember(self) -> None:
        if text := self.text:
            self.history[:] = [*(entry for entry in self.history if entry != text), text][-_HISTORY_SIZE:]

    def recall(self, step: int) -> bool:
        """Go back (-1) or forward (1) through earlier answers, and at last to what was being typed."""
        if self.text != self._recalled:
            self._draft, self._history_index = self.text, len(self.history)
        index = self._history_index + step
        if not 0 <= index <= len(self.history):
            return False
        self._history_index = index
        self.text = self._recalled = [*self.history, self._draft][index]
        return True

    def complete(self, step: int) -> bool:
        """Extend the text as far as all completions agree. Once it is that long, go through them."""
        text = self.text
        if text != self._completed or not self.completions:
            found = self.completer(text) if self.completer else []
            if not found:
                return False
            self.completions, self.completion_index = found if len(found) > 1 else [], None
            shared = common_start(found)
            if len(found) == 1 or len(shared) > len(text):
                text = shared
        else:
            index = self.completion_index
            self.completion_index = (min(step, 0) if index is None else index + step) % len(self.completions)
            text = self.completions[self.completion_index]
        self.text = self._completed = text
        return True
