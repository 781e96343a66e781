"""Completing words, lines and file names in Insert mode."""

import re
from collections.abc import Iterator

from editor.commands.completion import complete_path
from editor.text.complete import completions, word_end, word_start
from editor.text.errors import CommandError
from editor.text.fill import needs_space
from editor.text.graphemes import clusters
from editor.vim.base.command import action
from editor.vim.base.state import Completion, Order, Vim
from editor.vim.changing.typing import need_insertion, quote, type_keys
from editor.vim.scan.classes import char_class, is_keyword
from editor.vim.scan.walker import BLANKS, indent_length
from userdata.language import tr

_REACH = 5000  # lines either way
_FILE_NAME = re.compile(r"[\w/.\-+,#$%~=]*")
WORDS, LINES, FILES = "words", "lines", "files"


def _in_one_word(before: str, after: str) -> bool:
    return is_keyword(before) and char_class(before) == char_class(after)


def _other_rows(vim: Vim) -> list[int]:
    """Going down from the cursor, and round."""
    return [*range(vim.row + 1, min(vim.row + _REACH, len(vim.lines))), *range(max(0, vim.row - _REACH), vim.row)]


def _other_buffers(vim: Vim) -> list[str]:
    return [line for each in vim.editor.buffers if each is not vim.buffer for line in each.lines[: 2 * _REACH]]


def _words(vim: Vim, forward: bool, everywhere: bool) -> tuple[int, list[str]]:
    col, line, ignore_case = vim.cursor.col, vim.line, vim.options.ignorecase
    start = word_start(line, col - 1, _in_one_word) if col and is_keyword(line[col - 1]) else col
    stem = line[start:col]
    texts = [re.sub(r"^\w+", "", line[col:]) if stem else line[col:], *(vim.lines[row] for row in _other_rows(vim))]
    found = [word for word, _ in completions([*texts, line[:start]], stem, _in_one_word, ignore_case)]
    others = [word for word, _ in completions(_other_buffers(vim) * everywhere, stem, _in_one_word, ignore_case)]
    return start, found + others if forward else found[::-1] + others[::-1]


def _first_word_end(text: str, col: int) -> int:
    """Past whatever comes before the next word, and past that."""
    start = next((at for at in range(col, len(text)) if is_keyword(text[at])), None)
    return len(text) if start is None else word_end(text, start + 1, _in_one_word)


def _continuations(vim: Vim, start: int) -> Iterator[str]:
    """The text just completed, with the word that follows it wherever else it stands."""
    stem = vim.line[start : vim.cursor.col]
    pattern = re.compile(re.escape(stem), re.IGNORECASE if vim.options.ignorecase else 0)
    places = [(row, 0, None) for row in _other_rows(vim)]
    for row, first, last in [(vim.row, vim.cursor.col, None), *places, (vim.row, 0, start)]:
        line = vim.lines[row]
        for found in pattern.finditer(line, first, len(line) if last is None else last):
            begin, end = found.span()
            if (begin and _in_one_word(*line[begin - 1 : begin + 1])) or word_end(line, end, _in_one_word) > end:
                continue
            if end < len(line):
                yield line[begin : _first_word_end(line, end)]
            elif row < vim.last_row and (below := vim.lines[row + 1].lstrip(BLANKS)):
                gap = " " * (needs_space(line, below) and below[0] != ")" and line[-1] not in BLANKS)
                yield line[begin:] + gap + below[: _first_word_end(below, 0)]


def _lines(vim: Vim, follows: bool) -> tuple[int, list[str]]:
    """With `follows`, the lines that come after one like this, for a new line."""
    start, rows = min(vim.cursor.col, indent_length(vim.line)), _other_rows(vim)[::-1]
    stem = vim.line[start : vim.cursor.col]
    if not follows:
        texts = (line.lstrip(BLANKS) for line in (*(vim.lines[row] for row in rows), *_other_buffers(vim)[::-1]))
        return start, [text for text in texts if text and text.startswith(stem)]
    rows = [row for row in rows if row < vim.last_row and vim.lines[row].lstrip(BLANKS).startswith(stem)]
    found = [vim.lines[row + 1].lstrip(BLANKS) if vim.options.autoindent else vim.lines[row + 1] for row in rows]
    type_keys(vim, "\n")
    return vim.cursor.col, found


