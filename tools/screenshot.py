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
_STYLE = (
    ".narrow{font-size:15px;font-family:Menlo,'DejaVu Sans Mono',Consolas,monospace}"
    ".wide{font-size:18px;font-family:'Noto Sans CJK JP','Hiragino Sans','BIZ UDGothic',sans-serif}"
    ".bold{font-weight:bold}"
)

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
    """Each word is fitted to its cells, so that the picture holds in any font."""
    for (ink, paper, bold, underlined), run in groupby(range(len(cells)), lambda x: _look(cells[x])):
        columns = list(run)
        box = f'x="{columns[0] * _CELL_WIDTH}" width="{len(columns) * _CELL_WIDTH}"'
        if paper != _BACKGROUND:
            yield f'<rect {box} y="{top}" height="{_CELL_HEIGHT}" fill="#{paper}"/>'
        if underlined:
            yield f'<rect {box} y="{top + _CELL_HEIGHT - 2}" height="1" fill="#{ink}"/>'
        shown = (x for x in columns if cells[x].data)  # the second cell of a wide character is empty
        for kind, part in groupby(shown, lambda x: _kind(cells[x].data)):
            word = list(part)
            text = "".join(cells[x].data for x in word)
            if kind:
                length = len(word) * _CELL_WIDTH * (2 if kind == "wide" else 1)
                place = f'x="{word[0] * _CELL_WIDTH}" y="{top + 17}" textLength="{length}"'
                yield f'<text {place} class="{kind}{" bold" * bold}" fill="#{ink}">{escape(text)}</text>'


def _kind(char: str) -> str:
    return "" if char.isspace() else "narrow" if char.isascii() else "wide"


def to_svg(screen: pyte.Screen) -> str:
    width, height = screen.columns * _CELL_WIDTH + 2 * _PADDING, screen.lines * _CELL_HEIGHT + 2 * _PADDING
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">',
        "<title>kakite converting a sentence, with the candidates of one bunsetsu listed</title>",
        f"<style>{_STYLE}</style>",
        f'<rect width="{width}" height="{height}" rx="8" fill="#{_BACKGROUND}"/>',
        f'<g transform="translate({_PADDING} {_PADDING})" shape-rendering="crispEdges">',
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
