"""Clicks, drags and the wheel."""

from editor.core.editor import Editor
from editor.core.window import Window
from editor.text.position import Pos
from editor.ui.parser import Mouse

_WHEEL_ROWS = 3


class _Drag:
    anchor: Pos | None = None


def handle_mouse(editor: Editor, event: Mouse) -> None:
    if event.action == "release":
        editor.state(_Drag).anchor = None
    elif not editor.active_prompt and not editor.reader:
        editor.guard(lambda: _handle(editor, event))


def _handle(editor: Editor, event: Mouse) -> None:
    drag, window = editor.state(_Drag), editor.windows.at(event.x, event.y)
    editor.this_command = ""  # a kill after a click does not append to one before it
    if event.action == "drag":
        if drag.anchor is not None:
            editor.cursor = _position(editor.window, event)
            editor.hooks.fire(editor.hooks.select, editor.buffer.clamp(drag.anchor))
    elif window and event.action == "press":
        editor.input_method.flush()
        editor.keymap.reset()
        editor.clear_selection()
        editor.windows.current = window
        if event.y < window.y + window.height:
            drag.anchor = window.cursor = _position(window, event)
        editor.buffer.boundary(editor.cursor)
    elif window and not editor.input_method.preedit():  # scrolling could carry the cursor away from it
        window.scroll(_WHEEL_ROWS if event.action == "wheel-down" else -_WHEEL_ROWS)


def _position(window: Window, event: Mouse) -> Pos:
    row, _ = window.step(window.top_row, event.y - window.y)
    return window.pos_at(row, max(0, event.x - window.x - window.gutter_width) + window.left)
