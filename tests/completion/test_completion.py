"""What is offered, from which text, and what never is."""

import random
import unicodedata

import pytest

from conversion.completion import texts
from conversion.completion.cutting import as_sentences, cut
from conversion.completion.vocabulary import Vocabulary
from conversion.converter import Converter
from conversion.learning.entries import UserWord
from conversion.learning.learner import Learner
from conversion.learning.userwords import WordIndex, compile_words
from editor.ime.host import Headless
from editor.ime.profile import composer_for
from tests.japanese.writer import Writer
from tests.support.terminal import Terminal
from userdata.settings import Settings

HABIT = "".join(f"{start}、温度勾配を一定に保つ必要がある。\n" for start in ("まず", "次に", "最後に", "ここでは"))


def taught(text, name="a.md", **options):
    learner = Learner(**options)
    Converter(learner).learn(text, name)
    return learner


def typing(keys, learner=None, before=""):
    composer = composer_for(Headless(Settings()), learner or Learner(), before)
    for key in keys:
        composer.type(key)
        composer.preview()
    return composer


def everything(keys, learner=None, before=""):
    """The offers in sight, and the whole Tab list."""
    composer = typing(keys, learner, before)
    return " ".join(offer.text for offer in composer.source.offers(composer.typed_keys(), composer.preview()))


def test_a_phrase_of_the_documents_is_finished_until_they_are_forgotten():
    learner = taught(HABIT)
    assert typing("ondoko", learner).preview()[0].text.startswith("温度勾配を一定に保つ")
    Converter(learner).forget("a.md")
    assert "一定に保つ" not in everything("ondoko", learner)


def test_the_text_before_the_cursor_chooses_among_words():
    learner = taught("".join(f"{n}日は朝の散歩に出た。\n{n}日は夜の算数に励んだ。\n" for n in "初二三四五"))
    assert typing("sa", learner, "今日は朝の").preview()[0].text.startswith("散歩")
    assert typing("sa", learner, "今日は夜の").preview()[0].text.startswith("算数")


@pytest.mark.parametrize("please", ["ください", "下さい"])
def test_a_formula_follows_the_writers_spelling(please):
    learner = taught(
        "".join(f"{what}{please}。\n" for what in ("資料を見て", "早めに来て", "少し待って", "必ず読んで"))
    )
    assert typing("gosashuu", learner).preview()[0].text.startswith(f"ご査収{please}")


@pytest.mark.parametrize("can", ["できる", "出来る"])
def test_a_common_word_follows_the_writers_spelling(can):
    learner = taught("".join(f"{what}が{can}。\n" for what in ("計算", "料理", "運転", "予約", "説明", "確認")))
    assert typing("suieigade", learner).preview()[0].text.startswith(f"水泳が{can}")


def test_a_name_that_no_model_knows_is_finished():
    learner = taught("".join(f"ヴォルテクシアンは{what}。\n" for what in ("走った", "笑った", "眠った")))
    assert typing("vorute", learner).preview()[0].text.startswith("ヴォルテクシアン")


def test_registered_words_are_finished_and_suppressed_ones_never_offered():
    words = WordIndex(
        compile_words([UserWord("ぬるはちろう", "温八郎"), UserWord("あるぜんちん", "アルゼンチン", "抑制単語")])
    )
    learner = Learner(user_words=[words])
    assert typing("nuruha", learner).preview()[0].text.startswith("温八郎")
    assert "アルゼンチン" in everything("aruze")
    assert "アルゼンチン" not in everything("aruze", learner).split()


@pytest.mark.parametrize(("secret", "is_offered"), [("Hunter2Xyzzy", False), ("Python", True)])
def test_a_key_in_the_open_document_is_never_offered(secret, is_offered):
    before = f"合言葉は{secret}です。\n" * 6
    assert (secret in everything("aikotobaha", before=before)) == is_offered


def test_control_characters_of_the_document_are_never_offered():
    offered = everything("aikotobaha", before="合言葉は山\x1b[2J\u202eです。\n" * 6)
    assert "合言葉は山" in offered
    assert offered.isprintable()


def test_what_is_committed_in_private_mode_is_not_offered_elsewhere():
    for private in (False, True):
        learner = Learner()
        learner.private = private
        composer = typing("kinkonokagihauekibachinoshitaniaru.", learner)
        composer.convert()
        learner.learn(composer.commit())
        assert ("植木鉢" in everything("kinkono", learner)) != private


def test_a_forgotten_offer_does_not_come_back_in_pieces():
    learner = taught(HABIT)
    composer = typing("ondoko", learner)
    composer.suggest(composer.preview())
    composer.forget()
    for keys in ("ondoko", "ondokoubaiwo", "mazu,ondokoubaiwoitt"):
        assert "一定に保つ必要" not in everything(keys, learner)


