"""What in a document is prose, and what is code, mathematics, an address or markup."""

from conversion.markup.scanning import prose_spans
from conversion.markup.syntax import Syntax, syntax_named, syntax_of

__all__ = ["Syntax", "prose_spans", "syntax_named", "syntax_of"]
