"""Vim's grammar: `["x][count]command[character]`, and what may follow an operator.

The editor owns the mode, since a command may fail to change it. An operator and its motion come out as two commands.
"""

import re
from collections.abc import Mapping, Sequence
from enum import Enum
from typing import NamedTuple, Protocol

from keymaps.command import Command
from keymaps.keys import Event, Text, char_of, raw_of
from keymaps.table import Keys, KeyTable

MAX_COUNT = 999_999_999
REGISTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"-_+*.:/%#='

_TAKE_TEXT = ("vim-find-forward", "vim-find-backward", "vim-find-before", "vim-find-after", "vim-replace-character")
_TAKE_CHARACTER = {
    *_TAKE_TEXT,
    *("vim-move-to-mark", "vim-move-to-mark-line", "vim-move-to-mark-quietly", "vim-move-to-mark-line-quietly"),
    *("vim-set-mark", "vim-record-macro", "vim-play-macro", "vim-select-inner", "vim-select-around"),
    *("vim-type-register", "vim-type-literal", "vim-type-digraph"),
}
# Vim has these and kakite has not. They still take what follows them, which would otherwise run as commands.
_EMPTY_PREFIXES = {("z", "u"), ("C-w", "g")}
_LACKING_OPERATORS = {("z", "f"), ("z", "y"), ("g", "@")}
# What may follow C-v: the prefix of a character's code, its digits, its base, and how many digits there can be.
_CODES = (("[xX]", "0-9a-fA-F", 16, 2), ("u", "0-9a-fA-F", 16, 4), ("U", "0-9a-fA-F", 16, 8), ("[oO]", "0-7", 8, 3))


class Mode(Enum):
    NORMAL = "NORMAL"
    OPERATOR = "OPERATOR"
    VISUAL = "VISUAL"
    VISUAL_LINE = "V-LINE"
    VISUAL_BLOCK = "V-BLOCK"
    INSERT = "INSERT"
    REPLACE = "REPLACE"


_VISUAL_TABLES = ("visual", "object", "motion", "normal")
_TABLES = {
    Mode.NORMAL: ("normal", "motion"),
    Mode.OPERATOR: ("object", "motion"),
    Mode.VISUAL: _VISUAL_TABLES,
    Mode.VISUAL_LINE: _VISUAL_TABLES,
    Mode.VISUAL_BLOCK: _VISUAL_TABLES,
    Mode.INSERT: ("insert",),
    Mode.REPLACE: ("insert",),
}


class Context(Protocol):
    @property
    def mode(self) -> Mode: ...

    @property
    def is_recording(self) -> bool: ...

    @property
    def is_in_listing(self) -> bool: ...

    @property
    def is_in_history(self) -> bool: ...


class Arguments(NamedTuple):
    """The one argument of a command whose name starts with `vim-`."""

    register: str = ""
    char: str = ""
    literal: bool = False  # the character came after C-v


def read_literal(typed: str) -> tuple[str, bool] | None:
    """The character that these, typed after C-v, stand for, and whether the last was left over. None if unfinished."""
    for prefix, digits, base, most in (*_CODES, ("(?=[0-9])", "0-9", 10, 3)):
        if found := re.match(f"{prefix}([{digits}]*)", typed):
            left_over = found.end() < len(typed)
            if len(found[1]) < most and not left_over:
                return None
            if not found[1]:
                return typed[-1], False
            code = int(found[1], base)
            return chr(min(code, 0x10FFFF if most > 3 else 255)) if not 0xD800 <= code < 0xE000 else "\ufffd", left_over
    return typed, False


