"""What a Latin word costs, in nats: by the word list, the writer's own words, or else its letters."""

import math
import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from conversion.composing.latin import listed_from
from conversion.composing.mending import prices
from conversion.composing.mending.sounds import letter_cost
from conversion.lexicon.classes import class_name
from conversion.lexicon.dictionary import open_lexicon
from conversion.script.kana import to_narrow
from conversion.script.romaji import default_table
from conversion.types import NAT

LONGEST_WORD = 20
LETTERS = re.compile("[A-Za-z]+")
_PARTS = re.compile("[A-Z]+(?![a-z])|[A-Z]?[a-z]+")  # useHTTPState has three
_LONE_LETTER = re.compile("(?<![A-Za-z0-9])[A-Za-z](?=[$`]? ?[ぁ-ヺ一-龯])")
_ROMAJI = re.compile(r"(?:(?:kk|ss|tt|pp|[sc]h|ts|[kstnhmrwgzdbpfj])?y?[aiueo]|n(?![aiueoy]))+")
_ENDINGS = ("s", "es", "ed", "d", "ing", "er")
_SHORTEST_STEM = 4


@lru_cache(1 << 12)
def _listed_cost(word: str) -> float | None:
    stems = [word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending, _SHORTEST_STEM)]
    for stem in (word, *stems):
        listed, cost = listed_from(stem)
        if listed == stem:
            return cost + prices.INFLECTED * (stem != word)
    return None


@lru_cache(1 << 12)
def _starts_listed(letters: str) -> bool:
    return listed_from(letters)[0].startswith(letters)


@lru_cache(1 << 12)
def _general_cost(word: str) -> float:
    return _listed_cost(word) or prices.UNLISTED + letter_cost(word)


@lru_cache(1 << 10)
def _romaji_cost(word: str, of_person: bool) -> float:
    """Files are named with Japanese words, and addresses after people, whose long vowels are left out: sato."""
    if not _ROMAJI.fullmatch(word):
        return math.inf
    cost = prices.NAME_LETTER * max(len(word), _SHORTEST_STEM)
    kana = default_table().to_kana(word, final=True)[0]
    for reading in (kana, kana + "う") if len(word) > 2 else ():
        for each in open_lexicon().words(reading):
            kind = class_name(each.left_id)
            if "人名" in kind and "固有名詞" in kind:
                cost = min(cost, each.cost / NAT + (prices.PERSON if of_person else prices.JAPANESE_NAME))
            elif kind.startswith("名詞") and reading == kana:
                cost = min(cost, max(each.cost / NAT + prices.JAPANESE_NAME, prices.LEAST_ROMAJI))
    return cost


def is_listed(word: str) -> bool:
    return _listed_cost(word.lower()) is not None


class LatinWords:
    def __init__(self, document: str, is_learned: Callable[[str], bool]) -> None:
        self._is_learned = is_learned
        text = to_narrow(document)
        self._own = {word.lower() for word in (*LETTERS.findall(text), *_PARTS.findall(text)) if len(word) > 1}
        self._own_letters = set(_LONE_LETTER.findall(text))
        self._own_starts = {word[:size] for word in self._own for size in range(1, min(len(word), LONGEST_WORD) + 1)}

    def has_letter(self, letter: str) -> bool:
        """Whether the document has it standing alone."""
        return letter in self._own_letters

    def is_known(self, word: str) -> bool:
        return self._is_own(word) or is_listed(word)

    def known_starts(self, letters: str) -> Iterator[int]:
        """The lengths of the known words that `letters` start with."""
        lower = letters.lower()
        for size in range(1, len(lower) + 1):
            if (word := lower[:size]) in self._own or _listed_cost(word):
                yield size
            if not (word in self._own_starts or _starts_listed(word[:-1] if size > _SHORTEST_STEM else word)):
                return

    def cost(self, word: str) -> float:
        cost = _general_cost(word.lower())
        if self._is_own(word):
            return min(cost, prices.OWN_WORD)
        if not word.islower() and len(parts := _PARTS.findall(word)) > 1:
            return min(cost, sum(self.cost(part) + prices.JOINT for part in parts) - prices.JOINT)
        return cost

    def name_cost(self, name: str) -> float:
        """Of a file name or an address."""
        return sum(min(self.cost(word), _romaji_cost(word, "@" in name)) for word in LETTERS.findall(name))

    def _is_own(self, word: str) -> bool:
        return word.lower() in self._own or (len(word) > 2 and self._is_learned(word))
