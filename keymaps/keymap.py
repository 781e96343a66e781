"""The contract between the editor and a key grammar, and the simplest grammar that keeps it."""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from keymaps.command import Command
from keymaps.keys import Event, Text, char_of
from keymaps.table import Keys, KeyTable


class Keymap(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def mode(self) -> str:
        """For the status line; empty if there is nothing to say."""

    @property
    def pending(self) -> Keys:
        """The keys of a command that is not yet complete."""

    @property
    def prefix(self) -> Keys:
        """The end of `pending` that is a prefix in the tables, without counts and operators."""

    @property
    def tables(self) -> Sequence[KeyTable]:
        """The tables that apply now, of which the first wins."""

    @property
    def accepts_text(self) -> bool:
        """Whether a printable key would now be typed as text, so that the input method may take it."""

    @property
    def escape_is_meta(self) -> bool:
        """If so, Esc and the next key arrive as one Meta key. If not, a Meta key arrives as Esc and a key."""

    def feed(self, event: Event) -> Sequence[Command]:
        """Take one key or piece of text, and return the commands that it completes."""

    def reset(self) -> None:
        """Drop the pending keys."""


@runtime_checkable
class TakesCharacters(Protocol):
    @property
    def awaits_character(self) -> bool:
        """Whether the next key stands for a character of the text, so that the input method may spell one."""


class PromptKeymap(Keymap, Protocol):
    def behind(self, table: KeyTable) -> Keymap:
        """A key map like this one, in which a further table comes first."""


class TableKeymap:
    """Looks keys up in tables, of which the first wins. Printable keys that none binds type themselves."""

    mode = ""

    def __init__(self, name: str, *tables: KeyTable, escape_is_meta: bool = True) -> None:
        self.name = name
        self.tables = tables
        self.escape_is_meta = escape_is_meta
        self.pending: Keys = ()

    @property
    def prefix(self) -> Keys:
        return self.pending

    @property
    def accepts_text(self) -> bool:
        return not self.pending

    def behind(self, table: KeyTable) -> "TableKeymap":
        return TableKeymap(self.name, table, *self.tables, escape_is_meta=self.escape_is_meta)

    def feed(self, event: Event) -> Sequence[Command]:
        prefix, self.pending = self.pending, ()
        if isinstance(event, Text):
            return [Command("paste-text" if event.pasted else "insert-text", None, (event.text,))]
        keys = (*prefix, event)
        for table in self.tables:
            if name := table.lookup(keys):
                return [Command(name)]
            if table.is_prefix(keys):
                self.pending = keys
                return []
        if not prefix and (char := char_of(event)):
            return [Command("insert-text", None, (char,))]
        return [Command("report-unbound-key", None, keys)]

    def reset(self) -> None:
        self.pending = ()
