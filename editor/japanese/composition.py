"""A composer at a place in a buffer: where its context comes from, how it is drawn, and how its text goes in."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from conversion.composing import display
from conversion.composing.composer import Composer
from conversion.composing.display import Look, Page
from conversion.composing.source import Source
from conversion.composing.states import Composing, Converting, Recutting, Suggesting, Trial
from conversion.learning.learner import Learner
from conversion.learning.records import Commit
from conversion.pacing.giving_way import give_way, giving_way
from conversion.rewriters.style import Style
from conversion.types import ConversionError
from editor.core.editor import Editor
from editor.core.input_method import Popup, Preedit
from editor.ime import warmup
from editor.ime.profile import table_for
from editor.ime.scheduler import Timer
from editor.japanese.listing import numbered
from editor.learning.lessons import Lessons, Taught
from editor.learning.session import learner_for
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.graphemes import previous_boundary
from editor.text.position import Pos
from keymaps.keys import Text, format_keys
from userdata.settings import Settings

if TYPE_CHECKING:
    from conversion.converter import Converter

_CONTEXT = 2000  # characters
_LONGEST_AHEAD = 300  # characters; one stage of converting more would hold up a key
_MOST_UNCONVERTED = 8  # characters by which live conversion may fall behind fast keys
_AFTER_KEY, _AFTER_PAUSE, _AT_REST, _WHILE_LOADING = 0.0001, 0.2, 0.4, 0.05  # seconds
_STYLES = {
    Look.READING: "preedit",
    Look.CODE: "preedit.code",
    Look.CONVERTED: "preedit.converted",
    Look.CURRENT: "preedit.current",
    Look.MENDED: "preedit.converted preedit.mended",
    Look.CURRENT_MENDED: "preedit.current preedit.mended",
}
_TABLES = {
    Composing: ("composing",),
    Suggesting: ("suggesting",),
    Converting: ("converting",),
    Recutting: ("recutting", "converting"),
    Trial: ("recutting", "converting"),
}


def style_of(settings: Settings) -> Style:
    widths = (settings.space_width, settings.digit_width, settings.latin_width)
    return Style(settings.comma, settings.full_stop, *(width == "full" for width in widths))


def text_before(buffer: Buffer, pos: Pos, limit: int = _CONTEXT) -> str:
    parts = [buffer.lines[pos.line][max(0, pos.col - limit) : pos.col]]
    size, line = len(parts[0]), pos.line
    while line and size < limit:
        line -= 1
        parts.append(buffer.lines[line][-limit:])
        size += len(parts[-1]) + 1
    return "\n".join(reversed(parts))[-limit:]


def text_after(buffer: Buffer, pos: Pos, limit: int = _CONTEXT) -> str:
    parts = [buffer.lines[pos.line][pos.col : pos.col + limit]]
    size, line = len(parts[0]), pos.line + 1
    while line < len(buffer.lines) and size < limit:
        parts.append(buffer.lines[line][:limit])
        size += len(parts[-1]) + 1
        line += 1
    return "\n".join(parts)[:limit]


def erase(editor: Editor, size: int) -> None:
    """Delete characters before the cursor by typing Backspace. What that key leaves is deleted directly."""
    window = editor.window
    start = Pos(window.cursor.line, window.cursor.col - size)
    while (before := window.cursor) > start:
        editor.dispatch("Backspace")
        if window.cursor >= before:
            window.buffer.delete(start, window.cursor)


class OwnLearner:
    """A buffer for practice has a learner of its own. Its text holds the answers, so it is no context."""

    learner: Learner | None = None


@dataclass(slots=True)
class Committed:
    """A commit, with what it takes to undo it while the buffer is still at `version`."""

    composition: "Composition"
    record: Commit
    version: int = -1
    end: Pos | None = None
    taught: Taught | None = None


def _converter(editor: Editor, learner: Learner) -> "Converter":
    """Not a method: in a cycle of references, a finished composition's lattices would outlive it by far."""
    warmup.wait()
    from conversion.converter import Converter

    settings = editor.settings
    return Converter(learner, idiom_strict=settings.idiom_style == "strict", idiom_codes=settings.idiom_codes)


