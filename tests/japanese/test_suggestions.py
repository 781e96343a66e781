"""Shorthand inside sentences, and phrases, through the real keys."""

import random

import pytest

from conversion.converter import Converter
from conversion.learning.extraction import extract
from conversion.learning.learner import Learner
from conversion.learning.records import Commit
from tests.japanese.writer import Writer

COMMISSION = "kojinjouhouhogoiinkai <CR>"
NLP = "shizengengoshori <CR>"
GREETING = "itsumotaihennosewaninatteorimasu. <CR>"


def after(*commits):
    writer = Writer().type("".join(commits) + "<CR>")
    writer.before = writer.text
    return writer


def written(writer):
    return writer.text.removeprefix(writer.before)


def term(writer, text):
    (found,) = writer.layer.session.last_commit.composition.composer.source.learner.memory.terms_by_text.under(text)
    return found


def test_tab_converts_what_follows_a_shorthand():
    writer = after(COMMISSION).type("kojihonikiku.<Tab><CR>")
    assert written(writer) == "個人情報保護委員会に聞く。"
    assert term(writer, "個人情報保護委員会").shorthand == "こじほ"


def test_a_sentence_may_hold_several_shorthands():
    writer = after(COMMISSION, "<CR>", NLP).type("kyouhakojijouhogashigenshowoshirabeta.<Tab><CR>")
    assert written(writer) == "今日は個人情報保護委員会が自然言語処理を調べた。"
    assert [term(writer, text).uses for text in ("個人情報保護委員会", "自然言語処理")] == [2, 2]


def test_the_result_is_mended_like_any_conversion():
    writer = after(COMMISSION).type("kojihonikiku.<Tab><Right>").choose("効く。")
    assert writer.shown == "個人情報保護委員会に効く。"
    writer.type("<C-i><Left>")
    assert writer.current == "個人情報保護委員会に"
    assert "こじほに" in writer.type(" ").candidates
    writer.type("<Up><CR>")
    assert term(writer, "個人情報保護委員会").shorthand == "こじほ"


def test_space_after_tab_converts_what_was_typed():
    writer = after(COMMISSION).type("kojihonikiku.<Tab><C-g> ")
    assert "個人情報" not in writer.shown


def test_space_lists_a_close_term_and_taking_it_counts_as_a_shorthand():
    writer = after(NLP).type("shigenshowomanabu ")
    assert "自然言語処理" not in writer.shown
    row = next(text for text in writer.type(" ").rows if text.startswith("自然言語処理"))
    writer.choose(row).type("<CR>")
    assert written(writer) == "自然言語処理を学ぶ"
    assert term(writer, "自然言語処理").shorthand == "しげんしょ"
    assert "自然言語処理" not in writer.type("shigensho ").shown


def test_a_committed_phrase_is_completed_and_can_be_forgotten():
    writer = after(GREETING).type("itsumota")
    assert writer.rows[0] == "いつも大変お世話になっております。"
    assert written(writer.type("<Tab><CR>")) == "いつも大変お世話になっております。"
    assert "いつも大変お世話になっております。" not in writer.type("itsumota<Tab><C-d><C-g><C-g>itsumota").rows


def test_an_undone_commit_is_no_phrase():
    assert "いつも大変お世話になっております。" not in Writer().type(GREETING + "<C-_>itsumota").rows


def test_a_phrase_can_be_mended():
    writer = after(GREETING).type("itsumota<Tab><Right>").cut_after("たいへん").choose("たいへん")
    assert writer.shown == "いつもたいへんお世話になっております。"


@pytest.mark.parametrize(
    ("keys", "phrase"), [("osewani", "お世話になっております"), ("moushiwa", "申し訳ございません")]
)
def test_set_phrases_need_no_history(keys, phrase):
    assert Writer().type(keys + "<Tab><CR>").text == phrase


def converter_knowing(*texts):
    learner = Learner()
    learner.register_found(found for text in texts for found in extract(Converter().read(text)))
    return learner, Converter(learner)


def test_the_sentence_decides_between_a_term_and_an_ordinary_word():
    _, converter = converter_knowing("線形代数")
    context = "線形代数では行列と固有値を扱う。"
    assert converter.expand("せんだいのきょうかしょをよむ。", context).text == "線形代数の教科書を読む。"
    assert converter.expand("あしたはとしょかんでべんきょうします。", context).text == "明日は図書館で勉強します。"


def test_no_suggestion_ever_drops_what_was_typed():
    shorthands = {
        "個人情報保護委員会": ("こじほ", "こじじょうほ", "こじんじょ"),
        "自然言語処理": ("しげんしょ", "しぜげんしょ", "しぜんげ"),
        "機械翻訳システム": ("きかほんしす", "きほし", "きかいほ"),
    }
    learner, converter = converter_knowing(*shorthands)
    learner.learn(Commit(converter.convert("こじほのはなしをよくきいた。").bunsetsu))
    heads = ("", "", "きょうは", "その", "3つの")
    particles = ("に", "の", "が", "を", "で", "と", "は", "も", "へ", "から", "まで", "だ", "です", "ね", "、")
    tails = ("", "", "。", "きく", "きく。", "いく", "かいぎ", "いいん", "ようす", "しらべた。", "ひと", "AI", "2かい")
    rng = random.Random(0)
    for _ in range(80):
        typed = rng.choice(rng.choice(list(shorthands.values())))
        head, rest = rng.choice(heads), rng.choice(particles) + rng.choice(tails)
        reading = head + typed + rest
        for suggestion in converter.suggestions(reading, 30):
            assert "".join(each.reading for each in suggestion.bunsetsu) == reading
            # A term may have more kana than were typed, but every kana that was typed is in its reading, in order.
            spoken = iter("".join(word.reading for each in suggestion.bunsetsu for word in each.words).lower())
            said = [char in spoken for char in reading.replace("AI", "ai")]
            assert all(said), (reading, suggestion.text)


@pytest.mark.parametrize(
    ("term", "shorthand", "rest", "text"),
    [
        ("mizogutikantoku", "mizokann", "tononakaga", "との仲が"),
        ("jouhoushorigakkai", "joushori", "gahirakareta", "が開かれた"),
    ],
)
def test_a_used_shorthand_leaves_its_particle_although_the_term_goes_on_with_that_kana(term, shorthand, rest, text):
    writer = after(f"{term} <CR>", f".<CR>{shorthand}<Tab><CR>.<CR>")
    name = writer.text.partition("。")[0]
    assert written(writer.type(f"{shorthand}{rest}.<Tab><CR>")).startswith(name + text[:2])
