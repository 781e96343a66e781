"""The commands that start a search, and the keys within one."""

from collections.abc import Callable
from dataclasses import replace

from editor.emacs.base.command import Context, emacs_command, repeated
from editor.emacs.base.kill_ring import KillRing
from editor.emacs.scan.expressions import is_symbol
from editor.emacs.scan.text import START, Lines
from editor.emacs.scan.words import is_word, word_edge
from editor.emacs.searching import replacing
from editor.emacs.searching.incremental import Search, Searches
from editor.emacs.searching.regexp import Query, Syntax, quote
from editor.search.finding import find_backward, find_forward
from editor.search.occur import list_matching
from editor.text.errors import CommandError
from editor.text.graphemes import next_boundary
from editor.text.position import Pos
from keymaps.emacs.grammar import Minus
from userdata.language import tr

SearchAction = Callable[[Context, Search], None]


def _start(c: Context, syntax: Syntax, forward: bool) -> Search:
    if c.editor.active_prompt:
        raise CommandError(tr("M-p and M-n recall earlier answers", "入力履歴は M-p と M-n で呼び出せます"))
    query = Query("", syntax, lax_spaces=True, romaji=c.editor.settings.romaji_search and syntax == "text")
    search = Search(c.editor, query, forward)
    search.open()
    return search


@emacs_command("search-incrementally", "Search forward as you type", "入力しながら前方を検索する")
def search_forward(c: Context) -> None:
    _start(c, "text" if c.count is None else "regexp", True)


@emacs_command("search-incrementally-backward", "Search backward as you type", "入力しながら後方を検索する")
def search_backward(c: Context) -> None:
    _start(c, "text" if c.count is None else "regexp", False)


@emacs_command("search-regexp-incrementally", "Search forward for a regular expression", "正規表現で前方を検索する")
def search_regexp(c: Context) -> None:
    _start(c, "regexp" if c.count is None else "text", True)


@emacs_command(
    "search-regexp-incrementally-backward", "Search backward for a regular expression", "正規表現で後方を検索する"
)
def search_regexp_backward(c: Context) -> None:
    _start(c, "regexp" if c.count is None else "text", False)


@emacs_command(
    "search-words-incrementally", "Search for whole words, whatever lies between them", "単語の並びを検索する"
)
def search_words(c: Context) -> None:
    _start(c, "words", True)


@emacs_command("search-symbol-incrementally", "Search for a whole symbol", "シンボル全体を検索する")
def search_symbol(c: Context) -> None:
    _start(c, "symbol", True)


def _symbol_end(text: Lines, pos: Pos, direction: int = 1) -> Pos:
    while is_symbol(text.beside(pos, direction)):
        pos = text.shift(pos, direction)
    return pos


@emacs_command("search-symbol-at-point", "Search for the symbol at the cursor", "カーソル位置のシンボルを検索する")
def search_symbol_at_point(c: Context) -> None:
    start, end = _symbol_end(c.text, c.point, -1), _symbol_end(c.text, c.point)
    symbol = c.buffer.text(start, end)
    search = _start(c, "symbol", True)
    if symbol:
        search.states.append(replace(search.state, point=start))
        _yank(search, symbol)
        del search.states[-2]


def _search_once(c: Context, syntax: Syntax, forward: bool) -> None:
    def search(text: str) -> None:
        regex = Query(text, syntax, folds_case=True).compile(c.editor)
        if not (found := (find_forward if forward else find_backward)(c.text.lines, regex, c.point)):
            raise CommandError(tr(f"Not found: {text}", f"見つかりません: {text}"))
        start, end = found.whole(c.text.lines)
        c.point = end if forward else start

    c.ask_line(tr("Search: ", "検索: "), search, history="search")


@emacs_command("search-once", "Ask for a text, then search forward", "文字列を入力してから前方を検索する")
def search_once(c: Context) -> None:
    _search_once(c, "text", True)