def test_offers_keep_what_was_typed_and_hold_still():
    learner, rng = taught(HABIT), random.Random(0)
    pieces = (
        "ondokoubaiwo",
        "itteinitamotsu",
        "hitsuyougaaru.",
        "kyouha",
        "3ji",
        "Python",
        "kq",
        "nn",
        ",",
        "tte",
        "[",
        "-",
    )
    shown = held = 0
    for _ in range(25):
        composer, last = typing("", learner), None
        for key in "".join(rng.choices(pieces, k=4)):
            composer.type(key)
            keys, offers = composer.typed_keys(), [each for each in composer.preview() if each.goes_on]
            readings = [keys.reading[: each.start] + "".join(b.reading for b in each.bunsetsu) for each in offers]
            for reading in readings:
                assert reading.startswith(keys.reading)
                assert keys.pending.admits(reading[len(keys.reading) :])
            rest = last[0][len(keys.reading) :] if last and last[0].startswith(keys.reading) else ""
            if len(rest) > 2 and keys.pending.admits(rest) and offers:
                assert offers[0].text.startswith(last[1])
                held += 1
            last = (readings[0], offers[0].text) if offers else None
            shown += bool(offers)
        if offers:
            composer.suggest(composer.preview())
            assert composer.commit().text.endswith(offers[0].new_text(len(keys.reading)))
    assert shown > 100
    assert held > 50


def test_a_long_reading_is_completed_after_typing_and_after_deleting_far_back():
    learner = taught(HABIT)
    composer = typing("kyouhaamegafutteiru." * 14 + "ondoko", learner)
    assert "勾配を一定に" in composer.preview()[0].text
    for _ in range(4 + 12 * 10):
        composer.delete_backward()
        composer.preview()
    for key in "ondoko":
        composer.type(key)
    assert "勾配を一定に" in composer.preview()[0].text


def test_decomposed_kana_in_the_open_document_are_offered_whole():
    before = unicodedata.normalize("NFD", "ガンダルビアへ向かう。\n" * 4)
    assert typing("gandaru", before=before).preview()[0].text.startswith("ガンダルビア")


def test_after_many_offers_only_the_better_ones_show():
    learner = taught(HABIT)
    assert typing("3j", learner).preview() or typing("aruz", learner).preview()
    for _ in range(3000):
        texts.texts_of(learner.library).calm.note(is_shown=True)
    assert not typing("3j", learner).preview()
    assert not typing("aruz", learner).preview()
    assert typing("ondokoubaiw", learner).preview()


def test_cutting_loses_no_character():
    vocabulary, rng = Vocabulary(), random.Random(0)
    for _ in range(100):
        text = as_sentences(
            "".join(rng.choices("のはを日本語ーカタ々𠮷ab1.。、」 \n\x00\ud800😀", k=rng.randint(0, 60)))
        )
        assert "".join(vocabulary.text(word) or "\n" for word in cut(vocabulary, text).tolist()) == text


@pytest.mark.parametrize("text", ["", "あ" * 9000, "短い文。\n" * 3000, "長" * 3000 + "\n文。\n" + "い" * 10])
def test_the_parts_of_a_document_join_to_it(text):
    parts = list(texts._parts(text))
    assert "".join(parts) == text
    assert all(0 < len(part) <= 2500 for part in parts)


def test_only_close_rivals_are_listed_under_the_dimmed_offer():
    writer = Writer().type("aruze")
    assert (writer.dimmed, writer.layer.popup()) == ("アルゼンチン", None)
    writer = Writer("研究室に行く。\n研究所に行く。\n" * 4).type("ken")
    below = [text for row in writer.layer.popup().rows for _, text in row]
    assert {"研究室", "研究所"} <= {text[:3] for text in (writer.dimmed, *below)}


def test_a_learned_folder_finishes_a_phrase_in_a_terminal(tmp_path):
    (tmp_path / "old.md").write_text(HABIT, "utf-8")
    with Terminal("dict", "learn", "old.md", cwd=tmp_path) as terminal:
        assert terminal.wait_exit() == 0
    with Terminal("new.md", cwd=tmp_path) as terminal:
        terminal.wait_for("new.md")
        terminal.type("<C-\\>kanji<Space>")  # which waits for the lexicon and the documents
        terminal.wait_for("next")
        terminal.type("<C-g><C-g>ondoko")
        terminal.wait_for("おんどこ勾配を一定に保つ")
        terminal.type("<Tab><CR><C-x><C-s><C-x><C-c>")
        assert terminal.wait_exit() == 0
    assert (tmp_path / "new.md").read_text("utf-8").startswith("温度勾配を一定に保つ")
