"""Ties buffers to what their directories have learned, and keeps it saved."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING

from userdata.language import tr

if TYPE_CHECKING:
    from editor.core.editor import Editor
    from editor.text.buffer import Buffer
    from editor.text.position import Change


def install(editor: "Editor") -> None:
    def start() -> Iterator[None]:
        # One at a time, since a key waits for the step under way.
        for name in ("conversion.learning.entries", "conversion.learning.learner", "editor.ime.directory.readonly"):
            import_module(name)
            yield
        from editor.learning.session import session_of

        session_of(editor)

    def note(buffer: "Buffer", change: "Change") -> None:
        if editor.settings.private:  # keys can come before the learners have loaded
            from editor.learning.privately import note_edit

            note_edit(editor, buffer, change)

    editor.hooks.buffer_added.append(lambda buffer: None if buffer.scratch else buffer.listeners.append(note))
    editor.hooks.started.append(lambda: editor.scheduler.idle(start()))
    editor.status_items.append(lambda: tr("Private", "非学習") if editor.settings.private else "")
