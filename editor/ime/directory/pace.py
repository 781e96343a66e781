"""Keeping threads out of the way of keys. Python runs one thread at a time, so a busy one would slow each key."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

_AFTER_A_KEY = 0.03  # seconds, in which its result is drawn
_TURN = 0.001  # seconds of work, after which a thread offers the editor's own its turn
_NAP = 0.0001


class Pace:
    def __init__(self) -> None:
        self.is_closing = False  # what only this run would use can be left undone
        self._still_until = self._turn_ends = 0.0
        self._is_hurried = False

    def pause(self) -> None:
        """For a thread to call often. It lets a waiting key in, and sleeps after one."""
        if self._is_hurried or time.monotonic() < self._turn_ends:
            return
        time.sleep(_NAP)
        while not self._is_hurried and (wait := self._still_until - time.monotonic()) > 0:
            time.sleep(wait)
        self._turn_ends = time.monotonic() + _TURN

    @contextmanager
    def hurrying(self) -> Iterator[None]:
        """While the editor's thread is itself waiting for the work."""
        self._is_hurried = True
        try:
            yield
        finally:
            self._is_hurried = False

    def hold(self) -> None:
        """For the host to call after each key."""
        self._still_until = time.monotonic() + _AFTER_A_KEY
