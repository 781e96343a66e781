"""Telling faults apart, and cutting their causes down to size."""

import time
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
_CHECKOUT = Path(__file__).resolve().parents[2]


def place_of(error: BaseException) -> str:
    """The exception's type and the last line of kakite that it passed. Faults with one place count as one."""
    frames = [
        f"{Path(frame.filename).relative_to(_CHECKOUT)}:{frame.lineno}"
        for frame in traceback.extract_tb(error.__traceback__)
        if Path(frame.filename).is_relative_to(_CHECKOUT) and "site-packages" not in frame.filename
    ]
    own = [frame for frame in frames if not frame.startswith(("tools/", "tests/"))]
    return f"{type(error).__name__} at {(own or frames)[-1]}"


def shrink(items: Sequence[T], still_fails: Callable[[list[T]], bool], seconds: float = 20) -> list[T]:
    """Drop ever smaller runs of items for as long as the fault stays."""
    kept, deadline = list(items), time.monotonic() + seconds
    size = max(1, len(kept) // 2)
    while time.monotonic() < deadline:
        before = len(kept)
        for start in reversed(range(0, len(kept), size)):
            if time.monotonic() < deadline and still_fails(trial := kept[:start] + kept[start + size :]):
                kept = trial
        if size == 1 and len(kept) == before:
            break
        size = max(1, size // 2)
    return kept
