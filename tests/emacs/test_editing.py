"""Text before, keys, text after. The bar is point."""

import pytest

from tests.support.driver import Driver


def after(text, keys, **settings):
    driver = Driver(text, **settings).type(keys)
    lines = driver.text.split("\n")
    number, col = driver.cursor
    lines[number] = lines[number][:col] + "|" + lines[number][col:]
    return "\n".join(lines)


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        ("", "<C-u><C-u>x", "x" * 16 + "|"),
        ("", "<C-u>12*", "*" * 12 + "|"),
        ("", "<C-u>3<C-u>1", "111|"),
        ("", "<Esc>3x", "xxx|"),
        ("", "<C-u>5<C-g>x", "x|"),
        ("one two", "<C-e><M--><M-u>", "one TWO|"),
        ("one two", "<M-F>", "one| two"),
        ("", "<C-q><C-l><C-q>101x<C-q><Esc>", "\fAx\x1b|"),
        ("", "<C-x>8<CR>3042<CR><C-x>8<CR>black star<CR>", "あ★|"),
        ("a\n", "<M->><C-u><M-^>", "a|"),
        ("a\nb\n", "<C-Space><M->><M-x>reverse-region<CR>", "b\na\n|"),
        ("  a", "<M-a>", "  |a"),
        ("ab", "<C-x>nxX", "X|ab"),
        ("one two", "<S-Right><S-Right><BS>", "|e two"),
        ("one two", "<S-Right><Right><BS>", "o|e two"),
        ("漢字", "<Insert>a", "a| 字"),
        ("one two", "<C-Space><M-f><C-x><C-u>y<C-Space><M-f><C-x><C-u>", "ONE TWO|"),
        ("one", "<C-x>h<C-x><C-u>n", "|one"),
        ("a\nb\n", "<C-x>h<C-x><Tab><Right><Right><Left><C-e>", " a|\n b\n"),
        ("a\nb\n", "<C-x>h<M-;>#<CR>", "|# a\n# b\n"),
        ("a\nb\n", "<C-x>h<M-;>#<CR><C-x>h<M-;>", "|a\nb\n"),
        ("alpha beta\n", "<M->>Al<M-/> <M-/>", "alpha beta\nAlpha beta|"),
        ("tea top\n", "<M->>t<M-/><M-/>", "tea top\ntea|"),
        ("a b", "<M-d><C-f><M-d><C-f><M-y><M-p><M-p><CR>", " a|"),
        ("ab\nc\nde", "<C-x><Space><C-n><C-n><C-f><C-f><C-f><C-t>-<CR>", "-\n-\n-|"),
    ],
)
def test_everyday_keys(text, keys, wanted):
    assert after(text, keys) == wanted


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        ("", "abcdefghijklmnopqrstuvwxyz<C-_>", "abcdefghijklmnopqrstu|"),
        ("-", "a<C-f>b<C-_><C-_><C-g><C-_><C-_>", "a-|b"),
        ("--", "a<C-f>b<C-f>c<C-_><C-_><C-M-_>", "a-|b-"),
        ("x\ny", "a<C-n>b<C-p><C-a><C-Space><C-e><C-_>", "|x\nyb"),
        ("a a a", "<M-%>a<CR>b<CR>yyq<C-_>", "b a| a"),
        ("one", "x<M-l><C-_>", "x|one"),
    ],
)
def test_undo(text, keys, wanted):
    assert after(text, keys) == wanted


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        ("a\nb\nc", "<C-x>(<C-a>-<C-n><C-x>)<C-u>0<C-x>e", "-a\n-b\n-c|"),
        ("", "<M-5><F3><F3>,<F4><F4><F4>", "5,6,7,|"),
        ("", "<C-x>(a<C-x>)<C-u><C-x>(b<C-x>)<C-x>e", "aabab|"),
        ("a b c", "<C-x>(<M-x>kill-word<CR><C-x>)<C-x>e", "| c"),
        ("", "<C-x>(a<C-x>)<C-x><C-k>nmine<CR><M-x>mine<CR><C-x><C-k>b1<C-x><C-k>1", "aaa|"),
        ("o o", "<C-x>(<C-s>o<CR>!<C-x>)<M-0><C-x>e", "o! o!|"),
        ("abcd", "<C-d><C-x>zz", "|d"),
        ("", "<C-x>(<C-q>101x<C-x>)<C-x>e", "AxAx|"),
    ],
)
def test_macros(text, keys, wanted):
    assert after(text, keys) == wanted


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        ("a  b", "<C-s>a b<CR>", "a  b|"),
        ("a\nb a", "<C-s>a<C-j>b<CR>", "a\nb| a"),
        ("a b a", "<C-s>a<C-s><C-s><C-s><CR>", "a| b a"),
        ("a b a", "<C-s>b<CR><M-<><C-s><M-p><CR><CR>", "a b| a"),
        ("a a a a", "<C-s>a<C-u>2<C-s><CR>", "a a a| a"),
        ("a b", "<C-s>bz<C-g><CR>", "a b|"),
        ("a b", "<C-s>b<C-g>", "|a b"),
        ("これはbetaです", "<M-s>wbeta<CR>", "これはbeta|です"),
        ("foo Foo FOO", "<M-%>foo<CR>bar baz<CR>!", "bar baz Bar Baz BAR BAZ|"),
        ("a a a", "<M-%>a<CR>b<CR>yyuq", "b a| a"),
        ("a a a", "<M-%>a<CR>b<CR>ye<BS>c<CR>y", "b c c|"),
        ("a a", "<M-%>a<CR>b<CR>q<M-<><M-%><CR>!", "b b|"),
        ("a a", "<M-%>a<CR>b<CR>y<C-a>", "|b a"),
        ("x=1", r"<M-x>replace-regexp<CR>\(\w\)=\(\w\)<CR>\2=\1<CR>", "1=x|"),
    ],
)
def test_search_and_replace(text, keys, wanted):
    assert after(text, keys) == wanted


