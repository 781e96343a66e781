"""Everything that Vim's commands share within one editor."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple
from weakref import WeakKeyDictionary

from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.position import Pos
from editor.vim.base.document import Document
from editor.vim.base.marks import Spot
from editor.vim.base.registers import BLOCK, CHARACTERS, LINES, Registers
from keymaps.keys import Event
from keymaps.vim.grammar import Mode

_VISUAL_MODES = {CHARACTERS: Mode.VISUAL, LINES: Mode.VISUAL_LINE, BLOCK: Mode.VISUAL_BLOCK}
_JUMPS_KEPT = 100


class Order(NamedTuple):
    """A command with all that was typed for it, so that it can be run again."""

    name: str
    given: int | None = None  # the count
    register: str = ""
    char: str = ""
    literal: bool = False
    text: str | None = None  # what was typed at its prompt

    @property
    def n(self) -> int:
        return self.given or 1


class Size(NamedTuple):
    """A selection's extent, for `.` and `1v`. `cells` is a width, but the last line's end if characters span lines."""

    kind: str
    rows: int
    cells: int


@dataclass
class Pending:
    """An operator that waits for its motion."""

    order: Order
    origin: Pos
    start: Pos  # a text object moves it
    goal: int | None
    force: str = ""  # the kind that `v`, `V` or C-v asked for


@dataclass
class Redo:
    """The last change, for `.`."""

    order: Order
    motion: Order | None = None
    force: str = ""
    size: Size | None = None
    typed: str = ""


class Completion(NamedTuple):
    kind: str
    start: int  # the column of the text being completed
    choices: list[str]  # the first is that text as it was typed
    index: int = 0  # type: ignore[assignment]  # shadows tuple.index


@dataclass
class Insertion:
    """One stay in Insert or Replace mode."""

    buffer: Buffer
    start: Pos
    cursor: Pos  # where the last key left it; if it is elsewhere, the user has moved it
    replacing: bool = False
    times: int = 1
    opens_lines: bool = False
    finish: Callable[[], None] | None = None
    typed: list[str] = field(default_factory=list)  # with editing keys as their control characters
    replaced: list[str] = field(default_factory=list)  # what Backspace puts back
    moved: bool = False  # the next key starts a new change
    auto_indented: bool = False  # the line holds only an indent or a leader that nobody typed
    comment_end: str = ""  # while a comment's leader is all that the line holds: typing its last sign gives this
    first_width: int = 0  # of the line where typing began, before it did
    wraps: bool = True
    completion: Completion | None = None


class Resume(NamedTuple):
    """How to go back to typing after the one command that C-o allows."""

    replacing: bool
    end_of_row: int | None  # the line at whose end the cursor was
    depth: int
    moved: bool  # if not, `.` means the change before the one being typed


@dataclass
class Search:
    pattern: str | None = None  # the last one used, by a search or a substitution
    searched: str | None = None
    substituted: str | None = None
    forward: bool = True
    offset: str = ""
    smart_case: bool = True  # `*` does without
    highlighted: bool = False
    preview: str | None = None  # the pattern being typed
    replacement: str | None = None
    tilde: str = ""  # the last replacement, with its own ~ filled in
    flags: str = ""
    keep_patterns: bool = False


@dataclass
class Jumps:
    spots: list[Spot] = field(default_factory=list)
    index: int = 0
    previous: Spot | None = None  # the ' mark
    displaced: Spot | None = None  # the ' mark before this command, which comes back if the cursor has not moved


@dataclass
class Playback:
    events: list[Event]
    times: int
    index: int = 0


class Vim(Document):
    def __init__(self) -> None:
        super().__init__()
        self.registers = Registers()
        self.search = Search()
        self.visual = ""  # the kind of the selection, if there is one
        self.anchor = Pos(0, 0)
        self.last_size: Size | None = None
        self.pending: Pending | None = None
        self.insertion: Insertion | None = None
        self.resume: Resume | None = None
        self._redo: Redo | None = None
        self.earlier_redo: Redo | None = None
        self.last_insert: str | None = None
        self.last_find: Order | None = None
        self.recording = ""  # the register
        self.last_macro = ""
        self.playing: list[Playback] = []
        self.depth = 0  # of `:normal` and macros
        self.running = 0  # how many of Vim's own commands are under way
        self.ex_depth = 0
        self.keep_jumps = False
        self.silent = False  # a shell command neither shows its output nor waits for a key
        self.last_shell_command = ""
        self.last_window: Window | None = None
        self.is_starting = False  # the settings file's lines are being run
        self.history_buffer: Buffer | None = None  # that of the command-line window
        self.returned = False  # this command left that window, and went on in the text
        self._jumps: WeakKeyDictionary[Window, Jumps] = WeakKeyDictionary()

    @property
    def mode(self) -> Mode:
        if self.insertion:
            return Mode.REPLACE if self.insertion.replacing else Mode.INSERT
        return Mode.OPERATOR if self.pending else _VISUAL_MODES.get(self.visual, Mode.NORMAL)

    @property
    def redo(self) -> Redo | None:
        return self._redo

    @redo.setter
    def redo(self, redo: Redo | None) -> None:
        self.earlier_redo, self._redo = self._redo, redo

    @property
    def is_in_listing(self) -> bool:
        """While a macro is being recorded, `q` must still end it."""
        return self.buffer.scratch and self.buffer.read_only and not self.is_recording

    @property
    def is_in_history(self) -> bool:
        return self.buffer is self.history_buffer

    @property
    def is_recording(self) -> bool:
        return bool(self.recording)

    @property
    def may_pass_end(self) -> bool:
        return bool(self.visual or self.insertion or self.resume)

    def cursor_cell(self) -> int:
        at_first_cell = self.insertion or (self.visual and self.cursor <= self.anchor)
        return self.cells(self.cursor)[0] if at_first_cell else super().cursor_cell()

    def leave_visual(self) -> None:
        if self.visual:
            self.marks.named["("], self.marks.named[")"] = self.anchor, self.cursor
            self.marks.visual, self.visual = (self.visual, self.goal), ""

    @property
    def jumps(self) -> Jumps:
        if self.window not in self._jumps:
            start = Spot(self.buffer, Pos(0, 0))
            self._jumps[self.window] = Jumps([start], 1, start)
        return self._jumps[self.window]

    def note_jump(self, origin: Pos | None = None) -> None:
        self.note_departure(self.buffer, origin or self.cursor)

    def note_departure(self, buffer: Buffer, pos: Pos) -> None:
        if not self.keep_jumps:
            jumps, spot = self.jumps, Spot(buffer, pos)
            jumps.displaced, jumps.previous = jumps.previous, spot
            jumps.spots[:] = [*jumps.spots[1 - _JUMPS_KEPT :], spot]
            jumps.index = len(jumps.spots)

    def default_register(self, name: str) -> str:
        return name or ("+" if "unnamed" in self.options.clipboard else "")
