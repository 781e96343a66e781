"""Text encodings whose decoding never fails: a byte that is not valid becomes U+DC00 plus its value.

Python's own codecs do the bulk of the work. What is added here is what Japanese files really hold:
the Windows extensions in EUC-JP and ISO-2022-JP, and the signs that have two Unicode spellings.
"""

import codecs
import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from userdata.language import tr
from userdata.textfile.messages import TextFileError, printable

INVALID = re.compile("[\ud800-\udfff]")
ASCII_SET = b"\x1b(B"
_ROMAN_SET, _KANA_SET, _KANJI_SET, _OLD_KANJI_SET, _EXTRA_SET = b"\x1b(J", b"\x1b(I", b"\x1b$B", b"\x1b$@", b"\x1b$(D"
_ESCAPE = re.compile(rb"(\x1b(?:\([BJI]|\$[@B]|\$\(D|&@\x1b\$B))")
# One JIS code, as the standard maps it to Unicode and as Windows does. Conversion produces either.
_TWINS = {"〜": "～", "−": "－", "‖": "∥", "¢": "￠", "£": "￡", "¬": "￢", "—": "―"}
_FOLD = str.maketrans(_TWINS)


def fold_twins(text: str) -> str:
    """Spell each sign that JIS has once and Unicode twice in one way, for comparing."""
    return text.translate(_FOLD)


class Cell(NamedTuple):
    """How a file spells one character."""

    code: bytes
    charset: bytes = b""  # ISO-2022-JP: the escape that must be in force
    lead: bytes = b""  # ISO-2022-JP: escapes in front of it, beyond the one that was needed


class Encoding:
    """An encoding without shift states. `name` is what `lookup` takes, `label` what people read."""

    initial_charset = b""
    unit = 1  # bytes in a line feed

    def __init__(self, name: str, label: str, codec: str, bom: bytes = b"") -> None:
        self.name, self.label, self.codec, self.bom = name, label, codec, bom

    def __repr__(self) -> str:
        return f"<Encoding {self.name}>"

    @property
    def is_unicode(self) -> bool:
        return self.codec.startswith("utf-")

    def decode(self, data: bytes, charset: bytes = b"") -> str:
        """Decode bytes that come after any BOM. `charset` is the shift state at their start."""
        return data.decode(self.codec, _ESCAPE_BYTES)

    def encode(self, text: str) -> bytes:
        """Encode without a BOM. Raises UnicodeEncodeError; `can_encode` tells which characters are at fault."""
        return text.encode(self.codec, "surrogateescape")

    def can_encode(self, character: str) -> bool:
        try:
            self.encode(character)
        except UnicodeEncodeError:
            return False
        return True

    def spell(self, character: str, charset: bytes = b"") -> Cell:
        """The usual spelling of a character that follows the shift state `charset`."""
        return Cell(self.encode(character))

    def has_variants(self, character: str) -> bool:
        """Whether files differ in how they spell this character."""
        return False

    def charset_after(self, data: bytes, charset: bytes) -> bytes:
        return charset

    def cells(self, line: bytes, charset: bytes = b"") -> list[Cell]:
        """One cell for each character of `decode(line)`, and a last, empty one for what follows them."""
        text, offset = self.decode(line), 0
        cells: list[Cell] = []
        while len(cells) < len(text):
            index = len(cells)
            for size in range(1, 5):
                found = self.decode(line[offset : offset + size])
                if found and text.startswith(found, index):
                    break
            cells.append(Cell(line[offset : offset + size]))
            cells.extend([Cell(b"")] * (len(found) - 1))  # one code can be two characters, as か゚ is
            offset += size
        return [*cells, Cell(b"")]

    def split_lines(self, data: bytes) -> list[bytes]:
        """Lines with their line ends. The last has none, and may be empty."""
        lines = data.splitlines(keepends=True)
        return lines if lines and not lines[-1].endswith((b"\n", b"\r")) else [*lines, b""]


