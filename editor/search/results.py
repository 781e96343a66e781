"""One kind of list for a search of files, for occur and for proofreading: places to step through and to show."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from editor.core.editor import Editor
from editor.core.registry import command
from editor.files import open_file
from editor.files.document import buffer_of
from editor.help.listing import show_beside
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Mark, Pos
from editor.text.width import truncate
from keymaps.command import Command
from keymaps.emacs.grammar import Universal
from userdata.language import tr

_MOST_MARKS = 2000  # in one buffer, since each of them slows every edit
_SHOWN, _LEAD = 300, 8  # characters of a line, and those of them before the match
_HEADER = 1  # lines of the listing above the first result


@dataclass(slots=True)
class Result:
    source: Path | Buffer
    mark: Mark  # follows edits once its buffer has been open
    text: str  # its line, or what is to be said of it
    name: str = ""  # of its file, unless the list is of one buffer

    @property
    def excerpt(self) -> str:
        """A paragraph is one line, so the match must be brought into sight."""
        start = self.mark.pos.col - _LEAD if self.mark.pos.col > 2 * _LEAD else 0
        return "…" * bool(start) + self.text[start : start + _SHOWN].strip()

    @property
    def row(self) -> str:
        line, col = self.mark.pos
        return f"{self.name}:{line + 1}:{col + 1}: {self.excerpt}" if self.name else f"{line + 1:7}: {self.text}"


@dataclass
class Results:
    """The editor's latest list."""

    title: str = ""
    name: str = ""  # of its listing
    items: list[Result] = field(default_factory=list)
    index: int = -1
    listing: Buffer | None = None
    again: Callable[[], object] | None = None  # makes the same list afresh
    _unmarked: dict[Path | Buffer, list[Result]] = field(default_factory=dict)

    def replace(self, editor: Editor, title: str, items: list[Result], name: str = "*Results*") -> None:
        self.title, self.name, self.items, self.index, self.again = title, name, items, -1, None
        self._unmarked = defaultdict(list)
        for item in items:
            self._unmarked[item.source].append(item)
        self.follow_edits(editor)
        if self.listing and any(window.buffer is self.listing for window in editor.windows.all()):
            self.show(editor)
        elif self.listing and self.listing in editor.buffers:
            editor.remove_buffer(self.listing)

    def follow_edits(self, editor: Editor) -> None:
        for source in list(self._unmarked):
            if buffer := source if isinstance(source, Buffer) else buffer_of(editor, source):
                for item in self._unmarked.pop(source)[:_MOST_MARKS]:
                    item.mark = buffer.mark(buffer.clamp(item.mark.pos))

    def show(self, editor: Editor, focus: bool = False) -> None:
        self.check()
        document, stale = editor.document_window, self.listing
        show_beside(editor, self.name, [self.title, *(item.row for item in self.items)])
        self.listing = next(buffer for buffer in editor.buffers if buffer.scratch and buffer.name == self.name)
        if stale in editor.buffers and stale:
            editor.remove_buffer(stale)
        self._point_at_current(editor, first=focus)
        shown = next((window for window in editor.windows.all() if window.buffer is self.listing), document)
        editor.windows.current = shown if focus else document

    def close(self, editor: Editor) -> None:
        windows, current = editor.windows, editor.windows.current
        for window in windows.all():
            if window.buffer is self.listing:
                windows.current = window
                editor.run("close-listing")
                break
        if current in windows.all():
            windows.current = current

    def item_at(self, line: int) -> int | None:
        return line - _HEADER if 0 <= line - _HEADER < len(self.items) else None

    def step(self, editor: Editor, count: int) -> None:
        """A count that overshoots stops at the last result, as in Vim."""
        self.check()
        index = max(0, min(self.index + count, len(self.items) - 1))
        if index == self.index:
            raise _no_more()
        self.visit(editor, index)

    def visit(self, editor: Editor, index: int) -> None:
        """Go to a result, in a window that shows its document or else in any but the listing's."""
        self.check()
        self.index = index = max(0, min(index, len(self.items) - 1))
        item, windows = self.items[index], editor.windows
        buffer = item.source if isinstance(item.source, Buffer) else buffer_of(editor, item.source)
        if buffer and buffer not in editor.buffers:
            raise CommandError(tr(f"{buffer.title} has been closed", f"{buffer.title} は閉じられています"))
        usable = [window for window in (windows.current, *windows.all()) if window.buffer is not self.listing]
        windows.current = next((window for window in usable if window.buffer is buffer), (*usable, windows.current)[0])
        editor.clear_selection()
        editor.hooks.fire(editor.hooks.jumping)
        if buffer:
            editor.show_buffer(buffer)
        elif isinstance(item.source, Path):
            buffer = open_file(editor, item.source)
            self.follow_edits(editor)
        windows.current.cursor = windows.current.buffer.clamp(item.mark.pos)
        self._point_at_current(editor)
        if not editor.message_is_error or not editor.message_text:
            said = f"({index + 1}/{len(self.items)}) {item.excerpt if item.name else item.text[:_SHOWN].strip()}"
            editor.message(truncate(said, editor.size[0] - 1))

    def _point_at_current(self, editor: Editor, first: bool = False) -> None:
        """Before any result is visited, that is the title, as in Emacs, or else the `first` result."""
        line = max(self.index, 0 if first else -1) + _HEADER
        for window in editor.windows.all():
            if window.buffer is self.listing:
                window.cursor = window.buffer.clamp(Pos(line, 0))

    def check(self) -> None:
        if not self.items:
            raise CommandError(tr("There is no list of results", "結果の一覧がありません"))