@emacs_command("search-once-backward", "Ask for a text, then search backward", "文字列を入力してから後方を検索する")
def search_once_backward(c: Context) -> None:
    _search_once(c, "text", False)


@emacs_command(
    "search-regexp-once", "Ask for a regular expression, then search forward", "正規表現を入力してから前方を検索する"
)
def search_regexp_once(c: Context) -> None:
    _search_once(c, "regexp", True)


@emacs_command(
    "search-regexp-once-backward",
    "Ask for a regular expression, then search backward",
    "正規表現を入力してから後方を検索する",
)
def search_regexp_once_backward(c: Context) -> None:
    _search_once(c, "regexp", False)


def _key(name: str, english: str, japanese: str) -> Callable[[SearchAction], SearchAction]:
    """Register a command that works only within a search."""

    def register(action: SearchAction) -> SearchAction:
        def run(c: Context) -> None:
            if not (search := c.editor.state(Searches).current):
                raise CommandError(tr("No search is running", "検索中ではありません"))
            action(c, search)

        emacs_command(name, english, japanese, internal=True)(run)
        return action

    return register


@_key("leave-search", "End the search at this match", "この位置で検索を終える")
def leave(c: Context, search: Search) -> None:
    search.close()
    c.editor.state(Searches).remember(search.state.query)
    if c.point != search.origin and not c.region.active:
        c.push_mark(search.origin)
        c.editor.message(tr("Mark saved where search started", "検索を始めた位置をマークしました"))


@_key("finish-search", "End the search here; with no text yet, type it in full first", "この位置で検索を終える")
def finish(c: Context, search: Search) -> None:
    if search.state.query.text:
        leave(c, search)
    else:
        _edit(c, search, "", once=True)


@_key("cancel-search", "Go back to where the search began", "検索を始めた位置へ戻る")
def cancel(c: Context, search: Search) -> None:
    search.close()
    search.window.cursor, search.window.top = search.origin, search.top[0]
    c.editor.run("quit-command")


@_key(
    "abort-search",
    "Drop what was not found, or else go back to the start",
    "見つからない部分を消す（なければ検索を取り消す）",
)
def abort(c: Context, search: Search) -> None:
    if search.state.succeeds and not search.state.error:
        cancel(c, search)
        return
    while not search.state.succeeds or search.state.error:
        search.states.pop()
    search.show()


def _repeat(c: Context, search: Search, forward: bool) -> None:
    forward ^= c.n < 0
    for _ in range(abs(c.n) + (c.count is not None and forward != search.state.forward)):
        search.repeat(forward)
        if not search.state.succeeds or search.state.error or not search.state.query.text:
            break


@_key(
    "repeat-search",
    "Go to the next match; with no text yet, reuse the last",
    "次の一致へ進む（空なら前回の文字列で検索する）",
)
def repeat_forward(c: Context, search: Search) -> None:
    _repeat(c, search, True)


@_key("repeat-search-backward", "Go to the previous match", "前の一致へ戻る")
def repeat_backward(c: Context, search: Search) -> None:
    _repeat(c, search, False)


@_key("go-to-first-match", "Go to the buffer's first match", "バッファの最初の一致へ移動する")
def first_match(c: Context, search: Search) -> None:
    search.push(search.find(replace(search.state, forward=True, barrier=START), START))


@_key("go-to-last-match", "Go to the buffer's last match", "バッファの最後の一致へ移動する")
def last_match(c: Context, search: Search) -> None:
    search.push(search.find(replace(search.state, forward=False, barrier=search.text.end), search.text.end))


@_key("add-to-search", "Add text to the search", "検索文字列に文字を加える")
def add(c: Context, search: Search) -> None:
    search.extend(repeated(c.args[0], max(1, c.n)))


@_key("add-newline-to-search", "Search for a line end", "検索文字列に改行を加える")
def add_newline(c: Context, search: Search) -> None:
    search.extend("\n")


@_key("add-tab-to-search", "Search for a tab", "検索文字列にタブを加える")
def add_tab(c: Context, search: Search) -> None:
    search.extend("\t")