def _files(vim: Vim) -> tuple[int, list[str]]:
    """Japanese has no spaces, so failing all else a name starts where the script changes."""
    before = vim.line[: vim.cursor.col][-1000:]
    typed = _FILE_NAME.findall(before[::-1])[0][::-1]
    starts = [
        at for at in range(1, len(typed)) if not typed[at - 1].isascii() and not _in_one_word(*typed[at - 1 : at + 1])
    ]
    for stem in (typed[at:] for at in (0, *starts)):
        if found := complete_path(stem):
            return vim.cursor.col - len(stem), found
    return vim.cursor.col, []


def show_completion(vim: Vim, completion: Completion, index: int) -> None:
    stem, shown, wanted = completion.choices[0], completion.choices[completion.index], completion.choices[index]
    kept = len(stem) if shown.startswith(stem) and wanted.startswith(stem) else 0
    type_keys(vim, "\b" * len(list(clusters(shown[kept:]))) + quote(wanted[kept:]), wraps=False)
    need_insertion(vim).completion = completion._replace(index=index)


def _begin(vim: Vim, kind: str, forward: bool, start: int, found: list[str]) -> None:
    """`found` is in the order of the search, which repeating the same key keeps to."""
    stem = vim.line[start : vim.cursor.col]
    others = [each for each in dict.fromkeys(found) if each != stem]
    _step(vim, Completion(kind, start, [stem, *(others if forward else others[::-1])]), forward)


def _step(vim: Vim, completion: Completion, forward: bool) -> None:
    if len(completion.choices) == 1:
        need_insertion(vim).completion = completion
        raise CommandError(tr("No completion", "補完候補がありません"))
    index = (completion.index + (1 if forward else -1)) % len(completion.choices)
    show_completion(vim, completion, index)
    vim.editor.message(f"{index}/{len(completion.choices) - 1}" if index else "")


@action("vim-complete-next", "Complete the word from the text below", "後ろにある単語で補完する")
@action("vim-complete-previous", "Complete the word from the text above", "前にある単語で補完する")
def complete_word(vim: Vim, order: Order) -> None:
    forward = order.name == "vim-complete-next"
    if completion := need_insertion(vim).completion:
        _step(vim, completion, forward)
    else:
        _begin(vim, WORDS, forward, *_words(vim, forward, everywhere=True))


@action(
    "vim-complete-on",
    "Complete from this text below; after a completion, add the word that follows",
    "この文書の後ろから補完する（補完の直後なら続きの語を加える）",
)
@action(
    "vim-complete-on-backward",
    "Complete from this text above; after a completion, add the word that follows",
    "この文書の前から補完する（補完の直後なら続きの語を加える）",
)
def complete_here(vim: Vim, order: Order) -> None:
    last, forward = need_insertion(vim).completion, order.name == "vim-complete-on"
    if not (last and last.kind == WORDS and last.index):
        _begin(vim, WORDS, forward, *_words(vim, forward, everywhere=False))
        return
    start = last.start
    if not (found := list(_continuations(vim, start))):  # the words so far came from two lines
        start = word_start(vim.line, vim.cursor.col - 1, _in_one_word)
        found = list(_continuations(vim, start))
    _begin(vim, WORDS, forward, start, found if forward else found[::-1])


@action("vim-complete-line", "Complete the line from the text above", "前にある行で補完する")
def complete_line(vim: Vim, order: Order) -> None:
    last = need_insertion(vim).completion
    _begin(vim, LINES, False, *_lines(vim, bool(last and last.kind == LINES and last.index)))


@action("vim-complete-file", "Complete the name of a file", "ファイル名を補完する")
def complete_file(vim: Vim, order: Order) -> None:
    need_insertion(vim)
    _begin(vim, FILES, True, *_files(vim))


@action("vim-complete-next-file", "Take the next file's name", "次のファイル名の候補にする", internal=True)
@action("vim-complete-previous-line", "Take the next line further up", "さらに前にある行の候補にする", internal=True)
def complete_again(vim: Vim, order: Order) -> None:
    """C-f and C-l go on with what C-x C-f and C-x C-l began."""
    last, of_files = need_insertion(vim).completion, order.name.endswith("file")
    if last and last.kind == (FILES if of_files else LINES):
        _step(vim, last, of_files)
    elif of_files:
        raise CommandError(tr("File names are completed by C-x C-f", "ファイル名の補完は C-x C-f です"))
    else:
        vim.editor.run("redraw-screen")
