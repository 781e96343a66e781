"""One kana or mark, for a command that waits for a character: Vim's f, t and r, and Emacs's zap."""

from conversion.composing.reading import Reading, Typist
from conversion.script.kana import to_katakana
from editor.ime.host import Host
from editor.ime.profile import style_of, table_for
from keymaps.keys import char_of

_ENDING_KEYS = ("Enter", "C-j", "Space")


class KanaReader:
    """Takes keys until they spell a character. Capitals spell katakana, and letters that spell nothing are dropped."""

    def __init__(self, host: Host) -> None:
        self._table, self._style = table_for(host), style_of(host.settings)
        self._typist = Typist(self._table, self._style)
        self._reading = Reading()
        self._in_katakana = False

    def take(self, key: str) -> str | None:
        """The character, or nothing while more keys are needed. None for a key that gives up."""
        reading, char = self._reading, char_of(key)
        if key in ("Backspace", "C-h") and reading.pending:
            reading = self._typist.delete_backward(reading)
        elif key in _ENDING_KEYS and reading.pending:
            reading = self._typist.finish(reading)
        elif not char:
            return None
        elif char == " ":
            return self._style.space
        else:
            is_capital = "A" <= char <= "Z" and not self._table.starts_rule(char)
            self._in_katakana = is_capital or (self._in_katakana and bool(reading.pending))
            reading = self._typist.type(reading, char.lower() if is_capital else char)
        self._reading = Reading(pending=reading.pending)
        spelled = next((cell.char for cell in reading.left if not (cell.stray and cell.keys.isalpha())), "")
        return to_katakana(spelled) if self._in_katakana else spelled

    @property
    def pending(self) -> str:
        return self._reading.pending
