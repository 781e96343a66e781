"""What happens around every command, Vim's or not: undo steps, where the cursor may rest, and what is shown."""

import sys
from collections.abc import Iterable

from editor.core.selection import Selection
from editor.core.window import Window
from editor.text.buffer import Buffer
from editor.text.errors import Interrupted
from editor.text.graphemes import clusters, next_boundary
from editor.text.position import Change, Pos
from editor.vim.base.blocks import block_cells
from editor.vim.base.marks import END, Marks
from editor.vim.base.registers import BLOCK, CHARACTERS, LINES
from editor.vim.base.state import Insertion, Vim
from keymaps.command import Command
from keymaps.vim.grammar import Mode
from userdata.language import tr

_CURSOR_SHAPES = {Mode.INSERT: "bar", Mode.REPLACE: "underline", Mode.OPERATOR: "underline"}


def _selection(vim: Vim) -> Selection | None:
    if not vim.visual:
        return None
    start, end = sorted((vim.buffer.clamp(vim.anchor), vim.cursor))
    if vim.visual == BLOCK:
        left, right = block_cells(vim, start, end, False)
        return Selection(start, end, (left, END if vim.window.goal_column == END else right))
    if vim.visual == LINES:
        start = Pos(start.line, 0)
    if vim.visual == LINES or end.col == len(vim.lines[end.line]):
        return Selection(start, min(Pos(end.line + 1, 0), vim.buffer.end))
    return Selection(start, vim.after(end))


def _resume_typing(vim: Vim) -> None:
    if not vim.resume or vim.resume.depth != vim.depth or vim.mode is not Mode.NORMAL or vim.editor.active_prompt:
        return
    resume, vim.resume, goal = vim.resume, None, vim.goal
    on_last = next_boundary(vim.line, vim.cursor.col) == len(vim.line)
    if on_last and (resume.end_of_row == vim.row or goal > vim.cursor_cell()):
        vim.cursor = vim.row, len(vim.line)
    vim.insertion = Insertion(vim.buffer, vim.cursor, vim.cursor, resume.replacing, moved=True)


def connect(vim: Vim) -> None:
    editor = vim.editor
    focus: list[Window] = []
    place: list[tuple[Buffer, Pos]] = []
    named: dict[str, Pos] = {}  # the marks before the command, for when it is stopped

    def arrive() -> None:
        """A file opens at its line's text."""
        if not vim.marks.visited and vim.cursor.col == 0 and not vim.insertion:
            vim.go_to_text(vim.row)
        vim.marks.visited = True

    def before(command: Command) -> None:
        arrive()
        focus[:], place[:] = [vim.window], [(vim.buffer, vim.cursor)]
        if not editor.playing:
            named.clear()
            named.update(vim.marks.named)
        vim.jumps.displaced, insertion = None, vim.insertion
        if insertion and (insertion.buffer, insertion.cursor) != (vim.buffer, vim.cursor):
            from editor.vim.changing.typing import note_moved

            note_moved(vim, insertion)
        if not editor.playing and not editor.active_prompt and (not insertion or insertion.moved):
            vim.end_undo_step()

    def after(command: Command) -> None:
        if isinstance(sys.exception(), Interrupted) and not editor.playing and place[0][0] is vim.buffer:
            vim.marks.named.update(named)
        if (history := vim.history_buffer) and not any(window.buffer is history for window in editor.windows.all()):
            vim.history_buffer = None
            if history in editor.buffers and history.scratch:
                editor.remove_buffer(history)
        if vim.returned:
            vim.returned = False
        elif focus and focus[0] is not vim.window:
            vim.last_window, vim.visual, vim.pending = focus[0], "", None
        elif place and place[0][0] is not vim.buffer and not command.name.startswith("vim-jump"):
            vim.note_departure(*place[0])
        if not editor.active_prompt:
            if vim.pending and not command.name.startswith("vim-"):
                vim.pending = None
            if command.name != "vim-run-one-command":
                _resume_typing(vim)
            vim.keep_on_text()
            jumps = vim.jumps
            if jumps.displaced and jumps.previous and jumps.previous.pos == vim.cursor:
                jumps.previous = jumps.displaced

    def changed(buffer: Buffer, change: Change) -> None:
        buffer.state(Marks).follow(buffer, change)
        insertion = vim.insertion
        if insertion and insertion.buffer is buffer and not vim.running and change.old_end == insertion.cursor:
            # The input method has taken a commit back, so `.` must not repeat it.
            insertion.typed += ["\b"] * sum(1 for _ in clusters(change.removed)) + list(change.inserted)
            insertion.cursor = change.new_end

    def select(anchor: Pos) -> None:
        if vim.insertion:
            editor.run("vim-run-one-command")
        vim.pending, vim.visual, vim.anchor = None, CHARACTERS, anchor

    def deselect() -> None:
        vim.leave_visual()
        vim.pending = None

    def highlight(window: Window, row: int) -> Iterable[tuple[int, int, str]]:
        if not (vim.search.preview or (vim.search.highlighted and vim.options.hlsearch)):
            return ()
        from editor.vim.searching.finding import highlights

        return highlights(vim, window, row)

    def recording() -> str:
        return tr(f"recording @{vim.recording}", f"記録中 @{vim.recording}") if vim.recording else ""

    def rest() -> None:
        arrive()
        if not editor.active_prompt:
            vim.keep_on_text()

    editor.hooks.started.append(arrive)
    editor.hooks.before_command.append(before)
    editor.hooks.after_command.append(after)
    editor.hooks.after_key.append(rest)
    editor.hooks.buffer_added.append(lambda buffer: buffer.listeners.append(changed))
    editor.hooks.buffer_added.append(lambda buffer: buffer.reset_listeners.append(Marks.forget_history))
    editor.hooks.jumping.append(vim.note_jump)
    editor.hooks.select.append(select)
    editor.hooks.clear_selection.append(deselect)
    editor.selection_source = lambda: None if editor.active_prompt else _selection(vim)
    editor.cursor_shape = lambda: "bar" if editor.active_prompt else _CURSOR_SHAPES.get(vim.mode, "block")
    editor.decorators.append(highlight)
    editor.status_items += [recording, lambda: "(paste)" * vim.options.paste]
