"""The readings that a document gives by ruby. Each is kept among its sentences, as a line ｜蒼刃《あおば》."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from conversion.script.kana import compose_kana, to_hiragana

if TYPE_CHECKING:
    from conversion.markup import Paragraph

_LINE = re.compile(
    r"^｜([^\s｜《》\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd]{1,30})《([ぁ-ゖァ-ヶー]{2,40})》$\n?", re.MULTILINE
)
# What may follow a noun. Any other kana is okurigana, and the ruby then reads only a stem, as in 急《いそ》いで.
_AFTER_NOUN = re.compile(
    "[^ぁ-ゖ]|$|[はがをにのとでもへやだかな]|さ[んま]|くん|ちゃん|たち|ども|って|より|まで|こそ|じゃ|ら[はがのを]"
)


class Pair(NamedTuple):
    base: str
    reading: str  # in hiragana
    is_katakana: bool  # as it was written


def ruby_lines(paragraph: "Paragraph") -> Iterator[str]:
    for base, reading, _, end in paragraph.rubies:
        line = compose_kana(f"｜{base}《{reading.replace('・', '')}》")
        if _AFTER_NOUN.match(paragraph.text, end) and pair_in(line):
            yield line


def pair_in(line: str) -> Pair | None:
    found = _LINE.match(line)
    return found and _pair(*found.groups())


def _pair(base: str, reading: str) -> Pair:
    return Pair(base, kana := to_hiragana(reading), kana != reading)


def without_rubies(text: str) -> str:
    """Only the sentences of a text that `sentences_of` gave."""
    return _LINE.sub("", text) if "｜" in text else text


def pairs_by_reading(texts: Iterable[str]) -> dict[str, list[Pair]]:
    found: dict[str, list[Pair]] = {}
    for pair in dict.fromkeys(_pair(*each) for text in texts if "｜" in text for each in _LINE.findall(text)):
        found.setdefault(pair.reading, []).append(pair)
    return found
