from pathlib import Path

import pytest

from editor.core.registry import all_commands
from editor.help import pending
from editor.help.pending import TEXT_OBJECTS
from keymaps.keys import parse_keys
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
    ("keymap", "prefix", "wanted"),
    [
        ("emacs", "<C-u><C-x>", "C-s save"),
        ("vim", "2<C-w>", "c close window"),
        ("emacs", "<C-]>", "v live conversion"),
        ("vim", "<C-]>", "i input history"),
        ("emacs", "<C-\\>kanji  <C-]>", "k katakana"),
        ("emacs", "<C-x>8", "Y ¥"),
        ("vim", "di", "j Japanese word"),
        ("vim", "va", "p paragraph"),
    ],
)
def test_a_pause_after_a_prefix_shows_what_can_follow(keymap, prefix, wanted):
    driver = Driver(keymap=keymap).type(prefix)
    assert wanted not in screen(driver)
    assert wanted in screen(driver.advance(1))
    assert wanted not in screen(driver.type("o").advance(1))


@pytest.mark.parametrize("locale", ["C.UTF-8", "ja_JP.UTF-8"])
@pytest.mark.parametrize(("keymap", "start"), [("emacs", ""), ("emacs", "<C-\\>"), ("vim", ""), ("vim", "i<C-\\>a")])
def test_every_key_after_every_prefix_is_on_a_screen_of_80_by_24(monkeypatch, locale, keymap, start):
    monkeypatch.setenv("LC_ALL", locale)
    driver = Driver(keymap=keymap, size=(80, 24)).type(start)
    editor = driver.editor
    tables = [*editor.input_method.tables(), *(editor.keymap.tables if start[-1:] != "a" else ())]
    bound = [keys for table in tables for keys, _ in table.items() if keys[0] != "M-Esc"]
    prefixes = {keys[:size] for keys in bound for size in range(1, len(keys))}
    assert ("C-]",) in prefixes
    for prefix in prefixes:
        for key in prefix:
            editor.feed(key)
        shown = screen(driver.advance(1)).replace("SPC", "Space").replace("BS", "Backspace").split()
        assert {keys[len(prefix)] for keys in bound if keys[: len(prefix)] == prefix} <= set(shown), prefix
        assert "…" not in "".join(editor.panel), prefix
        editor.feed("C-g" if keymap == "emacs" else "Esc")


@pytest.mark.parametrize("key", [key for keys, *_ in TEXT_OBJECTS for key in keys.split()])
def test_each_text_object_that_is_shown_exists(key):
    driver = Driver("<b>{(\"'`《「語」》`'\")}</b>", "vim").type("f語di" + key.replace("<", "<lt>"))
    assert "語" not in driver.text


def test_the_keys_after_a_prefix_follow_rebinding():
    driver = Driver(keys=(Rebinding("japanese", "C-] z", "count-characters"), Rebinding("japanese", "C-] v", "")))
    shown = screen(driver.type("<C-]>").advance(1))
    assert "z count characters" in shown.replace("Count the", "count")
    assert "live" not in shown


@pytest.mark.parametrize("size", [(40, 12), (20, 6), (5, 3), (1, 1)])
def test_a_small_screen_shows_as_many_keys_as_fit(size):
    driver = Driver(size=size).type("<C-x>").advance(1)
    assert len(driver.frame().text()) <= size[1]
    assert size[0] < 20 or "C-f" in screen(driver)


def test_every_short_label_names_a_command_or_a_prefix():
    Driver(keymap="vim")
    tables = Driver().editor.tables.values()
    lines = Path(pending.__file__).with_name("labels.tsv").read_text("utf-8").splitlines()[1:]
    names = {line.split("\t")[0] for line in lines} - {*all_commands()}
    assert [name for name in names if not any(table.is_prefix(parse_keys(name)) for table in tables)] == []


def test_a_question_mark_after_a_prefix_lists_all_that_can_follow():
    assert "C-x r k" in screen(Driver().type("<C-x>r?"))
