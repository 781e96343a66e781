import pytest

from tests.japanese.writer import Writer


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_converting_the_text_before_the_cursor(keymap):
    writer = Writer("済んだ。かん字にへん換", keymap).type("<C-]>c")
    assert writer.screen()[0] == "済んだ。漢字に変換"
    assert writer.written == "済んだ。かん字にへん換"
    assert writer.type("<CR>").written == "済んだ。漢字に変換"
    assert writer.type("<Esc>u" if keymap == "vim" else "<C-_>").written == "済んだ。かん字にへん換"


def test_romaji_typed_with_japanese_off_can_be_converted():
    assert Writer("a gakkou").type("<C-]>c<CR>").text == "a 学校"


def test_carrying_on_from_kanji():
    assert Writer("、百").type("<C-]>epatsuhyakuchuu <CR>").text == "、百発百中"


def test_deleting_all_that_was_taken_up_deletes_it():
    assert Writer("、百").type("<C-]>e<BS>").text == "、"


@pytest.mark.parametrize(("keymap", "select"), [("emacs", "<C-a><C-f><C-Space><C-f><C-f>"), ("vim", "<Esc>0lvl")])
def test_reconverting_a_selection(keymap, select):
    writer = Writer("「汽車」だ", keymap).type(select + "<C-]>r")
    assert writer.current == "汽車"
    assert writer.choose("記者").type("<CR>").written == "「記者」だ"
    assert writer.editor.selection() is None
    assert writer.type("u" if keymap == "vim" else "<C-_>").written == "「汽車」だ"


def test_reconversion_keeps_the_other_bunsetsu_as_they_were_spelled():
    writer = Writer("ワタシは貴社に").type("<C-]>r")
    assert writer.shown == "ワタシは貴社に"
    assert writer.choose("記者に").type("<CR>").text == "ワタシは記者に"


@pytest.mark.parametrize("keys", ["<C-g><C-g>", "<CR>"])
def test_leaving_a_reconversion_alone_changes_nothing(keys):
    writer = Writer("汽車").type("<C-]>r" + keys)
    assert (writer.text, writer.editor.buffer.modified) == ("汽車", False)


@pytest.mark.parametrize("text", ["a b", "か\u3099き👨‍👩‍👧ｶﾞ１2", "漢\udc80字\x1b", "\ufdd1あ", " "])
def test_any_selection_survives_reconversion(text):
    writer = Writer(text).type("<C-x>h<C-]>r")
    assert writer.type("<CR>" * bool(writer.shown)).text == text


@pytest.mark.parametrize(("text", "keys", "message"), [("", "", "no Japanese"), ("あ\nい", "<C-x>h", "one line")])
def test_refusals(text, keys, message):
    writer = Writer(text).type(keys + "<C-]>r")
    assert message in writer.message
    assert (writer.text, writer.shown) == (text, "")


@pytest.mark.parametrize("keys", ["<CR>", "<C-g><C-g>"])
@pytest.mark.parametrize("after", ["", "。後"])
def test_normal_modes_cursor_is_left_on_the_last_character(keys, after):
    assert Writer("汽車" + after, "vim").type("<Esc>0l<C-]>r" + keys + "x").written == "汽" + after


@pytest.mark.parametrize("select", ["", "0v$", "V", "0<C-v>l"])
def test_reconverting_at_the_end_of_a_line_in_normal_mode(select):
    writer = Writer("汽車", "vim").type(f"<Esc>{select}<C-]>r").choose("記者")
    assert writer.screen()[0] == "記者"
    assert writer.type("<CR>").written == "記者"


@pytest.mark.parametrize(
    ("text", "converted"),
    [
        ("kyou ha gakkou ni iku.", "今日は学校に行く。"),
        ("- hon wo yomu", "- 本を読む"),
        ("日本語。watashi ha Visual Studio de kaku", "日本語。私はVisual Studioで書く"),
        ("The school gakkou", "The school 学校"),
        ("kore ha npm run build desu", "これはnpm run buildです"),
    ],
)
def test_romaji_with_spaces_is_taken_up_whole(text, converted):
    assert Writer(text).type("<C-]>c<CR>").text == converted


@pytest.mark.parametrize(("keymap", "select"), [("emacs", "<C-x>h"), ("vim", "<Esc>V")])
def test_a_selection_of_romaji_is_converted(keymap, select):
    assert Writer("  Python no hon wo yomu", keymap).type(select + "<C-]>c<CR>").written == "  Pythonの本を読む"


@pytest.mark.parametrize(
    ("text", "converted"),
    [
        ("払しょく", "払拭"),
        ("ら致", "拉致"),
        ("事実を隠ぺいした", "事実を隠蔽した"),
        ("経営が破たんする", "経営が破綻する"),
        ("改ざんされた", "改竄された"),
        ("花が咲く", "花が咲く"),
        ("ご飯の取り扱い", "ご飯の取り扱い"),
    ],
)
def test_a_word_half_in_kana_gets_its_kanji(text, converted):
    assert Writer(text).type("<C-]>c<CR>").text == converted


def test_the_half_kana_spelling_stays_in_the_list():
    assert "隠ぺい" in Writer("隠ぺい").type("<C-]>c ").candidates
