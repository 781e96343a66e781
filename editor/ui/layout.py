"""The containers: splits of windows with their status lines, the rows under them, and pop-ups as floats."""

from collections.abc import Callable

from prompt_toolkit.data_structures import Point
from prompt_toolkit.layout import Container, Float, FloatContainer, HSplit, Layout, VSplit
from prompt_toolkit.mouse_events import MouseEvent

from editor.core.tiling import Tile, Tiles
from editor.core.window import Window
from editor.ui.extensions import Pane
from editor.ui.frame import Box
from editor.ui.screen import View

_BAR = (("separator", "|"),)


class ScreenLayout:
    """The editor's tiling decides the sizes, since commands need them between frames. The containers follow it."""

    def __init__(self, on_mouse: Callable[[MouseEvent], None]) -> None:
        self._on_mouse = on_mouse
        self._bottom = Pane(on_mouse)
        self._root = FloatContainer(self._bottom, [])
        self._shape: object = None
        self._panes: dict[Window, tuple[Pane, Pane]] = {}  # the text and the status line
        self.layout = Layout(self._root)

    def show(self, view: View) -> None:
        if (shape := (view.tiles, len(view.bottom))) != self._shape:
            self._shape, self._panes = shape, {}
            self._bottom.height = len(view.bottom)
            self._root.content = HSplit([self._container(view.tiles), self._bottom] if view.tiles else [self._bottom])
        for window, (text, status) in self._panes.items():
            text.rows, status.rows = view.texts[window], [view.statuses[window]]
        self._bottom.rows = view.bottom
        self._root.floats = [self._float(box) for box in view.boxes]

        focus = self._panes[view.focus][0] if view.focus in self._panes else self._bottom
        focus.cursor = Point(*view.cursor)
        if self.layout.current_window is not focus:
            self.layout.focus_last()  # or the layout would remember every pane that ever had it
            self.layout.current_window = focus

    def _container(self, tiles: Tile | Tiles) -> Container:
        if isinstance(tiles, Tile):
            self._panes[tiles.window] = panes = (
                Pane(self._on_mouse, tiles.width, max(1, tiles.height - 1)),
                Pane(self._on_mouse, tiles.width, int(tiles.height > 1)),
            )
            return HSplit(panes)
        parts = [self._container(part) for part in tiles.parts]
        if not tiles.side_by_side:
            return HSplit(parts)
        return VSplit([each for part in parts for each in (self._bar(tiles.height), part)][1:])

    def _bar(self, height: int) -> Pane:
        bar = Pane(self._on_mouse, 1, height)
        bar.rows = [_BAR] * height
        return bar

    def _float(self, box: Box) -> Float:
        pane = Pane(self._on_mouse)
        pane.rows = box.rows
        return Float(pane, left=box.x, top=box.y, width=box.width, height=len(box.rows))
