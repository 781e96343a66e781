"""Run a peer converter as a filter: one reading a line in, one conversion a line out.

usage: python -m tools.bench.peer mozc|anthy|kkc

Debian packages: emacs-mozc-bin mozc-server | anthy libanthy1 | libkkc-utils libkkc-data.
Mozc takes a line of ASCII as keys typed. Nothing is ever committed to a peer, so it learns nothing from the set.
"""

import ctypes
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from tools.bench.protocol import MOZC, Helper


def mozc(lines: Iterable[str]) -> Iterator[str]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        Path(home, "work").mkdir()
        helper = Helper([MOZC], Path(home))
        for line in lines:
            for key in line if line.isascii() else [f'97 "{line}"']:  # the key `a`, carrying a whole reading
                helper.press(key)
            helper.press("space")
            yield helper.text
            while helper.segments:
                helper.press("escape")
        helper.close()


def anthy(lines: Iterable[str]) -> Iterator[str]:
    os.environ["HOME"] = tempfile.mkdtemp()
    lib = ctypes.CDLL("libanthy.so.1")
    lib.anthy_init()
    lib.anthy_create_context.restype = ctypes.c_void_p
    context = ctypes.c_void_p(lib.anthy_create_context())
    lib.anthy_context_set_encoding(context, 2)  # UTF-8
    segments, text = ctypes.c_int(), ctypes.create_string_buffer(4096)
    for line in lines:
        lib.anthy_set_string(context, line.encode())
        lib.anthy_get_stat(context, ctypes.byref(segments))
        parts = []
        for index in range(segments.value):
            lib.anthy_get_segment(context, index, 0, text, len(text))
            parts.append(text.value.decode())
        yield "".join(parts)


def kkc(lines: Iterable[str]) -> Iterator[str]:
    output = subprocess.run(
        ["kkc", "decoder"],
        input="\n".join(lines) + "\n",
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "LC_ALL": "C.UTF-8"},
        check=True,
    ).stdout
    for answer in output.split(">> ")[1:-1]:
        yield "".join(re.findall(r"<([^/]*)/", answer))


if __name__ == "__main__":
    peers = {"mozc": mozc, "anthy": anthy, "kkc": kkc}
    if len(sys.argv) != 2 or sys.argv[1] not in peers:
        sys.exit(__doc__)
    for converted in peers[sys.argv[1]](line.rstrip("\n") for line in sys.stdin):
        print(converted)
