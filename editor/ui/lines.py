"""Drawing one screen row of a line."""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from editor.core.input_method import Fragment
from editor.text.graphemes import clusters
from editor.text.width import ambiguous_width, cluster_width, glyph
from editor.ui.frame import Row, crop
from userdata.settings import WHITESPACE_MARK, Settings

Span = tuple[int, int, str]  # columns from and to, and a style; the column after the line stands for its line end


class Marks(NamedTuple):
    """What stands for whitespace, by the names of Vim's `listchars`. Each sign takes one cell."""

    eol: str = ""
    tab: str = ""  # its first cell, its others, and if given its last
    space: str = ""
    trail: str = ""
    nbsp: str = ""

    def tab_of(self, cells: int) -> str:
        if not self.tab:
            return "^I".ljust(cells)[:cells]
        last = self.tab[2:]
        return (self.tab[0] + self.tab[1] * cells)[: cells - len(last)] + last


@cache
def _marks_of(written: str, ambiguous: int) -> Marks:
    """A sign that is not one cell wide would move the text, so a plain one takes its place."""
    return Marks(
        **{
            name: "".join(sign if cluster_width(sign) == 1 and glyph(sign) == sign else "." for sign in signs)
            for name, signs in WHITESPACE_MARK.findall(written)
        }
    )


def marks_in(settings: Settings) -> Marks | None:
    return _marks_of(settings.whitespace_marks, ambiguous_width()) if settings.show_whitespace else None


def draw_row(
    line: str,
    start: int,
    end: int | None,
    spans: Iterable[Span],
    width: int,
    settings: Settings,
    x: int = 0,
    marks: Marks | None = None,
) -> Row:
    """Draw `line[start:end]`; `end` is None for the last row. Tab stops count from `x` cells before it."""
    text = line[start:end]
    stop = start + len(text) + (end is None)
    own = tuple((max(a, start) - start, min(b, stop) - start, style) for a, b, style in spans if a < stop and b > start)
    trailing = 0
    if marks:
        trailing = min(len(text), max(0, len(line.rstrip(" \t")) - start))
        marks = marks if end is None else marks._replace(eol="")
    show_space = settings.show_full_width_space
    return _draw(text, own, width, x, settings.tab_width, show_space, marks, trailing, ambiguous_width())


@lru_cache(maxsize=2048)
def _draw(
    text: str,
    spans: tuple[Span, ...],
    width: int,
    x: int,
    tab_width: int,
    show_space: bool,
    marks: Marks | None,
    trailing: int,
    _: int,
) -> Row:
    styles = [""] * (len(text) + 1)
    for start, end, style in spans:
        styles[start:end] = [f"{under} {style}" if under else style for under in styles[start:end]]
    cells: list[Fragment] = []
    col = used = 0
    for cluster in clusters(text):
        style, shown, size = styles[col], cluster, cluster_width(cluster)
        if cluster == "\t":
            size = tab_width - (x + used) % tab_width
            style, shown = (f"whitespace {style}".rstrip(), marks.tab_of(size)) if marks else (style, " " * size)
        elif marks and cluster in (" ", "\xa0", "\u202f"):
            if sign := marks.nbsp if cluster != " " else (col >= trailing and marks.trail) or marks.space:
                style, shown = f"whitespace {style}".rstrip(), sign
        elif cluster == "\u3000":
            style = f"wide-space {style}".rstrip() if show_space or marks else style
        elif (len(cluster) > 1 or not cluster.isprintable() or cluster >= "\u0300") and (
            shown := glyph(cluster)
        ) != cluster:
            style = f"{style} control".lstrip()
        cells.append((style, shown))
        col, used = col + len(cluster), used + size
    if marks and marks.eol and used < width:
        cells.append((f"whitespace {styles[-1]}".rstrip(), marks.eol))
    elif styles[-1] and used < width:
        cells.append((styles[-1], " "))
    row = tuple((style, "".join(shown for _, shown in run)) for style, run in groupby(cells, lambda cell: cell[0]))
    return crop(row, 0, width) if used > width else row
