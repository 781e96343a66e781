"""The prose of the documents that a directory has learned: a private text file for each, a sentence a line."""

import contextlib
import errno
import hashlib
import json
import os
import re
import stat
from collections.abc import Callable, Iterable
from pathlib import Path

from conversion.learning.entries import MOST_CHARACTERS
from userdata.atomic import locked, write_private
from userdata.dictionaries.common import Problem, Signature, signature
from userdata.dictionaries.location import Location
from userdata.language import tr
from userdata.textfile import TextFileError, printable

FORMAT_VERSION = 1
_FOLDER = "documents"
_FILE_NAME = re.compile(r"[0-9a-f]{32}\.txt")
_HEADER = re.compile(r'# kakite document format (\d{1,9})(?: (".*"))?.*')
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ufffd]")
_MOST_BYTES = 4 * MOST_CHARACTERS


class Documents:
    """Each file is replaced whole, so a kill leaves the old or the new, and two editors never mix their writing.

    A document is named by its absolute path. Its file has the path from `directory`, so that both can be moved.
    """

    def __init__(self, location: Location, directory: Path) -> None:
        self.location, self.directory = location, Path(os.path.realpath(directory))
        self.folder = location.folder / _FOLDER
        self.texts: dict[str, str] = {}
        self.times: dict[str, int] = {}  # when each was stored
        self.size = 0  # characters
        self.problems: list[str] = []
        self._read: dict[str, tuple[Signature, str, str]] = {}  # by file name: its signature, document and text
        self._signature: Signature | None = None

    def is_stale(self) -> bool:
        return signature(self.folder) != self._signature

    def reload(self, room: int = MOST_CHARACTERS, pause: Callable[[], None] = lambda: None) -> None:
        """Read the files that have changed, the newest first, as far as there is room. This writes nothing."""
        self._signature = signature(self.folder)
        known, read, self.problems = self._read, {}, []
        for name, current in self._listing():
            pause()
            try:
                read[name] = (
                    known[name] if name in known and known[name][0] == current else (current, *self._parse(name))
                )
            except FileNotFoundError:
                continue
            except (OSError, ValueError) as error:
                reason = error.strerror if isinstance(error, OSError) else str(error)
                self.problems.append(Problem(1, reason or "").describe(self.folder / name))
                continue
            if (room := room - len(read[name][2])) < 0:
                del read[name]
                self.problems.append(_over_limit(self.folder))
                break
        self._take(read)

    def missing(self) -> list[str]:
        """The learned documents that are no longer there."""
        return [document for document in self.texts if not os.path.lexists(document)]

    def store(self, document: str, text: str, missing: Iterable[str] = ()) -> str:
        """Keep `text` as all that a document says, or nothing if it is empty, and return what it replaces.

        A new document that has most of a `missing` one's text is that one under another name.
        Raises OSError, or TextFileError if there is no room or the file is from a newer kakite.
        """
        if self.is_stale():
            self.reload()
        if self.texts.get(document, "") == text:
            return text
        self.location.prepare()
        with locked(self.location.lock):
            with contextlib.suppress(FileExistsError):
                os.mkdir(self.folder, 0o700)
            if not self._is_sound():
                raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), str(self.folder))
            if self.is_stale():
                self.reload()
            former = document if document in self.texts else self._renamed(text, missing)
            old = self.texts.get(former, "")
            if self.size - len(old) + len(text) > MOST_CHARACTERS:
                raise TextFileError(_over_limit(document))
            label = (
                os.path.relpath(document, self.directory) if Path(document).is_relative_to(self.directory) else document
            )
            name = hashlib.sha256(os.fsencode(label)).hexdigest()[:32] + ".txt"
            read = {other: each for other, each in self._read.items() if each[1] != former}
            if text:
                self._refuse_newer(name)
                header = f"# kakite document format {FORMAT_VERSION} {json.dumps(label)}\n"
                write_private(self.folder / name, (header + text).encode())
                read[name] = (signature(self.folder / name) or (0, 0, 0), document, text)
            for other in self._read.keys() - read.keys():
                (self.folder / other).unlink(missing_ok=True)
            self._signature = signature(self.folder)
            self._take(read)
        return old

    def _take(self, read: dict[str, tuple[Signature, str, str]]) -> None:
        self._read, self.texts = read, {document: text for _, document, text in read.values()}
        self.times = {document: found[2] for found, document, _ in read.values()}
        self.size = sum(map(len, self.texts.values()))

    def _renamed(self, text: str, missing: Iterable[str]) -> str:
        lines = set(text.split("\n")[:-1]) if missing else set()
        for document in missing:
            old = self.texts.get(document, "").split("\n")[:-1]
            if 2 * sum(line in lines for line in old) > len(old):
                return document
        return ""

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

    def _parse(self, name: str) -> tuple[str, str]:
        with open(os.open(self.folder / name, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
            header = _HEADER.match(file.readline(1 << 16).decode(errors="replace"))
            if header and int(header[1]) > FORMAT_VERSION:
                raise _Newer(
                    tr(
                        "it is from a newer kakite, and is left untouched",
                        "新しい kakite の形式なので、読み書きしません",
                    )
                )
            if not header or not header[2] or "\0" in (label := json.loads(header[2])):
                raise ValueError(tr("it does not name a document", "文書の名前がありません"))
            text = file.read(min(os.fstat(file.fileno()).st_size, _MOST_BYTES)).decode(errors="replace")
        os.fsencode(label)  # raises if no file can have this name
        return os.path.normpath(self.directory / label), _CONTROL.sub("", text[: text.rfind("\n") + 1])

    def _refuse_newer(self, name: str) -> None:
        try:
            self._parse(name)
        except _Newer as error:
            raise TextFileError(f"{printable(self.folder / name)}: {error}") from error
        except (OSError, ValueError):
            pass  # missing or damaged, and about to be replaced


class _Newer(ValueError):
    """The file is in a later format."""


def document_name(path: Path) -> str:
    return os.path.realpath(path)


def _over_limit(name: Path | str) -> str:
    most, shown = f"{MOST_CHARACTERS:,}", printable(name)
    return tr(
        f"Not learned: the limit is {most} characters (see kakite dict forget): {shown}",
        f"学習できるのは {most} 文字までです（kakite dict forget で減らせます）: {shown}",
    )
