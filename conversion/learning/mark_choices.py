"""The form that a writer chose for a mark. It is stored as a `Choice` of that mark alone."""

import re
from collections.abc import Container, Iterable, Iterator, Mapping

from conversion.learning.entries import Choice, Entry
from conversion.script.kana import is_hiragana
from conversion.script.marks import DASH, ELLIPSIS, FORMS, PARTNERS, typed_marks, written_marks
from conversion.types import Bunsetsu

_LATIN = re.compile("[A-Za-zＡ-Ｚａ-ｚ]")
_NAMED = re.compile(r"([^\w、，。．]|……|――)[ぁ-ゖ]*[、，。．]?")  # a mark by its name: %の for ぱーせんとの


def is_of_mark(choice: Choice) -> bool:
    return choice.text in FORMS.get(choice.reading, ())


def chosen_forms(choices: Iterable[Choice]) -> dict[str, str]:
    """The latest for each mark."""
    return {each.reading: each.text for each in sorted(filter(is_of_mark, choices), key=lambda each: each.last_used)}


def has_any(choice: Choice, marks: Container[str]) -> bool:
    return any(mark in marks for *_, mark in typed_marks(choice.reading))


def speaking_for(bunsetsu: Bunsetsu, choices: Iterable[Choice]) -> list[Entry]:
    """The choices of the forms that a bunsetsu's marks have."""
    marks = {mark for *_, mark in typed_marks(bunsetsu.reading)}
    found = (each for each in choices if each.reading in marks and is_of_mark(each) and each.text in bunsetsu.text)
    return list(found) if marks else []


def changed_forms(bunsetsu: Bunsetsu, habits: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """The marks that a bunsetsu has in another form than was to be expected, each with that form."""
    reading, text = bunsetsu.reading, bunsetsu.text
    if _LATIN.search(text) and not _LATIN.search(reading):  # the keys were taken as Latin, marks and all
        return
    written = {mark: text[start:end] for start, end, mark in written_marks(text)}
    if is_hiragana(reading[0]) and (named := _NAMED.fullmatch(text)):
        yield from ((mark, form) for mark, form in written.items() if named[1] == form != habits.get(mark, mark))
    for start, end, mark in typed_marks(reading):
        typed, form = reading[start:end], written.get(mark)
        if mark in (DASH, ELLIPSIS) and typed in text:
            form = typed = mark
        elif mark in (DASH, ELLIPSIS):
            typed = mark
        if form and form != (habits.get(mark, mark) if typed == mark else typed):
            yield mark, form
            if partner := PARTNERS.get(mark):
                yield partner, FORMS[partner][FORMS[mark].index(form)]
