"""The log of internal errors. It is meant for bug reports, so it must hold nothing of a document."""

import os
import time
import traceback
from pathlib import Path

from userdata.paths import make_private_dir, state_dir

_LARGEST = 1_000_000
# Their messages speak of the program. Those of others, such as KeyError and ValueError, quote the data.
_ABOUT_CODE = (ArithmeticError, AttributeError, ImportError, IndexError, NameError, RecursionError, TypeError)


def log_exception(error: BaseException) -> Path | None:
    """Append a traceback, and return the log's path; None if it cannot be written."""
    try:
        path = make_private_dir(state_dir()) / "errors.log"
        if path.exists() and path.stat().st_size > _LARGEST:
            path.replace(path.with_suffix(".log.old"))
        descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
        with open(descriptor, "w", encoding="utf-8", errors="backslashreplace") as log:
            print(time.strftime("%Y-%m-%d %H:%M:%S"), _traceback_of(error), sep="\n", file=log)
    except OSError:
        return None
    return path


def _traceback_of(error: BaseException) -> str:
    """The earliest cause comes first, as Python prints it."""
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return "".join(
        f"Traceback (most recent call last):\n{''.join(traceback.format_tb(each.__traceback__))}{_summary(each)}\n"
        for each in reversed(chain)
    )


def _summary(error: BaseException) -> str:
    if isinstance(error, OSError) and error.errno:
        return f"{type(error).__name__}: {os.strerror(error.errno)}"
    is_safe = isinstance(error, _ABOUT_CODE) and str(error).isascii()
    return f"{type(error).__name__}: {error}" if is_safe else type(error).__name__
