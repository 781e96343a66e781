"""How many terminal cells text takes, and what stands in for characters that must not reach a terminal."""

from unicodedata import category, east_asian_width

from editor.text.graphemes import clusters, is_simple

_LONGEST_CLUSTER = 32  # code points sent for one character, however many marks are piled on it


class _Widths(dict[str, int]):
    ambiguous = 1

    def __missing__(self, cluster: str) -> int:
        shown = glyph(cluster)
        kind = east_asian_width(shown[0])
        if shown[0] != cluster[0] and shown[0] != " ":
            width = len(shown)
        elif kind in "WF" or "\U0001f1e6" <= shown[0] <= "\U0001f1ff":
            width = 2 if kind in "WF" or len(shown) > 1 else 1
        elif "\ufe0f" in shown:  # asks for the emoji form
            width = 2
        else:
            width = self.ambiguous if kind == "A" else 1
        self[cluster] = width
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
    if kind in ("Mn", "Me"):  # nothing to combine with
        return " " + cluster[:_LONGEST_CLUSTER]
    return cluster[:_LONGEST_CLUSTER]


def printable(text: str) -> str:
    """Text that is safe to send to a terminal."""
    if text.isprintable() and is_simple(text):
        return text
    return "".join(map(glyph, clusters(text)))


def text_width(text: str) -> int:
    """The cells of `printable(text)`. For text with tabs, see `column_of`."""
    if text.isascii() and text.isprintable():
        return len(text)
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
