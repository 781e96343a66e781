"""A directory's dictionary file, shared with other editors and with edits by hand."""

import os
import time
from collections.abc import Mapping
from dataclasses import replace

from conversion.learning.entries import Change, Entry, Key, Term
from userdata.atomic import locked, replacing, sync_file
from userdata.dictionaries import rows
from userdata.dictionaries.common import (
    FORMAT_VERSION,
    VERSION_LINE,
    BadLine,
    Problem,
    Signature,
    encode_lines,
    read_own_file,
    signature,
)
from userdata.dictionaries.location import Location
from userdata.language import tr
from userdata.textfile import read_rows
from userdata.textfile.messages import format_size
from userdata.textfile.reading import problem

SIZE_LIMIT = 32 << 20
_ATTEMPTS = 5


class _Overtaken(Exception):
    """Something that takes no lock wrote the file while we were writing ours."""


class DictionaryFile:
    """Changes are merged into the file as it is now. Every line that they do not concern stays as it was."""

    def __init__(self, location: Location) -> None:
        self.location = location
        self.problems: list[Problem] = []
        self.entries: dict[Key, Entry] = {}
        self._lines: dict[Key | int, str] = {}  # in order; comments and damaged lines are under their numbers
        self._signature: Signature | None = None
        self._saved = 0  # the time in the version line
        self._opened = time.time_ns() // 1_000_000 - 1
        self._waiting: list[tuple[Key, Change]] = []  # kept after a failure, for the next try
        self._differing: set[Key] = set()

    def is_stale(self) -> bool:
        return signature(self.location.dictionary) != self._signature

    def sync(self, changes: Mapping[Key, Change]) -> dict[Key, Entry | None]:
        """Store changes, and return the entries that are now otherwise than the caller left them.

        Raises OSError or TextFileError, and then keeps the changes for the next call.
        """
        self._waiting += changes.items()
        self.reload()
        if self._waiting:
            self.location.prepare()
            with locked(self.location.lock):
                for attempt in reversed(range(_ATTEMPTS)):
                    self.reload()
                    try:
                        self._write(insist=attempt == 0)
                        break
                    except _Overtaken:
                        continue
        differing, self._differing = self._differing, set()
        return {key: self.entries.get(key) for key in differing}

    def reload(self) -> None:
        """Read the file again if it has changed. This writes nothing."""
        current = signature(self.location.dictionary)
        if current == self._signature:
            return
        earlier, earlier_saved = self.entries, self._saved
        try:
            lines = read_own_file(self.location.dictionary, SIZE_LIMIT)
        except FileNotFoundError:
            lines, current = [], None
        self._parse(lines, current[2] // 1_000_000 if current else 0)
        self._signature = current
        self._differing.update(key for key in earlier | self.entries if earlier.get(key) != self.entries.get(key))
        if current and self._saved < earlier_saved:
            self._restore(earlier, since=max(self._saved, self._opened))

    def _restore(self, earlier: Mapping[Key, Entry], since: int) -> None:
        """The file went back in time: someone edited an older copy. What was learned after it was not deleted."""
        restored = []
        for key, entry in earlier.items():
            edited = self.entries.get(key)
            if entry.last_used > since and (edited is None or edited.last_used < entry.last_used):
                if isinstance(entry, Term) and isinstance(edited, Term) and edited.threshold is not None:
                    entry = replace(entry, threshold=edited.threshold, first_similarity=None)
                restored.append((key, Change(edited, entry)))
        self._waiting[:0] = restored

    def _parse(self, lines: list[str], default_time: int) -> None:
        known = {line: self.entries[key] for key, line in self._lines.items() if isinstance(key, tuple)}
        parsed: dict[int, Entry] = {}
        self.problems = []
        for number, cells, line, heading in read_rows(["" if line in known else line for line in lines]):
            try:
                if len(cells) == 1:  # it may have another separator than the rest
                    cells = next((row.cells for row in read_rows([line])), cells)
                if not (heading and len(cells) > 1) and not VERSION_LINE.fullmatch(line):
                    parsed[number] = rows.parse_entry(cells, default_time)
            except BadLine as error:
                self.problems.append(Problem(number, str(error), line))
        self.entries, self._lines, self._saved = {}, {}, 0
        for number, line in enumerate(lines, 1):
            if entry := known.get(line) or parsed.get(number):
                key = entry.key
                # The later of two lines for one entry counts. Whatever a spreadsheet did to a line is undone.
                self.entries[key] = entry
                self._lines[key] = line if line in known or _is_plain(line) else rows.format_entry(entry)
            elif found := VERSION_LINE.fullmatch(line):
                self._saved = rows.parse_time(found[2] or "", 0)
            else:
                self._lines[number] = line

    def _write(self, insist: bool) -> None:
        entries, lines = dict(self.entries), dict(self._lines) or {0: rows.COLUMNS}
        saved = max(time.time_ns() // 1_000_000, self._saved + 1)
        for key, change in self._waiting:
            entry = change.onto(entries.get(key))
            if entry != change.after:
                self._differing.add(key)
            if entry is None:
                entries.pop(key, None)
                lines.pop(key, None)
            else:
                entries[key], lines[key] = entry, rows.format_entry(entry)
                saved = max(saved, entry.last_used)
        version = f"# kakite dictionary format {FORMAT_VERSION} saved {rows.format_time(saved)}"
        path = self.location.dictionary
        if len(data := encode_lines([version, *lines.values()])) > SIZE_LIMIT:
            most = format_size(SIZE_LIMIT)
            raise problem(
                path,
                tr(
                    f"it would be over {most}, too large to read again; delete some of its lines",
                    f"{most} を超えると読み込めなくなるため、保存しません。不要な行を削除してください",
                ),
            )
        with replacing(path) as file:
            file.write(data)
            file.flush()
            sync_file(file.fileno())  # the slow part comes before the check, to leave no time after it
            status = os.fstat(file.fileno())
            if self.is_stale() and not insist:
                raise _Overtaken
        self.entries, self._lines, self._saved, self._waiting = entries, lines, saved, []
        self._signature = status.st_ino, status.st_size, status.st_mtime_ns


def _is_plain(line: str) -> bool:
    return line.count("\t") >= 5
