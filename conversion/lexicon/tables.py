"""Tables of facts, such as a reading's emoji, that are looked up where they lie on disk.

A first line names the format and its version, and a second lists each block's first key and its end, in JSON. The
blocks follow: sorted lines of a key and its values, between tabs, compressed with zlib.
"""

import json
import zlib
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path

from conversion.storage.mapping import DATA, map_file
from conversion.types import ConversionError

_MAGIC = b"kakite-table 1\n"
_LINES_IN_BLOCK = 256


class Table:
    def __init__(self, path: Path) -> None:
        self._path, self._data = path, map_file(path)
        try:
            if self._data.readline() != _MAGIC:
                raise ValueError("not a table in format 1")
            self._first_keys, ends = json.loads(self._data.readline())
        except ValueError as error:
            raise self._damaged(error) from error
        self._offsets = [self._data.tell() + end for end in (0, *ends)]
        self._block = lru_cache(8)(self._read_block)

    def __getitem__(self, key: str) -> list[str]:
        """The values of `key`. An absent key has none."""
        block = self._block(max(0, bisect_right(self._first_keys, key) - 1))
        if "\t" in key or (start := block.find(f"\n{key}\t")) < 0:
            return []
        return block[start : block.index("\n", start + 1)].split("\t")[1:]

    def __iter__(self) -> Iterator[str]:
        """Every key."""
        for index in range(len(self._first_keys)):
            yield from (line.partition("\t")[0] for line in self._block(index).split("\n") if line)

    def _read_block(self, index: int) -> str:
        try:
            return zlib.decompress(self._data[self._offsets[index] : self._offsets[index + 1]]).decode("utf-16-le")
        except zlib.error as error:
            raise self._damaged(error) from error

    def _damaged(self, error: Exception) -> ConversionError:
        return ConversionError(f"{self._path} is damaged ({error}); reinstall kakite")


@cache
def open_table(name: str) -> Table:
    return Table(DATA / f"{name}.bin")


def pack_table(rows: Mapping[str, Sequence[str]]) -> bytes:
    keys, ends, body = sorted(key for key in rows if rows[key]), [], b""
    for first in range(0, len(keys), _LINES_IN_BLOCK):
        lines = ["\t".join((key, *rows[key])) for key in keys[first : first + _LINES_IN_BLOCK]]
        body += zlib.compress("\n".join(["", *lines, ""]).encode("utf-16-le"), 9)
        ends.append(len(body))
    return _MAGIC + json.dumps([keys[::_LINES_IN_BLOCK], ends], ensure_ascii=False).encode() + b"\n" + body
