"""Numbers spoken in kana. The lexicon has their parts, but not the sounds that they take together."""

import re
from collections.abc import Iterator

NUMERALS = frozenset("〇一二三四五六七八九十百千万億兆")
FIGURES = "名詞,数,アラビア数字"  # the word class

_DIGITS = {
    "一": "いち|いっ",
    "二": "に",
    "三": "さん",
    "四": "よん",
    "五": "ご",
    "六": "ろく|ろっ",
    "七": "なな|しち",
    "八": "はち|はっ",
    "九": "きゅう",
}
_ONES = "|".join(_DIGITS.values())
# Each place has its own sound changes, so that さんひゃく and ろっじゅう are no numbers.
_THOUSANDS = "(?:いっせん|さんぜん|はっせん|(?:に|よん|ご|ろく|なな|きゅう)?せん)"
_HUNDREDS = "(?:さんびゃ|ろっぴゃ|はっぴゃ|(?:に|よん|ご|なな|きゅう)?ひゃ)[くっ]"
_TENS = "(?:に|さん|よん|ご|ろく|なな|しち|はち|きゅう)?(?:じゅう|じゅっ|じっ)"
_GROUP = f"(?=[いにさよごろなしはきせひじ])(?:{_THOUSANDS})?(?:{_HUNDREDS})?(?:{_TENS})?(?:{_ONES})?"
_NUMBER = re.compile(
    "".join(f"(?:(?!{unit}){_GROUP}{unit})?" for unit in ("ちょう", "おく", "まん")) + f"(?:{_GROUP})?"
)
_PARTS = _DIGITS | {
    "十": "じゅう|じゅっ|じっ",
    "百": "[ひびぴ]ゃ[くっ]",
    "千": "[せぜ]ん",
    "万": "まん",
    "億": "おく",
    "兆": "ちょう",
}
_PART = re.compile("|".join(f"({sounds})" for sounds in _PARTS.values()))
_KANJI = ["", *_PARTS]
_RUN = re.compile(f"(?:{_PART.pattern}){{2,}}")
# 4, 7 and 9 before 人, 時, 年 and the like.
_SHORT_ONES = {"よ": ("四", ("にん", "じ", "ねん", "えん")), "く": ("九", ("じ", "にち"))}
_PLACES = {"十": 10, "百": 100, "千": 1000}
_BELOW_MAN = re.compile("[^万億兆]+")
# These sound like many other words, so they are figures only before the commonest counters.
_COUNTERS = "ねん|にん|えん|じ|ぷん|びょう|ぱーせんと|さい|かい|かげつ|こ|けん|まい|だい|ど|ばい|てん|ぽん|めい"
_COUNTERS += "|きろ|めーとる|せんち"
_ROUND = re.compile(f"(?:(じゅう|じゅっ|じっ)|(ひゃ[くっ])|(せん))(?={_COUNTERS})")


def numerals(reading: str) -> Iterator[tuple[int, int, str]]:
    """(start, end, kanji) of the numbers of two parts or more: にじゅうご is 二十五, and holds 二十 and 十五."""
    for run in _RUN.finditer(reading):
        parts = list(_PART.finditer(reading, *run.span()))
        for first, opening in enumerate(parts):
            text = ""
            for part in parts[first : first + 32]:
                text += _KANJI[part.lastindex or 0]
                if len(text) > 1 and _NUMBER.fullmatch(reading, opening.start(), part.end()):
                    yield opening.start(), part.end(), text
                    digit, counters = _SHORT_ONES.get(reading[part.end() : part.end() + 1], ("", ()))
                    if text[-1] not in _DIGITS and reading.startswith(counters, part.end() + 1):
                        yield opening.start(), part.end() + 1, text + digit


def figures(reading: str) -> Iterator[tuple[int, int, str]]:
    """(start, end, text) of numbers as most prose writes them: 25, 2015 and 12万3000, and 10 before a counter."""
    for start, end, kanji in numerals(reading):
        yield start, end, _BELOW_MAN.sub(lambda group: str(_value(group[0])), kanji)
    for found in _ROUND.finditer(reading):
        yield *found.span(), str(10 ** (found.lastindex or 1))


def _value(kanji: str) -> int:
    total = digit = 0
    for char in kanji:
        if char in _PLACES:
            total, digit = total + (digit or 1) * _PLACES[char], 0
        else:
            digit = _KANJI.index(char)
    return total + digit