@_key("add-quoted-to-search", "Search for the next key as it is", "次のキーをそのまま検索文字列に加える")
def add_quoted(c: Context, search: Search) -> None:
    c.read_quoted(search.extend)


@_key("undo-search-input", "Take back the last key of the search", "検索中の直前の入力を取り消す")
def undo_input(c: Context, search: Search) -> None:
    search.pop()


@_key("shorten-search", "Delete the search's last character", "検索文字列の最後の文字を削除する")
def shorten(c: Context, search: Search) -> None:
    state = search.state
    query = replace(state.query, text=state.query.text[: -max(1, c.n)])
    search.push(search.find(replace(state, query=query), state.other_end or state.point))


def _yank(search: Search, text: str) -> None:
    query = search.state.query
    text = text.lower() if query.ignores_case else text
    search.extend(quote(text) if query.syntax == "regexp" else text, yanked=True)


def _yank_to(search: Search, edge: Callable[[Lines, Pos], Pos]) -> None:
    state = search.state
    start = state.point if state.forward else state.other_end or state.point
    row, col = max(start, edge(search.text, start))
    _yank(search, search.window.buffer.text(start, Pos(row, next_boundary(search.text[row], col - 1))))


def _word_or_character(text: Lines, pos: Pos) -> Pos:
    following = text.shift(pos, 1)
    return word_edge(text, pos, 1) if is_word(text.after(pos)) or is_word(text.after(following)) else following


@_key("add-word-to-search", "Add the next word of the buffer to the search", "続く単語を検索文字列に加える")
def add_word(c: Context, search: Search) -> None:
    _yank_to(search, _word_or_character if c.n == 1 else lambda text, pos: word_edge(text, pos, c.n))


@_key("add-symbol-to-search", "Add the next symbol of the buffer to the search", "続くシンボルを検索文字列に加える")
def add_symbol(c: Context, search: Search) -> None:
    _yank_to(search, lambda text, pos: _symbol_end(text, text.shift(pos, 1)))


@_key("add-character-to-search", "Add the next character of the buffer to the search", "続く一文字を検索文字列に加える")
def add_character(c: Context, search: Search) -> None:
    _yank_to(search, lambda text, pos: text.shift(pos, c.n))


@_key("add-line-to-search", "Add the rest of the line to the search", "行の残りを検索文字列に加える")
def add_line(c: Context, search: Search) -> None:
    _yank_to(search, lambda text, pos: text.line_end(pos.line + c.n - (pos != text.line_end(pos.line))))


@_key("add-kill-to-search", "Add the last cut text to the search", "最後に切り取った文字列を検索文字列に加える")
def add_kill(c: Context, search: Search) -> None:
    _yank(search, c.editor.state(KillRing).rotate(c.editor, 0))


@_key(
    "add-earlier-kill-to-search", "Swap that text for an earlier cut", "加えた文字列を、その前に切り取ったものに替える"
)
def add_earlier_kill(c: Context, search: Search) -> None:
    swaps = c.editor.last_command in ("add-kill-to-search", "add-earlier-kill-to-search")
    text = c.editor.state(KillRing).rotate(c.editor, int(swaps))
    if swaps:
        search.pop()
    _yank(search, text)


def _edit(c: Context, search: Search, initial: str, once: bool = False, back: int = 0) -> None:
    """Change the query in an ordinary prompt, and come back to the search unless `once`."""
    state = search.state
    ring = c.editor.state(Searches).ring(state.query)

    def resume(text: str) -> None:
        search.open()
        query = replace(state.query, text=text or (ring[-1].text if ring else ""))
        edited = replace(state, query=query, barrier=state.other_end or state.point)
        search.push(search.find(edited, edited.barrier, open_ended=False))
        if once:
            leave(c, search)

    def turn_on_search_key(event: object) -> bool:
        nonlocal state
        if event in ("C-s", "C-r"):
            state = replace(state, forward=event == "C-s")
            c.editor.run("accept-prompt")
        return event in ("C-s", "C-r")

    search.close()
    prompt = c.ask_line(tr("Search: ", "検索: "), resume, initial=initial, history="search", on_key=turn_on_search_key)
    prompt.history = [query.text for query in ring]
    for _ in range(back):
        prompt.recall(-1)


