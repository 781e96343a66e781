"""A command that is stopped leaves the text as it was."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.errors import Interrupted


@contextmanager
def all_or_nothing(buffers: Iterable[Buffer], window: Window) -> Iterator[None]:
    """If the work inside is interrupted, take its edits back, and the cursor too."""
    points = [(buffer, buffer.history, buffer.history.savepoint()) for buffer in buffers]
    shown, cursor = window.buffer, window.cursor
    try:
        yield
    except Interrupted:
        for buffer, history, point in points:
            if buffer.history is history:  # unless the file was read again
                buffer.roll_back(point)
        if window.buffer is shown:
            window.cursor = cursor
        raise
