"""Completers for prompts. Each returns whole answers."""

import os
import re
from pathlib import Path

from editor.core.editor import Editor
from editor.core.prompt import Completer
from userdata.names import as_on_disk, composed

_SHELL_WORD = re.compile(r"""[\s<>|;&=!'"]((?:\\.?|[^\s<>|;&=!'"\\])*+)""")  # with the sign that comes before it


def complete_path(text: str) -> list[str]:
    """Folders end in a slash. Hidden files are offered once their dot is typed.

    A name is spelled as it is on the disk, so it need not start with the very characters that were typed.
    """
    folder, slash, stem = text.rpartition("/")
    folder, stem = as_on_disk(folder) + slash, composed(stem)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            return sorted(
                folder + entry.name + "/" * os.path.isdir(entry)
                for entry in entries
                if composed(entry.name).startswith(stem) and (stem or not entry.name.startswith("."))
            )
    except (OSError, ValueError):
        return []


def complete_last_word(line: str, folder: Path | None = None) -> list[str]:
    """Complete the path at the end of a shell command, quoted for the shell."""
    *_, typed = _SHELL_WORD.findall(f" {line}")
    stem = re.sub(r"\\(.)", r"\1", typed)
    base = f"{folder}/" if folder and not stem.startswith(("/", "~")) else ""
    head, answers = line[: len(line) - len(typed)], []
    for path in (path.removeprefix(base) for path in complete_path(base + stem)):
        kept, rest = (typed, path[len(stem) :]) if path.startswith(stem) else ("", path)
        if rest.isprintable():
            answers.append(head + kept + re.sub(r"(?!^~/)[^\w./+,:@\-\x80-\U0010ffff]", r"\\\g<0>", rest))
    return answers


def complete_buffer(editor: Editor) -> Completer:
    def complete(text: str) -> list[str]:
        names = list(dict.fromkeys(buffer.title for buffer in editor.buffers))
        holding = [name for name in names if composed(text) in composed(name)]
        return [name for name in holding if composed(name).startswith(composed(text))] or holding

    return complete
