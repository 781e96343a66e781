import pytest


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("このもんだいをいっしょにとこう", "この問題を一緒に解こう"),
        ("ごはんをなべでたこう", "ご飯を鍋で炊こう"),
        ("しおをすこしたそう", "塩を少し足そう"),
        # A writer may also convert before する, or before a particle.
        ("きんぞくをせいみつにかこう", "金属を精密に加工"),
        ("げんこうをざっしにきこう", "原稿を雑誌に寄稿"),
        ("ほんをとしょかん", "本を図書館"),
    ],
)
def test_an_object_gets_the_verb_that_it_needs(converter, reading, expected):
    assert converter.convert(reading).text == expected


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("かっぱんいんさつのしょくじをまなぶ", "活版印刷の植字を学ぶ"),
        ("おりもののせいしょくをまなぶ", "織物の製織を学ぶ"),
        ("せんすいかんのせんこうをまなぶ", "潜水艦の潜航を学ぶ"),
        ("いんさつこうじょうでしょくじをした", "印刷工場で食事をした"),
    ],
)
def test_a_word_of_a_field_wins_beside_that_fields_words(converter, reading, expected):
    assert converter.convert(reading).text == expected


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("きょうはこころここにあらずだ", "今日は心ここにあらずだ"),
        ("こうかいさきにたたず", "後悔先に立たず"),
        ("こたえられない", "答えられない"),
        ("まとをいたいけんだ", "的を射た意見だ"),
    ],
)
def test_idioms_are_spelled_as_they_are_today(converter, reading, expected):
    assert converter.convert(reading).text == expected