class _Utf16(Encoding):
    unit = 2

    def decode(self, data: bytes, charset: bytes = b"") -> str:
        # An odd last byte is no character; the document keeps it aside.
        return data[: len(data) & ~1].decode(self.codec, "surrogatepass")

    def encode(self, text: str) -> bytes:
        return text.encode(self.codec, "surrogatepass")

    def cells(self, line: bytes, charset: bytes = b"") -> list[Cell]:
        return [*map(self.spell, self.decode(line)), Cell(b"")]

    def split_lines(self, data: bytes) -> list[bytes]:
        return [self.encode(line) for line in re.split(r"(?<=\n)|(?<=\r)(?!\n)", self.decode(data))]


class _Japanese(Encoding):
    """A JIS encoding, where some characters are written otherwise than Python's codec would write them."""

    def _own_codes(self) -> dict[str, bytes | None]:
        """Codes that override the codec's. None refuses a character that the codec would turn into another."""
        raise NotImplementedError

    @functools.cached_property
    def _overrides(self) -> tuple[dict[str, bytes | None], re.Pattern[str]]:
        codes = self._own_codes()
        return codes, re.compile(f"([{''.join(codes)}])")

    def encode(self, text: str) -> bytes:
        codes, pattern = self._overrides
        parts = []
        for index, part in enumerate(pattern.split(text)):
            code = codes[part] if index % 2 else super().encode(part)
            if code is None:
                raise UnicodeEncodeError(self.name, part, 0, 1, "not in this character set")
            parts.append(code)
        return b"".join(parts)

    def has_variants(self, character: str) -> bool:
        return character in _vendor_characters() or not self.can_encode(character)


class _Cp932(_Japanese):
    def _own_codes(self) -> dict[str, bytes | None]:
        # Windows writes the IBM rows (FA40 on) where Python writes NEC's copy of them (ED40 to EEFC).
        codes: dict[str, bytes | None] = {"—": "―".encode("cp932")}
        for code, character in _cp932_rows(range(115, 120)):
            if character.encode("cp932")[0] in (0xED, 0xEE):
                codes[character] = code
        return codes


class _EucJp(_Japanese):
    def decode(self, data: bytes, charset: bytes = b"") -> str:
        return data.decode("euc_jp", _EUC_EXTENSIONS)

    def _own_codes(self) -> dict[str, bytes | None]:
        codes: dict[str, bytes | None] = {"¥": None, "‾": None}
        for code, character in _euc_extensions().items():
            if len(code) == 2 and not character.encode("euc_jp", "ignore"):
                codes[character] = code
        for standard, windows in _TWINS.items():
            codes[standard] = codes[windows] = (standard + windows).encode("euc_jp", "ignore")[:2]
        return codes


class _Iso2022Jp(_Japanese):
    initial_charset = ASCII_SET

    def decode(self, data: bytes, charset: bytes = b"") -> str:
        parts = _ESCAPE.split(data)
        charsets = [charset or ASCII_SET, *parts[1::2]]
        return "".join(map(self._decode_run, parts[::2], charsets))

    def _decode_run(self, run: bytes, charset: bytes) -> str:
        if charset == ASCII_SET:
            return run.decode("ascii", _ESCAPE_BYTES)
        if charset == _KANJI_SET:
            try:
                return (charset + run).decode("iso2022_jp") if b"\x1b" not in run else self._decode_slowly(run, charset)
            except UnicodeDecodeError:
                pass
        return self._decode_slowly(run, charset)

    def _decode_slowly(self, run: bytes, charset: bytes) -> str:
        return "".join(character for character, _ in _jis_characters(run, charset))

    def encode(self, text: str) -> bytes:
        charset, parts = ASCII_SET, []
        for character in text:
            cell = self.spell(character, ASCII_SET)
            if cell.charset != charset:
                parts.append(charset := cell.charset)
            parts.append(cell.code)
        return b"".join(parts) + (ASCII_SET if charset != ASCII_SET else b"")

    def spell(self, character: str, charset: bytes = b"") -> Cell:
        cell = _jis_cell(character)
        if charset == _ROMAN_SET and cell.charset == ASCII_SET and character not in "\\~":
            return Cell(cell.code, charset)
        if charset.endswith((_KANJI_SET, _OLD_KANJI_SET)) and cell.charset == _KANJI_SET:
            return Cell(cell.code, charset)
        return cell

    def charset_after(self, data: bytes, charset: bytes) -> bytes:
        return [charset, *_ESCAPE.findall(data)][-1]

    def cells(self, line: bytes, charset: bytes = b"") -> list[Cell]:
        charset = before = charset or ASCII_SET
        cells, escapes = [], b""

        def cell(code: bytes) -> Cell:
            return Cell(code, charset, b"" if escapes == charset != before else escapes)

        for index, part in enumerate(_ESCAPE.split(line)):
            if index % 2:
                charset, escapes = part, escapes + part
                continue
            for _, code in _jis_characters(part, charset):
                cells.append(cell(code))
                before, escapes = charset, b""
        return [*cells, cell(b"")]


