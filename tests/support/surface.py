"""All that programs and settings files can name. `python -m tests.support.surface` prints it, for a release to keep."""

import argparse
import inspect
import json
from dataclasses import fields
from importlib import import_module
from typing import get_args

from editor.cli import SUBCOMMANDS
from editor.cli.assembly import create_editor
from editor.core.registry import all_commands
from userdata.settings import RANGES, Settings

PACKAGES = ("conversion", "editor.files", "userdata.textfile")


def parameters(thing):
    """As they are written, without annotations: `name`, `name=` with a default, and `*` before keyword-only ones."""
    try:
        found = list(inspect.signature(thing).parameters.values())
    except (TypeError, ValueError):
        return []
    return ["*" * (each.kind >= each.VAR_POSITIONAL) + each.name + "=" * (each.default != each.empty) for each in found]


def python_names():
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            thing = getattr(package, name)
            yield f"{package.__name__}.{name}", parameters(thing)
            for member, value in vars(thing).items() if inspect.isclass(thing) else ():
                if not member.startswith("_"):
                    yield f"{package.__name__}.{name}.{member}", parameters(value)


def flags(path, parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, sub in action.choices.items():
                yield from flags(f"{path} {name}", sub)
        else:
            for flag in action.option_strings or [action.dest]:
                yield from (f"{path} {flag} {choice}".strip() for choice in action.choices or [""])


def settings():
    for field in fields(Settings):
        yield f"{field.name} is {field.default!r}"
        allowed = RANGES.get(field.name)
        choices = (allowed[0], allowed[-1]) if allowed else get_args(field.type)
        yield from (f"{field.name} may be {choice!r}" for choice in choices if isinstance(choice, str | int))


def surface():
    tables = {}
    for keymap in ("vim", "emacs"):
        editor = create_editor(Settings(keymap=keymap))
        tables |= {f"{keymap} {name}": table for name, table in editor.tables.items()}
        editor.hooks.fire(editor.hooks.exiting, True)
    parsers = {name: import_module(f"editor.cli.{module}") for name, module in {"": "edit", **SUBCOMMANDS}.items()}
    return {
        "python": dict(python_names()),
        "flags": [flag for name, module in parsers.items() for flag in flags(name, module.build_parser())],
        "settings": list(settings()),
        "commands": sorted(all_commands()),
        **{f"keys of {name}": sorted(" ".join(keys) for keys, _ in table.items()) for name, table in tables.items()},
    }


if __name__ == "__main__":
    parts = (f"{json.dumps(part)}: {json.dumps(names, ensure_ascii=False)}" for part, names in surface().items())
    print("{\n" + ",\n".join(parts) + "\n}")
