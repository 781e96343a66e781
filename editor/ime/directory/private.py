"""Text that was written in private mode. It is not learned in that run, even after the mode is turned off."""

import re
import threading
from collections.abc import Iterator

from conversion.pacing.pause import lines_of
from conversion.script.kana import KANJI_CLASS, compose_kana

_TELLING = 6  # characters in a row that a sentence must share with private text to be taken for it
_WORD = re.compile(f"[{KANJI_CLASS}ァ-ヺーA-Za-z0-9]{{3,}}")  # a name or a term tells too, though it is shorter
_MARKUP = re.compile("[\x00-\x7f｜《》［］（）]+")  # what may be taken out from between two parts of a sentence
_MOST_CHARACTERS = 200_000  # that are kept track of; past that, no new sentence is learned


class _Seams:
    """The text beside markup and line ends. Prose is learned without those: 旗《はた》を振《ふ》る as 旗を振る."""

    def __init__(self) -> None:
        self._before: set[str] = set()
        self._between: set[str] = set()
        self._after: set[str] = set()

    def add(self, piece: str) -> None:
        parts = _MARKUP.split(piece)
        self._before.update(part[-size:] for part in parts[:-1] for size in range(1, _TELLING))
        self._between.update(part for part in parts[1:-1] if len(part) < _TELLING)
        self._after.update(part[:size] for part in parts[1:] for size in range(1, _TELLING))

    def make_part_of(self, sentence: str) -> bool:
        """Whether a telling stretch of a sentence, or all of a short one, can be put together across seams."""
        for at in range(max(1, len(sentence) - _TELLING + 1) if self._before else 0):
            stretch = sentence[at : at + _TELLING]
            seams = [end for end in range(1, len(stretch)) if stretch[:end] in self._before]
            for seam in seams:  # which grows
                if stretch[seam:] in self._after:
                    return True
                seams += [end for end in range(seam + 1, len(stretch)) if stretch[seam:end] in self._between]
        return False


class PrivateText:
    """It knows a sentence again after that was moved, or mended. In doubt it is wrong on the safe side."""

    def __init__(self, pieces: list[str]) -> None:
        """The caller appends each edit to `pieces`, with the five characters on either side. Any thread may ask."""
        self._pieces, self._taken = pieces, 0
        self._joined = ""
        self._marks: set[str] = set()
        self._seams = _Seams()
        self._lock = threading.Lock()

    def add(self, piece: str) -> None:
        self._pieces.append(piece)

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
                for piece in new:
                    self._seams.add(compose_kana(piece[:_MOST_CHARACTERS]))
        if len(self._joined) > _MOST_CHARACTERS or (len(sentence) < _TELLING and sentence in self._joined):
            return True
        if sentence.startswith("｜") and sentence.partition("《")[2].rstrip("》") in self._joined:  # a ruby's line
            return True
        return not self._marks.isdisjoint(_marks(sentence)) or self._seams.make_part_of(sentence)

    def left_out_of(self, prose: str, learned: str) -> str:
        """A text, a sentence a line, without the private ones. Those that were `learned` before stay."""
        if not self._pieces:
            return prose
        known = set(lines_of(learned))
        return "".join(f"{line}\n" for line in lines_of(prose) if line in known or not self.has(line))


def _marks(text: str) -> Iterator[str]:
    yield from _WORD.findall(text)
    yield from (text[at : at + _TELLING] for at in range(len(text) - _TELLING + 1))
