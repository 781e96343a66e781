"""The copies of the documents that a directory has learned: a private text file for each, a sentence a line."""

import contextlib
import errno
import hashlib
import json
import os
import re
import stat
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from conversion.learning.entries import MOST_CHARACTERS
from userdata.atomic import locked, remove_temporaries, replacing, sync_dir, temporaries
from userdata.dictionaries.common import Problem, Signature, signature
from userdata.dictionaries.location import Location
from userdata.language import tr
from userdata.textfile import TextFileError, printable

# Format 2 differs only in what it says of the file: that it is not prose, and that the writer asked for it by name.
_FORMAT, _FORMAT_OF_NAMED = 1, 2
_FOLDER = "documents"
_FILE_NAME = re.compile(r"[0-9a-f]{32}\.txt")
_HEADER = re.compile(r'# kakite document format (\d{1,9})(?: (".*"))?.*')
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ufffd]")
_MOST_BYTES = 4 * MOST_CHARACTERS


class Copy(NamedTuple):
    document: str  # its absolute path
    text: str
    is_named: bool  # it is not prose, and was learned because the writer named it
    file: str
    signature: Signature

    @property
    def time(self) -> int:
        return self.signature[2]


class Copies:
    """Each file is replaced whole, so a kill leaves the old or the new, and two editors never mix their writing.

    A document is named by its absolute path. Its file has the path from `directory`, so that both can be moved.
    """

    def __init__(self, location: Location, directory: Path) -> None:
        self.location, self.directory = location, directory
        self.folder = location.folder / _FOLDER
        self.of: dict[str, list[Copy]] = {}  # by document; a directory that was moved may have two of one
        self.problems: list[str] = []
        self._signature: Signature | None = None
        self._is_synced = True

    def is_stale(self) -> bool:
        return signature(self.folder) != self._signature

    def reload(self, room: float, pause: Callable[[], None] = lambda: None) -> int:
        """Read the files that have changed, the newest first, as far as there is room. Returns the characters."""
        self._signature = signature(self.folder)
        known = {copy.file: copy for copies in self.of.values() for copy in copies}
        read: dict[str, list[Copy]] = {}
        self.problems, size = [], 0
        for file, current in self._listing():
            pause()
            try:
                copy = known[file] if file in known and known[file].signature == current else self._parse(file)
            except FileNotFoundError:
                continue
            except (OSError, ValueError) as error:
                reason = error.strerror if isinstance(error, OSError) else str(error)
                self.problems.append(Problem(1, reason or "").describe(self.folder / file))
                continue
            if size + len(copy.text) > room:
                self.problems.append(over_limit(self.folder))
                break
            size += len(copy.text)
            read.setdefault(copy.document, []).append(copy)
        self.of = read
        return size

    def look_up(self, document: str, most_bytes: int = _MOST_BYTES) -> Copy | None:
        """Read one document's copy from the disk, without the others."""
        with contextlib.suppress(OSError, ValueError):
            if self._is_sound() and (copy := self._parse(self._file_of(document), most_bytes)).document == document:
                return copy
        return None

    def write(self, document: str, text: str, is_named: bool) -> None:
        """Call `sync` after the last. Raises OSError, or TextFileError if the file is from a newer kakite."""
        self.location.prepare()
        with locked(self.location.lock):
            was_read = not self.is_stale()
            with contextlib.suppress(FileExistsError):
                os.mkdir(self.folder, 0o700)
            if not self._is_sound():
                raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), str(self.folder))
            self._refuse_newer(file := self._file_of(document))
            version = _FORMAT_OF_NAMED if is_named else _FORMAT
            header = f"# kakite document format {version} {json.dumps(self._label(document))}\n"
            with replacing(self.folder / file, one_of_many=True) as new:
                new.write((header + text).encode())
            self._delete({copy.file for copy in self.of.get(document, ())} - {file}, was_read)
            self.of[document] = [Copy(document, text, is_named, file, signature(self.folder / file) or (0, 0, 0))]

    def remove(self, document: str) -> None:
        """Call `sync` after the last. Raises OSError."""
        with locked(self.location.lock):
            self._delete({copy.file for copy in self.of.pop(document, ())}, was_read=not self.is_stale())

    def sync(self) -> None:
        if not self._is_synced:
            sync_dir(self.folder)
            self._is_synced = True

    def _delete(self, files: set[str], was_read: bool) -> None:
        for file in files:
            (self.folder / file).unlink(missing_ok=True)
        self._is_synced = False
        if was_read:  # our own change is no reason to read the folder again
            self._signature = signature(self.folder)

    def remove_abandoned(self) -> None:
        """Delete what a killed writer left half written, here and beside the dictionary."""
        with contextlib.suppress(OSError):
            folders = [
                self.location.folder,
                *([self.folder] if os.path.isdir(self.folder) and self._is_sound() else []),
            ]
            if any(map(temporaries, folders)):
                with locked(self.location.lock):
                    for folder in folders:
                        remove_temporaries(folder)

    def _label(self, document: str) -> str:
        return document.removeprefix(os.path.join(self.directory, ""))

    def _file_of(self, document: str) -> str:
        return hashlib.sha256(os.fsencode(self._label(document))).hexdigest()[:32] + ".txt"

    def _is_sound(self) -> bool:
        """A stranger's repository may bring a link in place of the folder."""
        status = os.lstat(self.folder)
        return stat.S_ISDIR(status.st_mode) and status.st_uid == os.geteuid()

    def _listing(self) -> list[tuple[str, Signature]]:
        found = []
        with contextlib.suppress(OSError):
            for name in filter(_FILE_NAME.fullmatch, os.listdir(self.folder) if self._is_sound() else ()):
                with contextlib.suppress(OSError):
                    if stat.S_ISREG((status := os.lstat(self.folder / name)).st_mode):
                        found.append((name, (status.st_ino, status.st_size, status.st_mtime_ns)))
        return sorted(found, key=lambda each: (-each[1][2], each[0]))

    def _parse(self, name: str, most_bytes: int = _MOST_BYTES) -> Copy:
        with open(os.open(self.folder / name, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
            header = _HEADER.match(file.readline(1 << 16).decode(errors="replace"))
            if header and int(header[1]) > _FORMAT_OF_NAMED:
                raise _Newer(
                    tr(
                        "it is from a newer kakite, and is left untouched",
                        "新しい kakite の形式なので、読み書きしません",
                    )
                )
            if not header or not header[2] or "\0" in (label := json.loads(header[2])):
                raise ValueError(tr("it does not name a document", "文書の名前がありません"))
            status = os.fstat(file.fileno())
            text = file.read(min(status.st_size, most_bytes)).decode(errors="replace")
        os.fsencode(label)  # raises if no file can have this name
        return Copy(
            os.path.normpath(self.directory / label),
            _CONTROL.sub("", text[: text.rfind("\n") + 1]),
            int(header[1]) == _FORMAT_OF_NAMED,
            name,
            (status.st_ino, status.st_size, status.st_mtime_ns),
        )

    def _refuse_newer(self, name: str) -> None:
        try:
            self._parse(name, most_bytes=0)
        except _Newer as error:
            raise TextFileError(f"{printable(self.folder / name)}: {error}") from error
        except (OSError, ValueError):
            pass  # missing or damaged, and about to be replaced


class _Newer(ValueError):
    """The file is in a later format."""


def document_name(path: Path) -> str:
    return os.path.realpath(path)


def over_limit(name: Path | str) -> str:
    most, shown = f"{MOST_CHARACTERS:,}", printable(name)
    return tr(
        f"Not learned: the limit is {most} characters (see kakite dict forget): {shown}",
        f"学習できるのは {most} 文字までです（kakite dict forget で減らせます）: {shown}",
    )
