"""Writes that a crash cannot leave half done. Failures are raised as OSError."""

import contextlib
import errno
import fcntl
import os
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

_TEMPORARY = re.compile(r"\.kakite-[0-9a-f]{8}-(\d{1,9})-[0-9a-f]{8}\.tmp")


def write_private(path: Path, data: bytes) -> None:
    """Replace a file with one that only its owner can read. A symlink is replaced, never followed."""
    with replacing(path) as file:
        file.write(data)


@contextlib.contextmanager
def replacing(path: Path, mode: int = 0o600, *, one_of_many: bool = False) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path`, whole and synced, if the block ends without an error.

    Whoever writes `one_of_many` files in a folder calls `remove_temporaries` and `sync_dir` once for them all.
    """
    # The name is a checksum so that it fits beside a file whose own name is as long as names can be.
    prefix = f".kakite-{zlib.crc32(os.fsencode(path.name)):08x}-"
    if not one_of_many:
        _remove_abandoned(path.parent, prefix)
    temporary = path.parent / f"{prefix}{os.getpid()}-{os.urandom(4).hex()}.tmp"
    descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        with open(descriptor, "wb") as file:
            yield file
            file.flush()
            sync_file(descriptor)
        os.replace(temporary, path)
    except BaseException:
        with contextlib.suppress(OSError):
            temporary.unlink()
        raise
    if not one_of_many:
        sync_dir(path.parent)


def sync_file(descriptor: int) -> None:
    """Make a file's contents survive a power cut. On macOS, fsync alone leaves them in the drive's cache."""
    if (full_sync := getattr(fcntl, "F_FULLFSYNC", None)) is not None:
        try:
            fcntl.fcntl(descriptor, full_sync)
            return
        except OSError as error:  # network and FUSE file systems refuse it, each with an error of its own
            if error.errno in (errno.EIO, errno.ENOSPC, errno.EDQUOT):
                raise
    os.fsync(descriptor)


def sync_dir(folder: Path) -> None:
    """Make a folder's entries durable, where the file system allows it."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            sync_file(descriptor)
        finally:
            os.close(descriptor)


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold an exclusive lock on a private lock file, waiting for it. The kernel frees it if the process dies."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOTSUP):  # some network file systems have no locks
                raise
        yield
    finally:
        os.close(descriptor)


def temporaries(folder: Path) -> list[Path]:
    """The files in a folder that are being written, or whose writers were killed."""
    try:
        return [folder / name for name in os.listdir(folder) if _TEMPORARY.fullmatch(name)]
    except OSError:
        return []


def remove_temporaries(folder: Path) -> None:
    """For a caller that holds the lock which every writer of this folder takes, so that all of them are abandoned."""
    for path in temporaries(folder):
        with contextlib.suppress(OSError):
            path.unlink()


def _remove_abandoned(folder: Path, prefix: str) -> None:
    """Delete the temporary files of writers that were killed."""
    with contextlib.suppress(OSError):
        for name in os.listdir(folder):
            if name.startswith(prefix) and (match := _TEMPORARY.fullmatch(name)):
                try:
                    os.kill(int(match[1]), 0)
                except ProcessLookupError:
                    os.unlink(folder / name)
