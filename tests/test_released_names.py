"""What the last release let programs and settings files name is still there. released.json lists it."""

import json
from functools import cache
from pathlib import Path

import pytest

from tests.support.surface import surface

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))
today = cache(surface)


@pytest.mark.parametrize("part", RELEASED)
def test_nothing_has_gone(part):
    assert sorted(set(RELEASED[part]) - set(today()[part])) == []


def takes_the_same_calls(old, new):
    new = [name.removesuffix("=") if name.removesuffix("=") in old else name for name in new]
    positional = [name for name in old if not name.startswith("*")]
    added = set(new) - set(old)
    return new[: len(positional)] == positional and set(old) <= set(new) and all(name.endswith("=") for name in added)


def test_functions_and_classes_take_the_same_calls():
    now = today()["python"]
    assert {
        name: now[name] for name, old in RELEASED["python"].items() if not takes_the_same_calls(old, now[name])
    } == {}
