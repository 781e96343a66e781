"""What MS-IME, ATOK, Kotoeri and people call the parts of speech, and the checks that make a row a user word."""

from functools import lru_cache

from conversion.learning.entries import LONGEST_TEXT, UserWord
from conversion.learning.parts_of_speech import BEFORE_ICHIDAN, GODAN_BY_ENDING, NOUN, PARTS_OF_SPEECH
from conversion.script.kana import compose_kana
from userdata.dictionaries.common import BadLine, check_text, clean_reading, fold
from userdata.language import tr
from userdata.textfile import printable, trim

VERB = "動詞"  # the ending tells which kind
GODAN = "動詞五段"

ENGLISH_NAMES = {
    "noun": NOUN,
    "proper-noun": "固有名詞",
    "name": "人名",
    "surname": "姓",
    "given-name": "名",
    "organization": "組織",
    "place": "地名",
    "suru-noun": "名詞サ変",
    "na-adjective": "名詞形動",
    "adjective": "形容詞",
    "verb": VERB,
    "godan": GODAN,
    "ichidan": "動詞一段",
    "adverb": "副詞",
    "symbol": "記号",
    "abbreviation": "短縮よみ",
    "suppress": "抑制単語",
}

# MS-IME's name comes first. The numbers are ATOK's. Mozc's third_party_pos_map.def is the source of these facts.
_OTHER_NAMES = {
    NOUN: "名詞 普通名詞 一般名詞 副詞的名詞 その他自立語 代名詞 人称代名詞 指示代名詞 単漢字 短縮語 品詞なし "
    "解析不能文字 1 41",
    "固有名詞": "固有名詞 固有一般 固有商品 その他の固有名詞 物品 7 8",
    "人名": "人名 固有人他 その他の人名 4",
    "姓": "姓 固有人姓 2",
    "名": "名 固有人名 3",
    "組織": "固有名詞 固有組織 社名 組織名 建築物 6",
    "地名": "地名その他 固有地名 単純地名 接尾語付き地名 国 県 郡 区 市 町 村 駅 5",
    "名詞サ変": "さ変名詞 ざ変名詞 名詞ザ変 9 10",
    "名詞形動": "形容動詞 形動名詞 さ変形動名詞 さ変形動 名サ形動 形動タリ 形容動詞ノ 形容動詞タル "
    "形容動詞ガル 11 12 39 40",
    "数": "名詞 数詞 数量 13",
    "アルファベット": "名詞 英字",
    "記号": "顔文字",
    "顔文字": "顔文字 顔 70",
    "副詞": "副詞 さ変副詞 副詞ニ 副詞ナ 副詞ダ 副詞ト 副詞トさ変 14",
    "連体詞": "連体詞 指示連体詞 15",
    "接続詞": "接続詞 16",
    "感動詞": "感動詞 17",
    "接頭語": "接頭語 姓名接頭語 地名接頭語 人名接頭語 固有接頭語 数字列接頭語 冠数詞 前置助数詞 "
    "丁寧1接頭語 丁寧2接頭語 丁寧3接頭語 19 20",
    "助数詞": "助数詞 数字列接尾語 後置助数詞 後置助数詞+ 時間助数詞 時間助数詞+ 22",
    "接尾一般": "接尾語 組織名接尾語 組織接尾語 固有接尾語 社名接尾語 建築物接尾語 連用接尾語 複数接尾語 "
    "丁寧接尾語 丁寧1接尾語 丁寧2接尾語 丁寧3接尾語 丁寧4接尾語 21",
    "接尾人名": "姓名接尾語 人名接尾語",
    "接尾地名": "地名接尾語",
    "終助詞": "独立語 42",
    "句読点": "独立語",
    "独立語": "独立語 慣用句 成句 無品詞 18",
    "動詞ワ行五段": "あわ行五段 ワ行五段 ワ行五段音便 ワ行五段特殊 あわ行 あわ行う音便 31 43",
    "動詞カ行五段": "か行五段 か行 か行促音便 カ行五段特殊 23",
    "動詞ガ行五段": "が行五段 が行 24",
    "動詞サ行五段": "さ行五段 さ行 25",
    "動詞タ行五段": "た行五段 た行 26",
    "動詞ナ行五段": "な行五段 な行 27",
    "動詞バ行五段": "ば行五段 ば行 28",
    "動詞マ行五段": "ま行五段 ま行 29",
    "動詞ラ行五段": "ら行五段 ら行 ラ行五段特殊 30",
    "動詞ハ行四段": "独立語 ハ行四段 32",
    "動詞一段": "一段動詞 一段 33",
    "動詞カ変": "独立語 カ変動詞 34",
    "動詞サ変": "独立語 サ変動詞 35",
    "動詞ザ変": "独立語 ザ変動詞 36",
    "動詞ラ変": "独立語 ラ変動詞 ら行変格 45",
    "形容詞": "形容詞 形容詞ガル 形容詞ゲ 形容詞メ 形容詞ュウ 形容詞ウ 形容詞イ 形容詞エ 37 38 68 69",
    "短縮よみ": "短縮よみ 短縮読み",
    "サジェストのみ": "短縮よみ",
    "抑制単語": "抑制単語",
}
MS_IME_NAMES = {name: others.split()[0] for name, others in _OTHER_NAMES.items()}
_NAMES = {
    fold(other): name
    for other, name in (
        *((other, name) for name, others in _OTHER_NAMES.items() for other in others.split()),
        *((name, name) for name in (*PARTS_OF_SPEECH, VERB, GODAN)),
        *ENGLISH_NAMES.items(),
        ("", NOUN),
        ("五段", GODAN),
        ("五段動詞", GODAN),
    )
}


