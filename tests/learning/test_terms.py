"""Which terms register themselves, with the real lexicon."""

import pytest

from conversion.converter import Converter
from conversion.learning.extraction import extract, stretches
from conversion.learning.learner import Learner
from conversion.learning.records import Commit
from conversion.lexicon.shapes import parse_codes
from conversion.types import Bunsetsu


def terms_in(text):
    read = Converter().read
    return {term.text for stretch in stretches(text) for term in extract(read(stretch))}


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("新しい統語解析システムを作る。", "統語解析システム"),
        ("各情報工学ゼミナールでは", "情報工学ゼミナール"),
        ("自然言語処理技術の進歩", "自然言語処理"),
        ("画像認識処理中に止まる", "画像認識処理"),
        ("畳み込みニューラルネットワークを使う", "畳み込みニューラルネットワーク"),
        ("取り扱い説明書を読む", "取り扱い説明書"),
        ("山田太郎さんが来た", "山田太郎"),
        ("レオナルド・ダ・ヴィンチの絵", "レオナルド・ダ・ヴィンチ"),
        ("ポポラヌーヌに行く", "ポポラヌーヌ"),
        ("Unicode文字集合規格の話", "文字集合規格"),
        ("コードはPyTorchで書く", "PyTorch"),
        ("prompt_toolkitとUTF-8を使う", "prompt_toolkit"),
        ("prompt_toolkitとUTF-8を使う", "UTF-8"),
    ],
)
def test_terms(text, term):
    assert term in terms_in(text)


@pytest.mark.parametrize("text", ["今日は天気がよいので、本を読んだ。", "import numpy as np", "三百二十五人が来た。"])
def test_plain_words_numbers_and_program_text_are_no_terms(text):
    assert terms_in(text) == set()


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("ご多忙の折恐縮ですが", {"恐縮"}),
        ("その節色々と助かった", set()),
        ("結果非常に困った", set()),
        ("その場合設定変更が要る", {"設定変更"}),
        ("先日資料送付を頼んだ", {"資料送付"}),
    ],
)
def test_a_noun_that_merely_stands_before_another_is_no_part_of_a_term(text, terms):
    assert terms_in(text) == terms


def registered(learner):
    return {(term.reading, term.text) for term in learner.memory.terms}


@pytest.mark.parametrize("reading", ["しぜんげんごしょりを", "自然言ご処りを", "{3}しぜん{2}げんごしょりを"])
def test_a_term_has_its_plain_reading_however_it_was_typed(reading):
    learner = Learner()
    learner.learn(Commit(Converter().convert(parse_codes(reading)).bunsetsu))
    assert ("しぜんげんごしょり", "自然言語処理") in registered(learner)


def test_a_compound_may_be_committed_word_by_word():
    learner, context = Learner(), ""
    for reading, text in (("くこうぞう", "句構造"), ("ぶんぽう", "文法"), ("りろん", "理論")):
        learner.learn(Commit((Bunsetsu(reading, text),), context))
        context += text
    assert ("くこうぞうぶんぽうりろん", "句構造文法理論") in registered(learner)


def test_the_writer_s_reading_replaces_a_guessed_one():
    learner = Learner()
    learner.register_found(extract(Converter().read("日本橋支店")))
    learner.learn(Commit((Bunsetsu("にっぽんばししてん", "日本橋支店"),)))
    assert [term.reading for term in learner.memory.terms_by_text.under("日本橋支店")] == ["にっぽんばししてん"]
