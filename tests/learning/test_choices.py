"""Choices, re-cuts and user words, as the real converter applies them."""

import pytest

from conversion.converter import Converter
from conversion.learning.entries import UserWord
from conversion.learning.learner import Learner
from conversion.learning.parts_of_speech import PARTS_OF_SPEECH
from conversion.learning.records import Commit
from conversion.learning.userwords import WordIndex, compile_words
from conversion.types import Bunsetsu, LearnedCut


def convert(learner, reading, context=""):
    return Converter(learner).convert(reading, context).text


def choose(learner, reading, start, context="", index=0):
    """Commit with the first candidate of one bunsetsu that starts so."""
    analysis = Converter(learner).analyse(reading, context)
    candidate = next(each for each in analysis.candidates(index) if each.text.startswith(start) and each.span == 1)
    bunsetsu = (*analysis.best.bunsetsu[:index], *candidate.bunsetsu, *analysis.best.bunsetsu[index + 1 :])
    return learner.learn(Commit(bunsetsu, context, chosen=frozenset({index})))


def recut(learner, reading, *lengths):
    conversion = Converter(learner).analyse(reading, lengths=lengths).best
    learner.learn(Commit(conversion.bunsetsu, recuts=frozenset({0})))
    return conversion.text


def with_words(*words, bulk=False):
    return Learner(user_words=[WordIndex(compile_words([UserWord(*word) for word in words], bulk), bulk)])


def test_the_latest_choice_comes_first():
    learner, context = Learner(), ""
    for text in ("帰社", "汽車", "貴社", "帰社", "記者"):
        choose(learner, "きしゃ", text, context)
        context += text + "、"
        assert convert(learner, "きしゃ", context) == convert(learner, "きしゃ") == text


@pytest.mark.parametrize(
    "other", ["しんぶんきしゃ", "きしゃかいけんをひらく", "きしゃがしつもんした", "きしゃのしゅざいをうける"]
)
def test_one_choice_does_not_spoil_the_homophone_elsewhere(other):
    learner = Learner()
    choose(learner, "きしゃ", "帰社")
    choose(learner, "ごごにきしゃします", "帰社", index=1)
    assert convert(learner, other) == convert(None, other)
    assert "帰社" not in convert(learner, other)


def test_choices_are_tied_to_their_neighbours():
    learner = Learner()
    choose(learner, "むかしのきしゃを", "汽車", index=1)
    choose(learner, "ぼうさんのきしゃを", "喜捨", index=1)
    assert convert(learner, "むかしのきしゃを").endswith("汽車を")
    assert convert(learner, "きしゃを", "昔の") == "汽車を"
    assert "喜捨" in convert(learner, "ぼうさんのきしゃがつづく")


def test_a_katakana_word_made_with_f7_is_known_everywhere():
    learner = Learner()
    learner.learn(Commit((Bunsetsu("かきてん", "カキテン"),), chosen=frozenset({0})))
    assert convert(learner, "かきてん") == "カキテン"
    assert convert(learner, "かきてんが") == "カキテンが"
    assert "カキテン" in convert(learner, "あしたはかきてんをたべます")


def test_reverting_and_forgetting_restore_the_first_candidate():
    learner, usual = Learner(), convert(None, "きしゃが")
    learner.revert(choose(learner, "きしゃが", "喜捨"))
    assert convert(learner, "きしゃが") == usual
    choose(learner, "きしゃが", "喜捨")
    (bunsetsu,) = Converter(learner).convert("きしゃが").bunsetsu
    assert bunsetsu.text == "喜捨が"
    assert learner.forget(bunsetsu)
    assert convert(learner, "きしゃが") == usual


def test_a_committed_recut_is_not_needed_twice_and_the_later_one_wins():
    learner, reading = Learner(), "ここではきものをぬぐ"
    for length in (4, 3, 4):
        text = recut(learner, reading, length, 8 - length)
        assert learner.cuts("もう" + reading) == [LearnedCut(2, 2 + length, 10)]
        assert convert(learner, reading) == text
        assert convert(learner, "ここではきものをかう")[:6] == text[:6]


def test_a_term_typed_in_full_keeps_its_spelling():
    learner = Learner()
    learner.learn(Commit((Bunsetsu("しこうじっけんけいかく", "施工実験計画"),)))
    assert "施工実験計画" in convert(learner, "あたらしいしこうじっけんけいかくをたてる")


