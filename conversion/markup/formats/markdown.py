"""Markdown: CommonMark, with the tables, footnotes, citations, mathematics and front matter that sites add to it.

markdown-it-py reads only whole documents, and a key cannot wait for that. The tests compare this module with it.
"""

import re
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from conversion.markup.formats.common import ADDRESSES, BACKTICKS, DOLLARS, display, is_display
from conversion.markup.lines import prose_line
from conversion.markup.ruby import AOZORA, HTML, heading_level
from conversion.markup.syntax import BLANK, NO_PROSE, Block, Keys, Leaves, Line, Region, State, Syntax

_QUOTE = 0  # a container that is not an item
_CODE_INDENT = 4  # columns
_DEEPEST = 20  # containers

_INDENT = re.compile(" *")
_MAY_BE_MARKUP = re.compile(r"[\s>#`~<$\[|:!{=_*+\d-]")
_QUOTE_MARK = re.compile(" {0,3}> ?")
_ITEM = re.compile(r"(?:[-+*]|([0-9]{1,9})[.)])(?= |$)")
_NOTE = re.compile(r"\[\^[^\]\s]{1,100}\]: *|(?:!!!|\?\?\?\+?) +[a-z]+ *")  # a footnote, or MkDocs's admonition
_TASK = re.compile(r"\[[ xX]\] +")
_RULE = re.compile(r"([-*_])(?: *+\1){2,}+\s*$")
_UNDERLINE = re.compile(r"(?:=+|-+)\s*$")
_HEADING = re.compile(r"(#{1,6})(?:[ \r]+|$)")
_HEADING_END = re.compile(r"(?:^| )#++\s*$")
_FENCE = re.compile(r"(`{3,}+)[^`]*$|(~{3,})")
_DEFINITION = re.compile(r"""\[[^\]]{1,999}\]: *+\S++(?: +["'(].*+)?\s*$""")
_TABLE_RULE = re.compile(r"(?=.*\|)(?=.*-)[-:| ]+\s*$")
_DIRECTIVE = re.compile(r":::[ -~]*+\s*$|\[!\w+\]\s*$")
_DETAILS = re.compile(r":{3,}\w+ +")
_TEMPLATE_CODE = re.compile(r"\{(?:\{<|%-?) *(highlight|raw|code(?:block)?)\b")
_RAW_HTML = re.compile(r"(?i:<(pre|script|style|textarea))(?=[\s>]|$)")
_BLOCK_TAGS = (
    "address|article|aside|blockquote|body|caption|center|dd|details|div|dl|dt|figcaption|figure|footer|form|h[1-6]"
    "|head|header|hr|html|iframe|li|main|nav|ol|p|section|summary|table|tbody|td|tfoot|th|thead|title|tr|ul"
)
_HTML_BLOCK = re.compile(rf"(?i:</?(?:{_BLOCK_TAGS}))(?=[\s>]|/>|$)")
_LONE_TAG = re.compile(r"</?[A-Za-z][A-Za-z0-9-]*(?: [^<>]*)?/?>\s*$")
_SETTING = r"""[^\s:#>*|-][^:]{0,80}:(?:\s|$)"""
_YAML = Block(
    "settings",
    "",
    re.compile(r"^(?:---|\.\.\.)\s*$"),
    stop=re.compile(rf"""(?!{_SETTING}|[\s#\]}}"']|- |$)"""),
    lapse=BLANK,
    lenient=True,
)
_TOML = Block("settings", "", re.compile(r"^\+\+\+\s*$"), lapse=BLANK, lenient=True)
_COMMENT = Block("comment", "<!--", re.compile("-->"))


class _Context(NamedTuple):
    containers: tuple[int, ...] = ()  # the quotations and items that are open; an item is its content's indent
    leaf: str = ""  # what the last line left open: paragraph, table or html; or empty item


_NOTHING_OPEN, _IN_PARAGRAPH = State(_Context()), State(_Context((), "paragraph"))


def _enter(containers: tuple[int, ...], text: str) -> tuple[int, int]:
    """How many of the containers a line stays in, and where its text starts inside those."""
    at = 0
    for count, width in enumerate(containers):
        if width == _QUOTE:
            if not (mark := _QUOTE_MARK.match(text, at)):
                return count, at
            at = mark.end()
        elif text.startswith(" " * width, at) or BLANK.match(text, at):
            at = min(at + width, len(text))
        else:
            return count, at
    return len(containers), at