@_key("edit-search", "Edit the search's text", "検索文字列を編集する")
def edit(c: Context, search: Search) -> None:
    _edit(c, search, search.state.query.text)


@_key("recall-previous-search", "Recall an earlier search", "前の検索文字列を呼び出す")
def recall_previous(c: Context, search: Search) -> None:
    _edit(c, search, search.state.query.text, back=1)


@_key("recall-next-search", "Recall the oldest search", "最も古い検索文字列を呼び出す")
def recall_next(c: Context, search: Search) -> None:
    _edit(c, search, search.state.query.text, back=len(c.editor.state(Searches).ring(search.state.query)))


def _change(search: Search, query: Query) -> None:
    """The new setting applies from the next key on."""
    search.states[-1] = replace(search.state, query=query, succeeds=True)
    search.show()


def _toggle_syntax(search: Search, syntax: Syntax) -> None:
    query = search.state.query
    _change(search, replace(query, syntax="text" if query.syntax == syntax else syntax))


@_key("toggle-search-case", "Make case count, or not", "大文字と小文字の区別を切り替える")
def toggle_case(c: Context, search: Search) -> None:
    query = search.state.query
    _change(search, replace(query, folds_case=not query.ignores_case))


@_key("toggle-search-regexp", "Read the text as a regular expression, or not", "正規表現として扱うかを切り替える")
def toggle_regexp(c: Context, search: Search) -> None:
    _toggle_syntax(search, "regexp")


@_key("toggle-search-words", "Match whole words only, or not", "単語単位の検索を切り替える")
def toggle_words(c: Context, search: Search) -> None:
    _toggle_syntax(search, "words")


@_key("toggle-search-symbol", "Match whole symbols only, or not", "シンボル単位の検索を切り替える")
def toggle_symbol(c: Context, search: Search) -> None:
    _toggle_syntax(search, "symbol")


@_key("toggle-search-spaces", "Let a space match any run of blanks, or not", "空白の数を区別するかを切り替える")
def toggle_spaces(c: Context, search: Search) -> None:
    _change(search, replace(search.state.query, lax_spaces=not search.state.query.lax_spaces))


@_key("toggle-search-romaji", "Find Japanese by its romaji, or not", "ローマ字のままの日本語検索を切り替える")
def toggle_romaji(c: Context, search: Search) -> None:
    c.editor.run("toggle-romaji-search")
    state = search.state
    state = replace(state, query=replace(state.query, syntax="text", romaji=c.editor.settings.romaji_search))
    search.push(search.find(state, state.barrier) if state.query.text else state)


@_key("list-search-matches", "List the lines that match", "一致する行を一覧する")
def list_matches(c: Context, search: Search) -> None:
    leave(c, search)
    list_matching(c.editor, search.state.query.compile(c.editor))


def _replace(c: Context, search: Search, query: Query) -> None:
    leave(c, search)
    c.buffer.check_writable()
    other_end, backward = search.state.other_end, isinstance(c.count, Minus)
    if other_end and not (c.region.active and (c.mark > c.point if backward else c.mark < c.point)):
        c.point = max(c.point, other_end) if backward else min(c.point, other_end)
    replacing.ask_replacement(c, query, asks=True)


@_key("replace-search-matches", "Replace the matches, asking at each", "一致した文字列を確認しながら置換する")
def replace_matches(c: Context, search: Search) -> None:
    _replace(c, search, search.state.query)


@_key("replace-search-regexp", "Replace the matches as a regular expression", "正規表現として、確認しながら置換する")
def replace_regexp(c: Context, search: Search) -> None:
    _replace(c, search, replace(search.state.query, syntax="regexp"))
