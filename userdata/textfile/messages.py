"""Wording for file problems, and untrusted text made safe to print."""

import errno
import os
import re

from userdata.language import tr

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")

_REASONS = {
    errno.ENOENT: ("no such file or folder", "ファイルまたはフォルダーがありません"),
    errno.EACCES: ("permission denied", "アクセス権がありません"),
    errno.EPERM: ("permission denied", "アクセス権がありません"),
    errno.EISDIR: ("it is a directory", "ディレクトリです"),
    errno.ENOTDIR: ("part of the path is not a folder", "パスの途中がフォルダーではありません"),
    errno.ENOSPC: ("the disk is full (no space left)", "ディスクに空きがありません"),
    errno.EDQUOT: ("the disk quota is used up", "ディスクの割り当てを使い切っています"),
    errno.EFBIG: ("the file is too large for this system's limit", "ファイルがシステムの上限より大きくなります"),
    errno.EROFS: ("the file system is read-only", "ファイルシステムが読み取り専用です"),
    errno.ELOOP: ("too many symbolic links", "シンボリックリンクをたどれません"),
    errno.ENAMETOOLONG: ("the name is too long", "名前が長すぎます"),
    errno.EIO: ("input/output error", "入出力エラーです"),
}


class TextFileError(Exception):
    """A file cannot be used. The message names the cause, in the user's language, and is safe to print."""


def printable(text: str | os.PathLike[str], *, keep: str = "", limit: int | None = None) -> str:
    """Spell out control characters (`^[`) and invalid bytes (`\\xff`), except those in `keep`."""
    text = os.fspath(text)
    if limit is not None and len(text) > limit:
        text = text[:limit] + "…"
    return _UNPRINTABLE.sub(lambda match: match[0] if match[0] in keep else _spell(ord(match[0])), text)


def _spell(code: int) -> str:
    if code < 0x80:
        return "^" + chr(code ^ 0x40)
    if 0xDC00 <= code <= 0xDCFF:
        return f"\\x{code & 0xFF:02x}"
    return f"<U+{code:04X}>"


def explain(error: OSError) -> str:
    """The cause of a failed system call, without the file's name."""
    if error.errno in _REASONS:
        return tr(*_REASONS[error.errno])
    return printable(error.strerror or str(error))


def format_size(size: int) -> str:
    for unit, name in ((1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")):
        if size >= unit:
            return f"{size / unit:.1f}".removesuffix(".0") + " " + name
    return f"{size} B"
