"""The state of one run of the editor, and the way of a key through it.

A key goes from `feed` to the input method, to `dispatch`, through any key filter to a key map, to `run`, to a command.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, TypeVar

from editor.core import registry
from editor.core.clipboard import Clipboard
from editor.core.hooks import Hooks
from editor.core.input_method import InputMethod
from editor.core.key_filter import KeyFilter
from editor.core.prompt import Completer, KeyReader, Prompt
from editor.core.selection import Selection
from editor.core.stopping import all_or_nothing
from editor.core.tiling import WindowTree
from editor.core.window import Window
from editor.ime.scheduler import Scheduler
from editor.text import interrupt
from editor.text.buffer import Buffer
from editor.text.errors import CommandError, describe_failure
from editor.text.position import Pos
from editor.text.width import set_ambiguous_width
from keymaps.command import Command
from keymaps.keymap import Keymap, PromptKeymap, TableKeymap
from keymaps.keys import Event, Text, format_keys, with_meta, without_meta
from keymaps.prompt import picker_table, prompt_table
from keymaps.table import KeyTable
from userdata.language import tr
from userdata.settings import Settings

T = TypeVar("T")
Decorator = Callable[[Window, int], Iterable[tuple[int, int, str]]]

_DEEPEST_MACRO = 40  # each level takes ten or so of the 1,000 frames that Python allows
_TYPING_KEYS = ("-Enter", "-Space", "-Tab", "-Backspace")
_CANCEL_KEYS = ("C-g", "C-c", "Esc")


class Editor:
    def __init__(self, settings: Settings | None = None) -> None:
        self.settings = settings or Settings()
        self.hooks = Hooks(self.report)
        self.scheduler = Scheduler(self.report)
        self.clipboard = Clipboard(self.settings)
        self.running = True
        self.exit_status = 0

        self.tables: dict[str, KeyTable] = {"prompt": prompt_table(), "picker": picker_table()}
        self.keymap: Keymap = TableKeymap("")
        self.prompt_keymap: PromptKeymap = TableKeymap("", self.tables["prompt"])
        self.input_method = InputMethod()
        self.key_filter: KeyFilter | None = None
        self.meta_pending = False
        self.hide_final_newline = False
        self.last_command = self.this_command = ""
        self.recording: list[Event] | None = None
        self._macro_depth = 0

        self.buffers: list[Buffer] = []
        self.alternate_buffer: Buffer | None = None
        self.windows = WindowTree(Window(Buffer(), self.settings))  # a stand-in until a buffer is shown
        self.histories: dict[str, list[str]] = {}
        self._prompts: list[Prompt] = []
        self._readers: deque[KeyReader] = deque()
        self._states: dict[type, Any] = {}

        self.message_text = ""
        self.message_is_error = False
        self.messages: deque[str] = deque(maxlen=200)
        self.panel: list[str] = []  # shown above the message line until the next key
        self.panel_closers: tuple[str, ...] = ()  # keys that only put the panel away
        self.selection_source: Callable[[], Selection | None] = lambda: None
        self.decorators: list[Decorator] = []
        self.status_items: list[Callable[[], str]] = []
        self.warnings: list[Callable[[], str]] = []  # status items that a narrow window drops last
        self.cursor_shape: Callable[[], str] = lambda: ""
        self.wants_redraw = self.wants_suspend = False  # requests that the terminal takes up
        # For a command that waits: the terminal looks for C-g, and redraws if asked to.
        self.attend: Callable[[bool], None] = lambda redraw: None
        self.waiting_key: Callable[[], Event | None] = lambda: None  # for work that can give way to one
        self.internal_errors: deque[Exception] = deque(maxlen=20)
        self.resize(80, 24)

    def state(self, kind: type[T]) -> T:
        """This editor's one instance of a class, in which a feature keeps its own data."""
        if kind not in self._states:
            self._states[kind] = kind()
        state: T = self._states[kind]
        return state

    def resize(self, columns: int, rows: int) -> None:
        self.size = (max(1, columns), max(1, rows))
        set_ambiguous_width(self.settings.ambiguous_width)
        self.windows.arrange(self.size[0], max(2, rows - 1))

    def quit(self, status: int = 0) -> None:
        self.running, self.exit_status = False, status

    # Buffers and windows

    @property
    def document_window(self) -> Window:
        return self.windows.current

    @property
    def window(self) -> Window:
        """The window that keys go to, which is the prompt's while one is open. See also `Window.inner`."""
        return self._prompts[-1].window if self._prompts else self.windows.current.inner

    @property
    def buffer(self) -> Buffer:
        return self.window.buffer

    @property
    def cursor(self) -> Pos:
        return self.window.cursor

    @cursor.setter
    def cursor(self, pos: Pos) -> None:
        self.window.cursor = pos

    def add_buffer(self, buffer: Buffer) -> None:
        if buffer not in self.buffers:
            if self.hide_final_newline:
                buffer.hide_final_newline()
            buffer.on_listener_error = self.report  # type: ignore[method-assign]
            self.buffers.append(buffer)
            self.hooks.fire(self.hooks.buffer_added, buffer)

    def show_buffer(self, buffer: Buffer) -> None:
        self.add_buffer(buffer)
        window = self.document_window
        if window.buffer is not buffer:
            if window.buffer in self.buffers:
                self.clear_selection()
                self.alternate_buffer = window.buffer
            window.show(buffer)

    def remove_buffer(self, buffer: Buffer) -> None:
        """Drop a buffer without asking. Its windows show another, which is a new one if it was the last."""
        self.buffers.remove(buffer)
        if not self.buffers:
            self.add_buffer(Buffer())
        other = self.alternate_buffer if self.alternate_buffer in self.buffers else None
        for window in self.windows.all():
            if window.buffer is buffer:
                window.show(other or self.buffers[-1])
        if other is None or other is self.document_window.buffer:
            self.alternate_buffer = None
        self.hooks.fire(self.hooks.buffer_removed, buffer)

    def show_text(self, name: str, text: str) -> Buffer:
        """Show a text to read, in place of any earlier one of that name."""
        stale = [buffer for buffer in self.buffers if buffer.scratch and buffer.name == name]
        buffer = Buffer.from_text(text, name)
        buffer.scratch = buffer.read_only = True
        self.add_buffer(buffer)
        for old in stale:
            self.remove_buffer(old)
        self.show_buffer(buffer)
        return buffer

    def selection(self) -> Selection | None:
        return self.selection_source()

    def clear_selection(self) -> None:
        self.hooks.fire(self.hooks.clear_selection)

    # Messages

    def message(self, text: str) -> None:
        self.message_text, self.message_is_error = text, False
        if text and (not self.messages or self.messages[-1] != text):
            self.messages.append(text)

    def error(self, text: str) -> None:
        self.message(text)
        self.message_is_error = True

    def report(self, error: Exception) -> None:
        """Show a failure. One that is not a CommandError is a bug, and is logged."""
        if isinstance(error, CommandError):
            if str(error):
                self.error(str(error))
        else:
            self.internal_errors.append(error)
            self.error(describe_failure(error))

    # Prompts and questions

    @property
    def active_prompt(self) -> Prompt | None:
        return self._prompts[-1] if self._prompts else None

    @property
    def reader(self) -> KeyReader | None:
        return self._readers[0] if self._readers else None

    def prompt(
        self,
        label: str,
        on_accept: Callable[[str], object],
        *,
        initial: str = "",
        history: str = "",
        complete: Completer | None = None,
        on_change: Callable[[str], object] | None = None,
        on_cancel: Callable[[], object] | None = None,
        on_key: Callable[[Event], bool] | None = None,
        keymap: Keymap | None = None,
    ) -> Prompt:
        """Ask for a line of text. `on_accept` or `on_cancel` runs after the prompt has closed.

        `on_key` sees each event before the key map, and returns True to keep it.
        """
        earlier = self.histories.setdefault(history, []) if history else []
        prompt = Prompt(
            self.settings, label, on_accept, initial, earlier, complete, on_change, on_cancel, on_key, keymap
        )
        self._prompts.append(prompt)
        self.message("")
        self.hooks.fire(self.hooks.prompt_opened, prompt)
        return prompt

    def close_prompt(self) -> None:
        if self._prompts:
            self.hooks.fire(self.hooks.prompt_closed, self._prompts.pop())

    def cancel_prompt(self) -> None:
        prompt = self.active_prompt
        self.close_prompt()
        if prompt and prompt.on_cancel:
            prompt.on_cancel()

    def read_key(
        self, function: Callable[[str], object], label: str = "", raw: bool = False, answers: tuple[str, ...] = ()
    ) -> None:
        self._readers.append(KeyReader(function, label, raw, answers))

    def ask(
        self, question: str, answers: Mapping[str, Callable[[], object]], on_cancel: Callable[[], object] | None = None
    ) -> None:
        """Ask for one of some keys. C-g, C-c and Esc cancel, and any other key leaves the question standing."""

        def answer(key: str) -> None:
            if action := answers.get(key) or answers.get(key.lower()):
                action()
            elif key not in _CANCEL_KEYS:
                self._readers.appendleft(reader)
            elif on_cancel:
                on_cancel()
            else:
                raise CommandError(tr("Cancelled", "取り消しました"))

        reader = KeyReader(answer, question, True, tuple(answers))
        self._readers.append(reader)

    def withdraw(self, reader: KeyReader | None) -> None:
        """Take back a question that no longer needs its answer."""
        if reader and reader in self._readers:
            self._readers.remove(reader)

    # Keys

    @property
    def active_keymap(self) -> Keymap:
        return (self._prompts[-1].keymap or self.prompt_keymap) if self._prompts else self.keymap

    @property
    def accepts_text(self) -> bool:
        return not self._readers and self.active_keymap.accepts_text

    @property
    def playing(self) -> bool:
        return self._macro_depth > 0

    def keys_of(self, command: str) -> str:
        """The first keys that any table binds to a command, written out; empty if none does."""
        return next((format_keys(keys) for table in self.tables.values() for keys in table.keys_for(command)), "")

    def feed(self, event: Event) -> None:
        """Take a key or a paste from the terminal. Whatever goes wrong is reported, and editing goes on."""
        if isinstance(event, str):
            if self.meta_pending:
                self.meta_pending, event = False, with_meta(event)
            elif (plain := without_meta(event)) and self._splits(event):
                self.feed("Esc")
                event = plain
            event = self._plain_unless_bound(event)
        closes = bool(self.panel) and event in self.panel_closers and not (self.reader or self.active_prompt)
        self.guard(lambda: None if closes else self._route(event))

    def guard(self, action: Callable[[], object]) -> None:
        """Do something for the user as a key would: old messages go, and failures are reported."""
        self.message_text, self.panel, self.panel_closers = "", [], ()
        try:
            action()
        except Exception as error:
            if not isinstance(error, CommandError):
                self.active_keymap.reset()
            self.report(error)
        self.hooks.fire(self.hooks.after_key)

    def _plain_unless_bound(self, key: str) -> str:
        """Shift or Ctrl is easily still down on Enter, Space, Tab or Backspace, and some terminals report that."""
        if key == "C-Space" and not self.accepts_text:  # it is also the character NUL, which can be quoted
            return key
        if key.endswith(_TYPING_KEYS):
            for modifier in ("S-", "C-"):
                if modifier in key and not self._is_bound(key):
                    key = key.replace(modifier, "")
        return key

    def _is_bound(self, key: str) -> bool:
        keymap = self.active_keymap
        keys = (*keymap.prefix, key)
        if self.key_filter and self.key_filter.wants(key):
            return True
        return self.input_method.wants(key) or any(t.lookup(keys) or t.is_prefix(keys) for t in keymap.tables)

    def _splits(self, key: str) -> bool:
        if self.key_filter and self.key_filter.wants(key):
            return False
        return not self.keymap.escape_is_meta and (bool(self._readers) or not self.input_method.wants(key))

    def _route(self, event: Event) -> None:
        continues = self.key_filter and self.key_filter.continues(event)
        if isinstance(event, Text):
            self.meta_pending = False
            self.input_method.flush()
        elif not (self.reader or continues) and self.input_method.handle(event):
            return
        elif event == "Esc" and self._escape_is_meta():
            self.meta_pending = True
            return
        self.dispatch(event)

    def _escape_is_meta(self) -> bool:
        if self.reader and self.reader.raw:
            return False
        return self.keymap.escape_is_meta and self.active_keymap.pending[-1:] != ("M-Esc",)

    def dispatch(self, event: Event) -> None:
        """Take an event from below the input method. Macros are recorded here, so they hold committed text."""
        if self.recording is not None and not self.playing:
            self.recording.append(event)
        self.take(event)

    def take(self, event: Event) -> None:
        """Dispatch an event that is not to be recorded."""
        (self.key_filter.take if self.key_filter else self.deliver)(event)

    def deliver(self, event: Event) -> None:
        """Hand an event to whoever waits for a key, or else to the key map."""
        if self._readers:
            if isinstance(event, str):
                self._readers.popleft().function(event)
            elif len(event.text) == 1 and not event.pasted:
                self._readers.popleft().function(event.text)
            return
        prompt = self.active_prompt
        self.hooks.fire(self.hooks.before_key)
        try:
            if not (prompt and prompt.on_key and prompt.on_key(event)):
                for command in self.active_keymap.feed(event):
                    self.run_for_key(command)
        finally:
            if prompt and prompt is self.active_prompt:
                prompt.report_change()

    def play(self, events: Iterable[Event]) -> None:
        """Replay recorded events. The first failure stops them all."""
        with self.replaying():
            for event in events:
                if not self.running:
                    break
                interrupt.check()
                self.dispatch(event)

    @contextmanager
    def replaying(self) -> Iterator[None]:
        """The keys inside are not the user's own: they are not recorded, and make one undo step."""
        if self._macro_depth >= _DEEPEST_MACRO:
            raise CommandError(tr("Macros are nested too deeply", "マクロの入れ子が深すぎます"))
        self._macro_depth += 1
        try:
            yield
        finally:
            self._macro_depth -= 1

    def interruptible(self) -> AbstractContextManager[None]:
        return interrupt.interruptible()

    def run_for_key(self, command: Command) -> None:
        self.last_command, self.this_command = self.this_command, command.name
        self.hooks.fire(self.hooks.before_command, command)
        try:
            with nullcontext() if self.playing else all_or_nothing(self.buffers, self.document_window):
                self.run(command)
        finally:
            self.hooks.fire(self.hooks.after_command, command)

    def run(self, command: Command | str) -> None:
        if isinstance(command, str):
            command = Command(command)
        interrupt.check()
        spec = registry.find(command.name)
        if spec is None:
            raise CommandError(tr(f"There is no command {command.name}", f"{command.name} というコマンドはありません"))
        window, buffer, prompts = self.document_window, self.document_window.buffer, self._prompts.copy()
        try:
            spec.function(self, command)
        finally:
            # A prompt asks about the text behind it, and a search holds places in that text.
            if window is not self.document_window or buffer is not window.buffer:
                while any(prompt in self._prompts for prompt in prompts):
                    self.cancel_prompt()
