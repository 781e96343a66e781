"""Syntax highlighting by Pygments, of the lines near the viewport, while the user pauses.

A key never waits for the lexer: an edit shifts the colours that are there, and they are put right a moment later.
"""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from threading import Thread
from time import thread_time
from typing import TYPE_CHECKING

from editor.core.editor import Editor
from editor.core.window import Window
from editor.ime.scheduler import Timer
from editor.text.buffer import Buffer
from editor.text.filetypes import FileType, chosen_type
from editor.text.interrupt import interruptible, time_limit
from editor.text.position import Change, Pos
from editor.ui.lines import Span

if TYPE_CHECKING:
    from pygments.lexer import Lexer

_PAUSE = 0.05
_STEP = 0.001
_LONGEST_STEP = 2.0  # leaves time to load the lexer of a fenced block
_MARGIN = 50  # lines coloured beyond the window, ready for scrolling
_CONTEXT = 300  # lines searched back for a place to start lexing, and read on for the end of a block
_LONGEST_LINE = 2000  # longer ones stay plain, since some lexers take quadratic time
_KEPT_LINES = 2000
_UNCOLOURED = (".txt", ".re")  # Pygments would take Re:VIEW for ReasonML
_SURE_START = re.compile(r"##+ |def |class |```\w|func |fn |function |\\(sub)*section")

# By the start of a token type's name. The first that matches wins.
_STYLES = (
    ("Comment.Preproc", "keyword"),
    ("Comment", "comment"),
    ("Keyword", "keyword"),
    ("Operator.Word", "keyword"),
    ("Literal.String", "string"),
    ("Literal", "number"),
    ("Name.Function", "name"),
    ("Name.Class", "name"),
    ("Name.Tag", "name"),
    ("Name.Decorator", "name"),
    ("Name.Builtin", "builtin"),
    ("Name.Attribute", "builtin"),
    ("Name.Variable", "builtin"),
    ("Generic.Heading", "heading"),
    ("Generic.Subheading", "heading"),
    ("Generic.Strong", "strong"),
    ("Generic.Emph", "emphasis"),
    ("Generic.Inserted", "string"),
    ("Generic.Deleted", "deleted"),
)


@cache
def _style_of(token: tuple[str, ...]) -> str:
    name = ".".join(token)
    return next((f"syntax.{style}" for start, style in _STYLES if name.startswith(start)), "")


def lexer_class_for(name: str) -> "type[Lexer] | None":
    """By a file's name. Pygments's own search compiles every pattern and scans for plugins, ten times as slowly."""
    from pygments.lexers import find_lexer_class, get_all_lexers

    def matches(pattern: str) -> bool:
        if "[" in pattern or "*" in pattern[1:]:
            return fnmatchcase(name, pattern)
        return name.endswith(pattern[1:]) if pattern[0] == "*" else name == pattern

    found = [find_lexer_class(title) for title, _, patterns, _ in get_all_lexers(False) if any(map(matches, patterns))]
    return max(filter(None, found), key=lambda lexer: (lexer.priority, lexer.__name__), default=None)


def _find_lexer(name: str | FileType) -> "Lexer | None":
    from pygments.lexers import find_lexer_class

    best = lexer_class_for(name) if isinstance(name, str) else find_lexer_class(name.title)
    return best() if best else None


def _start_line(lines: list[str], first: int) -> int:
    """A line at or before `first` that is probably inside no string, comment or fenced block."""
    if first <= _CONTEXT:
        return 0
    starts = [n for n in range(first, first - _CONTEXT, -1) if not lines[n - 1] and lines[n][:1].strip()]
    return next((n for n in starts if _SURE_START.match(lines[n])), starts[0] if starts else first)


