"""A buffer's mark, its ring of earlier marks, whether the region is active, and its bookmarks."""

from editor.text.buffer import Buffer
from editor.text.position import Mark, Pos
from editor.text.width import column_of

MARK_RING_SIZE = 16
BOOKMARKS = "bookmark"  # their kind among the marks that are kept between runs


class Region:
    def __init__(self) -> None:
        self.mark: Mark | None = None
        self.ring: list[Mark] = []  # the newest first
        self.active = False
        self.by_shift = False  # selected with Shift, so that the first unshifted motion ends it
        self.rectangular = False
        self.placements = 0  # how often the mark was set, as opposed to moved by an edit
        # A rectangle's corner can lie past the end of its line, or inside a wide character.
        self.virtual_columns: dict[Pos, int] = {}

    def place(self, buffer: Buffer, pos: Pos) -> None:
        self.mark = buffer.mark(pos)
        self.placements += 1

    def push(self, buffer: Buffer, pos: Pos) -> None:
        if self.mark:
            self.ring = [self.mark, *self.ring][:MARK_RING_SIZE]
        self.place(buffer, pos)

    def pop(self) -> None:
        if self.ring and self.mark:
            self.mark, *self.ring = *self.ring, self.mark
            self.placements += 1
        self.deactivate()

    def deactivate(self) -> None:
        self.active = self.by_shift = self.rectangular = False
        self.virtual_columns.clear()

    def column(self, buffer: Buffer, pos: Pos, tab_width: int) -> int:
        virtual = self.virtual_columns.get(pos)
        return column_of(buffer.lines[pos.line], pos.col, tab_width) if virtual is None else virtual


def marks_of(buffer: Buffer) -> dict[str, Pos]:
    """The mark and its ring, numbered from the newest, for keeping between runs."""
    region = buffer.state(Region)
    return {f"{age:02}": mark.pos for age, mark in enumerate([region.mark, *region.ring]) if mark}


def put_marks(buffer: Buffer, marks: dict[str, Pos]) -> None:
    for _, pos in sorted(marks.items(), reverse=True):
        buffer.state(Region).push(buffer, pos)


class Bookmarks(dict[str, Mark]):
    """Those that lie in a buffer."""


def bookmarks_of(buffer: Buffer) -> dict[str, Pos]:
    return {name: mark.pos for name, mark in buffer.state(Bookmarks).items()}


def put_bookmarks(buffer: Buffer, places: dict[str, Pos]) -> None:
    buffer.state(Bookmarks).update({name: buffer.mark(pos) for name, pos in places.items()})
