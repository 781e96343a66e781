"""LaTeX, as far as it can be read without running its macros."""

import re
from collections.abc import Hashable

from conversion.markup.formats.common import ADDRESSES, SENTENCE
from conversion.markup.lines import prose_line
from conversion.markup.syntax import BLANK, NO_PROSE, Block, Keys, Leaves, Line, Region, State, Syntax

_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph")
_CODE = (
    "[BLS]?[Vv]erbatim(?:tab)?|lstlisting|minted|alltt|tcblisting|filecontents|luacode|tikzpicture|tikzcd|picture"
    "|algorithmic"
)
MATH = "equation|align|alignat|flalign|gather|multline|eqnarray|displaymath|math|dmath|empheq|IEEEeqnarray"
# Commands whose first argument is a name and no prose: those that print something, and those that do not.
_REFERENCES = (
    "(?!href|hyperref)[a-zA-Z]{0,12}ref|[a-zA-Z]{0,12}cite[a-z]{0,8}|url|path|includegraphics|texttt|SI|si|num|qty"
    "|unit|ang|ce|[gG]ls[a-z]{0,6}|acr?(?:short|long|full)?|doi|math(?:rm|bf|it|sf|tt|cal|bb)|ensuremath|UTF|CID"
)
_SETTINGS = (
    "label|index|href|textcolor|color|colorbox|[hv]space|input|include[a-z]{0,8}|usepackage|RequirePackage|documentclass"
    "|bibliography[a-z]{0,8}|addbibresource|(?:this)?pagestyle|pagenumbering|[a-z]{1,12}setup|lstset|geometry|cline"
    "|graphicspath|use[a-z]{0,12}(?:theme|library)|scalebox|rotatebox|raisebox|parbox|setmain[a-z]{0,4}font|fontfamily"
    "|(?:row|cell|column|page|arrayrule)color|subfile|(?:lst|verbatim)input(?:listing)?|linespread|setstretch|theoremstyle|[a-z]{0,3}stepcounter"
    r"|cmidrule(?:\([lr]{1,2}\))?|newcounter|newlength|arabic|[rR]oman|[aA]lph|captionof|setlist|[hv]?phantom"
)
_TWO_SETTINGS = (
    "(?:set|addto)(?:length|counter)|multicolumn|multirow|resizebox|fontsize|rule|addcontentsline|(?:sub)?import"
    "|inputminted|fcolorbox|numberwithin|setbeamer[a-z]{4,8}"
)
_DEFINITIONS = "(?:re)?new(?:command|environment|theorem)|providecommand|DeclareMathOperator|definecolor"
_DECLARATIONS = (
    "(?:no)?indent|centering|bf|it|em|rm|sf|tt|gt|mc|[a-z]{2}(?:series|shape|family)|tiny|small|normalsize|scriptsize"
    "|footnotesize|[lL]arge|LARGE|[hH]uge|protect|relax|footnotemark|[a-z]{0,6}rule|hline|selectfont|fi|else"
)
_OPTIONS = r"(?:\s?\[[^\[\]]{0,300}\]){0,2}"
_ARGUMENT = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,300}\}){0,300}+\}){0,1000}+\}"
_ARGUMENTS = rf"(?:\[[ -Z^-~]{{0,100}}\]|{_ARGUMENT}){{0,5}}"
_QUOTATION = re.compile(r"\\(begin|end)\{(?:quote|quotation|verse)\}")
_SWITCHED_OFF = Block(
    "comment",
    r"\iffalse",
    re.compile(r"\\(?:fi|else)(?![A-Za-z])"),
    nest=re.compile(r"(?<!\\newif)\\if(?!thenelse|f(?![A-Za-z]))"),
    lapse=BLANK,
    lenient=True,
)


def _read(syntax: Syntax, kind: Hashable, text: str) -> tuple[Line, State]:
    """The context is the kind of paragraph, if that is not text."""
    if not text or text.isspace():
        return NO_PROSE, State(kind)
    if found := _QUOTATION.search(text):
        kind = "quote" if found[1] == "begin" else None
    return prose_line(syntax, kind, text, Line(str(kind or "text"), 0, len(text), found is not None))


