"""Many edits in one pass. A command reads a stretch of lines as one text, and names its edits by offsets in that."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from io import StringIO
from itertools import accumulate, chain, islice, pairwise

from editor.text.buffer import Buffer
from editor.text.interrupt import interruptible, shielded
from editor.text.position import Change, Pos

Edit = tuple[int, int, str]  # what is to stand between two offsets

# Up to so many edits are made one by one, so that undo in a region can tell them apart. More become one change.
FEW = 200


class Stretch:
    """Lines `first` to `last` as they are now, joined by newlines. With `terminated`, the last has one too."""

    def __init__(self, lines: list[str], first: int = 0, last: int | None = None, terminated: bool = False) -> None:
        self.first = first
        self.lines = lines[first : None if last is None else last + 1] + [""] * terminated
        self.text = "\n".join(self.lines)

    @cached_property
    def starts(self) -> list[int]:
        """The offset of each line, and of the one that would follow."""
        return [0, *accumulate([len(line) + 1 for line in self.lines])]

    def offset(self, pos: Pos) -> int:
        return self.starts[pos.line - self.first] + pos.col

    def span(self, row: int) -> tuple[int, int]:
        """Where a line starts and ends."""
        return self.starts[row - self.first], self.starts[row - self.first + 1] - 1

    def position(self, offset: int) -> Pos:
        index = bisect_right(self.starts, offset) - 1
        return Pos(self.first + index, offset - self.starts[index])


class Rewrite(Stretch):
    """A stretch of a buffer that is edited from front to back. Offsets stay those of the text before any edit."""

    def __init__(self, buffer: Buffer, first: int = 0, last: int | None = None, terminated: bool = False) -> None:
        super().__init__(buffer.lines, first, last, terminated)
        self.buffer = buffer
        self.replace: Callable[[Pos, Pos, str], Pos] = buffer.replace  # makes one of a few edits
        self.watched: Iterable[Pos] = ()  # positions for a bulk change's `places`, besides the buffer's marks
        self.old_end = self.new_end = Pos(0, 0)  # of the last edit

    @cached_property
    def _marked(self) -> list[Pos]:
        return [*self.buffer.marked_places(), *self.watched]

    def now(self, offset: int) -> Pos:
        """Where an offset after the last edit has got to."""
        return min(_shifted(self.position(offset), self.old_end, self.new_end), self.buffer.end)

    def edit(self, start: int, end: int, text: str) -> None:
        self.new_end, self.old_end = self.replace(self.now(start), self.now(end), text), self.position(end)

    def edit_all(self, edits: Iterable[Edit]) -> None:
        """Make edits that are in order and do not overlap: all of them or, if working them out is stopped, none."""
        with interruptible():
            rest = iter(edits)
            few = list(islice(rest, FEW + 1))
            if len(few) > FEW:
                self._edit_at_once(few[0][0], chain(few, rest))
                return
        with shielded():
            for edit in few:
                self.edit(*edit)

    def by_runs(
        self, indexes: range, edits: Callable[[range], Iterable[Edit]], merged: Callable[[int, int], Edit]
    ) -> Iterator[Edit]:
        """The `edits` of some of `lines`, for `edit_all`.

        Once they are sure to become one change, only marks need them apart. Each run of lines that is clear of marks is
        then `merged`: one edit, from its first index up to its stop, which is far quicker to work out.
        """
        count = 0
        while indexes and count <= FEW:
            yield from (made := list(edits(indexes[:FEW])))
            count, indexes = count + len(made), indexes[FEW:]
        near = {pos.line - self.first + step for pos in self._marked for step in (-1, 0, 1)}
        start = indexes.start
        for index in sorted({*near, *indexes[-1:]}):
            if index in indexes:
                if start < index:
                    yield merged(start, index)
                yield from edits(range(index, start := index + 1))

    def _edit_at_once(self, first: int, edits: Iterable[Edit]) -> None:
        source, origin, result, done = self.text, self.now(first), StringIO(), first
        limit = self.now(len(source))
        watched = {pos for pos in self._marked if origin <= pos <= limit and pos == self.buffer.clamp(pos)}
        waiting = [(self.offset(_shifted(pos, self.new_end, self.old_end)), pos) for pos in watched]
        waiting = sorted([*waiting, (len(source) + 1, limit)], reverse=True)  # the one beyond the text is never due
        reached: dict[Pos, int] = {}  # offsets in the result
        write, due = result.write, waiting[-1][0]
        for start, end, text in edits:
            while due <= end and (due < end or due == start):  # as for any edit, a position inside it goes to its start
                reached[waiting.pop()[1]] = result.tell() + min(due, start) - done
                due = waiting[-1][0]
            write(source[done:start] + text)
            done = end
        text = result.getvalue()
        pieces = (text[start:end] for start, end in pairwise([0, *reached.values()]))
        places = dict(zip(reached, islice(accumulate(pieces, Pos.after, initial=origin), 1, None), strict=True))
        self.new_end, self.old_end = self.buffer.replace(origin, self.now(done), text, places), self.position(done)


def _shifted(pos: Pos, old: Pos, new: Pos) -> Pos:
    """Where a position at or after `old` lies once `old` has moved to `new`."""
    return Change(Pos(0, 0), old, new, "", "").map(pos, advances=True)
