"""Test sets (document id, reading, text, with `|` between bunsetsu), and counting errors against them."""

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