def _jis_characters(run: bytes, charset: bytes) -> Iterator[tuple[str, bytes]]:
    """The characters between two escapes, each with its bytes."""
    offset = 0
    while offset < len(run):
        byte, code = run[offset], run[offset : offset + 1]
        character = chr(0xDC00 + byte)
        if byte >= 0x80:
            pass
        elif charset == ASCII_SET or not 0x21 <= byte <= 0x7E:
            character = chr(byte)
        elif charset == _ROMAN_SET:
            character = {0x5C: "¥", 0x7E: "‾"}.get(byte, chr(byte))
        elif charset == _KANA_SET:
            character = chr(0xFF40 + byte) if byte <= 0x5F else character
        elif offset + 1 < len(run) and 0x21 <= run[offset + 1] <= 0x7E:
            code = run[offset : offset + 2]
            found = EUC_JP.decode(b"\x8f" * (charset == _EXTRA_SET) + bytes([byte | 0x80, code[1] | 0x80]))
            if len(found) == 1:
                character = found
            else:  # both bytes are invalid, so that the pairs after them stay in step
                yield character, code[:1]
                offset += 1
                character, code = chr(0xDC00 + code[1]), code[1:]
        yield character, code
        offset += len(code)


@functools.cache
def _jis_cell(character: str) -> Cell:
    if character.isascii() or "\udc00" <= character <= "\udcff":
        return Cell(bytes([ord(character) & 0xFF]), ASCII_SET)
    if character in "¥‾":
        return Cell(b"\\" if character == "¥" else b"~", _ROMAN_SET)
    code = EUC_JP.encode(character)
    if code[0] < 0xA1:  # half-width kana and JIS X 0212, which other programs do not read in ISO-2022-JP
        code = next((code for code, found in _euc_extensions().items() if found == character and len(code) == 2), b"")
    if not code:
        raise UnicodeEncodeError("iso-2022-jp", character, 0, 1, "not in this character set")
    return Cell(bytes(byte & 0x7F for byte in code), _KANJI_SET)


def _cp932_code(row: int, column: int) -> bytes:
    lead = (row + 1) // 2 + (0x80 if row <= 62 else 0xC0)
    return bytes([lead, column + 0x9E if row % 2 == 0 else column + (0x3F if column < 64 else 0x40)])


def _cp932_rows(rows: range) -> Iterator[tuple[bytes, str]]:
    for code in (_cp932_code(row, column) for row in rows for column in range(1, 95)):
        if len(character := code.decode("cp932", _ESCAPE_BYTES)) == 1:
            yield code, character


