"""The application on a real terminal: signals, job control, and the scheduler's work on the toolkit's event loop."""

import os
import selectors
import signal
import sys
import threading
import time
import warnings
from asyncio import AbstractEventLoop, Runner, SelectorEventLoop, TimerHandle
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any

from prompt_toolkit.application import run_in_terminal

from editor.core import registry
from editor.core.editor import Editor
from editor.ui.application import Interface, size_of
from editor.ui.extensions import StrictInput, TerminalOutput
from editor.ui.parser import Parser
from editor.ui.tty import Tty
from editor.ui.watchdog import Watchdog

_FATAL_SIGNALS = (signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT, signal.SIGUSR1, signal.SIGUSR2, signal.SIGXCPU)
_DRAW_INTERVAL = 0.05  # seconds, while keys or idle work keep coming
_SIGNAL_WAIT = 0.05  # for the SIGTERM that `kill %1` sends along with SIGCONT


def _selector_for(keyboard: int) -> selectors.BaseSelector:
    """macOS's kqueue cannot watch /dev/tty. select can, but it is no first choice: it fails with many files open."""
    selector = selectors.DefaultSelector()
    try:
        selector.register(keyboard, selectors.EVENT_READ)
        selector.unregister(keyboard)
    except OSError:
        selector.close()
        return selectors.SelectSelector()
    return selector


