"""How likely a writer is to type some kana for a term: its start, or the heads of its parts, with one slip at most."""

import re
from functools import cache, lru_cache
from math import comb, exp

from conversion.script.kana import KANJI
from conversion.types import Word

Morae = tuple[str, ...]

_MORA = re.compile(".[ゃゅょぁぃぅぇぉ]?", re.DOTALL)
_SINO_JAPANESE = re.compile(".[ゃゅょ]?(?:[んういっ]|[くきつち](?![ゃゅょんう]))?")  # the reading of one kanji
_NEVER_OPENS = "んっー"

_PREFIX, _HEADS, _WHOLE, _ANY_IN_ORDER = 0.42, 0.48, 0.08, 0.02  # the styles' shares
# That a part begins at a mora: where a word does, well inside a long word, and anywhere else.
_AT_WORD, _INSIDE_WORD, _ANYWHERE = 0.95, 0.25, 0.025
_AT_PAIR, _AT_LAST, _AT_KANJI = 0.8, 0.35, 0.12  # in a word of many kanji, which mostly go in pairs
_PART_KEPT = 0.93
_GOES_ON = (0.0, 0.68, 0.1, 0.5, 0.7)  # that one more mora of a part is typed, after so many
_UNFINISHED = 0.04  # that the later parts are left out
_HALF_MORA = 0.15  # し for しょ
# Of one slip, at one place. A wrong or an added mora is any of some thirty.
_WRONG, _ADDED, _DROPPED, _SWAPPED = 0.002, 0.0003, 0.035, 0.04
_SHORTEST_SLIPPED = 4  # morae; among fewer, a wrong one leaves too little


@lru_cache(4096)
def morae_of(reading: str) -> Morae:
    return tuple(_MORA.findall(reading))


@lru_cache(4096)
def parts_of(reading: str, text: str, words: tuple[Word, ...]) -> tuple[float, ...]:
    """For each mora of a term, the chance that the writer hears a part begin there."""
    morae = morae_of(reading)
    chances = [chance for word in words for chance in _parts_of_word(word.reading, word.text)]
    if len(chances) != len(morae):
        chances = _parts_of_word(reading, text)
    return tuple(chance / 2 if mora in _NEVER_OPENS else chance for mora, chance in zip(morae, chances, strict=True))


def _parts_of_word(reading: str, text: str) -> list[float]:
    """The lexicon has コマンドライン and 線形代数 as one word each. A part is most often four morae, or two kanji."""
    size = len(morae_of(reading))
    chances = [_INSIDE_WORD * (2 if at % 4 == 0 else 0.6) if size > 4 and at > 2 else _ANYWHERE for at in range(size)]
    sounds = _SINO_JAPANESE.findall(reading)
    if len(sounds) == len(text) == len(KANJI.findall(text)) > 2:
        at = 0
        for count, sound in enumerate(sounds):
            if at < size:
                chances[at] = max(
                    chances[at], _AT_KANJI if count % 2 else _AT_PAIR if count + 1 < len(text) else _AT_LAST
                )
            at += len(morae_of(sound))
    return [_AT_WORD, *chances[1:]]


@lru_cache(8192)
def likelihood(typed: str, reading: str, text: str, words: tuple[Word, ...], strays: bool) -> float:
    """The chance of `typed`, given that the term is meant. With `strays`, one mora need not be the term's."""
    short, full = morae_of(typed), morae_of(reading)
    return _as_prefix(short, full, strays) + _as_heads(short, full, parts_of(reading, text, words), strays)


@cache
def _length_chances(size: int) -> tuple[float, ...]:
    """That a term of `size` morae is cut after each number of them. The paper's writers kept about two fifths."""
    usual, spread = max(3, 0.4 * size), max(0.6, 0.08 * size)
    weights = [exp(-(((count - usual) / spread) ** 2) / 2) + 0.04 for count in range(size)]
    return (*(_PREFIX * weight / (sum(weights) or 1) for weight in weights), _WHOLE, 0.0)


