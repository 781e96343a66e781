"""Kana and marks for the commands that wait for a character."""

import pytest

from tests.japanese.writer import Writer
from tests.support.driver import Driver

TEXT = "ねこ、カメがいる。ほん。"


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("dt<C-\\>.", "。ほん。"),
        ("df<C-^>,", "カメがいる。ほん。"),
        ("d2f<C-\\>.", ""),
        ("$dF<C-\\>ga", "ねこ、カメ。"),
        ("$dT<C-\\>.", "ねこ、カメがいる。。"),
        ("dt<C-\\>ME", "メがいる。ほん。"),
        ("dt<C-\\>nn", "ん。"),
        ("dt<C-\\>n<CR>", "ん。"),
        ("dt<C-\\>k<BS>ru", "る。ほん。"),
        ("f<C-\\>.;x", "ねこ、カメがいる。ほん"),
        ("2r<C-\\>a", "ああ、カメがいる。ほん。"),
        ("vlr<C-\\>[", "「「、カメがいる。ほん。"),
        ("r<C-\\> ", "　こ、カメがいる。ほん。"),
        ("r<C-\\>kqta", "たこ、カメがいる。ほん。"),
        ("r<C-\\>tal.", "たた、カメがいる。ほん。"),
        ("qqr<C-\\>talq@q", "たた、カメがいる。ほん。"),
        ("r<C-\\><C-\\>a", "aこ、カメがいる。ほん。"),
        ("r<C-v><C-\\>", "\x1cこ、カメがいる。ほん。"),
        ("r<C-\\>tair<Esc>", "rたこ、カメがいる。ほん。"),
    ],
)
def test_vim(keys, text):
    assert Driver(TEXT, "vim").type(keys).text.removesuffix("\n") == text


@pytest.mark.parametrize("key", ["<Esc>", "<C-g>", "<C-c>", "<Left>", "<BS><BS>"])
@pytest.mark.parametrize("command", ["r", "dt"])
def test_any_other_key_gives_up(command, key):
    assert Driver("ねこ", "vim").type(f"{command}<C-\\>k{key}x").text.removesuffix("\n") == "こ"


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("<M-z><C-\\>.", "ほん。"),
        ("<M->><M--><M-z><C-\\>ga", "ねこ、カメ"),
        ("<M-z><C-\\>k<C-g>a", "a" + TEXT),
        ("<C-x>(<M-z><C-\\>.<C-x>)<C-x>e", ""),
    ],
)
def test_emacs(keys, text):
    assert Driver(TEXT).type(keys).text == text


def test_with_japanese_on_zapping_also_takes_a_converted_character():
    assert Writer("犬と猫。a.b").type("<C-a><M-z>neko <CR>").text == "。a.b"
    assert Writer("犬と猫。a.b").type("<C-a><M-z><C-\\>.").text == "a.b"
    assert Writer("犬と猫。a.b").type("<C-a><M-z><C-\\><C-\\>.").text == "b"


def test_the_writers_punctuation_is_used():
    assert Driver("あ，い", "vim", comma="，").type("df<C-\\>,").text.removesuffix("\n") == "い"


def test_the_screen_shows_the_mode_and_the_keys():
    driver = Driver("犬", "vim").type("r<C-\\>ky")
    assert driver.frame().styled("preedit") == ["ky"]
    assert "あ" in driver.screen()[-2]
    assert "あ" not in driver.type("a").screen()[-2]
