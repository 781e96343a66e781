"""Which part of a word's reading belongs to which of its characters."""

import re
from collections.abc import Mapping

from conversion.script.kana import KANJI, is_hiragana, is_kanji, to_hiragana

# (text, reading) pairs: a kana, a kanji, or kanji that are read only as a whole (紅葉, もみじ).
Units = tuple[tuple[str, str], ...]
# For each kanji, its readings and how many words use each.
Readings = Mapping[str, Mapping[str, int]]

_RUNS = re.compile("[ぁ-ゔァ-ヴー]|[^ぁ-ゔァ-ヴー]+")
_NEVER_FIRST = frozenset("ぁぃぅぇぉゃゅょっんー")


def is_phonetic(text: str) -> bool:
    return "ぁ" <= text <= "ゔ" or "ァ" <= text <= "ヴ" or text == "ー"


def runs(text: str, reading: str) -> Units | None:
    """Align at the kana only: 取り扱い is 取, り, 扱, い. None if the text's kana are not in the reading."""
    parts = _RUNS.findall(text)

    def rest(index: int, at: int) -> Units | None:
        if index == len(parts):
            return () if at == len(reading) else None
        part = parts[index]
        if is_phonetic(part):
            ends = range(at + 1, at + 1 + reading.startswith(to_hiragana(part), at))
        else:
            ends = range(len(reading) if index == len(parts) - 1 else at + 1, len(reading) + 1)
        for end in ends:
            if end > at and (tail := rest(index + 1, end)) is not None:
                return ((part, reading[at:end]), *tail)
        return None

    return rest(0, 0)


def split_run(run: str, reading: str, known: Readings, previous: str = "") -> tuple[int, Units] | None:
    """Give each kanji a known reading. Of several ways, take the one whose rarest reading is commonest."""
    if not run:
        return None if reading else (1 << 30, ())
    kanji = previous if run[0] == "々" else run[0]
    options = known.get(kanji, {})
    best = None
    for end in range(1, min(len(reading), 6) + 1):
        count = 1 if reading[:end] == kanji else options.get(reading[:end])
        if count and (tail := split_run(run[1:], reading[end:], known, kanji)):
            found = (min(count, tail[0]), ((run[0], reading[:end]), *tail[1]))
            best = max(best, found) if best else found
    return best


def _split_around_whole(run: str, reading: str, known: Readings) -> Units:
    """Peel kanji with known readings off both ends, down to a core of two or more that is read as a whole."""
    if len(run) > 2:
        for size in range(min(len(reading) - 2, 6), 0, -1):
            if reading[-size:] in known.get(run[-1], ()):
                return (*_split_around_whole(run[:-1], reading[:-size], known), (run[-1], reading[-size:]))
            if reading[:size] in known.get(run[0], ()) and reading[size] not in _NEVER_FIRST:
                return ((run[0], reading[:size]), *_split_around_whole(run[1:], reading[size:], known))
    return ((run, reading),)


def align(text: str, reading: str, known: Readings) -> Units:
    units: list[tuple[str, str]] = []
    for run, sound in runs(text, reading) or ((text, reading),):
        if len(run) == 1:
            units.append((run, sound))
        elif found := split_run(run, sound, known):
            units += found[1]
        else:
            units += _split_around_whole(run, sound, known)
    return tuple(units)


def is_spelled(units: Units, typed: str) -> bool:
    """Whether `typed` writes each unit either as its text or as its reading."""
    ends = {0}
    for unit in units:
        ends = {at + len(form) for at in ends for form in unit if typed.startswith(form, at)}
    return len(typed) in ends


def fills_in(text: str, mixed: str) -> bool:
    """Whether `text` has kanji for the kana of a word that `mixed` writes in both: 払拭 for 払しょく."""
    if text == mixed or not KANJI.search(mixed):
        return False
    ends = {0}
    for part in re.findall("[ぁ-ゖ]+|.", mixed, re.DOTALL):
        if is_hiragana(part[0]):
            spans = ((at, end) for at in ends for end in range(at + 1, min(at + len(part), len(text)) + 1))
            ends = {end for at, end in spans if all(map(is_kanji, text[at:end]))}
        else:
            ends = {at + 1 for at in ends if text.startswith(part, at)}
    return len(text) in ends
