"""Keeping random keys and commands inside a scratch folder, and within bounds of time and memory."""

import contextlib
import errno
import os
import resource
import shutil
import signal
import socket
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from types import FrameType
from typing import Any

from editor.text import interrupt

_CHECKOUT = Path(__file__).resolve().parents[2]
_PACKAGES = [path for path in sys.path if path.endswith("site-packages")]  # a .pth file can add some outside the prefix
_READABLE = tuple(os.path.realpath(path) + os.sep for path in (sys.prefix, sys.base_prefix, _CHECKOUT, *_PACKAGES))
# Audit events that change files, with the places of their paths and of the folders that those are relative to.
_CHANGES = {
    "os.rename": ((0, 2), (1, 3)),
    "os.link": ((0, 2), (1, 3)),
    "os.symlink": ((1, 2),),
    "os.remove": ((0, 1),),
    "os.rmdir": ((0, 1),),
    "os.mkdir": ((0, 2),),
    "os.chmod": ((0, 2),),
    "os.chown": ((0, 3),),
    "os.utime": ((0, 3),),
    "os.truncate": ((0, None),),
}
_FORBIDDEN = ("subprocess.Popen", "os.system", "os.exec", "os.fork", "os.posix_spawn", "os.killpg", "socket.")
_MEMORY = 3 << 30


def enter_home(home: Path) -> None:
    """Point this process and its children at an empty home, away from the user's desktop."""
    for name in list(os.environ):
        if name.startswith(("XDG_", "LC_", "KAKITE_")) or name in ("DISPLAY", "WAYLAND_DISPLAY", "TMUX", "STY"):
            del os.environ[name]
    os.environ.update(HOME=str(home), LANG="C.UTF-8")


class Scratch:
    """While it is entered, the process can change no file outside it, and can start or signal no other."""

    def __enter__(self) -> "Scratch":
        self._root = Path(tempfile.mkdtemp(prefix="kakite-safety-")).resolve()
        self._start = os.getcwd()
        self._confined = True
        sys.dont_write_bytecode = True
        sys.path[:] = map(os.path.abspath, sys.path)
        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, resource.getrlimit(resource.RLIMIT_DATA)[1]))
        sys.addaudithook(self._audit)
        return self

    def __exit__(self, *exception: object) -> None:
        self._confined = False
        os.chdir(self._start)
        shutil.rmtree(self._root, ignore_errors=True)

    def fresh(self) -> Path:
        """An empty working folder in an empty home."""
        home = self._root / "home"
        os.chdir(self._root)
        for child in self._root.iterdir():
            shutil.rmtree(child) if child.is_dir() else child.unlink()
        (work := home / "work").mkdir(parents=True)
        enter_home(home)
        os.chdir(work)
        return work

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if not self._confined:
            return
        if event == "open":
            writes = arguments[2] & (os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC)
            allowed = self._holds(arguments[0], () if writes else _READABLE)
        elif event == "socket.__new__":  # the pair by which the event loop wakes itself; none may bind or connect
            allowed = arguments[1] == socket.AF_UNIX
        elif event in _CHANGES:
            allowed = all(
                (folder is not None and arguments[folder] not in (None, -1)) or self._holds(arguments[path])
                for path, folder in _CHANGES[event]
            )
        else:
            allowed = not event.startswith(_FORBIDDEN) and not (event == "os.kill" and arguments[1])
        if not allowed:
            raise PermissionError(errno.EACCES, "outside the scratch folder")

    def _holds(self, path: Any, others: tuple[str, ...] = ()) -> bool:
        if isinstance(path, int):
            return True
        return (os.path.realpath(os.fsdecode(path)) + os.sep).startswith((f"{self._root}{os.sep}", *others))


class Stuck(BaseException):
    """Work went on although the user was pressing C-g."""


@contextlib.contextmanager
def impatient_user(seconds: float = 1.0, presses: int = 100) -> Iterator[None]:
    """Press C-g again and again once the block has used `seconds` of CPU time, as the event loop would report it."""
    left = presses

    def press(number: int, frame: FrameType | None) -> None:
        nonlocal left
        left -= 1
        interrupt.state.requested = True
        if interrupt.state.allowed:
            interrupt.check()
        elif left < 0:
            raise Stuck(f"C-g stopped nothing within {seconds + presses * 0.05:.0f} s")

    before = signal.signal(signal.SIGVTALRM, press)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.05)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
        interrupt.state.requested = interrupt.state.taken = False
