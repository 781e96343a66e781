"""Completers for prompts. Each returns whole answers."""

import os
import re
from pathlib import Path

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


def complete_last_word(line: str, folder: Path | None = None) -> list[str]:
    """Complete the path at the end of a shell command, quoted for the shell."""
    typed = re.findall(r"(?:\\.|[^\s<>|;&=!'\"\\])*\\?$", line)[0]
    stem = re.sub(r"\\(.)", r"\1", typed)
    base = f"{folder}/" if folder and not stem.startswith(("/", "~")) else ""
    head, known = line[: len(line) - len(typed)], len(base + stem)
    paths = [path for path in complete_path(base + stem) if path[known:].isprintable()]
    return [head + typed + re.sub(r"[^\w./+,:@\-\x80-\U0010ffff]", r"\\\g<0>", path[known:]) for path in paths]


def complete_buffer(editor: Editor) -> Completer:
    def complete(text: str) -> list[str]:
        names = list(dict.fromkeys(buffer.title for buffer in editor.buffers))
        return [name for name in names if name.startswith(text)] or [name for name in names if text in name]

    return complete
