"""Filling paragraphs with `gq`, and aligning the leaders of comments and quotations."""

import re
from bisect import bisect_right

from editor.text.bulk import Edit
from editor.text.fill import break_line, is_break, needs_space
from editor.text.lines import difference
from editor.text.position import Pos
from editor.vim.base.command import Region, operator
from editor.vim.base.state import Order, Vim
from editor.vim.changing.leaders import Leader, continuation, indent_like, item_end, leader_of
from editor.vim.ex.shell import filter_rows
from editor.vim.scan.prose import starts_paragraph
from editor.vim.scan.walker import BLANKS, indent_length

_WIDEST = 79


def _is_text(line: str, leader: Leader) -> bool:
    return bool(line[len(leader.text) :].strip(BLANKS)) and not starts_paragraph(line) and not leader.has("e")


def _goes_on(first: Leader, second: Leader) -> bool:
    """Whether lines with these leaders are of one paragraph."""
    if first.has("f"):
        return not second.text
    return second.has("m") if first.has("s") else _signs(first) == _signs(second)


def _signs(leader: Leader) -> str:
    return "".join(leader.text.split())


def _paragraphs(vim: Vim, lines: list[str]) -> list[list[str]]:
    """Runs of lines that fill together. A line that holds no text, or only a leader, is a run of its own."""
    runs: list[list[str]] = []
    previous: Leader | None = None
    for line in lines:
        leader = leader_of(vim, line)
        is_text = _is_text(line, leader)
        if previous and is_text and _goes_on(previous, leader) and not item_end(vim, line, leader):
            runs[-1].append(line)
        else:
            runs.append([line])
        previous = leader if is_text else None
    return runs


def _later_lead(vim: Vim, lines: list[str], leader: Leader) -> str:
    """With the flag `2`, a paragraph's second line gives the indent of those after it."""
    if vim.options.formats("2") and lines[1:] and not leader.text:
        return indent_like(vim, lines[1])
    return continuation(vim, lines[0], leader)


def _fill(vim: Vim, lines: list[str], width: int) -> list[str]:
    leader = leader_of(vim, lines[0])
    if not _is_text(lines[0], leader):
        return lines
    indent = indent_length(lines[0])
    start = max(indent, len(leader.text), item_end(vim, lines[0], leader))
    lead, parts = indent_like(vim, lines[0]) + lines[0][indent:start], [lines[0][start:]]
    size = len(parts[0])
    unbroken: list[int] = []  # the start and the end of each stretch that stays together
    for line in lines[1:]:
        last, more, gap = parts[-1][-1], line[len(leader_of(vim, line).text) :].lstrip(BLANKS), ""
        after_english = last in ".,;:!?"
        if last not in BLANKS and more[0] != ")" and (after_english or needs_space(last, more)):
            gap = "  " if vim.options.joinspaces and last in ".!?" else " "
        parts.append(gap + more)
        size += len(parts[-1])
        if after_english and vim.width(more) <= width:  # a Japanese line among English ones moves as one word
            unbroken += size - len(more) + 1, size

    def rule(text: str, col: int) -> bool:
        return is_break(text, col) and (text[col] in BLANKS or bisect_right(unbroken, col) % 2 == 0)

    text, later = "".join(parts), _later_lead(vim, lines, leader)
    filled = break_line(text, width, lead, later, vim.tab_width, rule if unbroken else is_break)
    if later and not (leader.text or vim.options.autoindent) and filled[2:]:  # only autoindent carries an indent on
        filled[1:] = break_line(text[len(filled[0]) - len(lead) :].lstrip(BLANKS), width, later, "", vim.tab_width)
    return filled


def _follow(vim: Vim, old: list[str], new: list[str], row: int, col: int) -> tuple[int, int]:
    """Where a character of a paragraph lies after filling, found by counting the non-blanks before it."""
    read = [*old[:row], old[row][:col]]
    ink = sum(len(re.sub(r"[ \t]", "", line[len(leader_of(vim, line).text) :])) for line in read)
    if not row and new[0].startswith(old[0][: col + 1]):
        return row, col
    for down, line in enumerate(new):
        for at in range(len(leader_of(vim, line).text), len(line)):
            ink -= line[at] not in BLANKS
            if ink < 0:
                return down, max(0, at - old[row].startswith((" ", "\t"), col))
    return len(new) - 1, len(new[-1])


@operator("vim-format", "Fill lines to the text width", "行の長さをそろえて整形する", on_lines=True)
@operator("vim-format-in-place", "Fill lines, keeping the cursor", "カーソルを動かさずに整形する", on_lines=True)
def format_lines(vim: Vim, order: Order, region: Region) -> None:
    if vim.options.formatprg and order.name == "vim-format":
        vim.go_to_text(filter_rows(vim, vim.options.formatprg, region.rows))
        return
    vim.cursor = origin = kept = region.origin or region.start
    vim.touch()
    width = vim.options.textwidth or min(_WIDEST, max(1, vim.window.text_width - 1))
    row = old_row = region.start.line
    source, edits = vim.rewrite(row, region.last.line), list[Edit]()
    with vim.editor.interruptible():
        paragraphs = [(old, _fill(vim, old, width)) for old in _paragraphs(vim, source.lines)]
    for old, new in paragraphs:
        if origin.line >= old_row + len(old):
            kept = Pos(kept.line + len(new) - len(old), kept.col)
        elif origin.line >= old_row and new != old:
            down, col = _follow(vim, old, new, origin.line - old_row, origin.col)
            kept = Pos(row + down, col)
        if len(new) == len(old):
            pairs = enumerate(zip(old, new, strict=True), old_row)
            edits += (difference(one, other, source.span(at)[0]) for at, (one, other) in pairs if one != other)
        else:
            edits.append((source.span(old_row)[0], source.span(old_row + len(old) - 1)[1], "\n".join(new)))
        row, old_row = row + len(new), old_row + len(old)
    source.edit_all(edits)
    vim.go_to_text(row - 1 + region.backed_up)
    vim.mark_change(region.start, vim.cursor)
    if order.name == "vim-format-in-place":
        vim.cursor = kept
