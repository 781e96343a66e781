"""Closing buffers and quitting, with a question wherever text would be lost."""

from collections.abc import Callable

from editor.core.editor import Editor
from editor.files.document import title_of
from editor.files.saving import has_unsaved_text, save, unsaved_buffers
from editor.text.buffer import Buffer
from userdata.language import tr


def quit_editor(editor: Editor, force: bool = False, status: int = 0) -> None:
    """Quit, after asking about each buffer with unsaved text unless `force` is set."""
    _settle(editor, [] if force else unsaved_buffers(editor), lambda: editor.quit(status))


def close_buffer(editor: Editor, buffer: Buffer, force: bool = False) -> None:
    def close() -> None:
        if buffer in editor.buffers:
            editor.remove_buffer(buffer)

    _settle(editor, [buffer] if has_unsaved_text(buffer) and not force else [], close)


def _settle(editor: Editor, buffers: list[Buffer], then: Callable[[], None]) -> None:
    """Nothing is dropped until every question has its answer, so cancelling at any point loses nothing."""
    if not buffers:
        then()
        return
    buffer, name = buffers[0], title_of(buffers[0])

    def go_on() -> None:
        _settle(editor, buffers[1:], then)

    editor.show_buffer(buffer)
    question = tr(
        f"{name} is modified. Save it? (y: save, n: discard, C-g: cancel)",
        f"{name} は未保存です。保存しますか? (y: 保存, n: 破棄, C-g: 戻る)",
    )
    editor.ask(question, {"y": lambda: save(editor, buffer, then=go_on), "n": go_on})
