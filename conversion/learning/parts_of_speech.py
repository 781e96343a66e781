"""The parts of speech of user words, under Mozc's names, and how verbs and adjectives inflect. Loads no data."""

import re
from collections.abc import Iterator
from typing import NamedTuple

NOUN = "名詞"
SUPPRESSED = "抑制単語"
ABBREVIATION = "短縮よみ"  # converts only when it is the whole reading
SUGGESTION_ONLY = "サジェストのみ"


class Form(NamedTuple):
    ending: str
    class_name: str  # how the name of its class in the lexicon starts
    rarity: int = 0  # added to the word's cost


class PartOfSpeech(NamedTuple):
    ending: str  # of the dictionary form
    forms: tuple[Form, ...]  # the dictionary form first


def _plain(class_name: str) -> PartOfSpeech:
    return PartOfSpeech("", (Form("", class_name),))


def _forms(kind: str, stem: str = "", rarity: int = 0, **endings: str) -> tuple[Form, ...]:
    return tuple(
        Form(stem + ending, f"{kind},{form}", rarity) for form, each in endings.items() for ending in each.split("/")
    )


def _ichidan(stem: str = "", rarity: int = 0) -> tuple[Form, ...]:
    kind = "動詞,自立,*,*,一段"
    return _forms(kind, stem, rarity, 基本形="る", 未然形="", 連用形="", 未然ウ接続="よ", 仮定形="れ", 命令="ろ")


def _godan(row: str, before_ta: str, kind: str = "五段動詞") -> PartOfSpeech:
    a, i, u, e, o = list(row)
    forms = _forms(
        f"動詞,自立,*,*,{kind}", 基本形=u, 未然形=a, 連用形=i, 連用タ接続=before_ta, 未然ウ接続=o, 仮定形=e, 命令=e
    )
    # The potential (書ける) is an ichidan verb of its own.
    return PartOfSpeech(u, forms + _ichidan(e, rarity=1500))


def _suru(shi: str, su: str, se: str, sa: str) -> PartOfSpeech:
    kind = "動詞,自立,*,*,サ変"
    forms = _forms(kind, 基本形=su + "る", 未然形=f"{shi}/{se}", 連用形=shi, 未然レル接続=sa, 未然ウ接続=shi + "よ")
    return PartOfSpeech(su + "る", forms + _forms(kind, 仮定形=su + "れ", 命令=f"{shi}ろ/{se}よ"))


_ADJECTIVE_KIND = "形容詞,自立,*,*,形容詞・アウオ段"
_ADJECTIVE = (
    *_forms(_ADJECTIVE_KIND, 基本形="い", 連用テ接続="く", 連用タ接続="かっ", 仮定形="けれ", ガル接続=""),
    *_forms(_ADJECTIVE_KIND, rarity=3000, 未然ウ接続="かろ", 未然ヌ接続="から", 体言接続="き"),  # literary
)
_KURU = _forms(
    "動詞,自立,*,*,カ変・クル", 基本形="くる", 未然形="こ", 連用形="き", 未然ウ接続="こよ", 仮定形="くれ", 命令="こい"
)

