"""What in a document is prose, and what is code, mathematics, an address or markup. Start at `document.py`."""

from conversion.markup.document import Document, Heading
from conversion.markup.lines import Unclosed
from conversion.markup.paragraphs import GAP, Paragraph, Ruby
from conversion.markup.syntax import Syntax, syntax_of

__all__ = ["GAP", "Document", "Heading", "Paragraph", "Ruby", "Syntax", "Unclosed", "syntax_of"]
