"""A bunsetsu as a thing to move over, select, delete and reconvert."""

import random

import pytest

from editor.ime.bunsetsu import BunsetsuFinder
from editor.text.graphemes import is_boundary
from tests.japanese.writer import Writer
from tests.support.driver import Driver

TEXT = "彼は静かに腰を下ろした。本を読んでいる。"


def vim(keys, text=TEXT, **options):
    return Driver(text + "\n", keymap="vim", **options).type(keys).text.removesuffix("\n")


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("下ろしたが", "下ろした"),
        ("腰を", "腰"),
        ("私は", "私"),
        ("本です", "本"),
        ("静かな", "静かな"),
        ("読んでいるのは", "読んでいる"),
        ("勉強しました", "勉強しました"),
        ("お茶を", "お茶"),
        ("Pythonで", "Python"),
    ],
)
def test_a_word_has_its_endings_and_not_its_particles(text, word):
    found = BunsetsuFinder().at(text, 0)
    assert (text[: found.word_end], found.end) == (word, len(text))


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("7ldij", "彼は静かに腰を。本を読んでいる。"),
        ("9ldij", "彼は静かに腰を。本を読んでいる。"),
        ("5lcij尻<Esc>", "彼は静かに尻を下ろした。本を読んでいる。"),
        ("6ldaj", "彼は静かに下ろした。本を読んでいる。"),
        ("8ldaj", "彼は静かに腰を本を読んでいる。"),
        ("11ldaj", "彼は静かに腰を本を読んでいる。"),
        ("d2aj", "腰を下ろした。本を読んでいる。"),
        ("daj.", "腰を下ろした。本を読んでいる。"),
        ("vajajd", "腰を下ろした。本を読んでいる。"),
        ("6lvhajd", "彼は下ろした。本を読んでいる。"),
        ("d9aj", TEXT),
        ("]jx", "彼はかに腰を下ろした。本を読んでいる。"),
        ("2]jd]j", "彼は静かに下ろした。本を読んでいる。"),
        ("9l[jD", "彼は静かに腰を"),
        ("<C-]>f<C-]>f<C-]>b<C-]>d$p", "彼は腰を下ろした。本を読んでいる。静かに"),
        ("2<C-]>fd<C-]>f", "彼は静かに下ろした。本を読んでいる。"),
        ("<C-]>d<C-]>du", "静かに腰を下ろした。本を読んでいる。"),
        ("qa<C-]>dq@a.", "下ろした。本を読んでいる。"),
        ("7l<C-]><BS>", "彼は静かに下ろした。本を読んでいる。"),
        ("7li<C-]><BS>尻を<Esc>", "彼は静かに尻を下ろした。本を読んでいる。"),
        ("i<C-]>d<C-]>f<C-]>d<Esc>", "静かに下ろした。本を読んでいる。"),
    ],
)
def test_vim_takes_a_bunsetsu(keys, text):
    assert vim(keys) == text


def test_outside_japanese_the_objects_are_vims_words():
    assert vim("wdaj", "one two three") == "one three"
    assert vim("dij", "") == ""


@pytest.mark.parametrize(
    ("keys", "by_default", "by_bunsetsu"),
    [
        ("wD", "彼", "彼は"),
        ("eD", "彼", "彼"),
        ("2eD", "彼は", "彼は静か"),
        ("10lbD", "彼は静かに腰を下", "彼は静かに腰を"),
    ],
)
def test_the_setting_changes_vims_words(keys, by_default, by_bunsetsu):
    assert vim(keys) == by_default
    assert vim(keys, bunsetsu_motion=True) == vim(":set bunsetsu<CR>" + keys) == by_bunsetsu


@pytest.mark.parametrize(
    ("keys", "setting", "text"),
    [
        ("<C-]>f<C-]>f<C-k>", False, "ここでひとつだけ"),
        ("<C-e><C-]>b<C-k>", False, "ここでひとつだけ本を"),
        ("<C-]>d<C-]>d<C-e><C-y>", False, "本を読む。ここでひとつだけ"),
        ("<C-e><C-b><C-]><BS>", False, "ここでひとつだけ本を。"),
        ("<C-u>2<C-]>d", False, "本を読む。"),
        ("<C-x>(<C-]>d<C-x>)<C-x>e", False, "本を読む。"),
        ("<C-e><C-\\>hon <C-]><BS>", False, "ここでひとつだけ本を読む。"),
        ("<M-f><C-k>", False, "ここでひとつだけ"),
        ("<M-f><C-k>", True, "ここで"),
        ("<M-d>", True, "ひとつだけ本を読む。"),
        ("<C-e><M-3><M-b><C-k>", True, "ここで"),
    ],
)
def test_emacs_goes_by_bunsetsu(keys, setting, text):
    assert Driver("ここでひとつだけ本を読む。", bunsetsu_motion=setting).type(keys).text == text


@pytest.mark.parametrize(("keymap", "keys"), [("vim", "2wdwjbcex<Esc>3gex"), ("emacs", "<M-f><M-d><M-5><M-f><M-BS>")])
def test_the_setting_leaves_other_text_as_it_was(keymap, keys):
    text = "one, two_2 (three) café\n\nfour.five six\n"
    assert Driver(text, keymap, bunsetsu_motion=True).type(keys).text == Driver(text, keymap).type(keys).text != text


def test_bunsetsu_cover_whole_characters_of_any_line():
    rng = random.Random(0)
    parts = ["腰を", "下ろした", "。", " ", "abc", "か\u3099", "葛\U000e0100", "ｶﾞｽ", "😀", "3", "ー", "_", "あ" * 200]
    for _ in range(40):
        line, finder = "".join(rng.choices(parts, k=8)), BunsetsuFinder()
        for col in range(len(line) + 1):
            if found := finder.at(line, col):
                assert found.start <= col < found.end
                assert found.start < found.word_end <= found.end
                assert "".join(word.text for word in found.words) == line[found.start : found.end]
                assert len(line) > 300 or is_boundary(line, found.word_end)


@pytest.mark.parametrize(
    ("keymap", "keys"),
    [("emacs", "<C-a><C-f><C-f>"), ("emacs", "<C-b><C-b>"), ("vim", "<Esc>0ll"), ("vim", "<Esc>0lli")],
)
def test_reconversion_takes_the_bunsetsu_under_the_cursor(keymap, keys):
    writer = Writer("腰を下ろした。", keymap).type(keys + "<C-]>r")
    assert writer.shown == writer.current == "下ろした"
    assert writer.choose("おろした").type("<CR>").written == "腰をおろした。"


def test_the_bunsetsu_is_read_in_its_sentence():
    writer = Writer("彼らの力を得た。").type("<C-a><C-f><C-f><C-f><C-]>r")
    assert writer.state.reading.text == "ちからを"


def test_dropping_a_reconversion_leaves_the_text():
    assert Writer("腰を下ろした。").type("<C-a><C-]>r<C-g><C-g>").written == "腰を下ろした。"


def test_straight_after_a_commit_reconversion_takes_what_was_committed():
    writer = Writer("下ろした。").type("<C-a>koshiwo <CR><C-]>r")
    assert writer.shown == "腰を"
