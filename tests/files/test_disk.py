"""A saved file stays the same file, and a failed save leaves it as it was."""

import errno
import fcntl
import os
import resource
import stat
import struct
from types import SimpleNamespace

import pytest

from editor.files import disk
from userdata.atomic import write_private
from userdata.textfile import TextFileError


@pytest.fixture
def file(tmp_path):
    (tmp_path / "work").mkdir()
    path = tmp_path / "work" / "a.txt"
    path.write_bytes(b"old text")
    return path


def test_the_file_is_synced_before_it_replaces_the_old_one(file, monkeypatch):
    seen = []
    monkeypatch.delattr(fcntl, "F_FULLFSYNC", raising=False)
    monkeypatch.setattr(os, "fsync", lambda fd: seen.append((stat.S_ISDIR(os.fstat(fd).st_mode), file.read_bytes())))
    disk.write(file, b"new")
    assert seen == [(False, b"old text"), (True, b"new")]


@pytest.mark.parametrize(("refusal", "calls"), [(None, ["full"] * 2), (errno.ENOTSUP, ["full", "plain"] * 2)])
def test_on_macos_the_drive_is_told_to_empty_its_cache(file, monkeypatch, refusal, calls):
    seen = []

    def control(descriptor, operation):
        seen.append({51: "full"}[operation])
        if refusal:
            raise OSError(refusal, os.strerror(refusal))

    monkeypatch.setattr(fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", control)
    monkeypatch.setattr(os, "fsync", lambda descriptor: seen.append("plain"))
    disk.write(file, b"new")
    assert (seen, file.read_bytes()) == (calls, b"new")
    refusal = errno.EIO
    with pytest.raises((OSError, TextFileError)):
        disk.write(file, b"newer")
    assert file.read_bytes() == b"new"


def test_mode_and_owner_are_kept(file):
    owner = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), file.stat().st_gid)
    os.chown(file, *owner)
    file.chmod(0o751)
    disk.write(file, b"new")
    status = file.stat()
    assert (stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid) == (0o751, *owner)


def test_a_new_file_follows_the_umask(file):
    old = os.umask(0o027)
    try:
        disk.write(new := file.with_name("あ" * 85), b"new")
    finally:
        os.umask(old)
    assert stat.S_IMODE(new.stat().st_mode) == 0o640


def test_links_are_kept(file):
    (symlink := file.with_name("symlink")).symlink_to(file.name)
    disk.write(symlink, b"through the symlink")
    assert (symlink.is_symlink(), file.read_bytes()) == (True, b"through the symlink")
    os.link(file, hard := file.with_name("hard"))
    disk.write(file, b"both")
    assert (hard.read_bytes(), hard.samefile(file)) == (b"both", True)


@pytest.mark.parametrize("linked", [False, True])
def test_running_out_of_room_halfway_keeps_the_old_file(file, linked, tmp_path):
    if linked:
        os.link(file, tmp_path / "hard")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(TextFileError, match=r"Cannot save a\.txt: .*too large"):
            disk.write(file, b"x" * 1000)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (file.read_bytes(), os.listdir(file.parent)) == (b"old text", ["a.txt"])


def test_a_file_whose_folder_is_closed_is_written_in_place(file, monkeypatch):
    def refuse(*arguments):
        raise OSError(errno.EACCES, "")

    monkeypatch.setattr(os, "replace", refuse)
    before = []
    disk.write(file, b"new", before_in_place=lambda: before.append(file.read_bytes()))
    assert (before, file.read_bytes(), os.listdir(file.parent)) == ([b"old text"], b"new", ["a.txt"])


def test_refusals_name_the_cause(file):
    file.chmod(0o444)
    os.mkfifo(pipe := file.with_name("pipe"))
    causes = {file: "read-only", file.parent / "no" / "b": "does not exist", file.parent: "directory", pipe: "regular"}
    for path, cause in causes.items():
        with pytest.raises(TextFileError, match=cause):
            disk.write(path, b"new")
    assert file.read_bytes() == b"old text"


def test_a_change_is_noticed_whatever_the_times_say(file):
    stamp, status = disk.write(file, b"mine"), file.stat()
    os.utime(file, (1, 1))
    assert not disk.has_changed(file, stamp)
    file.write_bytes(b"hers")
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert disk.has_changed(file, stamp)
    assert disk.has_changed(file, None)


def test_a_private_write_replaces_a_symlink(file):
    (link := file.with_name("link")).symlink_to(file)
    write_private(link, b"secret")
    assert (file.read_bytes(), link.read_bytes(), stat.S_IMODE(link.lstat().st_mode)) == (b"old text", b"secret", 0o600)


def access_list(*entries):
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


@pytest.mark.skipif(not hasattr(os, "setxattr"), reason="access lists are set through Linux's attributes")
@pytest.mark.parametrize("own_user", [None, 4321])
def test_a_folder_s_default_access_list_lets_nobody_new_read_the_file(file, own_user):
    def allowing(user):
        return access_list((1, 6, -1), (2, 4, user), (4, 4, -1), (16, 4, -1), (32, 0, -1))

    file.chmod(0o640)
    try:
        os.setxattr(file.parent, "system.posix_acl_default", allowing(1234))
    except OSError:
        pytest.skip("this file system has no access lists")
    if own_user:
        os.setxattr(file, "system.posix_acl_access", allowing(own_user))
    before = {name: os.getxattr(file, name) for name in os.listxattr(file)}
    disk.write(file, b"new")
    assert {name: os.getxattr(file, name) for name in os.listxattr(file)} == before
    assert stat.S_IMODE(file.stat().st_mode) == 0o640


@pytest.mark.parametrize("result", [0, -1])
def test_on_macos_attributes_are_copied_or_else_the_file_is_written_in_place(file, monkeypatch, result):
    calls, inode = [], file.stat().st_ino

    def fcopyfile(source, target, state, flags):
        calls.append((os.fstat(source).st_ino, os.fstat(target).st_size, flags))
        return result

    monkeypatch.setattr("userdata.overwrite.sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr("ctypes.CDLL", lambda name: SimpleNamespace(fcopyfile=fcopyfile))
    disk.write(file, b"new")
    assert (calls, file.read_bytes(), file.stat().st_ino == inode) == ([(inode, 3, 0b101)], b"new", result < 0)


def test_what_would_be_too_large_to_open_is_not_written(file, monkeypatch):
    monkeypatch.setattr(disk, "FILE_LIMIT", 10)
    with pytest.raises(TextFileError, match="too large to open again"):
        disk.write(file, b"x" * 11)
    assert file.read_bytes() == b"old text"
