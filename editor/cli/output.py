"""What the subcommands' output has in common."""

import json
import os
import re
import sys
import time
from collections.abc import Callable, Mapping

_REDRAW, _LOG = 0.1, 5  # seconds between progress lines, on a terminal and elsewhere
_UNSAFE = re.compile("[\x7f-\x9f\ud800-\udfff\u2028\u2029]")  # JSON escapes only the C0 controls by itself


class Progress:
    """A line on the standard error, rewritten in place on a terminal. Elsewhere, short work shows none."""

    def __init__(self, wording: Callable[[int, int], str]) -> None:
        self._wording, self._in_place, self._shown = wording, sys.stderr.isatty(), False
        self._due = time.monotonic() + (0 if self._in_place else _LOG)

    def show(self, done: int, total: int) -> None:
        if time.monotonic() >= self._due:
            self._due, self._shown = time.monotonic() + (_REDRAW if self._in_place else _LOG), True
            print(self._wording(done, total), end="\r" if self._in_place else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._in_place and self._shown:
            print("\x1b[K", end="", file=sys.stderr, flush=True)


def json_line(record: Mapping[str, object]) -> str:
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(record, ensure_ascii=False))


def stop_writing() -> None:
    """After a broken pipe, or Python complains as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
