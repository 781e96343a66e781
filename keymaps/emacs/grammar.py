"""Prefix keys, numeric arguments, and the maps that take over for a while, as in a search."""

from collections.abc import Sequence

from keymaps.command import Command
from keymaps.emacs.compose import COMPOSED, COMPOSING
from keymaps.emacs.lacking import EMPTY_PREFIXES, LACKING
from keymaps.keys import Event, Text, char_of, format_keys, normalize
from keymaps.table import Keys, KeyTable

LARGEST_ARGUMENT = 1_000_000_000


class Universal(int):
    """A count made of C-u alone: 4, 16, 64. Many commands tell it from the same number typed in digits."""


class Minus(int):
    """A minus sign alone. It counts as -1."""


def _with_digit(count: int | None, digit: int) -> int:
    if isinstance(count, Minus):
        return -digit or count
    if count is None or isinstance(count, Universal):
        return digit
    return max(-LARGEST_ARGUMENT, min(count * 10 + (digit if count >= 0 else -digit), LARGEST_ARGUMENT))


def _negated(count: int | None) -> int | None:
    if isinstance(count, Minus):
        return None
    return Minus(-1) if count is None or isinstance(count, Universal) else -count


def _unshifted(key: str) -> str:
    """An unbound key falls back on the same key without Shift: M-F is M-f."""
    if "S-" in key[:-1]:
        return key.replace("S-", "", 1)
    return key[:-1] + key[-1].lower() if "A" <= key[-1] <= "Z" and key[-2:-1] in ("", "-") else key


class EmacsKeymap:
    """Of `tables`, the first that knows a key sequence wins."""

    name = "Emacs"
    escape_is_meta = True

    def __init__(self, *tables: KeyTable) -> None:
        self.tables = list(tables)
        self.mode = ""
        self.prefix: Keys = ()
        self.typed: Keys = ()  # all the keys of the latest command, with its argument
        self.shifted = False  # whether that command was found by dropping Shift
        self.transient: KeyTable | None = None  # looked at first, for the next key only
        self._argument_keys: Keys = ()
        self._count: int | None = None
        self._takes_digits = False

    @property
    def pending(self) -> Keys:
        return self._argument_keys + self.prefix

    @property
    def accepts_text(self) -> bool:
        return not (self.prefix or self._takes_digits)

    def reset(self) -> None:
        self.prefix = self._argument_keys = ()
        self._count, self._takes_digits, self.transient = None, False, None

    def behind(self, table: KeyTable) -> "EmacsKeymap":
        return EmacsKeymap(table, *self.tables)

    def lookup(self, keys: Keys) -> str | None:
        """The command of a sequence, "" for a prefix, or None."""
        for table in (self.transient, *self.tables) if self.transient else self.tables:
            if name := table.lookup(keys):
                return name
            if table.is_prefix(keys):
                return ""
        return "" if keys in EMPTY_PREFIXES or keys in COMPOSING else None

    def feed(self, event: Event) -> Sequence[Command]:
        if isinstance(event, Text):
            self.reset()
            self.typed, self.shifted = (event.text,), False
            return [Command("paste-text" if event.pasted else "insert-text", None, (event.text,))]
        keys = (*self.prefix, event)
        name, shifted = self.lookup(keys), False
        char = COMPOSED.get(keys) if self.prefix else char_of(event)
        is_lacking = format_keys(keys) in LACKING
        if name is None and char is None and not is_lacking and (plain := _unshifted(event)) != event:
            keys = (*self.prefix, normalize(plain))
            name, shifted = self.lookup(keys), True
        if name == "":
            self.prefix = keys
            return []
        if self._extend_argument(name, event, None if self.prefix else char):
            self._argument_keys += keys
            self.prefix = ()
            return []
        self.typed, self.shifted = (*self.pending, event), shifted
        count, prefix = self._count, self.prefix
        self.reset()
        if name:
            return [Command(name, count)]
        if char:
            return [Command("type-character", count, (char,))]
        if is_lacking:
            return [Command("refuse-emacs-key", None, keys)]
        if event in ("C-g", "C-M-g"):
            return [Command("quit-command")]
        if event in ("C-h", "F1", "?"):
            return [Command("describe-prefix", None, prefix)]
        return [Command("report-unbound-key", None, (*prefix, event))]

    def _extend_argument(self, name: str | None, key: str, char: str | None) -> bool:
        count = self._count
        is_number = count is not None and not isinstance(count, Universal | Minus)
        if name == "begin-argument":
            if not is_number:
                self._count = Universal(-4 if isinstance(count, Minus) else min((count or 1) * 4, LARGEST_ARGUMENT))
            self._takes_digits = not is_number
            return True
        if (name == "add-argument-digit" or (char and self._takes_digits)) and key[-1] in "0123456789":
            self._count = _with_digit(count, int(key[-1]))
        elif name == "negate-argument" or (char == "-" and self._takes_digits and not is_number):
            self._count = _negated(count)
        else:
            return False
        self._takes_digits = True
        return True


class ModalKeymap(EmacsKeymap):
    """The keys of a search or a query. Any other key runs `leave`, and then does what it does in `outer`.

    Text goes to `text_command`, if there is one.
    """

    def __init__(self, table: KeyTable, outer: EmacsKeymap, leave: str, text_command: str = "") -> None:
        super().__init__(table, *outer.tables)
        self._outer, self.leave, self._text_command = outer, leave, text_command

    @property
    def accepts_text(self) -> bool:
        return bool(self._text_command) and super().accepts_text

    def feed(self, event: Event) -> Sequence[Command]:
        is_own = isinstance(event, str) and self.tables[0].lookup((*self.prefix, event))
        commands = super().feed(event)
        if is_own or not commands:
            return commands
        if self._text_command and commands[0].name in ("type-character", "insert-text", "paste-text"):
            return [commands[0]._replace(name=self._text_command)]
        self._outer.typed, self._outer.shifted = self.typed, self.shifted
        return [Command(self.leave), *commands]
