"""Ruby in the editor: adding it, counting without it, and how it is drawn."""

import random

import pytest

from editor.text.annotations import Total, annotations_on
from editor.text.position import Pos
from tests.japanese.writer import Writer
from tests.support.driver import Driver


def opened(tmp_path, name, text, keymap="emacs"):
    (tmp_path / name).write_text(text, "utf-8")
    return Driver(path=tmp_path / name, keymap=keymap)


@pytest.mark.parametrize(
    ("name", "text", "keys", "expected"),
    [
        ("a.txt", "赤い旗", "<End>", "赤い｜旗《はた》"),
        ("a.txt", "赤い旗を振る。", "<End>", "赤い旗を｜振《ふ》る。"),
        ("a.txt", "この図書館員は", "<Right><Right><Right>", "この｜図書館員《としょかんいん》は"),
        ("a.txt", "その時電車が", "<End>", "その時｜電車《でんしゃ》が"),
        ("a.txt", "取り扱い", "<End>", "取り｜扱《あつか》い"),
        ("a.txt", "取り扱いに", "<C-Space><Right><Right><Right><Right>", "｜取り扱い《とりあつかい》に"),
        ("a.txt", "取り扱い説明書", "<C-Space><Right><Right><Right><Right>", "｜取り扱い《とりあつかい》説明書"),
        ("a.txt", "｜蒼刃《あおば》\n蒼刃は", "<Down><End>", "｜蒼刃《あおば》\n｜蒼刃《あおば》は"),
        ("a.txt", "旗《はた》", "<End>", "旗《はた》"),
        ("a.md", "旗", "", "｜旗《はた》"),
        ("a.md", "旗と<ruby>空<rt>そら</rt></ruby>", "", "<ruby>旗<rt>はた</rt></ruby>と<ruby>空<rt>そら</rt></ruby>"),
        ("a.tex", "赤い旗", "<End>", "赤い\\ruby{旗}{はた}"),
        ("a.re", "赤い旗", "<End>", "赤い@<ruby>{旗, はた}"),
    ],
)
def test_enter_takes_the_proposed_reading(tmp_path, name, text, keys, expected):
    assert opened(tmp_path, name, text).type(keys + "<C-]>y<CR>").text.rstrip("\n") == expected


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_the_reading_just_typed_is_proposed_and_typing_goes_on_after_it(keymap):
    writer = Writer(keymap=keymap).type("asu <C-]>y<CR>ha<CR>")
    assert writer.written == "｜明日《あす》は"
    assert writer.type("ashita <CR><C-]>y<CR>").written == "｜明日《あす》は｜明日《あした》"


def test_another_reading_can_be_typed_in_romaji_and_undone_at_once(tmp_path):
    driver = opened(tmp_path, "a.txt", "本気で", "vim").type("<C-]>y<C-u>maji<CR>")
    assert driver.text.rstrip() == "｜本気《まじ》で"
    assert driver.type("<C-]>y<C-u>gachi<CR>").text.rstrip() == "｜本気《がち》で"
    assert driver.type("uu").text.rstrip() == "本気で"


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("あいう", "<C-]>y", "no word"),
        ("旗", "<C-]>y<C-a><C-k><CR>", "No reading"),
        ("旗", "<C-]>y》《<CR>", "cannot hold"),
        ("旗\n空", "<C-Space><Down><Right><C-]>y", "one line"),
    ],
)
def test_what_cannot_have_a_ruby_is_left_alone(tmp_path, text, keys, message):
    driver = opened(tmp_path, "a.txt", text).type(keys)
    assert message in driver.message
    assert driver.text.rstrip() == text


def test_counts_leave_ruby_out(tmp_path):
    driver = opened(tmp_path, "a.txt", "｜魔導書《グリモワール》を開く。")
    assert " 7 ch" in driver.screen()[-2]
    assert "characters 7 (7 without spaces, 16 with ruby)" in driver.type("<M-x>count-characters<CR>").message
    assert " 3/7 ch" in driver.type("<C-Space>" + "<Right>" * 7).screen()[-2]
    assert "characters 3 (3 without spaces, 7 with ruby)" in driver.type("<M-x>count-characters<CR>").message


def test_ruby_is_dimmed(tmp_path):
    driver = opened(tmp_path, "a.txt", "｜蒼刃《あおば》と《題》と旗《はた》［＃改頁］")
    assert driver.frame().styled("ruby") == ["｜", "《あおば》", "《はた》［＃改頁］"]


def test_the_total_follows_any_edit():
    rng, buffer, total = random.Random(0), Driver("旗《はた》\n" * 30).editor.buffer, Total()
    for _ in range(300):
        start, end = sorted(buffer.clamp(Pos(rng.randrange(40), rng.randrange(9))) for _ in range(2))
        buffer.replace(start, end, "".join(rng.choices(["旗《はた》", "\n", "》", "あ"], k=rng.choice([1, 3, 60]))))
        while not total.read_on(buffer):
            pass
        assert total.size == sum(b - a for row in range(len(buffer.lines)) for a, b in annotations_on(buffer, row))