@pytest.mark.parametrize(
    ("text", "keys", "wanted"),
    [
        ("今日はカレーを食べた", "<M-f>1<M-f>2", "今日は1カレーを2|食べた"),
        ("これはGitHubです", "<M-f><M-d>", "これは|です"),
        ("晴れ。雨！雪？", "<M-e><M-k>", "晴れ。|雪？"),
        ("「あ（い）う」え", "<C-M-k>", "|え"),
        ("か\u3099き", "<C-d>", "|き"),
        ("ab\n漢字", "<C-f><C-n>", "ab\n|漢字"),
        ("あいう\nえお", "<M-q>", "|あいうえお"),
        ("あいうえお。かき", "<C-u>10<C-x>f<M-q>", "|あいうえお。\nかき"),
        ("あいうえ「おか」", "<C-u>10<C-x>f<M-q>", "|あいうえ\n「おか」"),
        ("あいうえお。」かき", "<C-u>10<C-x>f<M-q>", "|あいうえ\nお。」かき"),
        ("あいう Python です", "<C-u>8<C-x>f<M-q><C-u>40<C-x>f<M-q>", "|あいう Python です"),
        ("カナ", "<C-x>h<C-c>h", "|かな"),
    ],
)
def test_japanese_text(text, keys, wanted):
    assert after(text, keys) == wanted


def test_conversion_works_in_a_search_in_replacing_and_in_zapping():
    assert after("ねことすし", "<C-\\><C-s>to<CR><CR>") == "ねこと|すし"
    assert after("ねこ", "<C-\\><M-%>neko<CR><CR>inu<CR><CR>y") == "いぬ|"
    assert after("ねこ。いぬ", "<M-z><C-\\>.") == "|いぬ"


@pytest.mark.parametrize("search", ["<C-r><CR>", "<C-r>x<C-]>a", "<M-%>"])
def test_a_prompt_ends_when_another_buffer_comes_behind_it(search):
    driver = Driver("x\n" * 9).type(f"<C-x>bother<CR><C-x>b<CR><M->>{search}<C-x><Right>")
    assert driver.editor.active_prompt is None
    assert driver.type("<C-r><C-w><CR>a").editor.buffer.text() == "a"


@pytest.mark.parametrize("body", ["<C-x>z", "<C-x>h<M-x>apply-macro-to-region-lines<CR>"])
def test_a_macro_that_calls_itself_is_stopped(body):
    driver = Driver("x\n").type(f"<C-x>(a<C-x>)<C-x>({body}<C-x>)<C-x>e<C-x>e")
    assert "nested too deeply" in driver.message


def test_a_macro_repeats_committed_text_even_with_japanese_input_off():
    assert after("", "<C-\\><C-x>(neko<F7><CR><C-x>)<C-\\><C-x>e") == "ネコネコ|"


def test_auto_fill_breaks_committed_japanese():
    assert after("", "<M-x>auto-fill-mode<CR><C-\\>aiueokakikukeko<CR>", fill_column=12) == "あいうえおか\nきくけこ|"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("<C-u>999999999x", "too large"),
        ("<C-w>", "mark is not set"),
        ("<C-y>", "kill ring is empty"),
        ("<C-x>e", "No keyboard macro"),
        (r"<M-x>replace-regexp<CR>\(<CR>x<CR>", "incomplete"),
        (r"<M-x>replace-regexp<CR>a<CR>\,(x)<CR>", "Cannot use \\,"),
        ("<C-x><C-q><C-k>", "read-only"),
        ("<M-x>kill-wrod<CR>", "Did you mean kill-word?"),
        ("<C-x>8<CR>d800<CR>", "No such character"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_nothing(keys, message):
    driver = Driver("abc").type(keys)
    assert message in driver.message
    assert driver.text == "abc"
