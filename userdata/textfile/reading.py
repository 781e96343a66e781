"""Reading what users bring: whole files, and pipes line by line."""

import io
import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from userdata.language import tr
from userdata.textfile.detect import Detection, detect, with_bom_of
from userdata.textfile.encodings import INVALID, UTF_8, UTF_16_LE, Encoding, lookup
from userdata.textfile.messages import TextFileError, explain, format_size, printable

DEFAULT_LIMIT = 64 << 20
STREAM_LINE_LIMIT = 1 << 20
_CHUNK = 1 << 16


class Text(NamedTuple):
    """Decoded text, with no BOM and with "\\n" for every line end."""

    text: str
    encoding: Encoding
    rivals: tuple[Encoding, ...] = ()  # other encodings that a short file could be in

    @property
    def lines(self) -> list[str]:
        """Unlike `str.splitlines`, this counts lines as an editor does."""
        return self.text.removesuffix("\n").split("\n") if self.text else []


def has_invalid_bytes(text: str) -> bool:
    return INVALID.search(text) is not None


def unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def problem(name: str | Path, cause: str) -> TextFileError:
    return TextFileError(f"{printable(name)}: {cause}" if name else cause)


def out_of_memory(name: str | Path) -> TextFileError:
    return problem(name, tr("too large for the memory available", "大きすぎてメモリが足りません"))


def read_bytes(path: Path, limit: int, name: str = "") -> tuple[bytes, os.stat_result]:
    """A regular file's content, and its status from before the read. Raises OSError or TextFileError."""
    _check(name or path, os.stat(path), limit)  # before opening, which alone can rewind a tape or block on a pipe
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb") as file:
        status = os.fstat(file.fileno())
        _check(name or path, status, limit)
        try:
            return file.read() if status.st_size else file.read(min(limit, 1 << 24)), status  # /proc files have size 0
        except MemoryError:
            raise out_of_memory(name or path) from None


def _check(path: str | Path, status: os.stat_result, limit: int) -> None:
    if stat.S_ISDIR(status.st_mode):
        raise problem(path, tr("it is a directory", "ディレクトリです"))
    if not stat.S_ISREG(status.st_mode):
        cause = tr("it is a device, pipe or socket, not a regular file", "通常のファイルではありません (デバイスなど)")
        raise problem(path, cause)
    if status.st_size > limit:
        size, most = format_size(status.st_size), format_size(limit)
        raise problem(path, tr(f"too large ({size}; the limit is {most})", f"大きすぎます ({size}、上限は {most})"))


def choose_encoding(data: bytes, encoding: str | None, name: str | Path = "") -> Detection:
    """The named encoding, or else the detected one. Binary data is refused unless an encoding is named."""
    if encoding is not None:
        return Detection(with_bom_of(data, lookup(encoding)))
    if data.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        raise problem(name, tr("UTF-32 is not supported; use UTF-8", "UTF-32 は読めません。UTF-8 にしてください"))
    found = detect(data)
    if found.binary:
        raise problem(name, tr("it is a binary file, not text", "テキストではなくバイナリーファイルです"))
    return found


def decode(data: bytes, *, encoding: str | None = None, name: str | Path = "") -> Text:
    """Decode bytes in any supported encoding. Invalid bytes stay, as lone surrogates."""
    found = choose_encoding(data, encoding, name)
    text = found.encoding.decode(data.removeprefix(found.encoding.bom))
    # Files joined with `cat` have a BOM at each seam, and DOS programs end a file with ^Z.
    text = unify_line_ends(text).lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    return Text(text, found.encoding, found.rivals)


def read_text(path: Path, *, limit: int = DEFAULT_LIMIT, encoding: str | None = None) -> Text:
    """Read and decode a file of at most `limit` bytes. Every failure is a TextFileError."""
    try:
        return decode(read_bytes(path, limit)[0], encoding=encoding, name=path)
    except OSError as error:
        raise problem(path, explain(error)) from error
    except MemoryError:
        raise out_of_memory(path) from None


def stream_lines(
    stream: io.BufferedIOBase, *, encoding: str | None = None, name: str = "", line_limit: int = STREAM_LINE_LIMIT
) -> Iterator[str]:
    """Yield each line, without its line end, as soon as it has arrived.

    The encoding is judged from what has come so far, and judged again until the evidence is clear.
    Binary input, or a line of more than `line_limit` bytes, raises TextFileError.
    """
    current, settled = UTF_8, False
    pending = evidence = charset = b""
    after_cr, number = False, 0
    while True:
        chunk = stream.read1(_CHUNK)
        pending += chunk
        if not chunk or len(pending) > line_limit or re.search(rb"[\r\n]", pending):
            if not settled:
                if chunk and encoding is None and _lacks_last_byte(pending):
                    continue
                ends = max(pending.rfind(b"\n"), pending.rfind(b"\r")) + 1
                seen = evidence + (pending[:ends] if chunk and ends and b"\0" not in pending else pending)
                found = choose_encoding(seen, encoding, name)
                current = found.encoding
                plain = seen.isascii() and current is UTF_8
                settled = encoding is not None or not (plain or found.rivals) or len(evidence) > _CHUNK
                if not evidence:
                    pending = pending.removeprefix(current.bom)
            size = len(pending) - len(pending) % current.unit
            *complete, rest = current.split_lines(pending[:size])
            pending = rest + pending[size:]
            if not chunk and pending:
                complete.append(pending)
            for raw in complete:
                line = current.decode(raw, charset)
                charset = current.charset_after(raw, charset)
                is_rest_of_crlf, after_cr = after_cr and line == "\n", line.endswith("\r")
                if not settled and (not evidence or not raw.isascii()):
                    evidence += raw
                if not is_rest_of_crlf and line != "\x1a":
                    number += 1
                    if len(raw) > line_limit:
                        raise _line_too_long(name, number, line_limit)
                    yield line.rstrip("\r\n").lstrip("\ufeff")
        if not chunk:
            return
        if len(pending) > line_limit:
            raise _line_too_long(name, number + 1, line_limit)


def _lacks_last_byte(data: bytes) -> bool:
    """Whether this is UTF-16 that was cut inside its first line end, and so has no zero byte yet."""
    is_cut = len(data) % 2 == 1 and data[-1] in b"\r\n" and b"\0" not in data
    return is_cut and has_invalid_bytes(UTF_8.decode(data)) and detect(data + b"\0").encoding is UTF_16_LE


def _line_too_long(name: str, number: int, limit: int) -> TextFileError:
    most = format_size(limit)
    return problem(name, tr(f"line {number} is longer than {most}", f"{number} 行目が上限の {most} を超えています"))
