"""The forms of marks, by documents, choices and settings. tests/ime/scenarios/marks.txt types them."""

from pathlib import Path

import pytest

from conversion.converter import Converter
from conversion.learning.learner import Learner
from conversion.learning.records import Commit
from conversion.types import Bunsetsu
from userdata.settings_file import parse_settings


def after_reading(text, learner=None):
    converter = Converter(learner)
    converter.learn(text, "a.txt")
    return converter


def choose(learner, reading, text):
    return learner.learn(Commit((Bunsetsu(reading, text),), chosen=frozenset({0})))


@pytest.mark.parametrize(
    ("document", "reading", "wanted"),
    [
        ("税は8%だ。去年は5%で、来年は10%になる。", "30％で", "30%で"),
        ("猫(三毛)と犬(柴)と鳥(文鳥)を飼う。", "ほん（ぶんこ）を", "本(文庫)を"),
        ("――誰だ。\n彼は――いや、違う。\nそれは――。", "ーーまて。", "――待て。"),
        ("……はい。\nそうか……。\nでも……違う。", "そうか。。。", "そうか……"),
        ("今日は，晴れた．明日は，降る．夜は，寒い．", "ほんを、よむ。", "本を，読む．"),
        # Too few uses, mixed uses, and uses that belong to code or to English
        ("税は8%だ。", "30％で", "30％で"),
        ("税は8%だ。去年は5%で、来年は10%か12％になる。", "30％で", "30％で"),
        ("まず f(x) を求める。次に g(y)を求める。最後に h(z)だ。", "ほん（ぶんこ）を", "本（文庫）を"),
        # A closing bracket alone belongs to one that is written already.
        ("猫(三毛)と犬(柴)と鳥(文鳥)を飼う。", "ぶんこ）を", "文庫）を"),
    ],
)
def test_the_documents_set_the_default(document, reading, wanted):
    assert after_reading(document).convert(reading).text == wanted


def test_a_choice_goes_before_the_documents_until_it_is_forgotten():
    learner = Learner()
    converter = after_reading("税は8%だ。去年は5%で、来年は10%になる。", learner)
    choose(learner, "30%で", "30％で")
    bunsetsu = converter.convert("50％の").bunsetsu[-1]
    assert bunsetsu.text.endswith("％の")
    assert learner.forget(bunsetsu)
    assert converter.convert("50％の").text == "50%の"


def test_a_mark_that_was_given_narrow_stays_so():
    learner = Learner()
    choose(learner, "ちゅうい:", "注意：")
    assert Converter(learner).convert("10:30に").text == "10:30に"


def test_the_settings_take_marks_in_either_width():
    settings, problems = parse_settings('half_width_marks = "％ ( )"\nfull_width_marks = "!?"', Path())
    assert (settings.half_width_marks, settings.full_width_marks, problems) == ("%()", "!?", [])


@pytest.mark.parametrize(
    ("value", "cause"), [('"%a("', "keys of marks"), ('"-"', "keys of marks"), ("true", "keys"), ('"?"', "other width")]
)
def test_a_wrong_setting_costs_its_own_line(value, cause):
    settings, (problem,) = parse_settings(f'full_width_marks = "!?"\nhalf_width_marks = {value}', Path())
    assert (settings.half_width_marks, settings.full_width_marks) == ("", "!?")
    assert "line 2" in problem
    assert cause in problem
