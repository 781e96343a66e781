"""From a journal's edits to text."""

import re
from collections.abc import Sequence

from userdata.recovery.records import Contents, Edit

_UNKNOWN = "\udfff"
_FURTHEST_COLUMN = 10_000_000  # a damaged number must not take all the memory


def replay(lines: list[str], edits: Sequence[Edit]) -> int:
    """Apply edits in place, up to the first that does not fit the text. Returns how many were applied."""
    for done, (line, column, end_line, end_column, text) in enumerate(edits):
        if end_line >= len(lines) or column > len(lines[line]) or end_column > len(lines[end_line]):
            return done
        lines[line : end_line + 1] = (lines[line][:column] + text + lines[end_line][end_column:]).split("\n")
    return len(edits)


def recovered_lines(base: list[str], contents: Contents) -> tuple[list[str], bool]:
    """The lines that a save would have written, and whether the whole journal went into them."""
    hidden = contents.header.final_newline
    lines = base[:-1] if hidden and len(base) > 1 and not base[-1] else base[:]
    whole = replay(lines, contents.edits) == len(contents.edits) and not contents.damaged
    return [*lines, ""] if hidden and lines != [""] else lines, whole


def typed_passages(edits: Sequence[Edit]) -> list[str]:
    """What the edits added to a text that is no longer known, by line number, with … for the unknown parts."""
    known: dict[int, str] = {}
    for line, column, end_line, end_column, text in edits:
        head = known.get(line, "").ljust(min(column, _FURTHEST_COLUMN), _UNKNOWN)[:column]
        new = (head + text + known.get(end_line, "")[end_column:]).split("\n")
        if end_line > line or len(new) > 1:
            shift = len(new) - 1 - (end_line - line)
            known = {n + shift * (n > line): old for n, old in known.items() if not line <= n <= end_line}
        known.update(enumerate(new, line))
    passages = sorted((number, text) for number, text in known.items() if text.strip(_UNKNOWN))
    return [f"{number + 1}: {re.sub(_UNKNOWN + '+', '…', text)}" for number, text in passages]