@lru_cache(maxsize=256)
def find_part_of_speech(name: str) -> str | None:
    """Mozc's name for a part of speech. ATOK's marks (名詞*, 名詞$) and Mozc's locales (名詞:en) are ignored."""
    return _NAMES.get(fold(name).partition(":")[0].strip().rstrip("*$"))


def make_word(reading: str, text: str, part_of_speech: str = "", comment: str = "", stem: bool = False) -> UserWord:
    """A checked user word, or BadLine. With `stem`, a verb or adjective may lack its ending, as in ATOK's files."""
    reading, text = clean_reading(trim(reading) or reading.strip(" ")), check_text(trim(text) or text)
    name = find_part_of_speech(part_of_speech)
    if name is None:
        shown = printable(part_of_speech, limit=20)
        raise BadLine(tr(f"the part of speech {shown} is not known", f"品詞「{shown}」には対応していません"))
    if name in (VERB, GODAN):
        name = _kind_of_verb(reading, text, may_be_ichidan=name == VERB)
    if ending := PARTS_OF_SPEECH[name].ending:
        text = compose_kana(text)
        if not (reading.endswith(ending) and (text.endswith(ending) or text.endswith("来る"))):
            if not stem:
                raise BadLine(
                    tr(
                        f"the reading and the word of a {name} must both end in {ending}",
                        f"{name}は、読みも単語も「{ending}」で終わる形にしてください",
                    )
                )
            reading, text = _dictionary_form(reading, text, ending)
    return UserWord(reading, text, name, printable(trim(comment), limit=LONGEST_TEXT) if comment else "")


def _dictionary_form(reading: str, text: str, ending: str) -> tuple[str, str]:
    """A stem may hold the first kana of an ending of two, as もってく does for 持って来."""
    if ending == "くる" and text.endswith("来"):
        reading, text = (reading[:-1] if reading[-1] in "きくこ" else reading) + ending, text + "る"
    else:
        ending = ending[1:] if len(ending) == 2 and reading[-1] == text[-1] == ending[0] else ending
        reading, text = reading + ending, text + ending
    return check_text(reading, is_reading=True), check_text(text)


def _kind_of_verb(reading: str, text: str, may_be_ichidan: bool) -> str:
    """Guess from the ending. 食べる spells out the kana before る, and 帰る does not."""
    if may_be_ichidan and text.endswith("する"):
        return "動詞サ変"
    if may_be_ichidan and len(text) > 1 and text[-1] == "る" and text[-2] in BEFORE_ICHIDAN:
        return "動詞一段"
    if reading[-1] not in GODAN_BY_ENDING:
        raise BadLine(
            tr("a verb must be in its dictionary form, as ググる is", "動詞は「ググる」のような終止形にしてください")
        )
    return GODAN_BY_ENDING[reading[-1]]
