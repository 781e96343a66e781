"""A document's bytes as lines of text, and back. Nothing here touches the disk."""

import io
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from editor.files.limits import check_memory
from editor.files.original import Original
from userdata.language import tr
from userdata.textfile import TextFileError
from userdata.textfile.encodings import UTF_8, Encoding, fold_twins
from userdata.textfile.reading import choose_encoding, has_invalid_bytes, unify_line_ends

LINE_ENDINGS = {"lf": "\n", "crlf": "\r\n", "cr": "\r"}
_BLOCK_BYTES = 1 << 20
_BLOCK_LINES = 4096


class UnencodableError(Exception):
    """The first character that an encoding cannot hold, and how many such there are."""

    def __init__(self, line: int, column: int, character: str, count: int) -> None:
        super().__init__(line, column, character, count)
        self.line, self.column, self.character, self.count = line, column, character, count


@dataclass(frozen=True)
class Form:
    """How text is written: all that a file has besides its characters."""

    encoding: Encoding = UTF_8
    newline: str = "\n"  # the commonest line end
    mixed: bool = False  # each line keeps the end that it has
    rivals: tuple[Encoding, ...] = ()  # encodings that the file could as well be in
    original: Original | None = None  # None when the text alone gives back the bytes
    odd_byte: bytes = b""  # the end of a UTF-16 file that was cut short

    @property
    def label(self) -> str:
        ending = next(name.upper() for name, end in LINE_ENDINGS.items() if end == self.newline)
        mixed = tr("(mixed)", "(混在)") if self.mixed else ""
        return f"{self.encoding.label}{'?' if self.rivals else ''} {ending}{mixed}"


class Content(NamedTuple):
    lines: list[str]  # a final newline leaves a last, empty line
    form: Form
    first_invalid_line: int | None = None


def parse(data: bytes, encoding_name: str | None = None, name: str = "") -> Content:
    """Raises TextFileError for binary data, or data past the limits."""
    encoding, rivals, _ = choose_encoding(data, encoding_name, name)
    check_memory(data, name, keeps_bytes=not encoding.is_unicode)
    end = len(data) - len(data) % encoding.unit
    start = len(encoding.bom) if data.startswith(encoding.bom) else 0
    lines, invalid, charset = [""], None, encoding.initial_charset
    ends: Counter[str] = Counter()
    for block in _blocks(data, start, end, encoding):
        text, charset = encoding.decode(block, charset), encoding.charset_after(block, charset)
        crlf, cr = (text.count("\r\n"), text.count("\r")) if "\r" in text else (0, 0)
        new = unify_line_ends(text).split("\n")
        ends.update({"\n": len(new) - 1 - cr, "\r\n": crlf, "\r": cr - crlf})
        if invalid is None and has_invalid_bytes(text):
            invalid = len(lines) - 1 + next(index for index, line in enumerate(new) if has_invalid_bytes(line))
        lines[-1:] = new
    used = [newline for newline, count in ends.most_common() if count]
    original = None if encoding.is_unicode and len(used) <= 1 else Original(data[start:end], encoding, lines)
    return Content(lines, Form(encoding, (used or ["\n"])[0], len(used) > 1, rivals, original, data[end:]), invalid)


def _blocks(data: bytes, start: int, end: int, encoding: Encoding) -> Iterator[bytes]:
    """Runs of whole lines, so that a large file is never in memory as one string."""
    separator = encoding.encode("\n" if b"\n" in data else "\r")
    while start < end:
        cut = data.find(separator, start + _BLOCK_BYTES)
        while cut >= 0 and cut % encoding.unit:
            cut = data.find(separator, cut + 1)
        cut = end if cut < 0 else cut + len(separator)
        yield data[start:cut]
        start = cut


def is_refused(data: bytes) -> bool:
    """Whether these bytes open only when their encoding is named."""
    try:
        choose_encoding(data, None)
    except TextFileError:
        return True
    return False


def is_detected(data: bytes, encoding: Encoding) -> bool:
    """Whether opening these bytes would read them as `encoding` does."""
    if is_refused(data):
        return False
    found = choose_encoding(data, None).encoding
    is_plain = found is UTF_8 and encoding.unit == 1 and data.isascii()
    return found.name == encoding.name or is_plain


def render(lines: list[str], form: Form) -> bytes:
    """The bytes to save. Raises UnencodableError."""
    encoding = form.encoding
    data = io.BytesIO()
    data.write(encoding.bom)
    try:
        if form.original is not None:
            data.writelines(form.original.render(lines, encoding, form.newline, form.mixed))
        else:
            for start in range(0, len(lines), _BLOCK_LINES):
                block = form.newline.join(lines[start : start + _BLOCK_LINES])
                data.write(encoding.encode(form.newline + block if start else block))
    except UnicodeEncodeError:
        raise _find_unencodable(lines, form) from None
    data.write(form.odd_byte if encoding.unit == 2 else b"")
    return data.getvalue()


def _find_unencodable(lines: list[str], form: Form) -> UnencodableError:
    refused = {character for character in set().union(*lines) if not form.encoding.can_encode(character)}
    if form.original is not None:
        refused = refused - form.original.own_characters(form.encoding) or refused
    found = (
        (number, column, character)
        for number, line in enumerate(lines)
        if not refused.isdisjoint(line)
        for column, character in enumerate(line)
        if character in refused
    )
    return UnencodableError(*next(found), count=1 + sum(1 for _ in found))


def first_misread_line(lines: list[str], data: bytes, form: Form) -> int | None:
    """The first line that will not read back as it stands, as when an invalid byte joins the letter after it."""
    encoding, number, charset = form.encoding, 0, form.encoding.initial_charset
    for block in _blocks(data, len(encoding.bom), len(data) - len(data) % encoding.unit, encoding):
        found = unify_line_ends(encoding.decode(block, charset)).split("\n")
        charset = encoding.charset_after(block, charset)
        whole = found if found[-1] else found[:-1]
        if whole != lines[number : number + len(whole)]:
            for index, line in enumerate(whole, number):
                if index >= len(lines) or (line != lines[index] and fold_twins(line) != fold_twins(lines[index])):
                    return min(index, len(lines) - 1)
        number += len(found) - 1
    return None
