"""What the comparison does for either editor: running kakite, caching the reference's answers, and shrinking."""

import json
import os
import re
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, chdir
from pathlib import Path
from random import Random
from typing import NamedTuple, Protocol

GARBLED = "\ufffd"  # in an answer of the real editor, it makes the case worthless
_AFTER_ESC = 0.25  # seconds, so that Esc and the next key are not taken for one
_ON_FILES = re.compile(r":w<CR>|<C-x><C-f>|:[^<]*(?:!|vim|grep)|<M-[!|]>|write-region")
_KEY = re.compile(r"<(?:(?:[CM]-)+(?:\w+|.)|\w\w+)>|.", re.DOTALL)


class Case(NamedTuple):
    """Keys are written as in `cwfoo<Esc>`. If `steps` is given, it is `keys` in pieces that can be left out."""

    text: str
    keys: str
    steps: tuple[str, ...] = ()


class Peer(Protocol):
    """A module that knows one real editor."""

    SAVE_AND_QUIT: str

    def generate(self, random: Random, kind: str | None) -> Case: ...

    def reference(self, cases: list[Case]) -> list[str]: ...


def split_keys(keys: str) -> list[str]:
    return _KEY.findall(keys)


def run_kakite(keymap: str, case: Case) -> str:
    """The text after the keys have gone, as bytes, through kakite's parser and dispatch in this process."""
    from tests.support.driver import Driver

    with ExitStack() as stack:
        path = None
        if _ON_FILES.search(case.keys):
            stack.enter_context(chdir(stack.enter_context(tempfile.TemporaryDirectory())))
            (path := Path("case").absolute()).write_text(case.text, "utf-8")
        driver = Driver(case.text, keymap, path, clipboard=False, private=True)  # so no history reaches the next case
        stack.callback(driver.close)
        buffer = driver.editor.buffer
        try:
            driver.type(case.keys)
            return str(buffer.file_text() if buffer in driver.editor.buffers else driver.text)
        except Exception as error:
            return f"{type(error).__name__}: {error}"


def run_kakite_in_terminal(keymap: str, case: Case, save_and_quit: str) -> str:
    """The file that the real program saves, driven through a pseudo-terminal."""
    from tests.support.terminal import Terminal

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case")
        path.write_text(case.text, "utf-8")
        with Terminal("--keymap", keymap, str(path), cwd=folder) as terminal:
            terminal.wait_for("case")
            for keys in re.split("(?<=<Esc>)", case.keys + save_and_quit):
                terminal.type(keys)
                time.sleep(_AFTER_ESC)
            terminal.wait_exit()
        return path.read_text("utf-8")


class Reference:
    """The real editor's answers, kept in a file between runs if one is named."""

    def __init__(self, peer: Peer, cache: Path | None) -> None:
        self._peer, self._cache = peer, cache
        self._known: dict[str, str] = json.loads(cache.read_text()) if cache and cache.exists() else {}

    def __call__(self, cases: list[Case]) -> list[str]:
        missing = {f"{case.text}\0{case.keys}": case for case in cases}
        missing = {key: case for key, case in missing.items() if key not in self._known}
        if missing:
            self._known.update(zip(missing, self._peer.reference(list(missing.values())), strict=True))
        return [self._known[f"{case.text}\0{case.keys}"] for case in cases]

    def save(self) -> None:
        if self._cache:
            self._cache.write_text(json.dumps(self._known))


def shrink(case: Case, reference: Reference, ours: Callable[[Case], str]) -> Case:
    """Leave out one step after another for as long as the editors still differ. The last step always stays."""
    steps = list(case.steps or split_keys(case.keys))
    while True:
        fewer = [steps[:index] + steps[index + 1 :] for index in range(len(steps) - 1)]
        trials = [Case(case.text, "".join(each)) for each in fewer]
        for each, trial, wanted in zip(fewer, trials, reference(trials), strict=True):
            if GARBLED not in wanted and ours(trial) != wanted:
                steps = each
                break
        else:
            return Case(case.text, "".join(steps))


def isolate(home: str) -> None:
    """Keep kakite's journals and history, and whatever a case writes, out of the user's folders."""
    for name in [name for name in os.environ if name.startswith("XDG_") or name.endswith("DISPLAY")]:
        del os.environ[name]
    os.environ.update(HOME=home, LC_ALL="C.UTF-8")
    os.chdir(home)
