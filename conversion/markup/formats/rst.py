"""reStructuredText, with Sphinx's common directives. The tests compare this module with docutils."""

import re
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple
from unicodedata import east_asian_width

from conversion.markup.formats.common import ADDRESSES
from conversion.markup.ruby import AOZORA
from conversion.markup.syntax import BLANK, NO_PROSE, Block, Keys, Leaves, Line, Region, State, Syntax

_SURE_UNDERLINE = 4  # characters; a shorter one must be as wide as its title
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1*+\s*$")
_DIRECTIVE = re.compile(r"\.\. +(?:\|[^|]{1,100}\| +)?([\w:+.-]{1,60}?)::(?:\s+|$)")
_CODE = re.compile(
    "code|code-block|sourcecode|raw|literalinclude|include|parsed-literal|toctree|highlight|graphviz|digraph|uml"
    "|mermaid|blockdiag|doctest|test(?:code|setup|output)|ipython|productionlist|image|index|meta|auto[a-z]+"
)
_TITLED = re.compile(
    "note|tip|hint|warning|caution|danger|error|attention|important|admonition|seealso|todo|topic|sidebar|rubric"
    "|(?:list-|csv-)?table|contents|replace|centered"
)
_FOOTNOTE = re.compile(r"\.\. +\[[^\]\s]{1,100}\](?:\s+|$)")
_TARGET = re.compile(r"\.\. +_|__ ")
_COMMENT = re.compile(r"\.\.(?:\s|$)")
_FIELD = re.compile(r":[^:`\s][^:`]{0,100}:(?:\s+|$)")
_ITEM = re.compile(r"(?:(?:[-+*•]|\(?(?:\d{1,9}|#|[A-Za-z])\)|(?:\d{1,9}|#|[a-z])\.)(?:\s+|$)){1,8}")
_TABLE_RULE = re.compile(r"\+[-=][-=+]*\+\s*$|=+(?: +=+)+\s*$")
_DOCTEST = Block("code", "", stop=BLANK)


class _Context(NamedTuple):
    indent: int = 0  # of the text of the paragraph that is open
    lines: int = 0  # that it has so far
    width: int = 0  # of its first line in cells, if that could be a title
    overline: str = ""
    is_table: bool = False
    leads_in: bool = False  # it ends in ::, so what is indented after it is code


_TOP = State(_Context())


@lru_cache(64)
def _indented(kind: str, indent: int) -> Block:
    """The lines that are indented further than this."""
    tab = "" if indent < 8 else rf"\t{{0,{indent // 8}}}"
    return Block(kind, "", stop=re.compile(rf"(?: {{0,{indent}}}|{tab})\S"))


def _read(syntax: Syntax, context: Hashable, text: str) -> tuple[Line, State]:
    above = context if isinstance(context, _Context) else _Context()
    start, end = len(text) - len(text.lstrip(" \t")), len(text.rstrip())
    if start >= end:
        return NO_PROSE, State(_TOP.context, _indented("code", above.indent)) if above.leads_in else _TOP
    indent = len(text[:start].expandtabs())
    if not start and _ADORNMENT.match(text):
        if above.lines == 1 and above.width and end >= min(above.width, _SURE_UNDERLINE):
            return Line("underline", level=text[0] + above.overline), _TOP
        if not above.lines and text[:end] not in ("::", "..") and end > 1:
            return NO_PROSE, State(_Context(overline=text[0]))
    if _TABLE_RULE.match(text, start):
        return NO_PROSE, State(_Context(is_table=True))
    if above.is_table:
        return Line("cell", start, end), State(above)
    goes_on = above.lines > 0 and indent == above.indent
    kind = "text"
    if not goes_on:
        if item := _ITEM.match(text, start):
            kind, indent, start = "item", indent + item.end() - start, min(item.end(), end)
        if text.startswith(("..", "__ "), start) and (explicit := _explicit(text, start, end, indent)):
            return explicit
        if text.startswith(">>> ", start):
            return Line("code"), State(_TOP.context, _DOCTEST)
    if text.startswith("| ", start) and not goes_on:
        return Line("quote", start + 2, end, True), _TOP
    if (not goes_on or indent) and (field := _FIELD.match(text, start)):
        return Line("note", min(field.end(), end), end, True), _TOP
    leads_in = text.endswith("::", start, end)
    could_be_title = not goes_on and (not indent or bool(above.overline) or text[0].isalnum())  # as 1. 序論 is
    width = sum(1 + (east_asian_width(char) in "WF") for char in text[:end][:_SURE_UNDERLINE]) if could_be_title else 0
    after = _Context(indent, above.lines + 1 if goes_on else 1, width, above.overline, False, leads_in)
    return Line(kind, start, end - 2 * leads_in, not goes_on), State(after)


