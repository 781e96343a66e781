"""What `%` and `#` stand for in a file's name and in a shell command."""

import os
import re
from contextlib import suppress
from pathlib import Path

from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.vim.base.state import Vim
from editor.vim.searching.finding import word_at_cursor
from userdata.language import tr

_MODIFIERS = r"(<|(?::[phtreS.~])*)"
_NAME_PART = re.compile(r"\\([ %#|\"\\])|(%|^#)" + _MODIFIERS)
_COMMAND_PART = re.compile(r"\\([%#])|([%#])" + _MODIFIERS + r"|<cword>|\\[^']|\$\(|.", re.DOTALL)
# A variable's value is never read as shell code, whatever quotes it stands in. These also keep it one word.
_REFERENCES = {"": '"${}"', "(": '"${}"', '"': '${}""', "'": "'\"${}\"'"}


def alternate(vim: Vim) -> Buffer:
    if not vim.editor.alternate_buffer:
        raise CommandError(tr("There is no alternate buffer", "直前のバッファがありません"))
    return vim.editor.alternate_buffer


def _name(vim: Vim, sign: str, modifiers: str) -> str:
    """A buffer's file, from the current folder if it is under it, taken apart as the modifiers say."""
    if not (path := (vim.buffer if sign == "%" else alternate(vim)).path):
        raise CommandError(tr("That buffer has no file", "そのバッファにはファイルがありません"))
    name = str(path)
    with suppress(ValueError, OSError):
        name = str(path.relative_to(Path.cwd()))
    name = "./" + name if name.startswith(("-", "~")) else name
    for letter in modifiers.replace("<", ":r")[1::2]:
        (root, extension), (head, tail) = os.path.splitext(name), os.path.split(name)
        name = {"p": os.path.abspath(name), "h": head or ".", "t": tail, "r": root, "e": extension[1:]}.get(
            letter, name
        )
    return name


def file_name(vim: Vim, text: str) -> str:
    return _NAME_PART.sub(lambda found: found[1] or _name(vim, found[2], found[3]), text)


def shell_command(vim: Vim, text: str) -> tuple[str, dict[str, str]]:
    """The command for the shell, and the environment variables through which it gets the names."""
    variables: dict[str, str] = {}
    open_signs = [""]

    def fill(found: re.Match[str]) -> str:
        part, inside = found[0], open_signs[-1]
        if found[2] or part == "<cword>":
            variable = f"KAKITE_NAME_{len(variables) + 1}"
            variables[variable] = _name(vim, found[2], found[3]) if found[2] else word_at_cursor(vim)[1]
            return _REFERENCES[inside].format(variable)
        if part == inside.replace("(", ")"):
            open_signs.pop()
        elif part in ("$(", "(", '"', "'") and (inside in ("", "(") or (inside, part) == ('"', "$(")):
            open_signs.append(part[-1])
        return found[1] or part

    return _COMMAND_PART.sub(fill, text), variables
