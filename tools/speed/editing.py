"""First paint, echo, large files and pasting, for any terminal editor."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tools.session import KAKITE, Session, running


class Program(NamedTuple):
    command: list[str]
    start_typing: str = ""


# Vim knows of bracketed paste only under xterm, unless it is told.
_VIM_SETUP = r'set enc=utf-8 | syntax on | let [&t_BE, &t_PS, &t_PE] = ["\e[?2004h", "\e[200~", "\e[201~"]'

PROGRAMS = {
    "kakite": Program(KAKITE),
    "kakite (Vim keys)": Program([*KAKITE, "--keymap", "vim"], "i"),
    "vim": Program(["vim", "-N", "-u", "NONE", "-i", "NONE", "-n", "--cmd", _VIM_SETUP], "i"),
    "emacs": Program(["emacs", "-Q", "-nw", "--eval", "(setq large-file-warning-threshold nil)"]),
}

_FIRST = "FIRSTLINE"
_SENTENCE = "朝の図書館は静かで、窓際の席から中庭の木がよく見える。"
# Python, because all three editors colour it as they come.
_BLOCK = f'def count(pages):\n    """{_SENTENCE}"""\n    return sum(len(page) for page in pages) + 1  # 字数\n\n\n'
_KEYS = "wxz"  # in no escape sequence, and not in the text
_KEY_INTERVAL = 0.06


def document(size: int) -> str:
    return f"# {_FIRST}\n" + _BLOCK * (size // len(_BLOCK.encode()))


def long_line() -> str:
    return f"# {_FIRST} " + (_SENTENCE * 800)[:20_000] + "\n"


@contextmanager
def _editing(
    program: Program, text: str, name: str = "sample.py", size: tuple[int, int] = (80, 24)
) -> Iterator[tuple[Session, float]]:
    """An editor that shows the text, and the milliseconds that it took to."""
    with TemporaryDirectory() as home:
        Path(home, name).write_text(text, "utf-8")
        with running([*program.command, name], Path(home), size) as session:
            session.exchange("", _FIRST)
            yield session, (time.perf_counter() - session.started) * 1000


def bare_import() -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", "import os, prompt_toolkit; os._exit(0)"], check=True)
    return (time.perf_counter() - start) * 1000


def first_paint(program: Program, text: str) -> tuple[float, float]:
    """Milliseconds, and megabytes at that moment."""
    with _editing(program, text) as (session, elapsed):
        return elapsed, session.peak_megabytes()


def echo(program: Program, text: str, keys: int, size: tuple[int, int] = (80, 24)) -> float:
    with _editing(program, text, size=size) as (session, _):
        session.exchange(program.start_typing + "#", "")
        session.settle()
        times = []
        for index in range(keys):
            key = _KEYS[index % len(_KEYS)]
            times.append(session.exchange(key, key))
            session.pause(_KEY_INTERVAL)
        return median(times)


def paste(program: Program, size: int) -> float:
    text = (_SENTENCE + "\r") * (size // len(_SENTENCE.encode())) + "LASTLINE"
    with _editing(program, _FIRST + "\n", "sample.txt") as (session, _):
        session.exchange(program.start_typing, "")
        session.settle()
        return session.exchange(f"\x1b[200~{text}\x1b[201~", "LASTLINE")
