"""Noting the edits of private mode, so that they are not learned when it is turned off."""

from editor.core.editor import Editor
from editor.text.buffer import Buffer
from editor.text.position import Change

_AROUND = 5  # characters on either side of an edit, by which `PrivateText` knows its sentence again


class WrittenPrivately:
    def __init__(self) -> None:
        self.pieces: list[str] = []


def note_edit(editor: Editor, buffer: Buffer, change: Change) -> None:
    if change.inserted:
        (top, left), (bottom, right), lines = change.start, change.new_end, buffer.lines
        before, after = lines[top][max(0, left - _AROUND) : left], lines[bottom][right : right + _AROUND]
        editor.state(WrittenPrivately).pieces.append(before + change.inserted + after)
