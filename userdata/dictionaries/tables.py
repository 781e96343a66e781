"""Word lists in rows of reading, word, part of speech and comment: Mozc's, MS-IME's, ATOK's and our own."""

import re
from collections.abc import Iterator, Sequence

from conversion.kana import KANJI
from conversion.learning.entries import UserWord
from userdata.dictionaries.common import VERSION_LINE, BadLine, Problem, fold, too_few_cells
from userdata.dictionaries.grammar import make_word
from userdata.language import tr
from userdata.textfile import read_rows

_COLUMNS = [
    re.compile(names)
    for names in (
        "(よみ|読み).*|ふりがな|かな|reading|yomi|shortcut",
        "単語|語句|表記|word|text|surface|phrase",
        "品詞|pos|part.of.speech",
        "こめんと|備考|comment",
    )
]
_OPENS_CELL = re.compile(r'(^|[\t,;])"[^"\t]+$')
_CLOSES_CELL = re.compile(r'[^"\t]*"([\t,;]|$)')
_MOST_LINES_IN_CELL = 20


def parse_table(lines: Sequence[str]) -> Iterator[tuple[int, UserWord | Problem]]:
    """Each row with its line number. A row of column names sets the order of the columns."""
    order: Sequence[int | None] = range(4)
    for number, cells, line, heading in read_rows(lines, comments=("#", "!", "//"), is_data=_is_data):
        try:
            if heading:
                named = [next((i for i, cell in enumerate(cells) if c.fullmatch(fold(cell))), None) for c in _COLUMNS]
                if None not in named[:2]:
                    order = named
                elif not VERSION_LINE.fullmatch(line):
                    raise BadLine(tr("it is a title, not a word", "単語ではなく見出しの行です"))
                continue
            if len(cells) < 2:
                raise too_few_cells()
            reading, text, part, comment = (cells[i] if i is not None and i < len(cells) else "" for i in order)
            yield number, make_word(reading, text, part, comment.replace("\v", " "), stem=True)
        except BadLine as error:
            yield number, Problem(number, str(error), line)


def join_broken_cells(lines: Sequence[str]) -> list[str]:
    """Put a spreadsheet's cell that has line breaks in it back on one line. The lines keep their numbers."""
    joined = list(lines)
    for index, line in enumerate(joined):
        if '"' in line and line.count('"') % 2 and _OPENS_CELL.search(line):
            rest = joined[index + 1 : index + _MOST_LINES_IN_CELL]
            last = next((count for count, each in enumerate(rest, 1) if each.count('"') % 2), 0)
            if last and _CLOSES_CELL.match(rest[last - 1]):
                joined[index : index + last + 1] = ["\v".join([line, *rest[:last]])] + [""] * last
    return joined


def _is_data(cells: list[str]) -> bool:
    return len(cells) >= 2 and not (KANJI.search(cells[0]) and KANJI.search(cells[1]))
