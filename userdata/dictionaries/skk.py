"""SKK dictionaries: `かんじ /漢字/幹事;annotation/`, and `かk /書/` for words with okurigana."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import NOUN, PARTS_OF_SPEECH, SUPPRESSED
from userdata.dictionaries.common import BadLine, Problem
from userdata.dictionaries.grammar import BEFORE_ICHIDAN, make_word
from userdata.language import tr

_ENTRY = re.compile(r"\s*([^\s/][^\s]*) +/(.*)/\s*")
_OKURI_KEY = re.compile("([^ -~]+)([a-z])")
_OKURI_BLOCK = re.compile(r"\[[ぁ-ゖ]+/.*?/\](/|$)")
_LISP = re.compile(r"\([a-z][\w-]*( .*)?\)")
# How SKK files spell a slash or a semicolon. It is unescaped as a string; no Lisp is ever run.
_ESCAPED = re.compile(r'\(concat "((?:[^"\\]|\\[0-7]{3})*\\[0-7]{3}(?:[^"\\]|\\[0-7]{3})*)"\)')

# For the first letter of the okurigana: the part of speech, the kana between the stem and its ending, and the
# letters under which the same stem shows that this entry is only one of its forms (よn is 読んだ if there is よm).
_OKURI = {
    "k": ("動詞カ行五段", "", ""),
    "g": ("動詞ガ行五段", "", ""),
    "s": ("動詞サ行五段", "", ""),
    "t": ("動詞タ行五段", "", "ruw"),
    "c": ("動詞タ行五段", "", "truw"),
    "n": ("動詞ナ行五段", "", "mbr"),
    "b": ("動詞バ行五段", "", ""),
    "m": ("動詞マ行五段", "", ""),
    "r": ("動詞ラ行五段", "", ""),
    "u": ("動詞ワ行五段", "", ""),
    "w": ("動詞ワ行五段", "", "u"),
    "o": ("動詞ワ行五段", "", "uw"),
    "i": ("形容詞", "", "uwg"),
    "e": ("動詞一段", "え", "uw"),
    "z": ("動詞一段", "じ", ""),
    "j": ("動詞一段", "じ", "z"),
    "d": ("動詞一段", "で", ""),
}
_LETTERS = dict(
    zip(
        "くぐすつぬぶむるういふり", ["k", "gi", "s", "tc", "n", "bn", "mn", "rt", "uwieot", "ik", "h", "r"], strict=True
    )
)


def looks_like_skk(lines: Sequence[str]) -> bool:
    sample = [line for line in lines[:2000] if line.strip() and not line.startswith(";")][:200]
    if not sample:
        return any(line.startswith(";;") for line in lines[:5])
    return sum(_ENTRY.fullmatch(line) is not None for line in sample) > sum("\t" in line for line in sample)


def parse_skk(lines: Sequence[str]) -> Iterator[tuple[int, UserWord | Problem]]:
    letters: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    entries = [(number, line, _ENTRY.fullmatch(line)) for number, line in enumerate(lines, 1) if _is_content(line)]
    for _, _, entry in entries:
        if entry and (okuri := _OKURI_KEY.fullmatch(entry[1])):
            for text, _ in _candidates(entry[2]):
                letters[okuri[1], text].add(okuri[2])
    for number, line, entry in entries:
        if not entry:
            yield number, Problem(number, tr("expected `reading /word/`", "「よみ /単語/」の形ではありません"), line)
            continue
        for text, annotation in _candidates(entry[2]):
            try:
                for word in _words(entry[1], text, annotation, letters):
                    yield number, word
            except BadLine as error:
                yield number, Problem(number, str(error), f"{entry[1]} /{text}/")


def _is_content(line: str) -> bool:
    return bool(line.strip()) and not line.startswith(";")


def _candidates(field: str) -> Iterator[tuple[str, str]]:
    for candidate in _OKURI_BLOCK.sub("", field).split("/"):
        if candidate:
            text, _, annotation = candidate.partition(";")
            yield _unescape(text), "" if _LISP.fullmatch(annotation := _unescape(annotation)) else annotation


def _unescape(text: str) -> str:
    found = _ESCAPED.fullmatch(text) if text.startswith("(") else None
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), found[1]) if found else text


def _words(key: str, text: str, comment: str, letters: dict[tuple[str, str], set[str]]) -> Iterator[UserWord]:
    if _LISP.fullmatch(text):
        raise BadLine(tr("it is a Lisp expression, which is never evaluated", "Lisp の式は評価しません"))
    if "#" in key:
        raise BadLine(tr("it is a pattern for numbers (#)", "数値変換（#）の項目です"))
    if key.isascii():
        raise BadLine(tr("its reading has no kana (abbrev mode)", "読みにかながありません（abbrev モード用）"))
    if okuri := _OKURI_KEY.fullmatch(key):
        stem, letter = okuri.groups()
        if letter not in _OKURI:
            raise BadLine(tr("its okurigana belongs to no inflection", "送り仮名から活用を決められません"))
        name, link, shown_by = _OKURI[letter]
        if letters[stem, text].isdisjoint(shown_by):
            ending = link + PARTS_OF_SPEECH[name].ending
            yield make_word(stem + ending, text + ending, name, comment)
            if letter == "r" and stem[-1] in BEFORE_ICHIDAN:  # 見る or 切る: SKK does not say
                yield make_word(stem + ending, text + ending, "動詞一段", comment)
    else:
        name = "接頭語" if key.endswith(">") else "接尾一般" if key.startswith(">") else NOUN
        yield make_word(key.strip(">"), text, name, comment)


def can_hold(word: UserWord) -> bool:
    return word.part_of_speech != SUPPRESSED and not re.search(r"^;|\s", word.reading)


def format_skk(words: Iterable[UserWord]) -> Iterator[str]:
    """The two sections, in the orders that SKK's binary search needs."""
    inflected: defaultdict[str, dict[str, str]] = defaultdict(dict)
    plain: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for reading, text, name, comment in words:
        note = ";" + _escape(comment) if comment else ""
        if PARTS_OF_SPEECH[name].ending and len(reading) > 1 and len(text) > 1:
            for letter in "r" if name == "動詞一段" else _LETTERS[reading[-1]]:
                inflected[reading[:-1] + letter].setdefault(_escape(text[:-1]), note)
        else:
            key = reading + ">" if name == "接頭語" else ">" + reading if name.startswith("接尾") else reading
            plain[key].setdefault(_escape(text), note)
    yield ";; -*- mode: fundamental; coding: utf-8 -*-"
    for title, section in ((";; okuri-ari entries.", inflected), (";; okuri-nasi entries.", plain)):
        yield title
        for key in sorted(section, reverse=section is inflected):
            yield f"{key} /{'/'.join(text + note for text, note in section[key].items())}/"


def _escape(text: str) -> str:
    """Also keeps a word that looks like Lisp from being run by the SKK that reads the export."""
    if not re.search(r"[/;]|^[(\[]", text):
        return text
    return '(concat "{}")'.format(re.sub(r'[/;"\\(\[]', lambda char: f"\\{ord(char[0]):03o}", text))
