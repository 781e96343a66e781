"""The real program in a real pseudo-terminal, watched through a terminal emulator."""

import fcntl
import os
import select
import struct
import subprocess
import sys
import termios
import time
from pathlib import Path

import pyte

from keymaps.keys import parse_typed
from tests.support.keys import encode_key

ROOT = Path(__file__).parents[2]
KAKITE = [sys.executable, "-c", "import sys; from editor.cli import main; sys.exit(main())"]
PATIENCE = 30


class Terminal:
    """Runs kakite with these arguments, or runs `command`. Waiting is always for a condition."""

    def __init__(self, *arguments, cwd=None, size=(80, 24), env=None, command=KAKITE):
        self.master, self.slave = os.openpty()
        self.display = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.display)
        self.output = b""
        self.resize(*size)
        self.process = subprocess.Popen(
            [*command, *map(str, arguments)],
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            cwd=cwd or os.environ["HOME"],
            env={**os.environ, "TERM": "xterm-256color", "PYTHONPATH": str(ROOT), **(env or {})},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            os.close(self.slave)
            self.master = None

    def resize(self, columns, rows):
        self.display.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def read(self, seconds=0.0):
        while self.master is not None and select.select([self.master], [], [], seconds)[0]:
            data = os.read(self.master, 65536)
            self.output += data
            self._stream.feed(data)
            seconds = 0

    def send(self, data):
        while data:
            data = data[os.write(self.master, data[:1024]) :]
            self.read()

    def type(self, keys):
        """Send keys in one burst. Where an Esc must stand alone, wait for its effect before typing on."""
        self.send(b"".join(map(encode_key, parse_typed(keys))))

    def screen(self):
        self.read()
        rows = (self.display.buffer[y] for y in range(self.display.lines))
        return ["".join(row[x].data for x in range(self.display.columns)).rstrip() for row in rows]

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "timed out at:\n" + "\n".join(self.screen())
            self.read(0.02)

    def wait_for(self, text):
        def shown():
            ended = self.process.poll() is not None
            screen = "\n".join(self.screen())
            assert text in screen or not ended, f"ended with {self.process.returncode} at:\n{screen}"
            return text in screen

        self.wait_until(shown)

    def wait_exit(self):
        self.wait_until(lambda: self.process.poll() is not None)
        self.read()
        return self.process.returncode

    def is_raw(self):
        return not termios.tcgetattr(self.slave)[3] & termios.ICANON
