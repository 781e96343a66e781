"""What in a document is prose, and what is code, mathematics, an address or markup. Start at `document.py`."""

from collections.abc import Iterator
from itertools import accumulate

from conversion.markup.document import Document, Heading
from conversion.markup.lines import Unclosed
from conversion.markup.paragraphs import GAP, Paragraph, Ruby
from conversion.markup.syntax import Syntax, syntax_of

__all__ = ["GAP", "Document", "Heading", "Paragraph", "Ruby", "Syntax", "Unclosed", "syntax_of"]


def prose_spans(text: str, syntax: Syntax) -> Iterator[tuple[int, int]]:
    """The start and end of each stretch of prose. None holds a line end."""
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    for paragraph in Document(text, syntax):
        at = 0
        for part in paragraph.text.split(GAP):
            for line, start, end in paragraph.places(at, at + len(part)) if part else ():
                yield starts[line] + start, starts[line] + end
            at += len(part) + 1
