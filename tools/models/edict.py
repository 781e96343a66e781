"""The words of EDICT and their tags. No definition is kept."""

import argparse
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from conversion.lexicon.marks import Mark
from conversion.script.kana import to_hiragana

DEBIAN = Path("/usr/share/edict/edict")

_LINE = re.compile(r"^(\S+) (?:\[(\S+)\] )?/(.*)$", re.MULTILINE)
_TAGS = re.compile(r"\(([A-Za-z0-9,-]+)\)")
_ODD = frozenset(("iK", "ik", "io", "oK", "ok", "arch", "obsc", "obs"))


class Headword(NamedTuple):
    reading: str
    text: str
    tags: frozenset[str]  # of its first sense
    marks: int
    word: int  # a checksum of its senses, which the spellings of one word share


def add_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edict", type=Path, default=DEBIAN, help="default: where Debian's edict puts it")


def headwords(path: Path) -> Iterator[Headword]:
    for text, reading, senses in _LINE.findall(path.read_text("euc-jp", "replace")):
        tags = frozenset(tag for group in _TAGS.findall(senses.split("/")[0]) for tag in group.split(","))
        marks = Mark.ODD if tags & _ODD else Mark.LISTED
        if "/(P)/" in senses:
            marks |= Mark.COMMON
        word = zlib.crc32(senses.replace("(P)/", "").encode())
        if "uk" in tags and reading:
            marks |= Mark.USUALLY_KANA
            yield Headword(to_hiragana(reading), reading, tags, marks & ~Mark.USUALLY_KANA, word)
        yield Headword(to_hiragana(reading or text), text, tags, marks, word)


def inflects(headword: Headword) -> bool:
    return any(tag.startswith(("v1", "v5", "vk", "vz", "vs-", "adj-i")) for tag in headword.tags)
