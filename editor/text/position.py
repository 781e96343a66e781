"""Places in a text, and how an edit moves them."""

from collections.abc import Mapping
from typing import NamedTuple


class Pos(NamedTuple):
    """Both count from 0, and `col` counts code points."""

    line: int
    col: int

    def after(self, text: str) -> "Pos":
        """Where a text ends that starts here."""
        breaks = text.count("\n")
        return Pos(self.line + breaks, len(text) - text.rfind("\n") - 1 if breaks else self.col + len(text))


class Change(NamedTuple):
    """One edit: `removed`, which lay from `start` to `old_end`, became `inserted`, which ends at `new_end`."""

    start: Pos
    old_end: Pos
    new_end: Pos
    removed: str
    inserted: str
    # Only for a bulk change, which stands for many: where positions inside it go. Any other stays, as far as it can.
    places: Mapping[Pos, Pos] | None = None

    def map(self, pos: Pos, advances: bool = False) -> Pos:
        """Where a position lies after the edit. One inside the removed text goes to its start."""
        if self.places is not None and (pos < self.old_end or pos in self.places):
            return self.places.get(pos) or min(pos, self.new_end)
        if pos < self.old_end:
            return min(pos, self.start)
        if pos == self.start and not advances:
            return pos
        if pos.line == self.old_end.line:
            return Pos(self.new_end.line, self.new_end.col + pos.col - self.old_end.col)
        return Pos(pos.line + self.new_end.line - self.old_end.line, pos.col)


class Mark:
    """A position that follows edits. If it `advances`, text inserted exactly at it goes before it."""

    __slots__ = ("__weakref__", "advances", "pos")

    def __init__(self, pos: Pos, advances: bool = False) -> None:
        self.pos = pos
        self.advances = advances
