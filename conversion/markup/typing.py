"""Which keys are markup where they are typed. `text` is the line up to the cursor, with any reading."""

import re
from collections.abc import Iterable

from conversion.markup.formats.common import DOLLARS
from conversion.markup.lines import read_line
from conversion.markup.scanning import Span, scan
from conversion.markup.syntax import PROSE_KINDS, Keys, Line, State, Syntax

MARK = "mark"  # the last key is markup, and ends it
_REACH = 300  # characters before the cursor in which markup that is half typed may have begun
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")
_PRICE = re.compile(r"\$[\d,.]+ [A-Za-z]")
# A figure and the first letters of a particle. $2x is mathematics at once, and $2n once a sign follows.
_PRICE_GOING_ON = re.compile(r"\$\d[\d,.]*[dghkmnstwy][a-z]{0,2}$")
_FACTOR = re.compile(r"(?<![$\\])\$\d[\d.]*$")
_VARIABLES = re.compile(r"[dghkmnstwy](?:[b-df-hj-np-tv-z]?[-+=*/^_\\$()<> ]|[a-z]{1,2}[+=^\\])")
_PROSE_SETTING = re.compile(r"""(?:(?:sub)?title|description|summary|abstract) *[:=] .*[^"']$""")
# 「語」（ご） is ordinary prose, so a link shows itself only by its address, or by a whole file name.
_LINK_TARGET = re.compile(r"\((?:(?:https?|mailto):|www\.|\.{0,2}/|#|[\w/-]+\.[a-z]{2,4}[#) ])", re.ASCII)
_IMAGE = re.compile(r"\.(?:png|jpe?g|gif|svg|webp)\b")
_LINK_NAME = re.compile(r"\[(?:\d{0,3}|(?P<word>[a-z]{1,10}(?:[-_.\d][\w.-]*)?))\]", re.ASCII)


def settled(syntax: Syntax, state: State, below: Iterable[str]) -> State:
    """The state in which to type. A block that seems left open by mistake counts only if a line `below` closes it."""
    if not (state.block and state.block.lapsed):
        return state
    later = state
    for text in below:
        line, later = read_line(syntax, later, text)
        if line.ends_block:
            return State(state.context) if line.cuts_short else state
    return State(state.context)


def markup_at(syntax: Syntax, state: State, text: str, after: str = "") -> str:
    """The kind of direct input that the last character of `text` lies in; or MARK; or nothing, in prose."""
    assert syntax.keys
    keys, probe = syntax.keys, text
    if state.block and state.block.kind == "comment" and not keys.direct_comments:
        state = State(state.context)
    elif state.block and state.block.kind == "settings" and re.fullmatch(r"[\w-]+", text, re.ASCII):
        probe += ":"  # the name of a setting, as far as it has been typed
    line, _ = read_line(syntax, state, probe)
    if line.kind in ("code", "math", "settings") or (line.kind == "comment" and keys.direct_comments):
        if line.kind == "settings" and _PROSE_SETTING.match(text):
            return ""
        return MARK if line.ends_block and not line.cuts_short else line.kind
    span = _last_span(syntax, text, after, line)
    if span and not span.closed:
        return span.region.kind
    if keys.direct.search(text, max(0, len(text) - _REACH)):
        return "command"
    return MARK if span else ""


def _last_span(syntax: Syntax, text: str, after: str, line: Line) -> Span | None:
    start = line.start if line.kind in PROSE_KINDS else 0
    while spans := [span for span in scan(syntax, text, start, typing=True) if span.end == len(text)]:
        span = spans[0]
        if span.region.back or span.region.paragraph == "comment":
            return None
        if span.closed or not _is_stray_dollar(syntax, span, text, after):
            return span
        start = span.opening.end()
    return None


def _is_stray_dollar(syntax: Syntax, span: Span, text: str, after: str) -> bool:
    """A price, as in $5の本, opens nothing; nor does $$ as a word of a sentence."""
    if text[span.start] != "$":
        return False
    is_word = text.startswith("$$ ", span.start) and _JAPANESE.search(text, 0, span.start)
    is_price = _PRICE.match(text, span.start) or (span.region is DOLLARS and _PRICE_GOING_ON.match(text, span.start))
    if not (is_word or is_price or _JAPANESE.search(text, span.start)):
        return False
    closed = next(scan(syntax, text + after[:_REACH], span.start), None)
    return not (closed and closed.start == span.start and closed.region.kind)


def is_mark(keys: Keys, text: str, key: str) -> bool:
    """Whether `key`, typed after `text`, is markup by itself."""
    is_short = len(text) < _REACH
    if key == " ":
        if not text.strip(" "):
            return keys.indents
        return text[-1] in keys.marks + "]" or (is_short and bool(keys.lead.fullmatch(text)))
    closes_bracket = key == "]" and text.count("[") > text.count("]")
    return key in keys.marks or closes_bracket or (is_short and bool(keys.lead.fullmatch(text + key)))


def starts_link_target(keys: str) -> bool:
    """Whether these keys, typed after 」, are the address of a link."""
    return _LINK_TARGET.fullmatch(keys) is not None


def names_link(line: str, keys: str, is_romaji: bool) -> bool:
    """Whether these keys, typed after a line that ends in 」, are a link's [name]. 「1」「2」 is prose."""
    found = _LINK_NAME.fullmatch(keys)
    return bool(found and not (found["word"] and is_romaji) and _JAPANESE.search(line, line.rfind("「") + 1))


def goes_on_formula(syntax: Syntax, text: str, keys: str) -> bool:
    """Whether `keys` show that the $2 at the end of `text` was no price, as n+ does and no does not."""
    return bool(_VARIABLES.fullmatch(keys) and _FACTOR.search(text) and DOLLARS in syntax.regions)


def link_marks(line: str, target: str) -> dict[int, str]:
    """For a line that ends in 「text」, the places of the marks that make it a link's text, and those marks."""
    depth = 0
    for at in reversed(range(len(line)) if line.endswith("」") else ()):
        depth += (line[at] == "」") - (line[at] == "「")
        if not depth:
            is_image = re.search("！$" if _IMAGE.search(target) else "(?:^|[^ぁ-ヿ一-鿿])！$", line[:at])
            return ({at - 1: "!"} if is_image else {}) | {at: "[", len(line) - 1: "]"}
    return {}
