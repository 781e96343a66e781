"""Finds the bunsetsu at a place in a line. Motions, text objects and reconversion under both key maps all ask here."""

import re
from bisect import bisect_right
from functools import cached_property
from typing import TYPE_CHECKING

from conversion.script.kana import KANJI_CLASS
from conversion.types import ConversionError
from editor.ime import warmup
from editor.text.errors import CommandError
from editor.text.graphemes import is_boundary
from userdata.language import tr

if TYPE_CHECKING:
    from conversion.lists.written import WrittenBunsetsu
    from conversion.ranking.models import Models

_JAPANESE = re.compile(f"[ぁ-ゖァ-ヺｦ-ﾝ{KANJI_CLASS}]")
# Letters and digits of any script, with the marks that combine with them.
_RUN = re.compile("[\\w\u0300-\u036f\u3099-\u309c\ufe00-\ufe0f\U000e0100-\U000e01ef]+")
_LONGEST_RUN = 300  # characters that are read at once; prose has a mark long before that


class BunsetsuFinder:
    """For one command. It reads only the run of letters around a place, so a long line costs no more."""

    def __init__(self) -> None:
        self._line, self._found = "", list["WrittenBunsetsu"]()  # of the run that was read last

    def at(self, line: str, col: int) -> "WrittenBunsetsu | None":
        """The one that holds this character. None for a mark, a space, and a word with no Japanese beside it."""
        if not (line is self._line and self._found and self._found[0].start <= col < self._found[-1].end):
            if not _RUN.match(line, col, col + 1) or not _JAPANESE.search(line, *(run := _run_at(line, col))):
                return None
            self._line, self._found = line, self._read(line, *run)
        return self._found[bisect_right(self._found, col, key=lambda each: each.start) - 1]

    def _read(self, line: str, first: int, stop: int) -> list["WrittenBunsetsu"]:
        models = self._models
        from conversion.lists.written import WrittenBunsetsu, bunsetsu_in

        found: list[WrittenBunsetsu] = []
        for start, word_end, end, words in bunsetsu_in(models, line[first:stop]):
            start, word_end, end = first + start, first + word_end, first + end
            if found and not is_boundary(line, start):  # a combining mark stays with its letter
                last = found.pop()
                start, words = last.start, last.words + words
            found.append(WrittenBunsetsu(start, word_end if is_boundary(line, word_end) else end, end, words))
        return found

    @cached_property
    def _models(self) -> "Models":
        warmup.wait()
        try:
            from conversion.lexicon.dictionary import open_lexicon
            from conversion.ranking.models import open_models

            open_lexicon()
            return open_models()
        except ConversionError as error:
            raise CommandError(tr(f"Cannot find bunsetsu: {error}", f"文節を調べられません: {error}")) from error


def _run_at(line: str, col: int) -> tuple[int, int]:
    """The run of letters that holds a character, or a part of it if it is very long."""
    low, high = max(0, col - _LONGEST_RUN), col + _LONGEST_RUN + 1
    start, end = next(run.span() for run in _RUN.finditer(line, low, high) if run.end() > col)
    if end - start <= _LONGEST_RUN:
        return start, end
    part = col - col % _LONGEST_RUN
    return max(start, part), min(end, part + _LONGEST_RUN)
