"""The packages import each other in one direction only."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
OURS = ("conversion", "editor", "keymaps", "userdata", "tools", "tests")
TERMINAL = ("prompt_toolkit", "pygments", "termios", "tty", "curses")
CONVERSION_TYPES = (
    "conversion.types",
    "conversion.kana",
    "conversion.composing.romaji.Rule",
    "conversion.learning.entries",
    "conversion.learning.parts_of_speech",
)


def imports(package):
    for path in (ROOT / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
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
