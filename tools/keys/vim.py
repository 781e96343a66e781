"""Real Vim as a reference. It starts in a few milliseconds, so each case gets a fresh one, reading keys from a pipe."""

import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from keymaps.keys import parse_typed, raw_of
from tools.keys.runner import GARBLED, Case
from tools.keys.vim_cases import generate

__all__ = ["SAVE_AND_QUIT", "generate", "reference"]

SAVE_AND_QUIT = "<Esc>:wq<CR>"
# A window of 22 rows, as kakite has on a terminal of 24, and room for messages that would otherwise wait for a key.
_SETUP = (
    "set enc=utf-8 bs=2 sw=4 et nojs ttimeout ttm=10 noesckeys nomore lines=32 columns=80 cmdheight=10 ttymouse=sgr"
)
# With this event defined, Vim takes piped characters one by one, as it does typed ones.
_ONE_BY_ONE = "autocmd InsertCharPre * :"
_COMMAND = [
    "vim",
    "--not-a-term",
    "-T",
    "dumb",
    "-u",
    "NONE",
    "-N",
    "-i",
    "NONE",
    "-n",
    "--cmd",
    _SETUP,
    "--cmd",
    _ONE_BY_ONE,
]


def _bytes(keys: str) -> bytes:
    return "".join("\b" if key == "Backspace" else raw_of(key) or "" for key in parse_typed(keys)).encode()


def _saved(case: Case) -> str:
    with tempfile.TemporaryDirectory() as home:
        path = Path(home, "case")
        path.write_text(case.text, "utf-8")
        try:
            subprocess.run(
                [*_COMMAND, path.name],
                input=_bytes(case.keys + "<Esc>:wq!<CR>:qa!<CR>"),
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd=home,
                env={"PATH": os.environ["PATH"], "HOME": home, "LC_ALL": "C.UTF-8"},
                timeout=10,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return GARBLED
        return path.read_bytes().decode("utf-8", "replace")


def reference(cases: list[Case]) -> list[str]:
    """An answer holds GARBLED if Vim cut a character in two, or ran a macro that never ends."""
    with ThreadPoolExecutor(3) as pool:  # Vim sleeps for a second after some errors
        return list(pool.map(_saved, cases))
