"""A document's input history: a line for each commit, oldest first."""

import contextlib
import os
import stat
from collections.abc import Sequence
from pathlib import Path

from conversion.learning.entries import HistoryLine
from userdata.atomic import locked, write_private
from userdata.dictionaries.common import FORMAT_VERSION, check_version
from userdata.dictionaries.location import Location
from userdata.dictionaries.rows import format_time
from userdata.textfile import printable

SIZE_LIMIT = 256 << 10
_LONGEST_CELL = 2000
_VERSION = f"# kakite history format {FORMAT_VERSION}\n".encode()


def update_history(
    location: Location, path: Path, added: Sequence[HistoryLine], removed: Sequence[HistoryLine] = ()
) -> None:
    """Append commits and strike out undone ones. Past the limit the older half goes. Raises OSError, TextFileError."""
    gone = set(map(_encode, removed))
    new = b"".join(line for line in map(_encode, added) if line not in gone)
    if not new and not (gone and os.path.lexists(path)):
        return
    location.prepare()
    with locked(location.lock):
        old = b""
        with contextlib.suppress(FileNotFoundError):
            status = os.lstat(path)
            if stat.S_ISREG(status.st_mode):  # anything else, a symlink above all, is replaced
                with open(os.open(path, os.O_RDWR | os.O_APPEND | os.O_NOFOLLOW), "r+b") as file:
                    check_version([file.readline(200).decode(errors="replace")], path)
                    file.seek(max(0, status.st_size - SIZE_LIMIT))
                    old = file.read()
                    fits = len(old) + len(new) <= SIZE_LIMIT
                    if fits and not gone and old.endswith(b"\n") and status.st_nlink == 1:
                        file.write(new)
                        return
        # A last line with no end was cut short by a crash.
        kept = (line for line in old.splitlines(keepends=True) if line.endswith(b"\n") and line not in gone)
        data = b"".join(kept).removeprefix(_VERSION) + new
        if len(_VERSION) + len(data) > SIZE_LIMIT:
            data = data[data.index(b"\n", len(data) - SIZE_LIMIT // 2) + 1 :]
        write_private(path, _VERSION + data)


def _encode(line: HistoryLine) -> bytes:
    reading, text = (printable(cell, limit=_LONGEST_CELL) for cell in (line.reading, line.text))
    return f"{format_time(line.time)}\t{reading}\t{text}\n".encode()
