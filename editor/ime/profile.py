"""The romaji table in force."""

from pathlib import Path
from weakref import WeakKeyDictionary

from conversion.script.romaji import RomajiTable, default_table
from editor.ime.host import Host
from userdata.language import tr
from userdata.romaji import load_rules

_tables: WeakKeyDictionary[Host, dict[str, RomajiTable]] = WeakKeyDictionary()  # by path


def table_for(host: Host) -> RomajiTable:
    """The user's table, or the built-in one if there is none or nothing in it can be used. Faults are shown once."""
    path, tables = host.settings.romaji_table, _tables.setdefault(host, {})
    if not path:
        return default_table()
    if path not in tables:
        rules, problems = load_rules(Path(path))
        tables[path] = RomajiTable(rules) if rules else default_table()
        if problems:
            others = len(problems) - 1
            more = tr(f" (and {others} more)", f"（ほか {others} 件）") if others else ""
            fallback = "" if rules else tr("; using the built-in romaji table", "。標準のローマ字表を使います")
            host.error(problems[0] + more + fallback)
    return tables[path]
