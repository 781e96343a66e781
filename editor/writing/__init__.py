"""The tools of a long manuscript: its outline, ruby and proofreading."""

from functools import partial

from editor.core.editor import Editor
from editor.ui import ruby as drawn_ruby
from editor.writing.underlines import Underlines


def install(editor: Editor) -> None:
    editor.hooks.started.append(lambda: drawn_ruby.show(editor))
    editor.decorators.append(partial(editor.state(Underlines).spans, editor))
