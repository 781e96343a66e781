"""Applying the `[keys.TABLE]` sections of the settings."""

import re

from editor.core import registry
from editor.core.editor import Editor
from editor.help.listing import KEYMAPS, commands_for
from editor.text.errors import CommandError
from keymaps.keys import NAMES, normalize, with_meta
from keymaps.prompt import prompt_table
from keymaps.table import Keys, KeyTable
from userdata.language import tr
from userdata.settings import Rebinding
from userdata.settings_file import at_line, did_you_mean

_MODIFIER = re.compile(r"(?i)(c|ctrl|control|m|meta|alt|a|s|shift)[-+](?=.)|\^(?=.)")


def apply_rebindings(editor: Editor) -> list[str]:
    """Return a message for each mistake. The other key map's sections are checked too."""
    problems: dict[str, str] = {}
    for rebinding in editor.settings.keys:
        try:
            _apply(editor, rebinding)
        except CommandError as mistake:
            problems.setdefault(str(mistake), at_line(rebinding.line, str(mistake)))
    return list(problems.values())


def _unused_tables(editor: Editor) -> dict[str, KeyTable]:
    if editor.settings.keymap == "vim":
        from keymaps.emacs.tables import emacs_tables

        return {table.name: table for table in emacs_tables()}
    from keymaps.vim.tables import vim_tables

    return vim_tables(prompt_table())


def _apply(editor: Editor, rebinding: Rebinding) -> None:
    tables = editor.tables if rebinding.table in editor.tables else editor.tables | _unused_tables(editor)
    if not (table := tables.get(rebinding.table)):
        raise CommandError(
            tr(f"there is no key table {rebinding.table}.", f"{rebinding.table} というキー表はありません。")
            + did_you_mean("vim-normal" if rebinding.table == "vim" else rebinding.table, tables)
        )
    keymap = next((name for name in KEYMAPS if table.name.startswith(name)), editor.settings.keymap)
    keys = _parse(rebinding.keys, escape_is_meta=table.name.startswith("emacs"))
    rebind(table, keys, rebinding.command, keymap)


def rebind(table: KeyTable, keys: Keys, name: str, keymap: str) -> None:
    """Bind keys to a command of this key map, by any of its names. An empty name unbinds them."""
    if name:
        table.bind(keys, _command(name, keymap, table))
    else:
        table.unbind(keys)


def _parse(written: str, escape_is_meta: bool) -> Keys:
    keys: list[str] = []
    for word in written.split() or [written]:
        try:
            key = normalize(word)
        except ValueError:
            raise CommandError(
                tr(f"{word} is not a key.", f"{word} というキーはありません。") + _likely_key(word)
            ) from None
        keys.append(with_meta(key) if escape_is_meta and keys[-1:] == ["Esc"] and keys.pop() else key)
    return tuple(keys)


def _likely_key(word: str) -> str:
    """Ctrl+x, <C-x> and ^X are all C-x, and gq is two keys."""
    modifiers, base = "", word.removeprefix("<").removesuffix(">")
    while found := _MODIFIER.match(base):
        modifiers += {"c": "C-", "^": "C-", "s": "S-"}.get(found[0][0].lower(), "M-")
        base = base[found.end() :]
    if len(base) == 1:
        guesses = [normalize(modifiers + base)]
    elif len(base) == 2 and not modifiers and base.title() not in NAMES:
        guesses = [" ".join(base)]
    else:
        return did_you_mean(modifiers + base, [modifiers + name for name in NAMES])
    return did_you_mean(guesses[0], guesses)


def _command(name: str, keymap: str, table: KeyTable) -> str:
    """Looking at the table first spares the start-up from importing every command."""
    own = {bound for _, bound in table.items()}
    if name in own:
        return name
    aliases: dict[str, str] = {}
    if table.name.startswith("emacs"):
        from keymaps.emacs.names import EMACS_NAMES

        aliases = EMACS_NAMES
    if name in aliases:
        return aliases[name]
    registry.add_package(f"editor.{keymap}")
    usable = {known for known, spec in commands_for(keymap).items() if not spec.internal} | _bound_in(keymap, table)
    if name not in usable:
        raise CommandError(
            tr(f"there is no command {name}.", f"{name} というコマンドはありません。")
            + did_you_mean(name, {*usable, *aliases})
        )
    return name


def _bound_in(keymap: str, table: KeyTable) -> set[str]:
    """The commands of the default tables. Some work only in a certain state, and are not offered by name."""
    from keymaps.emacs.tables import emacs_tables
    from keymaps.japanese import japanese_tables
    from keymaps.vim.tables import vim_tables

    prompt = prompt_table()
    own = vim_tables(prompt).values() if keymap == "vim" else emacs_tables()
    return {name for each in (table, prompt, *own, *japanese_tables(keymap).values()) for _, name in each.items()}
