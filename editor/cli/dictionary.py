"""`kakite dict`: list, add, remove, import and export the user's words, and learn documents."""

import argparse
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from conversion.learning.entries import Term, UserWord
from conversion.learning.okurigana import resolve
from conversion.learning.userwords import fold_width
from conversion.types import ConversionError
from editor.cli import learning
from editor.cli.parser import Parser
from editor.ime.directory.direct import DirectLearner
from editor.ime.directory.forgetting import forget
from editor.ime.directory.reading import forgotten_summary
from editor.ime.directory.readonly import open_index
from userdata.dictionaries import exchange
from userdata.dictionaries.common import BadLine, Problem, clean_reading
from userdata.dictionaries.grammar import ENGLISH_NAMES, make_word
from userdata.dictionaries.personal import BULK_FROM, SIZE_LIMIT, WordFile, word_files
from userdata.dictionaries.rows import format_threshold, parse_entry
from userdata.language import tr
from userdata.overwrite import overwrite
from userdata.settings_file import is_unclear, load_settings
from userdata.textfile import TextFileError, decode, explain, printable

_EXAMPLES = 5  # lines shown for each reason


class _Refused(Exception):
    """The message says why."""


def main(argv: Sequence[str]) -> int:
    arguments = build_parser().parse_args(argv)
    try:
        arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        return _fail((f"{printable(error.filename)}: " if isinstance(error.filename, str) else "") + explain(error))
    except MemoryError:
        return _fail(tr("there is not enough memory for this dictionary", "この辞書を扱うにはメモリーが足りません"))
    except (TextFileError, BadLine, ConversionError, _Refused) as error:
        return _fail(str(error))
    return 0


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="kakite dict",
        description=tr(
            "Manage the personal dictionary, or with --directory the terms that a directory has learned.",
            "個人辞書を管理します。--directory を付けると、そのディレクトリで学習した用語が対象になります。",
        ),
    )
    actions = parser.add_subparsers(required=True, metavar="list|add|remove|import|export|learn|forget")

    def action(name: str, run: Callable[[argparse.Namespace], None], summary: str) -> argparse.ArgumentParser:
        sub = actions.add_parser(name, help=summary, description=summary)
        sub.set_defaults(run=run)
        if name not in ("import", "learn", "forget"):
            use = tr("use this directory's terms", "このディレクトリの用語を対象にする")
            sub.add_argument("--directory", type=Path, metavar="DIR", help=use)
        return sub

    sub = action("list", _list, tr("print the words, then the learned documents", "単語と、学習した文書を表示する"))
    only = sub.add_mutually_exclusive_group().add_argument
    only("--words", action="store_true", help=tr("the words alone", "単語だけ"))
    columns = tr("the documents alone: name, size, where it is kept, state", "文書だけ（名前、文字数、保存場所、状態）")
    only("--documents", action="store_true", help=columns)
    sub.add_argument("search", nargs="?", default="", help=tr("only words that contain this", "これを含む単語だけ"))

    sub = action("add", _add, tr("register a word", "単語を登録する"))
    sub.add_argument("reading", help=tr("in kana", "読み（かな）"))
    sub.add_argument("word", help=tr("verbs and adjectives in their dictionary form", "単語（動詞と形容詞は終止形）"))
    names = ", ".join(ENGLISH_NAMES)
    kinds = tr(
        f"{names}, or a Japanese name (default: noun)", "名詞（既定）、人名、地名、名詞サ変、動詞、形容詞、抑制単語など"
    )
    sub.add_argument("part_of_speech", nargs="?", default="", help=kinds)

    sub = action("remove", _remove, tr("remove a word", "単語を削除する"))
    sub.add_argument("reading", help=tr("a reading, or the word itself", "読み、または単語そのもの"))
    sub.add_argument("word", nargs="?", help=tr("only this word of that reading", "その読みのうち、この単語だけ"))

    sources = "Mozc, Google, MS-IME, ATOK, macOS, Gboard, SKK, CSV"
    sub = action("import", _import, tr(f"add the words of a dictionary ({sources})", f"辞書を取り込む（{sources}）"))
    sub.add_argument("files", nargs="+", metavar="FILE", help=tr("- is standard input", "- は標準入力"))
    sub.add_argument("--encoding", metavar="E", help=tr("instead of detecting it", "文字コード（省略すると自動判別）"))

    sub = action("export", _export, tr("write the words for another program", "ほかのソフトの形式で書き出す"))
    sub.add_argument(
        "--format", choices=exchange.EXPORT_FORMATS, default="mozc", help=tr("default: mozc", "既定は mozc")
    )
    sub.add_argument("file", nargs="?", metavar="FILE", help=tr("default: standard output", "省略すると標準出力"))

    learn = action("learn", _learn, tr("learn words and spellings from documents", "文書から単語と表記を学習する"))
    learn.add_argument(
        "--encoding", metavar="E", help=tr("instead of detecting it", "文字コード（省略すると自動判別）")
    )
    forget = action("forget", _forget, tr("take back what documents taught", "文書の学習を取り消す"))
    for sub in (learn, forget):
        use = tr("the directory that learns (default: the current one)", "学習するディレクトリ（省略すると現在の場所）")
        sub.add_argument("--directory", type=Path, default=Path(), metavar="DIR", help=use)
        within = tr("a folder stands for all documents under it", "フォルダーなら、その下のすべての文書")
        sub.add_argument("paths", nargs="+", type=Path, metavar="FILE|FOLDER", help=within)
    return parser


