"""Working out all that one frame shows."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from editor.core.editor import Editor
from editor.core.input_method import Preedit
from editor.core.tiling import Tile, Tiles
from editor.core.window import Window
from editor.text.errors import Interrupted
from editor.text.interrupt import interruptible, time_limit
from editor.text.width import truncate
from editor.ui.area import Caret, draw_window
from editor.ui.bottom import draw_bottom
from editor.ui.frame import Box, Row
from editor.ui.highlight import Highlighter
from editor.ui.lines import Span
from editor.ui.picker import draw_picker
from editor.ui.popup import draw_popup
from editor.ui.status import draw_status
from keymaps.keys import char_of
from userdata.settings import Settings

_DECORATING_TIME = 0.2


class View(NamedTuple):
    tiles: Tile | Tiles | None  # None if the bottom rows take the whole screen
    texts: dict[Window, list[Row]]
    statuses: dict[Window, Row]
    bottom: list[Row]
    boxes: list[Box]
    cursor: tuple[int, int]  # x, y
    focus: Window | None  # None if the cursor is in the bottom rows


class ColorColumns:
    """`+1` and `-1` count from the width that text is filled to, which Vim keeps apart from the settings."""

    def __init__(self) -> None:
        self.text_width: Callable[[], int] | None = None

    def of(self, settings: Settings) -> list[int]:
        base = self.text_width() if self.text_width else settings.fill_column
        items = filter(None, settings.color_columns.split(","))
        return [int(item) + base * (item[0] in "+-") for item in items if base or item[0] not in "+-"]


def compose(editor: Editor) -> View:
    """Draw the editor, scrolling each window to its cursor. The cost depends on the screen's size alone."""
    width, height = editor.size
    preedit, popup = editor.input_method.preedit() or _held_text(editor), editor.input_method.popup()
    anchor = popup.anchor if popup else 0
    bottom, prompt_caret = draw_bottom(editor, preedit, anchor)
    if height <= 2 and not prompt_caret and not editor.message_text:
        bottom = []
    room = height - len(bottom)

    texts, statuses, caret = {}, {}, Caret()
    columns = editor.state(ColorColumns).of(editor.settings)
    with _squeezed(editor, room):
        tiles = editor.windows.tiles() if room > 1 else Tile(editor.document_window, width, room) if room else None
        for window in editor.windows.all():
            if window.height < 1:
                continue
            focused = window is editor.document_window
            composed = preedit if focused and not editor.active_prompt else None
            inner = window.inner
            inner.reveal_cursor()
            with time_limit(_DECORATING_TIME):
                texts[window], own = draw_window(inner, _Styling(editor, inner).spans, composed, anchor, columns)
            statuses[window] = draw_status(editor, window)
            if focused:
                caret = own.moved(window.x, window.y)

    if prompt_caret:
        caret = prompt_caret.moved(0, room)
    boxes = [draw_picker(editor, room), popup and draw_popup(popup, caret, width, height - 1 - (height > 8))]
    focus = None if prompt_caret else editor.document_window
    return View(tiles, texts, statuses, bottom, [box for box in boxes if box], _cursor(editor, caret), focus)


def _held_text(editor: Editor) -> Preedit | None:
    """Letters that may yet turn out to start a mapping show at once, where they would go."""
    keys = editor.key_filter.held if editor.key_filter and editor.accepts_text else ()
    text = "".join(char_of(key) or "" for key in keys)
    return Preedit([("", text)], len(text)) if text else None


def _cursor(editor: Editor, caret: Caret) -> tuple[int, int]:
    return max(0, min(caret.x, editor.size[0] - 1)), min(caret.y, editor.size[1] - 1)


@contextmanager
def _squeezed(editor: Editor, rows: int) -> Iterator[None]:
    """Extra rows at the bottom squeeze the windows for one frame only."""
    width, height = editor.size
    tops = {}
    if rows < height - 1:
        for window in editor.windows.all():
            window.inner.reveal_cursor()
            tops[window] = window.inner.top_row
        editor.windows.arrange(width, max(2, rows))
    try:
        yield
    finally:
        if tops:
            editor.resize(width, height)
        for window, top in tops.items():
            window.inner.top_row = top


class _Styling:
    """The styles of a window's lines for one frame: syntax, then decorations, then the selection."""

    def __init__(self, editor: Editor, window: Window) -> None:
        self._window = window
        self._highlighter = window.buffer.state(Highlighter)
        self._highlighter.show(editor, window)
        self._decorators = editor.decorators
        self._selection = editor.selection() if window is editor.window else None

    def spans(self, number: int) -> list[Span]:
        window, spans = self._window, list(self._highlighter.spans.get(number, ()))
        try:
            with interruptible():
                for decorator in self._decorators:
                    spans += decorator(window, number)
        except Interrupted:  # the matches of a runaway pattern
            self._decorators = []
        line = window.buffer.lines[number]
        if self._selection and (cols := self._selection.on_line(number, line, window.settings.tab_width)):
            spans.append((*cols, "selection"))
        return spans


def compose_plain(editor: Editor) -> View:
    """The text and the message alone, for when a feature's bug has made `compose` fail."""
    width, height = editor.size
    window = editor.document_window.inner
    window.reveal_cursor()
    drawn, caret = draw_window(window, lambda number: [])
    label = editor.reader.label if editor.reader else editor.message_text
    rows = [*[*drawn, *[()] * height][: height - 1], (("error", truncate(label, width)),)]
    return View(None, {}, {}, rows, [], _cursor(editor, caret), None)
