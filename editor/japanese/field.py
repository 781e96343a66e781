"""A window's cursor as a field of the input method: where its context comes from, and how text goes in."""

from collections.abc import Callable
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from editor.core.editor import Editor
from editor.core.prompt import Prompt
from editor.ime.field import CONTEXT, Line
from editor.text.blocks import state_at, syntax_in
from editor.text.buffer import Buffer
from editor.text.graphemes import previous_boundary
from editor.text.position import Pos
from keymaps.keys import Text

if TYPE_CHECKING:
    from conversion.learning.learner import Learner
    from conversion.learning.records import Commit


class Modes:
    """Documents share one mode. Each prompt has its own, so that a file name is never typed in kana by chance."""

    def __init__(self) -> None:
        self.in_documents = False
        self.in_prompts: WeakKeyDictionary[Prompt, bool] = WeakKeyDictionary()


class OwnLearner:
    """A buffer for practice has a learner of its own. Its text holds the answers, so it is no context."""

    learner: "Learner | None" = None


class WindowField:
    """The window that keys go to now."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._modes = editor, editor.state(Modes)
        self.window, self.buffer = editor.window, editor.buffer
        self._written: tuple[int, Pos] | None = None  # the buffer's version and the cursor after the last commit

    @property
    def is_on(self) -> bool:
        prompt = self._editor.active_prompt
        return self._modes.in_prompts.get(prompt, False) if prompt else self._modes.in_documents

    @is_on.setter
    def is_on(self, on: bool) -> None:
        if prompt := self._editor.active_prompt:
            self._modes.in_prompts[prompt] = on
        else:
            self._modes.in_documents = on

    @property
    def accepts_text(self) -> bool:
        return self._editor.accepts_text

    @property
    def is_read_only(self) -> bool:
        return self.buffer.read_only

    @property
    def is_in_sight(self) -> bool:
        return self._editor.window is self.window and self.window.buffer is self.buffer

    @property
    def version(self) -> int:
        return self.buffer.version

    # Reading

    def around(self, covered: str) -> tuple[str, str]:
        document, (line, col) = self._editor.document_window, self.window.cursor
        if document.buffer.state(OwnLearner).learner:
            return "", ""
        before, after = (
            _text_before(self.buffer, Pos(line, col - len(covered))),
            _text_after(document.buffer, document.cursor),
        )
        if self._editor.active_prompt:  # what is searched for is most likely in the document, but does not join it
            return _text_before(document.buffer, document.cursor) + "\n" + before, "\n" + after
        return before, after

    def line(self) -> Line | None:
        if self._editor.active_prompt or not (syntax := syntax_in(self.buffer)).keys:
            return None
        (row, col), lines = self.window.cursor, self.buffer.lines
        above = lines[row - 1] if row else ""
        return Line(syntax, state_at(self.buffer, row), lines[row][:col], lines[row][col:], above)

    # Learning

    def begin(self) -> "Learner":
        from editor.learning.session import learner_for

        self.buffer.check_writable()
        self._end = self.buffer.mark(self.window.cursor)
        document = self._editor.document_window.buffer
        return document.state(OwnLearner).learner or learner_for(self._editor, document, hurried=True)

    def find_terms(self) -> None:
        from editor.learning.session import session_of

        session_of(self._editor).scanner.hurry(self._editor.document_window.buffer)

    def teach(self, learner: "Learner", commit: "Commit") -> Callable[[], object]:
        from editor.ime.lessons import Lessons

        self._written = self.buffer.version, self.window.cursor
        return self.buffer.whole.state(Lessons).teach(self.buffer.whole, learner, commit).take_back

    # Writing

    def insert(self, text: str) -> None:
        self._editor.dispatch("Space" if text == " " else Text(text))

    def amend(self, column: int, mark: str) -> None:
        row = self.window.cursor.line
        self.buffer.replace(Pos(row, column), Pos(row, column + 1), mark)

    def write(self, text: str, covered: str) -> None:
        self.hold_cursor(covered)
        if self._can_type(text, covered):
            self._erase(len(covered))
            if text:
                self._editor.dispatch(Text(text))
            return
        buffer = self.buffer
        start, end = self._range_of(covered) or (self.window.cursor, self.window.cursor)
        if text != buffer.text(start, end):
            buffer.boundary(end)
            self.window.cursor = buffer.replace(start, end, text)
            buffer.boundary(self.window.cursor)
        if prompt := self._editor.active_prompt:
            prompt.report_change()

    @property
    def is_after_commit(self) -> bool:
        """Whether the cursor and the text are as the last commit left them."""
        return self.is_in_sight and self.accepts_text and self._written == (self.buffer.version, self.window.cursor)

    def take_back(self, text: str) -> bool:
        cursor = self.window.cursor
        if is_there := self.is_after_commit and self.buffer.lines[cursor.line].endswith(text, 0, cursor.col):
            self._erase(len(text))
        return is_there

    def hold_cursor(self, covered: str) -> None:
        """Vim's Normal mode draws the cursor back from the end of a line, where covered text may need it."""
        if covered and self.is_in_sight:
            self.window.cursor = self._end.pos

    def leave(self, covered: str) -> None:
        """In Normal mode, put the cursor on the last character, as leaving Insert mode does."""
        if covered and self.is_in_sight and not self.accepts_text:
            line, col = self.window.cursor
            self.window.cursor = Pos(line, previous_boundary(self.buffer.lines[line], col))

    def _can_type(self, text: str, covered: str) -> bool:
        """Covered text goes by Backspace only where a macro or Vim's . may replay it. Elsewhere one edit is better."""
        editor = self._editor
        if not (self.is_in_sight and editor.accepts_text):
            return False
        replayed = not editor.active_prompt and (editor.recording is not None or editor.settings.keymap == "vim")
        return not covered or (replayed and text != covered and self._range_of(covered) is not None)

    def _range_of(self, covered: str) -> tuple[Pos, Pos] | None:
        """None if the text is no longer there, because the file was read again."""
        end = self._end.pos if covered else self.window.cursor
        start = self.buffer.clamp(Pos(end.line, end.col - len(covered)))
        return (start, end) if self.buffer.text(start, end) == covered else None

    def _erase(self, size: int) -> None:
        """Delete characters before the cursor by typing Backspace. What that key leaves is deleted directly."""
        window = self.window
        start = Pos(window.cursor.line, window.cursor.col - size)
        while (before := window.cursor) > start:
            self._editor.dispatch("Backspace")
            if window.cursor >= before:
                window.buffer.delete(start, window.cursor)


def _text_before(buffer: Buffer, pos: Pos) -> str:
    parts = [buffer.lines[pos.line][max(0, pos.col - CONTEXT) : pos.col]]
    size, line = len(parts[0]), pos.line
    while line and size < CONTEXT:
        line -= 1
        parts.append(buffer.lines[line][-CONTEXT:])
        size += len(parts[-1]) + 1
    return "\n".join(reversed(parts))[-CONTEXT:]


def _text_after(buffer: Buffer, pos: Pos) -> str:
    parts = [buffer.lines[pos.line][pos.col : pos.col + CONTEXT]]
    size, line = len(parts[0]), pos.line + 1
    while line < len(buffer.lines) and size < CONTEXT:
        parts.append(buffer.lines[line][:CONTEXT])
        size += len(parts[-1]) + 1
        line += 1
    return "\n".join(parts)[:CONTEXT]
