"""The search commands."""

import re
from contextlib import suppress

from editor.search.finding import previewing
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.command import Kind, motion
from editor.vim.base.registers import CHARACTERS, Register
from editor.vim.base.state import Order, Vim
from editor.vim.control.prompts import SEARCH_HISTORY, ask_for_text
from editor.vim.ex.syntax import number
from editor.vim.scan.classes import is_keyword
from editor.vim.scan.walker import Step, Walker
from editor.vim.searching.finding import Found, Matcher, last_pattern, not_found, word_at_cursor
from editor.vim.searching.regexp import escape, split_at
from userdata.language import tr

_OFFSET = re.compile(r"([esb]?)([-+]?)([0-9]*)")


def remember(vim: Vim, pattern: str, searched: bool = True, substituted: bool = False) -> None:
    search = vim.search
    if search.keep_patterns:
        return
    search.smart_case = search.smart_case or pattern != search.pattern
    search.pattern, search.highlighted = pattern, True
    search.searched = pattern if searched else search.searched
    search.substituted = pattern if substituted else search.substituted
    vim.registers.stored["/"] = Register([pattern])


def find_next(
    vim: Vim, matcher: Matcher, origin: Pos, forward: bool, by_end: bool = False, here: bool = False
) -> Found:
    if not (result := matcher.next(origin, forward, by_end, here)):
        raise not_found(matcher.source)
    if result[1] and forward:
        vim.editor.message(
            tr("Search hit the bottom, and went on from the top", "末尾まで検索したので先頭に戻りました")
        )
    elif result[1]:
        vim.editor.message(
            tr("Search hit the top, and went on from the bottom", "先頭まで検索したので末尾に戻りました")
        )
    return result[0]


def _moved(vim: Vim, pos: Pos, characters: int) -> tuple[Pos, bool]:
    at = Walker(vim.lines, pos)
    step = at.next_char if characters > 0 else at.previous_char
    reached = all(step() is not Step.STUCK for _ in range(abs(characters)))
    return at.position, reached


def _search(vim: Vim, origin: Pos, count: int, forward: bool) -> tuple[Pos, Kind]:
    """Where the last pattern, with its offset, leads."""
    matcher = Matcher(vim, last_pattern(vim))
    edge, sign, digits = _OFFSET.findall(vim.search.offset)[0]
    distance = (number(digits) if digits else bool(sign)) * (-1 if sign == "-" else 1)
    vim.search.highlighted = True
    if edge and distance:  # start from the match that the cursor was set off from, so as not to find it again
        origin, reached = _moved(vim, origin, -distance)
        origin = origin if reached else Pos(-1 if distance > 0 else len(vim.lines), 0)
    seen: dict[Pos, int] = {}
    while count:
        found = find_next(vim, matcher, origin, forward, edge == "e")
        origin, count = matcher.last_character(found) if edge == "e" else found.start, count - 1
        if origin in seen:  # going round the same matches again
            count %= seen[origin] - count
            seen.clear()
        seen[origin] = count
    if not edge and (sign or digits):
        return vim.buffer.clamp(Pos(origin.line + distance, 0)), Kind.LINEWISE
    return _moved(vim, origin, distance)[0], Kind.INCLUSIVE if edge == "e" else Kind.EXCLUSIVE


def _arrive(vim: Vim, pos: Pos, kind: Kind) -> Kind:
    vim.note_jump()
    vim.cursor = pos
    vim.keep_on_text()
    return kind


def _open_prompt(vim: Vim, order: Order, key: str) -> None:
    window, origin, goal, top = vim.window, vim.cursor, vim.window.goal_column, vim.window.top_row

    def restore() -> None:
        window.cursor, window.goal_column, vim.search.preview = origin, goal, None
        with suppress(IndexError):  # the window has changed its width
            window.top_row = top

    def preview(text: str) -> None:
        restore()
        if vim.options.incsearch and not vim.editor.playing and (source := split_at(text, key)[0]):
            vim.search.preview = source
            try:
                matcher = Matcher(vim, source)
                with previewing():
                    result = matcher.next(origin, key == "/")
                window.cursor = result[0].start if result else origin
                window.goal_column = None if result else goal
            except CommandError:  # half typed, or too slow to show
                vim.search.preview = None

    ask_for_text(vim, order, key, SEARCH_HISTORY, on_change=preview, on_close=restore)