PARTS_OF_SPEECH = {
    NOUN: _plain("名詞,一般"),
    "固有名詞": _plain("名詞,固有名詞,一般"),
    "人名": _plain("名詞,固有名詞,人名,一般"),
    "姓": _plain("名詞,固有名詞,人名,姓"),
    "名": _plain("名詞,固有名詞,人名,名"),
    "組織": _plain("名詞,固有名詞,組織"),
    "地名": _plain("名詞,固有名詞,地域,一般"),
    "名詞サ変": _plain("名詞,サ変接続"),
    "名詞形動": _plain("名詞,形容動詞語幹"),
    "数": _plain("名詞,数,アラビア数字"),
    "アルファベット": _plain("記号,アルファベット"),
    "記号": _plain("記号,一般"),
    "顔文字": _plain("記号,一般"),
    "副詞": _plain("副詞,一般"),
    "連体詞": _plain("連体詞"),
    "接続詞": _plain("接続詞"),
    "感動詞": _plain("感動詞"),
    "接頭語": _plain("接頭詞,名詞接続"),
    "助数詞": _plain("名詞,接尾,助数詞"),
    "接尾一般": _plain("名詞,接尾,一般"),
    "接尾人名": _plain("名詞,接尾,人名"),
    "接尾地名": _plain("名詞,接尾,地域"),
    "終助詞": _plain("助詞,終助詞,*,*,*,*,ね"),
    "句読点": _plain("記号,読点,*,*,*,*,、"),
    "独立語": _plain("記号,一般"),
    "動詞ワ行五段": _godan("わいうえお", "っ", "五段・ワ行促音便"),
    "動詞カ行五段": _godan("かきくけこ", "い", "五段・カ行イ音便"),
    "動詞ガ行五段": _godan("がぎぐげご", "い"),
    "動詞サ行五段": _godan("さしすせそ", "し"),
    "動詞タ行五段": _godan("たちつてと", "っ"),
    "動詞ナ行五段": _godan("なにぬねの", "ん"),
    "動詞バ行五段": _godan("ばびぶべぼ", "ん"),
    "動詞マ行五段": _godan("まみむめも", "ん"),
    "動詞ラ行五段": _godan("らりるれろ", "っ"),
    "動詞ハ行四段": _godan("はひふへほ", "っ"),
    "動詞一段": PartOfSpeech("る", _ichidan()),
    "動詞カ変": PartOfSpeech("くる", _KURU),
    "動詞サ変": _suru("し", "す", "せ", "さ"),
    "動詞ザ変": _suru("じ", "ず", "ぜ", "ぜら"),
    "動詞ラ変": PartOfSpeech("り", _forms("動詞,自立,*,*,ラ変", 基本形="り", 未然形="ら", 体言接続="る", 仮定形="れ")),
    "形容詞": PartOfSpeech("い", _ADJECTIVE),
    ABBREVIATION: _plain("名詞,一般"),
    SUGGESTION_ONLY: _plain("名詞,一般"),
    SUPPRESSED: _plain("名詞,一般"),
}
GODAN_BY_ENDING = {each.ending: name for name, each in PARTS_OF_SPEECH.items() if name.endswith("五段")}
BEFORE_ICHIDAN = "いきぎしじちにひびみりえけげせぜてでねへべめれ"

# The few verbs that break their row's rule (行った, 問うた, 下さい), known by their spelling.
_HONORIFIC = _godan("らりるれろ", "っ", "五段・ラ行特殊").forms
_IRREGULAR = {
    "動詞カ行五段": (re.compile("[行逝往いイ]く$"), _godan("かきくけこ", "っ", "五段・カ行促音便").forms),
    "動詞ワ行五段": (re.compile("[問請乞恋給賜]う$"), _godan("わいうえお", "う", "五段・ワ行ウ音便").forms),
    "動詞ラ行五段": (
        re.compile("(下さ|くださ|なさ|為さ|らっしゃ|おっしゃ|仰しゃ|仰有|仰|ござ|御座)る$"),
        _HONORIFIC + tuple(Form("い", f"動詞,自立,*,*,五段・ラ行特殊,{form}") for form in ("連用形", "命令ｉ")),
    ),
}


def inflect(reading: str, text: str, part_of_speech: str) -> Iterator[tuple[str, str, Form]]:
    """Every form of a word that is given in its dictionary form: ぐぐる gives ぐぐら, ぐぐり, ぐぐっ and the rest."""
    ending, forms = PARTS_OF_SPEECH[part_of_speech]
    if part_of_speech in _IRREGULAR and _IRREGULAR[part_of_speech][0].search(text):
        forms = _IRREGULAR[part_of_speech][1]
    stem = reading.removesuffix(ending)
    for form in forms:
        # The kanji of 来る holds the first kana of each ending.
        spelled = text.removesuffix(ending) + form.ending if text.endswith(ending) else text[:-1] + form.ending[1:]
        if stem + form.ending and spelled:
            yield stem + form.ending, spelled, form
