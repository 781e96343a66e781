"""`kakite check`: proofreads files, and prints a finding a line. It writes nothing."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from conversion.markup import Document, syntax_of
from conversion.proofreading.findings import Finding
from conversion.types import ConversionError
from conversion.writer.prose import is_document
from editor.cli.output import Progress, json_line, stop_writing
from editor.cli.parser import Parser
from editor.files import loading
from editor.files.content import Content, parse
from editor.files.document import reporting
from editor.files.limits import FILE_LIMIT
from editor.files.project import project_files
from editor.text.errors import CommandError
from editor.text.width import column_of
from editor.writing.wording import describe, share_read
from userdata.language import tr
from userdata.textfile import explain, printable
from userdata.textfile.messages import format_size
from userdata.textfile.reading import problem

_FOUND, _FAILED = 1, 2
_STDIN = "-"


class _File(NamedTuple):
    name: str
    path: Path
    document: Document


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="kakite check",
        description=tr(
            "Look for typos, wrong homophones and mixed spellings. "
            "The exit status is 1 if any is found, and 2 on an error.",
            "誤字、誤変換、表記ゆれを探します。終了コードは、指摘があれば 1、エラーがあれば 2 です。",
        ),
    )
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help=tr(
            "a file, a folder of documents, or - for standard input",
            "ファイル、文書のフォルダー、または標準入力を表す -",
        ),
    )
    add("--style", action="store_true", help=tr("also look for mixed style", "文体や句読点の混在、ら抜き言葉も探す"))
    add(
        "--columns",
        choices=("characters", "bytes", "cells"),
        default="characters",
        help=tr("what a column counts (default: characters)", "桁の数え方（省略すると characters）"),
    )
    add(
        "--stdin-name",
        metavar="NAME",
        default=_STDIN,
        help=tr("the file that standard input stands for", "標準入力をこの名前のファイルとして扱う"),
    )
    add(
        "--directory",
        type=Path,
        metavar="DIR",
        help=tr(
            "use what DIR has learned (default: the first file's)",
            "DIR の学習結果を使う（省略すると最初のファイルの場所）",
        ),
    )
    add("--json", action="store_true", help=tr("one JSON object a line", "1 行に 1 つの JSON で出力"))
    add("--encoding", metavar="E", help=tr("of the files (default: detected)", "文字コード（省略すると自動判定）"))
    return parser


def main(argv: Sequence[str]) -> int:
    options = build_parser().parse_args(argv)
    read = [_read(name, options) for name in _names(options.files)]
    files = [file for file in read if file]
    try:
        findings = _proofread(files, options.directory, options.style) if files else []
        for finding in findings:
            sys.stdout.buffer.write(_line(files[finding.place.document], finding, options).encode() + b"\n")
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        stop_writing()
        return _FOUND
    except OSError as error:
        _warn((f"{error.filename}: " if error.filename else "") + explain(error))
        return _FAILED
    except ConversionError as error:
        _warn(str(error))
        return _FAILED
    return _FAILED if len(files) < len(read) else _FOUND if findings else 0


def _names(arguments: list[str]) -> list[str]:
    """Each file once. A folder stands for its documents, but for hidden ones and those that git ignores."""
    names = []
    for argument in arguments:
        if argument == _STDIN:
            names.append(argument)
        elif os.path.isdir(argument) and os.access(argument, os.R_OK | os.X_OK):
            inside = map(Path, sorted(project_files(Path(argument).absolute())))
            found = [path for path in inside if is_document(path) and not any(p.startswith(".") for p in path.parts)]
            names += [str(argument / path) for path in found]
            if not found:
                _warn(f"{argument}: " + tr("the folder holds no documents", "フォルダーに文書がありません"))
        else:
            names.append(os.path.join(os.curdir, _STDIN) if str(Path(argument)) == _STDIN else str(Path(argument)))
    return list({name if name == _STDIN else os.path.realpath(name): name for name in names}.values())


def _read(name: str, options: argparse.Namespace) -> _File | None:
    path = Path(options.stdin_name if name == _STDIN else name)
    try:
        content, is_there = (
            _standard_input(options.encoding) if name == _STDIN else loading.read(path, options.encoding)
        )
    except CommandError as error:
        _warn(str(error))
        return None
    if not is_there:
        _warn(f"{path}: " + tr("no such file", "ファイルがありません"))
        return None
    for remark in loading.encoding_remarks(content):
        _warn(f"{path}: {remark}")
    return _File(options.stdin_name if name == _STDIN else name, path, Document(content.lines, syntax_of(path)))


def _standard_input(encoding: str | None) -> tuple[Content, bool]:
    name = tr("standard input", "標準入力")
    with reporting():
        try:
            data = sys.stdin.buffer.read(FILE_LIMIT + 1) if sys.stdin else b""
        except OSError as error:
            raise problem(name, explain(error)) from error
        if len(data) > FILE_LIMIT:
            raise problem(
                name, tr(f"larger than {format_size(FILE_LIMIT)}", f"{format_size(FILE_LIMIT)} を超えています")
            )
        return parse(data, encoding, name), True


def _proofread(files: list[_File], directory: Path | None, style: bool) -> list[Finding]:
    from conversion.proofreading.proofreader import Proofreader
    from editor.cli.workers import MemoryWatch, read_all
    from editor.ime.directory.opening import load_learned
    from editor.ime.directory.readonly import location_of
    from editor.writing.vouching import accepted_in, writer_of

    if directory:
        os.scandir(directory).close()  # a mistyped name must not pass for a directory that has learned nothing
    folders = [*filter(None, [directory]), *(file.path.absolute().parent for file in files)]
    learned, problems = load_learned(folders[0])
    accepted, more_problems = accepted_in(set(map(location_of, set(folders))))
    for each in problems + more_problems:
        _warn(each)
    documents = [file.document for file in files]
    reader = Proofreader(documents, writer_of(learned, [file.path for file in files], documents), style, MemoryWatch())
    progress = Progress(share_read)
    try:
        notes = read_all(reader, progress.show)
    finally:
        progress.clear()
    return [finding for finding in reader.findings(notes) if finding.key not in accepted]


def _column(line: str, index: int, unit: str) -> int:
    """From 1. Bytes are those of UTF-8, in which Vim holds any file."""
    if unit == "bytes":
        return len(line[:index].encode("utf-8", "replace")) + 1
    return (column_of(line, index) if unit == "cells" else index) + 1


def _line(file: _File, finding: Finding, options: argparse.Namespace) -> str:
    _, number, start, _ = finding.place
    line, column = number + 1, _column(file.document.lines[number], start, options.columns)
    if not options.json:
        return printable(f"{file.name}:{line}:{column}: {finding.kind}: {describe(finding)}")
    place = {"file": file.name, "line": line, "column": column, "kind": finding.kind}
    return json_line(place | {"text": finding.text, "proposals": finding.proposals, "message": describe(finding)})


def _warn(message: str) -> None:
    print(f"kakite check: {printable(message)}", file=sys.stderr)
