"""Adding to the number at the cursor."""

import re

from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.vim.base.command import Region, action, operate_on_selection, operation
from editor.vim.base.state import Order, Redo, Vim
from editor.vim.changing.in_place import spans

_WRAP = 1 << 64
_FORMS = {"hex": "0[xX][0-9a-fA-F]+", "bin": "0[bB][01]+", "": "-?[0-9]+", "alpha": "[A-Za-z]"}


def _sum(written: str, amount: int, formats: list[str]) -> str:
    if written.isalpha():
        first = ord("a" if written.islower() else "A")
        return chr(first + max(0, min(ord(written) - first + amount, 25)))
    sign, digits = written[: written.startswith("-")], written.lstrip("-")
    if digits[1:2].isalpha():
        letters = [char for char in digits[1:] if char.isalpha()]
        style = "b" if digits[1] in "bB" else "X" if letters[-1].isupper() else "x"
        value = min(int(digits, 0), _WRAP - 1)
        return digits[:2] + format((value + amount) % _WRAP, f"0{len(digits) - 2}{style}")
    if "octal" in formats and re.fullmatch("0[0-7]+", digits):
        return f"{sign}0{(min(int(digits, 8), _WRAP - 1) + amount) % _WRAP:0{len(digits) - 1}o}"
    value = min(int(digits.lstrip("0")[:21] or 0), _WRAP - 1) * (-1 if sign else 1) + amount
    padded = digits[0] == "0" and "octal" not in formats
    return "-" * (value < 0) + str(abs(value) % _WRAP).zfill(len(digits) * padded)


def _add(vim: Vim, row: int, amount: int, start: int, end: int, col: int = 0) -> tuple[Pos, Pos] | None:
    """Change the first number between `start` and `end` that reaches past `col`, and say where it now lies."""
    formats = vim.options.nrformats.split(",")
    pattern = "|".join(form for name, form in _FORMS.items() if not name or name in formats)
    for found in re.compile(pattern.replace("-?", "") if "unsigned" in formats else pattern).finditer(
        vim.lines[row], start, end
    ):
        if found.end() > col:
            after = vim.splice(row, found.start(), found.end(), _sum(found[0], amount, formats))
            return Pos(row, found.start()), Pos(row, after.col - 1)
    return None


@operation("vim-increment")
@operation("vim-decrement")
@operation("vim-increment-in-steps")
@operation("vim-decrement-in-steps")
def _add_to_each(vim: Vim, order: Order, region: Region) -> None:
    vim.touch()
    step = amount = order.n if "increment" in order.name else -order.n
    for row, start, end in spans(vim, region):
        if _add(vim, row, amount, start, end) and order.name.endswith("steps"):
            amount += step
    vim.cursor = region.start


@action("vim-increment", "Add the count to the number", "数値にカウントを足す")
@action("vim-decrement", "Subtract the count from the number", "数値からカウントを引く")
@action("vim-increment-in-steps", "Add more to each selected line's number", "選択した各行の数値を連番で増やす")
@action("vim-decrement-in-steps", "Take more from each selected line's number", "選択した各行の数値を連番で減らす")
def add(vim: Vim, order: Order) -> None:
    if vim.visual:
        operate_on_selection(vim, order)
        return
    vim.redo = Redo(order)
    vim.touch()
    changed = _add(vim, vim.row, order.n if "increment" in order.name else -order.n, 0, len(vim.line), vim.cursor.col)
    if not changed:
        raise CommandError()
    vim.mark_change(*changed)
    vim.cursor = changed[1]
