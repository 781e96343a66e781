"""What a stretch of a reading says when it is taken literally, which decides how readily a term replaces it."""

from enum import Enum, auto
from itertools import accumulate

from conversion.learning.abbreviation import morae_of
from conversion.learning.shorthand import AFTER_A_WORD, BEFORE_A_WORD
from conversion.learning.words import lexicon_spellings
from conversion.lexicon.classes import Role, roles
from conversion.lexicon.shapes import CODE
from conversion.types import Conversion, Word

_LONGEST_SCRAP = 2  # morae, as the head of a term's part has
_CONTENT = (Role.NOUN, Role.VERB, Role.ADJECTIVE, Role.NUMBER, Role.PREFIX, Role.SUFFIX)


class Sense(Enum):
    PART = auto()  # of a longer word: しぜん in 不自然
    WORD = auto()  # one real word, or words that the document has: 階層
    SCRAPS = auto()  # short words that only happen to fit, or one that no lexicon has: デマのり, ポテエネ
    UNCLEAR = auto()


class Literal:
    """A reading's conversion without shorthands, after the text `context`."""

    def __init__(self, reading: str, conversion: Conversion, context: str) -> None:
        self.reading, self._context = reading, context
        self._words = [word for each in conversion.bunsetsu for word in each.words]
        self._edges = list(accumulate((len(CODE.sub("", word.reading)) for word in self._words), initial=0))

    def sense(self, start: int, end: int) -> Sense:
        spans = zip(self._words, self._edges, self._edges[1:], strict=False)
        words = [word for word, first, last in spans if first < end and last > start]
        is_whole = start in self._edges and end in self._edges
        if not all(map(_is_known, words)):
            return Sense.SCRAPS
        if len(words) == 1:
            return Sense.WORD if is_whole else Sense.PART
        if "".join(word.text for word in words) in self._context:
            return Sense.WORD if is_whole else Sense.UNCLEAR
        content = [word for word in words if roles()[word.left_id] in _CONTENT]
        are_short = all(len(morae_of(word.reading)) <= _LONGEST_SCRAP for word in content)
        return Sense.SCRAPS if len(content) > 1 and are_short and self.stands_apart(start, end) else Sense.UNCLEAR

    def beside(self, start: int, end: int) -> tuple[list[Word], list[Word]] | None:
        """The words before and after a stretch, unless one of them reaches into it."""
        if start not in self._edges or end not in self._edges:
            return None
        return self._words[: self._edges.index(start)], self._words[self._edges.index(end) :]

    def stands_apart(self, start: int, end: int) -> bool:
        """Whether a word may begin at `start`, and another at `end`."""
        opens = start in self._edges or self.reading[start - 1] in BEFORE_A_WORD
        return opens and (end in self._edges or bool(AFTER_A_WORD.match(self.reading, end)))

    def fills_a_bunsetsu(self, start: int, end: int) -> bool:
        """Whether it stands as a noun does: first or after a particle, and last or before one."""
        opens = not start or (start in self._edges and self.reading[start - 1] in BEFORE_A_WORD)
        closes = end == len(self.reading) or bool(AFTER_A_WORD.match(self.reading, end))
        first = self._words[self._edges.index(start)] if opens else None
        return closes and first is not None and roles()[first.left_id] not in (Role.PARTICLE, Role.AUXILIARY)


def _is_known(word: Word) -> bool:
    is_kana = all("ぁ" <= char <= "ー" for char in word.text)
    return not is_kana or word.text in lexicon_spellings(word.reading)
