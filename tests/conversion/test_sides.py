"""Conversion between the text before the cursor and the text after it."""

import random

import pytest

from conversion import Converter, parse_codes
from conversion.learning.learner import Learner
from conversion.types import FORCED, Bunsetsu, Preference, Word


def between(converter, line):
    before, reading, after = line.split("|")
    return converter.convert(reading, before, after=after).text


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("|はし|を渡る。", "橋"),
        ("|はし|で食べる。", "箸"),
        ("|かみ|を切った", "髪"),
        ("|かみ|に書いた。", "紙"),
        ("|かみ|に祈った。", "神"),
        ("|は|を磨く", "歯"),
        ("私|は|学生です。", "は"),
        ("|あつい|お茶を飲む。", "熱い"),
        ("|あつい|本を読む。", "厚い"),
        ("|きしゃ|会見を開く。", "記者"),
        ("|きしゃ|に乗って旅をした。", "汽車"),
        ("手紙を|か|いた。", "書"),
    ],
)
def test_the_following_words_end_the_path(converter, line, expected):
    assert between(converter, line) == expected


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("会議と|いうばを|", "いう場を"),
        ("ここ数|じつ|", "日"),
        ("小学|こう|", "校"),
        ("東京を出|ぱつした|", "発した"),
        ("ご飯を食|べる|", "べる"),
        ("ここ|すう|日", "数"),
        ("図|しょ|館で借りた。", "書"),
    ],
)
def test_a_word_may_lie_across_the_cursor(converter, line, expected):
    assert between(converter, line) == expected


@pytest.mark.parametrize("after", ["\nを渡る。", "　を渡る。"])
def test_a_new_line_or_a_gap_is_not_joined(converter, after):
    assert converter.convert("は", after=after.replace("渡る", "磨く")).text == "は"


def test_a_finished_sentence_is_not_joined_to_the_next(converter):
    reading = "きょうははれです。"
    assert converter.convert(reading, after="を磨く。").text == converter.convert(reading).text


def test_spaces_around_a_latin_word_do_not_end_the_sentence(converter):
    assert between(converter, "手紙を Emacs |でかいた|") == "で書いた"


def test_candidates_are_ranked_by_the_following_words(converter):
    def place(word, after):
        return [each.text for each in converter.nbest("はし", 30, after=after)].index(word)

    assert place("端", "を渡る。") > place("端", "から端まで歩く。")
    assert place("箸", "を渡る。") > place("箸", "で食べる。")


def test_what_was_given_or_chosen_holds_across_the_cursor(converter):
    chosen = Preference(0, 2, (Word("じつ", "実", 1851, 1851),), FORCED)
    assert converter.analyse("じつ", "ここ数", preferences=[chosen]).best.text == "実"
    assert converter.analyse("じつ", "ここ数", fixed=[Bunsetsu("じつ", "実")]).best.text == "実"
    assert converter.convert(parse_codes("{0}じつ{0}"), "ここ数").text == "ジツ"


def test_a_suppressed_word_is_not_written_across_the_cursor():
    class WithoutTeeth(Learner):
        def suppresses_any(self):
            return True

        def is_suppressed(self, reading, text):
            return (reading, text) == ("は", "歯")

    assert between(Converter(WithoutTeeth()), "|は|を磨く") != "歯"


def test_the_result_spells_the_reading_alone_whatever_stands_around_it(converter):
    rng = random.Random(0)
    around = [*"をはとの数日館ーっ3a.。「」、\U00020bb7\ud800\0 \n", "図書", "いう", "カタ"]
    typed = ["は", "じつ", "いう", "しょ", "かん", "ん", "ー", "字", "カ", "5", "b", "。", " "]
    for _ in range(120):
        before, after = ("".join(rng.choices(around, k=rng.randint(0, 5))) for _ in range(2))
        reading = "".join(rng.choices(typed, k=rng.choice((1, 2, 3, 9))))
        for result in converter.nbest(reading, 3, before, after=after):
            assert "".join(each.reading for each in result.bunsetsu) == reading, (before, reading, after)
            assert all(each.text and each.text == "".join(w.text for w in each.words) for each in result.bunsetsu)
        best = iter(converter.convert(reading, before, after=after).text)
        assert all(char in best for char in reading if char in "字カ5b。 "), (before, reading, after)


def test_a_short_piece_is_spelled_as_the_document_spells(converter):
    lead = "それは難しい{0}だ。彼の{0}を思うと、言う{0}が無い。知らない{0}も多い。私は大切な"
    assert [converter.convert("ことを", lead.format(word)).text for word in ("事", "こと")] == ["事を", "ことを"]
