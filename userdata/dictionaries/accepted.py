"""What the writer has told the proofreader is right: a word or phrase as written, and the proposal turned down."""

import contextlib
import os
from collections.abc import Callable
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
    places = [location, *([Location(location.instead_of)] if location.instead_of else [])]
    rows = (line.split() for place in places for line in _lines(accepted_file(place)) if not line.startswith("#"))
    return {(row[0], row[1]) for row in rows if len(row) > 1}


def add_accepted(location: Location, accepted: Accepted) -> None:
    """Raises OSError or TextFileError."""
    location.prepare()
    with locked(location.lock):
        path = accepted_file(location)
        write_private(path, encode_lines(dict.fromkeys([_VERSION, *_lines(path), "\t".join(accepted)])))


def remove_accepted(location: Location, is_gone: Callable[[str], bool]) -> None:
    """Take out the lines whose text `is_gone`. Raises OSError or TextFileError."""
    path = accepted_file(location)
    rows = {line: line.split() for line in _lines(path) if not line.startswith("#")}
    if doomed := {line for line, row in rows.items() if row and is_gone(row[0])}:
        with locked(location.lock):
            write_private(path, encode_lines(line for line in _lines(path) if line not in doomed))
