import pytest

from tests.japanese.writer import Writer

TERM = "shizengengoshori <CR>"


def test_a_shorthand_is_previewed_and_taken_with_tab():
    writer = Writer().type(TERM + "shigensho")
    assert writer.rows[0] == "自然言語処理"
    assert writer.type("<Tab><CR>").text == "自然言語処理" * 2


def test_a_shorthand_ends_a_longer_reading_and_takes_a_particle():
    assert Writer().type(TERM + "gakkoudeshigenshono<Tab><CR>").text == "自然言語処理学校で自然言語処理の"


def test_suggestions_disturb_neither_enter_nor_space():
    writer = Writer().type(TERM + "shizen")
    assert writer.rows
    assert writer.type("<CR>shizen <CR>").text == "自然言語処理しぜん自然"


def test_tab_goes_on_through_predictions_and_back_to_the_reading():
    writer = Writer().type(TERM + "shizen<Tab>")
    assert writer.shown == "自然言語処理"
    rows = writer.type("<Tab>").rows
    assert (rows[0], rows[1]) == ("自然言語処理", writer.shown)
    assert writer.type("<S-Tab>").shown == rows[0]
    assert writer.type("<C-g>a").shown == "しぜな"


def test_unfinished_romaji_does_not_stop_a_suggestion():
    assert "ありがとう" in Writer().type("arigat<Tab><Tab>").rows


def test_typing_on_commits_a_suggestion():
    writer = Writer().type(TERM + "shigensho<Tab>wo")
    assert (writer.text, writer.shown) == ("自然言語処理" * 2, "を")


def test_the_setting_turns_the_preview_off_and_leaves_tab():
    writer = Writer(suggestions=False).type(TERM + "shigensho")
    assert writer.rows == []
    assert writer.type("<Tab>").shown == "自然言語処理"


def test_one_key_forgets_a_term():
    writer = Writer().type(TERM + "shigensho<Tab><C-d>")
    assert writer.shown != "自然言語処理"
    assert "自然言語処理" not in writer.type("<C-g><C-g>shigensho").rows


def first_for(writer, keys):
    """What a reading converts to at the start of the buffer, where no earlier text sways it."""
    shown = writer.type("<M-<>" + keys + " ").shown
    writer.type("<C-g><C-g>")
    return shown


def test_a_choice_ranks_first_until_it_is_forgotten():
    writer = Writer().type("kisha ").choose("喜捨").type("<CR>")
    writer.type("<C-x>bother<CR>")  # a word in the document would count for itself
    assert first_for(writer, "kisha") == "喜捨"
    assert writer.type("kisha <C-d>").shown != "喜捨"


def test_an_f7_word_ranks_first():
    assert first_for(Writer().type("gakkou<F7><CR>"), "gakkou") == "ガッコウ"


def test_todays_date_is_not_learned():
    writer = Writer().type("kyou  ")
    writer.choose(next(text for text in writer.candidates if "/" in text)).type("<CR>")
    assert "/" not in first_for(writer, "kyou")


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_undoing_a_commit_returns_to_its_candidates_and_takes_the_lesson_back(keymap):
    writer = Writer("前、", keymap).type("kisha ").choose("喜捨")
    rows = writer.rows
    writer.type("<CR><C-]>u")
    assert (writer.written, writer.shown, writer.rows) == ("前、", "喜捨", rows)
    assert writer.type("<C-g> ").shown != "喜捨"


def test_only_the_commit_just_before_the_cursor_can_be_undone():
    writer = Writer().type("gakkou <CR><Left><C-]>u")
    assert (writer.text, writer.shown) == ("学校", "")
    assert "no commit" in writer.message


def test_ordinary_undo_takes_the_lesson_back_and_redo_gives_it_again():
    writer = Writer().type("kisha ").choose("喜捨").type("<CR><C-_>")
    assert first_for(writer, "kisha") != "喜捨"
    assert writer.type("<C-_>").text == "喜捨"
    assert first_for(writer, "kisha") == "喜捨"


def test_vims_undo_takes_back_every_lesson_of_an_insertion():
    writer = Writer(keymap="vim").type("kisha ").choose("喜捨").type("<CR>" + TERM + "<Esc>ui")
    assert writer.type("kisha ").shown != "喜捨"
    assert "自然言語処理" not in writer.type("<C-g><C-g>shigensho").rows
