"""Importing the parts of prompt_toolkit that kakite uses, without the rest."""

import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from typing import Any

_DEFERRED = ("prompt_toolkit", "prompt_toolkit.key_binding", "prompt_toolkit.application")


def import_output_only() -> None:
    """Call this before the first import of prompt_toolkit.

    Three of its `__init__` files import all of its layouts and widgets, and asyncio, which takes longer than the
    whole rest of start-up. They now run only if something asks for a name that they define.
    """
    if "prompt_toolkit" in sys.modules:
        return
    try:
        for name in _DEFERRED:
            _defer(name)
        import_module("prompt_toolkit.output.vt100")
    except ImportError:  # a release whose modules need one another otherwise: let it be imported the usual way
        for name in [name for name in sys.modules if name.partition(".")[0] == "prompt_toolkit"]:
            del sys.modules[name]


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
