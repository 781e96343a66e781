"""Every subclass of prompt_toolkit's classes. tests/editor/test_toolkit.py checks what they rely on."""

import os
import select
from asyncio import get_running_loop
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import lru_cache
from typing import Any, TextIO

from prompt_toolkit.application import Application
from prompt_toolkit.cursor_shapes import CursorShape
from prompt_toolkit.data_structures import Point, Size
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys
from prompt_toolkit.layout import Window
from prompt_toolkit.layout.mouse_handlers import MouseHandlers
from prompt_toolkit.layout.screen import Char, Screen, WritePosition
from prompt_toolkit.mouse_events import MouseEvent
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output

from editor.text.graphemes import clusters, is_simple
from editor.text.width import ambiguous_width, cluster_width, text_width
from editor.ui.frame import Row, overlay
from editor.ui.parser import Input, Mouse, Parser
from editor.ui.theme import classes_of
from editor.ui.tty import Tty
from keymaps.keys import Event, Text

_READ_SIZE = 65536
_LARGEST_CLIPBOARD = 750_000  # tmux drops a sequence of over a megabyte
_SCREEN_CHUNK = 76  # GNU screen passes on only short strings


# Input


def _press_of(event: Input) -> KeyPress:
    """Our keys outnumber the toolkit's, so a key's name travels as the data of one that the toolkit leaves alone."""
    if isinstance(event, Mouse):
        return KeyPress(Keys.Vt100MouseEvent, event.report)
    if isinstance(event, Text):
        return KeyPress(Keys.BracketedPaste, event.text)
    return KeyPress(Keys.Ignore, event)


def event_of(press: KeyPress) -> Event:
    return Text(press.data, pasted=True) if press.key is Keys.BracketedPaste else press.data


class StrictInput(Vt100Input):
    """Reads with our parser, since the toolkit's passes an unknown sequence on as typing. A pipe has no `tty`."""

    def __init__(self, stdin: TextIO, parser: Parser, tty: Tty | None = None) -> None:
        super().__init__(stdin)
        self.parser, self._tty = parser, tty
        self.waiting: list[KeyPress] = []  # read, but not yet handed to the application
        self._closed = self._announced = False
        self._announce: Callable[[], object] = lambda: None

    @property
    def closed(self) -> bool:
        return self._closed

    @contextmanager
    def attach(self, input_ready_callback: Callable[[], None]) -> Iterator[None]:
        loop = get_running_loop()
        self._announce = lambda: loop.call_soon_threadsafe(input_ready_callback)
        with super().attach(input_ready_callback):
            self.look_ahead()
            yield

    def look_ahead(self) -> None:
        """Read without waiting for the event loop, which is told. Long work does this to notice C-g."""
        if self._read() and not self._announced:
            self._announced = True
            self._announce()

    def peek(self) -> Event | None:
        """The next key, if it has come."""
        self.look_ahead()
        return event_of(self.waiting[0]) if self.waiting else None

    def read_keys(self) -> list[KeyPress]:
        self._read()
        presses, self.waiting, self._announced = self.waiting, [], False
        return presses

    def flush_keys(self) -> list[KeyPress]:
        self.look_ahead()
        return [] if self._announced else [_press_of(event) for event in self.parser.flush()]

    def _read(self) -> bool:
        """Parse what has arrived, and say whether there is news."""
        data = b""
        if self._tty:
            data, self.parser.erase = self._tty.take_early_input(), self._tty.erase
        try:
            if select.select([self.fileno()], [], [], 0)[0]:
                data += (more := os.read(self.fileno(), _READ_SIZE))
                self._closed = not more
        except BlockingIOError:
            pass
        except OSError:  # a dropped line, on which the toolkit's reader would spin
            self._closed = True
        self.waiting += map(_press_of, self.parser.feed(data))
        return bool(data) or self._closed

    def raw_mode(self) -> AbstractContextManager[None]:
        """The terminal is raw since before the toolkit was imported, so that early keys are kept."""
        return nullcontext()

    @contextmanager
    def cooked_mode(self) -> Iterator[None]:
        with self._tty.released() if self._tty else nullcontext():
            yield
        self.look_ahead()


# Output


class _PlacedText(str):
    """Text that knows its place on the screen, so that the output can keep the terminal in step with it."""

    x: int
    y: int


