import itertools
import random

import pytest

from conversion.lattice.building import build
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.script.kana import KANJI


def whole_words(typed):
    lattice = build(typed)
    return set(lattice.texts(((lattice.start == 0) & (lattice.end == len(typed))).nonzero()[0]))


def test_kanji_may_stand_anywhere_in_a_word(converter):
    assert converter.convert("かん字にへん換").text == "漢字に変換"
    for parts in itertools.product(("百", "ひゃっ"), ("発", "ぱつ"), ("百", "ひゃく"), ("中", "ちゅう")):
        assert converter.convert("".join(parts)).text == "百発百中"


def test_kanji_read_as_a_whole_are_given_together():
    for typed in ("紅葉がり", "もみじ狩り", "紅葉狩り"):
        assert "紅葉狩り" in whole_words(typed)
    assert "紅葉狩り" not in whole_words("紅じがり") | whole_words("もみ葉がり")


@pytest.mark.parametrize(("typed", "excess"), [("へん換", "変化"), ("へんか", "変換"), ("書き換え", "書換え")])
def test_excess_matches_are_removed(typed, excess):
    assert whole_words(typed)
    assert excess not in whole_words(typed)


@pytest.mark.parametrize(
    "text", ["私だけが家で毎日", "灯油をまいた跡があった", "苦しんでいる点を考慮", "資本主義の巨魁（きょかい）"]
)
def test_finished_text_stays_as_it_is(converter, text):
    assert converter.convert(text).text == text


def test_kana_after_written_text_is_converted(converter):
    assert converter.convert("図書館でべんきょうする").text == "図書館で勉強する"


def test_any_spelling_of_a_lexicon_word_is_found():
    rng = random.Random(0)
    words = [
        word for prefix in ("しんり", "とりあ", "ゆきど", "がっこ") for word in open_lexicon().starting_with(prefix)
    ]
    for word in rng.sample([word for word in words if KANJI.search(word.text)], 150):
        units = open_mixed_index().align(word.text, word.reading)
        assert word.text in whole_words("".join(rng.choice(u) if KANJI.match(u[0]) else u[1] for u in units))
