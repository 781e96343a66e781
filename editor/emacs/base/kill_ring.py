"""The kill ring, which also feeds the system clipboard and takes from it."""

from editor.core.editor import Editor
from editor.text.errors import CommandError
from userdata.language import tr

SIZE = 60
KILL = "kill-region"  # what `this_command` is after any kill, so that the next one appends


class RectangleText(str):
    """Lines that were cut as a rectangle, and are yanked as one."""


class KillRing:
    def __init__(self) -> None:
        self.entries: list[str] = []  # the newest first
        self.index = 0
        self._on_clipboard = ""

    def add(self, editor: Editor, text: str, backward: bool = False) -> None:
        """Straight after another kill, the text joins that one: before it, if it was killed backward."""
        if editor.last_command == KILL and self.entries and not isinstance(self.entries[0], RectangleText):
            last = self.entries.pop(0)
            text = text + last if backward else last + text
        self.push(text)
        self._on_clipboard = text
        editor.clipboard.copy(text)

    def push(self, text: str) -> None:
        self.entries, self.index = [text, *self.entries][:SIZE], 0

    def rotate(self, editor: Editor, steps: int) -> str:
        """The entry so many older than the last one yanked. Text copied in another program is the newest."""
        if not steps and (outside := editor.clipboard.paste()) and outside != self._on_clipboard:
            self._on_clipboard = outside
            self.push(outside)
        if not self.entries:
            raise CommandError(tr("The kill ring is empty", "キルリングは空です"))
        self.index = (self.index + steps) % len(self.entries)
        return self.entries[self.index]
