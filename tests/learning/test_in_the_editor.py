"""Learning through real keys: shorthand across restarts, documents, commands and private mode."""

import pytest

from editor.cli import main
from editor.ime import warmup
from editor.learning.session import session_of
from tests.support.driver import Driver
from tests.support.terminal import Terminal
from userdata.paths import data_dir

ON = "<C-\\>"
WRITE = "shizengengoshori<Space><CR>"
SHORTHAND = "shigensho<Tab><CR>"
NLP = "自然言語処理"


def edit(path, **settings):
    return Driver(path=path, **settings).settle()


def run(driver, name, *answers):
    driver.type(f"<M-x>{name}<CR>" + "".join(f"{answer}<CR>" for answer in answers))
    return driver.message


def saved(driver, path):
    session_of(driver.editor).flush()
    return path.read_text()


def knows(path, **settings):
    return NLP in edit(path, **settings).type(ON + SHORTHAND).text


def test_a_shorthand_works_today_and_after_a_restart_in_this_directory_alone(tmp_path):
    (other := tmp_path / "other").mkdir()
    driver = edit(tmp_path / "one.txt").type(ON + WRITE + "<CR>kyouhashigenshono<Tab><CR>")
    assert driver.text == f"{NLP}\n今日は{NLP}の"
    driver.close()
    assert knows(tmp_path / "two.txt")
    assert not knows(other / "one.txt")
    assert f"しぜんげんごしょり\t{NLP}\n" in (tmp_path / ".kakite/one.txt.history").read_text()


def test_a_term_outlives_kill_9_in_a_real_terminal(tmp_path):
    dictionary = tmp_path / ".kakite/dictionary.txt"
    with Terminal("one.txt", cwd=tmp_path) as terminal:
        terminal.wait_for("one.txt")
        terminal.type(ON + WRITE)
        terminal.wait_until(dictionary.exists)
    with Terminal("--keymap", "vim", "two.txt", cwd=tmp_path) as terminal:
        terminal.wait_for("two.txt")
        terminal.type("i" + ON + SHORTHAND)
        terminal.wait_for(NLP)


def test_two_editors_and_a_hand_edit_see_each_other(tmp_path):
    dictionary = tmp_path / ".kakite/dictionary.txt"
    warmup.start()
    warmup.wait()  # or the first Tab would wait for it, and so for the file too
    one, two = edit(tmp_path / "one.txt"), edit(tmp_path / "two.txt")
    before = saved(one.type(ON + WRITE), dictionary)
    dictionary.write_text(before + "とうごかいせき\t統語解析\nこわれた\n")
    two.type(ON + SHORTHAND + "togokai<Tab><CR>")
    assert two.text == NLP + "統語解析"
    number = before.count("\n") + 2
    assert any(f"line {number} damaged" in message for message in two.editor.messages)
    assert f"{NLP}\t2\t0.714?" in saved(two, dictionary)
    assert "こわれた\n" in saved(one, dictionary)


def test_opening_a_document_registers_its_terms_once(tmp_path):
    (path := tmp_path / "thesis.txt").write_text(f"{NLP}を学ぶ。\n{NLP}は楽しい。\n")
    for _ in range(2):
        assert f"しぜんげんごしょり\t{NLP}\t2\t-" in saved(edit(path), tmp_path / ".kakite/dictionary.txt")
    assert knows(tmp_path / "other.txt")


def test_tab_finds_the_documents_terms_before_any_pause(tmp_path):
    (path := tmp_path / "thesis.txt").write_text(f"{NLP}を学ぶ。\n")
    assert Driver(path=path).type(ON + "shigensho<Tab><CR>").text.startswith(NLP * 2)


def test_saving_an_unnamed_buffer_brings_its_terms_along(tmp_path):
    driver = Driver().type(ON + WRITE + ON)
    assert NLP in saved(driver, data_dir() / "unnamed/dictionary.txt")
    driver.type(f"<C-x><C-w><C-a><C-k>{tmp_path}/new.txt<CR>").advance(1).settle().close()
    assert knows(tmp_path / "other.txt")


def test_nothing_to_keep_makes_no_folder(tmp_path):
    (path := tmp_path / "program.py").write_text("import numpy\n")
    edit(path).type("print()" + ON + "kana<Space><C-g><C-g>").close()
    assert not (tmp_path / ".kakite").exists()


def test_a_commit_message_leaves_nothing_in_git_s_folder(tmp_path):
    (git := tmp_path / ".git").mkdir()
    edit(git / "COMMIT_EDITMSG").type(ON + WRITE).close()
    assert list(tmp_path.rglob(".kakite")) == []


def test_the_setting_keeps_everything_in_the_data_folder(tmp_path):
    edit(tmp_path / "one.txt", learning_location="data-folder").type(ON + WRITE).close()
    assert knows(tmp_path / "one.txt", learning_location="data-folder")
    assert list(tmp_path.iterdir()) == []


def test_undo_takes_back_the_term_and_its_history(tmp_path):
    driver = edit(tmp_path / "one.txt").type(ON + WRITE)
    assert NLP in saved(driver, tmp_path / ".kakite/one.txt.history")
    driver.type("<C-_>").close()
    assert all(NLP not in path.read_text() for path in (tmp_path / ".kakite").iterdir())


