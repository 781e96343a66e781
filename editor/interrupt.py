"""Stopping long work with C-g or C-c.

Only a signal handler can raise inside a running `re` match, so the terminal polls for those keys from a timer
signal. The state is the process's, as signals are.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


class _State:
    allowed = False
    set_polling: Callable[[bool], None] | None = None  # the terminal's switch for its timer
    depth = 0


state = _State()


@contextmanager
def interruptible() -> Iterator[None]:
    """Let `Interrupted` be raised at any point of the block."""
    before = state.allowed
    state.depth += 1
    try:
        if state.depth == 1 and state.set_polling:
            state.set_polling(True)
        state.allowed = True
        yield
    finally:
        state.allowed = before
        state.depth -= 1
        if state.depth == 0 and state.set_polling:
            state.set_polling(False)


class Shield:
    """`with Shield():` holds interruption off, so that an edit is never left half made."""

    __slots__ = ("_before",)

    def __enter__(self) -> None:
        self._before, state.allowed = state.allowed, False

    def __exit__(self, *exception: object) -> None:
        state.allowed = self._before