def _no_more() -> CommandError:
    return CommandError(tr("No more results", "これ以上の結果はありません"))


def results_of(editor: Editor) -> Results:
    return editor.state(Results)


@command("next-result", "Go to the next result of a search or of proofreading", "検索や校正の次の結果へ移動する")
def next_result(editor: Editor, command: Command) -> None:
    if isinstance(command.count, Universal):
        first_result(editor, command)
    else:
        results_of(editor).step(editor, command.n)


@command("first-result", "Go to the first result", "最初の結果へ移動する")
def first_result(editor: Editor, command: Command) -> None:
    results_of(editor).visit(editor, 0)


@command("previous-result", "Go to the previous result", "前の結果へ移動する")
def previous_result(editor: Editor, command: Command) -> None:
    results_of(editor).step(editor, -command.n)


@command("list-results", "Show the results of the last search or proofreading", "直前の検索や校正の結果を一覧する")
def list_results(editor: Editor, command: Command) -> None:
    results_of(editor).show(editor, focus=True)


@command("go-to-listed-line", "Go to the line that the list shows here", "一覧のこの行が示す場所へ移動する")
def go_to_listed_line(editor: Editor, command: Command) -> None:
    results = results_of(editor)
    if editor.buffer is not results.listing:  # the key is that of every listing
        editor.cursor = Pos(min(editor.cursor.line + 1, len(editor.buffer.lines) - 1), 0)
    elif (index := results.item_at(editor.cursor.line)) is None:
        raise CommandError(tr("This line leads nowhere", "この行に移動先はありません"))
    else:
        results.visit(editor, index)


@command("show-listed-line", "Show where this line leads, and stay in the list", "この行が示す場所を表示する")
def show_listed_line(editor: Editor, command: Command) -> None:
    window = editor.document_window
    if window.buffer is results_of(editor).listing:
        go_to_listed_line(editor, command)
        editor.windows.current = window


@command("move-to-next-listed-line", "Move down the list", "一覧の次の項目へ移動する")
@command("move-to-previous-listed-line", "Move up the list", "一覧の前の項目へ移動する")
@command("show-next-listed-line", "Move down the list, and show that place", "一覧の次の項目の場所を表示する")
@command("show-previous-listed-line", "Move up the list, and show that place", "一覧の前の項目の場所を表示する")
def step_in_list(editor: Editor, command: Command) -> None:
    results, line = results_of(editor), editor.cursor.line + command.n * (1 if "next" in command.name else -1)
    if editor.buffer is results.listing and results.item_at(line) is None:
        raise _no_more()
    editor.cursor = editor.buffer.clamp(Pos(max(0, line), 0))
    if command.name.startswith("show"):
        show_listed_line(editor, command)


@command("list-lines-again", "Make occur's list afresh", "occur の一覧を作り直す")
def list_again(editor: Editor, command: Command) -> None:
    results = results_of(editor)
    if editor.buffer is not results.listing or not results.again:
        raise CommandError(tr("Only occur's list can be made afresh", "作り直せるのは occur の一覧だけです"))
    results.again()
