"""Standard input and output, a line for each request and each answer."""

import contextlib
import os
import select
import threading
import time

_LONGEST_REQUEST = 1 << 20  # bytes; the rest of a longer line is dropped
_SIGN_OF_LIFE = 0.3  # seconds; the first is sent within twice this


class Pipe:
    """mozc.el gives up after a second without output. So during long work, spaces are sent ahead of the answer."""

    def __init__(self) -> None:
        self._unread = b""
        self._has_ended = False
        self._writing = threading.Lock()
        self._busy_since: float | None = time.monotonic()  # None while it waits for a request
        self._is_busy = threading.Event()
        self._is_busy.set()
        threading.Thread(target=self._show_life, daemon=True).start()

    def peek(self, seconds: float | None = 0) -> bytes | None:
        """The next request, if one comes in this time. Empty at the end of the input."""
        while b"\n" not in self._unread and not self._has_ended:
            if not select.select([0], [], [], seconds)[0]:
                return None
            data = os.read(0, 1 << 16)
            self._unread, self._has_ended = self._unread[:_LONGEST_REQUEST] + data, not data
        return b"".join(self._unread.partition(b"\n")[:2])

    def take(self) -> bytes:
        self._busy_since = None
        line = self.peek(None) or b""
        self._unread, self._busy_since = self._unread[len(line) :], time.monotonic() if line else None
        self._is_busy.set()
        return line

    def answer(self, text: str) -> None:
        data = text.encode() + b"\n"
        with self._writing:
            self._busy_since = time.monotonic()
            while data:
                data = data[os.write(1, data) :]

    def _show_life(self) -> None:
        while self._is_busy.wait():
            time.sleep(_SIGN_OF_LIFE)
            self._is_busy.clear()
            with self._writing, contextlib.suppress(OSError):
                if (since := self._busy_since) is not None:
                    self._is_busy.set()
                    if time.monotonic() - since >= _SIGN_OF_LIFE:
                        os.write(1, b" ")
