import pytest

from conversion.lexicon.shapes import fits
from tests.japanese.writer import Writer


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("<M-1>kanji<M-2>", "漢字"),
        ("<C-]>1kanji<C-]>3", "幹事"),
        ("{2}kanji{3}", "監事"),
        ("<M-3>hira<M-0>ku", "開く"),
    ],
)
def test_codes_in_the_reading(keymap, keys, text):
    assert Writer(keymap=keymap).type(keys + " <CR>").written == text


def test_codes_never_reach_the_buffer():
    assert Writer().type("<M-1>kanji<M-2><CR><M-1> <CR><M-1>a<M-0> <C-i><C-o><F6><CR>").text == "かんじあ"


def test_shape_keys_narrow_by_the_first_kanji_and_then_the_last():
    writer = Writer().type("kanji <M-1>")
    assert {"漢字", "幹事"} <= set(writer.candidates)
    assert all(fits(text, 1) for text in writer.candidates)
    writer.type("<M-3>")
    assert "幹事" in writer.candidates
    assert "漢字" not in writer.candidates
    assert "監事" in writer.type("<M-2>").candidates


def test_the_list_shows_each_candidates_codes():
    screen = "\n".join(" ".join(row.split()) for row in Writer().type("kanji <M-1>").screen())
    assert "漢字 {1}{2}" in screen


def test_single_kanji_by_reading_and_shape():
    writer = Writer().type("kan <M-2><M-0>")
    assert "監" in writer.candidates
    assert all(fits(text, 2) for text in writer.candidates)
    assert "漢" not in writer.candidates


def test_the_name_code_and_the_dummy_narrow_too():
    assert "感じ" not in Writer().type("kanji <M-4>").candidates
    assert Writer().type("kanji <M-0>").current == "カンジ"


def test_when_nothing_fits_the_whole_list_shows():
    writer = Writer().type("pyupyu <M-1>")
    assert "Nothing fits" in writer.message
    assert {"ぴゅぴゅ", "ピュピュ"} <= set(writer.candidates) or writer.cut != "ぴゅぴゅ"
    assert "Nothing fits" in Writer().type("<M-1>pyupyu<M-2> ").message


def test_the_two_code_variant():
    assert {"漢字", "幹事"} <= set(Writer(idiom_codes=2).type("kanji <M-1><M-3>").candidates)


def test_the_strict_style_leaves_the_rest_kana():
    assert Writer(idiom_style="strict").type("<M-1>kanji<M-2>wobenkyou <CR>").text == "漢字をべんきょう"


def test_with_japanese_off_the_meta_digits_are_the_key_maps():
    assert Writer().type("<C-\\><M-3>a").text == "aaa"
