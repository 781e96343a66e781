"""Saving that changes only the bytes that were edited.

Decoding loses things: which of CP932's duplicate codes a character had, where ISO-2022-JP's escapes stood,
how each line ended. A file that has any of these keeps its bytes here, with a log of the changes since.
At a save the log is replayed to find where each character came from, and those that came from the file
are written as the file spelled them.
"""

import itertools
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from userdata.textfile.encodings import Cell, Encoding, fold_twins

# Where a character came from: its line in the file shifted left by _SHIFT, plus its column, or _NEW.
# A line's end counts as its last character.
_SHIFT = 32
_NEW = -1
_MOST_COMPARISONS = 1_000_000


class Splice(NamedTuple):
    line: int
    column: int
    removed: str
    inserted: str


class Original:
    def __init__(self, body: bytes, encoding: Encoding, lines: Sequence[str]) -> None:
        self._body = body
        self._encoding = encoding
        self._lines = list(lines)
        self._log: list[Splice] = []

    def note(self, splice: Splice) -> None:
        """Log a change. One that reverses the last cancels it, so undone text gets its bytes back."""
        if self._log and self._log[-1] == (splice.line, splice.column, splice.inserted, splice.removed):
            self._log.pop()
        elif splice.removed != splice.inserted:
            self._log.append(splice)

    def render(self, lines: list[str], encoding: Encoding, newline: str, keep_ends: bool) -> Iterator[bytes]:
        """The bytes of `lines`, which must be the result of the logged changes. Raises UnicodeEncodeError."""
        if lines == self._lines and keep_ends and encoding.codec == self._encoding.codec:
            return iter([self._body])
        writer = _Writer(self._encoding.split_lines(self._body), self._encoding, self._lines, encoding)
        trace = self._trace()
        # Under Vim keys the final newline is no part of the text, and comes and goes without a change.
        if len(trace) < len(lines):
            last = trace[-1]
            trace.append([last[-1] if isinstance(last, list) else (last << _SHIFT) + len(self._lines[last])])
        return writer.write(lines, trace[: len(lines)], newline, keep_ends)

    def own_characters(self, encoding: Encoding) -> frozenset[str]:
        """Characters that can be saved in `encoding` because the file already spells them."""
        return self._characters if encoding.codec == self._encoding.codec else frozenset()

    @cached_property
    def _characters(self) -> frozenset[str]:
        return frozenset().union(*self._lines)

    def _trace(self) -> list[int | list[int]]:
        """For each line, its number in the file if it is untouched, or else each character's origin."""
        trace: list[int | list[int]] = list(range(len(self._lines)))

        def origins(line: int) -> list[int]:
            entry = trace[line]
            if isinstance(entry, list):
                return entry
            return list(range(entry << _SHIFT, (entry << _SHIFT) + len(self._lines[entry]) + 1))

        for line, column, removed, inserted in self._log:
            last = line + removed.count("\n")
            end = len(removed) - removed.rfind("\n") - 1 + (column if last == line else 0)
            head, tail = origins(line)[:column], origins(last)[end:]
            new = [_NEW] * len(inserted)
            if removed and inserted:
                old = list(itertools.chain.from_iterable(map(origins, range(line, last + 1))))
                new = _carry(removed, old[column : column + len(removed)], inserted)
            elif column and removed.startswith("\n") and len(tail) == 1 and last < len(trace) - 1:
                tail = origins(line)[column:]  # whole lines went; the one above them keeps its own end
            pieces, start = [], 0
            for part in inserted.split("\n")[:-1]:
                piece = new[start : (start := start + len(part) + 1)]
                if piece[-1] == _NEW:
                    piece[-1] = tail[-1]  # both halves of a split line end as it did
                pieces.append(piece)
            pieces.append(new[start:] + tail)
            pieces[0] = head + pieces[0]
            trace[line : last + 1] = pieces
        return trace


def _carry(old: str, origins: list[int], new: str) -> list[int]:
    """Origins for text that replaced other text. Commands often replace whole lines to change a few letters."""
    from difflib import SequenceMatcher

    if "\n" in old and "\n" in new and (old.count("\n") == new.count("\n") or len(old) * len(new) > _MOST_COMPARISONS):
        return _carry_lines(old, origins, new)
    front = _shared_length(old, new)
    back = _shared_length(old[front:][::-1], new[front:][::-1])
    result = origins[:front] + [_NEW] * (len(new) - front - back) + origins[len(old) - back :]
    old, new = old[front : len(old) - back], new[front : len(new) - back]
    if len(old) * len(new) <= _MOST_COMPARISONS:
        blocks = [tuple(block) for block in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()]
    else:
        blocks = [(index, index, 1) for index, (a, b) in enumerate(zip(old, new, strict=False)) if a == b]
    for source, target, size in blocks:
        result[front + target : front + target + size] = origins[front + source : front + source + size]
    return result


def _shared_length(one: str, other: str) -> int:
    return next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))


