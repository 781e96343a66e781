"""How many terminal cells text takes, and what stands in for characters that must not reach a terminal."""

import re
from unicodedata import category

from wcwidth import wcswidth

from editor.text.graphemes import clusters, is_boundary, is_simple

_LONGEST_CLUSTER = 32  # code points sent for one character, however many marks are piled on it
# Everyday Japanese, in which each code point is drawn as itself, so that wcwidth can measure a whole text at once.
_EVERYDAY = re.compile("[ -~\u2010-\u2027\u3000-\u3029\u3041-\u3096\u309b-\u30ff\u4e00-\u9fff\uff01-\uff60]*")


class _Widths(dict[str, int]):
    ambiguous = 1

    def __missing__(self, cluster: str) -> int:
        width = self[cluster] = max(1, wcswidth(glyph(cluster), ambiguous_width=self.ambiguous))
        return width


_widths = _Widths()
cluster_width = _widths.__getitem__


def set_ambiguous_width(cells: int) -> None:
    """Say how wide the terminal draws ○, ※, ① and α. There is one terminal, so this holds for the process."""
    if cells != _widths.ambiguous:
        _widths.ambiguous = cells
        _widths.clear()


def ambiguous_width() -> int:
    return _widths.ambiguous


def glyph(cluster: str) -> str:
    """What to send for a character: itself, or ^A, <FA> (an invalid byte) or <U+202E>."""
    code, kind = ord(cluster[0]), category(cluster[0])
    if code < 0x20 or code == 0x7F:
        return "^" + chr(code ^ 0x40)
    if 0xDC00 <= code <= 0xDCFF:
        return f"<{code & 0xFF:02X}>"
    if kind in ("Cc", "Cs", "Cf", "Zl", "Zp"):
        return f"<U+{code:04X}>"
    if not is_boundary(" " + cluster[0], 1):  # a mark with nothing to combine with
        return " " + cluster[:_LONGEST_CLUSTER]
    if not wcswidth(cluster[0]):  # the Hangul fillers, which show nothing
        return f"<U+{code:04X}>"
    return cluster[:_LONGEST_CLUSTER]


def printable(text: str) -> str:
    """Text that is safe to send to a terminal."""
    if _EVERYDAY.fullmatch(text):
        return text
    return "".join(map(glyph, clusters(text)))


def text_width(text: str) -> int:
    """The cells of `printable(text)`. For text with tabs, see `column_of`."""
    if text.isascii() and text.isprintable():
        return len(text)
    if _EVERYDAY.fullmatch(text):
        return wcswidth(text, ambiguous_width=_widths.ambiguous)
    return sum(map(cluster_width, text if is_simple(text) else clusters(text)))


def column_of(line: str, col: int, tab_width: int = 8) -> int:
    """The cell in which the character at `col` starts, if the line is not wrapped."""
    *tabbed, last = line[:col].split("\t")
    column = 0
    for part in tabbed:
        column += text_width(part)
        column += tab_width - column % tab_width
    return column + text_width(last)


def col_at(line: str, column: int, tab_width: int = 8) -> int:
    """The character that covers a cell, or the end of the line."""
    col = cells = 0
    for cluster in clusters(line):
        cells += tab_width - cells % tab_width if cluster == "\t" else cluster_width(cluster)
        if cells > column:
            break
        col += len(cluster)
    return col


def truncate(text: str, cells: int) -> str:
    """The longest start of `printable(text)` that fits."""
    text = printable(text[: (cells + 1) * _LONGEST_CLUSTER])
    return text if text_width(text) <= cells else text[: col_at(text, cells)]
