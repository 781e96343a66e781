"""The manual names only what exists."""

import re
import tomllib
from dataclasses import fields
from pathlib import Path

import pytest

from editor.core.registry import all_commands
from keymaps.emacs.names import EMACS_NAMES
from keymaps.keys import parse_keys
from tests.support.driver import Driver
from userdata.settings import Settings
from userdata.settings_file import parse_settings

DOCS = Path(__file__).parents[2] / "docs"


def read(name):
    return (DOCS / name).read_text("utf-8")


def all_tables():
    return Driver(keymap="vim").editor.tables | Driver().editor.tables


@pytest.mark.parametrize("page", ["keys.md", "settings.md", "emacs.md"])
def test_every_name_is_a_command_or_a_table(page):
    known = {*all_tables(), *all_commands(), *EMACS_NAMES}
    named = set(re.findall(r"`([a-z]{2,}(?:-[a-z]+)+)`", read(page)))
    assert named
    assert named <= known


def test_each_listed_key_runs_the_listed_command():
    tables = Driver().editor.tables
    rows = re.findall(r"^\| [^`|]+ \| `(.+?)` \| `([a-z-]+)` \|", read("keys.md"), re.MULTILINE)
    assert len(rows) > 30
    for keys, name in rows:
        assert name in (tables[table].lookup(parse_keys(keys)) for table in ("emacs", "japanese", "picker")), keys


def test_every_table_is_listed():
    assert [name for name in all_tables() if f"`{name}`" not in read("keys.md")] == []


def test_every_setting_is_listed_with_its_default():
    rows = re.findall(r"^\| `(\w+)` \| `(.+?)` \|", read("settings.md"), re.MULTILINE)
    listed = tomllib.loads("\n".join(f"{name} = {value}" for name, value in rows))
    assert listed == {"version": 1} | {field.name: field.default for field in fields(Settings) if field.default != ()}


@pytest.mark.parametrize("page", ["keys.md", "settings.md"])
def test_the_examples_load_without_a_complaint(page):
    (example,) = re.findall(r"```toml\n(.*?)```", read(page), re.DOTALL)
    settings, problems = parse_settings(example, Path())
    assert settings.keys
    assert problems + Driver(keys=settings.keys).editor.panel == []
