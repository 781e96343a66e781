"""How common each written word is in corpora far larger than ours."""

import lzma
from functools import cache
from pathlib import Path

import wordfreq

_BURST = 4  # uses that count in one document or channel, on average: more only show that it is the subject there


def _shares(path: Path, column: str) -> dict[str, float]:
    """A list has a heading, then a word and its count on each line, then the total. `column` counts its places."""
    head, *rows, total = (line.split("\t", 4) for line in lzma.decompress(path.read_bytes()).decode().splitlines())
    at = head.index(column)
    # A word that is in most places is simply common.
    return {
        row[0]: min(int(row[1]), _BURST * int(row[at]) / (1 - int(row[at]) / int(total[at])) ** 4) / int(total[1])
        for row in rows
    }


@cache
def lists(words: Path) -> dict[str, dict[str, float]]:
    """Each word's share of running text: in Wikipedia, in subtitles, and in wordfreq's mix, which has web text."""
    folder = words / "frequency"
    return {
        "written": _shares(next(folder.glob("jawiki-frequency*.tsv.xz")), "documents"),
        "spoken": _shares(folder / "tubelex-ja.tsv.xz", "channels"),
        "web": wordfreq.get_frequency_dict("ja", "large"),
    }
