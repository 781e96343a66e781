"""The editor as a client of an input session. This is loaded before the first paint, so it imports on first use."""

from importlib import import_module
from typing import TYPE_CHECKING

from editor.core.editor import Editor
from editor.core.input_method import InputMethod, Popup, Preedit
from editor.core.prompt import Prompt
from editor.ime.session import Session
from editor.ime.state import Output
from editor.japanese.field import Modes, WindowField
from keymaps.command import Command
from keymaps.keymap import TakesCharacters
from keymaps.keys import Text, format_keys
from keymaps.table import Keys, KeyTable

if TYPE_CHECKING:
    from editor.ime.character import KanaReader
    from editor.ime.composition import Composition

_WARM_UP_DELAY = 0.3  # seconds; lets the keys typed at launch through first


class JapaneseInput(InputMethod):
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.session = Session(editor, editor.tables, self._converted_live)
        self._drafted: WindowField | None = None  # where the journal holds text that is not committed
        self._kana_reader: KanaReader | None = None
        self._is_prepared = False
        self._modes = editor.state(Modes)
        self._modes.in_documents = editor.settings.start_in_japanese
        editor.hooks.started.append(self._started)
        editor.hooks.prompt_opened.append(self._prompt_opened)
        editor.hooks.after_key.append(self._after_key)

    @property
    def field(self) -> WindowField:
        return WindowField(self.editor)

    @property
    def is_on(self) -> bool:
        return self.field.is_on

    def turn(self, on: bool) -> None:
        self._kana_reader = None
        self.session.turn(on, self.field)

    def _started(self) -> None:
        self.editor.scheduler.call_later(0 if self._modes.in_documents else _WARM_UP_DELAY, self._prepare)

    def _prepare(self) -> None:
        from editor.ime import warmup
        from editor.ime.profile import table_for

        self._is_prepared = True
        import_module("editor.ime.actions")  # or the first key would wait for them
        warmup.start(lambda: self.editor.scheduler.call_from_thread(lambda: None))  # which redraws
        table_for(self.editor)

    def _prompt_opened(self, prompt: Prompt) -> None:
        """A prompt for prose, such as a search, starts in the document's mode. One for names or numbers does not."""
        is_prose = prompt.completer is None and prompt.history is not self.editor.histories.get("number")
        self._modes.in_prompts[prompt] = (
            self._modes.in_documents and is_prose and not self.editor.settings.romaji_search
        )

    # Keys

    @property
    def prefix(self) -> Keys:
        return self.session.prefix

    def tables(self) -> list[KeyTable]:
        return [] if self._is_in_command else self.session.tables(self.field)

    @property
    def _is_in_command(self) -> bool:
        """Whether the key map has half a command, whose next key is its own."""
        return not (self.session.composition or self.editor.accepts_text) and bool(self.editor.active_keymap.pending)

    def wants(self, key: str) -> bool:
        keys = (*self.session.prefix, key)
        return self._toggles_character(key) or any(each.lookup(keys) or each.is_prefix(keys) for each in self.tables())

    def handle(self, key: str) -> bool:
        if self._spell_character(key):
            return True
        return not self._is_in_command and self.apply(self.session.send(key, self.field))

    def apply(self, output: Output) -> bool:
        """Do what the session has left to the editor. True if it took the key."""
        if output.notice:
            self.editor.message(output.notice)
        if output.command and not self._handed_on(output.command):
            self.editor.run(output.command)
        if not self._is_prepared and self.is_on:
            self._prepare()
        return output.taken

    def _handed_on(self, command: Command) -> bool:
        """The key map may bind keys after the input method's prefix too. They then go to it as any others do."""
        tables = self.editor.active_keymap.tables
        if command.name != "report-unbound-key" or not any(table.lookup(command.args) for table in tables):
            return False
        self.flush()
        for key in command.args:
            self.editor.dispatch(key)
        return True

    def flush(self) -> None:
        self._kana_reader = None
        self.session.flush()

    def _after_key(self) -> None:
        if self._kana_reader and not self._awaits_character:
            self._kana_reader = None
        if (composition := self.session.composition) and isinstance(composition.field, WindowField):
            composition.field.hold_cursor(composition.covered)
        self.session.follow_cursor(self.field)
        self._journal()

    def _converted_live(self) -> None:
        self._journal()
        self.editor.scheduler.call_later(0, lambda: None)  # which redraws

    def _journal(self) -> None:
        """Live conversion lets a paragraph go uncommitted, so its text is kept safe as if it were written."""
        hooks, composition = self.editor.hooks, self._in_sight() if self.editor.settings.live_conversion else None
        text = "".join([part.text for part in composition.inline().parts]) if composition else ""
        last, self._drafted = self._drafted, self.field if text else None
        if last and not (self._drafted and self._drafted.buffer is last.buffer):
            hooks.fire(hooks.drafted, last.buffer, last.window.cursor, "")
        if self._drafted:
            hooks.fire(hooks.drafted, self._drafted.buffer, self._drafted.window.cursor, text)

    # One character, for a command that waits for it

    @property
    def _awaits_character(self) -> bool:
        asker = self.editor.active_prompt or self.editor.keymap
        return isinstance(asker, TakesCharacters) and asker.awaits_character

    def _toggles_character(self, key: str) -> bool:
        names = (self.editor.tables[table].lookup((key,)) for table in ("japanese", "japanese-typing"))
        return "toggle-japanese" in names and not self.session.composition and self._awaits_character

    def _spell_character(self, key: str) -> bool:
        """Keep the keys that spell the character."""
        editor, reader = self.editor, self._kana_reader
        if self._toggles_character(key):
            from editor.ime.character import KanaReader

            if editor.active_prompt:
                self.turn(False)
            self._kana_reader = None if reader else KanaReader(editor)
        elif not reader:
            return False
        elif (char := reader.take(key)) != "":
            self._kana_reader = None
            editor.dispatch(Text(char) if char else "C-g" if editor.active_prompt else "Esc")
        return True

    # The screen

    def _in_sight(self) -> "Composition | None":
        composition = self.session.composition
        return composition if composition and composition.field.is_in_sight else None

    def preedit(self) -> Preedit | None:
        if self._kana_reader:
            keys = self._kana_reader.pending
            return Preedit([("preedit", keys)], len(keys)) if keys else None
        if not (composition := self._in_sight()):
            return None
        from editor.japanese.listing import preedit_of

        return preedit_of(composition)

    def popup(self) -> Popup | None:
        """The list makes way for the keys that may follow a prefix."""
        if not (composition := self._in_sight()) or (self.prefix and self.editor.panel):
            return None
        from editor.japanese.listing import popup_of

        return popup_of(self.editor, composition)

    def hint(self) -> str:
        if self.prefix or not (composition := self.session.composition):
            return format_keys(self.prefix)
        from editor.japanese.hints import hint

        return hint(composition.composer, self.tables(), self.editor.size[0])

    def label(self) -> str:
        is_japanese, region = (True, "") if self._kana_reader else self.session.mode(self.field)
        return f"{'あ' if is_japanese else 'A'} {region}".rstrip()


def layer_of(editor: Editor) -> JapaneseInput:
    assert isinstance(editor.input_method, JapaneseInput)
    return editor.input_method
