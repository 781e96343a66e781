"""Japanese input: the layer that joins the composer to buffers, prompts and the screen."""

from editor.core.editor import Editor
from editor.japanese.layer import JapaneseInput
from keymaps.japanese import japanese_tables


def install(editor: Editor) -> None:
    editor.tables.update(japanese_tables(editor.settings.keymap))
    editor.input_method = JapaneseInput(editor)
