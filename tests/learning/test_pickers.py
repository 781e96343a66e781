"""The input history across runs and documents, and the pickers of terms and history."""

import pytest

from editor.core.picker import picker_of
from tests.support.driver import Driver
from tests.support.terminal import Terminal

ON = "<C-\\>"
TERMS, HISTORY = "<C-]>t", "<C-]>i"
NLP, WRITE_NLP = "自然言語処理", "shizengengoshori<Space><CR>"
TRANSLATION, WRITE_TRANSLATION = "機械翻訳", "kikaihonnyaku<Space><CR>"
GREETING, WRITE_GREETING = "いつも大変お世話になっております。", "itsumotaihennosewaninatteorimasu.<Space><CR>"
THANKS, WRITE_THANKS = "いつも大変ありがとうございます。", "itsumotaihennarigatougozaimasu.<Space><CR>"


def edit(path, keymap="emacs", **settings):
    return Driver(keymap=keymap, path=path, **settings).settle()


def write(path, keys):
    edit(path).type(ON + keys).close()


def listed(driver):
    return [item.label for item in picker_of(driver.editor).matches]


def test_a_phrase_comes_back_in_a_later_run_and_this_documents_goes_first(tmp_path):
    write(tmp_path / "one.txt", WRITE_GREETING)
    write(tmp_path / "two.txt", WRITE_THANKS)
    assert edit(tmp_path / "one.txt").type(ON + "itsumota<Tab><CR>").text == GREETING
    assert edit(tmp_path / "two.txt").type(ON + "itsumota<Tab><CR>").text == THANKS
    assert edit(tmp_path / "three.txt").type(ON + "itsumotaihenno<Tab><CR>").text == GREETING
    (other := tmp_path / "other").mkdir()
    assert edit(other / "one.txt").type(ON + "itsumotaihenna<Tab><CR>").text != THANKS


def test_a_history_of_format_1_is_read_past_damaged_lines(tmp_path):
    (tmp_path / ".kakite").mkdir()
    (tmp_path / ".kakite/one.txt.history").write_bytes(
        "# kakite history format 1\nnonsense\n2001-01-01T00:00:00.000Z\tむかし\t昔\x1b[2J\n".encode()
        + b"2026-04-01T09:00:00.000Z\t\xff\t\xfe\n"
        + f"2026-04-01T09:30:00.000Z\tいつもたいへんおせわになっております。\t{GREETING}\n2026-04-".encode()
    )
    driver = edit(tmp_path / "one.txt").type(HISTORY)
    assert listed(driver) == [GREETING, "昔^[[2J"]
    assert driver.type("q" + ON + "itsumota<Tab><CR>").text == GREETING


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_the_history_is_listed_newest_first_searched_and_inserted_from(tmp_path, keymap):
    write(tmp_path / "one.txt", WRITE_NLP + WRITE_GREETING + WRITE_NLP)
    write(tmp_path / "two.txt", WRITE_THANKS)
    driver = edit(tmp_path / "one.txt", keymap).type(HISTORY)
    assert listed(driver) == [NLP, GREETING]
    assert listed(driver.type("osewa")) == [GREETING]
    assert driver.type("<CR>").text.strip() == GREETING
    assert driver.type("u" if keymap == "vim" else "<C-_>").text.strip() == ""


def test_a_line_deleted_from_the_history_leaves_the_file_and_the_suggestions(tmp_path):
    write(tmp_path / "one.txt", WRITE_THANKS + WRITE_NLP + WRITE_THANKS)
    driver = edit(tmp_path / "one.txt", private=True).type(HISTORY + "<C-x>d")
    assert listed(driver) == [NLP]
    assert driver.type("q" + ON + "itsumotaihenna<Tab><CR>").text != THANKS
    driver.close()
    stored = (tmp_path / ".kakite/one.txt.history").read_text()
    assert NLP in stored
    assert THANKS not in stored


def test_terms_are_searched_by_reading_inserted_reset_and_forgotten(tmp_path):
    write(tmp_path / "one.txt", WRITE_NLP + "shigensho<Tab><CR>shigeshi<Tab><CR><CR>" + WRITE_TRANSLATION)
    driver = edit(tmp_path / "two.txt").type(TERMS)
    assert listed(driver) == [TRANSLATION, NLP]
    assert "used 3 times  typed as しげし, しげんしょ  expects 3+ kana " in "".join(driver.type("gengo").screen()) + " "
    assert "used 3 times  no shorthand yet" in "".join(driver.type("<C-x>e").screen())
    assert driver.type("<CR>").text == NLP
    assert listed(driver.type(TERMS + "<C-x>d")) == [NLP]
    driver.type("q").close()
    assert listed(edit(tmp_path / "one.txt").type(TERMS)) == [NLP]


def test_an_empty_list_says_so(tmp_path):
    driver = edit(tmp_path / "one.txt")
    assert "No term" in driver.type(TERMS).message
    assert "no input history" in driver.type(HISTORY).message


@pytest.mark.parametrize("keys", [TERMS, HISTORY])
@pytest.mark.parametrize(("keymap", "start"), [("emacs", ""), ("vim", "i")])
def test_one_q_closes_the_list_with_japanese_input_on(tmp_path, keymap, start, keys):
    driver = edit(tmp_path / "one.txt", keymap).type(start + ON + WRITE_NLP + keys + "q")
    assert (driver.editor.active_prompt, driver.text.strip()) == (None, NLP)
    assert driver.type(keys + "faq").editor.active_prompt.text == "faq"


def test_the_history_in_a_real_terminal(tmp_path):
    write(tmp_path / "one.txt", WRITE_GREETING)
    with Terminal("one.txt", cwd=tmp_path) as terminal:
        terminal.wait_for("one.txt")
        terminal.type(HISTORY + "taihen<CR><C-x><C-s>")
        terminal.wait_until(lambda: (tmp_path / "one.txt").exists() and GREETING in (tmp_path / "one.txt").read_text())
