"""Make the README's animation: run kakite in a pseudo-terminal, type into it, and draw its screens as SVG."""

import argparse
from collections.abc import Iterator
from html import escape
from itertools import accumulate, groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import pyte

from tools.session import KAKITE, running

_COLUMNS, _ROWS = 80, 15
_CELL_WIDTH, _CELL_HEIGHT, _PADDING = 9, 22, 12
_FOREGROUND, _BACKGROUND = "dadada", "1c1c1c"
_STYLE = (
    ".narrow{font-size:15px;font-family:Menlo,'DejaVu Sans Mono',Consolas,monospace}"
    ".wide{font-size:18px;font-family:'Noto Sans CJK JP','Hiragino Sans','BIZ UDGothic',sans-serif}"
    ".bold{font-weight:bold}"
)

_NAME = "第1章.md"
_DOCUMENT = (
    "# はじめに\n\n本研究では、自然言語処理の手法を古典文学に応用する。\n"
    "対象は平安時代の仮名文学作品である。平安時代の仮名文学作品には異本が多い。\n"
)
_TO_END_AND_ON = "\x1b>\x1c"
_KEYS_A_FRAME, _TYPING = 3, 0.16  # seconds
# A caption, romaji, and then keys with the seconds for which each one's screen stays.
_SCENES = (
    ("Tab takes the dimmed rest of a phrase that you have written", "hei", {"": 1.2, "\t": 1.2}),
    ("Space converts, and forgives a missing letter", "woyominaoshimsu.", {" ": 1.6, "\r": 0.4}),
    ("Tab writes out a term of your document: shigensho", "tsuginishigenshonorekishiwo", {"\t": 2, "\r": 0.4}),
    ("English needs no change of mode", "pythondetadoru.", {" ": 1.6, "\r": 0.4}),
    ("The list shows what each homophone goes with", "hakaru", {"  ": 3.5}),
)

Frame = tuple[list[str], float]  # a drawing for each row, and the seconds that it is shown


def record() -> Iterator[Frame]:
    screen = pyte.Screen(_COLUMNS, _ROWS)
    stream = pyte.ByteStream(screen)
    with TemporaryDirectory() as home:
        Path(home, _NAME).write_text(_DOCUMENT, "utf-8")
        with running([*KAKITE, _NAME], Path(home), (_COLUMNS, _ROWS)) as session:
            session.exchange("", _NAME)
            session.exchange(_TO_END_AND_ON, "")
            session.settle()
            for caption, romaji, keys in _SCENES:
                typing = [(romaji[at : at + _KEYS_A_FRAME], _TYPING) for at in range(0, len(romaji), _KEYS_A_FRAME)]
                for typed, seconds in (*typing, ("", 0.5), *keys.items()):
                    session.exchange(typed, "")
                    session.settle()
                    stream.feed(bytes(session.output))
                    session.output.clear()
                    rows = ([screen.buffer[y][x] for x in range(_COLUMNS)] for y in range(_ROWS))
                    drawn = ["".join(_draw_row(row, y * _CELL_HEIGHT)) for y, row in enumerate(rows)]
                    yield [*drawn, _draw_caption(caption)], seconds


def _draw_caption(text: str) -> str:
    place = f'x="{_COLUMNS * _CELL_WIDTH // 2}" y="{(_ROWS + 1) * _CELL_HEIGHT}" text-anchor="middle"'
    return f'<text {place} class="narrow bold" fill="#ffd75f">{escape(text)}</text>'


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


def _animated(frames: list[Frame]) -> Iterator[str]:
    """A row is drawn once for as long as it stays the same. A viewer that cannot animate shows the last frame."""
    times = [0.0, *accumulate(seconds for _, seconds in frames)]
    for y in range(len(frames[0][0])):
        for drawing, run in groupby(range(len(frames)), lambda n, y=y: frames[n][0][y]):
            shown = list(run)
            start, end = (times[n] / times[-1] for n in (shown[0], shown[-1] + 1))
            timing = f'keyTimes="0;{start:.4f};{end:.4f}" dur="{times[-1]:.2f}s" repeatCount="indefinite"'
            change = (
                f'<animate attributeName="visibility" values="hidden;visible;hidden" calcMode="discrete" {timing}/>'
            )
            if drawing:
                yield f'<g visibility="{"visible" if end == 1 else "hidden"}">{change}{drawing}</g>'


def to_svg(frames: list[Frame]) -> str:
    width, height = _COLUMNS * _CELL_WIDTH + 2 * _PADDING, (_ROWS + 1) * _CELL_HEIGHT + 2 * _PADDING
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">',
        "<title>kakite finishing a phrase, and converting a slip, a shorthand and an English word</title>",
        f"<style>{_STYLE}</style>",
        f'<rect width="{width}" height="{height}" rx="8" fill="#{_BACKGROUND}"/>',
        f'<g transform="translate({_PADDING} {_PADDING})" shape-rendering="crispEdges">',
    ]
    return "\n".join([*parts, *_animated(frames), "</g>", "</svg>", ""])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.screenshot", description=__doc__)
    parser.add_argument("output", nargs="?", type=Path, default=Path("docs/screenshot.svg"))
    parser.parse_args().output.write_text(to_svg(list(record())), "utf-8")


if __name__ == "__main__":
    main()
