"""Org. A block with no end before the next heading is no block, as in Emacs."""

import re
from collections.abc import Hashable

from conversion.markup.formats.common import ADDRESSES, BLANK_OR_SENTENCE, DOLLARS, display, is_display
from conversion.markup.formats.latex import FORMULAS
from conversion.markup.lines import prose_line
from conversion.markup.ruby import AOZORA
from conversion.markup.syntax import BLANK, NO_PROSE, Block, Keys, Leaves, Line, Region, State, Syntax

_HEADING = re.compile(r"(\*++) +")
_TAGS = re.compile(r"\s(?::[\w@#%]+)+:\s*$")
_BEGIN = re.compile(r"(?i:#\+begin_(\w+))")
_END = re.compile(r"(?i:#\+end_)")
_KINDS = {"src": "code", "example": "code", "export": "code", "comment": "comment"}
_DRAWER = re.compile(r"(?i::(?:properties|logbook):)\s*$")
_PROSE_KEYWORD = re.compile(r"(?i:#\+(?:(?:sub)?title|caption|description|author):)\s*")
_FIXED_WIDTH = re.compile(r":(?:\s|$)")
_COMMENT = re.compile(r"#(?:\s|$)")
_MARKUP = re.compile(r"#\+|:[\w-]+:\s*$|(?:SCHEDULED|DEADLINE|CLOSED|CLOCK):|-{5,}\s*$|\|-")
_ITEM = re.compile(r"(?:[-+*]|\d{1,9}[.)])\s+(?:\[[ X-]\]\s+)?")
_FOOTNOTE = re.compile(r"\[fn:[\w-]+\]\s*")
_TOP = State()


def _read(syntax: Syntax, context: Hashable, text: str) -> tuple[Line, State]:
    start, end = len(text) - len(text.lstrip(" \t")), len(text)
    if BLANK.match(text, start):
        return NO_PROSE, _TOP
    if found := _HEADING.match(text):
        tags = _TAGS.search(text, max(found.end(), end - 200))
        return Line("heading", found.end(), tags.start() if tags else end, True, len(found[1])), _TOP
    if found := _BEGIN.match(text, start):
        if not (kind := _KINDS.get(found[1].lower())):
            return Line("markup", opens=found[0]), State("quote" if found[1].lower() in ("quote", "verse") else None)
        close = re.compile(rf"^\s*(?i:#\+end_{found[1].lower()})\b.*")
        return NO_PROSE, State(None, Block(kind, found[0], close, _HEADING, BLANK_OR_SENTENCE, lenient=True))
    if _END.match(text, start):
        return Line("markup", closes=True), _TOP
    if _DRAWER.match(text, start):
        close = re.compile(r"^\s*(?i::end:)\s*$")
        return NO_PROSE, State(None, Block("settings", text.strip(), close, _HEADING, BLANK_OR_SENTENCE, lenient=True))
    if found := _PROSE_KEYWORD.match(text, start):
        return Line("note", found.end(), end, True), State("ended")
    if _FIXED_WIDTH.match(text, start):
        return Line("code"), _TOP
    if _COMMENT.match(text, start):
        return Line("comment", fresh=True), _TOP
    if _MARKUP.match(text, start):
        return NO_PROSE, _TOP
    if text.startswith("|", start):
        return Line("cell", start, end), _TOP
    if found := _ITEM.match(text, start) or _FOOTNOTE.match(text):
        return prose_line(syntax, None, text, Line("item" if found.re is _ITEM else "note", found.end(), end, True))
    kind = "quote" if context == "quote" else "text"
    return prose_line(syntax, kind, text, Line(kind, start, end, context == "ended"))


def _display(opening: re.Match[str]) -> Block | None:
    rest = opening.string[opening.end() :]
    return display("$$", r"\$\$")._replace(stop=BLANK) if is_display(rest, 0, len(rest)) else None