def _margin(context: Hashable, text: str) -> str | None:
    assert isinstance(context, _Context)
    if not context.containers:
        return text
    text = _without_tabs(text)
    count, at = _enter(context.containers, text)
    return text[at:] if count == len(context.containers) else None


def _without_tabs(text: str) -> str:
    """Only those among the marks at the start of a line count as indentation."""
    if "\t" not in text:
        return text
    size = len(text) - len(text.lstrip(" \t>-+*.)0123456789"))
    return text[:size].expandtabs(_CODE_INDENT) + text[size:].replace("\t", " ")


def _read(syntax: Syntax, context: Hashable, text: str) -> tuple[Line, State]:
    if not isinstance(context, _Context):
        context = _Context()
        if (fence := text.strip("\ufeff \r")) in ("---", "+++"):
            return Line("settings"), State(context, _YAML if fence == "---" else _TOML)
    if not context.containers:
        if not text:
            return NO_PROSE, _NOTHING_OPEN
        if context.leaf in ("", "paragraph") and not _MAY_BE_MARKUP.match(text) and "見出し］" not in text:
            return prose_line(syntax, _IN_PARAGRAPH.context, text, Line("text", 0, len(text), not context.leaf))
    spaced = _without_tabs(text)
    line, state = _read_spaced(syntax, context, spaced)
    if shift := len(spaced) - len(text):
        line = line._replace(start=max(0, line.start - shift), end=max(0, line.end - shift))
    return line, state


def _read_spaced(syntax: Syntax, context: _Context, text: str) -> tuple[Line, State]:
    count, at = _enter(context.containers, text)
    is_inside = count == len(context.containers)
    containers, leaf, kind = context.containers[:count], context.leaf, ""
    if BLANK.match(text, at):
        return NO_PROSE, State(_Context(containers[:-1] if is_inside and leaf == "empty item" else containers))
    if is_inside and leaf == "html":
        return _html(syntax, context, text, at) or prose_line(syntax, context, text, Line("text", at, len(text)))
    while (start := _after_indent(text, at)) - at < _CODE_INDENT and len(containers) < _DEEPEST:
        interrupts = is_inside and leaf == "paragraph"
        if text.startswith(">", start):
            containers, at = (*containers, _QUOTE), start + 1 + text.startswith(" ", start + 1)
        elif interrupts and _UNDERLINE.match(text, start):
            return Line("underline", level=1 + (text[start] == "-")), State(_Context(containers))
        elif _RULE.match(text, start):
            return NO_PROSE, State(_Context(containers))
        elif item := _ITEM.match(text, start):
            is_empty = BLANK.match(text, item.end()) is not None
            if interrupts and (is_empty or int(item[1] or 1) != 1):
                break
            content = _after_indent(text, item.end())
            if is_empty or content - item.end() > _CODE_INDENT:
                content = item.end() + 1
            containers, at, kind = (*containers, content - at), min(content, len(text)), "item"
            if is_empty:
                return NO_PROSE, State(_Context(containers, "empty item"))
        elif note := _NOTE.match(text, start):
            containers, at, kind = (*containers, _CODE_INDENT), note.end(), "note"
        else:
            break
        leaf = ""
    start, closed = _after_indent(text, at), _Context(containers)
    if BLANK.match(text, start):
        return NO_PROSE, State(closed)
    if start - at >= _CODE_INDENT:
        if leaf != "paragraph":
            return Line("code"), State(closed)
    elif found := _leaf(syntax, closed, text, start, leaf if is_inside or leaf == "paragraph" else ""):
        return found
    if leaf == "paragraph":  # it goes on even without the marks of its containers
        return prose_line(syntax, context, text, Line("text", start, len(text)))
    if kind == "item" and (task := _TASK.match(text, start)):
        start = task.end()
    kind = "quote" if _QUOTE in containers else kind or "text"
    return prose_line(syntax, _Context(containers, "paragraph"), text, Line(kind, start, len(text), True))


def _after_indent(text: str, at: int) -> int:
    found = _INDENT.match(text, at)
    assert found
    return found.end()


