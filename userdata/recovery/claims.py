"""Knowing that another kakite has a file open, without leaving anything beside the file."""

import contextlib
import os
from pathlib import Path

from userdata.recovery import owned

_SUFFIX = ".open"


class Claim:
    """Marks a document as open until `release`. It only warns, so failing to make the mark is no error."""

    def __init__(self, document: Path) -> None:
        self.rival: str | None = None
        """The process number of another kakite that had the file open first."""
        self._file: tuple[Path, int] | None = None
        key, inode = owned.key_of(document), "0"
        with contextlib.suppress(OSError):
            if (status := document.stat()).st_nlink > 1:  # the same file may be open under another name
                inode = f"{status.st_dev:x}.{status.st_ino:x}"
        for path in owned.listing(_SUFFIX):
            other_key, other_inode, process, *_ = [*path.name.split("-"), "", ""]
            if not owned.is_in_use(path):
                owned.remove(path)
            elif other_key == key or other_inode == inode != "0":
                self.rival = process
        with contextlib.suppress(OSError):
            self._file = owned.create(f"{key}-{inode}", _SUFFIX)

    def release(self) -> None:
        if self._file is not None:
            owned.remove(self._file[0])
            os.close(self._file[1])
            self._file = None
