"""A letter of romaji that never became kana: 返信しまｓ。"""

import re
from collections.abc import Iterator

from conversion.proofreading.findings import TYPO
from conversion.proofreading.manuscript import JAPANESE
from conversion.proofreading.rules.rule import Batch, Note, Rule
from conversion.proofreading.weighing import Change, letter_gains
from conversion.script.kana import KANJI_CLASS, is_hiragana, to_narrow
from conversion.script.romaji import default_table

_CONSONANT = "(?![wｗ]+(?![ぁ-ん]))[b-df-hj-np-tv-zｂ-ｄｆ-ｈｊ-ｎｐ-ｔｖ-ｚ]"  # a last ｗ is laughter
_STRAY = re.compile(f"(?<=[ぁ-ヺー{KANJI_CLASS}])(?:{_CONSONANT}){{1,2}}(?=[ぁ-ん{KANJI_CLASS}、。，．！？」]|$)")
_VOWELS = dict(zip("あいうえお", "aiueo", strict=True))
# Nats that the kana must gain by the character model. A letter may be a variable, above all a narrow one.
_WIDE_GAIN, _NARROW_GAIN = 2.0, 5.0
_PARTICLES = "をのがにはとでやも"
_SHOWN = 2  # characters before the letter


def _ways(text: str, start: int, end: int) -> Iterator[Change]:
    """The letters completed by a vowel, joined to one that was typed, or left out."""
    keys = to_narrow(text[start:end])
    tries = [(keys + vowel, end) for vowel in ("", *_VOWELS.values())] + [("", end)]
    tries += [(keys + _VOWELS[text[end]], end + 1)] if text[end : end + 1] in _VOWELS else []
    for romaji, stop in tries:
        kana = default_table().to_kana(romaji, final=True)[0]
        if not re.search("[a-z]", kana):
            yield Change(text, start, stop, kana)


def _may_be_variable(text: str, start: int, end: int) -> bool:
    """Whether the letters stand where a word could: after a noun or a particle, and not before an ending."""
    before, after = text[start - 1], text[end : end + 1]
    if (is_hiragana(before) and before not in _PARTICLES) or (before == "で" and after in "。！？"):
        return False
    return text[start].isascii() or not is_hiragana(after) or after in _PARTICLES


def _read(batch: Batch) -> Iterator[Note]:
    for number, text, _, _ in batch.sentences:
        for found in _STRAY.finditer(text):
            (start, end), is_narrow = found.span(), found[0].isascii()
            if _may_be_variable(text, start, end):
                continue
            ways = list(_ways(text, start, end))
            gain, best = max(zip(letter_gains(ways).tolist(), ways, strict=True))
            is_command = is_narrow and end - start > 1 and not best.new  # such as ls
            if gain > (_NARROW_GAIN if is_narrow else _WIDE_GAIN) and not is_command:
                first = start - (_SHOWN if start >= _SHOWN and JAPANESE.match(text, start - _SHOWN) else 1)
                yield Note(number, first, best.end, (text[first:start] + best.new,))


RULE = Rule(
    TYPO,
    wrong={
        "明日までに返信しまｓ。": "明日までに返信します。",
        "よろしくお願いしｍす。": "よろしくお願いします。",
        "それは私の本でs。": "それは私の本です。",
    },
    right=("点ｐを通る直線をｌとする。", "長さをnとし、あるxについて考える。", "それは面白いｗ", "重さは5ｋｇです。"),
    read=_read,
)