def _environment(opening: re.Match[str]) -> Block:
    close = re.compile(rf"\\end\{{{re.escape(opening[1])}\}}")
    if re.match(MATH, opening[1]):  # TeX ends a formula at a blank line, with an error
        return Block("math", opening[0], close, stop=BLANK, lenient=True)
    return Block("comment" if opening[1] == "comment" else "code", opening[0], close, lapse=SENTENCE, lenient=True)


def _display(opening: re.Match[str]) -> Block:
    return Block("math", opening[0], re.compile(r"\$\$" if opening[0] == "$$" else r"\\\]"), stop=BLANK, lenient=True)


def _switched_off(opening: re.Match[str]) -> Block:
    return _SWITCHED_OFF._replace(mark=opening[0])


def _command(names: str, leaves: Leaves = Leaves.NOTHING, tail: str = "", paragraph: str = "") -> Region:
    """One of these commands, with its first argument."""
    opening, kind = rf"\\(?:{names})\*?{_OPTIONS}\s?\{{", "" if leaves is Leaves.ASIDE else "command"
    return Region("\\", opening, leaves, kind, pair="{}", tail=tail, paragraph=paragraph)


FORMULAS = (
    Region("\\", r"\\\[", Leaves.GAP, "math", close=r"\\\]", block=_display),
    Region("\\", r"\\\(", Leaves.GAP, "math", close=r"\\\)"),
    Region("\\", rf"\\begin\{{((?:{MATH})\*?)\}}", Leaves.GAP, "math", close=r"\\end\{\1\}", block=_environment),
)
_REGIONS = (
    Region("\\", r"\\\\\*?(?:\[[^\[\]]{0,40}\])?", Leaves.BREAK),
    Region("\\", r"\\(?P<text>[%&#$_{}])"),
    Region("\\", r"\\let\\[A-Za-z@]+ ?=? ?\\[A-Za-z@]+"),
    *FORMULAS,
    Region("\\", r"\\[^A-Za-z]"),
    Region("\\", rf"\\begin\{{((?:{_CODE})\*?)\}}", Leaves.BREAK, "code", close=r"\\end\{\1\}", block=_environment),
    Region("\\", r"\\begin\{(comment)\}", kind="comment", close=r"\\end\{\1\}", block=_environment),
    Region(
        "\\", r"\\if(?:false(?![A-Za-z])|0)", kind="comment", close=r"\\(?:fi|else)(?![A-Za-z])", block=_switched_off
    ),
    Region(
        "\\", rf"\\(?:verb\*?|lstinline{_OPTIONS}|mintinline\{{\w+\}})([^A-Za-z*\s{{\[])", Leaves.GAP, "code", r"\1"
    ),
    _command(r"lstinline|mintinline\{\w+\}", Leaves.GAP),
    Region("\\", rf"\\[jg]?ruby{_OPTIONS}\{{(?=[^{{}}]{{1,100}}\}}\{{[^{{}}]{{0,100}}\}})", Leaves.BASE),
    Region("}", r"\}\{(?P<text>[^{}]{0,100})\}", Leaves.READING, after_base=True),
    _command(f"(?P<level>{'|'.join(_LEVELS)})", Leaves.ASIDE, paragraph="heading"),
    _command("footnote(?:text)?|endnote|thanks|marginpar|(?:sub)?caption|title|author|date", Leaves.ASIDE, "", "note"),
    _command("begin", Leaves.BREAK, tail=r"(?:\[[ -Z^-~]{0,100}\]|\{(?:[ -z|~]|\{[ -z]{0,40}\}){0,200}+\}){0,4}"),
    _command("end", Leaves.BREAK),
    _command("bibitem", Leaves.BREAK, paragraph="item"),
    _command(_REFERENCES, Leaves.GAP),
    _command(_SETTINGS),
    _command(_TWO_SETTINGS, tail=_ARGUMENT),
    Region("\\", rf"\\(?:{_DEFINITIONS}|[egx]?def)\*?(?:\\[A-Za-z@]+[#0-9]*)?(?=[\[{{])", tail=_ARGUMENTS),
    Region("\\", r"\\item(?![A-Za-z])", Leaves.BREAK, paragraph="item"),
    Region("[", r"(?<=\\item)\[", Leaves.ASIDE, pair="[]", paragraph="note"),
    Region("\\", r"\\(?:par|newline|(?:new|clear|cleardouble)page|maketitle|[a-z]{3,5}skip)(?![A-Za-z])", Leaves.BREAK),
    Region("\\", rf"\\(?:{_DECLARATIONS})(?![A-Za-z])"),
    Region("\\", rf"\\[A-Za-z@]++\*?{_OPTIONS}\{{(?!\}})"),  # its argument is most likely prose
    Region("\\", r"\\[A-Za-z@]+\*?(?:\[[ -Z^-~]{0,100}\])?", Leaves.GAP),
    Region("$", r"\$\$", Leaves.GAP, "math", close=r"\$\$", block=_display),
    Region("$", r"\$\$", Leaves.GAP),
    Region("$", r"\$", Leaves.GAP, "math", close=r"(?<!\\)\$"),
    Region("%", "%+", Leaves.ASIDE, close=r"\n|\Z", paragraph="comment"),
    Region("|", r"\|[ -{}~]{1,100}\|", Leaves.GAP),  # the short form of \verb that manuals use
    Region("&", "&", Leaves.BREAK, paragraph="cell"),
    Region("}", r"\}\{", Leaves.GAP),
    Region("{}~", "."),
    *ADDRESSES,
)

