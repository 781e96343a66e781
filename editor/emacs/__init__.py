"""The commands of the Emacs keys. As in Emacs, the cursor is called point."""

from editor.core.editor import Editor
from editor.emacs.base import region
from editor.emacs.base.lifecycle import CommandLoop
from editor.files import places
from keymaps.emacs.grammar import EmacsKeymap
from keymaps.emacs.tables import PROMPT_OVERRIDES, emacs_tables


def install(editor: Editor) -> None:
    editor.tables.update((table.name, table) for table in emacs_tables())
    for keys in PROMPT_OVERRIDES:
        editor.tables["prompt"].unbind(keys)
    editor.keymap = EmacsKeymap(editor.tables["emacs"])
    editor.prompt_keymap = EmacsKeymap(editor.tables["prompt"], editor.tables["emacs"])
    editor.state(CommandLoop).attach(editor)
    places.keep_marks(editor, places.MarkKind("emacs", region.marks_of, region.put_marks))
    bookmarks = places.MarkKind(region.BOOKMARKS, region.bookmarks_of, region.put_bookmarks, across_files=True)
    places.keep_marks(editor, bookmarks)
