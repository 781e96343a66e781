"""Emoji and symbols by the readings of their Japanese names, and each one's name under the symbol itself."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from sudachipy import Dictionary

from conversion.lexicon.classes import Role, class_name, roles
from conversion.script.kana import KANJI, to_hiragana
from tools.models.entries import all_words

_KANA = re.compile("[ぁ-ゖー]+")
_FLAG = re.compile("[\U0001f1e6-\U0001f1ff]{2}")
_ONES = ("", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう")
# How Unicode's names for each series of numbered signs start, and what Japanese calls it.
_SERIES = {
    "CIRCLED (DIGIT|NUMBER)": "まる",
    "(DINGBAT )?NEGATIVE CIRCLED (DIGIT|NUMBER)": "くろまる",
    "PARENTHESIZED (DIGIT|NUMBER)": "かっこ",
    "(SMALL )?ROMAN NUMERAL": "ろーま",
}
_NUMBERED = (*range(0x2160, 0x216C), *range(0x2170, 0x217C), *range(0x2460, 0x24FF), *range(0x2776, 0x2780))
_NUMBERED += (*range(0x3251, 0x3260), *range(0x32B1, 0x32C0))


def build(share: Path) -> dict[str, list[str]]:
    read = _Reader()
    rows: dict[str, list[str]] = defaultdict(list)
    for reading, symbol in _enclosed(read):
        rows[reading].append(symbol)
    order = _emoji_order(share / "unicode/emoji/emoji-test.txt")
    ranked = defaultdict(list)
    for symbol, name, keywords in _annotations(share / "unicode/cldr/common"):
        rows[symbol] = [name]
        for keyword in {name, *keywords}:
            # Emoji before other signs; the more of its name the word is, the earlier; then Unicode's order.
            closeness = (keyword not in name, not name.startswith(keyword), len(name))
            rank = (symbol not in order, closeness, order.get(symbol, 0), symbol)
            for reading in read(keyword):
                ranked[reading].append(rank)
    for reading, ranks in ranked.items():
        rows[reading] = list(dict.fromkeys([*rows[reading], *(rank[-1] for rank in sorted(ranks))]))
    return rows


class _Reader:
    def __init__(self) -> None:
        self._sudachi = Dictionary().create()
        self._listed: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for word in all_words():
            if roles()[word.left_id] is Role.NOUN and "詞,人名" not in class_name(word.left_id):
                self._listed[word.text].append((word.cost, word.reading))

    def __call__(self, word: str) -> set[str]:
        """Sudachi's reading, and the lexicon's commonest."""
        if not KANJI.search(word):
            readings = {to_hiragana(word).replace("・", "")}
        else:
            readings = {to_hiragana("".join(part.reading_form() for part in self._sudachi.tokenize(word)))}
            readings |= {reading for _, reading in sorted(self._listed[word])[:1]}
        if word.startswith("お") and KANJI.match(word, 1):
            readings |= {reading[1:] for reading in readings}
        return set(filter(_KANA.fullmatch, readings))


def _annotations(cldr: Path) -> Iterator[tuple[str, str, list[str]]]:
    """Single characters and flags. Terminals disagree on the width of joined emoji and of skin tones."""
    for folder in ("annotations", "annotationsDerived"):
        names, keywords = {}, {}
        for element in ElementTree.parse(cldr / folder / "ja.xml").iter("annotation"):
            (names if element.get("type") else keywords)[element.attrib["cp"]] = element.text or ""
        for symbol, name in names.items():
            if _FLAG.fullmatch(symbol):
                yield symbol, name.partition(": ")[2], []
            elif len(symbol) == 1 and unicodedata.category(symbol)[0] in "PS" and not "🏻" <= symbol <= "🏿":
                yield symbol, name, keywords.get(symbol, "").split(" | ")


def _emoji_order(path: Path) -> dict[str, int]:
    lines = [line for line in path.read_text("utf-8").splitlines() if line and not line.startswith("#")]
    return {"".join(chr(int(code, 16)) for code in line.split(";")[0].split()): at for at, line in enumerate(lines)}


def _enclosed(read: _Reader) -> Iterator[tuple[str, str]]:
    """① Ⅳ ㋐ ㊙ and ㍍, whose names follow from what they enclose."""
    for value, symbol in sorted((int(unicodedata.numeric(chr(code), 0)), chr(code)) for code in _NUMBERED):
        for pattern, prefix in _SERIES.items():
            if value and re.match(pattern, unicodedata.name(symbol)):
                tens, ones = divmod(value, 10)
                yield prefix + (_ONES[tens] if tens > 1 else "") + "じゅう" * bool(tens) + _ONES[ones], symbol
                yield f"{prefix}{value}", symbol
                yield f"{prefix}すうじ", symbol
    for code in (*range(0x328A, 0x32B1), *range(0x32D0, 0x3358), *range(0x337B, 0x3380)):
        prefix = "まる" if unicodedata.name(chr(code), "").startswith("CIRCLED") else ""
        for reading in sorted(read(unicodedata.normalize("NFKC", chr(code)))):
            yield prefix + reading, chr(code)
