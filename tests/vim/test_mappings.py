"""What real Vim cannot be asked about: waiting, Japanese input, and the settings file. See also habits.json."""

from pathlib import Path

import pytest

from tests.support.driver import Driver
from userdata.settings_file import parse_settings


def vim(text="", vimrc="", **settings):
    return Driver(text, "vim", vimrc=vimrc, **settings)


def test_the_start_of_a_mapping_shows_at_once_and_is_typed_after_the_timeout():
    driver = vim("\n", "inoremap jk <Esc>\nset timeoutlen=300").type("ij")
    assert (driver.screen()[0], driver.text) == ("j", "\n")
    assert driver.advance(0.4).type("k").text == "jk\n"


def test_without_timeout_a_mapping_waits_for_good():
    assert vim("ab\n", "inoremap jk <Esc>\nset notimeout").type("ij").advance(60).type("kx").text == "b\n"


def test_romaji_is_never_mapped_or_abbreviated():
    driver = vim("\n", "inoremap ka X\niabbrev kana Y")
    assert driver.type("i<C-^>kana<CR><C-^>ka<Esc>").text == "かなX\n"


def test_a_mapping_types_its_letters_as_they_are_while_japanese_input_is_on():
    assert vim("\n", "nnoremap Q Akana<Esc>").type("i<C-^><Esc>Q").text == "kana\n"


def test_a_mapping_can_turn_japanese_input_on():
    assert vim("\n", "inoremap <F2> <C-^>").type("i<F2>kana<CR>").text == "かな\n"


def test_a_paste_is_neither_mapped_nor_abbreviated():
    assert vim("\n", "inoremap a b\niab teh the").type("i").paste("a teh ").text == "a teh \n"


@pytest.mark.parametrize("vimrc", ["nmap a b\nnmap b a", "imap q xq\nnmap a iq"])
def test_an_endless_mapping_is_stopped(vimrc, monkeypatch):
    monkeypatch.setattr("editor.vim.control.mapper._MOST_KEYS", 2000)
    assert "without end" in vim("\n", vimrc).type("a").message


def test_the_settings_file_sets_up_mappings_abbreviations_and_options():
    source = """
keymap = "vim"
vimrc = '''
" a comment
let mapleader = ","
syntax on
filetype on
nnoremap <Leader>d dd
set shiftwidth=2
'''
[abbreviations]
teh = "the"
"""
    settings, problems = parse_settings(source, Path())
    driver = vim("a\nb\n", settings.vimrc, abbreviations=settings.abbreviations)
    assert problems + driver.editor.panel == []
    assert driver.type(",d>>Iteh <Esc>").text == "  the b\n"


@pytest.mark.parametrize(
    "line",
    [
        "!touch made",
        "silent !touch made",
        "set nu | w made",
        "normal dd",
        "1d",
        "set fo+=a",
        "setf tex",
    ],
)
def test_a_line_that_does_not_belong_in_the_settings_is_named_and_costs_only_itself(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    driver = vim("a\n", f"{line}\nnnoremap Q A!<Esc>")
    assert [line[:20] in problem for problem in driver.editor.panel] == [True]
    assert driver.type("Q").text == "a!\n"
    assert not (tmp_path / "made").exists()


def test_a_buffer_s_own_mapping_stays_there():
    driver = vim("ab\n").type(":nnoremap <lt>buffer> x A!<lt>Esc><CR>x")
    assert driver.text == "ab!\n"
    assert driver.type(":enew<CR>icd<Esc>x").text == "c\n"


@pytest.mark.parametrize("key", ["q", "<CR>", "<Space>"])
@pytest.mark.parametrize("listing", ["ls", "marks", "map", "1,2p", "!echo a"])
def test_a_listing_is_put_away_by_a_key_that_does_nothing_else(listing, key):
    driver = vim("ab\ncd\nef\n", "map Q x").type(f"jma:{listing}<CR>")
    assert driver.editor.panel
    assert driver.type(key + "x").text == "ab\nd\nef\n"


def test_cfdo_goes_through_the_files_and_a_failure_stops_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "ab":
        Path(f"{name}.md").write_text("サーバ、サーバ\n次のサーバ\n", "utf-8")
    driver = vim().type(":vimgrep /サーバ/ *.md<CR>:cfdo %s/サーバ/&ー/g | update<CR>")
    assert {Path(f"{name}.md").read_text("utf-8") for name in "ab"} == {"サーバー、サーバー\n次のサーバー\n"}
    assert "not found" in driver.type(":cdo s/次/x/<CR>").message
    assert not any(buffer.modified for buffer in driver.editor.buffers)


@pytest.mark.parametrize(
    "keys",
    [
        *["K", "gt", "gh", "z=", "zg", "zo", "zfj", "zfip", "zug", "g@w", "[I", "]s", "<C-w>]", "<C-w>gf", "<F5>"],
        *(f"i{keys}<Esc>" for keys in ["<C-x><C-k>", "<C-x><C-o>", "<C-x>s", "<F5>", "<C-g>x"]),
        *(f":{line}<CR>" for line in ("tabnew", "source x", "grep a", "filetype plugin on", "set spell")),
    ],
)
def test_what_kakite_lacks_says_so_and_changes_nothing(keys):
    driver = vim("one two\nthree\n").type(keys)
    assert driver.editor.messages
    assert (driver.text, driver.cursor) == ("one two\nthree\n", (0, 0))
    assert driver.type("x").text == "ne two\nthree\n"


def test_a_japanese_message_ends_its_sentence_before_the_hint(monkeypatch):
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    assert vim().type(":wqq<CR>").message == "wqq というコマンドはありません。wq の間違いではありませんか。"
