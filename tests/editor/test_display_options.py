"""Options that change what the screen shows, and never the text."""

from pathlib import Path

import pytest

from editor.text.blocks import syntax_in
from tests.support.driver import Driver
from userdata.settings_file import parse_settings

NUMBERED = "".join(f"line {number}\n" for number in range(1, 101))


def vim(text, keys, size=(20, 12)):
    return Driver(text, keymap="vim", size=size).type(keys)


def test_linebreak_wraps_between_words_and_within_japanese():
    driver = vim("some words are quite long\n今日はとても良い天気でした。\n", ":set lbr<CR>", (16, 12))
    assert driver.screen()[:4] == ["some words are", "quite long", "今日はとても良い", "天気でした。"]
    assert driver.type("gj").cursor == (0, 15)
    assert driver.type(":set nolbr<CR>").screen()[0] == "some words are q"


def test_list_draws_the_signs_of_listchars():
    driver = vim("a\tb  \n", ":set list<CR>")
    assert driver.screen()[0] == "a^I     b  $"
    assert driver.type(":set lcs+=tab:>-,trail:~<CR>").screen()[0] == "a>------b~~$"
    assert driver.type(":set lcs-=eol:$<CR>").screen()[0] == "a>------b~~"


def test_colorcolumn_follows_textwidth_and_covers_a_wide_character():
    driver = vim("abcdef\nあいう\n", ":set cc=2<CR>")
    assert driver.frame().styled("color-column") == ["b", "あ"]
    assert driver.type(":set cc=+1<CR>").frame().styled("color-column") == []
    assert driver.type(":set tw=4<CR>").frame().styled("color-column") == ["e", "う"]


def test_scrolloff_keeps_rows_around_the_cursor_and_stops_h_and_l_short():
    driver = vim(NUMBERED, ":set so=3<CR>7j")
    assert driver.screen()[0] == "line 2"
    assert driver.type("H").cursor.line == 4
    assert driver.type("L").cursor.line == 7
    assert driver.type("50Gzt").screen()[0] == "line 47"


def test_relativenumber_counts_from_the_cursor():
    driver = vim(NUMBERED, ":set rnu<CR>j")
    assert driver.screen()[:3] == ["  1 line 1", "  0 line 2", "  1 line 3"]
    assert driver.type(":set nu<CR>").screen()[1] == "2   line 2"


def test_filetype_decides_the_markup():
    driver = vim("text\n# one\n", ":set ft=markdown<CR>", (80, 24))
    assert syntax_in(driver.editor.buffer).name == "markdown"
    assert driver.type("]]").cursor.line == 1
    assert driver.type(":set ft?<CR>").message == "filetype=markdown"
    assert syntax_in(driver.type(":set ft=review<CR>").editor.buffer).name == "review"
    assert "Did you mean markdown" in driver.type(":set ft=markdwon<CR>").message


@pytest.mark.parametrize("item", ["cc=x", "lcs=tab:>", "lcs=extends:>", "so=-1", "fo+=a", "nohidden", "enc=sjis", "si"])
def test_what_would_not_be_obeyed_is_refused(item):
    editor = vim("a\n", f":set {item}<CR>").editor
    assert editor.message_text
    assert editor.message_is_error


def test_asking_for_what_is_always_so_is_no_mistake():
    assert vim("a\n", ":set nocompatible hidden bs=2 enc=utf-8<CR>").message == ""


def test_the_settings_file_checks_the_lists():
    settings, problems = parse_settings('color_columns = "72,+1"\nwhitespace_marks = "tab"\n', Path())
    assert (settings.color_columns, settings.whitespace_marks) == ("72,+1", "eol:$")
    assert ["line 2" in problem for problem in problems] == [True]