@functools.cache
def _euc_extensions() -> dict[bytes, str]:
    """NEC's row 13 and the IBM kanji, where CP51932 and eucJP-ms put them."""
    table = {}
    for row in (92, 91, 90, 89, 13):
        for column in range(1, 95):
            if len(character := _cp932_code(row, column).decode("cp932", _ESCAPE_BYTES)) == 1:
                table[bytes([0xA0 + row, 0xA0 + column])] = character
    # eucJP-ms lists, from 8F F3 F3 on, the IBM characters that JIS X 0212 lacks.
    ibm = [character for _, character in _cp932_rows(range(115, 120))]
    lacking = [*ibm[:20], *"＇＂㈱№℡", *(kanji for kanji in ibm[28:] if not kanji.encode("euc_jp", "ignore"))]
    for index, character in enumerate(lacking, start=0xF3 - 0xA1):
        table[bytes([0x8F, 0xF3 + index // 94, 0xA1 + index % 94])] = character
    return table


@functools.cache
def _vendor_characters() -> frozenset[str]:
    return frozenset(_euc_extensions().values()) | {"￢", "∵"}


def _escape_byte(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return chr(0xDC00 + error.object[error.start]), error.start + 1


def _decode_euc_extension(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    size = 3 if error.object[error.start] == 0x8F else 2
    code = error.object[error.start : error.start + size]
    if len(code) < size or not all(0xA1 <= byte <= 0xFE for byte in code[-2:]):
        return _escape_byte(error)
    # A well-formed code that nobody assigns is skipped whole, so that the codes after it stay in step.
    text = _euc_extensions().get(code) or code.decode("euc_jis_2004", _ESCAPE_BYTES)
    return code.decode("ascii", _ESCAPE_BYTES) if INVALID.search(text) else text, error.start + size


_ESCAPE_BYTES, _EUC_EXTENSIONS = "kakite-escape-bytes", "kakite-euc-extensions"
codecs.register_error(_ESCAPE_BYTES, _escape_byte)
codecs.register_error(_EUC_EXTENSIONS, _decode_euc_extension)

UTF_8 = Encoding("utf-8", "UTF-8", "utf-8")
UTF_8_BOM = Encoding("utf-8-bom", "UTF-8 BOM", "utf-8", codecs.BOM_UTF8)
UTF_16_LE = _Utf16("utf-16-le", "UTF-16LE", "utf-16-le")
UTF_16_BE = _Utf16("utf-16-be", "UTF-16BE", "utf-16-be")
UTF_16_LE_BOM = _Utf16("utf-16-le-bom", "UTF-16LE BOM", "utf-16-le", codecs.BOM_UTF16_LE)
UTF_16_BE_BOM = _Utf16("utf-16-be-bom", "UTF-16BE BOM", "utf-16-be", codecs.BOM_UTF16_BE)
CP932 = _Cp932("cp932", "CP932", "cp932")
EUC_JP = _EucJp("euc-jp", "EUC-JP", "euc_jp")
ISO_2022_JP = _Iso2022Jp("iso-2022-jp", "ISO-2022-JP", "iso2022_jp")
WITH_BOM = (UTF_8_BOM, UTF_16_LE_BOM, UTF_16_BE_BOM)
ENCODINGS = {each.name: each for each in (UTF_8, CP932, EUC_JP, ISO_2022_JP, UTF_16_LE, UTF_16_BE, *WITH_BOM)}

_PLAIN = b"a\\u0041+\r\n"  # what an ASCII-based codec leaves as it is
_ALIASES = {
    **{name.replace("-", ""): encoding for name, encoding in ENCODINGS.items()},
    **dict.fromkeys(("sjis", "shiftjis", "windows31j", "ms932", "mskanji"), CP932),
    **dict.fromkeys(("euc", "ujis", "eucjpms", "cp51932"), EUC_JP),
    **dict.fromkeys(("jis", "cp50220", "cp50221", "iso2022jpext"), ISO_2022_JP),
    "utf8sig": UTF_8_BOM,
    "utf16": UTF_16_LE_BOM,
}


def lookup(name: str) -> Encoding:
    """Find an encoding by any usual name. Python's other stateless, ASCII-based codecs are accepted too."""
    if known := _ALIASES.get(re.sub(r"[-_ ]", "", name.lower())):
        return known
    try:
        codec = codecs.lookup(name).name
        if not codec.startswith(("iso2022", "utf")) and _PLAIN.decode(codec) == _PLAIN.decode():
            bytes(range(0x80, 0x100)).decode(codec, _ESCAPE_BYTES)
            return _ALIASES.get(re.sub(r"[-_]", "", codec)) or Encoding(codec, codec.upper().replace("_", "-"), codec)
    except (LookupError, ValueError):
        pass
    shown, names = printable(name, limit=40), ", ".join(ENCODINGS)
    raise TextFileError(
        tr(f"Unknown encoding '{shown}'. Try: {names}", f"文字コード「{shown}」は使えません。候補: {names}")
    )
