"""A ruby teaches its reading, for as long as its document is learned."""

import pytest

from conversion import Converter
from conversion.markup import syntax_of
from conversion.writer.prose import sentences_of
from editor.ime.directory.opening import load_learned
from editor.ime.directory.private import PrivateText
from tests.japanese.writer import Writer
from tests.learning.traces import dictionary, kept, rested, write

NOVEL = "　月読命の社に｜蒼刃《あおば》が来た。月読命《つくよ》は本気《マジ》で旗《はた》を振った。\n"


def converter_for(directory):
    return Converter(load_learned(directory)[0])


def terms(directory):
    return {term.text: term.reading for term in load_learned(directory)[0].memory.terms}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "｜蒼刃《あおば》が来た。"),
        ("a.txt", "蒼刃《アオバ》が来た。"),
        ("a.md", "<ruby>蒼刃<rt>あおば</rt></ruby>が来た。"),
        ("a.tex", "\\ruby{蒼刃}{あおば}が来た。"),
        ("a.re", "@<ruby>{蒼刃, あおば}が来た。"),
    ],
)
def test_each_notation_teaches(name, text):
    converter = Converter()
    converter.learn(text, name)
    assert [converter.convert(each).text for each in ("あおば", "あおばはけんをぬいた")] == ["蒼刃", "蒼刃は剣を抜いた"]
    converter.forget(name)
    assert "蒼刃" not in converter.convert("あおば").text


def test_it_outlasts_a_restart_and_goes_with_its_document(tmp_path):
    assert dictionary("learn", tmp_path, path := write(tmp_path / "a.txt", NOVEL)) == 0
    assert converter_for(tmp_path).convert("つくよとあおばがわらった").text == "月読命と蒼刃が笑った"
    assert terms(tmp_path)["月読命"] == "つくよ"
    assert dictionary("forget", tmp_path, path) == 0
    assert kept(tmp_path, "つくよ") == kept(tmp_path, "蒼刃") == []


def test_a_ruby_mends_the_reading_that_was_guessed_before(tmp_path):
    assert dictionary("learn", tmp_path, write(tmp_path / "a.txt", "月読命の社。")) == 0
    assert terms(tmp_path)["月読命"] != "つくよ"
    assert dictionary("learn", tmp_path, write(tmp_path / "b.txt", NOVEL)) == 0
    assert terms(tmp_path)["月読命"] == "つくよ"


@pytest.mark.parametrize(
    ("ruby", "reading", "sentence"),
    [
        ("本気《マジ》", "まじ", "まじでおどろいた"),
        ("宇宙《そら》", "そら", "そらがあおい"),
        ("禁書目録《インデックス》", "いんでっくす", "いんでっくすをつくる"),
        ("｜此の世界《ここ》", "ここ", "ここにいる"),
    ],
)
def test_a_gloss_is_only_a_candidate(ruby, reading, sentence):
    plain, glossed = Converter(), Converter()
    base = ruby.partition("《")[0].lstrip("｜")
    plain.learn(f"{base}だ。")
    glossed.learn(f"{ruby}だ。")
    for each in (reading, sentence, "ほんきでうちゅうへいく"):
        assert glossed.convert(each).text == plain.convert(each).text
    assert base in [candidate.text for candidate in glossed.analyse(reading).candidates(0)]


def test_a_name_that_sounds_like_a_common_word_leaves_that_word_its_sentences():
    converter = Converter()
    converter.learn("　凜花《はな》は扉を開けた。")
    assert converter.convert("はなはけんをぬいた").text == "凜花は剣を抜いた"
    assert converter.convert("はながさいた").text == "花が咲いた"


@pytest.mark.parametrize(
    ("name", "reading", "other", "text"),
    [
        ("朔", "さく", "はながさく", "花が咲く"),
        ("蓮", "れん", "さんれんきゅう", "三連休"),
        ("暁", "あき", "あきのそら", "秋の空"),
    ],
)
def test_one_ruby_teaches_a_name_of_one_kanji(name, reading, other, text):
    converter = Converter()
    converter.learn(f"　{name}《{reading}》は扉を開けた。")
    assert converter.convert(reading).text == name
    assert converter.convert(f"{reading}はけんをぬいた").text == f"{name}は剣を抜いた"
    assert converter.convert(other).text == text


def test_an_open_document_teaches_its_ruby_and_a_wrong_one_can_be_forgotten(tmp_path):
    writer = rested(Writer(path=write(tmp_path / "a.txt", NOVEL)))
    assert writer.type("aoba ").shown == "蒼刃"
    assert writer.type(" <Up><C-d><C-g><C-g>aoba ").shown != "蒼刃"


@pytest.mark.parametrize("live", [False, True])
@pytest.mark.parametrize(
    ("name", "keys", "expected"),
    [
        ("a.txt", "honn<lt><lt>honn>>woyomu", "本《ほん》を読む"),
        ("a.txt", "|honn<F6><CR><lt><lt><CR>tukuyomi", "｜ほん《つくよみ"),
        ("a.txt", "<lt><lt><lt><lt>juuyou>>>>", "《《重要》》"),
        ("a.tex", "\\ruby{a<F6><CR>}{kanji}", "\\ruby{あ}{かんじ}"),
        ("a.re", "@<lt>ruby>{a<F6><CR>, kanji}wo", "@<ruby>{あ, かんじ}を"),
    ],
)
def test_a_reading_between_the_brackets_stays_kana(tmp_path, name, keys, expected, live):
    writer = Writer(path=tmp_path / name, live_conversion=live)
    assert writer.type(keys + ("<CR>" if live else " <CR>")).written == expected


@pytest.mark.parametrize(
    "before", ["｜汽車《きしゃ》", "<ruby>汽車<rt>きしゃ</rt></ruby>", "\\ruby{汽車}{きしゃ}", "@<ruby>{汽車, きしゃ}"]
)
def test_a_conversion_goes_on_from_the_word_and_not_from_its_ruby(before):
    writer = Writer(before).type("gakita ")
    assert (writer.layer.session.composition.composer.source.context, writer.shown) == ("汽車", "が来た")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "旗《はた》を振《ふ》る。"),
        ("a.tex", "\\ruby{旗}{はた}を\\emph{振}る。"),
        ("a.md", "旗を**振**\nる。"),
    ],
)
@pytest.mark.parametrize("size", [1, 50])
def test_private_text_is_known_without_its_markup(name, text, size):
    edits = [text[max(0, at - 5) : at + size] for at in range(0, len(text), size)]
    prose = sentences_of(text + "\n\n旗が見える。", syntax_of(name))
    assert "旗を振る。" in prose
    assert PrivateText(edits).left_out_of(prose, "") == "旗が見える。\n"
