"""Words of the corpus that the lexicon lacks, such as 北魏 and 臣籍降下."""

import zlib
from bisect import bisect_left
from functools import cache, cached_property

from conversion.archive import read_archive
from conversion.mapping import DATA
from conversion.types import Word


class Supplement:
    """Sorted lines of reading, text, class, cost and tokens, between tabs."""

    def __init__(self) -> None:
        self._lines = zlib.decompress(read_archive(DATA / "supplement.bin")["lines"].data).decode().split("\n")

    def has_prefix(self, reading: str) -> bool:
        index = bisect_left(self._lines, reading)
        return index < len(self._lines) and self._lines[index].startswith(reading)

    def words(self, reading: str) -> list[Word]:
        return [Word(reading, text, int(kind), int(kind), int(cost)) for text, kind, cost, *_ in self._rows(reading)]

    def written(self, text: str, start: int) -> list[Word]:
        """The words that `text` has from `start` on."""
        rows = (line.split("\t") for line in self._by_opening.get(text[start : start + 2], ()))
        return [
            Word(row[0], row[1], int(row[2]), int(row[2]), int(row[3]))
            for row in rows
            if text.startswith(row[1], start)
        ]

    @cached_property
    def _by_opening(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for line in self._lines:
            found.setdefault(line.partition("\t")[2][:2], []).append(line)
        return found

    def tokens(self, word: Word) -> list[int]:
        return next([*map(int, tokens)] for text, _, _, *tokens in self._rows(word.reading) if text == word.text)

    def _rows(self, reading: str) -> list[list[str]]:
        rows, index = [], bisect_left(self._lines, reading)
        while index < len(self._lines) and self._lines[index].startswith(reading + "\t"):
            rows.append(self._lines[index].split("\t")[1:])
            index += 1
        return rows


@cache
def open_supplement() -> Supplement:
    return Supplement()
