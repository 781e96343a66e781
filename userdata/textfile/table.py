"""Tables that should be tab-separated, as Notepad and spreadsheets really save them."""

import contextlib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

_SEPARATORS = "\t,;|"
_SAMPLE_ROWS = 200
MOST_HEADING_ROWS = 5
_SEPARATOR_HINT = r'"?sep=(.)"?[\t,;]*'  # Excel's own first line
# A quotation that holds a tab must be a whole cell, since in a list between tabs a quote may be a word.
_QUOTED = re.compile(r'(?<![^\t,;|])"(?:[^"]|"")*+"(?![^\t,;|])|"[^"\t]*"')
_PADDING = " \u3000\xa0\u200b\ufeff"
_COLUMN_NAMES = (
    "よみ(がな)?|読み(仮名|がな|方)?|ふりがな|フリガナ|ヨミ|単語|語句|表記|品詞|コメント|備考|ローマ字|入力|出力|次の入力|かな|仮名"
    "|reading|yomi|word|text|surface|phrase|shortcut|pos|part.of.speech|comment|romaji|input|output|next(.input)?|pending|kana"
)


class Row(NamedTuple):
    number: int  # the line in the file, from 1
    cells: list[str]  # unquoted and trimmed, without empty cells at the end
    line: str
    heading: bool = False  # a title or a row of column names, above the data


def read_rows(
    lines: Sequence[str],
    *,
    comments: tuple[str, ...] = ("#",),
    is_data: Callable[[list[str]], bool] = lambda cells: len(cells) >= 2,
    is_blank: Callable[[str], bool] = lambda line: not line.strip(_PADDING + _SEPARATORS[:3] + '"'),
) -> Iterator[Row]:
    """Split lines into cells, leaving out blank rows and comments.

    The separator is the tab, comma, semicolon or bar that most rows use. Rows above the data are marked
    as headings if they name columns, or if `is_data` rejects them and data follows within a few rows.
    """
    kept = [
        (number, line)
        for number, line in enumerate(lines, 1)
        if not is_blank(line) and not line.lstrip(_PADDING).startswith(comments)
    ]
    separator, has_hint = find_separator(line for _, line in kept)
    del kept[:has_hint]
    top = [_split(line, separator) for _, line in kept[: MOST_HEADING_ROWS + 1]]
    headings = next((index for index, cells in enumerate(top) if is_data(cells) and not _names_columns(cells)), 0)
    for index, (number, line) in enumerate(kept):
        cells = _split(line, separator)
        if cells and not (line.startswith('"') and cells[0].startswith(comments) and len(cells) == 1):
            yield Row(number, cells, line, index < headings or (index == 0 and _names_columns(cells)))


def find_separator(lines: Iterable[str]) -> tuple[str, bool]:
    """The separator that most of the first rows use, and whether the first row only names it."""
    sample = list(islice(lines, _SAMPLE_ROWS))
    if sample and (hint := re.fullmatch(_SEPARATOR_HINT, sample[0])):
        return hint[1], True
    votes: Counter[str] = Counter()
    for line in sample:
        unquoted = _QUOTED.sub("x", line)
        votes.update("\t" if "\t" in unquoted.strip() else [each for each in _SEPARATORS[1:] if each in unquoted])
    return max(_SEPARATORS, key=votes.__getitem__), False


def split_cells(line: str, separator: str) -> list[str]:
    """Cells without a spreadsheet's quotes. Quotes that no spreadsheet would have written are text."""
    if '"' in line:
        import csv

        with contextlib.suppress(csv.Error, ValueError):
            return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    return line.split(separator)


def trim(cell: str) -> str:
    return cell.strip(_PADDING)


def _split(line: str, separator: str) -> list[str]:
    # A cell of nothing but a wide space means that space, as in a romaji rule.
    cells = [trim(cell) or cell.strip(" \xa0") for cell in split_cells(line, separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _names_columns(cells: list[str]) -> bool:
    names = [unicodedata.normalize("NFKC", cell).lower() for cell in cells if cell]
    # The entry よみ, 読み, 名詞 is data: its third cell names no column.
    return len(names) >= 2 and all(re.fullmatch(_COLUMN_NAMES, name) for name in names[:3])
