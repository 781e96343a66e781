"""Typing a document's markup with Japanese input on: marks stay narrow, and code and mathematics are direct input."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from conversion.markup import typing
from editor.ime.field import Line
from userdata.language import tr

if TYPE_CHECKING:  # the first paint asks for the place, and must not wait for these to load
    from conversion.composing.composer import Composer

_LONGEST_MARK = 40  # characters of a reading that may turn out to have been markup
_ITEM = re.compile(r"[\s>]*(?:[-+*]|\d+[.)]|\[\^\w+\]:) +\S")
_FIGURES = re.compile(r"(?:[ -@\[-`{-~]|(?<=\d)e(?=[-+]?\d))+")  # keys, none of them a letter but that of 1e-3
_NAMES = {
    "code": ("code", "コード"),
    "math": ("math", "数式"),
    "link": ("link", "リンク"),
    "command": ("command", "命令"),
    "comment": ("comment", "コメント"),
    "settings": ("settings", "設定"),
}


class Place:
    """The cursor in a document with markup, behind the reading if one is being typed."""

    def __init__(self, line: Line, composer: "Composer | None", japanese: bool) -> None:
        """With `japanese`, the writer has asked for Japanese inside the present region."""
        self._syntax, self._state, self._written, self._after, self._above = line
        assert line.syntax.keys
        self._keys, self._composer, self._japanese = line.syntax.keys, composer, japanese
        self._cells = composer.typed_cells() if composer else ()
        self._before = self._written + "".join([cell.char for cell in self._cells])

    def _markup(self, keys: str = "") -> str:
        return typing.markup_at(self._syntax, self._state, self._before + keys, self._after)

    @property
    def direct_input(self) -> str:
        """What the open region is called; empty in prose."""
        kind = self._markup("a")
        return tr(*_NAMES[kind]) if kind in _NAMES else ""

    def is_literal(self, key: str) -> bool:
        """Whether `key` stands for itself."""
        if kind := self._markup(key):
            is_plain = not self._japanese or (key == " " and not self._composer)
            return is_plain or kind == typing.MARK or self._markup(key + "a") not in _NAMES
        if key == " " and self._composer:
            return False  # it converts
        if key == " " and self._written.endswith(" ") and self._keys.spaced.fullmatch(key):
            return True
        if key == " " and ((self._written.strip() and self._markup()) or self._indents_item() or self._is_in_table()):
            return True
        return typing.is_mark(self._keys, self._before, key)

    def _indents_item(self) -> bool:
        """Under an item of a list, a space at the start of a line nests another."""
        return not self._written.strip(" ") and _ITEM.match(self._above) is not None

    def ends_padded_cell(self, key: str) -> bool:
        """Whether `key` is the border after a table's cell that began with a space."""
        _, border, cell = self._before.rpartition(key)
        return bool(border) and key in "|&" and key in self._keys.marks and cell.startswith(" ") and not self._markup()

    def _is_in_table(self) -> bool:
        return self._keys.row.match(self._written) is not None

    def whole_mark(self, key: str) -> str:
        """The keys of the reading, if `key` shows that all of them were markup, as a space does for 1. or a figure."""
        cells = self._cells
        if len(cells) > _LONGEST_MARK:
            return ""
        keys = "".join([cell.keys for cell in cells])
        if self._keys.late_lead.fullmatch(self._written + keys + key) or self._late_start(key) == 0:
            return keys
        if not self._written and any(cell.stray for cell in cells) and self._keys.label.fullmatch(keys + key):
            return keys
        if key == " " and self._is_in_table():
            is_latin = self._before[len(self._written) :] == keys
            return keys if is_latin or (_FIGURES.fullmatch(keys) and re.search(r"\d|^-$", keys)) else ""
        return ""

    def narrow_space(self, key: str, amend: Callable[[int, str], None]) -> None:
        """Mend the wide space before the reading, if `key` shows that it parts markup from the text."""
        if not self._written.endswith("　") or len(self._cells) > _LONGEST_MARK or self._markup():
            return
        keys = "".join([cell.keys for cell in self._cells]) + key
        if self._keys.spaced.fullmatch(keys) and (key == " " or self._written.strip()):
            amend(len(self._written) - 1, " ")
            self._before = f"{self._written[:-1]} {self._before[len(self._written) :]}"
            self._written = self._before[: len(self._written)]

    def _late_start(self, key: str) -> int | None:
        """The cell at which markup began that shows itself only with `key`, as ＜ｂｒ does with >."""
        cells, keys = self._cells, key
        for at in reversed(range(max(0, len(cells) - _LONGEST_MARK), len(cells))):
            keys = cells[at].keys + keys
            if cells[at].keys:
                before = self._before[: len(self._written) + at][-_LONGEST_MARK:]
                if self._keys.late.fullmatch(before + keys, len(before)) or typing.goes_on_formula(
                    self._syntax, before, keys
                ):
                    return at
        return None

    def reinterpret(self, key: str, amend: Callable[[int, str], None]) -> bool:
        """Take `key` if it shows that the keys before it were markup, or the address of a link."""
        cells, composer = self._cells, self._composer
        if not composer or not cells:
            return False
        if (start := self._late_start(key)) is not None:
            composer.make_literal(start, key)
            return True
        opener = "[" if key == "]" else "("
        start = next((at for at in reversed(range(len(cells))) if cells[at].keys == opener), None)
        if start is None or not self._keys.links:
            return False
        line, target = self._before[: len(self._written) + start], composer.keys_from(start) + key
        is_romaji = not any(cell.stray and cell.keys.isalpha() for cell in cells[start:])
        is_link = typing.starts_link_target(target) or typing.names_link(line, target, is_romaji)
        if not (is_link and (marks := typing.link_marks(line, target))):
            return False
        composer.make_literal(start, key, {at - len(self._written): mark for at, mark in marks.items()})
        for at, mark in marks.items():
            if at < len(self._written):
                amend(at, mark)
        return True
