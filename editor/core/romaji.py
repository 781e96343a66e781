"""The romaji table in force."""

from pathlib import Path

from conversion.script.romaji import RomajiTable, default_table
from editor.core.editor import Editor
from userdata.language import tr
from userdata.romaji import load_rules


class _Tables(dict[str, RomajiTable]):
    """By path."""


def table_for(editor: Editor) -> RomajiTable:
    """The user's table, or the built-in one if there is none or nothing in it can be used. Faults are shown once."""
    path, tables = editor.settings.romaji_table, editor.state(_Tables)
    if not path:
        return default_table()
    if path not in tables:
        rules, problems = load_rules(Path(path))
        tables[path] = RomajiTable(rules) if rules else default_table()
        if problems:
            others = len(problems) - 1
            more = tr(f" (and {others} more)", f"（ほか {others} 件）") if others else ""
            fallback = "" if rules else tr("; using the built-in romaji table", "。標準のローマ字表を使います")
            editor.error(problems[0] + more + fallback)
    return tables[path]
