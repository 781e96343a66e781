"""A buffer's syntax, and the state in which each of its lines starts: in a list, in a block of code, and so on."""

import re
from typing import TYPE_CHECKING

from editor.text.buffer import Buffer
from editor.text.filetypes import typed_name
from editor.text.position import Change

if TYPE_CHECKING:  # the first paint must not wait for these to load
    from conversion.markup.syntax import State, Syntax

_MOST_READ = 10_000  # lines that are read to reach the cursor; further on, reading starts again near it
_LOOK_BACK = 1000  # lines searched for a place to start again
_LOOK_AHEAD = 300  # lines searched for the end of a block
_SURE_START = re.compile(r"[ぁ-ヿ一-鿿　「].*。$|(?:##+|==+) |```\w|\\(?:sub)*section")


def syntax_in(buffer: Buffer) -> "Syntax":
    from conversion.markup import syntax_of

    return syntax_of(typed_name(buffer))


class _States:
    """Known for the lines from `first` to the topmost change, so that a key does not read the document."""

    def __init__(self) -> None:
        self.syntax: Syntax | None = None
        self.first = 0
        self.known: list[State] = []

    def changed(self, buffer: Buffer, change: Change | None = None) -> None:
        del self.known[max(0, change.start.line + 1 - self.first) if change else 0 :]


def state_at(buffer: Buffer, line: int) -> "State":
    """The state in which to type on a line."""
    from conversion.markup.lines import read_line
    from conversion.markup.syntax import State
    from conversion.markup.typing import settled

    states, syntax, lines = buffer.state(_States), syntax_in(buffer), buffer.lines
    if states.syntax is None:
        buffer.listeners.append(states.changed)
        buffer.reset_listeners.append(states.changed)
    is_near = states.known and states.first <= line < states.first + len(states.known) + _MOST_READ
    if states.syntax is not syntax or not is_near:
        states.syntax, states.first, states.known = syntax, start_near(lines, line), [State()]
    known = states.known
    for text in lines[states.first + len(known) - 1 : line]:
        known.append(read_line(syntax, known[-1], text)[1])
    return settled(syntax, known[line - states.first], lines[line : line + _LOOK_AHEAD])


def start_near(lines: list[str], line: int) -> int:
    """The top if it is near, or else a line above this one that is most likely in no block."""
    if line < _MOST_READ:
        return 0
    above = range(line - 1, line - _LOOK_BACK, -1)
    return next((at for at in above if not lines[at - 1] and _SURE_START.match(lines[at])), above[-1])
