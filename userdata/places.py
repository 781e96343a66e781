"""What is kept between runs: where the cursor and the marks were in each file, and what was typed at prompts.

Editors hand in only what they changed, and each change is merged into the file as it then is. So any number of them
can run at once, and one that is killed leaves the file as it was.
"""

import json
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from userdata.atomic import locked, write_private
from userdata.paths import make_private_dir, state_dir
from userdata.textfile import TextFileError, read_bytes

FORMAT = "kakite-places"
FORMAT_VERSION = 1
MOST_FILES = 500
MOST_ANSWERS = 200  # in each history
LONGEST_ANSWER = 1000
_SIZE_LIMIT = 16 << 20

Point = tuple[int, int]  # a line and a character in it, from 0
MarkKey = tuple[str, str]  # a kind of mark, such as "vim" or "bookmark", and a name


class Place(NamedTuple):
    path: str
    point: Point


class Saved(NamedTuple):
    """The encoding of a saved file that detection would not find, for as long as the file has these bytes."""

    encoding: str
    size: int
    checksum: int


@dataclass
class Visit:
    time: float = 0
    cursor: Point | None = None
    marks: dict[MarkKey, Point | None] = field(default_factory=dict)  # in a change, None removes a mark
    saved: Saved | None = None


@dataclass
class Places:
    """The whole store, or a change to it."""

    files: dict[str, Visit] = field(default_factory=dict)
    named: dict[MarkKey, Place | None] = field(default_factory=dict)  # marks that say which file, too; never dropped
    histories: dict[str, list[str]] = field(default_factory=dict)  # the newest last

    def __bool__(self) -> bool:
        return bool(self.files or self.named or self.histories)

    def merge(self, change: "Places") -> None:
        for path, new in change.files.items():
            visit = self.files.setdefault(path, Visit())
            if new.cursor is not None and new.time >= visit.time:
                visit.time, visit.cursor = new.time, new.cursor
            visit.marks |= new.marks
            visit.saved = new.saved or visit.saved
        self.named |= change.named
        for name, answers in change.histories.items():
            latest = dict.fromkeys(reversed([*self.histories.get(name, []), *answers]))
            self.histories[name] = [each for each in reversed(latest) if len(each) <= LONGEST_ANSWER][-MOST_ANSWERS:]

    def recent(self) -> list[str]:
        """The files, the one last used first."""
        return sorted(self.files, key=lambda path: -self.files[path].time)


class _NewerError(Exception):
    pass


def store_path() -> Path:
    return state_dir() / "places.json"


def load() -> Places:
    """What is stored, or nothing if it cannot be read."""
    try:
        return _read(store_path())
    except (OSError, ValueError, _NewerError):
        return Places()


def store(change: Places) -> None:
    """Merge a change into the file. Raises OSError.

    A file from a newer kakite is left untouched, and a damaged one is set aside.
    """
    path = store_path()
    make_private_dir(path.parent)
    with locked(path.with_suffix(".lock")):
        try:
            places = _read(path)
        except FileNotFoundError:
            places = Places()
        except _NewerError:
            return
        except ValueError:
            os.replace(path, path.with_suffix(".damaged"))
            places = Places()
        places.merge(change)
        write_private(path, _encode(places))


def remove_answers(is_gone: Callable[[str], bool]) -> None:
    """Take answers out of the prompts' histories. Raises OSError."""
    if doomed := {each for answers in load().histories.values() for each in answers if is_gone(each)}:
        with locked(store_path().with_suffix(".lock")):
            if places := load():
                for answers in places.histories.values():
                    answers[:] = [each for each in answers if each not in doomed]
                write_private(store_path(), _encode(places))


def _encode(places: Places) -> bytes:
    files = {
        path: {
            "time": visit.time,
            "cursor": visit.cursor,
            "marks": [[*key, *point] for key, point in visit.marks.items() if point],
            "saved": visit.saved,
        }
        for path in places.recent()[:MOST_FILES]
        for visit in [places.files[path]]
    }
    named = [[*key, place.path, *place.point] for key, place in places.named.items() if place]
    whole = {"format": FORMAT, "version": FORMAT_VERSION, "files": files, "named": named, "histories": places.histories}
    # A surrogate stands for an invalid byte in a file's name, and JSON can hold one only as an escape.
    return json.dumps(whole, ensure_ascii=False).encode("utf-8", "backslashreplace") + b"\n"


def _read(path: Path) -> Places:
    """Raises OSError, _NewerError, or ValueError if the file is damaged."""
    try:
        whole = json.loads(read_bytes(path, _SIZE_LIMIT)[0])
        if whole["format"] == FORMAT and whole["version"] > FORMAT_VERSION:
            raise _NewerError
        return Places(
            {_path(name): _visit(each) for name, each in whole["files"].items()},
            {
                (_text(kind), _text(name)): Place(_path(file), _point(point))
                for kind, name, file, *point in whole["named"]
            },
            {name: list(map(_text, answers)) for name, answers in whole["histories"].items()},
        )
    except (LookupError, TypeError, AttributeError, OverflowError, RecursionError, TextFileError) as error:
        raise ValueError("not a store of places") from error


def _visit(record: dict[str, Any]) -> Visit:
    cursor, saved = record["cursor"], record["saved"]
    return Visit(
        float(record["time"]),
        None if cursor is None else _point(cursor),
        {(_text(kind), _text(name)): _point(point) for kind, name, *point in record["marks"]},
        None if saved is None else Saved(_text(saved[0]), *_point(saved[1:])),
    )


def _point(numbers: list[Any]) -> Point:
    line, column = (max(0, int(number)) for number in numbers)
    return line, column


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(value)
    return value


def _path(value: object) -> str:
    if b"\0" in os.fsencode(name := _text(value)):
        raise ValueError(name)
    return name
