"""Text that was written in private mode. It is not learned in that run, even after the mode is turned off."""

import re
import threading
from collections.abc import Iterator

from conversion.pacing.pause import lines_of
from conversion.script.kana import KANJI_CLASS, compose_kana

_TELLING = 6  # characters in a row that a sentence must share with private text to be taken for it
_WORD = re.compile(f"[{KANJI_CLASS}ァ-ヺーA-Za-z0-9]{{3,}}")  # a name or a term tells too, though it is shorter
_MOST_CHARACTERS = 200_000  # that are kept track of; past that, no new sentence is learned


class PrivateText:
    """It knows a sentence again after that was moved, or mended. In doubt it is wrong on the safe side."""

    def __init__(self, pieces: list[str]) -> None:
        """The caller appends each edit to `pieces`, with the five characters on either side. Any thread may ask."""
        self._pieces, self._taken = pieces, 0
        self._joined = ""
        self._marks: set[str] = set()
        self._lock = threading.Lock()

    def touches(self, characters: str) -> bool:
        """Whether a few characters, which need not be a sentence, may end with private text."""
        return self.has(characters[1 - _TELLING :])

    def has(self, sentence: str) -> bool:
        if not self._pieces:
            return False
        with self._lock:
            new = self._pieces[self._taken :]
            self._taken += len(new)
            if new and len(self._joined) <= _MOST_CHARACTERS:
                text = compose_kana("\n".join(["", *new])[: _MOST_CHARACTERS + 1])
                self._joined += text
                self._marks.update(_marks(text))
        if len(self._joined) > _MOST_CHARACTERS or (len(sentence) < _TELLING and sentence in self._joined):
            return True
        return not self._marks.isdisjoint(_marks(sentence))

    def left_out_of(self, prose: str, learned: str) -> str:
        """A text, a sentence a line, without the private ones. Those that were `learned` before stay."""
        if not self._pieces:
            return prose
        known = set(lines_of(learned))
        return "".join(f"{line}\n" for line in lines_of(prose) if line in known or not self.has(line))


def _marks(text: str) -> Iterator[str]:
    yield from _WORD.findall(text)
    yield from (text[at : at + _TELLING] for at in range(len(text) - _TELLING + 1))
