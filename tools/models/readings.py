"""Gives held-out sentences the readings that a writer would type. They are Sudachi's, so model-labelled."""

import random
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from sudachipy import Dictionary, Morpheme, SplitMode

from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.marks import Mark
from conversion.lexicon.supplement import open_supplement
from conversion.script.kana import KANJI, KANJI_CLASS, to_hiragana
from tools.models import edict
from tools.models.cutting import Part
from tools.sets import Row

_SHORTEST, _LONGEST, _MOST_LATIN = 5, 70, 12  # characters
_MOST_OF_A_SOURCE = 7000  # sentences
_TYPABLE = re.compile(f"[ぁ-ゖァ-ヴー{KANJI_CLASS}、。「」・!?%0-9A-Za-z]+")
_LATIN = re.compile("[A-Za-z][A-Za-z0-9]*")
_KANA = re.compile("[ぁ-ゖー]+")
_LONG_NUMERAL = re.compile("[〇一二三四五六七八九十百千]{2}")
# Where Sudachi's reading is not the usual one. With two, either is typed.
_USUAL = {"私": ("わたし",), "日本": ("にほん",), "明日": ("あした", "あす"), "他": ("ほか", "た")}
_FOLLOWERS = ("助詞", "助動詞", "接尾辞", "補助記号")

# Text of the train sets and of the corpus has the older spellings too, which today's style guides write in kana.
_OLDER = {"下さ": "くださ", "宜しく": "よろしく", "有難う": "ありがとう", "有り難う": "ありがとう", "御座": "ござ"}
_OLDER |= {"頂": "いただ", "致し": "いたし"}
_OLDER_USE = re.compile(
    "(?<![低落降却沈])下さ(?=[いっるり])|宜しく|有り?難う|御座(?=い)|(?<=[てで])頂(?=[い-こ])|(?<![一誘招合拉])致し(?=ま)"
)

# Records of speeches keep a house style that little other prose has: 御指摘, 何とぞ.
_RECORDS = "official"  # their kind
_OF_RECORDS = re.compile(f"(?<![{KANJI_CLASS}])御(?=[{KANJI_CLASS}])|何とぞ")
_MOST_OF_A_SPELLING, _PHRASE = 100, 3  # phrases of one source, and bunsetsu of each

_COMPOUND, _COMPOUNDS = re.compile(f"[{KANJI_CLASS}]{{3,6}}"), 3000  # more would cost accuracy on prose

_DIGITS = ("", "いち", "に", "さん", "よん", "ご", "ろく", "なな", "はち", "きゅう")
_PLACES = ((1000, "せん"), (100, "ひゃく"), (10, "じゅう"))
_JOINED = {
    "さんせん": "さんぜん",
    "はちせん": "はっせん",
    "さんひゃ": "さんびゃ",
    "ろくひゃ": "ろっぴゃ",
    "はちひゃ": "はっぴゃ",
}
_COUNTERS = {"年": "ねん", "月": "がつ", "日": "にち", "時": "じ", "分": "ふん", "人": "にん", "本": "ほん"}
_BEFORE = {
    "ねん|にん|じ|えん": {"よん": "よ"},
    "がつ|じ": {"なな": "しち", "きゅう": "く"},
    "[か-こは-ほぱ-ぽ]": {"いち": "いっ", "ろく": "ろっ", "はち": "はっ", "じゅう": "じゅっ", "ゃく": "ゃっ"},
    "[さ-そた-と]": {"いち": "いっ", "はち": "はっ", "じゅう": "じゅっ"},
}


def modernised(row: Row) -> Row:
    texts, before = [], ""
    for text in row.texts:
        # What stands before a word may be in the bunsetsu before. It is never part of a match, so it keeps its place.
        texts.append(_OLDER_USE.sub(lambda found: _OLDER[found[0]], before + text)[len(before) :])
        before = texts[-1][-1:] if texts[-1][-1:] in "てで" else ""
    return row._replace(texts=texts)


def _as_prose(row: Row) -> Row:
    """`row`, which is of a record, without the house style."""
    texts = [
        "ご" + text[1:] if (reading[0], text[0]) == ("ご", "御") else text.replace("何とぞ", "何卒")
        for reading, text in zip(row.readings, row.texts, strict=True)
    ]
    return row._replace(texts=texts)


