from conversion.lexicon.shapes import fits
from tests.japanese.writer import Writer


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
    assert "漢字 ⿱M-2" in screen


def test_single_kanji_by_reading_and_shape():
    writer = Writer().type("kan <M-2><M-0>")
    assert "監" in writer.candidates
    assert all(fits(text, 2) for text in writer.candidates)
    assert "漢" not in writer.candidates


def test_when_nothing_fits_the_whole_list_shows():
    writer = Writer().type("pyupyu <M-1>")
    assert "Nothing fits" in writer.message
    assert {"ぴゅぴゅ", "ピュピュ"} <= set(writer.candidates) or writer.cut != "ぴゅぴゅ"
    assert "Nothing fits" in Writer().type("<M-1>pyupyu<M-2> ").message


def test_with_japanese_off_the_meta_digits_are_the_key_maps():
    assert Writer().type("<C-\\><M-3>a").text == "aaa"