def _leaf(syntax: Syntax, closed: _Context, text: str, start: int, leaf: str) -> tuple[Line, State] | None:
    """A line that is something other than a paragraph's."""
    if found := _HEADING.match(text, start):
        end = tail.start() if (tail := _HEADING_END.search(text, found.end() - 1)) else len(text)
        return Line("heading", found.end(), max(end, found.end()), True, len(found[1])), State(closed)
    if level := heading_level(text):
        return Line("heading", start, len(text), True, level), State(closed)
    if found := _FENCE.match(text, start):
        return Line("code"), State(closed, _fence(found[1] or found[2]))
    if found := _TEMPLATE_CODE.match(text, start):
        close = re.compile(rf"\{{(?:\{{< */|%-? *end){found[1]}.*")
        block = None if close.search(text) else Block("code", found[0], close, lenient=True)
        return Line("code"), State(closed, block)
    if html := _html(syntax, closed, text, start):
        return html
    if _HTML_BLOCK.match(text, start) or (leaf != "paragraph" and _LONE_TAG.match(text, start)):
        return prose_line(syntax, closed._replace(leaf="html"), text, Line("text", start, len(text), True))
    if _TABLE_RULE.match(text, start):
        return NO_PROSE, State(closed._replace(leaf="table"))
    if leaf == "table" or (text.startswith("|", start) and text.find("|", start + 1) > 0 and not _is_ruby(text, start)):
        return Line("cell", start, len(text)), State(closed._replace(leaf="table"))
    if _DIRECTIVE.match(text, start) or (leaf != "paragraph" and _DEFINITION.match(text, start)):
        return NO_PROSE, State(closed)
    if found := _DETAILS.match(text, start):
        return Line("note", found.end(), len(text), True), State(closed)
    return None


def _is_ruby(text: str, start: int) -> bool:
    """Whether the bar that starts a line is that of |蒼刃《あおば》, and not a table's."""
    return "《" in text and not text.startswith("| ", start) and not text.rstrip().endswith("|")


def _html(syntax: Syntax, context: _Context, text: str, at: int) -> tuple[Line, State] | None:
    """A line that starts a comment, or an element whose content is code."""
    start = _after_indent(text, at)
    if found := _RAW_HTML.match(text, start):
        close = re.compile(f"(?i:</{found[1]}>).*")
        return Line("code"), State(context, None if close.search(text) else Block("code", f"{found[0]}", close))
    if text.startswith("<!--", start):
        if "-->" in text[start + 2 :]:
            return prose_line(syntax, context, text, Line("text", start, len(text), True))
        return Line("comment", fresh=True), State(context, _COMMENT)
    return None


@lru_cache(32)
def _fence(mark: str) -> Block:
    return Block("code", mark, re.compile(rf"^ {{0,3}}{mark[0]}{{{len(mark)},}}+\s*$"))


def _display(opening: re.Match[str]) -> Block | None:
    """Dollar signs in the middle of a sentence open nothing."""
    rest = opening.string[opening.end() :]
    return display("$$", r"\$\$") if is_display(rest, 0, len(rest)) else None


def _late_comment(opening: re.Match[str]) -> Block:
    """One that starts in the middle of a line must end within its paragraph."""
    return _COMMENT._replace(stop=BLANK, lenient=True)


