"""Filling paragraphs. Only the gaps between words are edited, so point and the marks stay with their words."""

import re
from bisect import bisect_left
from collections import deque
from os.path import commonprefix

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.breaks import adaptive_prefix, line_end
from editor.emacs.scan.prose import SENTENCE_END, paragraph_edge, separates
from editor.emacs.scan.text import BLANKS
from editor.text.errors import CommandError
from editor.text.fill import needs_space
from editor.text.position import Mark, Pos
from editor.text.width import column_of
from userdata.language import tr
from userdata.settings import RANGES

_WORD = re.compile("[^ \t]+")
_ENDS_SENTENCE = re.compile("[.?!…‽][]\"'”’)}»›]*$")

Gap = tuple[Pos, Pos, str]  # a stretch between words, and what it should hold


class _BrokenSpaces(deque[Mark]):
    """Line ends that filling made of a space beside Japanese text. Filling again brings the space back."""

    def __init__(self) -> None:
        super().__init__(maxlen=200)


def _margin(prefix: str) -> re.Pattern[str]:
    return re.compile("[ \t]*(?:" + "[ \t]*".join(map(re.escape, prefix.split())) + ")?[ \t]*")


def _words(c: Context, start: Pos, end: Pos, prefix: str) -> list[tuple[Pos, str]]:
    margin, words = _margin(prefix), []
    for number in range(start.line, end.line + 1):
        line = c.text[number][: end.col if number == end.line else None]
        lead = margin.match(line, start.col if number == start.line else 0)
        words += [(Pos(number, word.start()), word[0]) for word in _WORD.finditer(line, lead.end() if lead else 0)]
    return words


def _space(word: str, gap: str, following: str) -> str:
    """What parts two words on one line: two spaces after a sentence, and none where Japanese lines join."""
    if gap.startswith("\n") and not needs_space(word, following):
        return " " if _ENDS_SENTENCE.search(word) else ""
    if "\n" in gap:
        gap = gap.partition("\n")[0] + " " * (1 + (gap[0] == "\n"))
    if SENTENCE_END.fullmatch(word[-1]) and word[-1] > "\u3000":
        return " " * len(gap)
    return "  " if len(gap) > 1 and _ENDS_SENTENCE.search(word) else " "


def _fill(c: Context, start: Pos, end: Pos) -> None:
    """Fill a stretch as one paragraph."""
    text, width, tab_width = c.text, c.editor.settings.fill_column, c.editor.settings.tab_width
    start = max(start, Pos(text.skip(start, " \t\n").line, 0))
    end = text.skip_back(end, "\n")
    if end <= start:
        return
    prefix = c.modes.fill_prefix or adaptive_prefix(
        [text[start.line][start.col :], *text.lines[start.line + 1 : end.line + 1][:1]], width
    )
    if not (words := _words(c, start, end, prefix)):
        return
    broken = c.buffer.state(_BrokenSpaces)
    spaced = {mark.pos for mark in broken}
    parts, offsets, gaps, size = [], [], {}, 0
    for (pos, word), (following, next_word) in zip(words, [*words[1:], (end, "")], strict=True):
        edge = Pos(pos.line, pos.col + len(word))
        gap = " " if edge in spaced and following.line > edge.line else c.buffer.text(edge, following)
        space = _space(word, gap, next_word) if next_word else ""
        _leave_margin(c, edge, following)
        offsets.append(size)
        gaps[size + len(word)] = (edge, following, space)
        parts.append(word + space)
        size += len(parts[-1])
    joined = "".join(parts)
    col, cells = 0, c.column(words[0][0])
    while (cut := line_end(joined, col, cells, width)) < len(joined):
        if cut not in gaps:
            index = bisect_left(offsets, cut) - 1
            inside = Pos(words[index][0].line, words[index][0].col + cut - offsets[index])
            gaps[cut] = (inside, inside, "")
        first, last, space = gaps[cut]
        gaps[cut] = (first, last, "\n" + prefix)
        col, cells = cut + len(space), column_of(prefix, len(prefix), tab_width)
        if space and first not in spaced and not needs_space(joined[cut - 1], joined[col]):
            broken.append(c.buffer.mark(first))
    with c.excursion():
        for _, change in sorted(gaps.items(), reverse=True):
            _set_gap(c, change)


