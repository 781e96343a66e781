"""Turning a writer's prose into what the typist types. The readings are Sudachi's, so model-labelled."""

import re
from collections.abc import Iterable, Iterator

from sudachipy import Dictionary, Morpheme, SplitMode

from conversion.script.kana import KANJI, KANJI_CLASS, to_hiragana
from tools.bench.typist import Word

Paragraph = list[list[Word]]

_SENTENCES = 3  # of a paragraph
_LONGEST = 400  # characters of a sentence
_TYPABLE = re.compile(f"[ぁ-わをんァ-ワヲ-ヴー{KANJI_CLASS}々、。「」・！？（）〜：0-9A-Za-z]+")
_KANA = re.compile("[ぁ-ゔー]+")
_FOLLOWERS = ("助詞", "助動詞", "接尾辞", "補助記号")
_OPENERS = ("「", "（")
_USUAL = {
    ("私", "わたくし"): "わたし",
    ("日本", "にっぽん"): "にほん",
    ("言う", "ゆう"): "いう",
}  # where Sudachi differs


def paragraphs_of(sentences: Iterable[str]) -> Iterator[Paragraph]:
    """A sentence is left out if it has a character that the typist has no key for, or a word of unknown reading.

    Numerals in kanji count as unknown, since Sudachi misses their changes of sound (一晩, 四月).
    """
    tokenizer, paragraph, count = Dictionary().tokenizer(SplitMode.C), Paragraph(), 0
    for sentence in sentences:
        if len(sentence) <= _LONGEST and _TYPABLE.fullmatch(sentence) and (found := _cut(tokenizer.tokenize(sentence))):
            paragraph, count = paragraph + found, count + 1
            if count == _SENTENCES or not sentence.endswith("。"):
                yield paragraph
                paragraph, count = [], 0
    if paragraph:
        yield paragraph


def _cut(words: Iterable[Morpheme]) -> Paragraph | None:
    bunsetsu: Paragraph = []
    last_part, leads = "", False
    for word in words:
        text, (part, kind) = word.surface(), word.part_of_speech()[:2]
        reading = text if text.isascii() else to_hiragana(text)
        if KANJI.search(text) or "々" in text:
            reading = to_hiragana(word.reading_form())
            if word.is_oov() or not _KANA.fullmatch(reading):
                return None
        follows = (part in _FOLLOWERS and text not in _OPENERS) or (
            last_part == "名詞" and (part == "名詞" or kind == "非自立可能")
        )
        if not (bunsetsu and (leads or follows)):
            bunsetsu.append([])
        if bunsetsu[-1][-1:] == [("なん", "何")] and text[0] in "がもをか":
            bunsetsu[-1][-1] = ("なに", "何")
        bunsetsu[-1].append((_USUAL.get((text, reading), reading), text))
        last_part, leads = part, part == "接頭辞" or text in _OPENERS
    return bunsetsu
