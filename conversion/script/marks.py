"""Marks that have several forms, of which a writer keeps to one: % or ％, 、 or ，, ―― or ーー.

A mark is named by the form that its keys type with the built-in romaji table.
"""

import re
from collections.abc import Iterator

from conversion.script.kana import KANJI_CLASS, to_wide

DASH, ELLIPSIS = "ーー", "。。。"
FORMS: dict[str, tuple[str, ...]] = {
    **{to_wide(sign): (to_wide(sign), sign) for sign in "!#$%&()*+:;<=>?@\\^_`{|}"},
    "、": ("、", "，"),
    "。": ("。", "．"),
    "〜": ("〜", "～", "~"),
    "’": ("’", "'"),
    "”": ("”", '"'),
    DASH: ("――", "——", "──", DASH),
    ELLIPSIS: ("……", "…", "・・・", "...", ELLIPSIS),
}
PARTNERS = {"（": "）", "）": "（", "｛": "｝", "｝": "｛"}  # which have one width
_MARK_OF = {form: mark for mark, forms in FORMS.items() for form in forms}
_FORM = "|".join(map(re.escape, sorted(_MARK_OF, key=len, reverse=True)))
_WRITTEN = re.compile(_FORM)
_SINGLE = "".join(form for form, mark in _MARK_OF.items() if len(mark) == 1)
_TYPED = re.compile(f"(?P<stops>[。．・]{{3,}})|(?P<hyphens>ー{{2,}})|[{re.escape(_SINGLE)}]")
_JAPANESE = f"[ぁ-ヺー{KANJI_CLASS}「」（）]"
# A form with Japanese on its inner side: after it if it opens, before it if it closes, and else on either.
_IN_PROSE = re.compile(
    f"(?=[{re.escape(''.join({form[0] for form in _MARK_OF}))}])"
    f"(?:(?<={_JAPANESE})(?![(（{{｛])(?:{_FORM})|(?![)）}}｝、，。．])(?:{_FORM})(?={_JAPANESE}))"
)


def typed_marks(reading: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and name of each mark of a reading. A run of stops or of ー is one; a given … is none."""
    for found in _TYPED.finditer(reading):
        yield *found.span(), ELLIPSIS if found["stops"] else DASH if found["hyphens"] else _MARK_OF[found[0]]


def written_marks(text: str) -> Iterator[tuple[int, int, str]]:
    """The start, end and name of each mark of a text."""
    return ((*found.span(), _MARK_OF[found[0]]) for found in _WRITTEN.finditer(text))


def forms_in_prose(text: str) -> list[str]:
    """The marks that belong to the Japanese of a text, and not to a formula, a number or a Latin phrase in it."""
    return _IN_PROSE.findall(text)
