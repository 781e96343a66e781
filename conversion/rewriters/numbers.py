"""A number in its other styles: 25人, ２５人 and 二十五人."""

import re
from collections.abc import Callable, Iterator
from itertools import accumulate

from conversion.lexicon.classes import Role, roles
from conversion.rewriters.respelling import respell
from conversion.script.kana import to_narrow, to_wide
from conversion.types import Bunsetsu, Candidate

_DIGITS = "〇一二三四五六七八九"
_PLACES = {"十": 10, "百": 100, "千": 1000}
_GROUPS = {"万": 10**4, "億": 10**8, "兆": 10**12, "京": 10**16}
KANJI_DIGITS = _DIGITS + "".join(_PLACES) + "".join(_GROUPS)

_THOUSANDS = "(?<=[0-9０-９])[,，](?=[0-9０-９]{3})"
# Each repeat takes one character and gives none back, so that a match that fails has no other way to try.
NUMBER = re.compile(f"[0-9０-９{_DIGITS}十百千](?:[0-9０-９{KANJI_DIGITS}]|{_THOUSANDS})*+")
# The lexicon holds many a number with its counter as one ordinary noun: 一本, 二人, 二十日.
_COUNTED = re.compile(
    f"{NUMBER.pattern}(?:[ヶかカ]月|[時週日年分秒]間|[つ人名本個回階度番枚冊台匹頭羽杯件軒歳才点位倍円通着発泊歩票章節項巻割時分秒日月年週])目?"
)
_DECIMAL = re.compile("[0-9０-９][.．:：/／-][0-9０-９]")
_TO_KANJI = str.maketrans("0123456789", _DIGITS)
_FROM_KANJI = str.maketrans(_DIGITS, "0123456789", ",")
_FORMAL = str.maketrans("一二三十万", "壱弐参拾萬")
_LONGEST = 20


def value_of(number: str) -> int | None:
    """The value of 25, ２５, 二十五, 二五 or 2万5000."""
    total = group = 0
    figures = ""
    if len(number) > 2 * _LONGEST:
        return None
    for char in to_narrow(number).translate(_FROM_KANJI):
        if char in _PLACES:
            group, figures = group + int(figures or 1) * _PLACES[char], ""
        elif char in _GROUPS:
            total, group, figures = total + (group + int(figures or 0)) * _GROUPS[char], 0, ""
        else:
            figures += char
    value = total + group + int(figures or 0)
    return value if value < 10**_LONGEST else None


def in_kanji(value: int) -> str:
    return _by_groups(value, _four_in_kanji) or "〇"


def main_styles(bunsetsu: Bunsetsu, wide_first: bool) -> list[Candidate]:
    """Narrow figures, wide figures and kanji; and for large numbers 12万3000 and 123,000."""
    numbers = list(_numbers(bunsetsu))
    if not numbers:
        return []
    if _DECIMAL.search(bunsetsu.text) or any(re.match("[0０].", number[0]) for number, _ in numbers):
        return [respell(bunsetsu, width(bunsetsu.text)) for width in (to_narrow, to_wide)]
    styles: list[Callable[[int], str]] = [str, in_kanji]
    styles.insert(0 if wide_first else 1, lambda value: to_wide(str(value)))
    if max(value for _, value in numbers) >= 1000 and "年" not in bunsetsu.text:
        styles += [lambda value: _by_groups(value, str) or "0", "{:,}".format]
    return [_restyled(bunsetsu, numbers, style) for style in styles]


def other_styles(bunsetsu: Bunsetsu) -> list[Candidate]:
    """二〇二五, the 壱 and 弐 of documents, ① and Ⅳ."""
    numbers = list(_numbers(bunsetsu))
    if len(numbers) != 1 or _DECIMAL.search(bunsetsu.text):
        return []
    value = numbers[0][1]
    styles: list[Callable[[int], str]] = [
        lambda value: str(value).translate(_TO_KANJI),
        lambda value: in_kanji(value).translate(_FORMAL),
    ]
    if 1 <= value <= 20:
        styles.append(lambda value: chr(ord("①") + value - 1))
    if 1 <= value <= 12:
        styles += [lambda value: chr(ord("Ⅰ") + value - 1), lambda value: chr(ord("ⅰ") + value - 1)]
    return [_restyled(bunsetsu, numbers, style) for style in styles]


def _numbers(bunsetsu: Bunsetsu) -> Iterator[tuple[re.Match[str], int]]:
    """Kanji are a number only in a word that is one or counts: not in 一緒 or 千葉, nor where the writer gave them."""
    text = bunsetsu.text
    bounds = list(accumulate((len(word.text) for word in bunsetsu.words), initial=0))
    word_at = dict(zip(bounds, bunsetsu.words, strict=False))

    def is_numeric(start: int) -> bool:
        if not (word := word_at.get(start)):
            return False
        return roles()[word.left_id] is Role.NUMBER or any(_COUNTED.fullmatch(text, start, end) for end in bounds)

    for number in NUMBER.finditer(text):
        if (value := value_of(number[0])) is not None:
            given = any(char in KANJI_DIGITS and char in bunsetsu.reading for char in number[0])
            if not given and (number[0][0] not in KANJI_DIGITS or is_numeric(number.start())):
                yield number, value


def _restyled(bunsetsu: Bunsetsu, numbers: list[tuple[re.Match[str], int]], style: Callable[[int], str]) -> Candidate:
    text = bunsetsu.text
    for number, value in reversed(numbers):
        text = text[: number.start()] + style(value) + text[number.end() :]
    return respell(bunsetsu, text)


def _by_groups(value: int, spell: Callable[[int], str]) -> str:
    groups = [(value // size % 10_000, name) for name, size in reversed({"": 1, **_GROUPS}.items())]
    return "".join(spell(group) + name for group, name in groups if group)


def _four_in_kanji(value: int) -> str:
    places = [(value // size % 10, name) for name, size in reversed({"": 1, **_PLACES}.items())]
    return "".join(("" if digit == 1 and name else _DIGITS[digit]) + name for digit, name in places if digit)
