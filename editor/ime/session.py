"""An input session: keys and the text around the cursor in; what to show and what was committed out.

The editor loads this before its first paint, so it imports composing and conversion on first use.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from conversion.types import ConversionError
from editor.ime.field import Field
from editor.ime.state import InputState, Output, Step, is_live
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.keys import char_of
from keymaps.table import KeyTable
from userdata.language import tr

if TYPE_CHECKING:
    from conversion.composing.composer import Composer


class Session(InputState):
    """Routes each key through the key tables to an action, to the reading, or back to the client."""

    def send(self, key: str, field: Field) -> Output:
        """Take one key, typed in `field`."""
        with self.answering() as output:
            output.taken = self._route(key, field)
        return output

    def run(self, name: str, field: Field) -> Output:
        """Do what a key that is bound to this command would."""
        with self.answering() as output:
            self._run(name, field)
        return output

    def take_up(self, field: Field, covered: str, start: Step) -> Output:
        """Compose in place of written text, which ends at the cursor."""
        with self.answering() as output:
            self.flush()
            self.act(start, self.begin(field, covered))
        return output

    def tables(self, field: Field) -> list[KeyTable]:
        """The tables that apply now. The first that knows a key wins."""
        if self.composition:
            names = [*self.composition.tables, "japanese-on", "japanese-typing", "japanese"]
        elif field.accepts_text:
            names = ["japanese-on"] * is_live(field) + ["japanese-typing", "japanese"]
        else:
            names = ["japanese"]
        return [self.key_tables[name] for name in names]

    @contextmanager
    def answering(self) -> Iterator[Output]:
        """Gather what comes of the calls inside."""
        output = self._output = Output()
        try:
            yield output
        except ConversionError as error:
            raise CommandError(tr(f"Cannot convert: {error}", f"変換できません: {error}")) from error
        finally:
            self._output = Output()
        output.composition = self.composition
        if self.composition:
            from conversion.storage.mapping import release_pages

            release_pages()

    def _route(self, key: str, field: Field) -> bool:
        prefix, self.prefix = self.prefix, ()
        keys, char, composition = (*prefix, key), char_of(key), self.composition
        if char and not prefix and composition and (kept := self._type_markup(char, field)) is not None:
            return kept
        for table in self.tables(field):
            name = table.lookup(keys)
            if name and not (composition and not prefix and composition.types_through(key, name)):
                if table.name == "japanese":  # its commands act on the text, or leave it
                    self.flush()
                self._run(name, field)
                return True
            if table.is_prefix(keys):
                self.prefix = keys
                return True
        if prefix:
            self._output.command = None if key in ("C-g", "Esc") else Command("report-unbound-key", None, keys)
            return True
        if not (char and composition and _goes_on(composition.composer, char)):
            self.flush()
            if char and composition and (place := self._place(field)) and place.ends_padded_cell(char):
                self.insert(" ", field)  # the Space that converted was also meant as one
            if not char or not is_live(field) or self._type_markup(char, field) is not None:
                return False
        self.compose(char, field)
        return True

    def _run(self, name: str, field: Field) -> None:
        from editor.ime.actions import ACTIONS

        if action := ACTIONS.get(name):
            action.run(self, field)
        else:
            self._output.command = Command(name)

    def _type_markup(self, char: str, field: Field) -> bool | None:
        """None unless `char` is markup. Then True if the reading took it, and False if it is the client's."""
        if not char.isascii() or not (place := self._place(field)):
            return None
        place.narrow_space(char, field.amend)
        if not self.composition:
            return False if place.is_literal(char) else None
        if keys := place.whole_mark(char):
            self.drop()
            self.insert(keys, field)
            return False
        if place.reinterpret(char, field.amend):
            return True
        if place.is_literal(char):
            self.compose_literally(char)
            return True
        return None


def _goes_on(composer: "Composer", char: str) -> bool:
    return composer.takes_text or composer.continues_phrase(char)
