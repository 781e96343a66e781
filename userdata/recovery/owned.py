"""Files that belong to a running kakite.

The owner holds a lock on each, which the kernel frees however the process ends. So a locked file is in
use and an unlocked one was left by a crash, with no guessing from process numbers.
"""

import contextlib
import fcntl
import os
import zlib
from pathlib import Path

from userdata.paths import make_private_dir, state_dir


def folder() -> Path:
    return state_dir() / "recovery"


def key_of(document: Path | None) -> str:
    """The start of the names of a document's files. Symlinks to one file share it."""
    if document is None:
        return "unnamed"
    path = os.fsencode(os.path.realpath(document))
    return f"{zlib.crc32(path):08x}{zlib.crc32(path[::-1]):08x}"


def create(key: str, suffix: str) -> tuple[Path, int]:
    """A new private file, open for appending and locked."""
    path = make_private_dir(folder()) / f"{key}-{os.getpid()}-{os.urandom(4).hex()}{suffix}"
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | os.O_APPEND, 0o600)
    with contextlib.suppress(OSError):  # a file system with no locks
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    return path, descriptor


def listing(suffix: str) -> list[Path]:
    try:
        return [folder() / name for name in os.listdir(folder()) if name.endswith(suffix)]
    except OSError:
        return []


def is_in_use(path: Path) -> bool:
    try:
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return False
    try:
        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    finally:
        os.close(descriptor)
    return False


def remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()