def _as_prefix(short: Morae, full: Morae, strays: bool) -> float:
    size = len(short)
    if size > len(full) + 1:
        return 0.0
    chances = _length_chances(len(full))
    same = 0
    for mine, its in zip(short, full, strict=False):
        if mine != its:
            break
        same += 1
    if same == size:
        return chances[size]
    if same == size - 1 and same < len(full) and full[same][0] == short[same]:
        return chances[size] * _HALF_MORA
    rest, chance = short[same + 1 :], 0.0
    if not same:
        return chance
    if size < len(full) and short[same:] == full[same + 1 : size + 1]:
        chance += _DROPPED * chances[size + 1]
    if size >= _SHORTEST_SLIPPED:
        if strays and rest == full[same + 1 : size]:
            chance += _WRONG * chances[size]
        if strays and rest and rest == full[same : size - 1]:
            chance += _ADDED * chances[size - 1]
        if rest and (rest[0], short[same], *rest[1:]) == full[same:size]:
            chance += _SWAPPED * chances[size]
    # しよ for しょ is one slip, though it makes two morae of one.
    if size >= _SHORTEST_SLIPPED and rest and rest[1:] == full[same + 1 : size - 1]:
        chance += _DROPPED * chances[size - 1] * (same < len(full) and full[same][:-1] == short[same])
    return chance


def _as_heads(short: Morae, full: Morae, parts: tuple[float, ...], strays: bool) -> float:
    if _is_within(short, full):
        choices = len(full) * comb(len(full) - 1, len(short) - 1)
        return _HEADS * _heads(short, full, parts) + _ANY_IN_ORDER / choices
    chance = 0.0
    for at in range(1, len(short)) if len(short) >= _SHORTEST_SLIPPED else ():
        if strays and _is_within(short[:at] + short[at + 1 :], full):
            chance += _WRONG * _heads((*short[:at], "", *short[at + 1 :]), full, parts)
        swapped = (*short[:at], *short[at : at + 2][::-1], *short[at + 2 :])
        if _is_within(swapped, full):
            chance += _SWAPPED * _heads(swapped, full, parts)
    return _HEADS * chance


def _is_within(short: Morae, full: Morae) -> bool:
    rest = iter(full)
    return all(any(mora in (other, other[0]) for other in rest) for mora in short)


def _heads(short: Morae, full: Morae, parts: tuple[float, ...]) -> float:
    """Sum over every way to part the term and to keep the first morae of its parts. An empty mora fits any."""
    if short[0] not in (full[0], full[0][0]):
        return 0.0
    size, longest = len(short), len(_GOES_ON) - 1
    # By the morae typed so far, and how many of them are of the present part: 0 once the rest of it is left out.
    ways = {(1, 1): 1.0 if short[0] == full[0] else _HALF_MORA}
    unfinished = 0.0
    for at in range(1, len(full)):
        mora, opens = full[at], parts[at]
        after: dict[tuple[int, int], float] = {}
        for (count, kept), chance in ways.items():
            goes_on = (1 - opens) * _GOES_ON[kept]
            # A mora that is left out by a slip looks like one left out on purpose.
            left_out = 1 - opens * _PART_KEPT - goes_on + _DROPPED * opens
            after[count, 0] = after.get((count, 0), 0.0) + chance * left_out
            if count < size and (typed := short[count]) in (mora, mora[0], ""):
                chance *= _HALF_MORA if typed and typed != mora else 1
                dropped_head = _DROPPED * parts[at - 1] * (not kept)
                for state, step in (
                    ((count + 1, 1), opens * _PART_KEPT),
                    ((count + 1, min(kept + 1, longest)), goes_on),
                ):
                    after[state] = after.get(state, 0.0) + chance * step
                after[count + 1, 0] = after.get((count + 1, 0), 0.0) + chance * dropped_head
                if count + 1 == size:
                    unfinished += chance * (opens * _PART_KEPT + goes_on)
        ways = {state: chance for state, chance in after.items() if chance}
    return sum(chance for (count, _), chance in ways.items() if count == size) + _UNFINISHED * unfinished
