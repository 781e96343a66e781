"""Writing a document so that it stays the same file, and noticing when something else has written it."""

import errno
import os
import stat
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from editor.files.limits import FILE_LIMIT
from userdata.language import tr
from userdata.overwrite import overwrite
from userdata.textfile import TextFileError, explain, printable
from userdata.textfile.messages import format_size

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
    """Save through any symlink, as `overwrite` does, or raise TextFileError with the old file intact."""
    target = Path(os.path.realpath(path))
    if len(data) > FILE_LIMIT:
        most = format_size(FILE_LIMIT)
        cause = tr(
            f"it would be over {most}, too large to open again; write it in parts",
            f"{most} を超えると開き直せません。分けて書き出してください",
        )
        raise refusal(path, cause)
    try:
        try:
            _check_writable(path, target.stat(), force)
        except FileNotFoundError:
            if not target.parent.is_dir():
                folder = printable(target.parent)
                cause = tr(f"the folder does not exist: {folder}", f"フォルダーがありません: {folder}")
                raise refusal(path, cause) from None
        overwrite(target, data, before_in_place)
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


def is_same_file(one: Path, other: Path) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
