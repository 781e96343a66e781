"""Completers for prompts. Each returns whole answers."""

import os

from editor.core.editor import Editor
from editor.core.prompt import Completer


def complete_path(text: str) -> list[str]:
    """Folders end in a slash. Hidden files are offered once their dot is typed."""
    stem = text.rpartition("/")[2]
    folder = text.removesuffix(stem) if stem else text
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            return sorted(
                folder + entry.name + "/" * os.path.isdir(entry)
                for entry in entries
                if entry.name.startswith(stem) and (stem or not entry.name.startswith("."))
            )
    except (OSError, ValueError):
        return []


def complete_buffer(editor: Editor) -> Completer:
    def complete(text: str) -> list[str]:
        names = list(dict.fromkeys(buffer.title for buffer in editor.buffers))
        return [name for name in names if name.startswith(text)] or [name for name in names if text in name]

    return complete
