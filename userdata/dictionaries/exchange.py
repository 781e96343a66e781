"""Importing other programs' dictionaries, whatever their format and encoding, and exporting to them."""

import io
import plistlib
import re
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from conversion.learning.entries import UserWord
from conversion.learning.okurigana import OkuriEntry, Resolved
from conversion.script.kana import is_hiragana
from userdata.dictionaries import skk
from userdata.dictionaries.common import BadLine, Problem, check_version, encode_lines
from userdata.dictionaries.grammar import MS_IME_NAMES, make_word
from userdata.dictionaries.personal import MOST_WORDS, SIZE_LIMIT, too_many_words
from userdata.dictionaries.tables import MOZC, MS_IME, Table, dialect_of, format_rows
from userdata.language import tr
from userdata.textfile import Text, TextFileError, decode, explain, has_invalid_bytes, printable, read_bytes
from userdata.textfile.reading import problem

EXPORT_FORMATS = ("mozc", "msime", "skk")

Rows = Iterator[tuple[int, UserWord | OkuriEntry | Problem]]
Progress = Callable[[int, int], None]

_PROGRESS_LINES = 20_000
_MOST_LINES = 2 * MOST_WORDS + 100  # some programs leave a blank line after each row
_HEAD = 1 << 16  # characters that tell a file's format


@dataclass
class Imported:
    format: str
    encoding: str
    words: list[UserWord] = field(default_factory=list)
    stems: list[OkuriEntry] = field(default_factory=list)  # only the lexicon can tell which words these are
    guesses: list[UserWord] = field(default_factory=list)  # these must not outrank the lexicon
    skipped: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # on rows that were imported, but not quite as written
    rivals: Sequence[str] = ()  # encodings that fit as well as the one chosen
    missing: str | None = None  # what a table that gave no word lacks, such as a column

    def why_empty(self) -> str:
        """The cause, if there is no word to import."""
        reasons = Counter(each.reason for each in self.skipped).most_common(1)
        return self.missing or (reasons[0][0] if reasons else tr("it has no entries", "項目がありません"))

    def add(self, resolved: Resolved) -> None:
        """Take the words that the stems turned out to be."""
        self.words[:0] = resolved.words
        self.guesses += resolved.guesses
        reason = tr("no word has this okurigana", "この送り仮名に合う語がありません")
        self.skipped += [Problem(e.number, reason, f"{e.stem}{e.letter} /{e.text}/") for e in resolved.unexplained]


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
    if data.startswith(b"PK\3\4"):
        data = _unzip(data, name)
    if data.startswith(b"bplist"):
        return _collect(Imported("macOS plist", "binary"), _parse_plist(data, name))
    text, rivals = _decode(data, encoding, name)
    if re.match(r"\s*<(\?xml|!DOCTYPE plist|plist)", text.text):
        if text.text.count("<dict>") > MOST_WORDS:
            raise too_many_words()
        document = re.sub(r"^\s*<\?xml.*?\?>", "", text.text, count=1).encode(errors="replace")
        return _collect(Imported("macOS plist", text.encoding.label), _parse_plist(document, name))
    _check_size(text.text)
    lines = text.lines
    check_version(lines, name)
    imported = Imported("", text.encoding.label, rivals=rivals)
    imported.format, rows = _parse(lines, imported.notes)
    if not _collect(imported, rows, len(lines), progress).words and not _is_skk(lines):
        imported.missing = Table(lines, dialect_of(lines)).what_is_missing()
    return imported


