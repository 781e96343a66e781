"""Drawing one screen row of a line."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby

from editor.core.input_method import Fragment
from editor.text.graphemes import clusters
from editor.text.width import ambiguous_width, cluster_width, glyph
from editor.ui.frame import Row, crop
from userdata.settings import Settings

Span = tuple[int, int, str]  # columns from and to, and a style; the column after the line stands for its line end


def draw_row(
    line: str, start: int, end: int | None, spans: Iterable[Span], width: int, settings: Settings, x: int = 0
) -> Row:
    """Draw `line[start:end]`; `end` is None for the last row. Tab stops count from `x` cells before it."""
    text = line[start:end]
    stop = start + len(text) + (end is None)
    own = tuple((max(a, start) - start, min(b, stop) - start, style) for a, b, style in spans if a < stop and b > start)
    return _draw(text, own, width, x, settings.tab_width, settings.show_full_width_space, ambiguous_width())


@lru_cache(maxsize=2048)
def _draw(text: str, spans: tuple[Span, ...], width: int, x: int, tab_width: int, show_space: bool, _: int) -> Row:
    styles = [""] * (len(text) + 1)
    for start, end, style in spans:
        styles[start:end] = [f"{under} {style}" if under else style for under in styles[start:end]]
    cells: list[Fragment] = []
    col = used = 0
    for cluster in clusters(text):
        style, shown, size = styles[col], cluster, cluster_width(cluster)
        if cluster == "\t":
            size = tab_width - (x + used) % tab_width
            shown = " " * size
        elif cluster == "\u3000":
            style = f"wide-space {style}".rstrip() if show_space else style
        elif (len(cluster) > 1 or not cluster.isprintable() or cluster >= "\u0300") and (
            shown := glyph(cluster)
        ) != cluster:
            style = f"{style} control".lstrip()
        cells.append((style, shown))
        col, used = col + len(cluster), used + size
    if styles[-1] and used < width:
        cells.append((styles[-1], " "))
    row = tuple((style, "".join(shown for _, shown in run)) for style, run in groupby(cells, lambda cell: cell[0]))
    return crop(row, 0, width) if used > width else row
