"""Stopping long work with C-g or C-c.

Only a signal handler can raise inside a running `re` match, so the event loop looks for those keys from a timer
signal. The state is the process's, as signals are.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from time import thread_time

from editor.text.errors import Interrupted


class _State:
    allowed: bool | None = None  # None outside any `Region`
    deadline = inf  # in processor time
    requested = False
    taken = False  # whether a request has stopped something


state = _State()


def check() -> None:
    """Stop here if the user has asked to."""
    if state.requested:
        state.requested, state.taken = False, True
        raise Interrupted


class Region:
    """`with Region(True):` lets `Interrupted` be raised at any point. `Region(False)` holds it off."""

    __slots__ = ("_allowed", "_before")

    def __init__(self, allowed: bool) -> None:
        self._allowed = allowed

    def __enter__(self) -> None:
        self._before, state.allowed = state.allowed, self._allowed

    def __exit__(self, *exception: object) -> None:
        state.allowed = self._before


def interruptible() -> Region:
    return Region(True)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """For work that the user did not ask for, and so should not have to stop: past the limit it interrupts itself."""
    state.deadline = thread_time() + seconds
    try:
        yield
    finally:
        state.deadline = inf


def check_time_limit() -> None:
    if state.allowed and thread_time() > state.deadline:
        raise Interrupted


def shielded() -> Region:
    """For what must never be left half done."""
    return Region(False)
