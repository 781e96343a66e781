import pytest

from conversion import Converter, parse_codes
from conversion.lexicon.shapes import main_shape, shapes_of, show_codes


def test_the_shapes_of_the_paper():
    assert [main_shape(kanji) for kanji in "漢幹特字監吉事長出"] == [1, 1, 1, 2, 2, 2, 3, 3, 3]
    assert shapes_of("道") == {1, 3}
    assert shapes_of("𠮷") == {1, 2, 3}


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("{1}かんじ{2}", "漢字"),
        ("{1}かんじ{3}", "幹事"),
        ("{2}かんじ{3}", "監事"),
        ("{3}ひら{0}く", "開く"),
        ("{0}りんご{0}を{2}た{0}べる", "リンゴを食べる"),
        ("{0}さんじゅう{0}{3}にん{0}", "三十人"),
        ("{2}ほし{0}{2}ぞら{0}", "星空"),
        ("{2}ゆき{0}{1}ぎつね{0}", "雪狐"),
        ("{1}じょうほう{1}{3}しょり{1}", "情報処理"),
        ("{1}じょうほうしょり{1}", "情報処理"),
        ("{4}こうじさんがくる", None),
        ("かんじ{3}をつとめる", "幹事を務める"),
        ("あしたの{1}かんじ{3}はだれですか", "明日の幹事は誰ですか"),
    ],
)
def test_codes_choose_the_word(converter, typed, expected):
    analysis = converter.analyse(parse_codes(typed))
    assert not analysis.codes_ignored
    if expected:
        assert analysis.best.text == expected
    else:
        assert analysis.best.text[:2] not in ("工事", "こう")


def test_codes_stay_with_their_bunsetsu(converter):
    result = converter.convert(parse_codes("{1}かんじ{2}{2}へんかん{1}の{3}はなし"))
    assert [show_codes(b.reading) for b in result.bunsetsu][:2] == ["{1}かんじ{2}", "{2}へんかん{1}の"]


def test_candidates_fit_the_codes(converter):
    texts = [candidate.text for candidate in converter.analyse(parse_codes("{1}かんじ{3}")).candidates(0)]
    assert texts[0] == "幹事"
    assert not {"漢字", "監事", "感じ"} & set(texts)


def test_codes_that_fit_nothing_are_reported_and_cost_only_their_word(converter):
    analysis = converter.analyse(parse_codes("{2}ぴゃ{2}と{1}かんじ{3}"))
    assert analysis.codes_ignored
    assert analysis.best.text.endswith("幹事")


def test_the_strict_style_leaves_kana_outside_codes():
    assert Converter(idiom_strict=True).convert(parse_codes("わたしは{1}かんじ{2}をかく")).text == "わたしは漢字をかく"


def test_with_two_codes_top_bottom_is_other():
    assert Converter(idiom_codes=2).convert(parse_codes("{1}かんじ{3}をかく")).text == "漢字を書く"
