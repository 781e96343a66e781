"""The one place where text that users bring is detected and decoded."""

from userdata.textfile.encodings import ENCODINGS, Encoding, lookup
from userdata.textfile.messages import TextFileError, explain, printable
from userdata.textfile.reading import Text, decode, has_invalid_bytes, read_bytes, read_text, stream_lines
from userdata.textfile.table import Row, find_separator, read_rows, split_cells, trim

__all__ = [
    "ENCODINGS",
    "Encoding",
    "Row",
    "Text",
    "TextFileError",
    "decode",
    "explain",
    "find_separator",
    "has_invalid_bytes",
    "lookup",
    "printable",
    "read_bytes",
    "read_rows",
    "read_text",
    "split_cells",
    "stream_lines",
    "trim",
]