# Org wants a space on either side of these marks. Japanese writers often leave it out, and mean the same.
_BEFORE, _AFTER = "(?<![A-Za-z0-9])", "(?![A-Za-z0-9])"
_REGIONS = (
    *FORMULAS,
    Region("\\", r"\\\\", Leaves.BREAK),
    Region("\\", r"\\[A-Za-z]+(?:\{\})?", Leaves.GAP),
    Region("$", r"\$\$", Leaves.GAP, "math", close=r"\$\$", accepts=is_display, block=_display),
    Region("$", r"\$\$", Leaves.ITSELF),
    DOLLARS,
    *AOZORA,
    Region("[", r"\[\[[^\[\]]{1,2000}\]\[(?P<text>[^\[\]]{0,500})\]\]"),
    Region("[", r"\[\[", Leaves.GAP, "link", close=r"\][\[\]]"),
    Region("[", r"\[fn:[\w-]{0,40}:", Leaves.ASIDE, pair="[]", paragraph="note"),
    Region("[", r"\[fn:[\w-]{1,40}\]|\[#[A-C]\]|\[\d{0,4}(?:%|/\d{0,4})\]"),
    Region("[<", r"\[cite[:/][^\[\]]{1,300}\]|[\[<]\d{4}-\d\d-\d\d[^\[\]<>]{0,40}[\]>]", Leaves.GAP),
    Region("=~", rf"{_BEFORE}([=~])(?=[!-~])(?:(?!\1)[ -~]){{1,300}}+(?<! )\1{_AFTER}", Leaves.GAP),
    Region("=~", r"(?<![^\s(])([=~])(?!\s)(?:(?!\1).){1,300}+(?<!\s)\1(?![^\s.,;:!?)、。])", Leaves.GAP),
    Region("/_+", r"(?<![^\s(])([/_+])(?!\s)(?P<text>(?:(?!\1).){1,300}+)(?<!\s)\1(?![^\s.,;:!?)、。])"),
    Region("*", r"(?<=\s)\*++(?=\s)", Leaves.ITSELF),
    Region("*", r"\*+"),
    Region("{", r"\{\{\{", Leaves.GAP, close=r"\}\}\}"),
    Region("@", "@@[a-z]{1,10}:", close="@@"),
    Region(":", r"(?<= )::(?=\s)", Leaves.BREAK),
    *ADDRESSES,
)

_KEYS = Keys(
    marks="*_|\\",
    lead=re.compile(r"\*+|\s*(?:[#:]|[-+](?: +\[[ X]\]? ?)?|-+|\|[-+|\s]*)"),
    late_lead=re.compile(
        r"\s*(?:\d{1,9}[.)] |[-+] +\[(?:X\])? )|\*+ (?:TODO|DONE|NEXT|WAIT(?:ING)?|\d[\d.]*) "
        r"|\s*(?:SCHEDULED|DEADLINE|CLOSED):"
    ),
    row=re.compile(r"[\s>]*\|"),
    late=re.compile(r"\[(?:\[|fn:|cite:|#)|[<\[]\d{4}-|::|(?<=\s)\[(?:\d*/\d*|\d*%)\]"),
    spaced=re.compile(r"[*/+=~_:|]|\[(?:[\[#]|fn:|(?:\d*/\d*|\d*%)\])|<\d{4}-"),
    direct=re.compile(
        r"(?:^\s*#\+(?!(?i:(?:sub)?title|caption|description|author):\s*\S).*|^\s*:[\w-]+:?"
        r"|^\*+ .* :[!-~]*|^\s*[-+] .* ::? ?|^\s*(?:SCHEDULED|DEADLINE|CLOSED): ?"
        r"|\[fn:[\w-]*[:\]]?|\[(?:cite:|#)[^\]]*\]?|[<\[]\d{4}-[^\]>]*[\]>]?"
        r"|(?<!\S)([=~])(?:(?!\s)(?:(?!\1).)+\1?)?|(?<=\s)[/+]|(?<!\S)([/+])[^\s/+][^/+]*\2)$"
    ),
)

SYNTAX = Syntax("org", _read, _REGIONS, _KEYS, cells=re.compile(r"\|"))