def _checked(directory: Path) -> Path:
    if not directory.is_dir():
        name = printable(directory)
        raise _Refused(tr(f"{name}: no such directory", f"{name}: ディレクトリがありません"))
    return directory


def _open(directory: Path) -> DirectLearner:
    return DirectLearner(_checked(directory), load_settings()[0], _warn)


def _list(arguments: argparse.Namespace) -> None:
    rows: Iterable[Sequence[str]] = ()
    if arguments.directory:
        terms = sorted(_open(arguments.directory).stored_terms(), key=lambda term: -term.last_used)
        rows = ((term.reading, term.text, str(term.uses), format_threshold(term)) for term in terms)
    elif not arguments.documents:
        rows = _personal_words()
    for row in () if arguments.documents else rows:
        if arguments.search in row[0] or arguments.search in row[1]:
            _say(printable("\t".join(row).rstrip("\t"), keep="\t"))
    if arguments.documents or not (arguments.words or arguments.search):
        # Beside the words they are comments, as in any word list.
        for line in learning.listing(arguments.directory or Path(), arguments.search):
            _say(line if arguments.documents else f"# {line}")


def _add(arguments: argparse.Namespace) -> None:
    word = make_word(arguments.reading.strip(), arguments.word.strip() or arguments.word, arguments.part_of_speech)
    shown = printable(f"{word.text} ({word.reading}, {word.part_of_speech})")
    if arguments.directory:
        directory = _open(arguments.directory)
        term = parse_entry([word.reading, word.text], directory.memory.now())
        known = directory.memory.get(term.key)
        # A term that had registered itself is now the user's own, which no limit drops.
        directory.memory.put(term.key, replace(known, typed=True, words=()) if isinstance(known, Term) else term)
        directory.changed()
        added = known is None
    else:
        added = _change(WordFile(), add=[word]) > 0
    if added:
        _say(tr(f"Registered {shown}", f"{shown} を登録しました"))
    else:
        _say(tr(f"{shown} is already registered", f"{shown} はすでに登録されています"))


def _remove(arguments: argparse.Namespace) -> None:
    name, text = arguments.reading, arguments.word
    try:
        reading = fold_width(clean_reading(name))
    except BadLine:
        reading = ""

    def is_meant(word: UserWord | Term) -> bool:
        has_reading = fold_width(word.reading) == reading
        return has_reading and word.text == text if text else has_reading or name == word.text

    if arguments.directory:
        directory = _open(arguments.directory)
        terms = [term for term in directory.stored_terms() if is_meant(term)]
        directory.forget_terms(terms)
        count = len(terms)
    else:
        count = sum(_change(file, remove=is_meant) for file in word_files() if file.path.exists())
    if not count:
        shown = printable(f"{name} {text or ''}".strip())
        raise _Refused(tr(f"{shown} is not in the dictionary", f"「{shown}」は辞書にありません"))
    _say(tr(f"Removed {_words(count)}", f"{count:,} 語を削除しました"))


def _learn(arguments: argparse.Namespace) -> None:
    settings, problems = load_settings()
    if is_unclear(problems):
        for problem in problems[:-1]:
            _warn(problem)
        raise _Refused(problems[-1])
    if settings.private:
        raise _Refused(tr("nothing is learned while `private` is set", "設定 private が有効なので、学習しません"))
    _conclude(*learning.learn(_open(arguments.directory), arguments.paths, arguments.encoding))


def _forget(arguments: argparse.Namespace) -> None:
    outcome = forget(_checked(arguments.directory), arguments.paths)
    _conclude(forgotten_summary(len(outcome.texts)), outcome.problems)


def _conclude(summary: str, problems: list[str]) -> None:
    _say(summary)
    for problem in problems[:-1]:
        _fail(problem)
    if problems:
        raise _Refused(problems[-1])


