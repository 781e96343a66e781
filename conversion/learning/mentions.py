"""What the text before the cursor says for a term: how lately it stood there, and in how like a place."""

import re
from functools import lru_cache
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


@lru_cache(1024)
def mentions_of(text: str, context: str, typed_before: str = "") -> Mentions:
    """Only places where the term stands whole count. `typed_before` is the kana between the context and the term."""
    places, echo = _places(text, context)
    if not places:
        return Mentions()
    before, same = context[-_LONGEST_NEIGHBOUR:] + typed_before, 0
    while same < _LONGEST_NEIGHBOUR and any(context.endswith(before[-same - 1 :], 0, at) for at in places):
        same += 1
    distance = len(context) - places[0] - len(text) + len(typed_before)
    is_fresh = distance < _JUST_WRITTEN and not {*context[places[0] :], *typed_before} & {*"。．\n"}
    return Mentions(min(FAR, distance), same, echo, is_fresh)


@lru_cache(1024)
def _places(text: str, context: str) -> tuple[list[int], float]:
    places: list[int] = []
    at = len(context)
    while len(places) < _MOST_PLACES and (at := context.rfind(text, 0, at)) >= 0:
        if not _LETTER.match(context, at + len(text)) and not (at and _LETTER.match(context, at - 1)):
            places.append(at)
    earlier = [context[max(0, at - _CLAUSE) : at] for at in places if at < len(context) - _CLAUSE]
    shared = (sum(map(clause.__contains__, _pairs(context[-_CLAUSE:]))) for clause in earlier)
    return places, max(shared, default=0) / _CLAUSE


@lru_cache(4)
def _pairs(text: str) -> set[str]:
    return {text[at : at + 2] for at in range(len(text) - 1)}
