"""Ruby on the screen: it is dimmed, and left out of the status line's count."""

from collections.abc import Iterator

from editor.core.editor import Editor
from editor.core.window import Window
from editor.text.annotations import Total, annotations_on
from editor.text.buffer import Buffer


class _Shown:
    is_on = False


def show(editor: Editor) -> None:
    """Call this after the first paint, which must not wait for the formats to load."""
    editor.state(_Shown).is_on = True
    editor.decorators.insert(0, _dimmed)
    editor.scheduler.call_later(0, lambda: None)  # which redraws


def _dimmed(window: Window, number: int) -> list[tuple[int, int, str]]:
    return [(start, end, "ruby") for start, end in annotations_on(window.buffer, number)]


def uncounted(editor: Editor, buffer: Buffer) -> int:
    """How many of a buffer's characters are ruby. A long one is read during pauses."""
    total = buffer.state(Total)

    def read() -> Iterator[None]:
        size = total.size
        while not total.read_on(buffer):
            yield
        total.is_counting = False
        if total.size != size:
            editor.scheduler.call_later(0, lambda: None)

    if editor.state(_Shown).is_on and not total.is_counting and not total.read_on(buffer):
        total.is_counting = True
        editor.scheduler.idle(read())
    return total.size
