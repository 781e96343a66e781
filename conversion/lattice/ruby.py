"""A ruby's reading stays in kana when the text around it is converted."""

import re
from collections.abc import Iterator

from conversion.lexicon.classes import class_id
from conversion.types import FORCED, Preference, Word

_REACH = 120  # characters of context that may hold the start of the ruby
# 《《 starts dots for emphasis, whose text is converted as usual.
_READING = re.compile(
    r"(?:(?<!《)《|<rt>|\\ruby\{[^{}]*\}\{|@<ruby>\{[^{},]*, ?)(?P<kana>[ぁ-ゖー]{1,40})(?=[》<}]|\Z)"
)


def kept_in_kana(reading: str, context: str) -> Iterator[Preference]:
    before = context[-_REACH:]
    for found in _READING.finditer(before + reading):
        start, end = max(0, found.start("kana") - len(before)), found.end() - len(before)
        if start < end:
            kana, noun = reading[start:end], class_id("名詞,一般")
            yield Preference(start, end, (Word(kana, kana, noun, noun, 5000),), FORCED)