class VimKeymap:
    name = "Vim"
    escape_is_meta = False

    def __init__(self, tables: Mapping[str, KeyTable], context: Context) -> None:
        self._tables = tables
        self._context = context
        self._last_keys: Keys = ()  # those of the last command, which is the operator if one is waiting
        self.reset()

    def reset(self) -> None:
        self.pending: Keys = ()
        self.prefix: Keys = ()  # the part of `pending` that is a prefix in the tables
        self._count: int | None = None
        self._digits = self._register = ""
        self._waiting = ""  # the command that needs a character, or `"`
        self._literal: str | None = None  # what has been typed since C-v
        self._as_is = False
        self._typed: Keys = ()  # printable keys, already typed, that begin a binding of Insert mode

    @property
    def mode(self) -> str:
        return self._context.mode.value

    @property
    def tables(self) -> tuple[KeyTable, ...]:
        """Those of the present mode, of which the first wins."""
        context = self._context
        listing = ("listing",) if context.mode is Mode.NORMAL and context.is_in_listing else ()
        history = ("history",) if context.mode in (Mode.NORMAL, Mode.INSERT) and context.is_in_history else ()
        return tuple(self._tables[f"vim-{name}"] for name in (*listing, *history, *_TABLES[context.mode]))

    @property
    def accepts_text(self) -> bool:
        return self._context.mode in (Mode.INSERT, Mode.REPLACE) and not self.pending

    @property
    def awaits_character(self) -> bool:
        return self._waiting in _TAKE_TEXT and self._literal is None

    @property
    def awaits_object(self) -> bool:
        """Whether the next key names a text object."""
        return self._waiting in ("vim-select-inner", "vim-select-around")

    @property
    def is_waiting(self) -> bool:
        """Whether the next key is the argument of a command, such as the name of a register."""
        return bool(self._waiting)

    def feed(self, event: Event) -> Sequence[Command]:
        if isinstance(event, Text):
            if self._waiting and event.text and not event.pasted:
                return self._character(event.text[0])
            self.reset()
            return [Command("vim-type-text", None, (Arguments(char=event.text, literal=event.pasted),))]
        self.pending += (event,)
        if self._waiting:
            return self._character(event)
        typing = self._context.mode in (Mode.INSERT, Mode.REPLACE)
        if not typing and not self.prefix and self._counts(event):
            return []
        if typing and not self.prefix and (char := char_of(event)):
            return self._type(event, char)
        keys = (*self.prefix, event)
        if self._context.mode is Mode.OPERATOR and keys in (self._last_keys, self._last_keys[-1:]):
            return self._emit("vim-move-over-lines")
        for table in self.tables:
            if name := table.lookup(keys):
                return self._found(name, keys)
        if any(table.is_prefix(keys) for table in self.tables) or (not typing and keys in _EMPTY_PREFIXES):
            self.prefix = keys
            return []
        if typing and event in ("Esc", "C-c"):
            self.reset()
            return [] if keys[0] == "C-g" else self.feed(event)
        if typing and keys[0] == "C-x" and char_of(event) not in (None, "s"):  # it only ends the completion
            self.reset()
            return self.feed(event)
        if not typing and keys in _LACKING_OPERATORS:
            self._last_keys = keys
            return self._emit("vim-refuse-operator", " ".join(keys))
        return self._emit("vim-drop-keys") if event == "Esc" else self._emit("vim-refuse-keys", " ".join(keys))

    def _type(self, key: str, char: str) -> Sequence[Command]:
        """A binding of printable keys, such as `j k`, never holds text back: they are typed, and erased at its end."""
        table, typed = self._tables["vim-insert"], (*self._typed, key)
        for keys in (typed[start:] for start in range(len(typed))):
            if name := table.lookup(keys):
                return [Command("vim-erase-character") for _ in keys[1:]] + list(self._found(name, keys))
            if table.is_prefix(keys):
                commands, self._typed = self._emit("vim-type-text", char), keys
                return commands
        return self._emit("vim-type-text", char)

    def use_register(self, name: str) -> None:
        """Go on as if `"` and this name had been typed."""
        self._register, self.pending = name, ('"', name)

    def _counts(self, key: str) -> bool:
        """Take the key if it belongs to a count or a register's name."""
        if len(key) == 1 and key in "0123456789" and (self._digits or key != "0"):
            self._digits = (self._digits + key)[:10]
        elif key == "Delete" and self._digits:
            self._digits = self._digits[:-1]
        elif key == '"' and self._context.mode is not Mode.OPERATOR:
            self._count, self._digits, self._waiting = self.count, "", '"'
        else:
            return False
        return True

    @property
    def count(self) -> int | None:
        """As far as it has been typed."""
        return min(int(self._digits) * (self._count or 1), MAX_COUNT) if self._digits else self._count

    def _found(self, name: str, keys: Keys) -> Sequence[Command]:
        self.prefix = ()
        if self._context.mode is not Mode.OPERATOR:
            self._last_keys = keys
        if name not in _TAKE_CHARACTER or (name == "vim-record-macro" and self._context.is_recording):
            return self._emit(name)
        self._waiting, self._literal = name, "" if name == "vim-type-literal" else None
        return []

    def _character(self, key: str) -> Sequence[Command]:
        name, char = self._waiting, "\t" if key == "S-Tab" else raw_of(key)
        if self._literal is not None:
            self._literal += char or "\x80"
            if not (read := read_literal(self._literal)):
                return []
            commands = self._emit(name, f"<{key}>" if read[0] == "\x80" and not char else read[0], literal=True)
            return [*commands, *self.feed(key)] if read[1] and name == "vim-type-literal" else commands
        if key in ("Esc", "C-c"):
            return self._emit("vim-drop-keys")
        if name == '"' and char == "=":
            return self._emit("vim-use-expression")
        if name == "vim-type-digraph" and char and len(self.pending) == len(self._last_keys) + 1:
            self._register = char  # the first of the two
        elif name == '"' and char and char in REGISTERS:
            self._register, self._waiting = char, ""
        elif name == "vim-replace-character" and key in ("C-v", "C-q"):
            self._literal = ""
        elif name == "vim-type-register" and key in ("C-r", "C-o", "C-p") and not self._as_is:
            self._as_is = True
        else:
            return self._emit(name, char, self._as_is) if char and name != '"' else self._emit("vim-refuse-keys")
        return []

    def _emit(self, name: str, char: str = "", literal: bool = False) -> Sequence[Command]:
        arguments = (Arguments(self._register, char, literal),) if name.startswith("vim-") else ()
        command = Command(name, self.count, arguments)
        self.reset()
        return [command]
