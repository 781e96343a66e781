"""The registry of ex commands."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Flag, auto
from importlib import import_module
from typing import NamedTuple, TypeVar

from editor.vim.base.state import Vim

_MODULES = ("lines", "substitute", "control", "files", "settings", "listings", "results", "shell", "mappings")


class Takes(Flag):
    """What may be typed with a command, besides its name."""

    NOTHING = 0
    RANGE = auto()  # the cursor's line unless given
    ALL = auto()  # a range, which is the whole text unless given
    ZERO = auto()  # line 0, above the first
    NUMBER = auto()  # in place of a range, a number that is not a line's
    BANG = auto()
    REGISTER = auto()
    COUNT = auto()  # of lines, from the last of the range
    ARGUMENT = auto()
    SHELL = auto()  # an argument that starts with `!` is the rest of the line
    REST = auto()  # the rest of the line, `|` and all; the command returns any part that is another command


@dataclass
class Call:
    """Rows count from 0, so that line 0 is row -1."""

    name: str
    first: int
    last: int
    addresses: int  # how many were typed
    bang: bool = False
    register: str = ""
    argument: str = ""

    @property
    def rows(self) -> range:
        return range(self.first, self.last + 1)


Function = Callable[[Vim, Call], str | None]
F = TypeVar("F", bound=Function)


class ExCommand(NamedTuple):
    name: str
    shortest: int
    takes: Takes
    function: Function
    completes: str  # what its argument is: "file", "buffer", "option", "command" or nothing


_commands: dict[str, ExCommand] = {}


def ex(names: str, takes: Takes = Takes.NOTHING, completes: str = "") -> Callable[[F], F]:
    """Declare a command under names written as Vim's manual writes them: `d[elete]`."""

    def register(function: F) -> F:
        for written in names.split():
            name = written.replace("[", "").replace("]", "") if len(written) > 1 else written
            _commands[name] = ExCommand(name, len(written.partition("[")[0]), takes, function, completes)
        return function

    return register


def ex_commands() -> dict[str, ExCommand]:
    for module in _MODULES:
        import_module(f"editor.vim.ex.{module}")
    return _commands


def find_ex(word: str) -> ExCommand | None:
    commands = _commands if word in _commands else ex_commands()
    return commands.get(word) or next(
        (found for name, found in commands.items() if name.startswith(word) and len(word) >= found.shortest), None
    )


def queued_rows(vim: Vim, call: Call, leave: int = 0) -> list[int]:
    """If this call is all that `:global` does to each line, take over the lines still to come, but for a few."""
    queue = vim.marks.queue
    return queue.take(leave) if queue and queue.command == call.name and not call.addresses else []
