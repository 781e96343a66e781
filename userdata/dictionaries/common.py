"""What all of kakite's dictionary files share: a version line, tab-separated cells, and reports of bad lines."""

import os
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from conversion.learning.entries import LONGEST_READING, LONGEST_TEXT
from conversion.script.kana import KANJI, compose_kana, to_hiragana
from userdata.language import tr
from userdata.textfile import TextFileError, decode, has_invalid_bytes, printable, read_bytes

FORMAT_VERSION = 1

Signature = tuple[int, int, int]

VERSION_LINE = re.compile(
    r'\W*kakite (?:dictionary|words|history|accepted) format (\d{1,9})(?: saved ([\w:.-]+))?[\s",;]*'
)
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
_NEEDS_QUOTES = re.compile('^(?:[#! ]|//)|"')


class BadLine(Exception):
    """The message is the reason, without the place or the line's text, so that like reasons can be counted."""


class Problem(NamedTuple):
    number: int  # of the line
    reason: str
    line: str = ""

    def describe(self, path: Path | str) -> str:
        place = tr(f"line {self.number}", f"{self.number} 行目")
        text = printable(self.line.replace("\t", " "), limit=40)
        return f"{printable(path)}: {place}: {self.reason}" + (f": {text}" if text else "")


def signature(path: Path) -> Signature | None:
    """What changes when a file does, or None if there is no file to look at."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def read_own_file(path: Path, limit: int) -> list[str]:
    """The lines of a file that kakite wrote and anything may have edited. Raises OSError or TextFileError."""
    data = read_bytes(path, limit)[0]
    # A few damaged bytes must not make the whole file pass for binary or for another encoding.
    sample = [line for line in data[: 1 << 16].split(b"\n") if not line.isascii()]
    sound = sum("\ufffd" not in line.decode(errors="replace") for line in sample)
    is_utf_8 = 2 * sound > len(sample) or (not sample and data[:64].count(0) < 8)
    lines = decode(data, encoding="utf-8" if is_utf_8 else None, name=path).lines
    check_version(lines, path)
    return lines


def check_version(lines: Sequence[str], path: Path | str) -> None:
    for line in lines[:10]:
        if (found := VERSION_LINE.fullmatch(line)) and int(found[1]) > FORMAT_VERSION:
            raise TextFileError(
                tr(
                    f"{printable(path)}: format version {found[1]} is from a newer kakite; the file is left untouched",
                    f"{printable(path)}: 新しい kakite の形式（版 {found[1]}）なので、読み書きしません",
                )
            )


def encode_lines(lines: Iterable[str]) -> bytes:
    """UTF-8, with any invalid bytes of damaged lines as they were."""
    text = "\n".join([*lines, ""])
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:  # half a UTF-16 pair
        return text.encode("utf-8", "surrogatepass")


def join_cells(*cells: str, separator: str = "\t") -> str:
    """A row, quoted as spreadsheets do where a cell would otherwise be taken for a comment or for a quotation."""
    quoted = (
        '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) or separator in cell else cell
        for cell in cells
    )
    return separator.join(quoted).rstrip(separator)


def clean_reading(cell: str) -> str:
    """A reading in hiragana, from katakana, half-width or decomposed kana too. Raises BadLine."""
    reading = to_hiragana(compose_kana(check_text(cell, is_reading=True))).replace("う゛", "ゔ")
    if KANJI.search(reading):
        raise BadLine(tr("the reading has kanji in it", "読みに漢字が含まれています"))
    return reading


def check_text(cell: str, is_reading: bool = False) -> str:
    """Raise BadLine unless a cell can be a word, or a word's reading."""
    limit = LONGEST_READING if is_reading else LONGEST_TEXT
    if cell and len(cell) <= limit and cell.isprintable():
        return cell
    english, japanese = ("reading", "読み") if is_reading else ("word", "単語")
    if not cell:
        raise BadLine(tr(f"the {english} is missing", f"{japanese}がありません"))
    if len(cell) > limit:
        raise BadLine(tr(f"the {english} is over {limit} characters", f"{japanese}が {limit} 文字を超えています"))
    if has_invalid_bytes(cell):
        raise BadLine(
            tr("it has bytes that are invalid in the file's encoding", "文字コードに合わないバイトがあります")
        )
    if "\t" in cell:
        raise BadLine(tr(f"the {english} has a tab in it", f"{japanese}にタブが含まれています"))
    if _CONTROL.search(cell):
        raise BadLine(
            tr(f"the {english} has a line break or a control character", f"{japanese}に改行か制御文字が含まれています")
        )
    return cell


def too_few_cells() -> BadLine:
    return BadLine(tr("expected a reading, a tab and a word", "読み、タブ、単語の順に書いてください"))


def fold(name: str) -> str:
    """A name without differences of width, case or kana script."""
    return to_hiragana(unicodedata.normalize("NFKC", name)).lower()
