"""Settled habits: a spelling that the writer has used three times, and its rivals hardly ever."""

from collections.abc import Container, Iterable, Mapping
from functools import lru_cache

import numpy as np

from conversion.script.kana import KANJI
from conversion.storage.archive import Array
from conversion.writer.variants import KANA, Form, open_variants

SETTLING_USES = 3
_DOMINANCE = 10  # times as many uses as its rivals have together
_LONGEST_FORM, _TELLING = 10, 3  # kana; a shorter form turns up inside other words by chance

Spelled = Iterable[tuple[str, str]]  # the readings and texts of some words
Streaks = dict[int, tuple[int, int]]  # by word: the spelling last chosen for it, and how many times in a row


def is_settled(uses: float, rivals: float) -> bool:
    return uses >= SETTLING_USES and uses >= _DOMINANCE * rivals


def is_preferred(uses: tuple[float, float], rivals: tuple[float, float]) -> bool:
    """Each pair counts this folder, and the whole repository. That decides only if no rival is used in the folder."""
    return is_settled(uses[0], rivals[0]) or (not rivals[0] and is_settled(uses[1], rivals[1]))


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


def varying_words(uses: Array) -> set[int]:
    """The words that have two spellings in real use, and so no habit. `uses` is [spelling]."""
    words = open_variants().words
    rivals = np.bincount(words, uses)[words] - uses
    least = np.minimum(uses, rivals)
    return set(words[(least >= SETTLING_USES) & (_DOMINANCE * least > np.maximum(uses, rivals))].tolist())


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
    if spelling == form.spelling:
        return None
    old, new = (set(KANJI.findall(variants.stems[each])) for each in (form.spelling, spelling))
    return variants.stems[spelling] + form.ending if old <= new or new <= old else None


def streaks_of(choices: Iterable[Spelled]) -> Streaks:
    """From the writer's choices, newest first."""
    words, streaks, broken = open_variants().words, dict[int, tuple[int, int]](), set()
    for choice in choices:
        for spelling in _habits_in(choice):
            latest, length = streaks.get(word := int(words[spelling]), (spelling, 0))
            if latest != spelling:
                broken.add(word)
            elif word not in broken:
                streaks[word] = spelling, length + 1
    return streaks


def chosen_spellings(streaks: Streaks) -> dict[int, int]:
    return {word: spelling for word, (spelling, length) in streaks.items() if length >= SETTLING_USES}


def continues(streaks: Streaks, spelled: Spelled, varying: Container[int]) -> bool:
    """Whether some words add to a streak that is still too short, of a word that is not among the `varying`."""
    short = (each for word, (each, length) in streaks.items() if length < SETTLING_USES and word not in varying)
    return not _habits_in(spelled).isdisjoint(short)


def _habits_in(spelled: Spelled) -> set[int]:
    found = {form.spelling for reading, text in spelled for _, form in forms_in(reading, text, True)}
    return {spelling for spelling in found if open_variants().is_habit[spelling]}
