import pytest

from conversion.converter import Converter
from conversion.types import ConversionError
from tests.japanese.writer import Writer


@pytest.mark.parametrize("keys", ["<C-g>", "<Esc>", "<BS><BS>", "<C-_>"])
def test_dropping_the_reading_leaves_the_buffer_alone(keys):
    writer = Writer("前").type("kana" + keys)
    assert (writer.shown, writer.text, writer.editor.buffer.modified) == ("", "前", False)


def test_digits_that_the_converter_writes_follow_the_width_setting():
    writer = Writer(digit_width="full").type("nijuugonin ").cut_after("にじゅうごにん").type(" ")
    assert writer.candidates.index("２５人") < writer.candidates.index("25人")


def test_the_list_opens_at_the_second_space_and_pages():
    writer = Writer().type("kou ")
    assert writer.rows == []
    everything = writer.type(" ").candidates
    assert (writer.rows, writer.current) == (everything[:9], everything[1])
    assert {"こう", "コウ", "高"} <= set(everything)
    assert len(set(everything)) == len(everything)
    assert writer.type("<C-n><Down><C-p>").current == everything[2]
    assert writer.type("<PageDown>").rows == everything[9:18]
    assert writer.type("3").current == everything[11]
    assert writer.rows == []
    assert writer.type("<CR>").text == everything[11]


def test_going_up_from_the_first_candidate_wraps():
    writer = Writer().type("kou <Up>")
    assert writer.current == writer.candidates[-1]


def test_a_key_of_the_editor_commits_and_then_acts():
    assert Writer("x").type("gakkou <M-<><C-d>").text == "学校"


def test_a_paste_commits_and_is_not_converted():
    writer = Writer().type("kana").paste("kana")
    assert writer.text == "かなkana"
    assert writer.type("<C-_>").text == "かな"


def test_a_commit_is_one_edit_and_undo_never_shows_the_reading():
    writer = Writer().type("gakkou <CR>byouin <CR><C-_>")
    assert (writer.text, writer.shown) == ("学校", "")


def test_an_error_in_conversion_leaves_the_buffer_and_the_reading(monkeypatch):
    writer = Writer("前").type("gakkou")

    def fail(*args, **options):
        raise ConversionError("the model is damaged")

    with monkeypatch.context() as patch:
        patch.setattr(Converter, "analyse", fail)
        writer.type(" ")
    assert (writer.text, writer.shown) == ("前", "がっこう")
    assert "the model is damaged" in writer.message
    assert writer.type(" <CR>").text == "前学校"


def test_the_converter_gets_the_text_on_each_side_of_the_cursor(monkeypatch):
    seen, analyse = [], Converter.analyse
    writer = Writer("一行目\n二行目").type("<Left>")
    monkeypatch.setattr(
        Converter, "analyse", lambda self, r, text, after: seen.append((text, after)) or analyse(self, r, text)
    )
    writer.type("a ")
    assert seen == [("一行目\n二行", "目")]


@pytest.mark.parametrize("start", ["", "<C-s>"])
@pytest.mark.parametrize("word", ["校正", "恒星"])
def test_words_after_the_cursor_count_too(word, start):
    assert Writer(f"\n{word}について述べる。").type(f"<M-<>{start}kousei ").shown == word


def test_a_sentence_is_converted_ahead_of_space(monkeypatch):
    writer = Writer().type("gakkoudebenkyousuru.").advance(0.01)
    monkeypatch.setattr(Converter, "analyse", lambda *_, **__: pytest.fail("Space converted"))
    assert writer.type(" ").shown == "学校で勉強する。"


@pytest.mark.parametrize(
    ("keys", "mark", "text"), [("honwoyomimasenn", ".", "本を読みません。"), ("shikashi", ",", "しかし、")]
)
def test_the_mark_that_is_likely_to_come_is_converted_ahead_too(keys, mark, text, monkeypatch):
    writer = Writer().type(keys).advance(0.01)
    monkeypatch.setattr(Converter, "analyse", lambda *_, **__: pytest.fail("Space converted"))
    assert writer.type(mark + " ").shown == text


def test_a_read_only_buffer_composes_nothing():
    writer = Writer()
    writer.editor.buffer.read_only = True
    assert writer.type("a").shown == ""
    assert "read-only" in writer.message


def test_a_reading_has_a_limit(monkeypatch):
    monkeypatch.setattr("conversion.composing.composer.MAX_READING", 60)
    writer = Writer().type("a" * 70)
    assert 0 < len(writer.shown) <= 60
    assert "convert or commit" in writer.message


def test_the_hint_follows_the_state_the_keys_and_the_locale(monkeypatch):
    writer = Writer()
    assert "Space convert" in writer.type("gakkouniiku").screen()[-1]
    assert "C-i/C-o resize" in writer.type(" ").screen()[-1]
    assert "C-t try" in writer.type("<C-r>").screen()[-1]
    writer.editor.tables["recutting"].unbind("C-t")
    writer.editor.tables["recutting"].bind("F5", "try-cut")
    monkeypatch.setenv("LANG", "ja_JP.UTF-8")
    assert "F5 試す" in writer.screen()[-1]


@pytest.mark.parametrize("size", [(80, 24), (31, 8), (10, 3)])
def test_the_selected_candidate_stays_on_screen_in_the_corner(size):
    writer = Writer("\n" * 40 + "x" * (size[0] - 3), size=size).type("kou ")
    for _ in range(12):
        screen = "\n".join(writer.type(" ").screen())
        assert size[1] == 3 or f"{writer.layer.popup().selected + 1} {writer.current}" in screen
