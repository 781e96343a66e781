"""A bunsetsu with one of its marks in another form. No key types an ellipsis or a dash, so runs stand for them."""

from collections.abc import Iterator

from conversion.rewriters.respelling import respell
from conversion.script.marks import DASH, ELLIPSIS, FORMS, PARTNERS, typed_marks, written_marks
from conversion.types import Bunsetsu, Candidate

_USUAL = ("……", "…", "――")


def leaders(bunsetsu: Bunsetsu) -> list[Candidate]:
    """そうか。。。 gives そうか…… and そうか…, and そうーー gives そう――. Either gives back what was typed."""
    return [each for form, each in _other_forms(bunsetsu) if form in _USUAL or _is_typed_run(form, bunsetsu)]


def widths(bunsetsu: Bunsetsu) -> list[Candidate]:
    """30％で gives 30%で, and the other way about."""
    return [each for form, each in _other_forms(bunsetsu) if len(form) == 1 and form not in "、，。．"]


def all_forms(bunsetsu: Bunsetsu) -> list[Candidate]:
    return [each for _, each in _other_forms(bunsetsu)]


def _is_typed_run(form: str, bunsetsu: Bunsetsu) -> bool:
    return len(form) > 1 and form in bunsetsu.reading


def _other_forms(bunsetsu: Bunsetsu) -> Iterator[tuple[str, Candidate]]:
    reading, text = bunsetsu.reading, bunsetsu.text
    places = {(start, end): mark for start, end, mark in written_marks(text)}
    typed = {mark: reading[start:end] for start, end, mark in typed_marks(reading)}
    for mark, keys in typed.items():
        if mark in (DASH, ELLIPSIS):
            old = keys if keys in text else next((text[a:b] for (a, b), each in places.items() if each == mark), "")
            forms = [keys if form == mark else form for form in FORMS[mark]]
            yield from ((form, respell(bunsetsu, text.replace(old, form))) for form in forms if old)
        elif mark in places.values():
            for index, form in enumerate(FORMS[mark]):
                new = {old: FORMS[each][index] for each in (mark, PARTNERS.get(mark, mark)) for old in FORMS[each]}
                yield form, respell(bunsetsu, text.translate(str.maketrans(new)))
