"""Clicks, drags and the wheel."""

from prompt_toolkit.data_structures import Point
from prompt_toolkit.mouse_events import MouseButton, MouseEvent, MouseEventType

from editor.core.editor import Editor
from editor.core.picker import Picker, picker_of
from editor.core.window import Window
from editor.text.position import Pos

_WHEEL_ROWS = {MouseEventType.SCROLL_UP: -3, MouseEventType.SCROLL_DOWN: 3}


class _Drag:
    anchor: Pos | None = None


def handle_mouse(editor: Editor, event: MouseEvent) -> None:
    if event.event_type is MouseEventType.MOUSE_UP:
        editor.state(_Drag).anchor = None
    elif event.button is not MouseButton.LEFT and event.event_type not in _WHEEL_ROWS:
        return
    elif (picker := picker_of(editor)) and not editor.reader and not editor.input_method.preedit():
        editor.guard(lambda: _pick(editor, picker, event.event_type, event.position.y))
    elif not editor.active_prompt and not editor.reader:
        editor.guard(lambda: _handle(editor, event.event_type, event.position))


def _pick(editor: Editor, picker: Picker, action: MouseEventType, y: int) -> None:
    if action in _WHEEL_ROWS:
        picker.move(_WHEEL_ROWS[action])
    elif action is MouseEventType.MOUSE_DOWN and y in picker.screen_rows:
        index = picker.top + picker.screen_rows.index(y)
        if index < len(picker.matches):
            picker.select(index)
            editor.run("choose-item")


def _handle(editor: Editor, action: MouseEventType, point: Point) -> None:
    drag, window = editor.state(_Drag), editor.windows.at(point.x, point.y)
    editor.this_command = ""  # a kill after a click does not append to one before it
    if action is MouseEventType.MOUSE_MOVE:
        if drag.anchor is not None:
            editor.window.cursor = editor.window.pointed = _position(editor.window, point)
            editor.hooks.fire(editor.hooks.select, editor.buffer.clamp(drag.anchor))
    elif action is MouseEventType.MOUSE_DOWN:
        drag.anchor = None
        if window:
            editor.input_method.flush()
            if editor.key_filter:
                editor.key_filter.flush()
            editor.keymap.reset()
            editor.clear_selection()
            editor.windows.current = window
            if point.y < window.y + window.height:
                drag.anchor = editor.cursor = editor.window.pointed = _position(editor.window, point)
            editor.buffer.boundary(editor.cursor)
    elif window and not editor.input_method.preedit():  # scrolling could carry the cursor away from it
        window.inner.scroll(_WHEEL_ROWS[action])


def _position(window: Window, point: Point) -> Pos:
    row, _ = window.step(window.top_row, point.y - window.y)
    return window.pos_at(row, max(0, point.x - window.x - window.gutter_width) + window.left)
