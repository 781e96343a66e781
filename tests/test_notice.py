"""All data that ships is credited and can be built, and every source is in the manifest."""

import re
import tomllib
from importlib.util import find_spec
from pathlib import Path

from tools.build import STEPS
from tools.models.sources import WHOLE, manifest, source

ROOT = Path(__file__).parent.parent
NOTICE = (ROOT / "NOTICE").read_text("utf-8")
SHIPPED = {path.name for path in (*(ROOT / "conversion/data").iterdir(), *(ROOT / "conversion").rglob("*.txt"))}


def test_the_notice_names_every_data_file_and_no_other():
    named = set(re.findall(r"(?<![\w./-])[a-z_]+\.(?:bin|json|txt)\b", NOTICE))
    assert named == SHIPPED


def test_one_command_builds_every_data_file():
    assert {name for step in STEPS.values() for name in step.makes.split()} == SHIPPED
    modules = {"tools." + step.command.split()[0] for step in STEPS.values()}
    assert [name for name in modules if not find_spec(name)] == []


def test_the_package_declares_the_licence_of_its_data():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert set(project["license"].split(" AND ")) == {"MIT", "CC-BY-SA-4.0"}
    assert "NOTICE" in project["license-files"]


def test_each_source_has_a_place_a_revision_and_a_licence():
    entries = {f"{group}.{name}": entry for group, each in manifest().items() for name, entry in each.items()}
    assert [name for name, entry in entries.items() if not all(map(entry.get, ("where", "revision", "licence")))] == []
    assert [name for name in entries if name.startswith(("corpus", "sets")) and "weight" not in entries[name]] == []


def test_the_builders_take_their_weights_from_the_manifest():
    assert (source("aozora").weight, source("aozora").share, source("ud_gsd").held_out) == (0.45, 0.35, WHOLE)
    assert source("not listed").weight == 1
