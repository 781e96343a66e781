"""Documents on disk: opening, saving byte for byte, and recovery after a crash."""

from editor.core.editor import Editor
from editor.files import changes, document, places
from editor.files.closing import close_buffer, quit_editor
from editor.files.opening import open_file, path_from, read_file_text, revert
from editor.files.places import recent_files
from editor.files.saving import save, save_all, set_encoding, set_line_ending, write_copy

__all__ = [
    "close_buffer",
    "install",
    "open_file",
    "path_from",
    "quit_editor",
    "read_file_text",
    "recent_files",
    "revert",
    "save",
    "save_all",
    "set_encoding",
    "set_line_ending",
    "write_copy",
]


def install(editor: Editor) -> None:
    document.install(editor)
    changes.install(editor)
    places.install(editor)
