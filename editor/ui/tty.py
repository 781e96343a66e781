"""The terminal device. This module is light, so that raw mode starts before the slow imports do."""

import os
import select
import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import TextIOWrapper

_INPUT_MODES, _LOCAL_MODES, _CHARACTERS = 0, 3, 6  # in the list that termios gives
_TRANSLATIONS = termios.IXON | termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP | termios.BRKINT
_LINE_EDITING = termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG


class Tty:
    """Standard input and output if they are a terminal, or else the controlling terminal. Raises OSError if none.

    Once the line has dropped, its methods do nothing: whoever reads next finds that out.
    """

    def __init__(self) -> None:
        if os.isatty(0) and os.isatty(1):
            self._input, self._output = 0, 1
        else:
            self._input = self._output = os.open("/dev/tty", os.O_RDWR | os.O_CLOEXEC)
        self.erase = "\x7f"  # what the Backspace key sends, as `stty erase` says
        self._saved: list[int | list[bytes | int]] | None = None
        self._early = b""

    def reader(self) -> TextIOWrapper:
        return open(self._input, encoding="utf-8", closefd=False)

    def writer(self) -> TextIOWrapper:
        return open(self._output, "w", encoding="utf-8", closefd=False)

    def in_foreground(self) -> bool:
        try:
            return os.tcgetpgrp(self._input) == os.getpgrp()
        except OSError:  # there is no job control
            return True

    def make_raw(self) -> None:
        with suppress(termios.error, OSError):
            termios.tcdrain(self._output)  # a job in the background stops here, and so does not save the shell's modes
            self._saved = self._saved or termios.tcgetattr(self._input)
            modes = termios.tcgetattr(self._input)
            translating = modes[_INPUT_MODES] & termios.ICRNL
            self.erase = modes[_CHARACTERS][termios.VERASE].decode("latin-1")
            modes[_INPUT_MODES] &= ~_TRANSLATIONS
            modes[_LOCAL_MODES] &= ~_LINE_EDITING
            modes[_CHARACTERS][termios.VMIN], modes[_CHARACTERS][termios.VTIME] = 1, 0
            termios.tcsetattr(self._input, termios.TCSANOW, modes)  # TCSAFLUSH would drop the keys typed so far
            if translating and select.select([self._input], [], [], 0)[0]:  # Enter, typed before now, became C-j
                self._early += os.read(self._input, 65536).replace(b"\n", b"\r")

    def restore(self) -> None:
        """A job in the background would be stopped for trying."""
        saved, self._saved = self._saved, None
        if saved and self.in_foreground():
            with suppress(termios.error):
                termios.tcsetattr(self._input, termios.TCSANOW, saved)

    @contextmanager
    def released(self) -> Iterator[None]:
        self.restore()
        try:
            yield
        finally:
            if self.in_foreground():
                self.make_raw()

    def take_early_input(self) -> bytes:
        """What was typed before raw mode began."""
        data, self._early = self._early, b""
        return data

    def size(self) -> tuple[int, int]:
        try:
            columns, rows = os.get_terminal_size(self._output)
        except OSError:
            columns = rows = 0
        return columns or 80, rows or 24
