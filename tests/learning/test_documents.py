"""Learning from documents: by the command line, the API and the editor."""

import os
import stat

import pytest

from conversion import Converter
from conversion.lexicon.supplement import open_supplement
from editor.cli import main
from editor.ime.directory.opening import load_learned
from editor.learning.session import session_of
from tests.japanese.writer import Writer
from tests.support.driver import Driver

HABITS = "資料を確認出来ます。\n誰でも参加出来ます。\n明日は出社出来ません。\n"
STORY = "ミルヴァーナは森へ行った。\n王はミルヴァーナを呼んだ。\n魔導結晶炉が光る。\n魔導結晶炉を止めた。\n"


def converted(folder, reading):
    return Converter(load_learned(folder)[0]).convert(reading).text


def learn(folder, text, name="earlier.txt"):
    folder.mkdir(exist_ok=True, parents=True)
    (folder / name).write_text(text)
    assert main(["dict", "learn", "--directory", str(folder), str(folder / name)]) == 0


def counted(folder, text):
    writing = load_learned(folder)[0].writing
    return writing.count(text) if writing else 0


def rested(driver):
    driver.advance(60).settle()
    for _ in range(2):  # what a document has lost is retired by a second job
        session_of(driver.editor).flush()
        driver.settle()
    return driver


@pytest.mark.parametrize(
    ("text", "reading", "wanted"),
    [
        (HABITS, "せっていをへんこうできます", "設定を変更出来ます"),
        (HABITS.replace("出来", "でき"), "せっていをへんこうできます", "設定を変更できます"),
        ("ご覧下さい。\nお待ち下さい。\n来て下さい。\n", "ごりょうしょうください", "ご了承下さい"),
        ("問合せが来た。\n問合せに答える。\n問合せを待つ。\n", "といあわせがおおい", "問合せが多い"),
        ("サーバを止める。\nサーバが落ちた。\nサーバに繋ぐ。\n", "さーばーのせってい", "サーバの設定"),
        ("サーバーを止める。\nサーバーが落ちた。\nサーバーに繋ぐ。\n", "さーばのせってい", "サーバーの設定"),
        ("本は1,200円だ。\n机は35,000円だ。\n客は4,500人だ。\n", "12800えんです", "12,800円です"),
        ("今日は，晴れた。\n明日は，雨だ。\nしかし，行く。\n", "ただし、ねむい", "ただし，眠い"),
        (STORY, "みるゔぁーながわらった", "ミルヴァーナが笑った"),
    ],
)
def test_three_uses_settle_a_spelling(tmp_path, text, reading, wanted):
    learn(tmp_path, text)
    assert converted(tmp_path, reading) == wanted


def test_the_writers_words_decide_between_homophones():
    converter, reading = Converter(), "こうていをみなおす"
    for word in ("行程", "工程", "校庭"):
        converter.learn("".join(f"{word}{rest}。" for rest in ("を見直した", "が長い", "の話をする", "を調べる")), "a")
        assert converter.convert(reading).text == f"{word}を見直す"
    converter.forget("a")
    assert converter.convert(reading) == Converter().convert(reading)


def test_the_api_learns_terms_for_shorthand():
    converter = Converter()
    converter.learn("個人情報保護委員会が開かれた。個人情報保護委員会に届ける。")
    assert converter.expand("こじほにきく。").text == "個人情報保護委員会に聞く。"


def test_a_document_counts_once_and_as_it_is_now(tmp_path):
    for _ in range(2):
        learn(tmp_path, STORY)
    learn(tmp_path, STORY, "copy.txt")
    assert counted(tmp_path, "ミルヴァーナ") == 2
    assert main(["dict", "forget", "--directory", str(tmp_path), str(tmp_path / "copy.txt")]) == 0
    learn(tmp_path, HABITS)
    assert counted(tmp_path, "ミルヴァーナ") == 0
    assert "魔導" not in (tmp_path / ".kakite/dictionary.txt").read_text()


def test_code_and_addresses_teach_nothing(tmp_path):
    learn(tmp_path, "本文だ。\n```\n秘伝の符号\n```\n`内緒` と [頁](http://a.example/隠し) と **強調**\n", "a.md")
    assert [counted(tmp_path, word) for word in ("本文", "強調", "秘伝", "内緒", "隠し", "*")] == [1, 1, 0, 0, 0, 0]


def test_a_bad_file_is_named_and_the_others_are_learned(tmp_path, capfd):
    (tmp_path / "a.txt").write_text(STORY, "cp932")
    (tmp_path / "b.py").write_text("# 注釈です\n")
    assert main(["dict", "learn", "--directory", str(tmp_path), str(tmp_path), str(tmp_path / "gone.txt")]) == 1
    assert "gone.txt" in capfd.readouterr().err
    assert (counted(tmp_path, "ミルヴァーナ"), counted(tmp_path, "注釈")) == (2, 0)


def test_what_is_stored_is_private_and_states_its_format(tmp_path):
    learn(tmp_path, STORY)
    stored = [path for path in (tmp_path / ".kakite").rglob("*") if path.name != ".gitignore"]
    assert all(stat.S_IMODE(path.stat().st_mode) & 0o077 == 0 for path in stored)
    assert all("format 1" in path.read_text().partition("\n")[0] for path in stored if path.suffix == ".txt")


