"""`kakite check`: proofreads files, and prints a finding a line. It writes nothing."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from conversion.markup import Syntax, syntax_of
from conversion.proofreading.findings import Finding
from conversion.types import ConversionError
from conversion.writer.prose import sentences_of
from editor.cli.output import Progress, json_line, stop_writing
from editor.cli.parser import Parser
from editor.files import loading
from editor.text.errors import CommandError
from editor.writing.wording import describe, share_read
from userdata.language import tr
from userdata.textfile import TextFileError, explain, printable

_FOUND, _FAILED = 1, 2


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="kakite check",
        description=tr(
            "Look for wrong homophones and mixed spellings. The exit status is 1 if any is found, and 2 on an error.",
            "誤変換と表記ゆれを探します。終了コードは、指摘があれば 1、エラーがあれば 2 です。",
        ),
    )
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE")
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
    paths = list({os.path.realpath(path): path for path in options.files}.values())
    documents = {path: document for path in paths if (document := _read(path, options.encoding))}
    try:
        findings = _proofread(documents, options.directory) if documents else []
        names = [str(path) for path in documents]
        for finding in findings:
            sys.stdout.buffer.write(_line(names[finding.place.document], finding, options.json).encode() + b"\n")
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
    return _FAILED if len(documents) < len(paths) else _FOUND if findings else 0


def _read(path: Path, encoding: str | None) -> tuple[str, Syntax] | None:
    try:
        content, stamp = loading.read(path, encoding)
    except CommandError as error:
        _warn(str(error))
        return None
    if stamp is None:
        _warn(f"{path}: " + tr("no such file", "ファイルがありません"))
        return None
    for remark in loading.remarks(path, content):
        _warn(remark)
    return "\n".join(content.lines), syntax_of(path)


def _proofread(documents: dict[Path, tuple[str, Syntax]], directory: Path | None) -> list[Finding]:
    from conversion.proofreading.proofreader import Proofreader
    from editor.ime.directory.opening import load_learned
    from editor.ime.directory.readonly import describe_file_error, location_of, writing_without
    from userdata.dictionaries.accepted import accepted_file, read_accepted

    if directory:
        os.scandir(directory).close()  # a mistyped name must not pass for a directory that has learned nothing
    folders = [*filter(None, [directory]), *(path.absolute().parent for path in documents)]
    learned, problems = load_learned(folders[0])
    accepted = set()
    for location in set(map(location_of, folders)):
        try:
            accepted |= read_accepted(location)
        except (OSError, TextFileError) as error:
            problems.append(describe_file_error(accepted_file(location), error))
    for problem in problems:
        _warn(problem)
    writing = writing_without(learned, documents, [sentences_of(*document) for document in documents.values()])
    reader = Proofreader(list(documents.values()), learned, writing)
    progress = Progress(share_read)
    try:
        for index in range(len(reader.sentences)):
            progress.show(index, len(reader.sentences))
            reader.read(index)
    finally:
        progress.clear()
    return [finding for finding in reader.findings() if finding.key not in accepted]


def _line(name: str, finding: Finding, as_json: bool) -> str:
    line, column = finding.place.line + 1, finding.place.start + 1
    if not as_json:
        return printable(f"{name}:{line}:{column}: {finding.kind}: {describe(finding)}")
    place = {"file": name, "line": line, "column": column, "kind": finding.kind}
    return json_line(place | {"text": finding.text, "proposals": finding.proposals, "message": describe(finding)})


def _warn(message: str) -> None:
    print(f"kakite check: {printable(message)}", file=sys.stderr)
