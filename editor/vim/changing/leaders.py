"""The leaders of comments, quotations and list items, which new lines, filling and wrapping carry on."""

import re
from functools import lru_cache
from typing import NamedTuple

from editor.vim.base.state import Vim
from editor.vim.scan.walker import BLANKS, indent_length
from editor.vim.searching.regexp import compile_pattern

_PART = re.compile(r"([nbfsmexO]|-?[0-9])*:.+")


class _Part(NamedTuple):
    """One item of the option `comments`."""

    flags: str
    sign: str
    pattern: re.Pattern[str]
    middle: str  # if it is one of a start, a middle and an end, as in /* * */
    end: str


class Leader(NamedTuple):
    text: str = ""  # with the indent before it and the blanks after it
    part: _Part | None = None

    def has(self, flag: str) -> bool:
        return self.part is not None and flag in self.part.flags


@lru_cache(maxsize=8)
def comment_parts(comments: str) -> list[_Part]:
    """Raises ValueError. An end is tried before its middle, which it may start with."""
    items = [item.replace("\\,", ",") for item in re.split(r"(?<!\\),", comments) if item]
    if not all(map(_PART.fullmatch, items)):
        raise ValueError(comments)
    pairs, parts = [item.split(":", 1) for item in items], []
    for index, (flags, sign) in enumerate(pairs):
        first = index - ("m" in flags) - 2 * ("e" in flags)
        if set(flags) & set("sme") and not (0 <= first < len(pairs) - 2 and "s" in pairs[first][0]):
            raise ValueError(comments)
        middle, end = (pairs[first + 1][1], pairs[first + 2][1]) if set(flags) & set("sme") else ("", "")
        blank_before = r"(?<=[ \t])" * (sign[0] in BLANKS)
        pattern = r"[ \t]*" + blank_before + re.escape(sign.lstrip(BLANKS)) + r"(?![^ \t])" * ("b" in flags) + r"[ \t]*"
        parts.append(_Part(flags, sign.lstrip(BLANKS), re.compile(pattern), middle, end))
    return sorted(parts, key=lambda part: "e" not in part.flags)


def find_leader(vim: Vim, line: str) -> Leader:
    parts = comment_parts(vim.options.comments)
    for part in parts:
        if found := part.pattern.match(line):
            end, nesting = found.end(), [each for each in parts if "n" in each.flags and "n" in part.flags]
            while inner := next(filter(None, (each.pattern.match(line, end) for each in nesting)), None):
                if inner.end() == end:
                    break
                end = inner.end()
            return Leader(line[:end], part)
    return Leader()


def leader_of(vim: Vim, line: str, flag: str = "q") -> Leader:
    """The line's leader, if `formatoptions` has the flag that makes it count."""
    return find_leader(vim, line) if vim.options.formats(flag) else Leader()


def indent_like(vim: Vim, line: str) -> str:
    return vim.blanks(0, vim.width(line[: indent_length(line)]))


def next_leader(vim: Vim, line: str, leader: Leader, above: bool = False) -> str:
    """What a leader gives the line below its own, or above. Empty if the comment does not go on there."""
    text, part = leader
    if part is None or (above and set(part.flags) & set("sfO")) or (leader.has("e") and not above):
        return ""
    if part.end and not leader.has("e") and not above and part.end in line[len(text) :]:
        return ""
    indent, gap = indent_length(text), text[len(text.rstrip(BLANKS)) :]
    start = indent_like(vim, text) if vim.options.autoindent else text[:indent]
    if leader.has("f"):
        return vim.blanks(0, vim.width(text)) if vim.options.autoindent else start + " " * len(part.sign) + gap
    if leader.has("s"):
        offset = int(found[0]) if (found := re.search("-?[0-9]", part.flags)) else 0
        spare = max(0, len(part.sign) - len(part.middle) - max(0, offset))
        return vim.blanks(0, max(0, vim.width(text[:indent]) + offset)) + part.middle + (" " * spare + gap or " ")
    if leader.has("e"):
        return start + part.middle + " "
    return start + text[indent:] + " " * (leader.has("m") and not gap)


def item_end(vim: Vim, line: str, leader: Leader) -> int:
    """Where the text of a numbered item starts, with the flag `n`. 0 if the line starts none."""
    if not vim.options.formats("n"):
        return 0
    pattern, body = compile_pattern(vim.options.formatlistpat), line[len(leader.text) :]
    found = pattern.regex.search(body)
    return len(leader.text) + pattern.span(found)[1] if found and pattern.span(found)[1] < len(body) else 0


def continuation(vim: Vim, line: str, leader: Leader) -> str:
    """What starts the line that this one is wrapped onto."""
    lead = next_leader(vim, leader.text, leader)
    if end := item_end(vim, line, leader):
        cells = vim.width(line[:end])
        return lead + " " * (cells - vim.width(lead)) if lead.strip(BLANKS) else vim.blanks(0, cells)
    return lead or (indent_like(vim, line) if vim.options.autoindent else "")
