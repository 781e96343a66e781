"""Which keys Japanese input takes. This is loaded before the first paint, so it imports the rest on first use."""

from importlib import import_module
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from editor.core.editor import Editor
from editor.core.input_method import InputMethod, Popup, Preedit
from editor.core.prompt import Prompt
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.keymap import TakesCharacters
from keymaps.keys import Text, char_of
from keymaps.table import Keys, KeyTable
from userdata.language import tr

if TYPE_CHECKING:
    from editor.japanese.character import KanaReader
    from editor.japanese.composition import Committed, Composition
    from editor.japanese.markup import Place

_WARM_UP_DELAY = 0.3  # seconds; lets the keys typed at launch through first


class JapaneseInput(InputMethod):
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.composition: Composition | None = None
        self._journalled: Composition | None = None  # the one that the last key left
        self.last_commit: Committed | None = None
        self.prefix: Keys = ()
        self._kana_reader: KanaReader | None = None
        self._on_in_documents = editor.settings.start_in_japanese
        self._japanese_in_region = False  # asked for, in code or mathematics
        self._on_in_prompts: WeakKeyDictionary[Prompt, bool] = WeakKeyDictionary()
        editor.hooks.started.append(self._started)
        editor.hooks.prompt_opened.append(self._prompt_opened)
        editor.hooks.after_key.append(self._after_key)

    @property
    def is_on(self) -> bool:
        """Documents share one mode. Each prompt has its own, so that a file name is never typed in kana by chance."""
        prompt = self.editor.active_prompt
        return self._on_in_prompts.get(prompt, False) if prompt else self._on_in_documents

    def toggle(self) -> None:
        """In code or mathematics this first turns to Japanese, until the cursor leaves."""
        if self._direct_input() and not self._japanese_in_region:
            self._japanese_in_region = True
        else:
            self.turn(not self.is_on)

    def turn(self, on: bool) -> None:
        self.flush()
        self._japanese_in_region = False
        if prompt := self.editor.active_prompt:
            self._on_in_prompts[prompt] = on
        else:
            self._on_in_documents = on
        if on:
            self._prepare()

    def _started(self) -> None:
        self.editor.scheduler.call_later(0 if self._on_in_documents else _WARM_UP_DELAY, self._prepare)

    def _after_key(self) -> None:
        if self._kana_reader and not self._awaits_character:
            self._kana_reader = None
        if self._journalled and self._journalled is not self.composition:
            self._journalled.journal()
        self._journalled = self.composition
        if self.composition:
            self.composition.hold_cursor()
            self.composition.journal()
        elif self._japanese_in_region:
            self._japanese_in_region = bool(self._direct_input())

    def _prepare(self) -> None:
        from editor.ime import warmup
        from editor.ime.profile import table_for

        _load_commands()
        warmup.start(lambda: self.editor.scheduler.call_from_thread(lambda: None))  # which redraws
        table_for(self.editor)

    def _prompt_opened(self, prompt: Prompt) -> None:
        """A prompt for prose, such as a search, starts in the document's mode. One for names or numbers does not."""
        is_prose = prompt.completer is None and prompt.history is not self.editor.histories.get("number")
        self._on_in_prompts[prompt] = self._on_in_documents and is_prose and not self.editor.settings.romaji_search

    # Keys

    def tables(self) -> list[KeyTable]:
        """The tables that apply now. The first that knows a key wins."""
        editor = self.editor
        if self.composition:
            names = [*self.composition.tables, "japanese-on", "japanese-typing", "japanese"]
        elif editor.accepts_text:
            names = ["japanese-on"] * self._is_live + ["japanese-typing", "japanese"]
        else:
            names = [] if editor.active_keymap.pending else ["japanese"]
        return [editor.tables[name] for name in names]

    @property
    def _is_live(self) -> bool:
        return self.is_on and self.editor.accepts_text and not self.editor.buffer.read_only

    def wants(self, key: str) -> bool:
        if self._toggles_character(key):
            return True
        return any(table.lookup((*self.prefix, key)) or table.is_prefix((*self.prefix, key)) for table in self.tables())

    @property
    def _awaits_character(self) -> bool:
        asker = self.editor.active_prompt or self.editor.keymap
        return isinstance(asker, TakesCharacters) and asker.awaits_character

    def _toggles_character(self, key: str) -> bool:
        names = (self.editor.tables[table].lookup((key,)) for table in ("japanese", "japanese-typing"))
        return "toggle-japanese" in names and not self.composition and self._awaits_character

    def _spell_character(self, key: str) -> bool:
        """Keep the keys that spell the character for which a command waits."""
        editor, reader = self.editor, self._kana_reader
        if self._toggles_character(key):
            from editor.japanese.character import KanaReader

            if editor.active_prompt:
                self.turn(False)
            self._kana_reader = None if reader else KanaReader(editor)
        elif not reader:
            return False
        elif (char := reader.take(key)) != "":
            self._kana_reader = None
            editor.dispatch(Text(char) if char else "C-g" if editor.active_prompt else "Esc")
        return True

    def handle(self, key: str) -> bool:
        if self._spell_character(key):
            return True
        prefix, self.prefix = self.prefix, ()
        keys, tables, char = (*prefix, key), self.tables(), char_of(key)
        if char and not prefix and self.composition and (kept := self._type_markup(char)) is not None:
            return kept
        for table in tables:
            name = table.lookup(keys)
            if name and not (self.composition and not prefix and self.composition.types_through(key, name)):
                if table.name == "japanese":  # its commands act on the buffer, or leave it
                    self.flush()
                return self._run(Command(name))
            if table.is_prefix(keys):
                self.prefix = keys
                return True
        if prefix:
            return key in ("C-g", "Esc") or self._run(Command("report-unbound-key", None, keys))
        composition = self.composition
        if char and composition and (composition.composer.takes_text or composition.composer.continues_phrase(char)):
            return self._run(Command("compose", None, (char,)))
        self.flush()
        if not char or not self._is_live or self._type_markup(char) is not None:
            return False
        return self._run(Command("compose", None, (char,)))

    def _place(self) -> "Place | None":
        if not self._is_live:
            return None
        from editor.japanese.markup import Place

        composer = self.composition.composer if self.composition else None
        return Place.of(self.editor, composer, self._japanese_in_region)

    def _direct_input(self) -> str:
        return place.direct_input if (place := self._place()) else ""

    def _type_markup(self, char: str) -> bool | None:
        """None unless `char` is markup. Then True if the reading took it, and False if it is the key map's."""
        if not char.isascii() or not (place := self._place()):
            return None
        if not self.composition:
            return False if place.is_literal(char) else None
        if lead := place.late_lead(char):
            self.composition = None
            self.editor.dispatch(Text(lead))
            return False
        if place.is_literal(char):
            return self._run(Command("compose-literally", None, (char,)))
        return place.reinterpret(char) or None

    def _run(self, command: Command) -> bool:
        from conversion.types import ConversionError

        _load_commands()
        try:
            self.editor.run(command)
        except ConversionError as error:
            raise CommandError(tr(f"Cannot convert: {error}", f"変換できません: {error}")) from error
        return True

    def flush(self) -> None:
        self.prefix, self._kana_reader = (), None
        if composition := self.composition:
            committed = composition.prepare_commit()
            self.composition = None
            try:
                composition.write(committed)
            except Exception:
                if composition.is_unwritten:
                    self.composition = composition
                raise
            self.last_commit = committed

    def holds(self, composition: object) -> bool:
        return composition is self.composition

    # The screen

    def preedit(self) -> Preedit | None:
        if self._kana_reader:
            return self._kana_reader.preedit()
        return self.composition.preedit() if self.composition and self.composition.is_in_sight else None

    def popup(self) -> Popup | None:
        return self.composition.popup() if self.composition and self.composition.is_in_sight else None

    def hint(self) -> str:
        if not (self.composition or self.prefix):
            return ""
        from editor.japanese.wording import hint

        composer = self.composition.composer if self.composition else None
        return hint(composer, self.prefix, list(self.tables()), self.editor.size[0])

    def label(self) -> str:
        if self._kana_reader:
            return "あ"
        if region := self._direct_input():
            return f"{'あ' if self._japanese_in_region else 'A'} {region}"
        return "あ" if self.is_on else "A"


def _load_commands() -> None:
    """Or the first key would load all the commands that come before these."""
    import_module("editor.japanese.commands")


def layer_of(editor: Editor) -> JapaneseInput:
    assert isinstance(editor.input_method, JapaneseInput)
    return editor.input_method
