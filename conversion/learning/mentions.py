"""What the text before the cursor says for a term: how lately it stood there, and in how like a place."""

import re
from typing import NamedTuple

from conversion.script.kana import KANJI_CLASS

FAR = 4000  # characters back, which is as good as never
_MOST_PLACES = 12  # the latest ones
_LONGEST_NEIGHBOUR = 8  # characters
_JUST_WRITTEN = 12  # characters back
_CLAUSE = 30  # characters before a place, which tell what was being said there
_LETTER = re.compile(f"[{KANJI_CLASS}ァ-ヺー]")


class Mentions(NamedTuple):
    distance: int = FAR  # characters since the last one
    neighbour: int = 0  # the most characters just before one that are the same as now
    echo: float = 0.0  # the largest share of the present clause's pairs of characters that the clause before one has
    is_fresh: bool = False  # the last one is so near, in this sentence, that the term is unlikely again


class TextBefore:
    """It remembers where each term stands, since every key of a reading asks again."""

    def __init__(self, text: str) -> None:
        self.text = text
        clause = text[-_CLAUSE:]
        self._pairs = {clause[at : at + 2] for at in range(len(clause) - 1)}
        self._found: dict[str, tuple[list[int], float]] = {}

    def mentions(self, term: str, typed_before: str = "") -> Mentions:
        """Only places where the term stands whole count. `typed_before` is the kana between this text and the term."""
        if term not in self._found:
            self._found[term] = self._find(term)
        text, (places, echo) = self.text, self._found[term]
        if not places:
            return Mentions()
        before, same = text[-_LONGEST_NEIGHBOUR:] + typed_before, 0
        while same < _LONGEST_NEIGHBOUR and any(text.endswith(before[-same - 1 :], 0, at) for at in places):
            same += 1
        distance = len(text) - places[0] - len(term) + len(typed_before)
        is_fresh = distance < _JUST_WRITTEN and not {*text[places[0] :], *typed_before} & {*"。．\n"}
        return Mentions(min(FAR, distance), same, echo, is_fresh)

    def _find(self, term: str) -> tuple[list[int], float]:
        """A term's places, the latest first, and their best echo."""
        text, at = self.text, len(self.text)
        places: list[int] = []
        while len(places) < _MOST_PLACES and (at := text.rfind(term, 0, at)) >= 0:
            if not _LETTER.match(text, at + len(term)) and not (at and _LETTER.match(text, at - 1)):
                places.append(at)
        earlier = [text[max(0, at - _CLAUSE) : at] for at in places if at < len(text) - _CLAUSE]
        shared = (sum(map(clause.__contains__, self._pairs)) for clause in earlier)
        return places, max(shared, default=0) / _CLAUSE
