"""Typing a document's markup with Japanese input on: marks stay narrow, and code and mathematics are direct input."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from conversion.markup import typing
from conversion.markup.scanning import Span
from editor.ime.field import Line
from userdata.language import tr

if TYPE_CHECKING:  # the first paint asks for the place, and must not wait for these to load
    from conversion.composing.composer import Composer

_LONGEST_LEAD = 40  # keys
_NAMES = {
    "code": ("code", "コード"),
    "math": ("math", "数式"),
    "link": ("link", "リンク"),
    "command": ("command", "命令"),
}


class Place:
    """The cursor in a document with markup, behind the reading if one is being typed."""

    def __init__(self, line: Line, composer: "Composer | None", japanese: bool) -> None:
        """With `japanese`, the writer has asked for Japanese inside the present region."""
        self._syntax, self._block, self._written, self._after, self._above = line
        self._composer, self._japanese = composer, japanese
        self._cells = composer.typed_cells() if composer else ()
        self._before = self._written + "".join([cell.char for cell in self._cells])

    def _region(self, key: str = "") -> Span | None:
        return typing.region_of(self._syntax, self._block, self._before + key, self._after)

    @property
    def direct_input(self) -> str:
        """What the open region is called; empty in prose."""
        span = self._region()
        return tr(*_NAMES[span.region.kind]) if span and not span.closed and span.region.kind in _NAMES else ""

    def is_literal(self, key: str) -> bool:
        """Whether `key` stands for itself."""
        if span := self._region(key):
            return span.closed or not self._japanese
        if key == " " and self._composer:
            return False  # it converts
        if key == " " and (self._region() or self._indents_item() or self._is_in_table()):
            return True
        return typing.is_mark(self._syntax, self._before, key)

    def _indents_item(self) -> bool:
        """Under an item of a list, a space at the start of a line nests another."""
        above = self._above.split(maxsplit=1)
        is_item = len(above) == 2 and self._syntax.lead.fullmatch(f"{above[0]} [ ]")
        return bool(is_item) and not self._written.strip(" ")

    def _is_in_table(self) -> bool:
        return "|" in self._syntax.marks and self._written.lstrip().startswith("|")

    def late_lead(self, key: str) -> str:
        """The keys of the reading, if `key` shows that they were a mark at the start of the line, such as 1."""
        keys = "".join(cell.keys for cell in self._cells[:_LONGEST_LEAD])
        return keys if key == " " and self._syntax.late_lead.fullmatch(self._written + keys) else ""

    def reinterpret(self, key: str, amend: Callable[[int, str], None]) -> bool:
        """Take `key` if it shows that the keys before it were markup: a doubled mark, or the address of a link."""
        cells, composer = self._cells, self._composer
        if not composer or not cells:
            return False
        if key in self._syntax.doubled and cells[-1].keys == key:
            composer.make_literal(len(cells) - 1, key)
            return True
        start = next((at for at in reversed(range(len(cells))) if cells[at].keys == "("), None)
        if start is None or not self._syntax.links:
            return False
        marks = typing.link_marks(self._before[: len(self._written) + start])
        if not marks or not typing.starts_link_target(composer.keys_from(start) + key):
            return False
        composer.make_literal(start, key, {at - len(self._written): mark for at, mark in marks.items()})
        for at, mark in marks.items():
            if at < len(self._written):
                amend(at, mark)
        return True
