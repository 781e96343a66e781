"""Made-up typos, in the kinds and shares in which writers make real ones."""

import random
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

import numpy as np

from conversion.lattice.graph import Piece
from conversion.lexicon.classes import Role, roles
from conversion.proofreading.cloze import ANY_KANJI, EMPTY, FILLERS, PAIRS
from conversion.proofreading.suspects import DOUBLED_CHANCE, SWAPPED_CHANCE
from conversion.proofreading.weighing import Change
from conversion.script.kana import is_hiragana, is_kanji, is_katakana, to_hiragana
from conversion.storage.archive import Array

_PARTICLES = "をのがにはとで"
# The log chance of one typo at one place where it could be made, against that of a dropped particle.
_DROPPED, _DROPPED_PAIR = -1.7, -1.5
_ADDED_PARTICLE, _ADDED_PAIR, _ADDED_KANJI, _ADDED_KANA = -4.0, -6.0, -7.0, -7.0
_WRONG_PARTICLE, _PAIR_AND_PARTICLE, _NEAR_KANA, _FAR_KANA = -1.9, -5.0, -4.6, -8.5
_NEVER = -99.0
_ROWS = (
    *("あいうえお", "かきくけこ", "がぎぐげご", "さしすせそ", "ざじずぜぞ", "たちつてと", "だぢづでど", "なにぬねの"),
    *("はひふへほ", "ばびぶべぼ", "ぱぴぷぺぽ", "まみむめも", "やゆよ", "らりるれろ", "ぁぃぅぇぉ", "ゃゅょ"),
)
_ALIKE = (
    *map("".join, zip(_ROWS[1], _ROWS[2], strict=True)),
    *map("".join, zip(_ROWS[3], _ROWS[4], _ROWS[5], _ROWS[6], strict=True)),
    *map("".join, zip(_ROWS[8], _ROWS[9], _ROWS[10], strict=True)),
    *("あぁ", "いぃー", "うぅー", "えぇー", "おぉを", "つっ", "やゃ", "ゆゅ", "よょ", "っんー", "はわ"),
)


def _chance(written: str, meant: str) -> float:
    def is_kana(filler: str) -> bool:
        return len(filler) == 1 and (is_hiragana(filler) or is_katakana(filler))

    if written == meant or not all(not each or is_kana(each) or each in PAIRS for each in (written, meant)):
        return _ADDED_KANJI if (written, meant) == (FILLERS[ANY_KANJI], "") else _NEVER
    if not written:
        return _DROPPED_PAIR if meant in PAIRS else 0 if meant in _PARTICLES else _DROPPED
    if not meant:
        return _ADDED_PAIR if written in PAIRS else _ADDED_PARTICLE if written in _PARTICLES else _ADDED_KANA
    if written in PAIRS or meant in PAIRS:
        other = min(written, meant, key=len)
        return _PAIR_AND_PARTICLE if other in _PARTICLES and other not in max(written, meant, key=len) else _NEVER
    if written in _PARTICLES and meant in _PARTICLES:
        return _WRONG_PARTICLE
    if is_katakana(written) != is_katakana(meant):
        return _NEVER
    is_near = any(to_hiragana(written) in group and to_hiragana(meant) in group for group in (*_ROWS, *_ALIKE))
    return _NEAR_KANA if is_near else _FAR_KANA


@cache
def chances() -> Array:
    """As `Model.chances`."""
    return np.array([[_chance(written, meant) for meant in FILLERS] for written in FILLERS], np.float32)


@cache
def _slips_for(meant: str) -> tuple[list[str], list[float]]:
    """What may be written for a filler, and the chance of each."""
    return list(FILLERS), np.exp(chances()[:, FILLERS.index(meant)]).tolist()


def _ways(text: str, path: list[Piece]) -> Iterator[tuple[int, int, str | None, float]]:
    """Each stretch that may go wrong, what becomes of it (None for any of its slips), and the chance of that."""
    particles = {piece.start for piece in path if roles()[piece.word.left_id] == Role.PARTICLE}
    bounds = {piece.start for piece in path}
    for at, char in enumerate(text):
        yield at, at, None, sum(_slips_for(FILLERS[EMPTY])[1]) * (1.6 if at in bounds else 0.2)
        if is_hiragana(char) or is_katakana(char):
            yield at, at, char, np.exp(DOUBLED_CHANCE)
            if char in FILLERS:  # inside a word, に is no likelier to go wrong than any other kana
                yield (
                    at,
                    at + 1,
                    None,
                    sum(_slips_for(char)[1]) * (0.2 if char in _PARTICLES and at not in particles else 1),
                )
        if text[at : at + 2] in PAIRS and at in bounds:
            yield at, at + 2, None, sum(_slips_for(text[at : at + 2])[1])
    for at, pair in enumerate(pairwise(text)):
        if pair[0] != pair[1] and (all(map(is_hiragana, pair)) or all(map(is_katakana, pair))):
            yield at, at + 2, pair[1] + pair[0], np.exp(SWAPPED_CHANCE)


def make_typo(text: str, path: list[Piece], rng: random.Random) -> Change:
    """One typo in a sentence that has been cut into words."""
    ways = list(_ways(text, path))
    start, end, new, _ = rng.choices(ways, [way[3] for way in ways])[0]
    if new is None:
        new = rng.choices(*_slips_for(text[start:end]))[0]
    if new == FILLERS[ANY_KANJI]:
        new = rng.choice([*filter(is_kanji, text), "的"])
    return Change(text, start, end, new)
