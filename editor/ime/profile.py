"""The only way from settings to key tables, a romaji table, a converter and a composer."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from conversion.rewriters.style import Style
from conversion.script.romaji import RomajiTable, default_table
from editor.ime.host import Host
from keymaps.japanese import japanese_tables
from keymaps.table import KeyTable
from userdata.language import tr
from userdata.romaji import load_rules
from userdata.settings import Settings

if TYPE_CHECKING:
    from conversion.composing.composer import Composer
    from conversion.converter import Converter
    from conversion.learning.learner import Learner

_tables: WeakKeyDictionary[Host, dict[str, RomajiTable]] = WeakKeyDictionary()  # by path


def key_tables(host: Host) -> dict[str, KeyTable]:
    """Those of Japanese input, as the writer rebound them. The editor rebinds them itself, with all its others."""
    tables = japanese_tables(host.settings.keymap)
    for each in host.settings.keys:
        if table := tables.get(each.table):
            try:
                table.bind(each.keys, each.command) if each.command else table.unbind(each.keys)
            except ValueError:
                host.error(tr(f"Settings: {each.keys!r} is not a key", f"設定: {each.keys!r} というキーはありません"))
    return tables


def style_of(settings: Settings) -> Style:
    space, digits, latin = (
        each == "full" for each in (settings.space_width, settings.digit_width, settings.latin_width)
    )
    return Style(
        settings.comma, settings.full_stop, space, digits, latin, settings.half_width_marks, settings.full_width_marks
    )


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


def composer_for(
    host: Host, learner: "Learner", before: str = "", after: str = "", wait: Callable[[], object] = lambda: None
) -> "Composer":
    """For a reading between two texts. The converter is made on first use, after `wait`."""
    from conversion.composing.composer import Composer
    from conversion.composing.source import Source
    from conversion.markup.ruby import without_ruby

    settings, before, after = host.settings, without_ruby(before), without_ruby(after)
    style = replace(style_of(settings), habits=lambda: learner.marks)
    source = Source(partial(_converter, settings, wait), learner, style, before, settings.idiom_codes, after=after)
    return Composer(source, table_for(host), settings.correct_slips, settings.live_conversion)


def _converter(settings: Settings, wait: Callable[[], object], learner: "Learner") -> "Converter":
    wait()
    from conversion.converter import Converter

    return Converter(learner, idiom_strict=settings.idiom_style == "strict", idiom_codes=settings.idiom_codes)
