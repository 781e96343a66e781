"""Registers."""

from typing import NamedTuple

from editor.core.editor import Editor
from editor.text.errors import CommandError
from userdata.language import tr

CHARACTERS, LINES, BLOCK = "v", "V", "\x16"  # the kinds of text, named after the keys that select them
READ_ONLY = ".:/%#="


class Register(NamedTuple):
    lines: list[str]
    kind: str = CHARACTERS
    width: int = 0  # of a block, in cells

    @property
    def text(self) -> str:
        return "\n".join(self.lines) + "\n" * (self.kind == LINES)

    @classmethod
    def of(cls, text: str) -> "Register":
        """A text that ends in a newline is whole lines."""
        return cls(text[:-1].split("\n"), LINES) if text.endswith("\n") else cls(text.split("\n"))


def empty_register(name: str) -> CommandError:
    name = name or '"'
    return CommandError(tr(f"Nothing in register {name}", f"レジスタ {name} は空です"))


class Registers:
    def __init__(self) -> None:
        self.stored: dict[str, Register] = {}
        self.unnamed = "0"  # the register that `""` stands for

    def get(self, editor: Editor, name: str) -> Register | None:
        if name in ("+", "*"):
            text, own = editor.clipboard.paste(), self.stored.get("+")
            return own if own and own.text == text else Register.of(text) if text else None
        if name in ("%", "#"):
            buffer = editor.document_window.buffer if name == "%" else editor.alternate_buffer
            return Register([buffer.name]) if buffer and buffer.name else None
        return Register([""]) if name == "_" else self.stored.get(self.unnamed if name in ("", '"') else name.lower())

    def need(self, editor: Editor, name: str) -> Register:
        if found := self.get(editor, name):
            return found
        raise empty_register(name)

    def put(self, editor: Editor, name: str, new: Register) -> None:
        """Store a text, or add to it if the name is a capital. The unnamed register then stands for it."""
        if name in READ_ONLY and name:
            raise CommandError(tr(f"Register {name} is read-only", f"レジスタ {name} は読み取り専用です"))
        if name == "_":
            return
        key = {"": "0", '"': "0", "*": "+"}.get(name, name.lower())
        if name.isupper() and (old := self.stored.get(key)):
            if old.kind == CHARACTERS and new.kind != LINES:
                new = old._replace(lines=[*old.lines[:-1], old.lines[-1] + new.lines[0], *new.lines[1:]])
            else:
                new = Register(old.lines + new.lines, LINES if new.kind == LINES else old.kind, old.width)
        self.stored[key], self.unnamed = new, key
        if key == "+":
            editor.clipboard.copy(new.text)

    def put_deleted(self, editor: Editor, name: str, new: Register, large: bool) -> None:
        """Large deletions go down the numbered registers, and small ones to `"-`."""
        if name == "_":
            return
        if name:
            self.put(editor, name, new)
        if large or new.kind == LINES or len(new.lines) > 1:
            for number in range(9, 1, -1):
                if older := self.stored.pop(str(number - 1), None):
                    self.stored[str(number)] = older
                else:
                    self.stored.pop(str(number), None)
            self.stored["1"] = new
            self.unnamed = self.unnamed if name.isupper() else "1"
        if name in ("", "+", "*") and new.kind != LINES and len(new.lines) == 1:
            self.put(editor, "-", new)
