"""The log of internal errors, for bug reports."""

import os
import time
import traceback
from pathlib import Path

from userdata.paths import make_private_dir, state_dir

_LARGEST = 1_000_000


def log_exception(error: BaseException) -> Path | None:
    """Append a traceback, and return the log's path; None if it cannot be written."""
    try:
        path = make_private_dir(state_dir()) / "errors.log"
        if path.exists() and path.stat().st_size > _LARGEST:
            path.replace(path.with_suffix(".log.old"))
        descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)
        with open(descriptor, "w", encoding="utf-8", errors="backslashreplace") as log:
            print(time.strftime("%Y-%m-%d %H:%M:%S"), "".join(traceback.format_exception(error)), sep="\n", file=log)
    except OSError:
        return None
    return path