def _import(arguments: argparse.Namespace) -> None:
    for name in arguments.files:
        if name == "-":
            if len(data := sys.stdin.buffer.read(SIZE_LIMIT + 1)) > SIZE_LIMIT:
                most = f"{SIZE_LIMIT >> 20} MiB"
                raise _Refused(tr(f"the input is over the limit of {most}", f"入力が上限の {most} を超えています"))
            imported = exchange.import_bytes(data, name, arguments.encoding, _show_progress)
        else:
            imported = exchange.import_file(Path(name), arguments.encoding, _show_progress)
        imported.add(resolve(imported.stems))
        _report(name, imported.skipped, tr("Skipped ", "対象外 "))
        _report(name, imported.notes, tr("Note: ", "注意: "))
        shown, count, skipped = printable(name), len(imported.words) + len(imported.guesses), len(imported.skipped)
        if imported.rivals:
            options = ", ".join([imported.encoding, *imported.rivals])
            raise _Refused(
                tr(
                    f"{shown}: the encoding could be any of {options}; name it with --encoding",
                    f"{shown}: 文字コードを決められません（{options}）。--encoding で指定してください",
                )
            )
        if not count:
            refusal = tr("no word to import was found", "取り込める単語がありません")
            raise _Refused(f"{shown}: {refusal}: {imported.why_empty()}")
        if count >= BULK_FROM:
            _warn(tr(f"Saving and indexing {_words(count)}…", f"{count:,} 語を保存して索引を作っています…"))
        added = _save_imported(imported)
        source = f"{shown} ({imported.format}, {imported.encoding})"
        _say(
            tr(
                f"{source}: imported {_words(added)}, {count - added:,} already there, {skipped:,} skipped",
                f"{source}: {added:,} 語を取り込みました（登録済み {count - added:,} 語、対象外 {skipped:,} 件）",
            )
        )


def _save_imported(imported: exchange.Imported) -> int:
    """A general dictionary, and words whose endings were guessed, go where they do not outrank the lexicon."""
    own, bulk = word_files()
    if len(imported.words) + len(imported.guesses) >= BULK_FROM:
        return _change(bulk, add=imported.words + imported.guesses)
    added = _change(own, add=imported.words)
    known = {word[:2] for word in own.read()} if imported.guesses else set()
    if guesses := [word for word in imported.guesses if word[:2] not in known]:
        count, first = len(guesses), printable(guesses[0].text)
        _warn(
            tr(
                f"Note: the endings of {_words(count)}, such as {first}, are guesses; these rank below known words",
                f"注意: {first} など {count:,} 語は活用を推定しました。既知の語より後の候補になります",
            )
        )
        added += _change(bulk, add=guesses)
    return added


def _export(arguments: argparse.Namespace) -> None:
    if arguments.directory:
        words = [UserWord(term.reading, term.text) for term in _open(arguments.directory).stored_terms()]
    else:
        words = _personal_words()
    data, left_out = exchange.export(words, arguments.format)
    if left_out:
        count, first = len(left_out), printable(f"{left_out[0].text} ({left_out[0].part_of_speech})")
        _warn(
            tr(
                f"Left out {_words(count)} that this format cannot hold, such as {first}",
                f"この形式では表せない {count:,} 語（{first} など）を除きました",
            )
        )
    if arguments.file in (None, "-"):
        _write_out(sys.stdout.buffer, data)
        return
    path = Path(arguments.file)
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as file:
                _write_out(file, data)
        else:
            overwrite(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise _Refused(f"{printable(path)}: {explain(error)}") from error
    count = len(words) - len(left_out)
    _warn(tr(f"Exported {_words(count)} to {printable(path)}", f"{count:,} 語を {printable(path)} に書き出しました"))


def _write_out(file: BinaryIO, data: bytes) -> None:
    """A terminal is shown the text, with whatever would steer it spelled out. Anything else gets the exact bytes."""
    file.write(printable(decode(data).text, keep="\t\n").encode() if file.isatty() else data)


def _personal_words() -> list[UserWord]:
    words = []
    for file in word_files():
        words += file.read()
        _warn_of(file.path, file.problems)
    return words


def _change(
    file: WordFile, add: Iterable[UserWord] = (), remove: Callable[[UserWord], bool] = lambda word: False
) -> int:
    """Change a file and make its index, so that the editor need not. Returns how many words came or went."""
    count = file.change(add, remove)
    open_index(file)
    _warn_of(file.path, file.problems)
    return count


def _report(name: str, rows: Iterable[Problem], label: str) -> None:
    by_reason = defaultdict(list)
    for problem in rows:
        by_reason[problem.reason].append(problem)
    for reason, problems in sorted(by_reason.items(), key=lambda item: -len(item[1]))[:30]:
        for problem in problems[:_EXAMPLES]:
            _warn(label + problem.describe(name))
        if (more := len(problems) - _EXAMPLES) > 0:
            _warn(label + tr(f"{more:,} more: {reason}", f"ほか {more:,} 件: {reason}"))


def _show_progress(line: int, total: int) -> None:
    end = "\r" if sys.stderr.isatty() and line < total else "\n"
    share = f"{100 * line // total}%"
    _warn(tr(f"Reading: {share} of {total:,} lines", f"読み込み中: {total:,} 行の {share}"), end)


def _warn_of(path: Path, problems: Iterable[Problem]) -> None:
    for problem in problems:
        _warn(problem.describe(path))


def _words(count: int) -> str:
    return "1 word" if count == 1 else f"{count:,} words"


def _say(line: str) -> None:
    sys.stdout.buffer.write(f"{line}\n".encode())


def _warn(message: str, end: str = "\n") -> None:
    sys.stdout.flush()
    print(message, end=end, file=sys.stderr, flush=True)


def _fail(message: str) -> int:
    _warn(f"kakite dict: {message}")
    return 1