class Terminal:
    def __init__(self, editor: Editor, tty: Tty) -> None:
        self._editor, self._tty = editor, tty
        parser = Parser(editor.keymap.escape_is_meta, linux_console=os.environ.get("TERM", "").startswith("linux"))
        keyboard = StrictInput(tty.reader(), parser, tty)
        output = TerminalOutput(tty.writer(), lambda: size_of(editor))
        self._app = app = Interface(editor, keyboard, output, tty.size, self._work).app
        self._watchdog = Watchdog(editor, app)
        editor.attend, editor.waiting_key = self._watchdog.attend, keyboard.peek
        self._next_turn: TimerHandle | None = None
        self._last_draw = 0.0
        self._started = self._suspended = False
        self._fatal = 0
        app.key_processor.after_key_press += lambda _: self._after_key()
        app.after_render += lambda _: self._after_render()
        editor.scheduler.wake = lambda: self._call_soon(self._plan)

    def run(self) -> int:
        """Edit until the user quits or a signal ends it, and return the exit status. The tty must be raw."""
        editor, clean = self._editor, False
        with self._handling_signals():
            try:
                with Runner(loop_factory=self._new_loop) as runner:
                    runner.run(self._app.run_async(set_exception_handler=False, handle_sigint=False))
                clean = not self._fatal
            except EOFError:
                self._fatal = self._fatal or signal.SIGHUP
            finally:
                editor.hooks.fire(editor.hooks.exiting, clean)
                editor.clipboard.flush()
        return editor.exit_status if clean else 128 + self._fatal

    def _work(self, action: Callable[[], object]) -> None:
        self._watchdog.run(action)

    def _call_soon(self, function: Callable[[], object]) -> None:
        """From a signal handler or another thread."""
        if (loop := self._app.loop) and (context := self._app.context):
            with suppress(RuntimeError):  # the loop has just closed
                loop.call_soon_threadsafe(function, context=context.copy())

    def _new_loop(self) -> AbstractEventLoop:
        loop = SelectorEventLoop(_selector_for(self._app.input.fileno()))
        loop.set_exception_handler(self._on_crash)
        return loop

    def _on_crash(self, loop: AbstractEventLoop, context: dict[str, Any]) -> None:
        """The editor's own failures are reported before they get here, so the interface itself is broken."""
        if self._app.future and not self._app.is_done:
            self._app.exit(exception=context.get("exception") or RuntimeError(context["message"]))

    def _start(self) -> None:
        editor = self._editor
        sys.setswitchinterval(0.0002)  # while another thread is busy, a key waits this long at each system call
        # Nothing may print over the screen: neither a warning about a user's pattern nor a thread's traceback.
        warnings.simplefilter("ignore")
        threading.excepthook = lambda failure: self._report_later(failure.exc_value)
        sys.unraisablehook = lambda failure: self._report_later(failure.exc_value)
        # Each signal leaves a byte for the event loop. In long work the watchdog's fill its socket, which is harmless.
        signal.set_wakeup_fd(signal.set_wakeup_fd(-1), warn_on_full_buffer=False)
        editor.scheduler.idle(registry.load())
        self._work(lambda: editor.hooks.fire(editor.hooks.started))
        self._app.invalidate()

    def _report_later(self, error: BaseException | None) -> None:
        if isinstance(error, Exception):
            self._editor.scheduler.call_from_thread(lambda: self._editor.report(error))

    # Timers and idle work

    def _after_key(self) -> None:
        self._editor.scheduler.run_due(is_drawn=False)
        self._plan()
        if self._app.key_processor.input_queue and self._draw_is_due():
            self._app.draw()

    def _after_render(self) -> None:
        self._last_draw = time.monotonic()
        if not self._started:
            self._started = True
            self._start()
        self._plan()

    def _draw_is_due(self) -> bool:
        return time.monotonic() - self._last_draw > _DRAW_INTERVAL

    def _plan(self) -> None:
        """Do what the editor now asks for, and set the time of the next turn."""
        editor, app = self._editor, self._app
        if self._next_turn:
            self._next_turn.cancel()
        if app.is_done or not app.loop or not app.future:
            return
        if self._fatal or not editor.running:
            app.exit()
            return
        if editor.wants_suspend:
            self._suspend()
        seconds = editor.scheduler.seconds_to_next()
        if editor.scheduler.has_idle_work:
            seconds = _DRAW_INTERVAL if app.input.parser.in_paste else 0
        if seconds is not None:  # a timer, even with no delay, comes after waiting keys and after the redraw
            self._next_turn = app.loop.call_later(seconds, self._turn)

    def _turn(self) -> None:
        scheduler, stepped = self._editor.scheduler, self._editor.scheduler.has_idle_work
        if stepped:
            self._work(scheduler.run_idle_step)
        if scheduler.run_due() or (stepped and (not scheduler.has_idle_work or self._draw_is_due())):
            self._app.invalidate()
        self._plan()

    # Signals

    @contextmanager
    def _handling_signals(self) -> Iterator[None]:
        """These are Python's handlers and not the event loop's, since they must also run during long work."""
        handlers = {
            **dict.fromkeys(_FATAL_SIGNALS, self._on_fatal_signal),
            signal.SIGINT: self._watchdog.on_interrupt,
            signal.SIGVTALRM: self._watchdog.on_timer,
            signal.SIGTSTP: lambda number, frame: self._call_soon(self._suspend),
            signal.SIGCONT: lambda number, frame: None if self._suspended else self._call_soon(self._continue),
        }
        before = {number: signal.signal(number, handler) for number, handler in handlers.items()}
        try:
            yield
        finally:
            for number, handler in before.items():
                signal.signal(number, handler)

    def _on_fatal_signal(self, number: int, frame: FrameType | None) -> None:
        self._fatal, self._watchdog.killed = number, True
        self._app.output.muted = not self._tty.in_foreground()
        self._call_soon(self._plan)

    def _suspend(self) -> None:
        self._editor.wants_suspend = False
        if not self._suspended:
            self._suspended = True
            run_in_terminal(self._stop)

    def _stop(self) -> None:
        editor = self._editor
        editor.hooks.fire(editor.hooks.suspending)
        handler = signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.kill(0, signal.SIGTSTP)  # the whole job, so that the shell sees a waiting `git commit` stop too
        signal.signal(signal.SIGTSTP, handler)
        self._wait_for_foreground()
        self._suspended = False
        if not self._fatal:
            editor.hooks.fire(editor.hooks.resumed)

    def _continue(self) -> None:
        """After a stop that gave no warning, in which the shell has set the terminal its own way."""
        self._wait_for_foreground()
        if not self._fatal:
            self._tty.make_raw()
            self._app.input.look_ahead()
            self._editor.wants_redraw = True
            self._app.invalidate()

    def _wait_for_foreground(self) -> None:
        """After `bg` there is nothing to do but stop again. After `kill %1` the terminal is left alone."""
        while not self._tty.in_foreground():
            time.sleep(_SIGNAL_WAIT)
            if self._fatal:
                return
            if not self._tty.in_foreground():
                os.kill(os.getpid(), signal.SIGSTOP)