def test_private_mode_records_nothing(tmp_path):
    (path := tmp_path / "diary.txt").write_text("機械翻訳システムの話\n")
    driver = edit(path, private=True).type(ON + WRITE + ON)
    assert "Private" in "".join(driver.screen())
    session_of(driver.editor).flush()
    assert not (tmp_path / ".kakite").exists()
    run(driver, "toggle-private-mode")
    assert NLP in saved(driver.type(ON + WRITE), tmp_path / ".kakite/dictionary.txt")


def test_seeing_and_resetting_a_threshold_and_forgetting_a_term(tmp_path):
    driver = edit(tmp_path / "one.txt").type(ON + WRITE + SHORTHAND + "shigeshi<Tab><CR>" + ON)
    assert "threshold 0.5 (its own)" in run(driver, "show-threshold", "")
    assert "Reset" in run(driver, "reset-threshold", "")
    assert "threshold 0.3 (the default" in run(driver, "show-threshold", "")
    assert "not a term" in run(driver, "forget-term", "nanimonai")
    run(driver, "forget-term", "shizengengoshori")
    driver.close()
    assert not knows(tmp_path / "two.txt")


@pytest.mark.parametrize("reading", ["mofuru", ON + "mofuru<CR>" + ON])
def test_registering_the_selection(tmp_path, reading):
    driver = Driver("藻振る").type("<C-Space><C-e>")
    assert "動詞ラ行五段" in run(driver, "register-word", "<C-a><C-k>" + reading, "verb")
    assert driver.type(ON + "mofutta<Space><CR>").text == "藻振る藻振った"
    assert edit(tmp_path / "one.txt").type(ON + "mofuranai<Space><CR>").text == "藻振らない"


def test_convert_uses_what_was_learned_only_when_told_and_writes_nothing(tmp_path, capfd):
    edit(tmp_path / "one.txt").type(ON + "kisha<F7><CR>").close()
    (readings := tmp_path / "readings").write_text("きしゃ\n")
    before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}
    assert main(["convert", str(readings)]) == main(["convert", "--directory", str(tmp_path), str(readings)]) == 0
    plain, learned = capfd.readouterr().out.split()
    assert plain != learned == "キシャ"
    assert before == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}


def test_a_dictionary_that_cannot_be_saved_is_reported_once_and_learning_goes_on(tmp_path):
    (tmp_path / ".kakite").mkdir()
    (tmp_path / ".kakite/dictionary.txt").write_text("# kakite dictionary format 9\n")
    driver = edit(tmp_path / "one.txt").type(ON + WRITE + SHORTHAND)
    assert saved(driver, tmp_path / ".kakite/dictionary.txt") == "# kakite dictionary format 9\n"
    assert driver.text == NLP * 2
    assert sum("newer kakite" in message for message in driver.editor.messages) == 1


@pytest.mark.parametrize(
    ("answers", "name"),
    [
        ("<CR>given<CR>", "名"),
        ("<CR>Surn<CR>", "姓"),
        ("<CR>s<CR>urname<CR>", "姓"),  # several start so
        ("<CR>verb<CR><C-a><C-k>place<CR>", "地名"),  # it has no verb's ending
        ("<C-a><C-k><CR>tougo<CR><CR>", "名詞"),  # no reading
    ],
)
def test_registering_completes_a_part_of_speech_or_asks_again(answers, name):
    driver = Driver("統語").type("<C-Space><C-e><C-]>a" + answers)
    assert driver.message == f"Registered 統語 (とうご, {name})"


def test_a_refused_answer_stays_beside_its_reason():
    driver = Driver("統語").type("<C-Space><C-e><C-]>a<CR>thing<CR>")
    assert (driver.editor.active_prompt.text, "thing is not known" in driver.message) == ("thing", True)
    assert driver.type("<C-g>").editor.active_prompt is None


def test_registering_a_visual_selection_under_vim_keys():
    driver = Driver("これは統語解析です", keymap="vim").type("3lv3l:register-word<CR>")
    assert "統語解析 (とうごかいせき, 名詞)" in driver.type("<CR><CR>").message


@pytest.mark.parametrize(("count", "has_words"), [(60, False), (400, False), (400, True)])
def test_terms_that_a_person_put_there_outlast_the_limit(tmp_path, count, has_words):
    """Rows written by hand have no words. Those copied from another directory do."""
    cells = "\t1\t-\t2020-01-01\ttyped\t\t6/5/1851/1851/5000" * has_words
    (tmp_path / ".kakite").mkdir()
    (path := tmp_path / ".kakite/dictionary.txt").write_text(
        "".join(f"ようご{number:03}\t用語{number:03}{cells}\n" for number in range(count))
    )
    (tmp_path / "one.txt").write_text("機械翻訳と形態素解析を学ぶ。\n" * 3)
    driver = edit(tmp_path / "one.txt", shorthand_limit=50).type(ON + WRITE).advance(1).settle()
    kept = saved(driver, path)
    assert (kept.count("\t用語"), NLP in kept) == (count, True)


def test_adding_a_term_that_registered_itself_puts_it_beyond_the_limit(tmp_path):
    driver = edit(tmp_path / "one.txt", shorthand_limit=1).type(ON + WRITE)
    saved(driver, path := tmp_path / ".kakite/dictionary.txt")
    assert main(["dict", "add", "--directory", str(tmp_path), "しぜんげんごしょり", NLP]) == 0
    driver.type("kikaihonnyaku<Space><CR>keitaisokaiseki<Space><CR>")
    assert [text in saved(driver, path) for text in (NLP, "\t機械翻訳\t", "形態素解析")] == [True, False, True]
