"""Commas, full stops and digits of one sort among those of another: ，． among 、。, or １２ among 12."""

import re
from collections import Counter
from collections.abc import Iterator

from conversion.proofreading.findings import STYLE, Reason
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.rules.rule import Note, Rule, by_group
from conversion.script.kana import KANJI_CLASS, to_narrow, to_wide

_MARK = re.compile(f"(?<=[ぁ-ヺー{KANJI_CLASS}」』）\ufffc])(?:(?P<comma>[、，])|(?P<stop>[。．]))")
_NUMBER = re.compile("(?<![A-Za-zＡ-Ｚａ-ｚ0-9０-９._/-])[0-9０-９]+(?:[.,．，][0-9０-９]+)*(?![0-9０-９A-Za-z])")
_NARROW, _WIDE = "narrow", "wide"
_HOUSE_STYLE = 3  # wide numbers of one digit, from which they are taken for a rule that longer ones are narrow


def _uses(manuscript: Manuscript) -> Iterator[Note]:
    numbers = []
    for number, sentence in enumerate(manuscript.sentences):
        for found in _MARK.finditer(sentence.text):
            yield Note(number, *found.span(), (), group=found.lastgroup, variant=found[0])
        for found in _NUMBER.finditer(sentence.text):
            numbers.append(
                Note(number, *found.span(), (), group="number", variant=_NARROW if found[0].isascii() else _WIDE)
            )
    singles = Counter(note.variant for note in numbers if note.end - note.start == 1)
    is_house_style = singles[_WIDE] >= _HOUSE_STYLE and singles[_WIDE] > singles[_NARROW]
    yield from (
        note._replace(group="digit") if is_house_style and note.end - note.start == 1 else note for note in numbers
    )


def _settle(manuscript: Manuscript, _: list[Note]) -> Iterator[Note]:
    for uses in by_group(_uses(manuscript)):
        counts = Counter(use.variant for use in uses)
        usual = max(counts, key=lambda variant: (counts[variant], variant in ("、", "。", _NARROW)))
        for use in uses:
            if use.variant != usual:
                text = manuscript.sentences[use.sentence].text[use.start : use.end]
                proposal = to_narrow(text) if usual == _NARROW else to_wide(text) if usual == _WIDE else usual
                yield use._replace(
                    proposals=(proposal,), reason=Reason.RARER_SPELLING, uses=(counts[use.variant], counts[usual])
                )


RULE = Rule(
    STYLE,
    wrong={
        "朝、起きた。昼、食べた。夜，寝た．": "朝、起きた。昼、食べた。夜、寝た。",
        "10人が20日に１２回来た。": "10人が20日に12回来た。",
    },
    right=("朝，起きた．値は1,000か3.5だ．", "１人が２日に３回、計12回と24回来た。"),
    settle=_settle,
)