def spoken(value: int, counter: str) -> str:
    """A number below 10,000 with the reading of its counter, as they sound together: さんじゅっぷん."""
    sound = "".join(_DIGITS[digit] * (digit > 1) + name for size, name in _PLACES if (digit := value // size % 10))
    sound += _DIGITS[value % 10]
    for plain, joined in _JOINED.items():
        sound = sound.replace(plain, joined)
    if counter == "がつ" and value == 4:
        return "しがつ"
    for counters, endings in _BEFORE.items():
        for plain, changed in endings.items():
            if re.match(counters, counter) and sound.endswith(plain):
                sound = sound.removesuffix(plain) + changed
    if counter[0] in "はひふへほ" and sound[-1] in "っん":
        counter = chr(ord(counter[0]) + (2 if sound[-1] == "っ" or counter == "ふん" else 1)) + counter[1:]
    return sound + counter


def _counted(number: str, counter: Morpheme | None) -> str | None:
    """Only numbers that prose surely writes in figures, so neither 1つ nor 2人, and none with a reading of its own."""
    if counter is None or number[0] == "0" or len(number) > 4 or counter.part_of_speech()[0] not in ("名詞", "接尾辞"):
        return None
    text, value = counter.surface(), int(number)
    is_native = text[0] == "日" and (value <= 10 or value in (14, 20, 24))
    sound = _COUNTERS.get(text) or to_hiragana(counter.reading_form())
    if is_native or not _KANA.fullmatch(sound) or (value < 10 and text not in ("月", "時", "%")):
        return None
    return spoken(value, sound)


class Reader:
    def __init__(self) -> None:
        self._sudachi, self._rng = Dictionary().create(SplitMode.C), random.Random(0)

    def row(self, document: str, sentence: str) -> Row | None:
        """None if the sentence cannot be typed as it stands, or has a word of unknown reading."""
        fits = _SHORTEST <= len(sentence) <= _LONGEST and sum(map(len, _LATIN.findall(sentence))) <= _MOST_LATIN
        if not fits or not _TYPABLE.fullmatch(sentence):
            return None
        row, words, leads = Row(document, [], []), iter(self._sudachi.tokenize(sentence)), False
        for word in words:
            text, part = word.surface(), word.part_of_speech()[0]
            if text.isascii() and text.isdigit():
                counter = next(words, None)
                reading, text = _counted(text, counter), text + (counter.surface() if counter else "")
            else:
                reading = self._reading(word)
            if reading is None:
                return None
            if not row.texts or not (leads or (part in _FOLLOWERS and text != "「")):
                row.readings.append("")
                row.texts.append("")
            row.readings[-1] += reading
            row.texts[-1] += text
            leads = part == "接頭辞" or text == "「"
        return row

    def sound(self, text: str) -> str:
        return "".join(to_hiragana(word.reading_form()) for word in self._sudachi.tokenize(text))

    def _reading(self, word: Morpheme) -> str | None:
        text = word.surface()
        if not KANJI.search(text):
            return to_hiragana(text)
        reading = self._rng.choice(_USUAL[text]) if text in _USUAL else to_hiragana(word.reading_form())
        return reading if not word.is_oov() and _KANA.fullmatch(reading) else None


def held_out_rows(part: Part, reader: Reader) -> Iterator[Row]:
    documents, is_record = enumerate(part.documents(held_out=True)), part.source.kind == _RECORDS
    sentences = [(f"{part.name} {number}", sentence) for number, document in documents for sentence in document]
    for document, sentence in sentences[:_MOST_OF_A_SOURCE]:
        # Records of speeches write all numbers in kanji.
        if not (is_record and _LONG_NUMERAL.search(sentence)) and (row := reader.row(document, sentence)):
            yield _as_prose(row) if is_record else row


def house_style_rows(part: Part, reader: Reader) -> Iterator[Row]:
    """Phrases of the counted text, respelled. The held-out text has too few to undo what the counts learned."""
    if part.source.kind != _RECORDS:
        return
    taken: Counter[str] = Counter()
    for number, sentence in enumerate(part.text().split("\n")):
        found = _OF_RECORDS.search(sentence)
        if not found or taken[found[0]] == _MOST_OF_A_SPELLING:
            continue
        row = reader.row(f"{part.name} phrase {number}", sentence[found.start() :].partition("、")[0])
        if row and (prose := _as_prose(row)) != row:
            taken[found[0]] += 1
            yield Row(row.document, prose.readings[:_PHRASE], prose.texts[:_PHRASE])


def compound_rows(path: Path, reader: Reader) -> list[Row]:
    """EDICT's compounds that no list of ours has. They show which affixes and words go on making new compounds."""
    rows = [
        Row(text, [reading], [text])
        for reading, text, tags, marks, _ in edict.headwords(path)
        if _COMPOUND.fullmatch(text) and "n" in tags and marks == Mark.LISTED
        if not (open_lexicon().find(reading) or open_supplement().words(reading)) and reader.sound(text) == reading
    ]
    return random.Random(0).sample(rows, min(len(rows), _COMPOUNDS))