def _carry_lines(old: str, origins: list[int], new: str) -> list[int]:
    """Match lines that are the same wherever they went, and the others by their place."""
    old_lines, new_lines = old.split("\n"), new.split("\n")
    starts = [0, *itertools.accumulate(len(line) + 1 for line in old_lines)]
    places: defaultdict[str, deque[int]] = defaultdict(deque)
    for index, line in enumerate(old_lines):
        places[line].append(index)
    origins, result = [*origins, _NEW], []
    for index, line in enumerate(new_lines):
        if old_lines[index : index + 1] == [line]:
            source = index
        elif places[line]:
            source = places[line].popleft()
        else:
            source = min(index, len(old_lines) - 1)
        *text, end = origins[starts[source] : starts[source + 1]]
        result += [*(text if line == old_lines[source] else _carry(old_lines[source], text, line)), end]
    return result[:-1]


class _Writer:
    """Turns traced lines into bytes, keeping track of ISO-2022-JP's shift state."""

    def __init__(self, raw: list[bytes], source: Encoding, lines: list[str], target: Encoding) -> None:
        self._raw, self._source, self._lines, self._target = raw, source, lines, target
        self._same_codec = source.codec == target.codec
        self._charsets = list(
            itertools.accumulate(raw, lambda now, line: source.charset_after(line, now), initial=source.initial_charset)
        )
        self._charset = target.initial_charset
        self._cells: dict[int, list[Cell]] = {}
        self._own_spellings: dict[str, Cell | None] = {}
        self._ends = {end: source.encode(end) for end in ("\r\n", "\n", "\r")}

    def write(self, lines: list[str], trace: list[int | list[int]], newline: str, keep_ends: bool) -> Iterator[bytes]:
        end = ""
        for number, (text, entry) in enumerate(zip(lines, trace, strict=True)):
            source = entry if isinstance(entry, int) else entry[-1] >> _SHIFT
            previous, own = end, self._end_of(source)
            end = "" if number == len(lines) - 1 else (keep_ends and own) or newline
            if previous == "\r" and not text and end == "\n":
                end = "\r\n"  # or the two line ends would read back as one
            if not self._same_codec:
                yield self._target.encode(text + end)
            elif isinstance(entry, int) and self._charset == self._charsets[entry]:
                self._charset = self._charsets[entry + 1]
                yield self._raw[entry] if end == own else self._text_of(entry) + self._target.encode(end)
            else:
                start = source << _SHIFT
                origins = entry if isinstance(entry, list) else range(start, start + len(text) + 1)
                yield self._write_line(text, origins) + self._target.encode(end)

    def _write_line(self, text: str, origins: Sequence[int]) -> bytes:
        self._cells.clear()
        before, data = self._charset, self._spell(text, origins)
        if not self._reads_as(data, before, text):
            # Half of a two-character code was deleted, or an invalid byte has a new neighbour.
            after, self._charset = self._charset, before
            try:
                fresh = self._spell(text, [*[_NEW] * len(text), origins[-1]])
                if self._reads_as(fresh, before, text):
                    return fresh
            except UnicodeEncodeError:
                if not any("\udc00" <= character <= "\udcff" for character in text):
                    raise
            self._charset = after
        return data

    def _reads_as(self, data: bytes, charset: bytes, text: str) -> bool:
        return fold_twins(self._target.decode(data, charset)) == fold_twins(text)

    def _spell(self, text: str, origins: Sequence[int]) -> bytes:
        parts = []
        for character, origin in zip([*text, ""], origins, strict=True):
            if origin == _NEW:
                cell = self._own_spelling(character) or self._target.spell(character, self._charset)
            else:
                cell = self._cells_of(origin >> _SHIFT)[origin & ((1 << _SHIFT) - 1)]
            parts.append((cell.lead or (cell.charset if cell.charset != self._charset else b"")) + cell.code)
            self._charset = cell.charset
        return b"".join(parts)

    def _own_spelling(self, character: str) -> Cell | None:
        """How the file spells a character elsewhere, which is how a new or moved one should be spelled."""
        if character not in self._own_spellings:
            self._own_spellings[character] = None
            if self._target.has_variants(character):
                for number, line in enumerate(self._lines):
                    if character in line:
                        cell = self._cells_of(number)[line.index(character)]
                        self._own_spellings[character] = cell._replace(lead=b"")
                        break
        return self._own_spellings[character]

    def _cells_of(self, line: int) -> list[Cell]:
        if line not in self._cells:
            self._cells[line] = self._source.cells(self._text_of(line), self._charsets[line])
        return self._cells[line]

    def _end_of(self, line: int) -> str:
        if line < len(self._raw) - 1:
            for end, code in self._ends.items():
                if self._raw[line].endswith(code):
                    return end
        return ""

    def _text_of(self, line: int) -> bytes:
        return self._raw[line].removesuffix(self._ends.get(self._end_of(line), b""))
