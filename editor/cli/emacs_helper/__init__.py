"""`kakite-emacs-helper`: the input method for Emacs's mozc.el, behind the protocol of `mozc_emacs_helper`."""

import os
import signal
import sys
from importlib.metadata import version
from pathlib import Path

from editor.cli.emacs_helper.lisp import ProtocolError, Symbol, written
from editor.cli.emacs_helper.pipe import Pipe
from editor.cli.parser import Parser
from editor.text.errors import describe_failure
from userdata.language import tr
from userdata.textfile import explain, printable


def build_parser() -> Parser:
    parser = Parser(
        prog="kakite-emacs-helper",
        description=tr(
            'Japanese input for Emacs. With mozc.el: (setq mozc-helper-program-name "kakite-emacs-helper")',
            'Emacs の日本語入力です。mozc.el で (setq mozc-helper-program-name "kakite-emacs-helper") と設定します。',
        ),
    )
    add = parser.add_argument
    add("--directory", type=Path, metavar="DIR", help=tr("learn in DIR (default: here)", "学習先（省略するとここ）"))
    add(
        "--suppress_stderr",
        action="store_true",
        help=tr(
            "discard standard error, which Emacs takes for answers", "標準エラー出力を捨てる（mozc.el が渡します）"
        ),
    )
    return parser


def main(argv: list[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, so threads only cost time and memory
    options = build_parser().parse_args(argv)
    if options.suppress_stderr:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):  # how Emacs ends it
        signal.signal(number, lambda *_: sys.exit())
    pipe = Pipe()
    try:
        directory = _checked(options.directory)
        config = {"preedit-method": Symbol("roman")}
        pipe.answer(written({"mozc-emacs-helper": True, "version": version("kakite"), "config": config}))
        from editor.cli.emacs_helper.server import Server

        Server(pipe, directory).serve()
    except BrokenPipeError:
        return 0
    except ProtocolError as error:
        pipe.answer(error.answer)
        return 1
    except Exception as error:
        pipe.answer(ProtocolError("error", describe_failure(error)).answer)
        return 70  # EX_SOFTWARE
    return 0


def _checked(directory: Path | None) -> Path:
    try:
        directory = Path(os.path.realpath(directory or "."))
        os.scandir(directory).close()
    except OSError as error:
        raise ProtocolError("file-error", f"{printable(directory or '.')}: {explain(error)}") from error
    return directory
