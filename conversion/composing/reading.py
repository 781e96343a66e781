"""The reading being typed, with its cursor and the keys behind each character."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from conversion.composing.brackets import BRACKETS, CLOSERS, closing
from conversion.composing.latin import WordEnds
from conversion.lexicon.shapes import CODE, parse_codes
from conversion.rewriters.style import Style
from conversion.script.kana import compose_kana, to_narrow, to_wide
from conversion.script.romaji import Piece, RomajiTable

_VOICING = {"゛": "\u3099", "゜": "\u309a", "ﾞ": "\u3099", "ﾟ": "\u309a", "\u3099": "\u3099", "\u309a": "\u309a"}
_NUMBER_MARKS = (".", ",", "-", ":", "/")


def without_codes(text: str) -> str:
    return CODE.sub("", text)


class Cell(NamedTuple):
    """One character. The first of several that were typed together, as きゃ is, holds all of their keys."""

    char: str
    keys: str
    stray: bool = False  # a key that spelled nothing, and may yet start a rule if what follows it is deleted
    guessed: bool = False  # part of a Latin word whose end we judged, and the writer did not mark


def text_of(cells: Iterable[Cell]) -> str:
    return "".join([cell[0] for cell in cells])  # by index, which is faster: each key reads all the cells


@dataclass(frozen=True, slots=True)
class Reading:
    """The cursor stands after `pending`: unfinished romaji, or a Latin word whose end is still open."""

    left: tuple[Cell, ...] = ()
    pending: str = ""
    right: tuple[Cell, ...] = ()

    @classmethod
    def of(cls, text: str) -> "Reading":
        """A reading that was not typed."""
        return cls(tuple(Cell(char, char) for char in text))

    def __bool__(self) -> bool:
        return bool(self.left or self.pending or self.right)

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.left + self.right

    @property
    def text(self) -> str:
        """Without the pending keys."""
        return text_of(self.cells)

    @property
    def in_latin_word(self) -> bool:
        return "A" <= self.pending[:1] <= "Z"


class Typist:
    """Edits readings, by a romaji table and a style."""

    def __init__(self, table: RomajiTable, style: Style, context: str = "") -> None:
        self._table = table
        self._style = style
        self._line = context.rpartition("\n")[2]
        self._word_ends = WordEnds(table, context)

    def type(self, reading: Reading, key: str) -> Reading:
        if not key.isascii():
            return self._type_kana(reading, key)
        if key.isupper() and not self._table.starts_rule(key):
            if self._word_ends.is_acronym(reading.pending + key) and reading.pending:
                return replace(reading, pending=reading.pending + key)
            joined = reading.pending.endswith(".") and reading.pending.isupper()  # ASP.NET
            return replace(self.end_latin_word(reading) if joined else self.finish(reading), pending=key)
        if self._is_latin(reading) and key in BRACKETS:
            reading = self.finish(reading)
        if self._is_latin(reading):
            reading = replace(reading, pending=reading.pending + key)
            return self.resolve(reading) if self._word_ends.is_settled(reading.pending) else reading
        left, keys = reading.left, reading.pending + key
        while left and left[-1].stray and not reading.pending and self._continues(left[-1].keys + keys):
            left, keys = left[:-1], left[-1].keys + keys
        return self._parse(left, keys, reading.right)

    def resolve(self, reading: Reading, final: bool = False) -> Reading:
        """The reading as it is shown: an open Latin word is ended where it most likely ends."""
        if not self._is_latin(reading):
            return reading
        end = self._word_ends.find(reading.pending, final)
        word = self._latin(reading.pending[:end], guessed=True)
        return self._parse(reading.left + word, reading.pending[end:], reading.right)

    def finish(self, reading: Reading) -> Reading:
        """Leave nothing pending: a last n becomes ん."""
        reading = self.resolve(reading, final=True)
        return self._parse(reading.left, reading.pending, reading.right, final=True)

    def end_latin_word(self, reading: Reading) -> Reading:
        """Take all the pending keys as Latin, and go on in romaji."""
        return Reading(reading.left + self._latin(reading.pending), "", reading.right)

    def move(self, reading: Reading, step: int) -> Reading:
        reading = self.finish(reading)
        cells, cursor = reading.cells, max(0, len(reading.left) + step)
        if 0 < cursor < len(cells):
            cells = self._part(cells, cursor)
        return Reading(cells[:cursor], "", cells[cursor:])

    def delete_backward(self, reading: Reading) -> Reading:
        shown = self.resolve(reading)
        if shown.pending:
            return replace(reading, pending=reading.pending[:-1])
        if not shown.left:
            return reading
        left = self._part(shown.left, len(shown.left) - 1)[:-1]
        if reading.pending:  # the Latin word stays open
            return replace(reading, pending="".join(cell.keys for cell in left[len(reading.left) :]))
        return replace(reading, left=left)

    def delete_forward(self, reading: Reading) -> Reading:
        reading = self.finish(reading)
        return replace(reading, right=self._part(reading.right, 1)[1:])

    def keys(self, reading: Reading, start: int, end: int) -> str:
        """The keys that type a stretch of a finished reading."""
        cells = self._part(self._part(reading.cells, start), end)[start:end]
        keys = ""
        for cell in reversed(cells):
            if cell.char == cell.keys == "っ" and keys[:1].isalpha() and keys[0] not in "aiueon":
                keys = keys[0] + keys
            elif not CODE.match(cell.char):
                keys = (cell.keys if cell.keys.isascii() else self._table.spell(cell.keys)) + keys
        return keys

    def _is_latin(self, reading: Reading) -> bool:
        return reading.in_latin_word and not self._table.starts_rule(reading.pending[0])

    def _continues(self, keys: str) -> bool:
        return keys in self._table.rules or self._table.is_prefix(keys)

    def _type_kana(self, reading: Reading, char: str) -> Reading:
        if self._table.starts_rule(char) and not reading.in_latin_word:
            return self._parse(reading.left, reading.pending + char, reading.right)
        reading = self.finish(reading)
        left = reading.left
        if left and char in _VOICING and len(voiced := compose_kana(left[-1].char + _VOICING[char])) == 1:
            left, char = left[:-1], voiced
        char = char if char in _VOICING else self._style.apply(compose_kana(char), keep=char.strip("、。"))
        return replace(reading, left=(*left, *(Cell(each, each) for each in char)))

    def _parse(self, left: tuple[Cell, ...], keys: str, right: tuple[Cell, ...], final: bool = False) -> Reading:
        pieces, pending = self._table.parse(keys, final=final)
        for cell in self._cells(pieces):
            # Between digits, marks are those of a number: 3.14, 1,000 and 10:30.
            if cell.char.isdigit() and len(left) > 1 and left[-1].keys in _NUMBER_MARKS and left[-2].char.isdigit():
                mark = left[-1].keys
                left = (*left[:-1], Cell(to_wide(mark) if self._style.wide_digits else mark, mark))
            elif cell.keys in CLOSERS:
                cell = cell._replace(char=closing(cell.keys, self._line + text_of(left)) or cell.char)
            left += (cell,)
        return Reading(left, pending, right)

    def _cells(self, pieces: Iterable[Piece]) -> Iterable[Cell]:
        for text, keys, stray in pieces:
            text = self._style.mark(keys) or self._style.typed(to_wide(text) if stray else parse_codes(text))
            for index, char in enumerate(text):
                yield Cell(char, "" if index else keys, stray)

    def _latin(self, word: str, guessed: bool = False) -> tuple[Cell, ...]:
        return tuple(Cell(to_wide(key) if self._style.wide_latin else key, key, guessed=guessed) for key in word)

    def _part(self, cells: tuple[Cell, ...], at: int) -> tuple[Cell, ...]:
        """If `at` lies among characters that were typed together, give each of them keys of its own."""
        if not 0 < at < len(cells) or cells[at].keys:
            return cells
        start, end = at, at
        while start and not cells[start].keys:
            start -= 1
        while end < len(cells) and not cells[end].keys:
            end += 1
        apart = (Cell(cell.char, to_narrow(self._table.spell(cell.char))) for cell in cells[start:end])
        return (*cells[:start], *apart, *cells[end:])
