"""Which of Vim's marks and searches outlive a run."""

import re

from editor.files import places
from editor.text.buffer import Buffer
from editor.text.position import Pos
from editor.vim.base.marks import Marks
from editor.vim.base.state import Vim

FILE_MARKS = "vim-file"  # A to Z
SEARCH_HISTORY = "vim-search"
_UNLETTERED = ".^[]"


def connect(vim: Vim) -> None:
    editor = vim.editor

    def local(buffer: Buffer) -> dict[str, Pos]:
        return {name: pos for name, pos in buffer.state(Marks).named.items() if name.islower() or name in _UNLETTERED}

    def capitals(buffer: Buffer) -> dict[str, Pos]:
        return {name: pos for name, pos in buffer.state(Marks).named.items() if name.isupper()}

    def put(buffer: Buffer, marks: dict[str, Pos]) -> None:
        buffer.state(Marks).named.update(marks)

    def put_local(buffer: Buffer, marks: dict[str, Pos]) -> None:
        put(buffer, {**marks, '"': vim.editor.document_window.cursor})

    def resume_search() -> None:
        """So that `n` goes on with the last run's pattern, which is what precedes any offset."""
        if vim.search.pattern is None and (history := editor.histories.get(SEARCH_HISTORY)):
            vim.search.pattern = vim.search.searched = re.split(r"(?<!\\)/", history[-1])[0] or None

    places.keep_marks(editor, places.MarkKind("vim", local, put_local))
    places.keep_marks(editor, places.MarkKind(FILE_MARKS, capitals, put, across_files=True))
    editor.hooks.started.append(resume_search)
