"""The tools of a long manuscript: its outline, ruby and proofreading."""

from editor.core.editor import Editor
from editor.ui import ruby as drawn_ruby


def install(editor: Editor) -> None:
    editor.hooks.started.append(lambda: drawn_ruby.show(editor))
