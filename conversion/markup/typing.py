"""Which keys are markup where they are typed. `before` is the line up to the cursor, with any reading."""

import re

from conversion.markup.scanning import Open, Span, scan
from conversion.markup.syntax import Syntax

_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
# 「語」（ご） is ordinary prose, so a link shows itself only by its address, or by a whole file name.
_LINK_TARGET = re.compile(r"\((?:(?:https?|mailto):|www\.|\.{0,2}/|#|[\w/-]+\.[a-z]{2,4}[#)])", re.ASCII)


def region_of(syntax: Syntax, block: Open | None, before: str, after: str = "") -> Span | None:
    """The region that holds the last character of `before`, or the block in which an empty line lies."""
    spans, _ = scan(syntax, before, block, typing=True)
    if not spans or (span := spans[-1]).end < len(before) or span.region.prose:
        return None
    if span.region.kind == "math" and not span.region.block and not span.closed:
        # A price, as in $5の本, opens nothing.
        closes = any(each.start == span.start for each in scan(syntax, before + after, block)[0])
        return span if closes or not _JAPANESE.search(before, span.start) else None
    return span


def is_mark(syntax: Syntax, before: str, key: str) -> bool:
    if key == " ":
        return bool(before.strip()) and (before[-1] in syntax.marks + "]" or bool(syntax.lead.fullmatch(before)))
    closes_bracket = key == "]" and before.count("[") > before.count("]")
    return key in syntax.marks or closes_bracket or bool(syntax.lead.fullmatch(before + key))


def starts_link_target(keys: str) -> bool:
    """Whether these keys, typed after 」, are the address of a link."""
    return _LINK_TARGET.fullmatch(keys) is not None


def link_marks(line: str) -> dict[int, str]:
    """For a line that ends in 「text」, the places of the marks that make it a link's text, and those marks."""
    depth = 0
    for at in reversed(range(len(line)) if line.endswith("」") else ()):
        depth += (line[at] == "」") - (line[at] == "「")
        if not depth:
            is_image = re.search(r"(?:^|\s)！$", line[:at])
            return ({at - 1: "!"} if is_image else {}) | {at: "[", len(line) - 1: "]"}
    return {}