class Composition:
    """`covered` is text before the cursor that is being converted again. It stays in the buffer until the commit."""

    def __init__(self, editor: Editor, covered: str = "") -> None:
        editor.buffer.check_writable()
        self.editor = editor
        self.window, self.buffer = editor.window, editor.buffer
        self.covered = covered
        self._version = self.buffer.version
        self._timers: list[Timer] = []
        self._is_journalled = False
        settings, cursor = editor.settings, editor.cursor
        self._end = self.buffer.mark(cursor)
        context = text_before(self.buffer, Pos(cursor.line, cursor.col - len(covered)))
        document = editor.document_window
        if editor.active_prompt:  # what is searched for is most likely in the document
            context = text_before(document.buffer, document.cursor) + "\n" + context
        # What follows the cursor is the document's wording too. It goes first, since a context ends at the reading.
        if following := text_after(document.buffer, document.cursor).strip():
            context = following + "\n" + context
        if learner := document.buffer.state(OwnLearner).learner:
            context = ""
        learner = learner or learner_for(editor, document.buffer, hurried=True)
        source = Source(partial(_converter, editor), learner, style_of(settings), context, settings.idiom_codes)
        self.composer = Composer(source, table_for(editor), settings.correct_slips, settings.live_conversion)

    # Keys

    @property
    def tables(self) -> tuple[str, ...]:
        return ("live", "composing") if self.composer.is_live else _TABLES[type(self.composer.state)]

    def types_through(self, key: str, command: str) -> bool:
        """Digits pick from a list only while it is in sight. Otherwise they start the next reading."""
        return len(key) == 1 and command.startswith("pick-candidate") and not self.composer.shows_list

    # Between keys

    def plan_conversion(self) -> None:
        """Once a key is drawn, convert: to show it if conversion is live, and otherwise to be ready for Space."""
        for timer in self._timers:
            timer.cancel()
        self._timers.clear()
        state, call = self.composer.state, self.editor.scheduler.call_after_drawing
        if not isinstance(state, Composing):
            return
        if state.live:
            self._timers.append(call(_AFTER_KEY, self._convert_live))
            if state.reading.pending:
                self._timers.append(call(_AT_REST, lambda: self._convert_live(resting=True)))
        elif len(state.reading.left) < _LONGEST_AHEAD:
            may_end = state.reading.pending in ("", "n")
            self._timers.append(call(_AFTER_KEY if may_end else _AFTER_PAUSE, self._look_ahead))

    @property
    def _is_current(self) -> bool:
        return self.editor.input_method.holds(self) and self.is_in_sight

    def _is_free_for(self, work: Callable[[], None]) -> bool:
        """If the converter or a dictionary is still loading, the work is put off."""
        if not self._is_current:
            return False
        if is_loading := warmup.is_running() or self.composer.source.learner.is_loading:
            self._timers.append(self.editor.scheduler.call_after_drawing(_WHILE_LOADING, work))
        return not is_loading

    def _convert_live(self, resting: bool = False) -> None:
        if not self._is_free_for(lambda: self._convert_live(resting)):
            return
        before = display.inline(self.composer)
        may_wait = len(self.composer.converted_so_far()[1].left) < _MOST_UNCONVERTED
        # Space and Enter will meet a failure again, and report it.
        with contextlib.suppress(ConversionError), giving_way(lambda: may_wait and self._is_reading_on()):
            self.composer.convert_live(resting=resting)
        if display.inline(self.composer) != before:
            self.journal()
            self.editor.scheduler.call_later(0, lambda: None)  # which redraws

    def _look_ahead(self) -> None:
        if self._is_free_for(self._look_ahead):
            with contextlib.suppress(ConversionError), giving_way(self._is_reading_on):
                self.composer.look_ahead()
            with contextlib.suppress(ConversionError), giving_way(lambda: self.editor.waiting_key() is not None):
                give_way()
                self.composer.look_further()

    def _is_reading_on(self) -> bool:
        """Whether a key has come that has no use for the conversion under way."""
        key = self.editor.waiting_key()
        if not isinstance(key, str):
            return key is not None
        name = self.editor.tables["composing"].lookup((key,))
        return name != "convert" and not (name == "commit" and self.composer.is_live)

    def journal(self) -> None:
        """Live conversion lets a paragraph go uncommitted, so its text is kept safe as if it were written."""
        editor = self.editor
        is_drafting = editor.settings.live_conversion and self._is_current
        text = "".join([part.text for part in display.inline(self.composer).parts]) if is_drafting else ""
        if text or self._is_journalled:
            self._is_journalled = bool(text)
            editor.hooks.fire(editor.hooks.drafted, self.buffer, self.window.cursor, text)

    # The commit

    def prepare_commit(self) -> Committed:
        try:
            return Committed(self, self.composer.commit())
        except Exception as error:
            if not self.composer.is_live:
                raise
            self.editor.report(CommandError(str(error)) if isinstance(error, ConversionError) else error)
            return Committed(self, self.composer.commit_as_shown())

    @property
    def is_unwritten(self) -> bool:
        return self.buffer.version == self._version

    def write(self, committed: Committed) -> None:
        """Put the text in as one edit, and learn from it."""
        editor, buffer, text = self.editor, self.buffer, committed.record.text
        self._version = buffer.version
        self.hold_cursor()
        if self._can_type(text):
            erase(editor, len(self.covered))
            if text:
                editor.dispatch(Text(text))
        else:
            self._replace_covered(text)
        if text and not self.is_unwritten:
            committed.version, committed.end = buffer.version, self.window.cursor
            committed.taught = buffer.whole.state(Lessons).teach(
                buffer.whole, self.composer.source.learner, committed.record
            )
        self.leave()

    def _can_type(self, text: str) -> bool:
        """Covered text goes by Backspace only where a macro or Vim's . may replay it. Elsewhere one edit is better."""
        editor = self.editor
        if not (self.is_in_sight and editor.accepts_text):
            return False
        replayed = not editor.active_prompt and (editor.recording is not None or editor.settings.keymap == "vim")
        return not self.covered or (replayed and text != self.covered and self._covered_range() is not None)

    def hold_cursor(self) -> None:
        """Vim's Normal mode draws the cursor back from the end of a line, where covered text may need it."""
        if self.covered and self.is_in_sight:
            self.window.cursor = self._end.pos

    def leave(self) -> None:
        """In Normal mode, put the cursor on the last character, as leaving Insert mode does."""
        if self.covered and self.is_in_sight and not self.editor.accepts_text:
            line, col = self.window.cursor
            self.window.cursor = Pos(line, previous_boundary(self.buffer.lines[line], col))
        self.covered = ""

    def _covered_range(self) -> tuple[Pos, Pos] | None:
        """None if the text is no longer there, because the file was read again."""
        end = self._end.pos if self.covered else self.window.cursor
        start = self.buffer.clamp(Pos(end.line, end.col - len(self.covered)))
        return (start, end) if self.buffer.text(start, end) == self.covered else None

    def _replace_covered(self, text: str) -> None:
        buffer = self.buffer
        start, end = self._covered_range() or (self.window.cursor, self.window.cursor)
        if text != buffer.text(start, end):
            buffer.boundary(end)
            self.window.cursor = buffer.replace(start, end, text)
            buffer.boundary(self.window.cursor)
        if prompt := self.editor.active_prompt:
            prompt.report_change()

    # The screen

    @property
    def is_in_sight(self) -> bool:
        return self.editor.window is self.window and self.window.buffer is self.buffer

    def preedit(self) -> Preedit:
        parts, cursor, _ = display.inline(self.composer)
        return Preedit([(_STYLES[look], text) for look, text in parts], cursor, len(self.covered))

    def popup(self) -> Popup | None:
        if page := display.page(self.composer):
            footer = f"{page.position}/{page.total} {page.shapes}".rstrip()
            rows = numbered(self.editor, page, self.composer.source.learner)
            return Popup(rows, page.selected, display.inline(self.composer).anchor, footer)
        if self.editor.settings.suggestions and (page := self._preview()):
            keys = self.editor.tables["composing"].keys_for("select-suggestion")
            return Popup([[("", row.text)] for row in page.rows], footer=format_keys(keys[0]) if keys else "")
        return None

    def _preview(self) -> Page | None:
        """Made when it is drawn, so that a burst of keys pays for one. A failure here must not stop the drawing."""
        try:
            return display.preview(self.composer, predict=not warmup.is_running())
        except Exception as error:
            self.editor.report(error)
            return None
