"""`kakite convert`: readings in, conversions out, a line at a time."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from io import BufferedIOBase
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, cast

from conversion.lexicon.shapes import parse_codes, show_codes
from conversion.script.kana import KANJI, compose_kana, to_hiragana
from conversion.storage.mapping import release_pages
from conversion.types import MAX_READING, Conversion, ConversionError
from editor.cli.output import json_line, stop_writing
from editor.cli.parser import Parser
from editor.text.errors import CommandError
from userdata.language import tr
from userdata.textfile import TextFileError, explain, has_invalid_bytes, printable, stream_lines

if TYPE_CHECKING:
    from conversion.learning.learner import Learner


class Request(NamedTuple):
    before: str
    reading: str
    after: str = ""


# From a request and a count: the conversions, and whether shape codes were ignored.
Convert = Callable[[Request, int], tuple[list[Conversion], bool]]

MOST_RESULTS = 1000
_CELL = re.compile(r'\t(?:"((?:[^"]|"")*)"(?=\t|$)|([^\t]*))')


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="kakite convert",
        description=tr(
            "Convert one reading a line, or `left context<TAB>reading`, and print one result a line.",
            "1 行に 1 つの読み（または「左の文脈<TAB>読み」）を変換し、結果を 1 行ずつ出力します。",
        ),
    )
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help=tr("default: standard input", "省略すると標準入力"))
    add(
        "--nbest",
        type=_count,
        default=1,
        metavar="N",
        help=tr("N results, between tabs", "上位 N 件をタブ区切りで出力"),
    )
    add(
        "--between",
        action="store_true",
        help=tr("read `text before<TAB>reading<TAB>text after`", "「前の文<TAB>読み<TAB>後ろの文」を読む"),
    )
    add("--segments", action="store_true", help=tr("put | between bunsetsu", "文節を | で区切る"))
    add("--idiom", action="store_true", help=tr("read shape codes: {1}かんじ{2}", "字形符号を読む: {1}かんじ{2}"))
    add(
        "--romaji",
        action="store_true",
        help=tr("read keys as typed, and print what Space gives", "打ったとおりのキーを読み、Space で出る変換を出力"),
    )
    add(
        "--shorthand",
        action="store_true",
        help=tr("expand shorthands, as Tab does", "Tab キーと同じように短縮形を展開する"),
    )
    add("--json", action="store_true", help=tr("one JSON object a line", "1 行に 1 つの JSON で出力"))
    add("--directory", type=Path, metavar="DIR", help=tr("use what DIR has learned", "DIR の学習結果を使う"))
    add(
        "--encoding", metavar="E", help=tr("of the input (default: detected)", "入力の文字コード（省略すると自動判定）")
    )
    return parser


def _count(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= MOST_RESULTS):
        message = tr(f"must be a number from 1 to {MOST_RESULTS}", f"1 から {MOST_RESULTS} までの数を指定してください")
        raise argparse.ArgumentTypeError(message)
    return int(text)


def main(argv: Sequence[str]) -> int:
    parser = build_parser()
    options = parser.parse_args(argv)
    if options.shorthand and options.romaji:
        parser.error(tr("--shorthand takes readings, not --romaji", "--shorthand と --romaji は同時に指定できません"))
    path = None if options.file == Path("-") else options.file
    name = printable(path or tr("standard input", "標準入力"))
    try:
        with path.open("rb") if path else nullcontext(cast(BufferedIOBase, sys.stdin.buffer)) as file:
            return _convert_lines(
                _conversion(options), stream_lines(file, encoding=options.encoding, name=name), name, options
            )
    except BrokenPipeError:
        stop_writing()
        return 0
    except OSError as error:
        _warn((f"{printable(error.filename)}: " if error.filename else "") + explain(error))
    except MemoryError:
        _warn(tr("there is not enough memory to convert", "変換に必要なメモリーが足りません"))
    except (TextFileError, ConversionError, CommandError) as error:
        _warn(printable(str(error)))
    return 1


def _conversion(options: argparse.Namespace) -> Convert:
    from conversion.converter import Converter

    learner = _learned(options.directory)
    converter = Converter(learner)
    if options.romaji:
        from editor.cli.romaji import KeyConverter

        keys = KeyConverter(learner, _warn)
        return lambda request, count: keys.nbest(request.reading, count, request.before, request.after)

    def convert(request: Request, count: int) -> tuple[list[Conversion], bool]:
        before, reading, after = request
        reading = parse_codes(reading) if options.idiom else reading
        if options.shorthand:
            return converter.suggestions(reading, count, before, after=after), False
        analysis = converter.analyse(reading, before, after=after)
        return analysis.nbest(count), analysis.codes_ignored

    return convert


def _learned(directory: Path | None) -> "Learner | None":
    if directory is None:
        return None
    from editor.ime.directory.opening import load_learned

    os.scandir(directory).close()  # a mistyped name must not pass for a directory that has learned nothing
    learned, problems = load_learned(directory)
    for problem in problems:
        _warn(problem)
    return learned


def _convert_lines(convert: Convert, lines: Iterable[str], name: str, options: argparse.Namespace) -> int:
    """A line that cannot be converted is reported and passed on as it is, so results stay beside their readings."""
    status, has_warned = 0, False
    for number, line in enumerate(lines, 1):
        request, has_more = _fields(line, options.between)
        reading = request.reading
        if has_more and not has_warned:
            has_warned = True
            _warn(f"{name}:{number}: " + _more_columns(options.between))
        problem, results = "", list[Conversion]()
        if has_invalid_bytes(line):
            problem = tr(
                "invalid bytes; name the encoding with --encoding",
                "不正なバイトがあります。--encoding で文字コードを指定してください",
            )
        elif len(reading) > MAX_READING:
            problem = tr(
                f"the reading is longer than {MAX_READING:,} characters", f"読みが {MAX_READING:,} 文字を超えています"
            )
        else:
            results, codes_ignored = convert(request, options.nbest)
            if codes_ignored:
                _warn(f"{name}:{number}: " + tr("no word fits some of the shape codes", "字形符号に合う語がありません"))
        if problem:
            _warn(f"{name}:{number}: {problem}")
            status = 1
        if options.json:
            output = _as_json(request, results, options.between)
        else:
            output = _as_text(reading, results, options.segments)
        sys.stdout.buffer.write(output.encode() + b"\n")
        sys.stdout.buffer.flush()
        release_pages()
    return status


def _more_columns(between: bool) -> str:
    if between:
        return tr("columns after the third are ignored", "4 列目以降は無視します")
    return tr(
        "columns after the second are ignored; --between reads a third",
        "3 列目以降は無視します。3 列目を読むには --between を指定してください",
    )


def _fields(line: str, between: bool) -> tuple[Request, bool]:
    """What a line asks for and whether more cells follow, less a spreadsheet's quotes and padding."""
    cells = [quoted.replace('""', '"') or plain for quoted, plain in _CELL.findall("\t" + line)]
    if between:  # any of the three may be empty, and a space beside the reading is part of the text
        cells = [*cells, ""] if len(cells) > 1 else ["", *cells, ""]
        before, reading, after, *more = cells
        return Request(compose_kana(before), _reading(reading), compose_kana(after)), any(map(str.strip, more))
    is_context_alone = len(cells) == 2 and KANJI.search(cells[0])
    while len(cells) > 1 and not cells[-1].strip() and not is_context_alone:
        cells.pop()
    while len(cells) > 2 and not cells[0]:
        del cells[0]
    context, reading, *more = cells if len(cells) > 1 else ["", *cells]
    return Request(context.strip(), _reading(reading)), bool(more)


def _reading(cell: str) -> str:
    reading = compose_kana(cell.strip(" \u3000\xa0"))
    is_katakana = not (KANJI.search(reading) or re.search("[ぁ-ゖ]", reading))
    return to_hiragana(reading) if is_katakana else reading


def _as_text(reading: str, results: list[Conversion], segments: bool) -> str:
    texts = [("|" if segments else "").join([bunsetsu.text for bunsetsu in result.bunsetsu]) for result in results]
    return "\t".join(map(printable, texts or [reading]))


def _as_json(request: Request, results: list[Conversion], between: bool) -> str:
    record = {
        "context": request.before,
        "reading": request.reading,
        **({"after": request.after} if between else {}),
        "text": results[0].text if results else request.reading,
        "results": [
            {
                "text": result.text,
                "cost": round(result.cost),
                "bunsetsu": [{"reading": show_codes(b.reading), "text": b.text} for b in result.bunsetsu],
            }
            for result in results
        ],
    }
    return json_line(record)


def _warn(message: str) -> None:
    print(f"kakite convert: {message}", file=sys.stderr)
