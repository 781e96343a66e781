"""What Emacs does around every command: undo boundaries, ending the region, and ending a macro at an error."""

import sys

from editor.core.editor import Editor
from editor.core.selection import Selection
from editor.emacs.base.region import Region
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.excerpt import Excerpt
from editor.text.position import Pos
from keymaps.command import Command
from keymaps.emacs.grammar import EmacsKeymap, ModalKeymap
from keymaps.table import KeyTable
from userdata.language import tr

_TYPING_PER_UNDO = 21
_UNDONE_IN_RUNS = frozenset(
    {
        "type-character",
        "break-line",
        "delete-character",
        "delete-character-or-region",
        "delete-back-character-or-region",
    }
)
_SHIFT_SELECTING = ("move-", "jump-to-buffer-", "scroll-forward", "scroll-backward")
# These end a search or a query on behalf of the key that follows, which must not notice them.
_UNSEEN = ("leave-search", "leave-replacing")


class Modes:
    """A buffer's minor modes and local variables."""

    def __init__(self) -> None:
        self.overwrite = False
        self.auto_fill = False
        self.fill_prefix = ""
        self.goal_column: int | None = None
        self.comment: tuple[str, str] | None = None
        self.abbrevs: bool | None = None  # None until it is chosen: they expand if the settings have any
        self.pairs: bool | None = None  # None to follow `SharedModes`
        self.outline = ""  # the name of the table that outline mode adds
        self.keys = KeyTable("emacs-local")


class SharedModes:
    pairs = False


class MarkMoves(dict[int, tuple[Pos, Pos]]):
    """For a state in a buffer's history, where the mark was before and after the step that led to it."""


class CommandLoop:
    def __init__(self) -> None:
        self.command = Command("")  # the one being run
        self.previous = Command("")  # the last one outside a prompt, for repeating
        self.keep_region = False  # set by a command whose edit must not end the region
        self.recorded = 0  # how much of a macro's recording precedes the current command
        self._run = 0
        self._before: list[tuple[Buffer, int, Pos | None, int]] = []

    def attach(self, editor: Editor) -> None:
        self._editor = editor
        editor.selection_source = self._selection
        editor.status_items.append(self._status)
        editor.hooks.buffer_added.append(self._adopt)
        editor.hooks.before_key.append(self._choose_tables)
        editor.hooks.before_command.append(self._before_command)
        editor.hooks.after_command.append(self._after_command)
        editor.hooks.after_key.append(self._widen_to_cursor)
        editor.hooks.clear_selection.append(lambda: editor.buffer.state(Region).deactivate())
        editor.hooks.select.append(self._select)

    def _adopt(self, buffer: Buffer) -> None:
        buffer.history.keep_undone = True

    def _selection(self) -> Selection | None:
        editor = self._editor
        window = editor.document_window.inner if isinstance(editor.active_keymap, ModalKeymap) else editor.window
        buffer, point = window.buffer, window.cursor
        region = buffer.state(Region)
        if not (region.active and region.mark):
            return None
        start, end = sorted((point, region.mark.pos))
        if not region.rectangular:
            return Selection(start, end)
        left, right = sorted(region.column(buffer, pos, self._editor.settings.tab_width) for pos in (start, end))
        return Selection(start, end, (left, right))

    def _select(self, anchor: Pos) -> None:
        buffer = self._editor.buffer
        region = buffer.state(Region)
        region.place(buffer, anchor)
        region.active = region.by_shift = True

    def _status(self) -> str:
        buffer = self._editor.document_window.buffer
        modes = buffer.state(Modes)
        flags = (
            (buffer.excerpt is not None, tr("Narrow", "絞り込み")),
            (bool(modes.outline), tr("Outline", "アウトライン")),
            (self._editor.recording is not None, tr("Recording", "マクロ記録中")),
            (modes.overwrite, tr("Overwrite", "上書き")),
            (modes.auto_fill, tr("Fill", "自動改行")),
        )
        return " ".join(label for is_on, label in flags if is_on)

    def _before_command(self, command: Command) -> None:
        editor, keymap = self._editor, self._editor.active_keymap
        buffer = editor.buffer
        if command.name in _UNSEEN:
            editor.this_command = editor.last_command
        in_run = command.name == editor.last_command and command.name in _UNDONE_IN_RUNS and command.count is None
        self._run = (self._run + 1) % _TYPING_PER_UNDO if in_run else 0
        if not self._run:
            buffer.boundary(editor.cursor)
        if isinstance(keymap, EmacsKeymap):
            if command.name.startswith(_SHIFT_SELECTING):
                self._select_by_shift(keymap.shifted)
            if not editor.active_prompt:
                if editor.recording is not None and not editor.playing:
                    self.recorded = max(0, len(editor.recording) - len(keymap.typed))
                if self.command.name != "repeat-command":
                    self.previous = self.command
                self.command = command
        self.begin()

    def _select_by_shift(self, shifted: bool) -> None:
        buffer = self._editor.buffer
        region = buffer.state(Region)
        if shifted and not (region.active and region.by_shift):
            region.push(buffer, self._editor.cursor)
            region.active = region.by_shift = True
        elif region.by_shift and not shifted:
            region.deactivate()

    def _after_command(self, command: Command) -> None:
        editor = self._editor
        try:
            if command.name == "insert-text" and editor.buffer.version != self._before[-1][1]:
                editor.run(command._replace(name="finish-typed-text"))
        finally:
            self.end()
            self._widen_to_cursor()

    def _widen_to_cursor(self) -> None:
        """A jump to a bookmark, a heading or a match outside the narrowed part shows the whole again."""
        window = self._editor.document_window
        if isinstance(excerpt := window.buffer.excerpt, Excerpt) and not excerpt.holds(window.cursor):
            excerpt.close()

    def begin(self) -> None:
        """Start a command, or the part of one that runs once its question is answered."""
        buffer = self._editor.buffer
        region = buffer.state(Region)
        self.keep_region = False
        self._before.append((buffer, buffer.version, region.mark.pos if region.mark else None, region.placements))

    def end(self) -> None:
        """Finish what `begin` started. It is called from a `finally`, where a failure is still the current one."""
        editor = self._editor
        buffer, version, mark, placements = self._before.pop()
        region = buffer.state(Region)
        failed = isinstance(sys.exception(), CommandError)
        if buffer.version != version:
            if not (self.keep_region or failed):
                region.deactivate()
            if mark and region.mark and region.placements == placements and buffer.history.is_open:
                moves, state = buffer.state(MarkMoves), buffer.history.state
                moves[state] = (moves[state][0] if state in moves else mark, region.mark.pos)
        if failed and editor.recording is not None and not editor.active_prompt and not editor.playing:
            editor.run("keep-partial-macro")
        self._choose_tables()

    def _choose_tables(self) -> None:
        """Also before each key, since a click or work in the background can show another buffer."""
        editor = self._editor
        if isinstance(keymap := editor.keymap, EmacsKeymap):
            shown = editor.document_window.inner.buffer
            modes = shown.whole.state(Modes)
            minor = {
                "emacs-rectangle": shown.state(Region).rectangular,
                "emacs-view": shown.scratch and shown.read_only,
                modes.outline: bool(modes.outline),
            }
            keymap.tables[:-1] = [editor.tables[name] for name, applies in minor.items() if applies]
            if modes.keys.items():
                keymap.tables.insert(-1, modes.keys)
