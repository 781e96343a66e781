"""How windows share the screen."""

from collections.abc import Iterator
from typing import NamedTuple

from editor.core.window import Window
from editor.text.errors import CommandError
from userdata.language import tr

_MIN_ROWS = 2  # one of text, and the status line
_MIN_COLUMNS = 4


class Tile(NamedTuple):
    """The room of a window and its status line."""

    window: Window
    width: int
    height: int


class Tiles(NamedTuple):
    side_by_side: bool
    parts: "tuple[Tile | Tiles, ...]"
    height: int


class _Split:
    """Parts side by side or one above another, each with a share of the room."""

    def __init__(self, side_by_side: bool, parts: "list[Window | _Split]") -> None:
        self.side_by_side = side_by_side
        self.parts = parts
        self.shares = [1.0] * len(parts)
        self.sizes = [0] * len(parts)


def _windows(node: Window | _Split) -> Iterator[Window]:
    if isinstance(node, Window):
        yield node
    else:
        for part in node.parts:
            yield from _windows(part)


def _tiles(node: Window | _Split) -> Tile | Tiles:
    if isinstance(node, Window):
        return Tile(node, node.width, node.height + 1)
    parts = tuple(map(_tiles, node.parts))
    height = parts[0].height if node.side_by_side else sum(part.height for part in parts)
    return Tiles(node.side_by_side, parts, height) if len(parts) > 1 else parts[0]


class WindowTree:
    def __init__(self, window: Window) -> None:
        self.current = window
        self._root = _Split(False, [window])
        self._size = (80, 23)

    def all(self) -> list[Window]:
        """From the top left to the bottom right."""
        return list(_windows(self._root))

    def tiles(self) -> Tile | Tiles:
        """The windows that are in sight, as they are now arranged."""
        return _tiles(self._root if all(window.height > 0 for window in self.all()) else self.current)

    def _path(self, window: Window) -> list[tuple[_Split, int]]:
        """The splits around a window, innermost first, each with the part that holds it."""
        path: list[tuple[_Split, int]] = []
        node: Window | _Split = self._root
        while isinstance(node, _Split):
            index = next(index for index, part in enumerate(node.parts) if window in _windows(part))
            path.insert(0, (node, index))
            node = node.parts[index]
        return path

    def split(self, side_by_side: bool = False) -> Window:
        """Halve the current window, which stays current, and return the new one below it or to its right."""
        old = self.current
        if old.width < 2 * _MIN_COLUMNS + 1 if side_by_side else old.height + 1 < 2 * _MIN_ROWS:
            raise CommandError(tr("The window is too small to split", "ウィンドウが小さすぎて分割できません"))
        new = old.clone()
        parent, index = self._path(old)[0]
        if parent.side_by_side == side_by_side:
            parent.parts.insert(index + 1, new)
            parent.shares[index : index + 1] = [parent.shares[index] / 2] * 2
        else:
            parent.parts[index] = _Split(side_by_side, [old, new])
        self.arrange(*self._size)
        return new

    def close(self, window: Window | None = None) -> None:
        window = window or self.current
        if len(self.all()) == 1:
            raise CommandError(tr("This is the only window", "ウィンドウは一つしかありません"))
        window.leave()
        parent, index = next(step for step in self._path(window) if len(step[0].parts) > 1)
        del parent.parts[index]
        share, heir = parent.shares.pop(index), max(0, index - 1)
        parent.shares[heir] += share
        if window is self.current:
            self.current = list(_windows(parent.parts[heir]))[-1 if index else 0]
        self.arrange(*self._size)

    def only(self) -> None:
        self._root = _Split(False, [self.current])
        self.arrange(*self._size)

    def resize(self, cells: int, side_by_side: bool) -> bool:
        """Give the current window more columns or rows, from its neighbour."""
        for split, index in self._path(self.current):
            if split.side_by_side == side_by_side and len(split.parts) > 1:
                other = index + 1 if index + 1 < len(split.parts) else index - 1
                least = _MIN_COLUMNS + 1 if side_by_side else _MIN_ROWS
                if min(split.sizes[index], split.sizes[other]) < least:
                    return False
                cells = max(least - split.sizes[index], min(cells, split.sizes[other] - least))
                split.shares = [float(max(1, size)) for size in split.sizes]
                split.shares[index] += cells
                split.shares[other] -= cells
                self.arrange(*self._size)
                return cells != 0
        return False

    def balance(self) -> None:
        for window in self.all():
            for split, _ in self._path(window):
                split.shares = [1.0] * len(split.parts)
        self.arrange(*self._size)

    def at(self, x: int, y: int) -> Window | None:
        """The window at a cell, counting its status line and the bar to its right."""
        return next((w for w in self.all() if w.x <= x <= w.x + w.width and w.y <= y <= w.y + w.height), None)

    def arrange(self, width: int, height: int) -> None:
        self._size = (width, height)
        self._place(self._root, 0, 0, width, height)
        if any(window.height < 1 or window.width < 1 for window in self.all()):
            # The terminal has shrunk too far for them all. They come back when it grows.
            for window in self.all():
                self._place(window, 0, 0, *((width, height) if window is self.current else (0, 0)))

    def _place(self, node: Window | _Split, x: int, y: int, width: int, height: int) -> None:
        if isinstance(node, Window):
            node.x, node.y, node.width, node.height = x, y, width, height - 1
            return
        room = width + 1 if node.side_by_side else height  # each part but the last ends with a bar
        start, node.sizes = 0, []
        for index, part in enumerate(node.parts):
            end = int(room * sum(node.shares[: index + 1]) / sum(node.shares) + 0.5)
            if node.side_by_side:
                self._place(part, x + start, y, end - start - 1, height)
            else:
                self._place(part, x, y + start, width, end - start)
            node.sizes.append(end - start)
            start = end
