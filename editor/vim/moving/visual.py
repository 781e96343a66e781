"""Visual mode, text objects, and leaving whatever is half done."""

from editor.text.errors import CommandError
from editor.vim.base.blocks import block_cells
from editor.vim.base.command import Kind, Region, action, far_corner, motion, operation
from editor.vim.base.marks import END
from editor.vim.base.registers import BLOCK, CHARACTERS, LINES
from editor.vim.base.state import Order, Pending, Vim
from editor.vim.moving.motions import move_down, move_right
from editor.vim.scan import brackets, enclosed, objects
from userdata.language import tr

_KINDS = {"vim-select-characters": CHARACTERS, "vim-select-lines": LINES, "vim-select-block": BLOCK}
_PAIRS = {char: pair for pair in (*brackets.PAIRS, "<>", *brackets.JAPANESE_PAIRS) for char in pair}
_PAIRS |= {"b": "()", "B": "{}"}


@action("vim-select-characters", "Start or end a selection of characters", "文字単位の選択を開始・終了する")
@action("vim-select-lines", "Start or end a selection of lines", "行単位の選択を開始・終了する")
@action("vim-select-block", "Start or end a selection of a block", "矩形選択を開始・終了する")
def select(vim: Vim, order: Order) -> None:
    kind = _KINDS[order.name]
    if vim.pending:
        vim.pending.force = kind
    elif vim.visual == kind:
        vim.leave_visual()
    elif vim.visual:
        vim.visual = kind
    elif order.given and (size := vim.last_size):
        rows = size.rows * (order.n if size.kind != CHARACTERS or size.rows > 1 else 1)
        cells = size.cells * (order.n if size.kind == BLOCK or size.rows == 1 else 1)
        vim.anchor, corner = vim.cursor, far_corner(vim, size._replace(rows=rows, cells=min(cells, END)))
        vim.visual, vim.cursor = size.kind, corner
        vim.window.goal_column = END if size.cells == END else None
    elif not vim.insertion:
        vim.visual, vim.anchor = kind, vim.cursor
        if order.n > 1:
            (move_down if kind == LINES else move_right)(vim, order._replace(given=order.n - 1))


@action("vim-reselect", "Select the last selection again", "直前の選択範囲を選び直す")
def reselect(vim: Vim, order: Order) -> None:
    named, (kind, goal) = vim.marks.named, vim.marks.visual
    if not kind or named["("].line > vim.last_row or vim.insertion:
        raise CommandError()
    anchor, cursor = named["("], named[")"]
    vim.leave_visual()
    vim.visual, vim.cursor = kind, anchor
    vim.keep_on_text()
    vim.anchor, vim.cursor = vim.cursor, cursor
    vim.window.goal_column = goal


@action("vim-swap-ends", "Move to the other end of the selection", "選択範囲の反対の端へ移動する")
@action("vim-swap-corners", "Move to the other side of the block", "矩形の反対側の角へ移動する")
def swap_ends(vim: Vim, order: Order) -> None:
    if not vim.visual:
        raise CommandError()
    anchor, cursor = vim.buffer.clamp(vim.anchor), vim.cursor
    if vim.visual != BLOCK or order.name == "vim-swap-ends":
        vim.anchor, vim.cursor = cursor, anchor
        return
    left, right = block_cells(vim, anchor, cursor, False)
    near, far = (right - 1, left) if vim.at_cell(cursor.line, right - 1) == cursor else (left, right - 1)
    vim.anchor = vim.at_cell(anchor.line, near)
    vim.go_to_cell(cursor.line, far)


def _reach_for(reach: objects.Reach, char: str) -> bool:
    if char in ("w", "W"):
        return objects.word(reach, char == "W")
    if char in _PAIRS:
        return enclosed.block(reach, _PAIRS[char])
    if char in ('"', "'", "`"):
        return enclosed.quoted(reach, char)
    finder = {"j": objects.bunsetsu, "s": objects.sentence, "p": objects.paragraph, "t": enclosed.tag}.get(char)
    return bool(finder and finder(reach))


@motion("vim-select-inner", "Select a text object's inside", "テキストオブジェクトの内側を選ぶ", internal=True)
@motion("vim-select-around", "Select a whole text object", "テキストオブジェクトの全体を選ぶ", internal=True)
def select_object(vim: Vim, order: Order) -> Kind:
    start = vim.buffer.clamp(vim.anchor) if vim.visual else vim.cursor
    reach = objects.Reach(vim.walker(), start, vim.visual, order.n, order.name == "vim-select-around")
    found = _reach_for(reach, order.char)
    if order.char == "s" or (order.char in _PAIRS and start == vim.cursor):
        vim.note_jump()
    vim.cursor = reach.cursor.position
    if vim.visual:
        vim.visual, vim.anchor = reach.visual, reach.start
    if not found:
        raise CommandError()
    if vim.pending:
        vim.pending.start = reach.start
    if reach.linewise:
        return Kind.LINEWISE
    vim.keep_on_text()
    return Kind.INCLUSIVE if reach.inclusive else Kind.EXACT if order.char == "t" else Kind.EXCLUSIVE


@action("vim-cancel", "Drop the selection or the operator", "選択やオペレータを取り消す")
def cancel(vim: Vim, order: Order) -> None:
    if vim.visual:
        vim.leave_visual()
        vim.window.goal_column = None
    vim.pending = None


@action("vim-drop-keys", "Drop a half-typed command", "入力途中のコマンドを取り消す", internal=True)
def drop_keys(vim: Vim, order: Order) -> None:
    vim.pending = None


@action("vim-refuse-keys", "Say that keys mean nothing here", "キーに割り当てがないことを知らせる", internal=True)
def refuse_keys(vim: Vim, order: Order) -> None:
    """In Insert mode that stops no macro."""
    keys = order.char
    text = keys and tr(f"{keys} does nothing in kakite", f"{keys} は kakite では使えません")
    if vim.insertion:
        vim.editor.error(text)
    raise CommandError("" if vim.insertion else text)


@action("vim-refuse-operator", "Take a motion, and do nothing", "移動の指定を読み捨てる", internal=True)
def refuse_operator(vim: Vim, order: Order) -> None:
    if vim.visual or vim.pending:
        refuse_keys(vim, order)
    vim.pending = Pending(order, vim.cursor, vim.cursor, vim.goal)


@operation("vim-refuse-operator", repeats=False)
def _refuse_region(vim: Vim, order: Order, region: Region) -> None:
    vim.cursor = region.origin or region.start
    refuse_keys(vim, order)
