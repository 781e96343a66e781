"""What the searches of both key maps share: finding in a buffer, showing matches, and searching by romaji."""

from editor.core.editor import Editor
from editor.search.highlight import Highlight


def install(editor: Editor) -> None:
    editor.decorators.append(editor.state(Highlight).spans)
