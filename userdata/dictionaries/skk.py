"""SKK dictionaries: `かんじ /漢字/幹事;annotation/`, and `かk /書/` for words with okurigana."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from conversion.learning.entries import UserWord
from conversion.learning.okurigana import OkuriEntry
from conversion.learning.parts_of_speech import NOUN, PARTS_OF_SPEECH, SUPPRESSED
from userdata.dictionaries.common import BadLine, Problem, clean_reading
from userdata.dictionaries.grammar import make_word
from userdata.language import tr

_ENTRY = re.compile(r"\s*(\S+) +/(.*)/\s*")
_CODING = re.compile(rb"^(?:\xef\xbb\xbf)?;.*?\bcoding: *([\w-]+)", re.MULTILINE)
_CODING_BYTES = 3000  # as far as Emacs looks, from either end
# Emacs's names that Python spells otherwise.
_CODINGS = {"japanese-iso-8bit": "euc-jp", "euc-japan": "euc-jp", "japanese-shift-jis": "cp932", "junet": "jis"}
_OKURI_ARI, _OKURI_NASI = ";; okuri-ari entries.", ";; okuri-nasi entries."
_OKURI_KEY = re.compile("([^ -~]+)([a-z])")
_OKURI_BLOCK = re.compile(r"(?:^|(?<=/))\[([ぁ-ゖ]+)/((?:(?!/\[[ぁ-ゖ]+/).)*?)/\](?:/|$)")
_PREFIX_KEY, _SUFFIX_KEY = re.compile("([^ -~]+)>"), re.compile(">([^ -~]+)")
_NUMBER = re.compile("#[0-9]")
_LISP = re.compile(r"\([a-z][\w-]*( .*)?\)")
# How SKK files spell a slash or a semicolon. It is unescaped as a string; no Lisp is ever run.
_ESCAPED = re.compile(r'\(concat "([^"\\]*(?:\\[0-7]{3}[^"\\]*)+)"\)')
# The first letters of a word's okurigana, by the last kana of its dictionary form. That kana's own comes first.
_LETTERS = dict(zip("くぐすつぬぶむるうい", ["k", "gi", "s", "tc", "n", "bn", "mn", "rt", "uwieot", "ik"], strict=True))


def declared_encoding(data: bytes) -> str | None:
    """The name in a `coding:` line, without Emacs's suffix for line ends."""
    found = _CODING.search(data[:_CODING_BYTES]) or _CODING.search(data[-_CODING_BYTES:])
    if found is None:
        return None
    name = re.sub("(-with-signature)?(-unix|-dos|-mac)?$", "", found[1].decode().lower())
    return _CODINGS.get(name, name)


def looks_like_skk(lines: Sequence[str]) -> bool:
    sample = [line for line in lines[:2000] if line.strip() and not line.startswith(";")][:200]
    if not sample:
        return any(line.startswith(";;") for line in lines[:5])
    return sum(_ENTRY.fullmatch(line) is not None for line in sample) > sum("\t" in line for line in sample)


def count_words(lines: Iterable[str]) -> int:
    """How many candidates there are, without the time and memory that reading them takes."""
    return sum(
        (_OKURI_BLOCK.sub("", line) if "[" in line else line).count("/") - 1 for line in filter(_is_content, lines)
    )


def parse_skk(lines: Sequence[str]) -> Iterator[tuple[int, UserWord | OkuriEntry | Problem]]:
    plain_from = lines.index(_OKURI_NASI) if _OKURI_ARI in lines and _OKURI_NASI in lines else len(lines)
    for number, line in enumerate(lines, 1):
        if not _is_content(line):
            continue
        if not (entry := _ENTRY.fullmatch(line)):
            yield number, Problem(number, tr("expected `reading /word/`", "「よみ /単語/」の形ではありません"), line)
            continue
        key, field = entry.groups()
        okuri = _OKURI_KEY.fullmatch(key)
        for text, (comment, blocks) in _candidates(field, okuri is not None).items():
            try:
                word = _plain_word(key, text, comment)
                if okuri:
                    otherwise = word if number > plain_from and not blocks else None
                    stem = clean_reading(okuri[1])
                    yield number, OkuriEntry(stem, okuri[2], word.text, tuple(blocks), word.comment, otherwise, number)
                else:
                    yield number, word
            except BadLine as error:
                yield number, Problem(number, str(error), f"{key} /{text}/")


