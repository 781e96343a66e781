"""Writing a journal of unsaved edits, and finding those that crashes left."""

import contextlib
import os
import threading
from pathlib import Path
from typing import NamedTuple

from userdata.atomic import sync_dir, sync_file
from userdata.recovery import owned, records
from userdata.recovery.records import Contents, Edit, Header
from userdata.textfile import TextFileError, explain, printable, read_bytes
from userdata.textfile.reading import out_of_memory

_SUFFIX = ".journal"
_SYNC_SECONDS = 0.5
_READ_LIMIT = 4 << 30


class Journal:
    """An append-only file. A record is safe from a kill once written, and from a power cut half a second later.

    Writing raises OSError, and then leaves the journal as it was, so the same record can be tried again.
    """

    def __init__(self, header: Header) -> None:
        self.path, self._descriptor = owned.create(owned.key_of(Path(header.path) if header.path else None), _SUFFIX)
        self._size = 0
        self._timer: threading.Timer | None = None
        try:
            self._append(records.header_record(header))
        except OSError:
            self.discard()
            raise

    @property
    def was_deleted(self) -> bool:
        return os.fstat(self._descriptor).st_nlink == 0

    def add_edits(self, edits: list[Edit]) -> None:
        self._append(records.edits_record(edits))

    def add_base(self, text: str) -> None:
        self._append(records.base_record(text))

    def sync(self) -> None:
        # By name, because the timer's thread may get here after the descriptor has been closed and reused.
        self._timer = None
        with contextlib.suppress(OSError), self.path.open("rb") as file:
            sync_file(file.fileno())
            sync_dir(self.path.parent)

    def close(self) -> None:
        """Leave the journal for a later kakite to recover."""
        if timer := self._timer:
            timer.cancel()
        self.sync()
        os.close(self._descriptor)

    def discard(self) -> None:
        owned.remove(self.path)
        self.close()

    def _append(self, record: bytes) -> None:
        view = memoryview(record)
        try:
            while view:
                view = view[os.write(self._descriptor, view) :]
        except BaseException:
            os.ftruncate(self._descriptor, self._size)
            raise
        self._size += len(record)
        if self._timer is None:
            self._timer = timer = threading.Timer(_SYNC_SECONDS, self.sync)
            timer.daemon = True
            try:
                timer.start()
            except RuntimeError:  # no room for a thread under a memory cap
                self.sync()


class Orphan(NamedTuple):
    """A journal whose editor is gone."""

    path: Path
    time: float

    def header(self) -> Header:
        try:
            with self.path.open("rb") as file:
                return records.parse_header(file.readline(1 << 16))
        except (OSError, TextFileError) as error:
            raise self._unusable(error) from error

    def read(self) -> Contents:
        try:
            return records.parse(read_bytes(self.path, _READ_LIMIT)[0])
        except (OSError, TextFileError) as error:
            raise self._unusable(error) from error
        except MemoryError:
            raise out_of_memory(self.path) from None

    def discard(self) -> None:
        owned.remove(self.path)

    def set_aside(self) -> None:
        """Stop offering a journal that could not be used in full, but keep it for the user to look into."""
        self.path.rename(self.path.with_suffix(".kept"))

    def _unusable(self, error: Exception) -> TextFileError:
        cause = explain(error) if isinstance(error, OSError) else error
        return TextFileError(f"{cause} ({printable(self.path)})")


def orphans_of(document: Path | None) -> list[Orphan]:
    """A file's abandoned journals, or with None those of unnamed buffers. The newest comes first."""
    return _orphans(owned.key_of(document) + "-")


def all_orphans() -> list[Orphan]:
    return _orphans("")


def _orphans(prefix: str) -> list[Orphan]:
    found = []
    for path in owned.listing(_SUFFIX):
        if path.name.startswith(prefix) and path.is_file() and not owned.is_in_use(path):
            with contextlib.suppress(OSError):
                if (status := path.stat()).st_size:
                    found.append(Orphan(path, status.st_mtime))
                else:
                    owned.remove(path)
    return sorted(found, key=lambda orphan: orphan.time, reverse=True)
