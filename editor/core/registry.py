"""Commands by name. A module declares its commands with `@command`, and is found by its package."""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from keymaps.command import Command
from userdata.language import tr

Function = Callable[[Any, Command], None]  # of the Editor, which looks its commands up here
F = TypeVar("F", bound=Function)


class Spec(NamedTuple):
    name: str
    function: Function
    english: str
    japanese: str
    internal: bool  # it needs arguments that only a key map can give, so it is not offered by name

    @property
    def description(self) -> str:
        return tr(self.english, self.japanese)


_commands: dict[str, Spec] = {}
_unloaded: list[str] = ["editor.commands"]  # packages and modules that may declare more


def command(name: str, english: str, japanese: str, *, internal: bool = False) -> Callable[[F], F]:
    def register(function: F) -> F:
        if name in _commands and _commands[name].function.__module__ != function.__module__:
            raise ValueError(f"{name} is already a command of {_commands[name].function.__module__}")
        _commands[name] = Spec(name, function, english, japanese, internal)
        return function

    return register


def add_package(name: str) -> None:
    """Note a package whose modules declare commands. They are imported when first needed."""
    if name not in _unloaded:
        _unloaded.append(name)


def load() -> Iterator[None]:
    """Import the noted modules, one a step."""
    from pkgutil import iter_modules

    while _unloaded:
        module = import_module(_unloaded.pop(0))
        if hasattr(module, "__path__"):
            _unloaded[:0] = [found.name for found in iter_modules(module.__path__, f"{module.__name__}.")]
        yield


def find(name: str) -> Spec | None:
    if name not in _commands:
        for _ in load():
            if name in _commands:
                break
    return _commands.get(name)


def all_commands() -> dict[str, Spec]:
    for _ in load():
        pass
    return dict(_commands)