_TAG = r"[A-Za-z][A-Za-z0-9-]{0,40}(?:\s[^<>]{0,1000})?/?>"
_LINK_TEXT = r"(?:[^\[\]]|\[[^\[\]]{0,300}\]){0,300}+\]"
_REGIONS = (
    Region("\\", r"\\(?P<text>[!-/:-@\[-`{-~])"),
    Region("\\", r"\\\r?\n", Leaves.BREAK),
    Region("\n", r"(?:(?<=  )|(?<=  \r))\n", Leaves.BREAK),
    *BACKTICKS,
    Region("$", r"\$\$", Leaves.GAP, "math", close=r"\$\$", accepts=is_display, block=_display),
    Region("$", r"\$\$", Leaves.ITSELF),
    DOLLARS,
    *AOZORA,
    *HTML,
    Region("<", "<!--", kind="comment", close="-->", block=_late_comment),
    Region("<", r"(?i:<(code|kbd|samp|tt|var|pre|script|style))(?: [^<>]{0,200})?>", Leaves.GAP, "code", r"</\1>"),
    Region("<", r"<[A-Za-z][\w+.-]{1,31}[:@][^\s<>]{0,2000}>", Leaves.GAP),
    Region("<", rf"(?i:</?(?:br|{_BLOCK_TAGS}))(?:\s[^<>]{{0,1000}})?/?>", Leaves.BREAK),
    Region("<", r"<img\s[^<>]{0,1000}>", Leaves.GAP),
    Region("<", f"</?{_TAG}"),
    Region("&", r"&(?:[A-Za-z][A-Za-z0-9]{1,31}|#\w{1,7});", Leaves.GAP),
    Region("{", r"\{\{", Leaves.GAP, close=r"\}\}"),
    Region("{", r"\{%", Leaves.GAP, close=r"%\}"),
    Region("{", r"\{[#.:][ -z]{1,200}\}"),
    Region("[", r"\[\^[^\]\s]{1,100}\]"),
    Region("[", r"\[-?@[^\[\]]{1,300}\]", Leaves.GAP),
    Region("[", r"\[\[[^\[\]]{1,200}\]\]", Leaves.GAP),
    Region("^", r"\^\[", Leaves.ASIDE, pair="[]", paragraph="note"),
    Region("!", rf"!\[(?={_LINK_TEXT}\()", Leaves.ASIDE, pair="[]", tail=r"\([^()]{0,2000}\)", paragraph="note"),
    Region("[", rf"\[(?={_LINK_TEXT}(?:\(|\[[^\[\]^@]{{0,100}}\]))"),
    Region("]", r"\]\(", kind="link", pair="()"),
    Region("]", r"\]\[[^\[\]^@]{0,100}\]"),
    Region("*", r"(?<=\s)\*++(?=\s)", Leaves.ITSELF),
    Region("*", r"\*+"),
    Region("_", r"(?<=[A-Za-z0-9])_++(?=[A-Za-z0-9])", Leaves.ITSELF),
    Region("_", "_+"),
    Region("~", "~~"),
    Region("=", r"==(?P<text>[^\s=][^=\n]{0,100})(?<!\s)=="),
    *ADDRESSES,
)

# ＜ starts prose too, as in ＜注意＞, so a tag shows itself by its name.
_TAGS = (
    f"{_BLOCK_TAGS}|a|abbr|audio|b|br|cite|code|del|em|font|i|img|ins|kbd|mark|pre|q|r[bpt]|ruby|s|script|small|source"
    "|span|strong|style|su[bp]|u|video|wbr"
)
_KEYS = Keys(
    marks="*_|\\",
    lead=re.compile(
        r"[\s>]*(?:(?:[-+*]|\d+[.)]) +(?:\[[ xX]\]? ?)?)?(?:#{1,6}|>+|[-+*])?|\s*(?:-+|=+|~+|\++|\|[-:|\s]*)"
        r"|#{1,6} \d[\d.-]*|-{3,}[-:|\s]*"
    ),
    late_lead=re.compile(
        r"[\s>]*(?:\d{1,9}[.)] |[-+*] +\[(?:[xX]\])? |#{1,6} +(?:\d|[A-Z]\.)[\d.-]* |\[[\w.-]+\]:|:::|: |!!! )"
        r"|> *\[!|\[(?:TOC|toc)\]",
        re.ASCII,
    ),
    row=re.compile(r"[\s>]*\|"),
    late=re.compile(
        rf"~~|==|\[(?:[\^@\[]|-@)|[\^@]\[|\{{[{{#%.]|<(?:[/!]|(?:{_TAGS})[ />]|[A-Z][a-z][A-Za-z]*[ /]|https?:)|-->"
        r"|&(?:[a-z]{2,8}|#x?[0-9A-Fa-f]{2,6});|(?<![ぁ-ゖーA-Za-z0-9])@[A-Za-z]+[12]\d{3}"
    ),
    spaced=re.compile(r"[ |]|\{[#.]"),
    direct=re.compile(
        r"(?:<[/!A-Za-z][^<>]*>?|</kbd>\+|!\[[^\[\]]*\]\([^()]*\)?"
        r"|@\[\w*\]?|@\[\w+\]\(|\[(?:\^|-?@)[^\[\]]*\]?|\{[{#%.][^{}]*\}{0,2}|^\[\^[^\[\]]+\]: ?"
        r"|^ {0,3}\[[\w.-]+\]:.*|^\s*:{3,}(?!details .).*|^\s*!!! [a-z]* ?|^> *\[![A-Za-z]*\]?)$",
        re.ASCII,
    ),
    direct_comments=True,
    links=True,
)

SYNTAX = Syntax("markdown", _read, _REGIONS, _KEYS, _margin, cells=re.compile(r"(?<!\\)\|"))
