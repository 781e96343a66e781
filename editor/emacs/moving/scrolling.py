"""Scrolling, and reports on the text."""

import unicodedata

from editor.commands.motion import edge_error
from editor.core.window import Window
from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.prose import page_edge
from editor.emacs.scan.text import START
from editor.emacs.scan.words import is_word, joins
from editor.text.errors import CommandError
from keymaps.emacs.grammar import Minus
from userdata.language import tr

_OVERLAP = 2


class _Cycle:
    turn = 0


def _scroll(c: Context, window: Window, direction: int) -> None:
    """A page, or as many rows as the argument says. Paging stops once the end is in view."""
    by_page = c.count is None or isinstance(c.count, Minus)
    rows = direction * c.n * (max(1, window.height - _OVERLAP) if by_page else 1)
    window.reveal_cursor()
    goal = window.goal_column
    past_end = rows > 0 and window.step(window.top_row, rows + 1)[1] <= rows
    window.goal_column = 0
    point = window.cursor
    if past_end or not window.scroll(rows):
        window.goal_column = goal
        raise edge_error(rows)
    window.goal_column = goal if window.cursor == point else None


@emacs_command("scroll-forward", "Show the next page", "次のページを表示する")
def scroll_forward(c: Context) -> None:
    _scroll(c, c.editor.document_window.inner, 1)


@emacs_command("scroll-backward", "Show the previous page", "前のページを表示する")
def scroll_backward(c: Context) -> None:
    _scroll(c, c.editor.document_window.inner, -1)


def _other_window(c: Context) -> Window:
    windows = c.editor.windows.all()
    if len(windows) == 1:
        raise CommandError(tr("There is no other window", "ほかのウィンドウはありません"))
    return windows[(windows.index(c.editor.document_window) + 1) % len(windows)].inner


@emacs_command("scroll-other-window", "Show the other window's next page", "別のウィンドウの次のページを表示する")
def scroll_other_window(c: Context) -> None:
    _scroll(c, _other_window(c), 1)


@emacs_command(
    "scroll-other-window-backward", "Show the other window's previous page", "別のウィンドウの前のページを表示する"
)
def scroll_other_window_backward(c: Context) -> None:
    _scroll(c, _other_window(c), -1)


def _cycled_row(c: Context, window: Window) -> int:
    """The middle, the top and the bottom in turn, or the row that the argument names."""
    if c.count is not None and not c.universal:
        return c.count if c.count >= 0 else max(0, window.height + c.count)
    cycle = c.editor.state(_Cycle)
    cycle.turn = (cycle.turn + 1) % 3 if c.is_repeated else 0
    return (window.height // 2, 0, window.height - 1)[cycle.turn]


@emacs_command(
    "cycle-recenter",
    "Scroll this line to the middle, then the top, then the bottom",
    "この行を画面の中央・上端・下端へ順に動かす",
)
def cycle_recenter(c: Context) -> None:
    window = c.editor.document_window.inner
    window.place_cursor_row(_cycled_row(c, window))
    c.editor.wants_redraw = True


@emacs_command(
    "cycle-window-row",
    "Move to the window's middle, then top, then bottom",
    "カーソルを画面の中央・上端・下端へ順に動かす",
)
def cycle_window_row(c: Context) -> None:
    window = c.editor.document_window.inner
    window.reveal_cursor()
    rows = _cycled_row(c, window)
    row, moved = window.step(window.top_row, rows)
    window.cursor = window.pos_at(window.within_margins(row), 0) if moved == rows else window.buffer.end


@emacs_command(
    "count-words",
    "Count the lines, words and characters of the region or buffer",
    "選択範囲（なければ全体）の行数・語数・文字数を数える",
)
def count_words(c: Context) -> None:
    has_region = c.region.mark is not None and c.count is None and (c.has_region or bool(c.keymap.typed))
    text = c.buffer.text(*c.bounds) if has_region else c.buffer.text()
    with c.editor.interruptible():
        words = sum(is_word(char) and not joins(before, char) for before, char in zip(" " + text, text, strict=False))
    lines = text.count("\n") + (not text.endswith("\n") and bool(text))
    size = len(text) - text.count("\n")
    c.editor.message(
        tr(
            f"{'Region' if has_region else 'Buffer'}: lines {lines:,}, words {words:,}, characters {size:,}",
            f"{'選択範囲' if has_region else '全体'}: {lines:,}行、{words:,}語、{size:,}字",
        )
    )


@emacs_command("count-page-lines", "Count the lines of the page", "ページの行数を数える")
def count_page_lines(c: Context) -> None:
    end = page_edge(c.text, c.point, 1)
    start = page_edge(c.text, end, -1) if end != START else START
    total, before = end.line - start.line + bool(end.col), c.point.line - start.line
    c.editor.message(
        tr(
            f"Lines in the page: {total} ({before} + {total - before})",
            f"ページの行数: {total}（{before} + {total - before}）",
        )
    )


@emacs_command(
    "describe-character", "Show the character at the cursor, and where it is", "カーソル位置の文字と位置を表示する"
)
def describe_character(c: Context) -> None:
    char = c.text.after(c.point)
    what = f"{char} U+{ord(char):04X} {unicodedata.name(char, '')}".strip() + "  " if char else ""
    line, column, offset = c.point.line + 1, c.column(), c.text.offset(c.point) + 1
    c.editor.message(
        what + tr(f"line {line}, column {column}, position {offset}", f"{line} 行 {column} 桁、{offset} 文字目")
    )
