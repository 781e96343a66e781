"""A message that git asks for, in which lists, labels and references to issues are narrow by convention."""

import re
from collections.abc import Hashable

from conversion.markup.formats.common import ADDRESSES, BACKTICKS
from conversion.markup.syntax import NO_PROSE, Block, Keys, Line, State, Syntax

_ITEM = re.compile(r"\s*(?:[-*+]|\d+\.) +")
_DIFF = Block("code", "")  # what `git commit -v` shows under its scissors
_TYPES = "feat|fix|docs?|style|refactor|perf|tests?|build|ci|chore|revert|wip|deps|release|api|ui|add|update|remove"
_REFERS = "(?i:fix(?:e[sd])?|close[sd]?|resolve[sd]?|refs?) "  # to an issue


def _read(syntax: Syntax, context: Hashable, text: str) -> tuple[Line, State]:
    if text.startswith("# ") and " >8 " in text:
        return NO_PROSE, State(None, _DIFF)
    if not text.strip() or re.match(r"#(?!\d)", text):
        return NO_PROSE, State()
    item = _ITEM.match(text)
    return Line("item" if item else "text", item.end() if item else 0, len(text), bool(item)), State()


_KEYS = Keys(
    marks="#",
    row=re.compile(""),
    lead=re.compile(r" *[-*+]"),
    late_lead=re.compile(
        rf" *\d+\. |(?:{_TYPES})(?:\(|!?:)|[A-Z][A-Za-z-]+:|BREAKING CHANGE:|\[(?i:{_TYPES})\]|{_REFERS}"
    ),
    label=re.compile(r"[a-z][\w./-]*:"),
    late=re.compile(r"\(#"),
    direct=re.compile(
        rf"(?:#\d+|\(#\d+\)|^(?:{_TYPES})\([^()]*\)?!?:?|^[A-Za-z][\w./()!-]*: ?|^[A-Za-z-]+-by: .*)$", re.ASCII
    ),
)

SYNTAX = Syntax("commit", _read, (*BACKTICKS, *ADDRESSES), _KEYS)
