"""Filling paragraphs. Only the gaps between words are edited, so point and the marks stay with their words."""

import re
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import pairwise
from os.path import commonprefix

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.breaks import adaptive_prefix, line_end
from editor.emacs.scan.prose import SENTENCE_END, paragraph_edge, separates
from editor.emacs.scan.text import BLANKS
from editor.text.bulk import Edit, Rewrite
from editor.text.errors import CommandError
from editor.text.fill import needs_space
from editor.text.position import Mark, Pos
from editor.text.width import column_of
from userdata.language import tr
from userdata.settings import RANGES

_ENDS_SENTENCE = re.compile("[.?!…‽][]\"'”’)}»›]*$")

_BROKEN_KEPT = 200
_ENDING = 20  # characters at the end of a word that can tell whether it ends a sentence


class _BrokenSpaces(deque[Mark]):
    """Line ends that filling made of a space beside Japanese text. Filling again brings the space back."""

    def __init__(self) -> None:
        super().__init__(maxlen=_BROKEN_KEPT)


def _margin(prefix: str) -> str:
    return "[ \t]*+(?:" + "[ \t]*".join(map(re.escape, prefix.split())) + ")?+[ \t]*+"


def _space(word: str, gap: str, following: str) -> str:
    """What parts two words on one line: two spaces after a sentence, and none where Japanese lines join."""
    if gap.startswith("\n") and not needs_space(word, following):
        return " " if _ENDS_SENTENCE.search(word) else ""
    if "\n" in gap:
        gap = gap.partition("\n")[0] + " " * (1 + (gap[0] == "\n"))
    if SENTENCE_END.fullmatch(word[-1]) and word[-1] > "\u3000":
        return " " * len(gap)
    return "  " if len(gap) > 1 and _ENDS_SENTENCE.search(word) else " "


def _paragraph_edits(c: Context, source: Rewrite, start: Pos, end: Pos, spaced: set[int]) -> Iterator[Edit]:
    """Fill a stretch as one paragraph. The edits are whole gaps, whether they change or not."""
    text, width = c.text, c.editor.settings.fill_column
    start, end = max(start, Pos(text.skip(start, " \t\n").line, 0)), text.skip_back(end, "\n")
    if end <= start:
        return
    prefix = c.modes.fill_prefix or adaptive_prefix(
        [text[start.line][start.col :], *text.lines[start.line + 1 : min(start.line + 1, end.line) + 1]], width
    )
    margin, whole, last = _margin(prefix), source.text, source.offset(end)
    lead = re.compile(f"{margin}(?:\n{margin})*").match(whole, source.offset(start), last)
    if not lead or lead.end() == last:
        return
    # The words on one line, and each gap but a single space: its column there, and what it becomes in the buffer.
    parts, gaps, done, size = list[str](), [], lead.end(), 0
    for gap in re.compile(f"(?! [^ \t\n])(?:[ \t]*+(?:\n{margin})+|[ \t]+)").finditer(whole, done, last):
        first, following = gap.span()
        old = " " if first in spaced and "\n" in gap[0] else gap[0]
        space = _space(whole[max(done, first - _ENDING) : first], old, whole[following]) if following < last else ""
        parts += whole[done:first], space
        gaps.append((size + first - done, (first, following, space)))
        size, done = size + first - done + len(space), following
    joined = "".join([*parts, whole[done:last]])
    col, cells, shift = 0, c.column(source.position(lead.end())), lead.end()
    later_cells = column_of(prefix, len(prefix), c.editor.settings.tab_width)
    gaps.reverse()
    while True:
        cut = line_end(joined, col, cells, width)
        while gaps and (gaps[-1][0] < cut or cut == len(joined)):
            at, edit = gaps.pop()
            shift = edit[1] - at - len(edit[2])
            yield edit
        if cut == len(joined):
            return
        space = " " * (joined[cut] == " ")
        edit = gaps.pop()[1] if gaps and gaps[-1][0] == cut else (cut + shift, cut + shift + len(space), space)
        col, cells = cut + len(edit[2]), later_cells
        shift = edit[1] - col
        if edit[2] and not needs_space(joined[cut - 1], joined[col]):
            spaced.add(edit[0])
        yield edit[0], edit[1], "\n" + prefix


def _fill(c: Context, paragraphs: list[tuple[Pos, Pos]]) -> None:
    first, last = paragraphs[0][0], paragraphs[-1][1]
    source, broken = Rewrite(c.buffer, first.line, last.line), c.buffer.state(_BrokenSpaces)
    known = {source.offset(mark.pos) for mark in broken if first <= mark.pos <= last}
    spaced = known.copy()
    with c.editor.interruptible():
        gaps = [gap for start, end in paragraphs for gap in _paragraph_edits(c, source, start, end, spaced)]
    broken.extend(c.buffer.mark(source.position(offset)) for offset in sorted(spaced - known)[-_BROKEN_KEPT:])

    def leave_margin(pos: Pos) -> Pos:
        """Point or the mark in the indentation before a word goes with that word."""
        if first <= pos <= last and (index := bisect_left(gaps, (source.offset(pos),))):
            edge, following = map(source.position, gaps[index - 1][:2])
            return following if edge.line < pos.line and pos <= following else pos
        return pos

    c.point = leave_margin(c.point)
    if mark := c.region.mark:
        mark.pos = leave_margin(mark.pos)
    with c.excursion():
        _set_gaps(source, gaps)


def _set_gaps(source: Rewrite, gaps: Iterable[Edit]) -> None:
    """What a gap starts with already is kept."""

    def edits() -> Iterator[Edit]:
        for start, end, wanted in gaps:
            if (old := source.text[start:end]) != wanted:
                kept = len(commonprefix([old, wanted])) if old[:1] == wanted[:1] else 0  # noqa: RUF071
                yield start + kept, end, wanted[kept:]

    source.edit_all(edits())


def _fill_paragraphs(c: Context, start: Pos, end: Pos) -> None:
    edges = [start]
    while edges[-1] < end:
        edges.append(min(end, paragraph_edge(c.text, edges[-1], 1, c.modes.fill_prefix)))
    if start < end:
        _fill(c, list(pairwise(edges)))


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
    _fill(c, [c.bounds])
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
        lead = re.match(_margin(prefix), c.line)
        start = Pos(typed.line, lead.end() if lead else 0)
        cut = Pos(typed.line, line_end(c.line[: typed.col], start.col, c.column(start), width))
        if cut >= typed:
            break
        _set_gaps(Rewrite(c.buffer, cut.line, cut.line), [(cut.col, c.text.skip(cut, BLANKS).col, "\n" + prefix)])
