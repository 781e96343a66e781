"""All data that ships is credited, and every source is in the manifest."""

import re
import tomllib
from pathlib import Path

from tools.models.sources import WHOLE, manifest, source

ROOT = Path(__file__).parent.parent
NOTICE = (ROOT / "NOTICE").read_text("utf-8")


def test_the_notice_names_every_data_file_and_no_other():
    shipped = {path.name for path in (*(ROOT / "conversion/data").iterdir(), *(ROOT / "conversion").rglob("*.txt"))}
    named = set(re.findall(r"(?<![\w./-])[a-z_]+\.(?:bin|json|txt)\b", NOTICE))
    assert named == shipped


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
