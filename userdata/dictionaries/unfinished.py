"""The terms that an unfinished `dict learn` has found so far, from which the next run goes on."""

import contextlib
import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from userdata.atomic import locked, write_private
from userdata.dictionaries.location import Location

_VERSION = b"# kakite unfinished format 1\n"  # then a line of JSON for each passage


def _path(location: Location) -> Path:
    return location.folder / "unfinished.log"


def read_unfinished(location: Location) -> Iterator[Any]:
    """It only saves time, so a file or a line that cannot be used is passed over."""
    with contextlib.suppress(OSError):
        descriptor = os.open(_path(location), os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK)
        with open(descriptor, "rb") as file:
            for line in file if file.readline(len(_VERSION)) == _VERSION else ():
                with contextlib.suppress(ValueError, RecursionError):
                    yield json.loads(line)


def begin_unfinished(location: Location, records: Iterable[object]) -> None:
    """Raises OSError."""
    location.prepare()
    with locked(location.lock):
        write_private(_path(location), _VERSION + b"".join(map(_encode, records)))


def add_unfinished(location: Location, record: object) -> None:
    """Nothing is added once the file was discarded. Raises OSError."""
    with contextlib.suppress(FileNotFoundError):
        descriptor = os.open(_path(location), os.O_WRONLY | os.O_APPEND | os.O_NOFOLLOW)
        with open(descriptor, "wb") as file:
            file.write(_encode(record))


def discard_unfinished(location: Location) -> None:
    """When the run ends, and whenever text is deleted or forgotten, since it may hold that text's terms."""
    with contextlib.suppress(FileNotFoundError, NotADirectoryError):
        _path(location).unlink()


def _encode(record: object) -> bytes:
    return json.dumps(record, ensure_ascii=False, separators=(",", ":")).encode() + b"\n"