def _explicit(text: str, start: int, end: int, indent: int) -> tuple[Line, State] | None:
    """A directive, a footnote, a link's target or a comment."""
    if found := _DIRECTIVE.match(text, start):
        if found[1] == "math" or _CODE.fullmatch(found[1]):
            kind = "math" if found[1] == "math" else "code"
            return Line(kind), State(_TOP.context, _indented(kind, indent))
        if not _TITLED.fullmatch(found[1]):
            return NO_PROSE, _TOP
    if found := found or _FOOTNOTE.match(text, start):
        return Line("note", min(found.end(), end), end, True), State(_Context(indent + 3, 1))
    if _TARGET.match(text, start):
        return NO_PROSE, _TOP
    if _COMMENT.match(text, start):
        block = _indented("comment", indent)
        # Two dots alone, and a blank line after them, only part what is above from what is below.
        block = block._replace(stop=re.compile(rf"{block.stop.pattern}|\s*$")) if end == start + 2 else block
        return Line("comment", fresh=True), State(_TOP.context, block)
    return None


_ROLE = "[A-Za-z][A-Za-z:+-]{0,30}"
_PROSE_ROLES = "term|dfn|emphasis|strong|abbr|guilabel|menuselection|index|title"
_REGIONS = (
    Region("\\", r"\\\s"),
    Region("\\", r"\\(?P<text>.)"),
    Region("`", "``", Leaves.GAP, "code", close="``"),
    Region(":", ":math:`", Leaves.GAP, "math", close="`"),
    Region(":", r":ruby:`(?=[^`<>]{1,50}<[^`<>]{1,100}>`)", Leaves.BASE),
    Region("<", r"<(?P<text>[^`<>]{1,100})>`", Leaves.READING, after_base=True),
    Region(":", rf":{_ROLE}:`(?P<text>[^`<>]{{1,300}}+)<[^`<>]{{1,2000}}>`"),
    Region(":", rf":(?:{_PROSE_ROLES}):`(?P<text>[^`]{{1,300}})`"),
    Region(":", rf":(?:{_PROSE_ROLES}):`"),
    Region(":", f":{_ROLE}:`", Leaves.GAP, "command", close="`"),
    Region("`", r"`(?P<text>[^`<>]{0,300}+)(?:<[^`<>]{1,2000}>)?`_{0,2}"),
    Region("[", r"\[(?:#[\w-]{0,40}|\d{1,4}|\*)\]_"),
    Region("[", r"\[[\w.-]{1,40}\]_", Leaves.GAP),
    *AOZORA,
    Region("|", r"\|[^\s|][^|]{0,60}\|_{0,2}", Leaves.GAP),
    Region("*", r"(?<=\s)\*++(?=\s)", Leaves.ITSELF),
    Region("*", r"\*+"),
    Region("_", r"(?<=\w)__?(?!\w)"),
    *ADDRESSES,
)

_OPTIONS = "width|height|scale|align|name|class|target|widths|header-rows|figclass|figwidth|maxdepth|language"
_KEYS = Keys(
    marks="*`_|\\",
    indents=True,
    lead=re.compile(r"""\s*(?:\* -|[-+*:]|#\.?|\.\.?|>+|\+[-=+]*|=[= ]*)|([-=~^"'+#*.:])\1*"""),
    late_lead=re.compile(r"\s*(?:\(?\d{1,9}[.)]|\d[\d.]+) "),
    row=re.compile(r"[\s>]*\|"),
    late=re.compile(r"::|:[a-z][a-z:-]*:`|\[#|\[[\w.*-]+\]_"),
    spaced=re.compile(r"[ *`|]|::|:[a-z][a-z:-]*:`|\[#|\[[\w.*-]+\]_|<"),
    direct=re.compile(
        rf"(?:^\s*\.\. (?!\[[^\]]+\] +\S|(?:\|[^|]+\| +)?(?:{_TITLED.pattern}):: +\S).*"
        rf"|^\s*:(?:[\w-]+(?:: ?)?|(?:{_OPTIONS}): .*)|\[#[\w-]*\]?|`[^`]*<[^`>]*>?)$",
        re.ASCII,
    ),
)

SYNTAX = Syntax("rst", _read, _REGIONS, _KEYS, cells=re.compile(r"\||  +"))