@pytest.mark.parametrize(
    ("word", "forms"),
    [
        (("ぬぽる", "沼歩る", "動詞ラ行五段"), "る った らない ります れば ろう れる って"),
        (("ぬぽく", "沼歩く", "動詞カ行五段"), "く いた かない きます けば こう"),
        (("ぬぽむ", "沼歩む", "動詞マ行五段"), "む んだ まない みたい んでいる"),
        (("ぬぽう", "沼歩う", "動詞ワ行五段"), "う った わない います"),
        (("ぬぽべる", "沼歩べる", "動詞一段"), "る た ない ます れば よう られる"),
        (("ぬぽい", "沼歩い", "形容詞"), "い かった くない ければ さ そう"),
    ],
)
def test_user_verbs_and_adjectives_inflect(word, forms):
    learner = with_words(word)
    for form in forms.split():
        assert convert(learner, "とても" + word[0][:-1] + form).endswith(word[1][:-1] + form)


def test_every_part_of_speech_converts():
    for name, (ending, _) in PARTS_OF_SPEECH.items():
        text = convert(with_words(("ぬぽぽ" + ending, "沼歩々" + ending, name)), "ぬぽぽ" + ending)
        assert (text == "沼歩々" + ending) is (name not in ("抑制単語", "サジェストのみ")), name


def test_a_user_word_converts_in_a_sentence_and_from_mixed_input_and_completes():
    learner = with_words(("かきてどう", "柿手堂", "組織"))
    assert "柿手堂" in convert(learner, "あしたはかきてどうにいきます")
    assert convert(learner, "柿てどうの") == "柿手堂の"
    assert [each.text for each in learner.suggest("かきて")] == ["柿手堂"]


def test_an_abbreviation_converts_only_alone():
    learner = with_words(("よろ", "よろしくお願いします", "短縮よみ"))
    assert convert(learner, "よろ") == "よろしくお願いします"
    assert "お願い" not in convert(learner, "よろこぶ")


def test_a_suppressed_word_is_never_offered_even_if_it_was_learned():
    learner = with_words(("きしゃ", "汽車", "抑制単語"), ("とうごかいせき", "統語解析", "抑制単語"))
    for pair in (("きしゃ", "汽車"), ("とうごかいせき", "統語解析")):
        learner.learn(Commit((Bunsetsu(*pair),), chosen=frozenset({0})))
    assert "汽車" not in [each.text for each in Converter(learner).analyse("きしゃ").candidates(0)]
    assert learner.suggest("とかい") == []


def test_bulk_words_add_to_the_lexicon_without_outranking_it():
    learner = with_words(("きしゃ", "忌舎"), ("きしゃ", "汽車"), ("ぬぽぽやま", "沼歩々山"), bulk=True)
    assert convert(learner, "きしゃ") == convert(None, "きしゃ")
    assert "忌舎" in [each.text for each in Converter(learner).analyse("きしゃ").candidates(0)]
    assert convert(learner, "ぬぽぽやまにのぼる").startswith("沼歩々山")


def test_short_bulk_words_stay_out_of_sentences_but_can_be_picked_alone():
    learner = with_words(("しか", "紫鹿"), bulk=True)
    assert learner.words("しか") == learner.preferences("しかたがない", "") == []
    assert "紫鹿が" in [each.text for each in Converter(learner).analyse("しかが", lengths=[3]).candidates(0)]


def test_each_word_of_a_choice_is_favoured_elsewhere_until_the_choice_goes():
    learner = Learner()
    lesson = choose(learner, "てんと", "転と")

    def favoured(reading):
        return [(each.start, each.words[0].text) for each in learner.preferences(reading, "")]

    assert favoured("このてんが") == [(2, "転")]
    assert favoured("子のてんが") == []  # kana among given kanji are most likely meant
    usual, now = (
        next(each.cost for each in Converter(one).analyse("てんが").candidates(0) if each.text == "転が")
        for one in (None, learner)
    )
    assert now < usual
    learner.revert(lesson)
    assert favoured("このてんが") == []


def test_forgetting_a_word_drops_the_choice_of_a_compound_that_favours_it():
    learner = Learner()
    choose(learner, "きしゃ", "喜捨")
    (word,) = Converter(learner).convert("きしゃ").bunsetsu[0].words
    learner = Learner()
    compound = Bunsetsu("ごきしゃ", "御喜捨", (word._replace(reading="ご", text="御"), word))
    learner.learn(Commit((compound,), chosen=frozenset({0})))
    assert learner.preferences("そのきしゃは", "")
    assert learner.forget(Bunsetsu("きしゃ", "喜捨", (word,)))
    assert not learner.preferences("そのきしゃは", "")


def test_accepting_a_spelling_settles_no_habit_if_the_documents_have_both():
    def settles(document):
        learner = Learner()
        Converter(learner).learn(document)
        choose(learner, "できる", "出来る")
        for context in ("私は", "誰でも"):
            learner.learn(Commit(Converter(learner).convert("できる", context).bunsetsu, context))
        return bool(learner.writing.chosen)

    both = "".join(f"{what}が{can}。\n" for what in ("料理", "運転", "計算", "掃除") for can in ("できる", "出来る"))
    assert (settles("本を読む。"), settles(both)) == (True, False)
