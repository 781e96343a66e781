"""Finding a pattern in the buffer, in the order and with the quirks of Vim's search."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, compress
from operator import not_
from typing import NamedTuple

from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.bulk import Stretch
from editor.text.errors import CommandError, Interrupted
from editor.text.graphemes import is_boundary, is_simple, next_boundary, previous_boundary
from editor.text.position import Pos
from editor.text.replace import Hit, find_all
from editor.vim.base.blocks import block_cells
from editor.vim.base.marks import END
from editor.vim.base.registers import BLOCK
from editor.vim.base.state import Vim
from editor.vim.moving.jumps import find_mark
from editor.vim.scan.classes import BLANK, char_class, is_keyword
from editor.vim.scan.walker import Walker
from editor.vim.searching.regexp import Pattern, compile_pattern
from userdata.language import tr

_HIGHLIGHTED_ABOVE = 20  # lines above one on screen from which a match may reach into it


class Found(NamedTuple):
    start: Pos
    end: Pos  # one line past the last, if the match takes the final line end
    match: re.Match[str]


class _Joined:
    """A buffer as one string, for patterns that cross lines."""

    version = -1
    stretch: Stretch

    @staticmethod
    def of(buffer: Buffer) -> Stretch:
        joined = buffer.state(_Joined)
        if joined.version != buffer.version:
            joined.stretch, joined.version = Stretch(buffer.lines, terminated=True), buffer.version
        return joined.stretch


def last_pattern(vim: Vim, typed: str = "") -> str:
    if found := typed or vim.search.pattern:
        return found
    raise CommandError(tr("There is no previous pattern", "前回の検索パターンがありません"))


def not_found(source: str) -> CommandError:
    return CommandError(tr(f"Pattern not found: {source}", f"パターンが見つかりません: {source}"))


class Matcher:
    def __init__(self, vim: Vim, source: str, ignore_case: bool | None = None, buffer: Buffer | None = None) -> None:
        self.vim, self.source, self.buffer = vim, source, buffer or vim.buffer
        options, search = vim.options, vim.search
        smart = ignore_case is None and options.smartcase and (search.smart_case or source != search.pattern)
        self.pattern = self._romaji() or compile_pattern(
            source, options.ignorecase if ignore_case is None else ignore_case, smart, search.tilde
        )

    def _romaji(self) -> Pattern | None:
        editor, search = self.vim.editor, self.vim.search
        if not editor.settings.romaji_search or self.source not in (search.searched, search.preview):
            return None
        from editor.search.romaji import romaji_pattern

        expression = romaji_pattern(editor, self.source)
        return Pattern(re.compile(expression, re.IGNORECASE), False, ()) if expression else None

    def first(self, row: int, col: int = 0) -> Found | None:
        """The first match that begins on this line, at `col` or later."""
        line, pattern = self.buffer.lines[row], self.pattern
        while col <= len(line):
            if pattern.multiline:
                joined = _Joined.of(self.buffer)
                base, place = joined.starts[row], joined.position
                match = pattern.regex.match(joined.text, base + col)
            elif match := pattern.regex.search(line, col):
                base, place = 0, lambda offset: Pos(row, offset)
            else:
                return None
            if match:
                start, end = map(place, pattern.span(match))
                whole = start == end or end.line > row or is_boundary(line, end.col)  # か is not the start of が
                placed = self._is_placed(match, place) and start.line < len(self.buffer.lines)
                if placed and whole and is_boundary(line, match.start() - base):
                    return Found(start, end, match)
                col = match.start() - base
            col += 1
        return None

    def _is_placed(self, match: re.Match[str], position: Callable[[int], Pos]) -> bool:
        return all(
            match.start(f"p{number}") < 0 or self._is_at(wanted, position(match.start(f"p{number}")))
            for number, wanted in enumerate(self.pattern.places)
        )

    def rows(self, rows: range, matching: bool) -> list[int]:
        """The lines on which a match begins, or those on which none does."""
        pattern, lines = self.pattern, self.buffer.lines[rows.start : rows.stop]
        if pattern.multiline or pattern.places or not is_simple("".join(lines)):
            return [row for row in rows if bool(self.first(row)) == matching]
        found = map(pattern.regex.search, lines)
        return list(compress(rows, found if matching else map(not_, found)))

    def hits(self, source: Stretch, spans: Iterable[tuple[int, int]], every: bool) -> Iterator[Hit]:
        """What `:substitute` replaces within spans of whole lines."""
        pattern = self.pattern

        def narrow(match: re.Match[str]) -> tuple[int, int] | None:
            span = pattern.span(match)
            is_in_text = not pattern.multiline or span[0] < len(source.text)
            return span if is_in_text and self._is_placed(match, source.position) else None

        has_markers = any(name[0] != "g" for name in pattern.regex.groupindex)
        find = partial(find_all, source.text, pattern.regex, by_line=True, once=not every)
        return chain.from_iterable(
            find(start, end, narrow=narrow if has_markers else None, horizon=None if pattern.multiline else end)
            for start, end in spans
        )

    def _is_at(self, place: str, pos: Pos) -> bool:
        vim, pos = self.vim, self.buffer.clamp(pos)
        if self.buffer is not vim.buffer:
            return False
        try:
            if place in ("V", "#"):
                return pos == vim.cursor if place == "#" else self._is_selected(pos)
            bare = place[place[0] in "<>" :]
            if bare[0] == "'":
                here, there = tuple(pos), tuple(vim.buffer.clamp(find_mark(vim, bare[1])[1]))
            else:
                here = (self._measure(bare[-1], pos),)
                there = (self._measure(bare[-1], vim.cursor) if bare[0] == "." else int(bare[:-1]),)
        except CommandError:
            return False
        return {"<": here < there, ">": here > there}.get(place[0], here == there)

    def _measure(self, unit: str, pos: Pos) -> int:
        before = self.buffer.lines[pos.line][: pos.col]
        return 1 + {"l": pos.line, "c": len(before.encode(errors="replace")), "v": self.vim.width(before)}[unit]

    def _is_selected(self, pos: Pos) -> bool:
        vim = self.vim
        start, last = (vim.buffer.clamp(find_mark(vim, name)[1]) for name in "<>")
        if vim.marks.visual[0] != BLOCK:
            return start <= pos <= last
        left, right = block_cells(vim, start, last, vim.marks.visual[1] == END)
        return start.line <= pos.line <= last.line and left <= vim.cells(pos)[0] < right

    def on_line(self, row: int) -> Iterator[Found]:
        """Each search goes on from the end of the match before it, so matches never overlap."""
        line, col = self.buffer.lines[row], 0
        while found := self.first(row, col):
            yield found
            col = (
                found.end.col
                if found.end > max(found.start, Pos(row, col))
                else next_boundary(line, max(col, found.end.col))
            )
            if found.end.line > row or col >= len(line):
                return

    def last_character(self, found: Found) -> Pos:
        row, col = found.end
        if found.start == found.end:
            return found.start
        lines = self.buffer.lines
        return Pos(row, previous_boundary(lines[row], col)) if col else Pos(row - 1, len(lines[row - 1]))

    def next(self, origin: Pos, forward: bool, by_end: bool = False, here: bool = False) -> tuple[Found, bool] | None:
        """The nearest match beyond `origin` (or at it, if `here`), and whether the search wrapped round."""
        lines, quick = self.buffer.lines, None if self.pattern.multiline else self.pattern.regex.search

        def is_beyond(found: Found) -> bool:
            pos = self.last_character(found) if by_end else found.start
            if by_end and not here and found.start == found.end:  # an empty match ends before it starts
                pos = Pos(pos.line, pos.col - 1)
            elif forward and not by_end and pos.col == len(lines[pos.line]) > 0:  # the cursor would rest before it
                pos = Pos(pos.line, previous_boundary(lines[pos.line], pos.col))
            return (pos > origin if forward else pos < origin) or (here and pos == origin)

        start = max(0, min(origin.line, len(lines) - 1))
        down, up = range(len(lines)), range(len(lines) - 1, -1, -1)
        passes = (
            (down[start:], down[: start + 1]) if forward else (up[len(lines) - 1 - start :], up[: len(lines) - start])
        )
        with self.vim.editor.interruptible():
            for wrapped, rows in enumerate(passes[: 1 + self.vim.options.wrapscan]):
                for row in rows:
                    if quick and not quick(lines[row]):
                        continue
                    found = [each for each in self.on_line(row) if wrapped or is_beyond(each)]
                    if found:
                        return found[0 if forward else -1], bool(wrapped)
        return None


def highlights(vim: Vim, window: Window, row: int) -> list[tuple[int, int, str]]:
    source, size = vim.search.preview or vim.search.pattern, len(window.buffer.lines[row])
    if not source or window not in vim.editor.windows.all():
        return []
    spans = []
    try:
        matcher = Matcher(vim, source, buffer=window.buffer)
        with vim.editor.interruptible():
            for above in range(max(0, row - _HIGHLIGHTED_ABOVE * matcher.pattern.multiline), row + 1):
                for start, end, _ in matcher.on_line(above):
                    if start.line <= row <= end.line:
                        style = "search.current" if vim.search.preview and start == window.cursor else "search"
                        spans.append((start.col * (start.line == row), end.col if end.line == row else size, style))
    except Interrupted:
        vim.search.highlighted, vim.search.preview = False, None
    except CommandError:  # a pattern that is only half typed
        pass
    return spans


def word_at_cursor(vim: Vim) -> tuple[int, str]:
    """The keyword at or after the cursor, or failing that any other word, with its column."""
    line = vim.line
    for fits in (is_keyword, lambda char: char_class(char) != BLANK):
        at = next((col for col in range(vim.cursor.col, len(line)) if fits(line[col]) and is_boundary(line, col)), None)
        if at is not None:
            walker = Walker(vim.lines, (vim.row, at))
            kind = char_class(walker.char)
            while walker.col and char_class(line[previous_boundary(line, walker.col)]) == kind:
                walker.back()
            start = walker.col
            while char_class(walker.char) == kind or (not is_keyword(line[start]) and fits(walker.char)):
                walker.forward()
            return start, line[start : walker.col]
    raise CommandError(tr("There is no word at the cursor", "カーソルの位置に単語がありません"))
