"""The `kakite` command. Each subcommand imports only what it needs."""

import os
import sys
from importlib import import_module

SUBCOMMANDS = {"check": "check", "convert": "convert", "dict": "dictionary", "tutor": "tutor"}  # and their modules


def main(argv: list[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, so threads only cost time and memory
    arguments = sys.argv[1:] if argv is None else argv
    if arguments and arguments[0] in SUBCOMMANDS:
        module, arguments = SUBCOMMANDS[arguments[0]], arguments[1:]
    else:
        module = "edit"
    try:
        status: int = import_module(f"editor.cli.{module}").main(arguments)
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        return _report(error)
    return status


def _report(error: Exception) -> int:
    from editor.text.errors import describe_failure

    print(f"kakite: {describe_failure(error)}", file=sys.stderr)
    return 70  # EX_SOFTWARE
