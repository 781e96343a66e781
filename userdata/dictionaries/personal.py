"""The personal dictionary, which serves every directory: the user's own words, and large imports apart from them."""

import contextlib
import mmap
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from conversion.learning.entries import UserWord
from userdata.atomic import locked, write_private
from userdata.dictionaries.common import (
    FORMAT_VERSION,
    VERSION_LINE,
    Problem,
    Signature,
    encode_lines,
    join_cells,
    read_own_file,
    signature,
)
from userdata.dictionaries.tables import parse_table
from userdata.language import tr
from userdata.paths import data_dir, make_private_dir
from userdata.textfile import TextFileError

MOST_WORDS = 1_000_000
SIZE_LIMIT = 128 << 20
BULK_FROM = 5000  # an import of this many words is a general dictionary, not one person's vocabulary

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
        return [line for line in self._read() if isinstance(line, UserWord)]

    def change(self, add: Iterable[UserWord] = (), remove: Callable[[UserWord], bool] = lambda word: False) -> int:
        """Add the words that are new, remove others, and count both. Comments and damaged lines stay."""
        make_private_dir(self.path.parent)
        with locked(self.path.with_suffix(".lock")):
            old = self._read()
            lines = [line for line in old if isinstance(line, str) or not remove(line)]
            known = {line[:3] for line in lines if isinstance(line, UserWord)}
            new = []
            for word in add:
                if word[:3] not in known:
                    known.add(word[:3])
                    new.append(word)
            if new or len(lines) < len(old):
                rows = (line if isinstance(line, str) else join_cells(*line) for line in [*lines, *new])
                data = encode_lines([f"# kakite words format {FORMAT_VERSION}", *rows])
                if new and (len(known) > MOST_WORDS or len(data) > SIZE_LIMIT):
                    raise too_many_words()
                write_private(Path(os.path.realpath(self.path)), data)  # people link it into their dotfiles
                if not self.problems:
                    self._written = signature(self.path), [line for line in lines if isinstance(line, UserWord)] + new
        return len(new) + len(old) - len(lines)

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

    def _read(self) -> list[UserWord | str]:
        self.problems = []
        try:
            lines = read_own_file(self.path, SIZE_LIMIT)
        except FileNotFoundError:
            return []
        result: list[UserWord | str] = list(lines)
        for number, row in parse_table(lines):
            if isinstance(row, Problem):
                self.problems.append(row)
            else:
                result[number - 1] = row
        return [line for line in result if not (isinstance(line, str) and VERSION_LINE.fullmatch(line))]


def word_files() -> tuple[WordFile, WordFile]:
    """The user's own words, and the bulk ones."""
    return WordFile(), WordFile(bulk=True)
