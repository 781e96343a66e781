"""The leaders of comments and quotations, which filling and wrapping carry on to the next line."""

import re

from editor.vim.base.state import Vim
from editor.vim.scan.walker import indent_length

# Vim's default 'comments'.
_LEADER = re.compile(r"[ \t]*(?:/\*|\*/|//|%|XCOMM|[*#-](?![^ \t])|>(?:[ \t]*>)*)[ \t]*")


def leader_of(vim: Vim, line: str) -> str:
    found = _LEADER.match(line) if "q" in vim.options.formatoptions else None
    return found[0] if found else ""


def continuation(vim: Vim, line: str) -> str:
    """What starts the line that this one is wrapped onto."""
    leader = leader_of(vim, line)
    if leader.strip() == "-":
        return vim.blanks(0, vim.width(leader))
    if leader:
        return leader.replace("/*", " *")
    return vim.blanks(0, vim.width(line[: indent_length(line)])) if vim.options.autoindent else ""
