"""The layer between the terminal and the key map, in which text is composed before it enters a buffer."""

from collections.abc import Sequence
from typing import NamedTuple

from keymaps.table import Keys, KeyTable

Fragment = tuple[str, str]  # a style's name, and text


class Preedit(NamedTuple):
    """Text being composed, drawn at the cursor. `cursor` counts its characters."""

    fragments: Sequence[Fragment]
    cursor: int
    covers: int = 0  # characters before the cursor that it is drawn in place of, while they are reconverted


class Popup(NamedTuple):
    """A list drawn next to the preedit, lined up with its character at `anchor`."""

    rows: Sequence[Sequence[Fragment]]
    selected: int | None = None
    anchor: int = 0
    footer: str = ""


class InputMethod:
    """This one composes nothing. A real one commits with `editor.dispatch(Text(text))`."""

    def handle(self, key: str) -> bool:
        """See a key before the key map does, and return True to keep it."""
        return False

    @property
    def prefix(self) -> Keys:
        """The keys of a command of its own that is not yet complete."""
        return ()

    def tables(self) -> list[KeyTable]:
        """Those that apply now, of which the first wins."""
        return []

    def wants(self, key: str) -> bool:
        """Whether to get this Meta key whole under a key map that would take it as Esc and a key."""
        return False

    def flush(self) -> None:
        """Commit what is being composed, because a paste, a click or the end is coming."""

    def preedit(self) -> Preedit | None:
        return None

    def popup(self) -> Popup | None:
        return None

    def hint(self) -> str:
        """The keys that apply now."""
        return ""

    def label(self) -> str:
        """The input mode, for the status line."""
        return ""
