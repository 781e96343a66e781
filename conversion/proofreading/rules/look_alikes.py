"""A character that only looks like the right one: a radical for its kanji, or the katakana カ for 力."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from conversion.lexicon.classes import is_proper_noun
from conversion.proofreading.findings import TYPO, Reason
from conversion.proofreading.parsing import parse
from conversion.proofreading.rules.names import is_name
from conversion.proofreading.rules.rule import Batch, Note, Parsed, Rule
from conversion.proofreading.weighing import Change, letter_gains
from conversion.script.kana import KANJI_CLASS

# Text that was copied from a PDF has radicals. Unicode gives the kanji of the Kangxi ones, but not of their supplement.
_RADICALS = {chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0x2F00, 0x2FD6)}
_RADICALS |= dict(zip("⼾⿊⺟⺠⻁⻄⻑⻘⻝⻤⻨⻩⻫⻭⻯⻲", "戸黒母民虎西長青食鬼麦黄斉歯竜亀", strict=True))
_RADICAL = re.compile(f"[{''.join(_RADICALS)}]+")
_KANA_AND_KANJI = ("カ力", "エ工", "ロ口", "ニ二", "ト卜", "ハ八", "タ夕", "ー一", "オ才", "チ千")
_KANA_AND_KANA = ("ヘへ", "ベべ", "ペぺ", "リり")
_KANJI_AND_KANJI = (
    "壁璧 未末 微徴 積績 険検 遣遺 侯候 緑縁 綱網 貧貪 幣弊 鳥烏 待侍 哀衰 士土 己已 治冶 宣宜 析折 署暑 帥師 栽裁 "
    "遂逐 壊懐 墜堕 偏遍 掘堀 瓜爪 問間 曰日 干千 拾捨 施旋 僧憎 輪輸 諭論 織識 講構 項頂 酒洒 粟栗 "
    "萩荻 崇祟 斉斎 陸睦 歓勧"
)
_DASHES = "-－−‐―—─"  # for the ー of a katakana word
_TWINS: dict[str, set[str]] = defaultdict(set, {dash: {"ー"} for dash in _DASHES})
for _first, _second in map(tuple, (*_KANA_AND_KANJI, *_KANA_AND_KANA, *_KANJI_AND_KANJI.split())):
    _TWINS[_first].add(_second)
    _TWINS[_second].add(_first)
_KATAKANA, _KANJI = "[ァ-ヺー]", f"[{KANJI_CLASS}]"
_OUT_OF_PLACE = re.compile(
    f"(?<!{_KATAKANA})[カエロニトハタオチヘベペリ](?!{_KATAKANA})|(?<![ぁ-ヺー])ー"
    f"|(?<={_KATAKANA})[力工口二卜八夕一才千べぺり{re.escape(_DASHES)}]|[力工口二卜八夕才千へべぺり](?={_KATAKANA})"
    f"|(?<={_KATAKANA})へ(?={_KATAKANA})|(?<={_KANJI})[カエロニトハタ](?!{_KATAKANA})"
    f"|(?P<kanji>[{_KANJI_AND_KANJI.replace(' ', '')}])"
)
_LEAST_GAIN, _LEAST_KANJI_GAIN = 4.0, 8.0  # nats, by the character model
_LEAST_SAVING = 3000  # of the lexicon's cost


def _twins(sentence: Parsed) -> Iterator[tuple[Change, float]]:
    """Each character that is no part of a known word, changed into one like it, and the gain that this needs."""
    text, path = sentence.text, sentence.path
    if found := list(_OUT_OF_PLACE.finditer(text)):
        settled = {at for start, end, _, entry in path if end - start > 1 and entry >= 0 for at in range(start, end)}
        for each in found:
            for twin in sorted(_TWINS[each[0]]) if each.start() not in settled or not each["kanji"] else ():
                yield Change(text, *each.span(), twin), _LEAST_KANJI_GAIN if each["kanji"] else _LEAST_GAIN


def _read(batch: Batch) -> Iterator[Note]:
    for number, text, _, _ in batch.sentences:
        for found in _RADICAL.finditer(text):
            mended = "".join([_RADICALS.get(char, char) for char in text])
            if text[max(0, found.start() - 1) : found.end() + 1] not in (f"「{found[0]}」", f"（{found[0]}）"):
                words = [
                    each for each in parse([mended])[0].path if each.start < found.end() and found.start() < each.end
                ]
                start, end = words[0].start, words[-1].end
                yield Note(number, start, end, (mended[start:end],), Reason.LOOK_ALIKE)
    doubts = [(sentence, *each) for sentence in batch.sentences for each in _twins(sentence)]
    for (sentence, change, least), gain in zip(doubts, letter_gains([each[1] for each in doubts]), strict=True):
        if gain > least:
            batch.pause()
            text, at = sentence.text, change.start
            cost, path = parse([text[:at] + change.new + text[at + 1 :]])[0]
            start, end, word, entry = next(piece for piece in path if at < piece.end)
            index = next(index for index, piece in enumerate(sentence.path) if at < piece.end)
            is_word = (end - start > 1 or least == _LEAST_GAIN) and entry >= 0 and sentence.cost - cost > _LEAST_SAVING
            if is_word and not (
                least == _LEAST_KANJI_GAIN and (is_proper_noun(word.left_id) or is_name(text, sentence.path, index))
            ):
                yield Note(sentence.number, start, end, (word.text,), Reason.LOOK_ALIKE)


RULE = Rule(
    TYPO,
    wrong={
        "⼤学で⽇本語を学ぶ。": "大学で日本語を学ぶ。",
        "名前を入カしてください。": "名前を入力してください。",
        "カを合わせて頑張る。": "力を合わせて頑張る。",
        "新しい力メラを買った。": "新しいカメラを買った。",
        "朝はコ一ヒーを飲む。": "朝はコーヒーを飲む。",
        "毎晩デ－タを集める。": "毎晩データを集める。",
        "週未は家で過ごす。": "週末は家で過ごす。",
    },
    right=("入力データとユーザ一覧を見る。", "3カ月で数カ所を回った。", "ハ長調の曲だ。", "アメリカへメールを送る。"),
    read=_read,
)
