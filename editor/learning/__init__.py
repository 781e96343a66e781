"""Ties buffers to what their directories have learned, and keeps it saved."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from userdata.language import tr

if TYPE_CHECKING:
    from editor.editor import Editor


def install(editor: "Editor") -> None:
    def start() -> Iterator[None]:
        from editor.learning.session import session_of

        yield
        session_of(editor)

    editor.hooks.started.append(lambda: editor.scheduler.idle(start()))
    editor.status_items.append(lambda: tr("Private", "非学習") if editor.settings.private else "")
