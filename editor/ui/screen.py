"""Putting the whole screen together."""

from editor.core.editor import Editor
from editor.core.input_method import Preedit
from editor.core.window import Window
from editor.text.errors import Interrupted
from editor.text.interrupt import interruptible, time_limit
from editor.text.width import truncate
from editor.ui.area import Caret, draw_window
from editor.ui.bottom import draw_bottom
from editor.ui.frame import Frame, Row, fit
from editor.ui.highlight import Highlighter
from editor.ui.lines import Span
from editor.ui.popup import draw_popup
from editor.ui.status import draw_status

_DECORATING_TIME = 0.2


def render(editor: Editor) -> Frame:
    """Draw the editor, scrolling each window to its cursor. The cost depends on the screen's size alone."""
    width, height = editor.size
    editor.resize(width, height)
    preedit, popup = editor.input_method.preedit(), editor.input_method.popup()
    anchor = popup.anchor if popup else 0
    bottom, prompt_caret = draw_bottom(editor, preedit, anchor)

    # Extra rows at the bottom squeeze the windows for this frame only.
    tops = {}
    if len(bottom) > 1:
        for window in editor.windows.all():
            window.reveal_cursor()
            tops[window] = window.top_row
        editor.windows.arrange(width, max(2, height - len(bottom)))
    rows, caret = _draw_windows(editor, None if editor.active_prompt else preedit, anchor)
    if tops:
        editor.resize(width, height)
        for window, top in tops.items():
            window.top_row = top

    if prompt_caret or editor.message_text or height > 2:
        rows[height - len(bottom) :] = bottom
    if prompt_caret:
        caret = prompt_caret.moved(0, height - len(bottom))
    if popup:
        draw_popup(rows, popup, caret, width, height - 1 - (height > 8))
    return Frame(rows[:height], (max(0, min(caret.x, width - 1)), min(caret.y, height - 1)), editor.cursor_shape())


def _draw_windows(editor: Editor, preedit: Preedit | None, anchor: int) -> tuple[list[Row], Caret]:
    rows: list[Row] = [()] * max(2, editor.size[1])
    focus = Caret()
    for window in sorted(editor.windows.all(), key=lambda window: window.x):
        if window.height < 1:
            continue
        focused = window is editor.document_window
        window.reveal_cursor()
        with time_limit(_DECORATING_TIME):
            drawn, caret = draw_window(window, _Styling(editor, window).spans, preedit if focused else None, anchor)
        if focused:
            focus = caret.moved(window.x, window.y)
        for y, row in enumerate([*drawn, draw_status(editor, window)], window.y):
            rows[y] = (*fit(rows[y], window.x - 1), ("separator", "|"), *row) if window.x else row
    return rows, focus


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


def render_plain(editor: Editor) -> Frame:
    """The text and the message alone, for when a feature's bug has made `render` fail."""
    width, height = editor.size
    window = editor.document_window
    window.reveal_cursor()
    drawn, caret = draw_window(window, lambda number: [])
    label = editor.reader.label if editor.reader else editor.message_text
    rows = [*drawn, *[()] * height][: height - 1]
    return Frame([*rows, (("error", truncate(label, width)),)], (min(caret.x, width - 1), min(caret.y, height - 1)))
