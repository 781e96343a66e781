import pytest

from tests.support.driver import Driver
from userdata.settings import Rebinding


def screen(driver):
    return "\n".join(driver.screen())


@pytest.mark.parametrize(("keymap", "closing"), [("emacs", "q"), ("vim", ":q<CR>")])
def test_help_lists_every_live_table_and_closes(keymap, closing):
    driver = Driver("my text", keymap=keymap, keys=(Rebinding("converting", "F12", "commit"),)).type("<F1>")
    for table in driver.editor.tables.values():
        assert all(f"[{name}]" in driver.text for _, name in table.items())
    assert "Enter, C-j, F12" in driver.text
    driver.type(closing)
    assert (driver.text, len(driver.editor.windows.all()), driver.editor.running) == ("my text", 1, True)


def test_help_is_japanese_under_a_japanese_locale(monkeypatch):
    monkeypatch.setenv("LANG", "ja_JP.UTF-8")
    assert "ファイルに保存する" in Driver().type("<F1>").text


@pytest.mark.parametrize(
    ("keymap", "keys", "wanted"),
    [
        ("emacs", "<C-h>k<C-x><C-s>", "C-x C-s: save-buffer"),
        ("emacs", "<C-h>k<Esc>f", "M-f: move-over-word"),
        ("emacs", "<C-h>k<C-o>", "(While converting): lengthen-bunsetsu"),
        ("emacs", "<C-h>k<C-]>u", "undo-commit"),
        ("emacs", "<C-h>ka", "a types itself"),
        ("emacs", "<C-h>k<C-x>j", "C-x j is not bound"),
        ("emacs", "<C-h>fforward-word<CR>", "M-f"),
        ("vim", ":describe-key<CR>gU", "g U: vim-upper-case"),
    ],
)
def test_describing(keymap, keys, wanted):
    driver = Driver("text", keymap=keymap).type(keys)
    assert wanted in driver.message
    assert driver.text == "text"


def test_commands_are_found_by_a_word():
    assert "kill-rectangle" in Driver().type("<C-h>arectangle cut<CR>").text


@pytest.mark.parametrize(
    ("keymap", "prefix", "wanted"), [("emacs", "<C-u><C-x>", "C-s save-buffer"), ("vim", "2<C-w>", "c close-window")]
)
def test_a_pause_after_a_prefix_shows_what_can_follow(keymap, prefix, wanted):
    driver = Driver(keymap=keymap).type(prefix)
    assert wanted not in screen(driver)
    assert wanted in screen(driver.advance(1))
    assert wanted not in screen(driver.type("o").advance(1))


def test_a_question_mark_after_a_prefix_lists_all_that_can_follow():
    assert "C-x r k" in screen(Driver().type("<C-x>r?"))
