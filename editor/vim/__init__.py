"""Vim's modes, commands, registers and ex line. The keys that reach them are in `keymaps.vim`."""

from editor.core.editor import Editor
from editor.ui.screen import ColorColumns
from editor.vim.base import kept
from editor.vim.base.lifecycle import connect
from editor.vim.base.state import Vim
from keymaps.keymap import TableKeymap
from keymaps.vim.grammar import VimKeymap
from keymaps.vim.tables import vim_tables


def install(editor: Editor) -> None:
    vim = editor.state(Vim)
    vim.editor = editor
    editor.tables.update(vim_tables(editor.tables["prompt"]))
    editor.keymap = VimKeymap(editor.tables, vim)
    editor.prompt_keymap = TableKeymap("", editor.tables["prompt"], escape_is_meta=False)
    editor.hide_final_newline = True
    editor.state(ColorColumns).text_width = lambda: vim.options.textwidth
    connect(vim)
    kept.connect(vim)
    if editor.settings.vimrc or editor.settings.abbreviations:
        from editor.vim.ex.vimrc import apply_settings

        problems = apply_settings(vim)
        editor.panel += problems
        editor.messages.extend(problems)
