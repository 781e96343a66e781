"""Work that no key asks for: timers, steps taken while the user pauses, and results from threads."""

import time
from collections import deque
from collections.abc import Callable, Iterator


class Timer:
    def __init__(self, due: float, function: Callable[[], object], unseen: bool = False) -> None:
        self.due = due
        self.function = function
        self.unseen = unseen
        self.cancelled = False
        self.after_drawing = False

    def cancel(self) -> None:
        self.cancelled = True


class Scheduler:
    """Everything runs on the editor's thread, between keys."""

    def __init__(self, report: Callable[[Exception], None]) -> None:
        self.clock: Callable[[], float] = time.monotonic
        self.wake: Callable[[], None] = lambda: None  # the event loop's, for other threads to call
        self._report = report
        self._timers: list[Timer] = []
        self._idle: deque[Iterator[object]] = deque()
        self._posted: deque[Callable[[], object]] = deque()

    def call_later(self, seconds: float, function: Callable[[], object], unseen: bool = False) -> Timer:
        """An `unseen` function changes nothing on the screen, so no redraw follows it."""
        timer = Timer(self.clock() + seconds, function, unseen)
        self._timers.append(timer)
        return timer

    def call_after_drawing(self, seconds: float, function: Callable[[], object]) -> Timer:
        """An unseen function that waits for the keys that have come, and for the screen to show them."""
        timer = self.call_later(seconds, function, unseen=True)
        timer.after_drawing = True
        return timer

    def call_from_thread(self, function: Callable[[], object]) -> None:
        self._posted.append(function)
        self.wake()

    def idle(self, steps: Iterator[object]) -> None:
        """Advance a generator whenever no key is waiting. A key waits for the step under way, so keep them short."""
        self._idle.append(steps)

    @property
    def has_idle_work(self) -> bool:
        return bool(self._idle)

    def seconds_to_next(self) -> float | None:
        if self._posted:
            return 0
        due = min((timer.due for timer in self._timers if not timer.cancelled), default=None)
        return None if due is None else max(0, due - self.clock())

    def run_due(self, is_drawn: bool = True) -> bool:
        """Run what is due, and say whether the screen may have changed."""
        if not self._timers and not self._posted:
            return False
        now = self.clock()
        due = [timer for timer in self._timers if timer.due <= now and (is_drawn or not timer.after_drawing)]
        due.sort(key=lambda timer: timer.due)
        self._timers = [timer for timer in self._timers if timer not in due and not timer.cancelled]
        due += [Timer(now, self._posted.popleft()) for _ in range(len(self._posted))]
        for timer in due:
            try:
                if not timer.cancelled:
                    timer.function()
            except Exception as error:
                self._report(error)
        return not all(timer.unseen or timer.cancelled for timer in due)

    def run_idle_step(self) -> None:
        steps = self._idle.popleft()
        try:
            next(steps)
        except StopIteration:
            pass
        except Exception as error:
            self._report(error)
        else:
            self._idle.append(steps)
