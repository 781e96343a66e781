"""The terminal device. This module is light, so that raw mode starts before the slow imports do."""

import os
import select
import termios
from contextlib import suppress


class HungUp(BaseException):
    """The terminal is gone. It is not an Exception, which the editor would report and survive."""


class Tty:
    """Standard input and output if they are a terminal, or else the controlling terminal. Raises OSError if none."""

    def __init__(self) -> None:
        if os.isatty(0) and os.isatty(1):
            self.input, self.output = 0, 1
        else:
            self.input = self.output = os.open("/dev/tty", os.O_RDWR | os.O_CLOEXEC)
        self._saved = termios.tcgetattr(self.input)
        self._early = b""

    def make_raw(self) -> None:
        modes = termios.tcgetattr(self.input)
        translating = modes[0] & termios.ICRNL
        modes[0] &= ~(termios.IXON | termios.ICRNL | termios.INLCR | termios.IGNCR | termios.ISTRIP | termios.BRKINT)
        modes[3] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN | termios.ISIG)
        modes[6][termios.VMIN], modes[6][termios.VTIME] = 1, 0
        termios.tcsetattr(self.input, termios.TCSANOW, modes)  # TCSAFLUSH would drop the keys typed so far
        if translating:  # Enter, typed before now, was turned into C-j
            self._early = self.read().replace(b"\n", b"\r")

    def restore(self) -> None:
        with suppress(termios.error):
            termios.tcsetattr(self.input, termios.TCSANOW, self._saved)

    def size(self) -> tuple[int, int]:
        try:
            columns, rows = os.get_terminal_size(self.output)
        except OSError:
            columns = rows = 0
        return columns or 80, rows or 24

    def read(self) -> bytes:
        """What has arrived, without waiting."""
        data, self._early = self._early, b""
        try:
            if select.select([self.input], [], [], 0)[0]:
                if not (more := os.read(self.input, 65536)):
                    raise HungUp
                data += more
        except BlockingIOError:
            pass
        except OSError as error:
            raise HungUp from error
        return data

    def write(self, data: bytes) -> None:
        while data:
            try:
                data = data[os.write(self.output, data) :]
            except BlockingIOError:
                select.select([], [self.output], [])
            except OSError as error:
                raise HungUp from error