def _leave_margin(c: Context, edge: Pos, following: Pos) -> None:
    """Point or the mark in the indentation before a word goes with that word."""
    if edge.line < following.line:
        if edge.line < c.point.line and c.point <= following:
            c.point = following
        if (mark := c.region.mark) and edge.line < mark.pos.line and mark.pos <= following:
            mark.pos = following


def _set_gap(c: Context, gap: Gap) -> None:
    start, end, wanted = gap
    if (old := c.buffer.text(start, end)) != wanted:
        kept = len(commonprefix([old, wanted]))  # noqa: RUF071
        c.buffer.replace(c.text.shift(start, kept), end, wanted[kept:])


def _fill_paragraphs(c: Context, start: Pos, end: Pos) -> None:
    limit, prefix = c.buffer.mark(end, advances=True), c.modes.fill_prefix
    with c.editor.interruptible():
        while start < limit.pos:
            following = c.buffer.mark(paragraph_edge(c.text, start, 1, prefix), advances=True)
            _fill(c, start, min(following.pos, limit.pos))
            start = following.pos


@emacs_command(
    "fill-paragraph", "Refill the paragraph, or those in the region", "段落（選択範囲があればその中の段落）を整形する"
)
def fill_paragraph(c: Context) -> None:
    c.buffer.check_writable()
    if c.has_region:
        _fill_paragraphs(c, *c.bounds)
    elif c.text.skip(Pos(c.point.line, 0), " \t\n\f") != c.text.end:
        end = paragraph_edge(c.text, Pos(c.point.line, 0), 1, c.modes.fill_prefix)
        _fill_paragraphs(c, paragraph_edge(c.text, end, -1, c.modes.fill_prefix), end)


@emacs_command("fill-region", "Refill each paragraph of the region", "選択範囲の各段落を整形する")
def fill_region(c: Context) -> None:
    _fill_paragraphs(c, *c.bounds)


@emacs_command("fill-region-as-paragraph", "Refill the region as one paragraph", "選択範囲を一つの段落として整形する")
def fill_region_as_paragraph(c: Context) -> None:
    end = c.buffer.mark(c.bounds[1], advances=True)
    _fill(c, *c.bounds)
    c.point = c.text.shift(c.text.skip_back(end.pos, "\n"), 1)


@emacs_command("set-fill-column", "Set the width that filling keeps to", "整形する幅を設定する")
def set_fill_column(c: Context) -> None:
    def choose(column: int) -> None:
        allowed = RANGES["fill_column"]
        if column not in allowed:
            raise CommandError(
                tr(
                    f"The fill column must be from {allowed[0]} to {allowed[-1]}",
                    f"幅は {allowed[0]} から {allowed[-1]} までです",
                )
            )
        c.editor.settings.fill_column = column
        c.editor.message(tr(f"The fill column is {column}", f"整形する幅を {column} にしました"))

    if c.universal:
        c.count = c.column()
    c.ask_number(tr("Fill column: ", "整形する幅: "), choose, c.column())


@emacs_command(
    "set-fill-prefix",
    "Start filled lines with the text before the cursor",
    "カーソルの前の文字列を、整形する行の接頭辞にする",
)
def set_fill_prefix(c: Context) -> None:
    c.modes.fill_prefix = prefix = c.line[: c.point.col]
    c.editor.message(tr(f'Fill prefix: "{prefix}"', f"接頭辞: 「{prefix}」"))


@emacs_command("toggle-auto-fill", "Break lines at the fill column while typing", "入力中の自動改行を切り替える")
def toggle_auto_fill(c: Context) -> None:
    c.modes.auto_fill = not c.modes.auto_fill if c.count is None else c.count > 0


@emacs_command("auto-fill", "Break this line if it is too long", "長すぎる行を折り返す", internal=True)
def auto_fill(c: Context) -> None:
    width = c.editor.settings.fill_column
    while c.column(typed := c.text.skip_back(c.point, BLANKS)) > width:
        first = paragraph_edge(c.text, c.point, -1).line
        lines = [line for line in c.text.lines[first : first + 3] if not separates(line)]
        prefix = c.modes.fill_prefix or adaptive_prefix(lines or [""], width)
        lead = _margin(prefix).match(c.line)
        start = Pos(typed.line, lead.end() if lead else 0)
        cut = Pos(typed.line, line_end(c.line[: typed.col], start.col, c.column(start), width))
        if cut >= typed:
            break
        _set_gap(c, (cut, c.text.skip(cut, BLANKS), "\n" + prefix))
