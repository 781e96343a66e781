"""What the candidate list shows beside each candidate, on the screen."""

import pytest

from conversion.composing import notes
from conversion.learning.entries import UserWord
from conversion.learning.userwords import WordIndex, compile_words
from conversion.types import ConversionError
from editor.text.width import text_width
from tests.japanese.writer import Writer
from userdata.settings import Rebinding


def row(writer, text):
    """What the screen shows after a candidate, once the list has been paged to it."""
    for _ in range(300):
        if text in writer.rows:
            number = writer.rows.index(text) + 1
            (line,) = [line for line in writer.frame().text() if f" {number} {text} " in line + " "]
            return line.partition(text)[2].strip()
        writer.type(" ")
    raise AssertionError(writer.candidates)


@pytest.mark.parametrize(
    ("keys", "text", "phrase"),
    [
        ("hakaru", "測る", "距離を"),
        ("hakaru", "諮る", "審議会に"),
        ("hakatta", "図った", "効率化を"),
        ("hoshou", "保障", "安全〜"),
        ("hoshouwo", "補償を", "損害を〜"),
        ("gokaitou", "御回答", "アンケート〜"),
        ("atsui", "熱い", "〜お茶"),
        ("neko", "🐈", "ネコ"),
    ],
)
def test_a_homophone_shows_what_it_goes_with(keys, text, phrase):
    assert phrase in row(Writer().type(keys + "  "), text)


@pytest.mark.parametrize(
    ("keys", "text"), [("1225", "1,225"), ("1225", "12:25"), ("satou", "さとう"), ("kokugaku", "コクガク")]
)
def test_plain_candidates_have_no_notes(keys, text):
    assert row(Writer().type(keys + "  "), text) == ""


def test_what_is_learned_is_marked_until_it_is_forgotten():
    writer = Writer().type("hakaru ").choose("諮る").type("<CR><CR>hakaru  ")
    assert "[learned]" in row(writer, "諮る")
    assert "[learned]" not in row(writer, "測る")
    writer.choose("諮る").type("<C-d><C-g><C-g>hakaru  ")
    assert "[learned]" not in row(writer, "諮る")


def test_a_registered_word_is_marked():
    writer = Writer().type("a")
    writer.layer.session.composition.composer.source.learner.user_words = [
        WordIndex(compile_words([UserWord("ほしょう", "帆翔")]))
    ]
    assert "[registered]" in row(writer.type("<C-g>hoshou  "), "帆翔")


def test_names_and_kanji_outside_the_joyo_table_are_marked():
    assert row(Writer().type("takahashi  "), "髙橋").endswith("[name] [non-Joyo]")
    assert "non-Joyo" not in row(Writer().type("takahashi  "), "高橋")


def test_marks_are_japanese_in_a_japanese_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "ja_JP.UTF-8")
    assert "[常用外]" in row(Writer().type("hoshou  "), "歩哨")


@pytest.mark.parametrize(
    ("codec", "keys", "text", "marked"),
    [("cp932", "neko", "🐈", True), ("cp932", "neko", "猫", False), ("utf-8", "neko", "🐈", False)],
)
def test_what_the_encoding_cannot_hold_is_marked(tmp_path, codec, keys, text, marked):
    (path := tmp_path / "a.txt").write_text("これは日本語の文章です。\n", codec)
    assert ("[not in CP932]" in row(Writer(path=path).type(keys + "  "), text)) is marked


@pytest.mark.parametrize("width", [24, 30, 40, 80])
def test_a_narrow_screen_keeps_the_marks_and_whole_phrases(width):
    writer = Writer(size=(width, 24)).type("hoshou  ")
    assert "品質〜" in row(writer, "保証")
    assert row(writer, "歩哨").endswith("[non-Joyo]")
    assert all(text_width("".join(text for _, text in each)) + 2 <= width for each in writer.layer.popup().rows[:3])


def test_shapes_are_pictures_with_their_keys_as_far_as_they_tell_rows_apart():
    writer = Writer().type("kanji  ")
    assert row(writer, "漢字").startswith("⿰M-1 ⿱M-2")
    assert row(writer, "幹事").startswith("⿰M-1 □M-3")
    assert row(writer.type("<M-1>"), "幹事").startswith("□M-3")
    assert "M-" not in row(writer.type("<M-3>"), "幹事")
    assert "M-" not in row(Writer().type("toshokann  "), "図書館")


def test_a_shape_shows_the_key_that_it_is_bound_to():
    keys = (Rebinding("japanese-on", "M-1", ""),)
    assert row(Writer(keys=keys).type("hakaru  "), "測る").startswith("⿰C-] 1")


@pytest.mark.parametrize(("keys", "text", "fragment"), [("hoshou", "保障", "〜理事"), ("gaiteki", "外敵", "〜に対す")])
def test_no_note_is_a_fragment(keys, text, fragment):
    assert fragment not in row(Writer().type(keys + "  "), text)


def test_a_damaged_table_leaves_the_list_usable(monkeypatch):
    def damaged(_):
        raise ConversionError("collocates.bin is damaged")

    writer = Writer().type("hakaru  ")
    monkeypatch.setattr(notes, "usage_of", damaged)
    assert row(writer, "測る") == "⿰M-1"
    assert "damaged" in "".join(writer.frame().text())


def test_a_latin_word_that_only_starts_the_keys_is_not_on_the_first_page():
    assert "takaはし" not in Writer().type("takahashi  ").rows