class Highlighter:
    """One for each buffer."""

    def __init__(self) -> None:
        self.spans: dict[int, list[Span]] = {}
        self._fresh: set[int] = set()
        self._name: str | FileType | None = None
        self._lexer: Lexer | None = None
        self._timer: Timer | None = None
        self._busy = False

    def show(self, editor: Editor, window: Window) -> None:
        """See to it that the window's lines get their colours."""
        buffer = window.buffer
        name = chosen_type(buffer) or (buffer.path.name if buffer.path else "")
        if name != self._name:
            if self._name is None:
                buffer.listeners.append(self._shift)
                buffer.reset_listeners.append(lambda _: self._forget())
            self._name, self._lexer = name, None
            self._forget()
            if isinstance(name, FileType) or (name and not name.endswith(_UNCOLOURED)):
                editor.scheduler.idle(self._load(editor, name))
        if not self._lexer or self._busy:
            return
        if not self._fresh.issuperset(range(window.top, min(window.top + window.height, len(buffer.lines)))):
            if self._timer:
                self._timer.cancel()
            pause = _PAUSE if window.top in self.spans else 0
            self._timer = editor.scheduler.call_later(pause, lambda: self._start(editor, window, buffer))

    def _forget(self) -> None:
        self.spans, self._fresh = {}, set()

    def _load(self, editor: Editor, name: str | FileType) -> Iterator[None]:
        """Importing a lexer and compiling its patterns cannot be done in steps, so a thread does it."""
        found: list[Lexer | None] = []
        thread = Thread(target=lambda: found.append(_find_lexer(name)), daemon=True)
        thread.start()
        while thread.is_alive():
            thread.join(_STEP)
            yield
        if found and name == self._name:
            self._lexer = found[0]

    def _start(self, editor: Editor, window: Window, buffer: Buffer) -> None:
        if self._lexer and not self._busy and window.buffer is buffer:
            self._busy = True
            editor.scheduler.idle(self._run(self._lexer, buffer, window.top, window.top + window.height))

    def _run(self, lexer: "Lexer", buffer: Buffer, top: int, bottom: int) -> Iterator[None]:
        version, spans = buffer.version, dict[int, list[Span]]()
        wanted = range(max(0, top - _MARGIN), min(len(buffer.lines), bottom + _MARGIN))
        steps = _lex(lexer, buffer.lines, wanted, spans)
        try:
            while buffer.version == version and lexer is self._lexer:
                with time_limit(_LONGEST_STEP), interruptible():
                    if next(steps, None) is None:
                        if len(self.spans) > _KEPT_LINES:
                            self._forget()
                        self.spans.update(spans)
                        self._fresh.update(wanted)
                        return
                yield
        except Exception:  # a lexer that fails or runs away on this text is given up
            self._lexer = None
            self._forget()
        finally:
            self._busy = False

    def _shift(self, buffer: Buffer, change: Change) -> None:
        self._fresh.clear()
        first, last, grown = change.start.line, change.old_end.line, change.new_end.line - change.old_end.line
        own = self.spans.get(first)
        if grown or last != first:
            self.spans = {n + grown * (n > last): s for n, s in self.spans.items() if not first < n <= last}
        if own:
            moved = [(change.map(Pos(first, a), True), change.map(Pos(first, b), True), style) for a, b, style in own]
            size = len(buffer.lines[first])
            self.spans[first] = [(a.col, b.col if b.line == first else size, s) for a, b, s in moved if a.line == first]


def _lex(lexer: "Lexer", lines: list[str], wanted: range, spans: dict[int, list[Span]]) -> Iterator[bool]:
    """Fill in `spans`, pausing now and then."""
    number, col = _start_line(lines, wanted.start), 0
    text = "\n".join(line if len(line) <= _LONGEST_LINE else "" for line in lines[number : wanted.stop + _CONTEXT])
    spans.update((line, []) for line in wanted)
    deadline = thread_time() + _STEP
    for _, token, value in lexer.get_tokens_unprocessed(text + "\n"):  # its offsets are wrong in nested lexers
        style = _style_of(token)
        for index, part in enumerate(value.split("\n")):
            if index:
                number, col = number + 1, 0
            if part and style and number in wanted:
                spans[number].append((col, col + len(part), style))
            col += len(part)
        if number >= wanted.stop:
            return
        if thread_time() > deadline:
            yield True
            deadline = thread_time() + _STEP
