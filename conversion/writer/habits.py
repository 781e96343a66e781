"""Settled habits: a spelling that the writer has used three times, and its rivals hardly ever."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

import numpy as np

from conversion.archive import Array
from conversion.kana import KANJI
from conversion.writer.variants import KANA, Form, open_variants

SETTLING_USES = 3
_DOMINANCE = 10  # times as many uses as its rivals have together
_LONGEST_FORM, _TELLING = 10, 3  # kana; a shorter form turns up inside other words by chance


def is_settled(uses: float, rivals: float) -> bool:
    return uses >= SETTLING_USES and uses >= _DOMINANCE * rivals


def settle(own: Array, shared: Array, chosen: Mapping[int, int]) -> dict[int, int]:
    """The settled spelling of each word that has one, from uses as `Tally.spellings` has them.

    Recent choices decide first, then the folder's own documents, and the rest of the repository where those say little.
    """
    variants = open_variants()
    likely, sure = np.where(np.bincount(variants.words, own[0])[variants.words] >= SETTLING_USES, own, own + shared)
    rivals = np.bincount(variants.words, likely)[variants.words] - likely
    # A stray match of a rival is no use of it.
    settled = np.flatnonzero(
        (sure >= SETTLING_USES) & (sure >= _DOMINANCE * np.floor(rivals + 0.25)) & variants.is_habit
    )
    found = {int(variants.words[each]): each for each in settled.tolist() if _is_countable(each)}
    return found | dict(chosen)


def _is_countable(spelling: int) -> bool:
    variants = open_variants()
    return variants.kinds[spelling] != KANA or len(variants.stems[spelling]) > 1


@lru_cache(8192)
def forms_in(reading: str, text: str, is_phrase: bool) -> tuple[tuple[str, Form], ...]:
    """The word itself if it has other spellings, or else such words inside a phrase, as in ご了承ください."""
    variants = open_variants()
    if form := variants.forms.get((reading, text)):
        return ((text, form),)
    found: dict[int, tuple[str, Form]] = {}
    for start in range(len(reading) if is_phrase else 0):
        for end in range(start + 2, min(start + _LONGEST_FORM, len(reading)) + 1):
            for part, form in variants.by_reading.get(reading[start:end], ()):
                if part in text and (end - start >= _TELLING or len(KANJI.findall(part)) > 1):
                    found[form.spelling] = (part, form)
    return tuple(found.values())


def respelled(form: Form, settled: Mapping[int, int]) -> str | None:
    """A form as the writer spells it, if that is otherwise. Other kanji make another word: 計る is not 測る."""
    variants = open_variants()
    spelling = settled.get(int(variants.words[form.spelling]), form.spelling)
    old, new = (set(KANJI.findall(variants.stems[each])) for each in (form.spelling, spelling))
    return variants.stems[spelling] + form.ending if spelling != form.spelling and (old <= new or new <= old) else None


def chosen_spellings(choices: Iterable[Iterable[tuple[str, str]]]) -> dict[int, int]:
    """The words whose latest three choices agree. Each choice is the readings and texts of its words, newest first."""
    variants = open_variants()
    latest: dict[int, list[int]] = defaultdict(list)
    for words in choices:
        for spelling in {form.spelling for reading, text in words for _, form in forms_in(reading, text, True)}:
            latest[int(variants.words[spelling])].append(spelling)
    agreed = {word: each[0] for word, each in latest.items() if each[:SETTLING_USES] == each[:1] * SETTLING_USES}
    return {word: spelling for word, spelling in agreed.items() if variants.is_habit[spelling]}
