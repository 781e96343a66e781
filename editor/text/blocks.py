"""A buffer's syntax, and the code or mathematics block that each of its lines starts in."""

from conversion.markup import Syntax, syntax_of
from conversion.markup.scanning import Open, scan
from editor.text.buffer import Buffer
from editor.text.filetypes import typed_name
from editor.text.position import Change


def syntax_in(buffer: Buffer) -> Syntax:
    return syntax_of(typed_name(buffer))


class _Blocks:
    """Known for the lines above the topmost change, so that a key does not scan the document."""

    def __init__(self) -> None:
        self.syntax: Syntax | None = None
        self.starts: list[Open | None] = [None]

    def changed(self, buffer: Buffer, change: Change | None = None) -> None:
        del self.starts[change.start.line + 1 if change else 1 :]


def block_at(buffer: Buffer, line: int) -> Open | None:
    blocks, syntax = buffer.state(_Blocks), syntax_in(buffer)
    if blocks.syntax is None:
        buffer.listeners.append(blocks.changed)
        buffer.reset_listeners.append(blocks.changed)
    if blocks.syntax is not syntax:
        blocks.syntax, blocks.starts = syntax, [None]
    starts = blocks.starts
    for text in buffer.lines[len(starts) - 1 : line]:
        starts.append(scan(syntax, text, starts[-1])[1])
    return starts[line]
