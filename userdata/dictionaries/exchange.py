"""Importing other programs' dictionaries, whatever their format and encoding, and exporting to them."""

import plistlib
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from conversion.kana import is_hiragana
from conversion.learning.entries import UserWord
from userdata.dictionaries import skk
from userdata.dictionaries.common import BadLine, Problem, check_version, encode_lines
from userdata.dictionaries.grammar import MS_IME_NAMES, make_word
from userdata.dictionaries.personal import MOST_WORDS, SIZE_LIMIT, too_many_words
from userdata.dictionaries.tables import join_broken_cells, parse_table
from userdata.language import tr
from userdata.textfile import Text, TextFileError, decode, explain, printable, read_bytes

EXPORT_FORMATS = ("mozc", "msime", "skk")

Rows = Iterator[tuple[int, UserWord | Problem]]
Progress = Callable[[int, int], None]

_PROGRESS_LINES = 20_000


@dataclass
class Imported:
    format: str
    encoding: str
    words: list[UserWord] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    rivals: Sequence[str] = ()  # encodings that fit as well as the one chosen


def import_file(path: Path, encoding: str | None = None, progress: Progress | None = None) -> Imported:
    """Raises TextFileError."""
    try:
        return import_bytes(read_bytes(path, SIZE_LIMIT)[0], path, encoding, progress)
    except OSError as error:
        raise TextFileError(f"{printable(path)}: {explain(error)}") from error


def import_bytes(
    data: bytes, name: Path | str = "", encoding: str | None = None, progress: Progress | None = None
) -> Imported:
    """`progress` is told the line reached and the number of lines, if there are many. Raises TextFileError."""
    if data.startswith(b"bplist"):
        return _collect(Imported("macOS plist", "binary"), _parse_plist(data, name))
    text, rivals = _decode(data, encoding, name)
    if re.match(r"\s*<(\?xml|!DOCTYPE plist|plist)", text.text):
        document = re.sub(r"^\s*<\?xml.*?\?>", "", text.text, count=1).encode(errors="replace")
        return _collect(Imported("macOS plist", text.encoding.label), _parse_plist(document, name))
    if text.text.count("\n") > 2 * MOST_WORDS:
        raise too_many_words()
    lines = text.lines
    check_version(lines, name)
    kind, rows = _parse(lines)
    return _collect(Imported(kind, text.encoding.label, rivals=rivals), rows, len(lines), progress)


def _parse(lines: Sequence[str]) -> tuple[str, Rows]:
    first = next((line.lstrip('" ') for line in lines if line.strip()), "")
    if not first.startswith("!") and skk.looks_like_skk(lines):
        return "SKK", skk.parse_skk(lines)
    name = "ATOK" if first.startswith("!!") else "MS-IME" if first.startswith("!") else "Mozc"
    return name, parse_table(join_broken_cells(lines))


def _decode(data: bytes, encoding: str | None, name: Path | str) -> tuple[Text, list[str]]:
    """Where a short file fits several encodings, the right one is that which makes its readings kana."""
    text = decode(data, encoding=encoding, name=name)
    if not text.rivals:
        return text, []
    texts = [text, *(decode(data, encoding=rival.name, name=name) for rival in text.rivals)]
    scores = [_share_of_kana(each.lines) for each in texts]
    best, *others = (each for each, score in zip(texts, scores, strict=True) if score == max(scores))
    return best, [each.encoding.label for each in others if each.text != best.text]


def _share_of_kana(lines: Sequence[str]) -> float:
    readings = "".join(row.reading for _, row in islice(_parse(lines)[1], 200) if isinstance(row, UserWord))
    return sum(map(is_hiragana, readings)) / (len(readings) + 1)


def _collect(imported: Imported, rows: Rows, total: int = 0, progress: Progress | None = None) -> Imported:
    reported = 0
    for number, row in rows:
        if isinstance(row, Problem):
            imported.skipped.append(row)
        else:
            imported.words.append(row)
        if len(imported.words) + len(imported.skipped) > MOST_WORDS:
            raise too_many_words()
        if progress and number >= reported + _PROGRESS_LINES:
            progress(reported := number, total)
    if progress and 0 < reported < total:
        progress(total, total)
    return imported


def _parse_plist(data: bytes, name: Path | str) -> Rows:
    """macOS's text replacements: an array of dictionaries with a shortcut and a phrase. Numbers count its items."""
    try:
        items = plistlib.loads(data, fmt=plistlib.FMT_BINARY if data.startswith(b"bplist") else plistlib.FMT_XML)
    except Exception as error:  # plistlib lets through whatever its helpers raise
        cause = printable(str(error), limit=80)
        raise TextFileError(
            tr(f"{printable(name)}: the plist is damaged: {cause}", f"{printable(name)}: plist が壊れています: {cause}")
        ) from error
    if not isinstance(items, list):
        cause = tr("the plist is not a list of text replacements", "ユーザ辞書の plist ではありません")
        raise TextFileError(f"{printable(name)}: {cause}")
    for number, item in enumerate(items, 1):
        fields = [item.get(key) if isinstance(item, dict) else None for key in ("shortcut", "phrase")]
        reading, text = (each.strip() if isinstance(each, str) else "" for each in fields)
        try:
            yield number, make_word(reading, text)
        except BadLine as error:
            yield number, Problem(number, str(error), f"{reading} {text}".strip())


def export(words: Sequence[UserWord], format: str) -> tuple[bytes, list[UserWord]]:
    """A file in one of EXPORT_FORMATS, and the words that the format cannot hold."""
    can_hold = skk.can_hold if format == "skk" else lambda word: not word.reading.startswith(("#", "!", "//"))
    held, left_out = [word for word in words if can_hold(word)], [word for word in words if not can_hold(word)]
    if format == "skk":
        return encode_lines(skk.format_skk(held)), left_out
    if format == "mozc":
        return encode_lines("\t".join(word) for word in held), left_out
    rows = ("\t".join(word._replace(part_of_speech=MS_IME_NAMES[word.part_of_speech])).rstrip("\t") for word in held)
    lines = ["\ufeff!Microsoft IME Dictionary Tool", "!Version:", "!Format:WORDLIST", "", *rows, ""]
    return "\r\n".join(lines).encode("utf-16-le"), left_out
