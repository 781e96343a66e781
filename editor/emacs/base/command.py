"""What an Emacs command works with: point, mark, its argument, and the edits that most commands share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

from editor.core.editor import Editor
from editor.core.prompt import Prompt
from editor.core.registry import command
from editor.emacs.base.lifecycle import CommandLoop, Modes
from editor.emacs.base.region import MARK_RING_SIZE, Region
from editor.emacs.scan.text import Lines
from editor.text import rectangles
from editor.text.buffer import Buffer
from editor.text.bulk import Rewrite
from editor.text.errors import CommandError
from editor.text.lines import set_lines
from editor.text.position import Mark, Pos
from editor.text.width import column_of
from keymaps.command import Command
from keymaps.emacs.grammar import EmacsKeymap, Universal
from keymaps.keys import char_of, raw_of, without_meta
from userdata.language import tr

T = TypeVar("T")
_LONGEST_REPEAT = 10_000_000


class GlobalMarks(list[tuple[Buffer, Mark]]):
    """A mark for each change of buffer, the newest first."""


class _Allowed(set[str]):
    """The commands that no longer ask before they run."""


def repeated(text: str, times: int) -> str:
    if times > 1 and len(text) * times > _LONGEST_REPEAT:
        raise CommandError(tr("The count is too large", "繰り返しの回数が大きすぎます"))
    return text * times


def quit_error() -> CommandError:
    return CommandError(tr("Quit", "中止しました"))


class Context:
    """One run of one command. It follows the focus, so commands work in a prompt too."""

    def __init__(self, editor: Editor, request: Command) -> None:
        self.editor = editor
        self.count, self.n, self.args = request.count, request.n, request.args
        self.universal = isinstance(request.count, Universal)

    @property
    def buffer(self) -> Buffer:
        return self.editor.buffer

    @property
    def text(self) -> Lines:
        return Lines(self.editor.buffer.lines)

    @property
    def point(self) -> Pos:
        return self.editor.cursor

    @point.setter
    def point(self, pos: Pos) -> None:
        self.editor.cursor = pos

    @property
    def line(self) -> str:
        return self.buffer.lines[self.point.line]

    @property
    def modes(self) -> Modes:
        return self.buffer.whole.state(Modes)

    @property
    def loop(self) -> CommandLoop:
        return self.editor.state(CommandLoop)

    @property
    def keymap(self) -> EmacsKeymap:
        keymap = self.editor.active_keymap
        return keymap if isinstance(keymap, EmacsKeymap) else EmacsKeymap()

    @property
    def is_repeated(self) -> bool:
        return self.editor.last_command == self.editor.this_command

    def switched(self, is_on: bool) -> bool:
        """A mode's next state. An argument says which it is to be."""
        return not is_on if self.count is None else self.count > 0

    def report_mode(self, name: str, is_on: bool) -> None:
        self.editor.message(
            tr(f"{name} is on", f"{name} を有効にしました")
            if is_on
            else tr(f"{name} is off", f"{name} を無効にしました")
        )

    # Mark and region

    @property
    def region(self) -> Region:
        return self.buffer.state(Region)

    @property
    def mark(self) -> Pos:
        if not (mark := self.region.mark):
            raise CommandError(tr("The mark is not set, so there is no region", "マークが設定されていません"))
        return mark.pos

    @property
    def bounds(self) -> tuple[Pos, Pos]:
        return min(self.point, self.mark), max(self.point, self.mark)

    @property
    def has_region(self) -> bool:
        """Whether the region is active and holds something."""
        return self.region.active and self.mark != self.point

    def set_mark(self, pos: Pos) -> None:
        self.region.place(self.buffer, pos)
        self.region.active = True

    def push_mark(self, pos: Pos | None = None, activate: bool = False) -> None:
        self.region.push(self.buffer, pos or self.point)
        self.region.active |= activate
        marks, whole = self.editor.state(GlobalMarks), self.buffer.whole
        if not self.editor.active_prompt and not (marks and marks[0][0] is whole):
            marks[:] = [(whole, whole.mark(self.buffer.outward(self.mark))), *marks][:MARK_RING_SIZE]

    @contextmanager
    def excursion(self) -> Iterator[None]:
        """Bring point back afterwards."""
        saved = self.buffer.mark(self.point)
        try:
            yield
        finally:
            self.point = saved.pos

    # Edits

    def insert(self, text: str) -> None:
        self.point = self.buffer.insert(self.point, text)

    def delete(self, one_end: Pos, other_end: Pos) -> str:
        return self.buffer.delete(min(one_end, other_end), max(one_end, other_end))

    def overwrite(self, start: Pos, end: Pos, text: str) -> None:
        """Replace text with as many lines of its like, as a change of case does. Point and the marks stay put.

        What is the same is left alone, and so keeps its bytes in the file.
        """
        self.buffer.check_writable()
        marks = [(mark, mark.pos) for mark in (self.region.mark, *self.region.ring) if mark]
        point, source = self.point, Rewrite(self.buffer, start.line, end.line)
        set_lines(source, (source.lines[0][: start.col] + text + source.lines[-1][end.col :]).split("\n"))
        for mark, pos in marks:
            if pos < end:
                mark.pos = self.buffer.clamp(pos)
        if point < end:
            self.point = point

    # Columns

    def column(self, pos: Pos | None = None) -> int:
        number, col = pos or self.point
        return column_of(self.buffer.lines[number], col, self.editor.settings.tab_width)

    def indentation(self, number: int) -> int:
        return self.column(self.text.indentation_end(number))

    def at_column(self, number: int, column: int) -> Pos:
        """The first position of a line at or past a column, or the line's end."""
        at = rectangles.edge(self.buffer.lines[number], max(column, 0), self.editor.settings.tab_width)
        return Pos(number, at.end if at.before else at.start)

    def padding(self, start: int, end: int) -> str:
        repeated("\t", (end - start) // self.editor.settings.tab_width)
        return rectangles.padding(start, end, self.editor.settings.tab_width)

    def indent_to(self, column: int) -> None:
        self.insert(self.padding(self.column(), column))

    def force_column(self, number: int, column: int, pad: bool = True) -> Pos:
        """Like `at_column`, but split a tab that spans the column, and with `pad` lengthen a short line."""
        pos = self.at_column(number, column)
        reached = self.column(pos)
        if reached > column >= 0 and self.text.before(pos) == "\t":
            tab = Pos(number, pos.col - 1)
            pos = self.buffer.insert(tab, " " * (column - self.column(tab)))
            self.buffer.replace(pos, Pos(number, pos.col + 1), self.padding(column, reached))
        elif reached < column and pad:
            pos = self.buffer.insert(pos, self.padding(reached, column))
        return pos

    # Questions. Nothing blocks, so the rest of the command is a callback.

    def resumed(self, then: Callable[[T], object]) -> Callable[[T], None]:
        """Make a callback count as part of this command, whatever commands ran in a prompt meanwhile."""
        editor, names = self.editor, (self.editor.last_command, self.editor.this_command)

        def resume(answer: T) -> None:
            editor.last_command, editor.this_command = names
            self.loop.begin()
            try:
                with editor.interruptible():
                    then(answer)
            finally:
                self.loop.end()

        return resume

    def ask_line(self, label: str, then: Callable[[str], object], **options: Any) -> Prompt:
        if self.editor.active_prompt:
            raise CommandError(
                tr("Finish this prompt first, or leave it with C-g", "先に入力を終えるか、C-g で中止してください")
            )
        options.setdefault("on_cancel", lambda: self.editor.run("quit-command"))
        return self.editor.prompt(label, self.resumed(then), **options)

    def ask_number(self, label: str, then: Callable[[int], object], default: int | None = None) -> None:
        """The command's argument answers the question, if it has one."""

        def read(answer: str) -> None:
            try:
                number = default if default is not None and not answer else int(answer[:20])
            except ValueError:
                self.ask_line(label, read)
                self.editor.error(tr("Please enter a number", "数を入力してください"))
            else:
                then(number)

        if self.count is None:
            self.ask_line(label, read, history="number")
        else:
            then(self.count)

    def ask_character(self, label: str, then: Callable[[str], object]) -> None:
        """The input method works here, so the character can be あ or 。."""
        resume = self.resumed(then)

        def take(event: Any) -> bool:
            char = (char_of(event) or {"Tab": "\t", "C-j": "\n"}.get(event)) if isinstance(event, str) else event.text
            if char:
                self.editor.close_prompt()
                resume(char[0])
            return bool(char)

        self.ask_line(label, lambda answer: then(answer[:1] or "\n"), on_key=take).awaits_character = True

    def ask_key(self, label: str, then: Callable[[str], object]) -> None:
        """Read one key as it is, and hand over its character if it has one. C-g quits."""
        self.editor.read_key(
            self.resumed(lambda key: self.editor.run("quit-command") if key == "C-g" else then(raw_of(key) or key)),
            label,
            raw=True,
        )

    def read_quoted(self, then: Callable[[str], object], digits: str = "") -> None:
        """Read one key as a character, or octal digits as a code. The key that ends them still acts, but for Enter."""
        resume = self.resumed(then)

        def take(key: str) -> None:
            if key in tuple("01234567"):
                self.read_quoted(then, digits + key)
                return
            plain = without_meta(key)
            if not digits:
                char, rest = ("\x1b", plain) if plain else (raw_of(key), None)
            else:
                code = int(digits, 8)
                char = chr(code) if code < 0xD800 or 0xDFFF < code <= 0x10FFFF else None
                rest = None if key == "Enter" else key
            if char is None:
                raise CommandError(tr(f"{digits or key} is not a character", f"{digits or key} は文字ではありません"))
            resume(char)
            if rest:
                self.press(rest)

        self.editor.read_key(take, f"C-q {digits}", raw=not digits)

    def press(self, key: str) -> None:
        """Dispatch a key that was read but not used. A macro has recorded it already."""
        editor = self.editor
        if editor.recording and not editor.playing:
            editor.recording.pop()
        editor.dispatch(key)

    def confirm_once(self, name: str, then: Callable[[], object]) -> None:
        """Ask before a command that Emacs ships disabled, unless the settings bind a key to it."""
        allowed = self.editor.state(_Allowed)
        if name in allowed or "*" in allowed or any(line.command == name for line in self.editor.settings.keys):
            then()
            return

        def proceed(remembered: str) -> None:
            allowed.add(remembered)
            then()

        resume = self.resumed(proceed)
        self.editor.ask(
            tr(
                f"Run {name}? y: yes, and stop asking  Space: this once  n: no ",
                f"{name} を実行しますか? y: はい（以後は確認しない）  Space: 今回だけ  n: いいえ ",
            ),
            {"y": lambda: resume(name), "!": lambda: resume("*"), "Space": lambda: resume(""), "n": lambda: None},
        )


Action = Callable[[Context], None]


def emacs_command(name: str, english: str, japanese: str, *, internal: bool = False) -> Callable[[Action], Action]:
    """Register a function of a Context. With an argument it may take long, so C-g can then stop it."""

    def register(action: Action) -> Action:
        def run(editor: Editor, request: Command) -> None:
            with nullcontext() if request.count is None else editor.interruptible():
                action(Context(editor, request))

        run.__module__ = action.__module__
        command(name, english, japanese, internal=internal)(run)
        return action

    return register
