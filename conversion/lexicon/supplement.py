"""Words that the lexicon lacks: the corpus's (北魏), terms (転置行列) and idioms in each inflection (的を射)."""

import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from conversion.storage.archive import read_archive
from conversion.storage.mapping import DATA
from conversion.types import Word

BLOCK_END = "\f"
# The process would keep the memory of large temporary copies, so the table is worked through in parts.
_BYTES_AT_ONCE, _BLOCKS_AT_ONCE = 1 << 15, 256


class Facts(NamedTuple):
    """What `Models.lifts`, `Models.marks` and `Tokens` hold for an entry of the lexicon."""

    lift: int
    marks: int
    tokens: list[int]


class Supplement:
    """Sorted lines of reading, text, two classes, cost and facts, between tabs. Each line follows a line end.

    They are kept in blocks of a dozen or so, which take far less memory than lines. No reading is in two blocks.
    """

    def __init__(self) -> None:
        arrays = read_archive(DATA / "supplement.bin")
        self._blocks = list(_blocks_in(arrays["lines"].data))
        self._heads = [block[1 : block.index("\t")] for block in self._blocks]  # the first reading of each
        self.facts = lru_cache(1024)(self._facts)

    def has_prefix(self, reading: str) -> bool:
        index = bisect_right(self._heads, reading)
        if index < len(self._heads) and self._heads[index].startswith(reading):
            return True
        return "\n" + reading in self._blocks[index - 1]

    def words(self, reading: str) -> list[Word]:
        return [_word(reading, *row) for row in self._rows(reading)]

    def written(self, text: str, start: int) -> list[Word]:
        """The nouns that `text` has from `start` on."""
        return [word for word in self.opening_with(text[start : start + 2]) if text.startswith(word.text, start)]

    def opening_with(self, opening: str) -> list[Word]:
        """The nouns whose text begins with these two characters."""
        if len(opening) < 2 or max(opening) > "\uffff":
            return []
        keys, blocks = self._openings
        key = ord(opening[0]) << 16 | ord(opening[1])
        first, words = bisect_left(keys, key), []
        for number in dict.fromkeys(blocks[first : bisect_right(keys, key, first)]):
            block, end = self._blocks[number], 0
            while (at := block.find("\t" + opening, end)) >= 0:
                end = block.find("\n", at) % (len(block) + 1)  # the last line has no end
                row = block[block.rindex("\n", 0, at) + 1 : end].split("\t", 5)
                if row[2] == row[3] and row[1].startswith(opening):
                    words.append(_word(*row))
        return words

    @cached_property
    def _openings(self) -> tuple[memoryview, memoryview]:
        """[line], sorted: the first two characters of its text as one number, and its block."""
        keys, blocks = [], []
        for first in range(0, len(self._blocks), _BLOCKS_AT_ONCE):
            text = BLOCK_END.join(self._blocks[first : first + _BLOCKS_AT_ONCE])
            chars = np.frombuffer(text.encode("utf-16-le"), "<u2")
            # Of the fields that follow a tab, only a text is not ASCII.
            texts = np.flatnonzero((chars[1:-1] == ord("\t")) & (chars[2:] > ord("~"))) + 2
            keys.append(chars[texts].astype(np.uint32) << 16 | chars[texts + 1])
            blocks.append(np.flatnonzero(chars == ord(BLOCK_END)).searchsorted(texts).astype(np.int32) + first)
        order = (joined := np.concatenate(keys)).argsort(kind="stable")
        return joined[order].data, np.concatenate(blocks)[order].data

    def _facts(self, word: Word) -> Facts:
        """A word that was respelled by the writer's habit has the facts of the one that it was made from."""
        found = max(self._rows(word.reading), key=lambda row: (row[0] == word.text, int(row[3]) == word.cost))
        lift, marks, *tokens = map(int, found[4:])
        return Facts(lift, marks, tokens)

    def _rows(self, reading: str) -> list[list[str]]:
        lines = self._blocks[bisect_right(self._heads, reading) - 1].split(f"\n{reading}\t")[1:]
        return [line.partition("\n")[0].split("\t") for line in lines]


def _blocks_in(packed: memoryview) -> Iterator[str]:
    stream, rest = zlib.decompressobj(), b""
    for at in range(0, len(packed), _BYTES_AT_ONCE):
        *blocks, rest = (rest + stream.decompress(packed[at : at + _BYTES_AT_ONCE])).split(BLOCK_END.encode())
        yield from map(bytes.decode, blocks)
    if not stream.eof:
        raise zlib.error("the data is cut short")
    yield rest.decode()


def _word(reading: str, text: str, left: str, right: str, cost: str, *_: str) -> Word:
    return Word(reading, text, int(left), int(right), int(cost))


@cache
def open_supplement() -> Supplement:
    return Supplement()
