"""Searching by romaji: turning it on and off."""

from editor.core.editor import Editor
from editor.core.migemo import romaji_pattern as romaji_pattern
from editor.core.registry import command
from keymaps.command import Command
from userdata.language import tr


@command(
    "toggle-romaji-search", "Let searches find Japanese by its romaji, or not", "ローマ字のままの日本語検索を切り替える"
)
def toggle_romaji_search(editor: Editor, command: Command) -> None:
    editor.settings.romaji_search = is_on = not editor.settings.romaji_search
    on, off = tr("Romaji search is on", "ローマ字検索: オン"), tr("Romaji search is off", "ローマ字検索: オフ")
    editor.message(on if is_on else off)
