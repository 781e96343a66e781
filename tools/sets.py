"""Test sets (document id, reading, text, with `|` between bunsetsu), and counting errors against them."""

import re
from difflib import SequenceMatcher
from itertools import accumulate, pairwise, takewhile, zip_longest
from pathlib import Path
from typing import NamedTuple


class Row(NamedTuple):
    document: str
    readings: list[str]
    texts: list[str]

    @property
    def reading(self) -> str:
        return "".join(self.readings)

    @property
    def text(self) -> str:
        return "".join(self.texts)


def read_set(path: Path) -> list[Row]:
    rows = (line.split("\t") for line in path.read_text("utf-8").splitlines())
    return [Row(document, reading.split("|"), text.split("|")) for document, reading, text in rows]


def edit_distance(reference: str, output: str) -> int:
    """Levenshtein distance, a column at a time in the bits of an integer (Myers, 1999)."""
    places: dict[str, int] = {}
    for index, char in enumerate(reference):
        places[char] = places.get(char, 0) | 1 << index
    mask = (1 << len(reference)) - 1
    up, down = mask, 0
    for char in output:
        same = places.get(char, 0)
        diagonal = (((same & up) + up) ^ up) | same | down
        gain, loss = (down | ~(diagonal | up)) << 1 | 1, (up & diagonal) << 1
        up, down = (loss | ~(diagonal | gain)) & mask, gain & diagonal & mask
    return len(output) + up.bit_count() - down.bit_count()


def error_rate(rows: list[Row], outputs: list[str]) -> float:
    """Character errors for each hundred characters of reference."""
    errors = sum(edit_distance(row.text, output) for row, output in zip(rows, outputs, strict=True))
    return 100 * errors / sum(len(row.text) for row in rows)


def bunsetsu_right(rows: list[Row], outputs: list[str]) -> float:
    """The percentage of bunsetsu that an alignment of the two texts leaves untouched."""
    right = 0
    for row, output in zip(rows, outputs, strict=True):
        stretches = SequenceMatcher(None, row.text, output, autojunk=False).get_matching_blocks()
        ends = list(accumulate(map(len, row.texts), initial=0))
        right += sum(any(at <= a and b <= at + size for at, _, size in stretches) for a, b in pairwise(ends))
    return 100 * right / sum(len(row.texts) for row in rows)


def clauses_right(rows: list[Row], outputs: list[str]) -> float:
    """The percentage of stretches between commas and full stops that are exactly right."""
    pairs = [
        pair
        for row, output in zip(rows, outputs, strict=True)
        for pair in zip_longest(re.findall("[^、。]+", row.text), re.findall("[^、。]+", output))
    ]
    return 100 * sum(a == b for a, b in pairs) / len(pairs)


def same_ends(one: str, other: str) -> tuple[int, int]:
    """How many characters two texts share at their start, and then at their end."""
    start = sum(takewhile(bool, map(str.__eq__, one, other)))
    return start, sum(takewhile(bool, map(str.__eq__, one[start:][::-1], other[start:][::-1])))