def test_only_the_folders_of_a_repository_share_and_each_ones_own_comes_first(tmp_path):
    top = tmp_path / "thesis"
    learn(top / "ch1", HABITS + STORY)
    (top / "ch2").mkdir()
    assert counted(top / "ch2", "ミルヴァーナ") == 0
    (top / ".git").mkdir()
    assert Converter(load_learned(top / "ch2")[0]).expand("まけつろ").text == "魔導結晶炉"
    assert converted(top / "ch2", "へんこうできます") == "変更出来ます"
    learn(top / "ch2", HABITS.replace("出来", "でき"))
    assert converted(top / "ch2", "へんこうできます") == "変更できます"
    assert counted(tmp_path, "ミルヴァーナ") == 0


def test_a_repository_at_home_shares_nothing(home):
    (home / ".git").mkdir()
    learn(home / "diary", STORY)
    (home / "work").mkdir()
    assert counted(home / "work", "ミルヴァーナ") == counted(home, "ミルヴァーナ") == 0


def test_a_registered_word_outranks_one_that_was_seen(tmp_path):
    learn(tmp_path, "斉藤さんが来た。\n斉藤さんに会う。\n斉藤さんと話す。\n")
    assert main(["dict", "add", "さいとう", "齋籐"]) == 0
    assert converted(tmp_path, "さいとうさんにあう") == "齋籐さんに会う"


def test_a_link_in_a_strangers_folder_is_not_written_through(tmp_path):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    (tmp_path / "clone/.kakite").mkdir(parents=True)
    os.symlink(elsewhere, tmp_path / "clone/.kakite/documents")
    (tmp_path / "clone/a.txt").write_text(STORY)
    main(["dict", "learn", "--directory", str(tmp_path / "clone"), str(tmp_path / "clone/a.txt")])
    assert list(elsewhere.iterdir()) == []


def test_opening_learns_and_saving_follows_the_text(tmp_path):
    (path := tmp_path / "a.txt").write_text(STORY)
    driver = rested(Driver(path=path).settle())
    assert counted(tmp_path, "ミルヴァーナ") == 2
    rested(driver.type("<C-k><C-x><C-s>"))
    assert counted(tmp_path, "ミルヴァーナ") == 1


def test_private_mode_learns_no_document(tmp_path):
    (path := tmp_path / "a.txt").write_text(STORY)
    driver = rested(Driver(path=path, private=True).settle().type("x<C-x><C-s><M-x>learn-documents<CR>"))
    assert "Private" in driver.message
    assert not (tmp_path / ".kakite").exists()


def test_unlearned_documents_are_mentioned_once_and_read_only_when_asked(tmp_path):
    (tmp_path / "old.txt").write_text(STORY)
    told = []
    for _ in range(2):
        driver = rested(Driver(path=tmp_path / "new.txt").settle()).type("<C-f><C-a>")
        told.append(any("not learned yet" in message for message in driver.editor.messages))
    assert told == [True, False]
    assert counted(tmp_path, "ミルヴァーナ") == 0
    rested(rested(driver.type("<M-x>learn-documents<CR><CR>")))
    assert "Learned 1 document" in driver.message
    assert counted(tmp_path, "ミルヴァーナ") == 2
    rested(driver.type(f"<M-x>forget-document<CR>{tmp_path}/old.txt<CR>"))
    assert counted(tmp_path, "ミルヴァーナ") == 0


def test_a_deleted_commit_stops_counting(tmp_path):
    writer = Writer(path=tmp_path / "a.txt").settle()
    writer.type("shizengengoshorisouchi<Space><CR><CR>shizengengo")
    assert "自然言語処理装置" in writer.rows
    writer.type("<C-g><C-p><C-k>shizengengo")
    assert "自然言語処理装置" not in writer.rows
    writer.type("<C-g><C-y>shizengengo")
    assert "自然言語処理装置" in writer.rows


@pytest.mark.parametrize("spellings", [("下さい", "ください"), ("ください", "下さい")])
def test_three_choices_settle_a_habit_in_either_direction(tmp_path, spellings):
    writer = Writer(path=tmp_path / "a.txt").settle()
    for spelling in spellings:
        for keys, text in (("mite", "見て"), ("kaite", "書いて"), ("oshiete", "教えて")):
            writer.type(f"{keys}<Space>").choose(text).type("<CR>kudasai<Space>").choose(spelling).type("<CR><CR>")
        assert writer.type("goryoushoukudasai<Space>").shown == f"ご了承{spelling}"
        writer.type("<C-g><C-g>")


def test_a_habit_respells_a_phrase_that_only_the_supplement_has():
    converter = Converter()
    converter.learn("そんな事はない。\nどんな事でもする。\n良い事がある。\n見た事がない。\n")
    supplement = open_supplement()
    readings = [block[1:].partition("\t")[0] for block in supplement._blocks]
    phrases = [reading for reading in readings if any("こと" in word.text for word in supplement.words(reading))]
    assert any("事" in text for text in [converter.convert(reading).text for reading in phrases])


def test_a_habit_does_not_respell_kana_that_lie_across_the_words_of_a_phrase():
    converter = Converter()
    converter.learn("役割を担っている。責任を担っていた。重責を担った。ご確認下さい。お待ち下さい。ご連絡下さい。")
    readings = ("べんきょうになった", "ごらんになって", "ごりょうしょうください")
    assert [converter.convert(each).text for each in readings] == ["勉強になった", "ご覧になって", "ご了承下さい"]
