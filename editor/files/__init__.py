"""Documents on disk: opening, saving byte for byte, and recovery after a crash."""

from editor.files.closing import close_buffer, quit_editor
from editor.files.document import install
from editor.files.opening import open_file, path_from, read_file_text, revert
from editor.files.saving import save, save_all, set_encoding, set_line_ending, write_copy

__all__ = [
    "close_buffer",
    "install",
    "open_file",
    "path_from",
    "quit_editor",
    "read_file_text",
    "revert",
    "save",
    "save_all",
    "set_encoding",
    "set_line_ending",
    "write_copy",
]
