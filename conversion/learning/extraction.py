"""Finding terms among words: compounds, katakana words, names and Latin terms."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

from conversion.learning.secrets import looks_like_key, without_keys
from conversion.learning.words import joined, noun
from conversion.lexicon.classes import class_names
from conversion.script.kana import KANJI, KANJI_CLASS, to_hiragana
from conversion.types import Word

_LONGEST_READING = 48
_MOST_WORDS = 10
_LATIN = "A-Za-zＡ-Ｚａ-ｚ"
_LETTERS = f"{KANJI_CLASS}ァ-ヺー{_LATIN}"
_SPELLED = re.compile(f"[ぁ-ゖ0-9]*[{_LETTERS}][{_LETTERS}ぁ-ゖ0-9０-９・_.+#-]*")
_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー・]+")
_LATIN_TERM = re.compile(f"[{_LATIN}][{_LATIN}0-9０-９_.+#-]{{2,}}")
_COMPOUND_VERB = re.compile(f"(?:[{KANJI_CLASS}][ぁ-ゖ]){{2}}")
_AMOUNT = re.compile("[〇一二三四五六七八九十百千万億兆]{2,}.?")
# Nouns that end the phrase before them or stand as adverbs, so that a noun after them is a neighbour by chance.
_ADVERBIAL = re.compile(
    "[折際節旨為末由故頃今]|[今昨明本先後翌毎][日回朝晩夜度]|[今先来毎][週月]|[今昨去来毎]年|[前次]回|今後|以[前来後降]|最近"
    "|当[時初面]|普段|本来|元来|実際|結局|場合|一[番度切応旦体層]|全[部員然]|是非|無事|大変|早速|多少|若干|随分|軒並み"
)
_MARKS = ("・", "_", ".", "-")
_JAPANESE = re.compile("[ぁ-ヺ]")
# Letters with any okurigana between them, and a few kana after, which tell the converter how the last word is used.
_STRETCH = re.compile(
    f"[おご]?[{_LETTERS}](?:[{_LETTERS}0-9]|[・_.-](?=[{_LETTERS}0-9])|[いえきけしちびみめりれ]{{1,2}}(?=[{_LETTERS}])){{1,39}}"
    "(?:(?![おご][^ぁ-ゖ])[ぁ-ゖ]){0,2}"
)


class Found(NamedTuple):
    reading: str
    text: str
    words: tuple[Word, ...]
    uses: int  # 0 if it only stood inside a longer term
    by_ruby: bool = False  # its reading is the writer's, and no guess


class _Part(Enum):
    """What a word can be in a compound."""

    NOUN = auto()
    NAME = auto()
    TIME = auto()  # 現在, 今日: often an adverb that merely stands before the compound
    VERBAL = auto()  # 読み込み, which the lattice often takes for a verb
    NUMBER = auto()
    PREFIX = auto()
    SUFFIX = auto()
    LOOSE_SUFFIX = auto()  # 中, 後, さん: part of a compound only if more follows


_NEVER_FIRST = (_Part.SUFFIX, _Part.LOOSE_SUFFIX)
_NEVER_LAST = (_Part.PREFIX, _Part.LOOSE_SUFFIX, _Part.NUMBER)
# The first match counts.
_PARTS = (
    (("名詞,接尾,副詞可能", "名詞,接尾,人名"), _Part.LOOSE_SUFFIX),
    (("名詞,接尾,助動詞語幹", "名詞,接尾,特殊,さ", "名詞,数,アラビア", "名詞,数,区切り"), None),
    ("名詞,接尾,", _Part.SUFFIX),
    ("名詞,固有名詞", _Part.NAME),
    ("名詞,副詞可能", _Part.TIME),
    ("名詞,数", _Part.NUMBER),
    (("名詞,一般", "名詞,サ変", "名詞,形容動詞", "名詞,ナイ", "名詞,接尾可能", "記号,アルファベット"), _Part.NOUN),
    (("接頭詞,名詞", "接頭詞,数"), _Part.PREFIX),
)


@cache
def _class_part(class_id: int) -> _Part | None:
    return next((part for start, part in _PARTS if class_names()[class_id].startswith(start)), None)


@lru_cache(2048)
def _part(word: Word) -> _Part | None:
    if not _SPELLED.fullmatch(word.text) or KANJI.search(word.reading) or _ADVERBIAL.fullmatch(word.text):
        return None
    first, last = _class_part(word.left_id), _class_part(word.right_id)
    part = last if first else None
    if part and first != last and part is not _Part.NAME and _Part.NUMBER not in (first, last):
        part = _Part.NAME if first is _Part.NAME else _Part.NOUN  # the entry is a compound itself, as 運転者 is
    if first is _Part.NUMBER and last is _Part.SUFFIX:  # 一枚 of 一枚起請文
        return _Part.NUMBER
    if part is None and (_KATAKANA.fullmatch(word.text) or _LATIN_TERM.fullmatch(word.text)):
        return _Part.NOUN
    if part is None and _COMPOUND_VERB.fullmatch(word.text) and ",連用形" in class_names()[word.right_id]:
        return _Part.VERBAL
    if part is None and KANJI.fullmatch(word.text):  # 縮 of 爆縮レンズ, or 見 of 見た
        return _Part.LOOSE_SUFFIX
    return part


def _runs(words: Sequence[Word]) -> Iterator[list[Word]]:
    run: list[Word] = []
    for word in _with_marks_joined(words):
        if _part(word):
            run.append(word)
        elif run:
            yield run
            run = []
    if run:
        yield run


def _with_marks_joined(words: Sequence[Word]) -> list[Word]:
    """Make one word of Node.js, UTF-8 and レオナルド・ダ・ヴィンチ, which the lattice cuts at their marks."""
    result: list[Word] = []
    for word in words:
        result.append(word)
        if len(result) > 2 and result[-2].text in _MARKS:
            whole = joined(result[-3:])
            if (_KATAKANA if result[-2].text == "・" else _LATIN_TERM).fullmatch(
                whole.text
            ) and word.text not in _MARKS:
                result[-3:] = [noun(whole.reading, whole.text)]
    return result


def open_end(words: Sequence[Word]) -> list[Word]:
    """The nouns with which `words` end, which the next commit may carry on into a compound."""
    runs = list(_runs(words))
    return runs[-1] if runs and joined(words).text.endswith(joined(runs[-1]).text) else []


def extract(words: Sequence[Word]) -> Iterator[Found]:
    """The terms in a text. 機械翻訳システム化 is written whole, and holds 機械翻訳システム and システム."""
    for run in _runs([word._replace(reading=to_hiragana(word.reading)) for word in words]):
        if looks_like_key("".join([word.text for word in run])):
            continue
        found: dict[str, Found] = {}
        whole = _trimmed(run, _NEVER_FIRST, _NEVER_LAST)
        scripts = groupby(run, key=lambda word: word.text.isascii())
        pieces = (_trimmed(list(piece), _NEVER_FIRST, _NEVER_LAST) for _, piece in scripts)
        core = _trimmed(whole, (_Part.PREFIX, _Part.TIME), (_Part.SUFFIX,))
        parts = ((word,) for word in run if len(word.text) > 3 or _part(word) is _Part.NAME or word.text.isascii())
        for term in dict.fromkeys((whole, core, *pieces, *parts)):
            if _is_term(term):
                reading, text, *_ = joined(term)
                found.setdefault(text, Found(reading, text, term, int(term is whole)))
        yield from found.values()


def _trimmed(run: Sequence[Word], starts: tuple[_Part, ...], ends: tuple[_Part, ...]) -> tuple[Word, ...]:
    start, end = 0, len(run)
    while start < end and _part(run[start]) in starts:
        start += 1
    while start < end and _part(run[end - 1]) in ends:
        end -= 1
    return tuple(run[start:end])


def _is_term(words: tuple[Word, ...]) -> bool:
    if not 0 < len(words) <= _MOST_WORDS:
        return False
    whole = joined(words)
    size = len(whole.reading)
    if size > _LONGEST_READING or not {_Part.NOUN, _Part.NAME} & set(map(_part, words)):
        return False
    is_adverb_and_adjective = _part(words[0]) is _Part.TIME and "形容動詞" in class_names()[words[-1].right_id]
    if _AMOUNT.fullmatch(whole.text) or is_adverb_and_adjective:
        return False
    if _LATIN_TERM.fullmatch(whole.text):
        return True
    if _KATAKANA.fullmatch(whole.text) or _part(words[0]) is _Part.NAME:
        return size >= 4
    return size >= (5 if len(whole.text) > 2 else 6)


def stretches(line: str) -> Iterator[str]:
    """The short pieces of a line that may hold a term. Reading only these is several times quicker than reading all.

    A line with no Japanese has none, so that program text and English prose register nothing.
    """
    if _JAPANESE.search(line) or KANJI.search(line):
        for found in _STRETCH.finditer(without_keys(line)):
            yield found[0]
