"""Importing the parts of prompt_toolkit that kakite uses, without the rest."""

import sys
from importlib.util import find_spec, module_from_spec
from typing import Any


def defer_unused_parts() -> None:
    """Call this before the first import of prompt_toolkit.

    Two of its `__init__` files import all of its layouts and widgets, and asyncio, which takes longer than the
    whole rest of start-up. They now run only if something asks for a name that they define.
    """
    for name in ("prompt_toolkit", "prompt_toolkit.key_binding"):
        if name not in sys.modules:
            _defer(name)


def _defer(name: str) -> None:
    spec = find_spec(name)
    if spec is None or spec.loader is None:
        return
    package, loader = module_from_spec(spec), spec.loader

    def load(attribute: str) -> Any:
        del vars(package)["__getattr__"]
        loader.exec_module(package)
        return getattr(package, attribute)

    vars(package)["__getattr__"] = load
    sys.modules[name] = package
