"""Laying out key tables and commands as text."""

from collections.abc import Iterable

from editor.core.editor import Editor
from editor.core.registry import Spec, all_commands, find
from editor.text.fill import break_line
from editor.text.width import text_width
from keymaps.keys import format_keys
from keymaps.table import Keys, KeyTable

KEYMAPS = ("emacs", "vim")
_KEY_COLUMN = 18
_MOST_KEYS = 4


def commands_for(keymap: str) -> dict[str, Spec]:
    """The shared commands and those of one key map."""
    foreign = tuple(f"editor.{other}." for other in KEYMAPS if other != keymap)
    return {name: spec for name, spec in all_commands().items() if not spec.function.__module__.startswith(foreign)}


def pad(text: str, cells: int) -> str:
    return text + " " * max(1, cells - text_width(text))


def description_of(name: str) -> str:
    return spec.description if (spec := find(name)) else name


def by_command(bindings: Iterable[tuple[Keys, str]]) -> dict[str, list[Keys]]:
    grouped: dict[str, list[Keys]] = {}
    for keys, name in bindings:
        grouped.setdefault(name, []).append(keys)
    return grouped


def format_alternatives(sequences: list[Keys]) -> str:
    return ", ".join(map(format_keys, sequences[:_MOST_KEYS])) + " …" * (len(sequences) > _MOST_KEYS)


def entry(term: str, text: str, column: int, width: int) -> list[str]:
    """A term, and beside it a text that wraps under itself."""
    return break_line(text, max(width - 1, column + 20), pad(term + " ", column), " " * column)


def describe_table(table: KeyTable, width: int, with_names: bool = False) -> list[str]:
    return [
        row
        for name, sequences in by_command(table.items()).items()
        for row in entry(
            format_alternatives(sequences), description_of(name) + f"  [{name}]" * with_names, _KEY_COLUMN, width
        )
    ]


def show_beside(editor: Editor, name: str, lines: list[str], focus: bool = False) -> None:
    """Show a text in a window of its own, so that closing that window leads back to the document."""
    windows, document = editor.windows, editor.document_window
    shown = next((window for window in windows.all() if window.buffer.scratch and window.buffer.read_only), None)
    if shown is None and document.height >= 6:
        before = windows.all()
        editor.run("split-window-below")
        shown = next(window for window in windows.all() if window not in before)
        windows.current = shown
        if focus:
            windows.resize(document.height - 2, False)
    windows.current = shown or document
    editor.show_text(name, "\n".join(lines) + "\n")
    if not focus:
        windows.current = document
