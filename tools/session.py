"""A program in a pseudo-terminal, with a stopwatch on what it writes."""

import fcntl
import os
import re
import select
import struct
import subprocess
import sys
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
KAKITE = [sys.executable, "-c", "import sys; from editor.cli import main; sys.exit(main())"]
_PATIENCE = 60
_ESCAPE = re.compile(rb"\x1b\[[0-?]*[ -/]*[@-~]")


class Session:
    def __init__(self, command: list[str], home: Path, size: tuple[int, int] = (80, 24)) -> None:
        self.output = bytearray()
        self.last_output = 0.0
        self._master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        self.started = time.perf_counter()
        self._process = subprocess.Popen(
            command,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=home,
            env=environment(home),
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)
        os.set_blocking(self._master, False)

    def exchange(self, keys: str, until: str) -> float:
        """Send keys, and return the milliseconds until the output holds a text."""
        data, wanted, seen, start = keys.encode(), until.encode(), b"", time.perf_counter()
        while data or wanted not in seen:
            readable, writable, _ = select.select([self._master], [self._master] * bool(data), [], _PATIENCE)
            if not readable and not writable:
                raise TimeoutError(f"{self._process.args!r} did not show {until!r}: {seen!r}")
            if writable:
                data = data[os.write(self._master, data[:4096]) :]
            if readable:
                seen = seen[-1000:] + self._read()
        return (time.perf_counter() - start) * 1000

    def exchange_frame(self, keys: str, text: str, frame_end: str) -> float:
        """Send keys, and return the milliseconds until the end of a frame that writes a text outside its escapes."""
        self.pause(0)
        first, start = len(self.output), time.perf_counter()
        self.exchange(keys, frame_end)
        while text.encode() not in _ESCAPE.sub(b"", self.output[first:].rpartition(frame_end.encode())[0]):
            if not select.select([self._master], [], [], _PATIENCE)[0]:
                raise TimeoutError(f"{self._process.args!r} did not show {text!r}: {self.output[first:]!r}")
            self._read()
        return (time.perf_counter() - start) * 1000

    def _read(self) -> bytes:
        self.output += (data := os.read(self._master, 65536))
        self.last_output = time.perf_counter()
        return data

    def pause(self, seconds: float) -> None:
        """Let time pass, without leaving the program blocked on its output."""
        end = time.perf_counter() + seconds
        while select.select([self._master], [], [], max(0, end - time.perf_counter()))[0]:
            self._read()

    def settle(self) -> None:
        """Wait until the program stops using the processor."""
        used = None
        while used != (used := self._proc("stat").rpartition(")")[2].split()[11:13]):
            self.pause(0.4)

    def peak_megabytes(self) -> float:
        """The most memory that was resident, mapped files included."""
        return self._megabytes("VmHWM")

    def private_megabytes(self) -> float:
        """What is resident now apart from mapped files, which the system can share and take back."""
        return self._megabytes("RssAnon")

    def _megabytes(self, field: str) -> float:
        return int(re.findall(rf"{field}:\s*(\d+)", self._proc("status"))[0]) * 1024 / 1e6

    def _proc(self, name: str) -> str:
        return Path(f"/proc/{self._process.pid}/{name}").read_text()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        os.close(self._master)


def environment(home: Path) -> dict[str, str]:
    return {
        "PATH": os.environ["PATH"],
        "PYTHONPATH": str(ROOT),
        "HOME": str(home),
        "TERM": "screen-256color",  # under xterm, Emacs waits for answers that nothing here gives
        "LC_ALL": "C.UTF-8",
    }


@contextmanager
def running(command: list[str], home: Path, size: tuple[int, int] = (80, 24)) -> Iterator[Session]:
    session = Session(command, home, size)
    try:
        yield session
    finally:
        session.close()
