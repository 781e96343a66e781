"""What ordinary prose needs with nothing learned: figures, idioms, terms and today's spelling."""

import pytest

from conversion.lattice.numerals import figures
from conversion.lexicon.supplement import open_supplement


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("にせんじゅうごねんくがつ", "2015年9月"),
        ("さんじゅうごぱーせんと", "35%"),
        ("さんじゅっぷんほどまった", "30分ほど待った"),
        ("じゅうじにしゅうごう", "10時に集合"),
        ("じゅうぶんにちゅういする", "十分に注意する"),
        ("ごじっぽひゃっぽ", "五十歩百歩"),
        ("にじゅうのいみで", "二重の意味で"),
        ("まとをいたしてき", "的を射た指摘"),
        ("いっぴょうのかくさ", "一票の格差"),
        ("しらはのやがたった", "白羽の矢が立った"),
        ("てんちぎょうれつ", "転置行列"),
        ("さんぱつだいをはらう", "散髪代を払う"),
        ("べきとうせいをたもつ", "冪等性を保つ"),
        ("ごしてきのとおりです。", "ご指摘のとおりです。"),
        ("ごりかいとごきょうりょくをおねがいもうしあげます。", "ご理解とご協力をお願い申し上げます。"),
        ("ごけにんのはんらん", "御家人の反乱"),
        ("なにとぞよろしく", "何卒よろしく"),
        ("ごかくにんください", "ご確認ください"),
        ("しょうしょうおまちください", "少々お待ちください"),
        ("よろしくおねがいいたします", "よろしくお願いいたします"),
    ],
)
def test_the_first_result(converter, reading, expected):
    assert converter.convert(reading).text == expected


@pytest.mark.parametrize(
    ("reading", "before", "name"),
    [
        ("わらいながらぎゅぃらんがいった", "笑いながら", "ギュィラン"),
        ("むかしぷぉるがというくにがあった", "昔", "プォルガ"),
    ],
)
def test_an_unknown_name_does_not_swallow_the_words_before_it(converter, reading, before, name):
    assert converter.convert(reading).text.startswith(before + name)


@pytest.mark.parametrize("reading", ["そうだなぁ", "すごーい", "いいねぇ"])
def test_a_drawn_out_vowel_is_no_loanword(converter, reading):
    assert converter.convert(reading).text == reading


def test_a_number_is_still_offered_in_kanji(converter):
    assert "二十五人" in [result.text for result in converter.nbest("にじゅうごにん", 5)]


def test_the_words_of_an_idiom_can_be_chosen_one_by_one(converter):
    assert [bunsetsu.text for bunsetsu in converter.convert("まとをいたしてき").bunsetsu] == ["的を", "射た", "指摘"]


@pytest.mark.parametrize(
    ("reading", "expected"),
    [("にせんじゅうご", "2015"), ("じゅうにまんさんぜん", "12万3000"), ("さんおくごひゃくまん", "3億500万")],
)
def test_figures_keep_the_large_units(reading, expected):
    assert (0, len(reading), expected) in figures(reading)


def test_a_round_number_is_figures_only_before_a_counter():
    assert list(figures("せんえん")) == [(0, 2, "1000")]
    assert not list(figures("せんせい"))


def test_the_supplement_finds_each_word_by_reading_and_each_noun_by_text():
    supplement = open_supplement()
    # The first and last lines of a block are where a search could go astray.
    for block in [*supplement._blocks[::50], supplement._blocks[-1]]:
        lines = block.split("\n")
        for reading, text, left, right, *_ in (lines[1].split("\t"), lines[-1].split("\t")):
            assert all(supplement.has_prefix(reading[:end]) for end in range(1, len(reading) + 1))
            assert not supplement.has_prefix(reading + "ゖゖ")
            assert text in [word.text for word in supplement.words(reading)]
            assert left != right or text in [word.text for word in supplement.written(f"「{text}」", 1)]
