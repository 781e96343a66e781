"""The journal's format: a line for each record, a checksum and then JSON. docs/files.md describes it."""

import json
import re
import zlib
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from userdata.language import tr
from userdata.textfile import TextFileError

VERSION = 1
_FORMAT = "kakite-journal"


class Edit(NamedTuple):
    """Replace the text between two places, counted in lines and characters from 0."""

    line: int
    column: int
    end_line: int
    end_column: int
    text: str


class Header(NamedTuple):
    """The document, and the saved file that the edits start from."""

    path: str | None  # None for an unnamed buffer
    encoding: str
    newline: str
    size: int
    checksum: int
    final_newline: bool  # the text ends in a newline that the edits do not see, as under Vim keys


@dataclass
class Contents:
    header: Header
    base: str | None = None  # the saved text itself, when the journal has a copy
    edits: list[Edit] = field(default_factory=list)
    damaged: bool = False  # whole records were lost, beyond a last one that a crash cut short


def header_record(header: Header) -> bytes:
    return _record({"format": _FORMAT, "version": VERSION, **header._asdict()})


def base_record(text: str) -> bytes:
    return _record({"base": text})


def edits_record(edits: list[Edit]) -> bytes:
    """One command's edits share a record, so that recovery never stops halfway through a command."""
    return _record({"edits": edits})


def _record(value: dict[str, Any]) -> bytes:
    body = json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode("utf-8", "surrogatepass")
    return b"%08x %s\n" % (zlib.crc32(body), body)


def parse(data: bytes) -> Contents:
    """Read up to the first damaged record. Raises TextFileError when the header cannot be used."""
    *lines, _unfinished = data.split(b"\n")
    contents = Contents(parse_header(lines[0] if lines else b""))
    for line in lines[1:]:
        record = _value(line)
        if isinstance(base := record.get("base"), str):
            contents.base = base
        elif not contents.damaged and isinstance(edits := record.get("edits"), list) and all(map(_is_edit, edits)):
            contents.edits += [Edit(*edit) for edit in edits]
        else:
            contents.damaged = True
    return contents


def parse_header(line: bytes) -> Header:
    record = _value(line.removesuffix(b"\n"))
    version = record.get("version")
    if record.get("format") == _FORMAT and isinstance(version, int) and version > VERSION:
        raise TextFileError(tr("the journal is from a newer kakite", "新しい版の kakite が書いたジャーナルです"))
    path, encoding, newline, size, checksum, final_newline = map(record.get, Header._fields)
    if (
        (record.get("format"), version) == (_FORMAT, VERSION)
        and (path is None or (isinstance(path, str) and _is_path(path)))
        and isinstance(encoding, str)
        and newline in ("\n", "\r\n", "\r")
        and isinstance(final_newline, bool)
        and isinstance(size, int)
        and isinstance(checksum, int)
    ):
        return Header(path, encoding, str(newline), size, checksum, final_newline)
    raise TextFileError(tr("the journal is damaged", "ジャーナルが壊れています"))


def _is_path(path: str) -> bool:
    return path.startswith("/") and not re.search("[\0\ud800-\udc7f\udd00-\udfff]", path)


def _value(line: bytes) -> dict[str, Any]:
    try:
        if int(line[:8], 16) == zlib.crc32(line[9:]):
            value = json.loads(line[9:].decode("utf-8", "surrogatepass"))
            return value if isinstance(value, dict) else {}
    except (ValueError, RecursionError):
        pass
    return {}


def _is_edit(edit: object) -> bool:
    return (
        isinstance(edit, list)
        and len(edit) == 5
        and all(type(number) is int and 0 <= number < 1 << 31 for number in edit[:4])
        and edit[:2] <= edit[2:4]
        and isinstance(edit[4], str)
    )