_NAMES = r"(?:\[[^\[\]]*\]|\{(?:[^{}]|\{[^{}]*\})*\})*(?:\[[^\[\]]*\]?|\{(?:[^{}]|\{[^{}]*\}?)*+\}?)"
# What a theorem or a figure is called is prose, though it stands in a definition.
_DEFINING = r"(?!\\(?:newtheorem\*?\{\w+\}(?:\[\w+\])?|renewcommand\{\\[a-z]+name\})\{[^{}]+$)"
_WITH_OPTIONS = "algorithm|sideways[a-z]+|frame|description|tcolorbox|mdframed|adjustbox|threeparttable|listing"
_LENGTH = r"\\(?:(?:[hv]skip|kern) ?|[A-Za-z]+ ?= ?)(?:-?[\d.]*|-?[\d.]+[a-z]{1,2})"
_KEYS = Keys(
    marks="{}&%_^~#\\`",
    late=re.compile(r"''|(?<=[0-9])--|(?<![っa-zA-Z])(?:pp?|[Vv]ol|No|Figs?|Eqs?|Sec)\.~"),
    spaced=re.compile(r"[&%\\]"),
    indents=True,
    row=re.compile(r" *$|.*&| *[-\d.,]+ ?$"),
    direct=re.compile(
        rf"(?:\\\\\*?\[[^\]]*\]?|\\[A-Za-z]+\*?\[|\\(?!item|caption|{'|'.join(_LEVELS)})[A-Za-z]+\*?(?:\[[^\]]*\]?){{1,2}}"
        rf"|\\begin\{{(?:tabular[x*]?|longtable|array|figure\*?|table\*?|minipage|wrapfigure|subfigure|multicols"
        rf"|columns?|tabulary|subtable|wraptable|spacing|thebibliography|enumerate|itemize)\}}{_NAMES}|\\begin\{{\w+\*?\}}\["
        rf"|\\(?:{_TWO_SETTINGS}|SI|qty)\{{[^{{}}]*\}}\{{[^{{}}]*|{_DEFINING}\\(?:{_DEFINITIONS})\*?{_NAMES}"
        rf"|\\begin\{{(?:{_WITH_OPTIONS})\*?\}}\[[^\]]*\]?|\\[egx]?def\\[A-Za-z@]+[#0-9]*{_NAMES}"
        rf"|{_LENGTH}|\\[a-z]+<[-+,\d]*>?|\\cmidrule\([lr]*\)?)$"
    ),
)

SYNTAX = Syntax(
    "latex",
    _read,
    _REGIONS,
    _KEYS,
    sections=re.compile(r"\\(?:part|chapter|(?:sub)*(?:section|paragraph))"),
    levels=_LEVELS,
    ruby=(r"\ruby{", "}{", "}"),
)
