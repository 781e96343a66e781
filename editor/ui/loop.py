"""The event loop: it reads keys, runs timers and idle work, paints, and leaves the terminal as it found it."""

import os
import select
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType

from editor.core import registry
from editor.core.editor import Editor
from editor.text import interrupt
from editor.text.errors import Interrupted
from editor.ui.mouse import handle_mouse
from editor.ui.painter import Painter
from editor.ui.parser import Input, Mouse, Parser
from editor.ui.screen import render, render_plain
from editor.ui.tty import HungUp, Tty

_FATAL_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT, signal.SIGUSR1, signal.SIGUSR2, signal.SIGXCPU)
_INTERRUPT_KEYS = ("C-g", "C-c")
_LONG_WORK = 0.25  # seconds of CPU time, after which C-g stops a command and is no longer just the next key
_POLL = 0.02
_INSISTING = 3  # presses that stop even a command that did not expect it
_PAINT_INTERVAL = 0.05  # while keys or idle work keep coming


class _Killed(BaseException):
    """Breaks out of a command when a fatal signal has come."""


class Loop:
    def __init__(self, editor: Editor, tty: Tty) -> None:
        self._editor, self._tty = editor, tty
        self._painter = Painter(tty, editor.settings)
        self._parser = Parser(editor.keymap.escape_is_meta)
        self._queue: deque[Input] = deque()
        self._last_read = self._last_paint = 0.0
        self._signals: deque[int] = deque()
        self._fatal = 0
        self._working = False
        self._wakeup, self._waker = os.pipe()
        for descriptor in (self._wakeup, self._waker):
            os.set_blocking(descriptor, False)
        editor.scheduler.wake = self._wake
        editor.clipboard.send_to_terminal = self._painter.copy

    def run(self) -> int:
        """Edit until the user quits or a signal ends it, and return the exit status. The tty must be raw."""
        editor, clean = self._editor, False
        with self._handling_signals():
            try:
                self._start()
                while editor.running and not self._fatal:
                    self._turn()
                clean = not self._fatal
            except (HungUp, _Killed):
                self._fatal = self._fatal or signal.SIGHUP
            finally:
                editor.hooks.fire(editor.hooks.exiting, clean)
                with suppress(HungUp):
                    self._painter.leave()
                    editor.clipboard.flush()
        return editor.exit_status if clean else 128 + self._fatal

    def _start(self) -> None:
        editor = self._editor
        editor.resize(*self._tty.size())
        self._painter.enter()
        self._paint()
        sys.setswitchinterval(0.001)  # a key waits this long for a thread that is warming something up
        # Nothing may print over the screen: neither a warning about a user's pattern nor a thread's traceback.
        warnings.simplefilter("ignore")
        threading.excepthook = lambda failure: self._report_later(failure.exc_value)
        sys.unraisablehook = lambda failure: self._report_later(failure.exc_value)
        editor.scheduler.idle(registry.load())
        editor.hooks.fire(editor.hooks.started)
        self._read()

    def _report_later(self, error: BaseException | None) -> None:
        if isinstance(error, Exception):
            self._editor.scheduler.call_from_thread(lambda: self._editor.report(error))

    def _turn(self) -> None:
        editor, scheduler = self._editor, self._editor.scheduler
        while self._signals:
            self._take_signal(self._signals.popleft())
        if self._queue:
            self._work(lambda: self._handle(self._queue.popleft()))
        elif scheduler.has_idle_work and not self._parser.in_paste:
            self._work(scheduler.run_idle_step)
            self._wait(0)
            if scheduler.has_idle_work and not self._paint_is_due():
                scheduler.run_due()
                return
        else:
            self._paint()
            self._wait(scheduler.seconds_to_next())
            scheduler.run_due()
            return
        scheduler.run_due()
        if editor.wants_suspend:
            self._suspend()
        if editor.running and (not self._queue or self._paint_is_due()):
            self._paint()

    def _handle(self, event: Input) -> None:
        if isinstance(event, Mouse):
            handle_mouse(self._editor, event)
        else:
            self._editor.feed(event)
        self._editor.document_window.reveal_cursor()  # so that a burst of keys scrolls as slow ones do

    def _wait(self, seconds: float | None) -> None:
        if (patience := self._parser.patience) is not None:
            left = max(0, self._last_read + patience - time.monotonic())
            seconds = left if seconds is None else min(seconds, left)
        ready = select.select([self._tty.input, self._wakeup], [], [], 0 if self._signals else seconds)[0]
        if self._wakeup in ready:
            os.read(self._wakeup, 4096)
        if self._tty.input in ready:
            self._read()
        elif patience is not None and time.monotonic() >= self._last_read + patience:
            self._queue += self._parser.flush()

    def _read(self) -> None:
        while data := self._tty.read():
            self._queue += self._parser.feed(data)
            self._last_read = time.monotonic()
            if not self._parser.in_paste:
                break

    def _wake(self) -> None:
        with suppress(OSError):
            os.write(self._waker, b"\0")

    def _paint_is_due(self) -> bool:
        return time.monotonic() - self._last_paint > _PAINT_INTERVAL

    def _paint(self) -> None:
        editor = self._editor
        if editor.wants_redraw:
            editor.wants_redraw = False
            self._painter.invalidate()
        frames = []
        self._work(lambda: frames.append(render(editor)))
        self._painter.paint(frames[0] if frames else render_plain(editor), editor.size[0])
        editor.clipboard.flush()
        self._last_paint = time.monotonic()

    # Interruption

    def _work(self, action: Callable[[], object]) -> None:
        """Do something that might run away or fail, with a timer signal to watch the keyboard meanwhile."""
        try:
            try:
                self._working = True
                signal.setitimer(signal.ITIMER_VIRTUAL, _LONG_WORK, _POLL)
                action()
            finally:
                self._working = False
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except Exception as error:
            self._editor.report(error)
        taken, interrupt.state.requested, interrupt.state.taken = interrupt.state.taken, False, False
        if taken:
            while any(event in _INTERRUPT_KEYS for event in self._queue):
                self._queue.popleft()  # keys typed ahead were meant for a command that succeeded
            if self._editor.active_prompt:  # or the next key would start its search again
                self._editor.guard(lambda: self._editor.run("cancel-prompt"))
            self._editor.report(Interrupted())

    def _on_timer(self, number: int, frame: FrameType | None) -> None:
        state = interrupt.state
        if not self._working or state.allowed is False:
            return
        if self._fatal:
            raise _Killed
        interrupt.check_time_limit()
        self._working = False  # keeps this handler from running inside itself
        self._read()
        presses = self._signals.count(signal.SIGINT) + sum(map(self._queue.count, _INTERRUPT_KEYS))
        self._working = True
        if presses:
            state.requested = True
            if state.allowed or presses >= _INSISTING:
                interrupt.check()

    # Signals

    @contextmanager
    def _handling_signals(self) -> Iterator[None]:
        numbers = (*_FATAL_SIGNALS, signal.SIGINT, signal.SIGWINCH, signal.SIGTSTP, signal.SIGCONT)
        before = {number: signal.signal(number, self._on_signal) for number in numbers}
        before[signal.SIGVTALRM] = signal.signal(signal.SIGVTALRM, self._on_timer)
        wakeup = signal.set_wakeup_fd(self._waker, warn_on_full_buffer=False)
        try:
            yield
        finally:
            signal.set_wakeup_fd(wakeup)
            for number, handler in before.items():
                signal.signal(number, handler)

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        if number in _FATAL_SIGNALS:
            self._fatal = number
        else:
            self._signals.append(number)

    def _take_signal(self, number: int) -> None:
        if number == signal.SIGTSTP:
            self._suspend()
        elif number != signal.SIGINT:
            if number == signal.SIGCONT:
                self._take_terminal()
            self._editor.resize(*self._tty.size())
            self._painter.invalidate()

    def _take_terminal(self) -> None:
        self._tty.make_raw()
        self._painter.enter()
        self._read()

    def _suspend(self) -> None:
        editor = self._editor
        editor.wants_suspend = False
        editor.hooks.fire(editor.hooks.suspending)
        self._painter.leave()
        self._tty.restore()
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.kill(0, signal.SIGTSTP)  # the whole job, so that the shell sees a waiting `git commit` stop too
        signal.signal(signal.SIGTSTP, self._on_signal)
        if not self._fatal:
            self._take_terminal()
            editor.resize(*self._tty.size())
            editor.hooks.fire(editor.hooks.resumed)