def _is_content(line: str) -> bool:
    return bool(line.strip()) and not line.startswith(";")


def _candidates(field: str, has_okurigana: bool) -> dict[str, tuple[str, list[str]]]:
    """Each text with its annotation, and the okurigana that blocks such as [って/行/] give for it."""
    blocks = _OKURI_BLOCK.findall(field) if has_okurigana and "[" in field else []
    found: dict[str, tuple[str, list[str]]] = {}
    for okurigana, part in [("", _OKURI_BLOCK.sub("", field) if blocks else field), *blocks]:
        for candidate in filter(None, part.split("/")):
            text, _, annotation = candidate.partition(";")
            comment = "" if _LISP.fullmatch(annotation := _unescape(annotation)) else annotation
            found.setdefault(text, (comment, []))[1].extend([okurigana] if okurigana else [])
    return found


def _unescape(text: str) -> str:
    found = _ESCAPED.fullmatch(text) if text.startswith("(") else None
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), found[1]) if found else text


def _plain_word(key: str, candidate: str, comment: str) -> UserWord:
    if _LISP.fullmatch(candidate) and not _ESCAPED.fullmatch(candidate):
        raise BadLine(tr("it is a Lisp expression, which is never evaluated", "Lisp の式は評価しません"))
    if "#" in key and _NUMBER.search(candidate):
        raise BadLine(tr("it is a pattern for numbers (#)", "数値変換（#）の項目です"))
    if ">" in key and (affix := _PREFIX_KEY.fullmatch(key) or _SUFFIX_KEY.fullmatch(key)):
        return make_word(affix[1], _unescape(candidate), "接頭語" if key.endswith(">") else "接尾一般", comment)
    return make_word(key, _unescape(candidate), NOUN, comment)


def can_hold(word: UserWord) -> bool:
    reading = word.reading
    is_affix = _PREFIX_KEY.fullmatch(reading) or _SUFFIX_KEY.fullmatch(reading)
    return word.part_of_speech != SUPPRESSED and not re.search(r"^;|\s", reading) and not is_affix


def format_skk(words: Iterable[UserWord]) -> Iterator[str]:
    """The two sections, in the orders that SKK's binary search needs."""
    inflected: defaultdict[str, dict[str, str]] = defaultdict(dict)
    plain: defaultdict[str, dict[str, str]] = defaultdict(dict)
    blocks: defaultdict[str, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for reading, text, name, comment in words:
        note = ";" + _escape(comment) if comment else ""
        letters = _LETTERS.get(reading[-1], "") if PARTS_OF_SPEECH[name].ending and len(text) > 1 else ""
        if letters and _OKURI_KEY.fullmatch(key := reading[:-1] + letters[0]):
            blocks[key][reading[-1]].append(_escape(text[:-1]))
            for letter in "r" if name == "動詞一段" else letters:
                inflected[reading[:-1] + letter].setdefault(_escape(text[:-1]), note)
        else:
            key = reading + ">" if name == "接頭語" else ">" + reading if name.startswith("接尾") else reading
            is_affix = _PREFIX_KEY.fullmatch(key) or _SUFFIX_KEY.fullmatch(key)
            plain[key if is_affix else reading].setdefault(_escape(text), note)
    yield ";; -*- mode: fundamental; coding: utf-8 -*-"
    for title, section in ((_OKURI_ARI, inflected), (_OKURI_NASI, plain)):
        yield title
        for key in sorted(section, reverse=section is inflected):
            candidates = [text + note for text, note in section[key].items()]
            candidates += [f"[{kana}/{'/'.join(dict.fromkeys(texts))}/]" for kana, texts in blocks.pop(key, {}).items()]
            yield f"{key} /{'/'.join(candidates)}/"


def _escape(text: str) -> str:
    """Also keeps a word that looks like Lisp from being run by the SKK that reads the export."""
    if not re.search(r"[/;]|^[(\[\]]|#[0-9]", text):
        return text
    return '(concat "{}")'.format(re.sub(r'[/;"\\(\[\]#]', lambda char: f"\\{ord(char[0]):03o}", text))
