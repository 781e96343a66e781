"""Re:VIEW, in which many Japanese technical books are written. See doc/format.ja.md in kmuto/review."""

import re
from collections.abc import Hashable

from conversion.markup.formats.common import ADDRESSES, SENTENCE
from conversion.markup.syntax import NO_PROSE, Block, Keys, Leaves, Line, Region, State, Syntax

_HEADING = re.compile(r"(={1,6})(?!=)(\[[^\]]{0,40}\])?(\{[^}]{0,200}\})?(\s*)")
_COMMAND = re.compile(r"//([a-z]+)((?:\[(?:\\.|[^\]\\])*+\])*+)\s*(\{)?")
_ARGUMENT = re.compile(r"\[((?:\\.|[^\]\\])*+)\]")
_ITEM = re.compile(r"\s++(?:\*+|\d{1,9}\.)\s*|\s*+:\s+")
_TABLE_RULE = re.compile(r"[-=]{12}")
_CLOSE = re.compile(r"^//\}\s*$")
_CODE = "list|listnum|emlist|emlistnum|source|cmd|terminal|program|output|embed|graph|image|imgtable|indepimage"
_KINDS = dict.fromkeys(_CODE.split("|"), "code") | {"texequation": "math", "comment": "comment"}
# Blocks of code do not nest, so the next one shows that the last was left open.
_NEXT_BLOCK = re.compile(rf"//(?:{_CODE}|table|note|quote|texequation)(?:\[.*\])?\{{\s*$")
# Which argument is prose, counted from 0, for the commands where it is not the first.
_SECOND = "list|listnum|image|indepimage|numberlessimage|imgtable|table|footnote|endnote|bibpaper|texequation|terminal"
_CAPTIONS = dict.fromkeys(_SECOND.split("|"), 1) | {"graph": 2}
_NO_CAPTION = ("raw", "embed", "tsize", "label", "firstlinenum", "olnum", "source", "comment")


def _read(syntax: Syntax, context: Hashable, text: str) -> tuple[Line, State]:
    """The context is the kind of paragraph that is open; or `ended`, after a line that stands alone."""
    kind = context if context in ("cell", "quote") else None
    if not text or text.isspace() or _TABLE_RULE.match(text):
        return NO_PROSE, State(kind)
    if text.startswith("#@"):
        return Line("comment"), State(context)
    if (found := _HEADING.match(text)) and any(found.groups()[1:]):
        if (found[2] or "").startswith("[/"):
            return NO_PROSE, State()
        return Line("heading", found.end(), len(text), True, len(found[1])), State()
    if _CLOSE.match(text):
        return Line("markup", closes=True), State()
    if found := _COMMAND.match(text):
        return _command(found)
    if kind != "cell" and (found := _ITEM.match(text)):
        return Line("item", found.end(), len(text), True), State("ended" if ":" in found[0] else kind or "item")
    if context == "item" and text[0] in " \t":  # only an indented line goes on with an item
        return Line("text", 0, len(text)), State(context)
    return Line(str(kind or "text"), 0, len(text), context in ("ended", "item")), State(kind)


def _command(found: re.Match[str]) -> tuple[Line, State]:
    name, line = found[1], NO_PROSE
    arguments = list(_ARGUMENT.finditer(found.string, *found.span(2)))
    if name not in _NO_CAPTION and len(arguments) > (caption := _CAPTIONS.get(name, 0)):
        line = Line("note", *arguments[caption].span(1), True)
    if not found[3]:
        return line, State("ended")
    if name in _KINDS:
        return line, State("ended", Block(_KINDS[name], f"//{name}", _CLOSE, _NEXT_BLOCK, SENTENCE, lenient=True))
    kind = "cell" if name.endswith("table") else "quote" if name.endswith("quote") else "ended"
    return line._replace(opens=f"//{name}"), State(kind)


_STYLES = "b|i|u|em|strong|ami|bou|kw|idx|tcy|ins|del|sup|sub|big|small|balloon"
_UNPRINTED = "fn|endnote|hidx|comment|raw|embed"
_CODE_STYLES = "code|tt[ib]?"


def _inline(names: str, leaves: Leaves, kind: str) -> tuple[Region, Region]:
    """In braces, and between two dollar signs or bars."""
    return (
        Region("@", rf"@<(?:{names})>\{{", leaves, kind, close=r"(?:(?<!\\)|(?<=[^\\]\\\\))\}"),
        Region("@", rf"@<(?:{names})>([$|])", leaves, kind, close=r"\1"),
    )


_REGIONS = (
    Region("@", r"@<ruby>\{(?=[^{},]{1,100},[^{}]{0,100}\})", Leaves.BASE),
    Region(",", r",\s*(?P<text>[^{}]{0,100})\}", Leaves.READING, after_base=True),
    Region("@", r"@<br>\{\}", Leaves.BREAK),
    Region("@", r"@<href>\{[^\s,{}]{1,2000},\s*"),
    Region("@", r"@<kw>\{(?P<text>[^{},]{1,100}),[^{}]{0,200}\}"),
    Region("@", rf"@<(?:{_STYLES}|ruby)>\{{"),
    Region("@", rf"@<(?:{_STYLES})>([$|])(?P<text>(?:(?!\1).){{0,300}}+)\1"),
    *_inline(_UNPRINTED, Leaves.NOTHING, "command"),
    *_inline(_CODE_STYLES, Leaves.GAP, "code"),
    *_inline("m", Leaves.GAP, "math"),
    *_inline(r"\w{1,20}", Leaves.GAP, "command"),
    Region("\\", r"\\(?P<text>[\]}\\])"),
    Region("}", r"\}"),
    *ADDRESSES,
)

_IN_CAPTION = (
    rf"(?:(?:{_SECOND})\[[^\]]*\]|graph(?:\[[^\]]*\]){{2}}|(?!(?:{_SECOND}|graph|{'|'.join(_NO_CAPTION)})\[)[a-z]+)"
    r"\[[^\]]+$"
)
_KEYS = Keys(
    indents=True,
    lead=re.compile(r"=+|-+| +(?:\*+|:)|#@?#?"),
    late_lead=re.compile(r" +\d{1,9}\. |//|=+ \d[\d.]* "),
    late=re.compile("@<"),
    direct=re.compile(
        rf"(?:^//(?!{_IN_CAPTION}).*|@<\w*>?|@<(?:ruby|kw)>\{{[^{{}},]*, ?|^#@[a-z].*"
        r"|^=+(?:\[[^\]]*\]?|(?:\[[^\]]*\])?\{[^}]*\}?))$",
        re.ASCII,
    ),
)

SYNTAX = Syntax("review", _read, _REGIONS, _KEYS, cells=re.compile(r"\t+\.?"), ruby=("@<ruby>{", ", ", "}"))