@motion("vim-search-forward", "Search forward", "下へ検索する", large=True)
@motion("vim-search-backward", "Search backward", "上へ検索する", large=True)
def search(vim: Vim, order: Order) -> Kind | None:
    key, text, pos = "/" if order.name == "vim-search-forward" else "?", order.text, vim.cursor
    if text is None:
        _open_prompt(vim, order, key)
        return None
    vim.search.forward, vim.window.goal_column = key == "/", None
    while True:
        pattern, offset = split_at(text, key)
        if text:
            vim.search.offset = (offset or "").partition(";")[0]
        if pattern:
            vim.search.smart_case = True
        remember(vim, last_pattern(vim, pattern or vim.search.searched or ""))
        pos, kind = _search(vim, pos, order.n, key == "/")
        following = (offset or "").partition(";")[2]
        if following[:1] not in ("/", "?"):
            return _arrive(vim, pos, kind)
        key, text = following[0], following[1:]


@motion("vim-search-again", "Repeat the last search", "直前の検索を繰り返す", large=True)
@motion("vim-search-reversed", "Repeat the last search the other way", "直前の検索を逆向きに繰り返す", large=True)
def search_again(vim: Vim, order: Order) -> Kind:
    forward, origin = vim.search.forward == (order.name == "vim-search-again"), vim.cursor
    vim.window.goal_column = None
    kind = _arrive(vim, *_search(vim, origin, order.n, forward))
    if vim.cursor == origin and order.n == 1 and kind is not Kind.LINEWISE:  # an offset has led back to the same place
        kind = _arrive(vim, *_search(vim, origin, order.n + 1, forward))
    return kind


@motion("vim-search-word-forward", "Search forward for this word", "カーソル位置の単語を下へ検索する", large=True)
@motion("vim-search-word-backward", "Search backward for this word", "カーソル位置の単語を上へ検索する", large=True)
@motion("vim-search-text-forward", "Search forward for this word's text", "単語を部分一致で下へ検索する", large=True)
@motion("vim-search-text-backward", "Search backward for this word's text", "単語を部分一致で上へ検索する", large=True)
def search_word(vim: Vim, order: Order) -> Kind:
    col, word = word_at_cursor(vim)
    pattern = escape(word, "/")
    if "word" in order.name and is_keyword(word[0]):
        pattern = rf"\<{pattern}\>"
    remember(vim, pattern)
    search = vim.search
    search.forward, search.offset, search.smart_case = order.name.endswith("forward"), "", False
    history = vim.editor.histories.setdefault(SEARCH_HISTORY, [])
    history[:] = [*(entry for entry in history if entry != pattern), pattern]
    return _arrive(vim, *_search(vim, Pos(vim.row, col), order.n, search.forward))


@motion("vim-select-next-match", "Select the next match", "次の一致箇所を選択する")
@motion("vim-select-previous-match", "Select the previous match", "前の一致箇所を選択する")
def select_match(vim: Vim, order: Order) -> Kind:
    matcher, forward, origin = Matcher(vim, last_pattern(vim)), order.name == "vim-select-next-match", vim.cursor
    here = not vim.visual
    vim.search.highlighted = True
    for _ in range(min(order.n, 100_000)):
        found = find_next(vim, matcher, origin, forward, by_end=forward, here=here)
        origin, here = matcher.last_character(found) if forward else found.start, False
    start, last = found.start, matcher.last_character(found)
    if vim.pending:
        vim.pending.start, vim.cursor = start, vim.buffer.clamp(found.end)
        return Kind.EXACT
    if not vim.visual:
        vim.anchor = start if forward else last
    vim.visual, vim.cursor = CHARACTERS, last if forward else start
    return Kind.INCLUSIVE
