"""Imports run in one direction only. Those inside functions and under TYPE_CHECKING count too."""

import ast
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
OURS = ("conversion", "editor", "keymaps", "userdata", "tools", "tests")
TERMINAL = ("prompt_toolkit", "pygments", "termios", "tty", "curses")
CONVERSION_TYPES = (
    "conversion.types",
    "conversion.script.kana",
    "conversion.script.romaji.Rule",
    "conversion.learning.entries",
    "conversion.learning.okurigana.OkuriEntry",
    "conversion.learning.okurigana.Resolved",
    "conversion.learning.parts_of_speech",
)
# Each folder of editor/ imports only those before it.
EDITOR_FOLDERS = (
    "text", "ime", "core", "ui", "commands", "files", "help", "learning", "japanese", "search", "writing",
    "tutor", "vim", "emacs", "cli",
)  # fmt: skip
# And so for conversion/, where two modules stand among the folders.
CONVERSION_PARTS = (
    "types", "script", "storage", "pacing", "markup", "lexicon", "writer", "learning", "rewriters", "lattice",
    "ranking", "lists", "completion", "suggestions", "converter", "proofreading", "composing", "__init__",
)  # fmt: skip


@cache
def imports(package):
    return list(_imports(package))


def _imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                yield from ((path, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize(
    ("package", "barred", "allowed"),
    [
        ("keymaps", OURS + TERMINAL, ("keymaps",)),
        ("conversion", (*OURS, *TERMINAL, "platformdirs"), ("conversion",)),
        ("userdata", OURS + TERMINAL, ("userdata", *CONVERSION_TYPES)),
        ("editor", ("tools", "tests", "platformdirs"), ()),
    ],
)
def test_import_directions(package, barred, allowed):
    found = list(imports(package))
    assert found
    assert [
        (path.name, name) for path, name in found if name.split(".")[0] in barred and not name.startswith(allowed)
    ] == []


def module_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


@pytest.mark.parametrize("package", ["conversion", "editor", "keymaps", "userdata", "tools"])
def test_no_imports_run_in_a_circle(package):
    modules = {module_of(path) for path in (ROOT / package).rglob("*.py")}
    graph = TopologicalSorter()
    for path, name in imports(package):
        if (imported := name if name in modules else name.rpartition(".")[0]) in modules:
            graph.add(module_of(path), imported)
    assert list(graph.static_order())  # its CycleError names the circle


def test_every_module_of_the_editor_is_in_a_known_folder():
    places = {path.relative_to(ROOT / "editor").parts[0] for path in (ROOT / "editor").rglob("*.py")}
    assert places <= {"__init__.py", *EDITOR_FOLDERS}


def test_directions_between_conversions_folders():
    def part(path):
        return Path(path.relative_to(ROOT / "conversion").parts[0]).stem

    assert {part(path) for path in (ROOT / "conversion").rglob("*.py")} <= {*CONVERSION_PARTS}
    assert [
        f"{module_of(path)} imports {name}"
        for path, name in imports("conversion")
        if name.startswith("conversion.")
        and name.split(".")[1] not in CONVERSION_PARTS[: CONVERSION_PARTS.index(part(path)) + 1]
    ] == []


def test_directions_between_the_editors_folders():
    wrong = []
    for path, name in imports("editor"):
        if name.startswith("editor."):
            source, target = module_of(path).split(".")[1], name.split(".")[1]
            if EDITOR_FOLDERS.index(target) > EDITOR_FOLDERS.index(source) or {source, target} == {"vim", "emacs"}:
                wrong.append(f"{module_of(path)} imports {name}")
    assert wrong == []
