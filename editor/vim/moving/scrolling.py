"""Scrolling, and the motions that depend on what the window shows."""

from editor.text.errors import CommandError
from editor.text.graphemes import previous_boundary
from editor.vim.base.command import Kind, action, motion
from editor.vim.base.marks import END
from editor.vim.base.state import Order, Vim
from editor.vim.scan.walker import indent_length


@motion("vim-move-row-down", "Move down a screen row", "画面上で一行下へ移動する")
@motion("vim-move-row-up", "Move up a screen row", "画面上で一行上へ移動する")
def move_rows(vim: Vim, order: Order) -> Kind:
    window, goal = vim.window, vim.goal
    row = window.row_of(vim.cursor)
    cell = END if goal == END else goal - vim.width(vim.line[: window.row_starts(row[0])[row[1]]])
    rows = order.n if order.name == "vim-move-row-down" else -order.n
    row, moved = window.step(row, rows)
    vim.cursor = window.pos_at(row, cell)
    vim.keep_on_text()
    window.goal_column = min(END, cell + vim.width(vim.line[: window.row_starts(row[0])[row[1]]]))
    if moved != rows:
        raise CommandError()
    return Kind.INCLUSIVE if goal == END else Kind.EXCLUSIVE


def _to_row_cell(vim: Vim, cell: int) -> None:
    vim.cursor = vim.window.pos_at(vim.window.row_of(vim.cursor), vim.window.left + cell)
    vim.keep_on_text()


@motion("vim-move-to-row-start", "Move to the start of the screen row", "画面上の行の先頭へ移動する")
def move_to_row_start(vim: Vim, order: Order) -> Kind:
    _to_row_cell(vim, 0)
    return Kind.EXCLUSIVE


@motion("vim-move-to-row-nonblank", "Move to the screen row's first non-blank", "画面上の行の最初の文字へ移動する")
def move_to_row_nonblank(vim: Vim, order: Order) -> Kind:
    _to_row_cell(vim, 0)
    col = vim.cursor.col + indent_length(vim.line[vim.cursor.col :])
    vim.cursor = vim.row, min(col, previous_boundary(vim.line, len(vim.line)))
    return Kind.EXCLUSIVE


@motion("vim-move-to-row-middle", "Move to the middle of the screen row", "画面の横幅の中央へ移動する")
def move_to_row_middle(vim: Vim, order: Order) -> Kind:
    _to_row_cell(vim, vim.window.text_width // 2)
    return Kind.EXCLUSIVE


@motion("vim-move-to-row-end", "Move to the end of the screen row", "画面上の行の末尾へ移動する")
def move_to_row_end(vim: Vim, order: Order) -> Kind:
    if order.n > 1:
        vim.window.goal_column = END
        move_rows(vim, Order("vim-move-row-down", order.n - 1))
    else:
        _to_row_cell(vim, vim.window.text_width - 1)
    return Kind.INCLUSIVE


@motion("vim-move-to-window-top", "Move to the top of the window", "ウィンドウの最上行へ移動する")
@motion("vim-move-to-window-middle", "Move to the middle of the window", "ウィンドウの中央の行へ移動する")
@motion("vim-move-to-window-bottom", "Move to the bottom of the window", "ウィンドウの最下行へ移動する")
def move_in_window(vim: Vim, order: Order) -> Kind:
    shown = vim.window.visible_lines()
    skipped = min(order.n, len(shown)) - 1
    index = {"top": skipped, "middle": (len(shown) - 1) // 2, "bottom": -1 - skipped}[order.name.rpartition("-")[2]]
    line = shown[index]
    if not vim.pending and any(vim.window.margins()):  # an operator reaches into the margins
        first, last = (vim.window.within_margins((edge, 0)) for edge in (0, vim.last_row + 1))
        line = min(max(line, first[0] + bool(first[1])), last[0])
    vim.note_jump()
    vim.go_to_line(line)
    return Kind.LINEWISE


@action("vim-scroll-down", "Show one more row below", "一行下へスクロールする")
@action("vim-scroll-up", "Show one more row above", "一行上へスクロールする")
def scroll(vim: Vim, order: Order) -> None:
    vim.window.goal_column = vim.goal
    vim.window.scroll(order.n if order.name == "vim-scroll-down" else -order.n)


@action("vim-scroll-half-down", "Scroll down half a window", "半画面下へスクロールする")
@action("vim-scroll-half-up", "Scroll up half a window", "半画面上へスクロールする")
def scroll_half(vim: Vim, order: Order) -> None:
    window, down, goal = vim.window, order.name == "vim-scroll-half-down", vim.goal
    row = window.row_of(vim.cursor)
    if not window.step(row, 1 if down else -1)[1]:
        raise CommandError()
    vim.options.scroll = min(order.given or vim.options.scroll, window.height)
    rows = (vim.options.scroll or max(1, window.height // 2)) * (1 if down else -1)
    window.reveal_cursor()
    window.top_row = window.step(window.top_row, window.step(window.bottom_row(), rows)[1] if down else rows)[0]
    _land(vim, window.within_margins(window.step(row, rows)[0]), goal)


def _land(vim: Vim, row: tuple[int, int], goal: int) -> None:
    """Go to a line as `G` would; a paragraph may wrap over many rows, so go to any later row of it as it is."""
    if row[1]:
        vim.cursor = vim.window.pos_at(row, 0)
    else:
        vim.go_to_line(row[0], goal)


@action("vim-scroll-page-down", "Show the next page", "次のページを表示する")
@action("vim-scroll-page-up", "Show the previous page", "前のページを表示する")
def scroll_page(vim: Vim, order: Order) -> None:
    window, down, goal = vim.window, order.name == "vim-scroll-page-down", vim.goal
    window.reveal_cursor()
    for _ in range(order.n):
        end_shown = not window.step(window.bottom_row(), 1)[1]
        rows = window.height if down and end_shown else max(1, window.height - 2)
        window.top_row, moved = window.step(window.top_row, rows if down else -rows)
        if not moved:
            raise CommandError()
        _land(vim, window.within_margins(window.row_of(vim.cursor) if down else window.bottom_row()), goal)


def _declare_placing(place: str, japanese: str, halves: int) -> None:
    @action(f"vim-scroll-to-{place}", f"Scroll the cursor to the window's {place}", f"カーソル行を{japanese}に表示する")
    def place_cursor(vim: Vim, order: Order) -> None:
        if order.given and order.n - 1 != vim.row:
            vim.note_jump()
            vim.cursor = order.n - 1, vim.cursor.col
        vim.window.place_cursor_row((vim.window.height - 1) * halves // 2)

    @action(
        f"vim-scroll-line-to-{place}",
        f"Scroll the line to the window's {place}, and move to its text",
        f"カーソル行を{japanese}に表示し、先頭の文字へ移動する",
    )
    def place_line(vim: Vim, order: Order) -> None:
        vim.go_to_text(vim.row)
        place_cursor(vim, order)
        vim.go_to_text(vim.row)


_declare_placing("top", "最上行", 0)
_declare_placing("middle", "中央", 1)
_declare_placing("bottom", "最下行", 2)
