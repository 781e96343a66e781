import pytest

from tests.support.driver import Driver
from tests.support.terminal import Terminal

SPEECH = "彼は「本（上巻）と『雪国』を読む。」と言った。次の文！？\u3000最後の文。\n"


def typed(text, keys, **settings):
    return Driver(text, keymap="vim", **settings).type(keys).text


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        ("人々はﾃﾞｰﾀbaseを見た\n", "dw", "はﾃﾞｰﾀbaseを見た\n"),
        ("人々はﾃﾞｰﾀbaseを見た\n", "wwdw", "人々はbaseを見た\n"),
        ("一つ。二つ！三つ？四つ\n", "2)x", "一つ。二つ！つ？四つ\n"),
        ("一つ。二つ！三つ？四つ\n", "$(((x", "一つ。つ！三つ？四つ\n"),
        ("一つ。二つ！三つ？四つ\n", "f二ldis", "一つ。三つ？四つ\n"),
        ("一つ。二つ！三つ？四つ\n", "f！das", "一つ。三つ？四つ\n"),
        ("一つ。二つ！三つ？四つ\n", "d)", "二つ！三つ？四つ\n"),
        ("一つ。\n二つ。\n", "))x", "一つ。\n二つ\n"),
        ("値は３．１４だ．次．\n", "d)", "次．\n"),
        ("「行く。」次！？\u3000後。\n", ")d)", "「行く。」後。\n"),
        ("「行く。」次！？\u3000後。\n", "f後(x", "「行く。」！？\u3000後。\n"),
        (SPEECH, "f読di「", SPEECH.replace("本（上巻）と『雪国』を読む。", "")),
        (SPEECH, "f雪da[", SPEECH.replace("「本（上巻）と『雪国』を読む。」", "")),
        (SPEECH, "f雪di』", SPEECH.replace("雪国", "")),
        (SPEECH, "f雪di{", SPEECH.replace("雪国", "")),
        (SPEECH, "dab", SPEECH.replace("（上巻）", "")),
        ("(外（内）側)\n", "f内di(", "(外（）側)\n"),
        ("（外(内)側）\n", "f側di(", "（）\n"),
        ("「あ「い」う」\n", "%x", "「あ「い」う\n"),
        ("か\u3099き\n", "x", "き\n"),
        ("か\u3099か\n", ":s/か/X/<CR>", "か\u3099X\n"),
        ("👨\u200d👩\u200d👧a\n", "rx", "xa\n"),
        ("あいう\nえお\n", ":set fo+=M<CR>J", "あいうえお\n"),
        ("あいうえ\nお、かきくけ「こ」\n", ":set tw=10<CR>gqj", "あいうえ\nお、かきく\nけ「こ」\n"),
        ("言語は\nPython\nです。\n", "gqG", "言語はPythonです。\n"),
        ("> あいう\n> えおか\n", ":set tw=10<CR>gqj", "> あいうえ\n> おか\n"),
        ("あいう\nかきく\n", "lvl:convert-to-katakana<CR>", "あイウ\nかきく\n"),
        ("あいう\nかきく\n", ":2convert-to-katakana<CR>", "あいう\nカキク\n"),
        ("あいう\nかきく\n", "<C-v>j:convert-to-katakana<CR>u", "あいう\nかきく\n"),
    ],
)
def test_japanese_text(text, keys, wanted):
    assert typed(text, keys) == wanted


def test_normal_mode_is_never_japanese_and_insert_mode_remembers():
    assert typed("abc\n", "i<C-^>ka<CR><Esc>lxAki<CR><Esc>") == "かbcき\n"


def test_a_repeat_and_a_macro_type_the_committed_text():
    driver = Driver("1\n2\n3\n4\n", keymap="vim").type("qaA<C-\\>kanji<Space><Space><CR><Esc>jq")
    word = driver.text.split()[0][1:]
    driver.type("Akanji<Space><Space><Space><CR><Esc>uk0jj@a.")
    assert driver.text == f"1{word}\n2\n3{word}\n4{word}\n"


def test_a_commit_that_was_taken_back_is_not_repeated():
    assert typed("1\n2\n", "A<C-\\>ka<CR><C-]>u<F7><CR><Esc>j.") == "1カ\n2カ\n"


def test_conversion_works_in_the_prompts():
    assert typed("あの漢字\n", "/<C-^>kanji<Space><CR><CR>x") == "あの字\n"
    assert typed("a\n", ":s/a/<C-\\>kana<CR><CR>") == "かな\n"


@pytest.mark.parametrize("start", ["/<C-t>", "i<C-^><Esc>/<C-t>", ":set migemo<CR>/"])
def test_romaji_search(start):
    assert typed("x検索、けんさく、ケンサク\n", start + "kensaku<CR>xnxnx") == "x索、んさく、ンサク\n"


def test_writing_and_saving_in_a_terminal(tmp_path):
    path = tmp_path / "note.txt"
    with Terminal("--keymap", "vim", path) as terminal:
        terminal.wait_for("note.txt")
        terminal.type("i<C-^>nihongo<Space><CR>")
        terminal.wait_for("3 ch")
        terminal.type("<Esc>")
        terminal.wait_for("NORMAL")
        terminal.type("yyp:wq<CR>")
        terminal.wait_exit()
    assert path.read_text("utf-8") == "日本語\n日本語\n"