def _unzip(data: bytes, name: Path | str) -> bytes:
    """Gboard exports its word list as the one text file of an archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [each for each in archive.infolist() if re.fullmatch(r"[^/]*\.(txt|tsv|csv)", each.filename)]
            if len(members) == 1 and members[0].file_size <= SIZE_LIMIT:
                with archive.open(members[0]) as member:
                    return member.read(SIZE_LIMIT)
    except Exception as error:  # each decompressor has errors of its own
        raise problem(name, tr("the zip archive is damaged or locked", "zip ファイルを展開できません")) from error
    raise problem(
        name,
        tr(
            "it is an archive or a workbook, not one word list; unpack it, or save it as CSV",
            "単語の一覧ではなく、書庫か表計算のファイルです。展開するか、CSV で保存してください",
        ),
    )


def _is_skk(lines: Sequence[str]) -> bool:
    return dialect_of(lines) is MOZC and skk.looks_like_skk(lines)


def _check_size(text: str) -> None:
    """Count the rows before any is parsed, so that a file with too many is refused at once."""
    line_count = text.count("\n") + 1
    if line_count > _MOST_LINES:
        raise too_many_words()
    if line_count + text.count("/") > MOST_WORDS:
        head, lines = text[:_HEAD].split("\n"), (found[0] for found in re.finditer(".+", text))
        count = skk.count_words(lines) if _is_skk(head) else Table(head, dialect_of(head)).count_words(lines)
        if count > MOST_WORDS:
            raise too_many_words()


def _parse(lines: list[str], notes: list[Problem]) -> tuple[str, Rows]:
    if _is_skk(lines):
        return "SKK", skk.parse_skk(lines)
    dialect = dialect_of(lines)
    return dialect.name, Table(lines, dialect).rows(notes)


def _decode(data: bytes, encoding: str | None, name: Path | str) -> tuple[Text, list[str]]:
    """Where a short file fits several encodings, the right one is that which makes its readings kana."""
    if encoding is None and (declared := _decode_as_declared(data)):
        return declared, []
    text = decode(data, encoding=encoding, name=name)
    if not text.rivals:
        return text, []
    texts = [text, *(decode(data, encoding=rival.name, name=name) for rival in text.rivals)]
    scores = [_share_of_kana(each.lines) for each in texts]
    best, *others = (each for each, score in zip(texts, scores, strict=True) if score == max(scores))
    return best, [each.encoding.label for each in others if each.text != best.text]


def _decode_as_declared(data: bytes) -> Text | None:
    """Believe an SKK file's `coding:` line, unless the file was since saved in another encoding."""
    if not (declared := skk.declared_encoding(data)):
        return None
    try:
        text = decode(data, encoding=declared)
    except TextFileError:
        return None
    lines = [line for line in text.text[:_HEAD].split("\n") if not line.isascii()]
    sound = [line for line in lines if not has_invalid_bytes(line)]
    is_utf_8 = not has_invalid_bytes(data[:_HEAD].decode(errors="surrogateescape")[:-3])
    fits = 10 * len(sound) >= 9 * len(lines) and (text.encoding.is_unicode or not is_utf_8)
    return text if fits and (text.encoding.is_unicode or re.search("[ぁ-ゖ]", "".join(sound))) else None


def _share_of_kana(lines: list[str]) -> float:
    readings = "".join(row.reading for _, row in islice(_parse(lines, [])[1], 200) if isinstance(row, UserWord))
    return sum(map(is_hiragana, readings)) / (len(readings) + 1)


def _collect(imported: Imported, rows: Rows, total: int = 0, progress: Progress | None = None) -> Imported:
    reported = 0
    for number, row in rows:
        if isinstance(row, Problem):
            imported.skipped.append(row)
        elif isinstance(row, OkuriEntry):
            imported.stems.append(row)
        else:
            imported.words.append(row)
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
    if len(items) > MOST_WORDS:
        raise too_many_words()
    for number, item in enumerate(items, 1):
        fields = [item.get(key) if isinstance(item, dict) else None for key in ("shortcut", "phrase")]
        reading, text = (each.strip() or each if isinstance(each, str) else "" for each in fields)
        try:
            yield number, make_word(reading, text)
        except BadLine as error:
            yield number, Problem(number, str(error), f"{reading} {text}".strip())


def export(words: Sequence[UserWord], format: str) -> tuple[bytes, list[UserWord]]:
    """A file in one of EXPORT_FORMATS, and the words that the format cannot hold."""
    if format == "skk":
        left_out = [word for word in words if not skk.can_hold(word)]
        return encode_lines(skk.format_skk(filter(skk.can_hold, words))), left_out
    if format == "mozc":
        return encode_lines(format_rows(words, MOZC)), []
    renamed = (word._replace(part_of_speech=MS_IME_NAMES[word.part_of_speech]) for word in words)
    rows = (row.rstrip("\t") for row in format_rows(renamed, MS_IME))
    lines = ["\ufeff!Microsoft IME Dictionary Tool", "!Version:", "!Format:WORDLIST", "", *rows, ""]
    return "\r\n".join(lines).encode("utf-16-le"), []