class TerminalOutput(Vt100_Output):
    def __init__(self, stdout: TextIO, get_size: Callable[[], Size]) -> None:
        term = os.environ.get("TERM", "")
        many = "256" in term or "COLORTERM" in os.environ or term.startswith(("xterm", "tmux", "alacritty", "foot"))
        depth = ColorDepth.DEPTH_8_BIT if many else ColorDepth.DEPTH_4_BIT
        super().__init__(stdout, get_size, term, depth, enable_cpr=False)
        self.colourless = bool(os.environ.get("NO_COLOR")) or term.startswith("vt")
        self.muted = False  # while the terminal is another program's
        self._console = term.startswith(("linux", "vt"))
        self._in_screen = "STY" in os.environ and "TMUX" not in os.environ

    def write(self, data: str) -> None:
        """Terminals disagree on the width of emoji and of ○, and the renderer moves by relative steps."""
        if not isinstance(data, _PlacedText) or data.isascii():
            super().write(data)
        elif is_simple(data) and ambiguous_width() == 1:
            super().write(data)
            self.cursor_goto(data.y + 1, data.x + text_width(data) + 1)
        else:
            self._write_pinned(data)

    def _write_pinned(self, text: _PlacedText) -> None:
        x, y = text.x, text.y
        for cluster in clusters(text):
            size = cluster_width(cluster)
            if self._in_screen or self._console:  # they draw each part of a joined emoji
                cluster = cluster.partition("\u200d")[0]
            if size > 1 and not (len(cluster) == 1 and "\u3000" <= cluster <= "\uff60"):
                super().write(" " * size)
                self.cursor_goto(y + 1, x + 1)
                super().write(cluster)
                self.cursor_goto(y + 1, x + size + 1)
            else:
                super().write(cluster)
            x += size
        self.cursor_goto(y + 1, x + 1)

    def erase_down(self) -> None:
        """A full-screen renderer only does this from the top left, which it cannot find again after a resize."""
        self.cursor_goto(1, 1)
        super().erase_down()

    def show_cursor(self) -> None:
        self.write_raw("\x1b[?25h")  # the toolkit's also stops the blinking, for good

    def hide_cursor(self) -> None:
        self.write_raw("\x1b[?25l")

    def set_cursor_shape(self, cursor_shape: CursorShape) -> None:
        if not self._console:
            super().set_cursor_shape(cursor_shape)

    def enable_mouse_support(self) -> None:
        self.write_raw("\x1b[?1000h\x1b[?1002h\x1b[?1006h")  # clicks, the wheel and drags, but not every movement

    def disable_mouse_support(self) -> None:
        self.write_raw("\x1b[?1006l\x1b[?1002l\x1b[?1000l")

    def copy(self, data: bytes) -> None:
        """Offer text to the terminal's clipboard by OSC 52."""
        if self._console or len(data) > _LARGEST_CLIPBOARD:
            return
        sequence = f"\x1b]52;c;{b64encode(data).decode()}\x07"
        if self._in_screen:
            chunks = (sequence[at : at + _SCREEN_CHUNK] for at in range(0, len(sequence), _SCREEN_CHUNK))
            sequence = "".join(f"\x1bP{chunk}\x1b\\" for chunk in chunks)
        self.write_raw(sequence)
        self.flush()

    def flush(self) -> None:
        if self.muted:
            self._buffer.clear()
        with suppress(OSError):  # the input finds out that the line has dropped
            super().flush()


# The screen


class _Run(Char):
    """A whole fragment as one cell of our width, since the toolkit's cells have one fixed table of widths.

    The renderer steps over a cell by its width, so it also compares a few runs a row instead of every column.
    """

    __slots__ = ("names",)

    def __init__(self, names: str, text: str, x: int, y: int) -> None:
        placed = _PlacedText(text)
        placed.x, placed.y = x, y
        self.names, self.char, self.style, self.width = names, placed, classes_of(names), text_width(text)


_END = Char("", "")  # in a row's last column, from which the renderer knows how far the row goes


@lru_cache(maxsize=1024)
def _cells(row: Row, y: int, ambiguous: int) -> dict[int, Char]:
    cells: dict[int, Char] = {}
    x = 0
    for names, text in row:
        if text == " " and x:  # which the renderer does not count, if it ends the row
            cells.setdefault(x - 1, _END)
        if text:
            cells[x] = run = _Run(names, text, x, y)
            x += run.width
    if x:
        cells.setdefault(x - 1, _END)
    return cells


def row_on(screen: Screen, y: int) -> Row:
    """What panes have written in a row."""
    return tuple((cell.names, cell.char) for cell in screen.data_buffer[y].values() if isinstance(cell, _Run))


class Pane(Window):
    """Shows rows that are already wrapped and cut to size. Its mouse handler gets positions on the whole screen."""

    def __init__(
        self, on_mouse: Callable[[MouseEvent], None], width: int | None = None, height: int | None = None
    ) -> None:
        super().__init__(width=width, height=height)
        self.rows: Sequence[Row] = ()
        self.cursor: Point | None = None  # on the whole screen
        self._on_mouse = on_mouse

    def write_to_screen(
        self,
        screen: Screen,
        mouse_handlers: MouseHandlers,
        write_position: WritePosition,
        parent_style: str,
        erase_bg: bool,
        z_index: int | None,
    ) -> None:
        left, top, height = write_position.xpos, write_position.ypos, write_position.height
        for y, row in enumerate(self.rows[:height], top):
            cells = screen.data_buffer[y]
            if left or cells:
                row = overlay(row_on(screen, y), left, row, ambiguous_width())
                cells.clear()
            cells.update(_cells(row, y, ambiguous_width()))
        if self.cursor:
            screen.set_cursor_position(self, self.cursor)
            screen.show_cursor = True
        screen.height = max(screen.height, top + height)
        screen.visible_windows_to_write_positions[self] = write_position
        # All panes have one handler, so a row needs no entry for each of its cells.
        handlers = defaultdict[int, Any](lambda: self._on_mouse)
        mouse_handlers.mouse_handlers.update(dict.fromkeys(range(top, top + height), handlers))


# The application


class FullScreenApplication(Application[None]):
    input: StrictInput
    output: TerminalOutput

    @property
    def ttimeoutlen(self) -> float:
        """A lone Esc hardly waits, while the rest of a sequence or a paste may be slow to come."""
        return self.input.parser.patience or 0.0

    @ttimeoutlen.setter
    def ttimeoutlen(self, seconds: float) -> None:
        """The toolkit's one figure does not apply."""

    def draw(self) -> None:
        """Draw now, whereas `invalidate` waits until the keys in hand are used up."""
        self._redraw()
