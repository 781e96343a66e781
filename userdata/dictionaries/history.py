"""A document's input history: a line for each commit, oldest first."""

import contextlib
import os
import stat
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from conversion.learning.entries import HistoryLine
from userdata.atomic import locked, write_private
from userdata.dictionaries.common import FORMAT_VERSION, Signature, check_version, signature
from userdata.dictionaries.location import Location
from userdata.dictionaries.rows import format_time, parse_time
from userdata.textfile import TextFileError, printable

SIZE_LIMIT = 256 << 10
_READ_LIMIT = 1 << 20  # of the histories of a directory's other documents, the latest first
_LONGEST_CELL = 2000
_VERSION = f"# kakite history format {FORMAT_VERSION}\n".encode()


class HistoryFiles:
    """The histories of one directory, each read again only when something else has changed it."""

    def __init__(
        self, location: Location, counts: Callable[[str], bool] = lambda name: True, others: Iterable[Location] = ()
    ) -> None:
        """`counts` is asked about each document's name. The histories in `others` are only read."""
        self._location, self._counts, self._others = location, counts, list(others)
        self._read: dict[Path, Signature] = {}
        self.wanted: frozenset[Path] = frozenset()  # those of the open documents, which are read whatever their age

    def unread(self) -> dict[Path, Signature | None]:
        """The files that have changed since they were read, with None for one that is gone."""
        paths = [
            path
            for location in (self._location, *self._others)
            for path in history_files(location)
            if path in self.wanted or self._counts(path.stem)
        ]
        present = {path: found for path in paths if (found := signature(path))}
        changed: dict[Path, Signature | None] = {path: None for path in list(self._read) if path not in present}
        room = _READ_LIMIT
        for path, found in sorted(present.items(), key=lambda item: -item[1][2]):
            room -= min(found[1], SIZE_LIMIT)
            if (room >= 0 or path in self.wanted) and found != self._read.get(path):
                changed[path] = found
        return changed

    def read(self) -> dict[Path, list[HistoryLine]]:
        """The lines of each file that has changed."""
        lines = {}
        for path, found in self.unread().items():
            lines[path] = read_history(path)
            if found:
                self._read[path] = found
            else:
                del self._read[path]
        return lines

    def update(self, path: Path, added: Sequence[HistoryLine], removed: Sequence[HistoryLine]) -> None:
        """The caller has these changes already, so they are no reason to read the file again."""
        was_read = signature(path) == self._read.get(path)
        update_history(self._location, path, added, removed)
        if was_read and (found := signature(path)):
            self._read[path] = found


def history_files(location: Location) -> list[Path]:
    try:
        return [location.folder / name for name in sorted(os.listdir(location.folder)) if name.endswith(".history")]
    except OSError:
        return []


def read_history(path: Path) -> list[HistoryLine]:
    """Damaged lines are passed over. A file that cannot be used has none, and writing to it tells the user why."""
    try:
        with open(os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
            status = os.fstat(file.fileno())
            if not stat.S_ISREG(status.st_mode):
                return []
            check_version([file.readline(200).decode(errors="replace")], path)
            file.seek(max(0, status.st_size - SIZE_LIMIT))
            data = file.read(SIZE_LIMIT)
    except (OSError, TextFileError):
        return []
    lines = []
    for row in data.decode("utf-8-sig", "replace").split("\n")[:-1]:  # a last line with no end was cut short by a crash
        cells = row.removesuffix("\r").split("\t")
        if len(cells) == 3 and "\ufffd" not in row and (time := parse_time(cells[0], 0)):
            lines.append(HistoryLine(time, printable(cells[1]), printable(cells[2])))
    return lines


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
        kept = (
            line
            for line in old.replace(b"\r\n", b"\n").splitlines(keepends=True)
            if line.endswith(b"\n") and line not in gone
        )
        data = b"".join(kept).removeprefix(_VERSION) + new
        if len(_VERSION) + len(data) > SIZE_LIMIT:
            data = data[data.index(b"\n", len(data) - SIZE_LIMIT // 2) + 1 :]
        write_private(path, _VERSION + data)


def remove_history(location: Location, path: Path) -> None:
    """Raises OSError."""
    with locked(location.lock):
        path.unlink(missing_ok=True)


def _encode(line: HistoryLine) -> bytes:
    reading, text = (printable(cell, limit=_LONGEST_CELL) for cell in (line.reading, line.text))
    return f"{format_time(line.time)}\t{reading}\t{text}\n".encode()
