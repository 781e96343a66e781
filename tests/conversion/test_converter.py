import random

import pytest

import conversion
from conversion import ConversionError, parse_codes
from conversion.types import MAX_READING


def cut(result):
    return "|".join(bunsetsu.text for bunsetsu in result.bunsetsu)


def test_the_public_api():
    assert conversion.__all__ == ["Bunsetsu", "Conversion", "ConversionError", "Converter", "Word", "parse_codes"]


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("あしたはとしょかんでべんきょうします。", "明日は|図書館で|勉強します。"),
        ("じょうきょうのへんか", "状況の|変化"),  # one entry of the lexicon
        ("にじゅうごにん", "25人"),
        ("さんびゃくろくじゅうごにち", "365日"),
        ("ろっぴゃくえん", "600円"),
        ("2025ねんにGitHubでこうかいした", "2025年に|GitHubで|公開した"),
        ("ぽりぷろぴれないずをつかう", "ポリプロピレナイズを|使う"),
        ("まず，しらべる．", "まず，|調べる．"),
        ("", ""),
    ],
)
def test_sentences_and_their_bunsetsu(converter, reading, expected):
    assert cut(converter.convert(reading)) == expected


@pytest.mark.parametrize(
    ("reading", "expected"),
    [
        ("じこくのしゅけん", "自国の主権"),
        ("こうしゅうえいせいのこうじょう", "公衆衛生の向上"),
        ("しそうとりょうしんのじゆう", "思想と良心の自由"),
        ("しんぶんきじをよんで", "新聞記事を読んで"),
        ("いしゃをよんで", "医者を呼んで"),
        ("なつはあつい", "夏は暑い"),
        ("あついおちゃ", "熱いお茶"),
    ],
)
def test_homophones_follow_their_neighbours(converter, reading, expected):
    assert converter.convert(reading).text == expected


@pytest.mark.parametrize("word", ["構成", "公正", "校正", "恒星"])
def test_the_document_decides_between_homophones(converter, word):
    assert converter.convert("こうせい", f"{word}について述べる。{word}は大切だ。\n").text == word


def test_nbest_is_distinct_ordered_and_led_by_the_best(converter):
    results = converter.nbest("きしゃのきかい", 30)
    assert len({result.text for result in results}) == 30
    assert results[0] == converter.convert("きしゃのきかい")
    assert [result.cost for result in results] == sorted(result.cost for result in results)


def test_a_candidate_list_is_full(converter):
    texts = [candidate.text for candidate in converter.analyse("かいた").candidates(0)]
    assert {"書いた", "描いた", "欠いた", "掻いた", "かいた", "カイタ"} <= set(texts)
    texts = [candidate.text for candidate in converter.analyse("こう").candidates(0)]
    assert {"高", "鉱", "亢", "コウ"} <= set(texts)
    assert len(texts) == len(set(texts))


def test_a_block_lists_its_other_cuts(converter):
    analysis = converter.analyse("ここではきものをぬぐ")
    shown = {"".join(b.text for b in analysis.best.bunsetsu[:2])} | {
        c.text for c in analysis.candidates(0) if c.span == 2
    }
    assert {"ここでは着物を", "ここで履物を"} <= shown


def test_lengths_and_fixed_bunsetsu_are_kept(converter):
    assert cut(converter.analyse("きょうはいしゃにいく", lengths=[3]).best) == "今日|歯医者に|行く"
    analysis = converter.analyse("きょうはいしゃにいく", lengths=[4])
    assert cut(analysis.best) == "今日は|医者に|行く"
    chosen = next(c for c in analysis.candidates(0) if c.text == "京は").bunsetsu
    assert converter.analyse("きょうはいしゃにいく", fixed=chosen, lengths=[2]).best.bunsetsu[0] == chosen[0]


def test_finished_text_is_read_back(converter):
    words = converter.read("図書館でデータを調べた。")
    assert "".join(word.reading for word in words) == "としょかんででーたをしらべた。"


def test_predictions_go_on_from_the_prefix(converter):
    words = converter.predict("としょ", 5)
    assert words[0].text == "図書館"
    assert all(word.reading.startswith("としょ") for word in words)


def test_a_reading_past_the_limit_is_refused(converter):
    with pytest.raises(ConversionError, match="limit"):
        converter.convert("あ" * (MAX_READING + 1))


def test_any_input_is_covered_and_only_hiragana_changes(converter):
    rng = random.Random(0)
    parts = [
        *"あかしのをっゃゔゖーん、。漢々𠮷アヶｶ1２aZ \t\x1b\udc80😀\u3099",
        "きょう",
        "にじゅう",
        "がつ",
        *map(parse_codes, ("{0}", "{1}", "{2}", "{4}")),
    ]
    for _ in range(120):
        reading = "".join(rng.choices(parts, k=rng.randint(1, 9)))
        first = rng.randint(1, len(reading))
        analysis = converter.analyse(reading, rng.choice(["", reading]), lengths=rng.choice([(), (first,)]))
        bunsetsu = analysis.best.bunsetsu
        index = rng.randrange(len(bunsetsu))
        for result in analysis.nbest(3):
            assert "".join(b.reading for b in result.bunsetsu) == reading
        for result in (analysis.best, *analysis.other_cuts(index)):
            assert "".join(b.reading for b in result.bunsetsu) == reading
            written = iter(result.text)
            assert all(
                char in written
                for char in reading
                if not "ぁ" <= char <= "ゖ" and char not in parse_codes("ー{0}{1}{2}{4}")
            )
        for candidate in analysis.candidates(index):
            assert "".join(b.reading for b in candidate.bunsetsu) == "".join(
                b.reading for b in bunsetsu[index : index + candidate.span]
            )
