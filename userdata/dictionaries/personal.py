"""The personal dictionary, which serves every directory: the user's own words, and large imports apart from them."""

import contextlib
import mmap
import os
from collections.abc import Callable, Iterable, Sequence
from itertools import filterfalse
from pathlib import Path

from conversion.learning.entries import UserWord
from userdata.atomic import locked, write_private
from userdata.dictionaries.common import (
    FORMAT_VERSION,
    VERSION_LINE,
    Problem,
    Signature,
    encode_lines,
    read_own_file,
    signature,
)
from userdata.dictionaries.tables import OWN, Table
from userdata.language import tr
from userdata.paths import data_dir, make_private_dir
from userdata.textfile import TextFileError

MOST_WORDS = 1_000_000
SIZE_LIMIT = 128 << 20
BULK_FROM = 5000  # an import of this many words is a general dictionary, not one person's vocabulary

_VERSION = f"# kakite words format {FORMAT_VERSION}"
_INDEX_KEPT_FROM = 16 << 10  # bytes; a smaller file is compiled in a moment


def too_many_words() -> TextFileError:
    return TextFileError(
        tr(f"a dictionary holds at most {MOST_WORDS:,} words", f"辞書に入る単語は {MOST_WORDS:,} 語までです")
    )


class WordFile:
    """One text file of user words. Its methods raise OSError or TextFileError."""

    def __init__(self, bulk: bool = False) -> None:
        self.bulk = bulk
        self.path = data_dir() / ("bulk-words.txt" if bulk else "words.txt")
        self.problems: list[Problem] = []
        self._written: tuple[Signature | None, list[UserWord]] | None = None  # saves parsing an import twice

    def read(self) -> list[UserWord]:
        if self._written and self._written[0] == signature(self.path):
            return self._written[1]
        return list(self._read()[1].values())

    def change(self, add: Iterable[UserWord] = (), remove: Callable[[UserWord], bool] = lambda word: False) -> int:
        """Add the words that are new, remove others, and count both. Every other line stays as it was written."""
        make_private_dir(self.path.parent)
        with locked(self.path.with_suffix(".lock")):
            table, words = self._read()
            removed = {number for number, word in words.items() if remove(word)}
            kept = [word for number, word in words.items() if number not in removed]
            known = {word[:3] for word in kept}
            new = []
            for word in add:
                if word[:3] not in known:
                    known.add(word[:3])
                    new.append(word)
            if new and len(known) > MOST_WORDS:
                raise too_many_words()
            if new or removed:
                table.append(new)
                lines = (line for number, line in enumerate(table.lines, 1) if number not in removed)
                data = encode_lines([_VERSION, *filterfalse(VERSION_LINE.fullmatch, lines)])
                if new and len(data) > SIZE_LIMIT:
                    raise too_many_words()
                write_private(Path(os.path.realpath(self.path)), data)  # people link it into their dotfiles
                if not self.problems:
                    self._written = signature(self.path), kept + new
        return len(new) + len(removed)

    def index(
        self, compile_words: Callable[[Sequence[UserWord], bool], bytes], version: int, write: bool = True
    ) -> bytes | mmap.mmap:
        """The words as compiled. A large file's index is kept beside it, under a name that ties it to that file."""
        self.problems = []
        state = signature(self.path)
        if state is None or state[1] < _INDEX_KEPT_FROM:
            return compile_words(self.read(), self.bulk)
        prefix = f"{self.path.stem}.{version}-{state[1]}-{state[2]}"
        for kept in self.path.parent.glob(f"{prefix}-*.index"):
            with contextlib.suppress(OSError, ValueError), kept.open("rb") as file:
                mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
                if kept.stem == f"{prefix}-{len(mapped)}":  # it has not been cut short
                    return mapped
        data = compile_words(self.read(), self.bulk)
        # With no index, damaged lines are reported at every start. A bulk file is too slow to read for that.
        if write and (self.bulk or not self.problems):
            with contextlib.suppress(OSError):
                for stale in self.path.parent.glob(f"{self.path.stem}.*.index"):
                    stale.unlink()
                write_private(self.path.with_name(f"{prefix}-{len(data)}.index"), data)
        return data

    def _read(self) -> tuple[Table, dict[int, UserWord]]:
        """The file, and its words by line number."""
        self.problems, words = [], {}
        try:
            table = Table(read_own_file(self.path, SIZE_LIMIT), OWN)
        except FileNotFoundError:
            table = Table([], OWN)
        for number, row in table.rows():
            if isinstance(row, UserWord):
                words[number] = row
            else:
                self.problems.append(row)
        return table, words


def word_files() -> tuple[WordFile, WordFile]:
    """The user's own words, and the bulk ones."""
    return WordFile(), WordFile(bulk=True)
