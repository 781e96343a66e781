"""Setting up what the settings file asks for: its `vimrc` lines and its `[abbreviations]`."""

import re

from editor.text.errors import CommandError
from editor.vim.base.mappings import INSERT, Definitions, Mapping
from editor.vim.base.state import Vim
from editor.vim.control.mapper import start_mapping
from editor.vim.ex.run import execute
from keymaps.keys import key_of
from userdata.language import tr
from userdata.textfile import printable


def apply_settings(vim: Vim) -> list[str]:
    """Return a message for each line that failed."""
    editor, problems = vim.editor, []
    for name, text in editor.settings.abbreviations:
        editor.state(Definitions).abbreviations[INSERT][tuple(name)] = Mapping(tuple(map(key_of, text)))
        start_mapping(vim)
    vim.is_starting = True
    for line in re.sub(r"\n[ \t]*\\", "", editor.settings.vimrc).split("\n"):
        try:
            execute(vim, line)
        except CommandError as error:
            shown = printable(line.strip(), limit=40)
            problems.append(
                tr(f"settings.toml, vimrc, “{shown}”: {error}", f"settings.toml の vimrc「{shown}」: {error}")
            )
    vim.is_starting = False
    return problems
