"""What a client lends the input method: settings, timers, idle work, reports, and whether a key is waiting."""

from collections.abc import Callable
from typing import Protocol

from editor.ime.scheduler import Scheduler
from editor.text.errors import CommandError, describe_failure
from keymaps.keys import Event
from userdata.settings import Settings


class Host(Protocol):
    """The editor is one. Only `scheduler.call_from_thread` is called from other threads."""

    settings: Settings
    scheduler: Scheduler
    waiting_key: Callable[[], Event | None]  # for work that can give way to one

    def message(self, text: str) -> None: ...

    def error(self, text: str) -> None: ...

    def report(self, error: Exception) -> None:
        """Tell of a failure. One that is not a CommandError is a bug."""


class Headless:
    """The host of a program with no screen and no event loop. Nothing runs until it calls `run_pending`."""

    def __init__(self, settings: Settings, tell: Callable[[str], object] = lambda text: None) -> None:
        self.settings = settings
        self.scheduler = Scheduler(self.report)
        self.waiting_key: Callable[[], Event | None] = lambda: None
        self._tell = tell

    def message(self, text: str) -> None:
        self._tell(text)

    def error(self, text: str) -> None:
        self._tell(text)

    def report(self, error: Exception) -> None:
        self._tell(str(error) if isinstance(error, CommandError) else describe_failure(error))

    def run_pending(self) -> None:
        """Take in what threads have finished, and do all idle work."""
        self.scheduler.run_due()
        while self.scheduler.has_idle_work:
            self.scheduler.run_idle_step()
