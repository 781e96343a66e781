"""Progress on standard error."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
_STARTED = time.monotonic()


def report(message: str) -> None:
    minutes, seconds = divmod(int(time.monotonic() - _STARTED), 60)
    print(f"[{minutes:3}:{seconds:02}] {message}", file=sys.stderr, flush=True)


def counted(items: Iterable[T], label: str, total: int | None = None) -> Iterator[T]:
    """Pass `items` through, reporting how far they have come every ten seconds."""
    report(label)
    due = time.monotonic() + 10
    for done, item in enumerate(items):
        if time.monotonic() > due:
            report(f"{label}: {done:,}" + (f" of {total:,}" if total else ""))
            due = time.monotonic() + 10
        yield item
