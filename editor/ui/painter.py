"""Sending frames to the terminal, through prompt_toolkit's output and styles.

Rows are compared here and not by prompt_toolkit's renderer, whose cells have one fixed table of widths and hold
one code point each.
"""

import io
import os
from base64 import b64encode

from prompt_toolkit.cursor_shapes import CursorShape
from prompt_toolkit.data_structures import Size
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output
from prompt_toolkit.styles import Attrs, Style

from editor.text.graphemes import clusters, is_simple
from editor.text.width import ambiguous_width, cluster_width, text_width
from editor.ui.frame import Frame, Row
from editor.ui.theme import resolve
from editor.ui.tty import Tty
from userdata.settings import Settings

_SHAPES = {"block": CursorShape.BLOCK, "bar": CursorShape.BEAM, "underline": CursorShape.UNDERLINE}
# Clicks, the wheel and drags. prompt_toolkit would also ask for every movement.
_MOUSE_ON, _MOUSE_OFF = "\x1b[?1000h\x1b[?1002h\x1b[?1006h", "\x1b[?1006l\x1b[?1002l\x1b[?1000l"
_LARGEST_CLIPBOARD = 750_000  # tmux drops a sequence of over a megabyte
_SCREEN_CHUNK = 76  # GNU screen passes on only short strings


def style_attributes(style: str, theme: str, few_colours: bool = False) -> Attrs:
    return Style([]).get_attrs_for_style_str(resolve(style, theme, few_colours))


class Painter:
    def __init__(self, tty: Tty, settings: Settings) -> None:
        self._tty, self._settings = tty, settings
        term = os.environ.get("TERM", "")
        self._console = term.startswith(("linux", "vt"))
        many = "256" in term or "COLORTERM" in os.environ or term.startswith(("xterm", "tmux", "alacritty", "foot"))
        self._depth = ColorDepth.DEPTH_8_BIT if many else ColorDepth.DEPTH_4_BIT
        self._colourless = bool(os.environ.get("NO_COLOR")) or term.startswith("vt")
        self._in_screen = "STY" in os.environ and "TMUX" not in os.environ
        self._pending = io.StringIO()
        self._output = Vt100_Output(self._pending, lambda: Size(*reversed(tty.size())), term)
        self._attributes: dict[str, Attrs] = {}
        self._theme = ""
        self._last: Frame | None = None
        self._shape = ""
        self._mouse = self._entered = False

    def enter(self) -> None:
        if not self._entered:
            self._output.enter_alternate_screen()
        self._output.enable_bracketed_paste()
        self._output.disable_autowrap()
        self._entered, self._mouse, self._shape = True, False, ""
        self.invalidate()

    def leave(self) -> None:
        if not self._entered:
            return
        self._entered = False
        output = self._output
        output.write_raw(_MOUSE_OFF * self._mouse)
        output.reset_attributes()
        output.reset_cursor_shape()
        output.disable_bracketed_paste()
        output.enable_autowrap()
        output.cursor_goto(self._tty.size()[1], 1)  # for a terminal that has no other screen to go back to
        output.erase_end_of_line()
        output.quit_alternate_screen()
        output.show_cursor()
        self._flush()

    def invalidate(self) -> None:
        self._last = None

    def paint(self, frame: Frame, width: int) -> None:
        output = self._output
        theme = "none" if self._colourless else self._settings.theme
        if theme != self._theme:
            self._theme, self._attributes, self._last = theme, {}, None
        if self._settings.mouse != self._mouse:
            self._mouse = self._settings.mouse
            output.write_raw(_MOUSE_ON if self._mouse else _MOUSE_OFF)
        if frame != self._last:
            old = self._last.rows if self._last and len(self._last.rows) == len(frame.rows) else None
            output.hide_cursor()
            if old is None:
                output.reset_attributes()
                output.erase_screen()
            for y, row in enumerate(frame.rows):
                if row != (old[y] if old else ()):
                    self._paint_row(y, row, width)
            if frame.cursor_shape != self._shape and not self._console:
                self._shape = frame.cursor_shape
                output.set_cursor_shape(_SHAPES[self._shape]) if self._shape else output.reset_cursor_shape()
            output.cursor_goto(frame.cursor[1] + 1, frame.cursor[0] + 1)
            output.show_cursor()
            self._last = frame
        self._flush()

    def _paint_row(self, y: int, row: Row, width: int) -> None:
        output, x = self._output, 0
        output.cursor_goto(y + 1, 1)
        for style, text in row:
            if style not in self._attributes:
                self._attributes[style] = style_attributes(style, self._theme, self._depth is ColorDepth.DEPTH_4_BIT)
            output.set_attributes(self._attributes[style], self._depth)
            if text.isascii() or (is_simple(text) and ambiguous_width() == 1):
                output.write(text)
                x += text_width(text)
                continue
            for cluster in clusters(text):
                x = self._paint_cluster(cluster, x, y)
        output.reset_attributes()
        if x < width:
            output.erase_end_of_line()

    def _paint_cluster(self, cluster: str, x: int, y: int) -> int:
        """Terminals disagree on the width of emoji and of ○. Pin such a character, so the row stays in step."""
        size = cluster_width(cluster)
        if self._in_screen or self._console:  # they draw each part of a joined emoji
            cluster = cluster.partition("\u200d")[0]
        if size == 1 or (len(cluster) == 1 and "\u3000" <= cluster <= "\uff60"):
            self._output.write(cluster)
        else:
            self._output.write(" " * size)
            self._output.cursor_goto(y + 1, x + 1)
            self._output.write(cluster)
            self._output.cursor_goto(y + 1, x + size + 1)
        return x + size

    def copy(self, data: bytes) -> None:
        """Offer text to the terminal's clipboard by OSC 52."""
        if self._console or len(data) > _LARGEST_CLIPBOARD:
            return
        sequence = f"\x1b]52;c;{b64encode(data).decode()}\x07"
        if self._in_screen:
            chunks = (sequence[at : at + _SCREEN_CHUNK] for at in range(0, len(sequence), _SCREEN_CHUNK))
            sequence = "".join(f"\x1bP{chunk}\x1b\\" for chunk in chunks)
        self._tty.write(sequence.encode())

    def _flush(self) -> None:
        self._output.flush()
        text = self._pending.getvalue()
        self._pending.seek(0)
        self._pending.truncate()
        self._tty.write(text.encode("utf-8", "replace"))
