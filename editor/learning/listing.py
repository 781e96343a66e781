"""A directory's terms as a table for people to read."""

from collections.abc import Iterable

from conversion.learning.entries import Term
from conversion.learning.shorthand import threshold_of
from editor.text.width import text_width
from userdata.language import tr

_WIDEST_COLUMN = 28


def term_lines(terms: Iterable[Term]) -> list[str]:
    """Terms that the user typed come first, the latest at the top."""
    rows = [(tr("term", "用語"), tr("reading", "読み"), tr("uses", "回数"), tr("threshold", "閾値"))]
    for term in sorted(terms, key=lambda term: (term.typed, term.typed or term.uses, term.last_used), reverse=True):
        mark = tr(" (default)", "（既定値）") if term.threshold is None else ""
        rows.append((term.text, term.reading, str(term.uses), f"{threshold_of(term):g}{mark}"))
    widths = [min(_WIDEST_COLUMN, max(map(text_width, column))) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell + " " * (width - text_width(cell)) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]
