"""Writing over a user's file so that it stays the same file: its owner, permissions, attributes and hard links."""

import contextlib
import errno
import os
import stat
import sys
from collections.abc import Callable
from pathlib import Path

from userdata.atomic import replacing, sync_file

# Replacing is impossible, but writing may not be: a closed folder, another's file, a bind mount.
_CANNOT_REPLACE = (errno.EACCES, errno.EPERM, errno.EBUSY, errno.EXDEV, errno.EROFS, errno.EINVAL, errno.ENOTSUP)
_ACCESS_LISTS = ("system.posix_acl_access", "system.nfs4_acl")
_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4  # from macOS's copyfile.h


def overwrite(target: Path, data: bytes, before_in_place: Callable[[], None] | None = None) -> None:
    """Give a file, which is no symlink, new content. Raises OSError with the old content intact.

    The file is replaced atomically unless that would break a hard link, or change its owner or who may read it.
    Then it is written in place, after `before_in_place` has had the chance to put the text somewhere safe.
    """
    try:
        status = target.stat()
    except FileNotFoundError:
        with replacing(target, 0o666) as file:
            file.write(data)
        return
    if status.st_nlink > 1 or not _replace(target, data, status):
        if before_in_place is not None:
            before_in_place()
        _write_in_place(target, data)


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
    if sys.platform == "darwin":
        _copy_on_macos(source, descriptor)
    elif hasattr(os, "listxattr"):
        _copy_on_linux(source, descriptor)


def _copy_on_linux(source: Path, descriptor: int) -> None:
    try:
        names, inherited = os.listxattr(source), os.listxattr(descriptor)
    except OSError:
        return  # the file system has none
    for name in _ACCESS_LISTS:
        if name in inherited and name not in names:  # from the folder's default list
            os.removexattr(descriptor, name)
    for name in names:
        try:
            os.setxattr(descriptor, name, os.getxattr(source, name))
        except OSError:
            if name in _ACCESS_LISTS:  # without its list, the file's whole group would get the list's rights
                raise


def _copy_on_macos(source: Path, descriptor: int) -> None:
    import ctypes

    with source.open("rb") as file:
        if ctypes.CDLL(None).fcopyfile(file.fileno(), descriptor, None, _COPYFILE_ACL | _COPYFILE_XATTR) < 0:
            raise OSError(errno.ENOTSUP, "fcopyfile failed")  # writing in place keeps them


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
    sync_file(descriptor)
