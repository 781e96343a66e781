"""Writing a document so that it stays the same file, and noticing when something else has written it."""

import contextlib
import errno
import os
import stat
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from userdata.atomic import replacing
from userdata.language import tr
from userdata.textfile import TextFileError, explain, printable

# Replacing is impossible, but writing may not be: a closed folder, another's file, a bind mount.
_CANNOT_REPLACE = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EXDEV, errno.EROFS, errno.EINVAL)
_ALWAYS_REREAD = 4 << 20


class Stamp(NamedTuple):
    """A file as kakite last read or wrote it."""

    size: int
    checksum: int
    identity: tuple[int, ...] = ()

    @classmethod
    def of(cls, data: bytes, status: os.stat_result) -> "Stamp":
        return cls(len(data), zlib.crc32(data), _identity(status))


def _identity(status: os.stat_result) -> tuple[int, ...]:
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def identity_of(path: Path) -> tuple[int, ...]:
    try:
        return _identity(path.stat())
    except OSError:
        return ()


def has_changed(path: Path, stamp: Stamp | None) -> bool:
    """Whether `path` holds something that kakite has not seen. A touched or deleted file does not."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            return False  # saving refuses it, with a better message
        if stamp is None or status.st_size != stamp.size:
            return True
        # Times are too coarse on some file systems to be trusted when reading is cheap.
        if status.st_size > _ALWAYS_REREAD and _identity(status) == stamp.identity:
            return False
        checksum = 0
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                checksum = zlib.crc32(block, checksum)
        return checksum != stamp.checksum
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError:
        return os.path.exists(path)


def is_read_only(path: Path) -> bool:
    """A file with no write permission counts as read-only for root too, who could write it by mistake."""
    try:
        return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))
    except OSError:
        return False


def write(path: Path, data: bytes, *, force: bool = False, before_in_place: Callable[[], None] | None = None) -> Stamp:
    """Save through any symlink, or raise TextFileError with the old file intact.

    The file is replaced atomically unless that would break a hard link or change its owner. Then it is
    written in place, after `before_in_place` has had the chance to put the text somewhere safe.
    """
    target = Path(os.path.realpath(path))
    try:
        try:
            status = target.stat()
        except FileNotFoundError:
            if not target.parent.is_dir():
                folder = printable(target.parent)
                cause = tr(f"the folder does not exist: {folder}", f"フォルダーがありません: {folder}")
                raise refusal(path, cause) from None
            with replacing(target, 0o666) as file:
                file.write(data)
        else:
            _check_writable(path, status, force)
            if status.st_nlink > 1 or not _replace(target, data, status):
                if before_in_place is not None:
                    before_in_place()
                _write_in_place(target, data)
        return Stamp.of(data, target.stat())
    except OSError as error:
        raise refusal(path, explain(error)) from error


def refusal(path: Path, cause: str) -> TextFileError:
    name = printable(path.name or path)
    return TextFileError(tr(f"Cannot save {name}: {cause}", f"{name} を保存できません: {cause}"))


def _check_writable(path: Path, status: os.stat_result, force: bool) -> None:
    if stat.S_ISDIR(status.st_mode):
        raise IsADirectoryError(errno.EISDIR, "")
    if not stat.S_ISREG(status.st_mode):
        raise refusal(path, tr("it is not a regular file", "通常のファイルではありません"))
    if not force and is_read_only(path):
        raise refusal(path, tr("the file is read-only", "読み取り専用のファイルです"))


def _replace(target: Path, data: bytes, status: os.stat_result) -> bool:
    try:
        with replacing(target) as file:
            descriptor = file.fileno()
            created = os.fstat(descriptor)
            if (created.st_uid, created.st_gid) != (status.st_uid, status.st_gid):
                os.fchown(descriptor, status.st_uid, status.st_gid)
            file.write(data)
            file.flush()  # before the mode is set, since writing clears set-user-ID
            _copy_attributes(target, descriptor)
            if stat.S_IMODE(os.fstat(descriptor).st_mode) != stat.S_IMODE(status.st_mode):
                os.fchmod(descriptor, stat.S_IMODE(status.st_mode))
    except OSError as error:
        if error.errno in _CANNOT_REPLACE:
            return False
        raise
    return True


def _copy_attributes(source: Path, descriptor: int) -> None:
    """Extended attributes hold access control lists, security labels and desktop tags."""
    if hasattr(os, "listxattr"):
        with contextlib.suppress(OSError):
            for name in os.listxattr(source):
                with contextlib.suppress(OSError):
                    os.setxattr(descriptor, name, os.getxattr(source, name))


def _write_in_place(target: Path, data: bytes) -> None:
    """Overwrite without truncating first, so that the old bytes keep their room and can be put back."""
    with target.open("r+b", buffering=0) as file:
        old, descriptor = file.readall(), file.fileno()
        try:
            _overwrite(descriptor, data)
        except BaseException:
            with contextlib.suppress(OSError):
                os.ftruncate(descriptor, len(old))
                _overwrite(descriptor, old)
            raise


def _overwrite(descriptor: int, data: bytes) -> None:
    view, done = memoryview(data), 0
    while done < len(data):
        done += os.pwrite(descriptor, view[done:], done)
    os.ftruncate(descriptor, len(data))
    os.fsync(descriptor)


def is_same_file(one: Path, other: Path) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
