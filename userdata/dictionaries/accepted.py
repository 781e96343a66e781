"""What the writer has told the proofreader is right: a word or phrase as written, and the proposal turned down."""

import contextlib
import os
from pathlib import Path

from userdata.atomic import locked, write_private
from userdata.dictionaries.common import encode_lines, read_own_file
from userdata.dictionaries.location import Location

_VERSION = "# kakite accepted format 1"
_SIZE_LIMIT = 4 << 20

Accepted = tuple[str, str]


def accepted_file(location: Location) -> Path:
    return location.folder / "accepted.txt"


def _lines(path: Path) -> list[str]:
    """A symlink may be a stranger's, so it is never followed."""
    with contextlib.suppress(FileNotFoundError):
        if not os.path.islink(path):
            return read_own_file(path, _SIZE_LIMIT)
    return []


def read_accepted(location: Location) -> set[Accepted]:
    """Raises OSError or TextFileError."""
    rows = (line.split() for line in _lines(accepted_file(location)) if not line.startswith("#"))
    return {(row[0], row[1]) for row in rows if len(row) > 1}


def add_accepted(location: Location, accepted: Accepted) -> None:
    """Raises OSError or TextFileError."""
    location.prepare()
    with locked(location.lock):
        path = accepted_file(location)
        write_private(path, encode_lines(dict.fromkeys([_VERSION, *_lines(path), "\t".join(accepted)])))
