"""Make the README's picture: run kakite in a pseudo-terminal, type into it, and draw its screen as SVG."""

import argparse
from collections.abc import Iterator
from html import escape
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import pyte

from tools.session import KAKITE, running

_COLUMNS, _ROWS = 80, 20
_CELL_WIDTH, _CELL_HEIGHT, _PADDING = 9, 22, 12
_FOREGROUND, _BACKGROUND = "dadada", "1c1c1c"
_FONTS = "'Noto Sans Mono CJK JP','BIZ UDGothic',Menlo,Consolas,'Hiragino Sans',monospace"

_NAME = "日記.md"
_DOCUMENT = """\
# 十月の日記

## 三日（金）

　雨。駅前の喫茶店で、論文の第二章を書き直した。端末さえあれば、どこの計算機でも同じ手つきで日本語が書けるのはありがたい。

"""
# Go to the end, turn Japanese on, convert a sentence, move to its third bunsetsu, and open the candidates.
_KEYS = ("\x1b>", "\x1c", " ", "ashitahatoshokandekanjinorekishiwoshiraberu.", " ", "\x06\x06", " ", "\x10")


def capture() -> pyte.Screen:
    with TemporaryDirectory() as home:
        Path(home, _NAME).write_text(_DOCUMENT, "utf-8")
        with running([*KAKITE, _NAME], Path(home), (_COLUMNS, _ROWS)) as session:
            session.exchange("", _NAME)
            for keys in _KEYS:
                session.exchange(keys, "")
                session.settle()
    screen = pyte.Screen(_COLUMNS, _ROWS)
    pyte.ByteStream(screen).feed(bytes(session.output))
    return screen


def _look(cell: pyte.screens.Char) -> tuple[str, str, bool, bool]:
    ink = _FOREGROUND if cell.fg == "default" else cell.fg
    paper = _BACKGROUND if cell.bg == "default" else cell.bg
    return (paper, ink, cell.bold, cell.underscore) if cell.reverse else (ink, paper, cell.bold, cell.underscore)


def _draw_row(cells: list[pyte.screens.Char], top: int) -> Iterator[str]:
    """Each character is placed by its cell, so that the picture holds in any font."""
    for (ink, paper, bold, underlined), run in groupby(range(len(cells)), lambda x: _look(cells[x])):
        columns = list(run)
        box = f'x="{columns[0] * _CELL_WIDTH}" width="{len(columns) * _CELL_WIDTH}"'
        if paper != _BACKGROUND:
            yield f'<rect {box} y="{top}" height="{_CELL_HEIGHT}" fill="#{paper}"/>'
        if underlined:
            yield f'<rect {box} y="{top + _CELL_HEIGHT - 2}" height="1" fill="#{ink}"/>'
        for narrow, part in groupby((x for x in columns if cells[x].data.strip()), lambda x: cells[x].data.isascii()):
            shown = list(part)
            places = " ".join(str(x * _CELL_WIDTH) for x in shown)
            weight = ' font-weight="bold"' * bold
            text = escape("".join(cells[x].data for x in shown))
            size = 15 if narrow else 17
            yield f'<text x="{places}" y="{top + 17}" font-size="{size}" fill="#{ink}"{weight}>{text}</text>'


def to_svg(screen: pyte.Screen) -> str:
    width, height = screen.columns * _CELL_WIDTH + 2 * _PADDING, screen.lines * _CELL_HEIGHT + 2 * _PADDING
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">',
        "<title>kakite converting a sentence, with the candidates of one bunsetsu listed</title>",
        f'<rect width="{width}" height="{height}" rx="8" fill="#{_BACKGROUND}"/>',
        f'<g transform="translate({_PADDING} {_PADDING})" font-family="{_FONTS}" shape-rendering="crispEdges">',
    ]
    for y in range(screen.lines):
        parts += _draw_row([screen.buffer[y][x] for x in range(screen.columns)], y * _CELL_HEIGHT)
    return "\n".join([*parts, "</g>", "</svg>", ""])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.screenshot", description=__doc__)
    parser.add_argument("output", nargs="?", type=Path, default=Path("docs/screenshot.svg"))
    parser.parse_args().output.write_text(to_svg(capture()), "utf-8")


if __name__ == "__main__":
    main()
