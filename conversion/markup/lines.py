"""Reads a document a line at a time: which lines are prose, and which lie in a block of code or mathematics."""

import re
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from conversion.markup.scanning import scan
from conversion.markup.syntax import NEVER, PROSE_KINDS, Block, Line, State, Syntax

_MAY_OPEN_BLOCK = re.compile(r"\$\$|<!--|\\(?:begin|\[|if)")


class Unclosed(NamedTuple):
    """A block that is never closed. Its line and column count from 0."""

    line: int
    column: int
    mark: str


def read_line(syntax: Syntax, state: State, text: str) -> tuple[Line, State]:
    """What a line is, and the state in which the next one starts."""
    context, block = state
    if block is None:
        return syntax.read(syntax, context, text)
    inner = syntax.margin(context, text) if syntax.margin else text
    if inner is not None:
        end, block = _closing(block, inner)
        if end is not None:
            line, state = prose_line(syntax, context, text, Line("text", len(text) - len(inner) + end, len(text)))
            if not text[line.start : line.end].strip():
                line = Line(block.kind)
            return line._replace(ends_block=True), state
        if not block.stop.match(inner) and not (block.lapsed and block.late_stop.match(inner)):
            if not block.lapsed and block.lapse.match(inner):
                block = block._replace(lapsed=True)
            return Line(block.kind), state if block is state.block else State(context, block)
    line, state = syntax.read(syntax, context, text)
    return line._replace(ends_block=True, cuts_short=True), state


def _closing(block: Block, text: str) -> tuple[int | None, Block]:
    """Where in a line the block's closing mark ends, if it is there."""
    if block.nest is NEVER:
        return (found.end() if (found := block.close.search(text)) else None), block
    depth = block.depth
    for mark in re.finditer(f"({block.nest.pattern})|{block.close.pattern}", text):
        if not mark[1] and not depth:
            return mark.end(), block
        depth += 1 if mark[1] else -mark[0].endswith("fi")  # an inner \else closes nothing
    return None, block._replace(depth=depth)


def prose_line(syntax: Syntax, context: Hashable, text: str, line: Line) -> tuple[Line, State]:
    """A line of prose, which ends early if a block opens in the middle of it."""
    if _MAY_OPEN_BLOCK.search(text, line.start):
        for span in scan(syntax, text, line.start, blocks=True):
            if not span.closed and span.region.block:
                return line._replace(end=span.start), State(context, span.region.block(span.opening))
    return line, State(context)


def read_lines(syntax: Syntax, lines: Sequence[str], unclosed: list[Unclosed]) -> Iterator[Line]:
    """Each line in turn. The blocks that are never closed are added to `unclosed`."""
    state, number = State(), 0
    opened, after_opening = 0, state
    held: list[Line] = []  # the lines of a lenient block, until it is known to be one
    hopeless: dict[re.Pattern[str], int] = {}  # for a closing mark, the line up to which it is known to be missing
    prose_blocks: list[Unclosed] = []

    def report(mark: str) -> Unclosed:
        return Unclosed(opened, max(0, lines[opened].rfind(mark)), mark)

    def disowned(line: Line, block: Block) -> Line:
        """The line that opened a block, which has turned out to be none."""
        is_cut = block.kind == "math" and line.kind in PROSE_KINDS
        return line._replace(end=len(lines[opened])) if is_cut else line

    while number < len(lines) or state.block:
        block = state.block
        if number < len(lines):
            line, state = read_line(syntax, state, lines[number])
        else:
            line, state = Line("markup", ends_block=True, cuts_short=True), State()
        if block and line.cuts_short:
            unclosed += [report(block.mark)] if block.mark else []
            if block.lenient:
                yield disowned(held[0], block)
                hopeless[block.close] = number
                number, state, held = opened + 1, State(after_opening.context), []
                continue
        if number < len(lines) and (not block or line.ends_block):
            yield from held
            opened, after_opening, held = number, state, []
            if state.block and state.block.lenient and number < hopeless.get(state.block.close, 0):
                unclosed += [report(state.block.mark)] if state.block.mark else []
                line, state = disowned(line, state.block), State(state.context)
            if line.opens:
                prose_blocks.append(report(line.opens))
            elif line.closes and prose_blocks:
                prose_blocks.pop()
        if state.block and state.block.lenient:
            held.append(line)
        elif number < len(lines):
            yield line
        number += 1
    unclosed += prose_blocks
    unclosed.sort()
