"""The cases that weights are fitted on: whole sentences, and the pieces of them that writers really convert."""

import random
import re
from collections.abc import Iterator
from itertools import groupby, takewhile
from operator import eq
from typing import NamedTuple

from conversion.script.kana import KANJI_CLASS
from tools.sets import Row

_NOUN = re.compile(f"([{KANJI_CLASS}]{{2,}})([がのをにはでともへや][のはも]?、?|する|して|した)")
_LAST_NOUN = re.compile(f"(.*[{KANJI_CLASS}])([がのをは]、?)")
_BEFORE_SURU = re.compile(f"(?<=[{KANJI_CLASS}]{{2}})(?:する|し[たてま]|され)[ぁ-ゖ、。]*$")

# The chance that a sentence gives a case of each kind.
_PHRASE = 0.5
_REVISION = 0.3
# The chance that a bunsetsu which suits gives one.
_BARE_NOUN = 0.1
_NOUN_PHRASE = 0.15
# The chances of the ways that a case is typed.
_WITH_DOCUMENT = 0.6  # a sentence comes after its document so far
_WITH_SENTENCE = 0.8  # a phrase comes after its sentence so far
_BEFORE_THE_MARK = 0.3  # a phrase is converted before its comma or full stop is typed
_BEFORE_THE_VERB = 0.15  # 問題を解決 is converted before する is typed
_WORD_ALONE = 0.7  # a revision leaves the word's particles in place


class Case(NamedTuple):
    before: str
    reading: str
    text: str
    after: str = ""


def cases_of(rows: list[Row]) -> Iterator[Case]:
    """Each sentence, and some pieces of it down to a bare noun."""
    rng = random.Random(0)
    for _, group in groupby(rows, lambda row: row.document):
        document, before = list(group), ""
        for number, row in enumerate(document, 1):
            yield Case(before if rng.random() < _WITH_DOCUMENT else "", row.reading, row.text)
            if len(row.texts) > 1 and rng.random() < _PHRASE:
                case = phrase(row, before, rng)
                yield case if rng.random() < _WITH_SENTENCE else case._replace(before="")
            if rng.random() < _REVISION:
                yield revision(row, before, "".join(each.text for each in document[number : number + 3]), rng)
            yield from _bare_nouns(row, before, rng)
            yield from (case for case in _noun_phrases(row, rng) if rng.random() < _NOUN_PHRASE)
            before = (before + row.text)[-2000:]


def _part(row: Row, before: str, first: int, stop: int) -> Case:
    lead, text, trail = ("".join(row.texts[part]) for part in (slice(first), slice(first, stop), slice(stop, None)))
    return Case(before + lead, "".join(row.readings[first:stop]), text, trail)


def _shortened(case: Case, size: int) -> Case:
    """With the last `size` characters, which are as they were typed, moved to the text after it."""
    if not size or size >= len(case.text) or case.reading[-size:] != case.text[-size:]:
        return case
    return Case(case.before, case.reading[:-size], case.text[:-size], case.text[-size:] + case.after)


def phrase(row: Row, before: str, rng: random.Random) -> Case:
    """One to three bunsetsu, with nothing after them yet."""
    size = rng.randint(1, 3)
    first = rng.randrange(1 - size, len(row.texts))
    case = _part(row, before, max(0, first), first + size)
    if (suru := _BEFORE_SURU.search(case.text)) and rng.random() < _BEFORE_THE_VERB:
        case = _shortened(case, len(suru[0]))
    elif case.text[-1] in "、。!?" and rng.random() < _BEFORE_THE_MARK:
        case = _shortened(case, 1)
    return case._replace(after="")


def revision(row: Row, before: str, after: str, rng: random.Random) -> Case:
    """A bunsetsu, or the start of one, typed again inside finished text."""
    index = rng.randrange(len(row.texts))
    case = _part(row, before, index, index + 1)
    kana = len(list(takewhile(bool, map(eq, case.reading[::-1], case.text[::-1]))))
    if rng.random() < _WORD_ALONE:
        case = _shortened(case, rng.choice((kana, rng.randint(0, kana))))
    return case._replace(after=case.after + after)


def _bare_nouns(row: Row, before: str, rng: random.Random) -> Iterator[Case]:
    for index, (reading, text) in enumerate(zip(row.readings, row.texts, strict=True)):
        noun = _NOUN.fullmatch(text)
        if noun and reading.endswith(noun[2]) and rng.random() < _BARE_NOUN:
            context = before + "".join(row.texts[:index]) * (rng.random() < 0.5)
            yield Case(context, reading.removesuffix(noun[2]), noun[1])


def _noun_phrases(row: Row, rng: random.Random) -> Iterator[Case]:
    """A few bunsetsu that stop at a noun, as in a heading, or where a writer converts before the particle."""
    for index, (reading, text) in enumerate(zip(row.readings, row.texts, strict=True)):
        noun = _LAST_NOUN.fullmatch(text)
        if index and noun and reading.endswith(noun[2]):
            lead = slice(max(0, index - rng.randint(1, 3)), index)
            sound = "".join(row.readings[lead]) + reading.removesuffix(noun[2])
            yield Case("", sound, "".join(row.texts[lead]) + noun[1])
