"""Watching the keyboard while the editor works, so that C-g can stop what runs long."""

import signal
from collections.abc import Callable
from types import FrameType

from prompt_toolkit.key_binding import KeyPress

from editor.core.editor import Editor
from editor.text import interrupt
from editor.text.errors import Interrupted
from editor.ui.extensions import FullScreenApplication, event_of

_INTERRUPT_KEYS = ("C-g", "C-c")
_LONG_WORK = 0.25  # seconds of CPU time, after which C-g stops a command and is no longer just the next key
_POLL = 0.02
_INSISTING = 3  # presses that stop even a command that did not expect it


class _Killed(BaseException):
    """Breaks out of a command when a fatal signal has come."""


def _interrupts(press: KeyPress) -> bool:
    return event_of(press) in _INTERRUPT_KEYS


class Watchdog:
    """`on_timer` must be the handler of SIGVTALRM, and `on_interrupt` that of SIGINT."""

    def __init__(self, editor: Editor, app: FullScreenApplication) -> None:
        self._editor, self._app = editor, app
        self.killed = False  # any work that is not shielded must now end
        self._working = False
        self._signals = 0

    def run(self, action: Callable[[], object]) -> None:
        """Do something that might run away or fail, with a timer signal to look at the keyboard meanwhile."""
        editor, state = self._editor, interrupt.state
        try:
            try:
                self._working, self._signals = True, 0
                signal.setitimer(signal.ITIMER_VIRTUAL, _LONG_WORK, _POLL)
                action()
            finally:
                self._working = False
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except _Killed:
            return
        except Exception as error:
            editor.report(error)
        taken, state.requested, state.taken = state.taken, False, False
        if taken:
            self._drop_typed_ahead()
            if editor.active_prompt:  # or the next key would start its search again
                editor.guard(lambda: editor.run("cancel-prompt"))
            editor.report(Interrupted())

    def _drop_typed_ahead(self) -> None:
        """The keys up to the last C-g were meant for a command that succeeded."""
        queue, waiting = self._app.key_processor.input_queue, self._app.input.waiting
        while any(map(_interrupts, waiting)):
            queue.clear()
            waiting.pop(0)
        while any(map(_interrupts, queue)):
            queue.popleft()

    def attend(self, redraw: bool) -> None:
        """For work that sleeps, during which the timer stands still."""
        if redraw:
            signals = self._signals
            self._app.draw()  # which is work of its own, and stops the timer
            self._working, self._signals = True, signals
            signal.setitimer(signal.ITIMER_VIRTUAL, _LONG_WORK, _POLL)
        self.on_timer(signal.SIGVTALRM, None)

    def on_interrupt(self, number: int, frame: FrameType | None) -> None:
        self._signals += 1

    def on_timer(self, number: int, frame: FrameType | None) -> None:
        state, keyboard = interrupt.state, self._app.input
        if not self._working or state.allowed is False:
            return
        if self.killed or keyboard.closed:
            raise _Killed
        interrupt.check_time_limit()
        self._working = False  # keeps this handler from running inside itself
        keyboard.look_ahead()
        presses = self._signals + sum(map(_interrupts, (*self._app.key_processor.input_queue, *keyboard.waiting)))
        self._working = True
        if presses:
            state.requested = True
            if state.allowed or presses >= _INSISTING:
                interrupt.check()
