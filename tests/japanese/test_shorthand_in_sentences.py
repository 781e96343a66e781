"""Tab without a look at the screen, in a chapter of a thesis."""

import pytest

from keymaps.command import Command
from tests.japanese.writer import Writer

TAXI = "デマンド型乗合タクシー"
CHAPTER = f"{TAXI}の導入が進む。\n"
METHOD, SIMULATION = "分子動力学法", "分子動力学シミュレーション"
PHYSICS = f"{METHOD}を使う。{SIMULATION}を行う。\n" * 2


@pytest.fixture
def chapter(tmp_path):
    def open_with(text):
        if not (path := tmp_path / "chapter.md").exists():
            path.write_text(text)
        return Writer(path=path).settle()

    return open_with


def tab(writer, keys):
    shown = writer.type(f"{keys}<Tab>").shown
    writer.type("<C-g><C-g>")
    return shown


@pytest.mark.parametrize(
    ("keys", "ending"),
    [("demanorinikansuru", "に関する"), ("demanorinikanshiteha", "に関しては"), ("demanoritoha", "とは")],
)
def test_a_reading_that_is_no_phrase_never_beats_a_term_that_fits(chapter, keys, ending):
    writer = chapter(CHAPTER)
    assert tab(writer, keys) == TAXI + ending
    assert TAXI not in writer.type(f"{keys} ").shown


def teach(writer, keys, term):
    writer.type(f"{keys}<Tab>")
    for _ in range(30):
        if writer.shown == term:
            return writer.type("<CR>.<CR>")
        writer.type("<Tab>")
    raise AssertionError(f"{keys} does not offer {term}")


def test_a_shorthand_that_was_used_gives_its_term_on_another_day_even_where_it_is_a_word(chapter):
    writer = chapter("機械翻訳システムを作る。\n")
    teach(teach(writer, "kihon", "機械翻訳システム"), "kihoshi", "機械翻訳システム").type("<C-x><C-s>").close()
    writer = chapter("")
    assert tab(writer, "kihon") == "機械翻訳システム"
    assert tab(writer, "konokihonwotukau") == "この機械翻訳システムを使う"
    assert tab(writer, "kihoshigaugoku.") == "機械翻訳システムが動く。"


def test_the_kana_of_a_shorthand_inside_another_word_are_left_alone(chapter):
    writer = teach(chapter(CHAPTER + "機械翻訳システムを作る。\n"), "kihon", "機械翻訳システム")
    assert tab(writer, "demanorihakihontekinihitsuyouda.") == f"{TAXI}は基本的に必要だ。"


@pytest.mark.parametrize(("keys", "ending"), [("bundougaku", ""), ("bundougakuwotukau", "を使う")])
def test_terms_that_begin_alike_offer_their_common_start(chapter, keys, ending):
    writer, seen = chapter(PHYSICS).type(keys), []
    for _ in range(3):
        seen.append(writer.type("<Tab>").shown.removesuffix(ending))
    assert ({*seen[:2]}, seen[2]) == ({METHOD, SIMULATION}, "分子動力学")


@pytest.mark.parametrize("has_habit", [False, True])
def test_the_next_kana_decides_between_terms_that_begin_alike(chapter, has_habit):
    writer = chapter(PHYSICS)
    if has_habit:
        writer.type("bundougaku<Tab><CR>.<CR>")
    for more, term in (("ho", METHOD), ("shi", SIMULATION)):
        assert tab(writer, f"bundougaku{more}") == term
        assert tab(writer, f"bundougaku{more}wotukau") == f"{term}を使う"


def test_a_term_s_threshold_decides_whether_it_comes_unasked(chapter):
    writer = chapter("機械翻訳システムを作る。\n").type("kikaihonshisu<Tab><CR>to<CR>kikaihonshi<Tab><CR>.<CR>")
    assert writer.text.count("機械翻訳システム") == 3

    def is_listed_by_space():
        texts = writer.type("kikahon  ").candidates
        writer.type("<C-g><C-g><C-g>")
        return "機械翻訳システム" in texts

    assert not is_listed_by_space() and tab(writer, "kikahon") == "機械翻訳システム"
    writer.editor.run(Command("reset-threshold", args=("機械翻訳システム",)))
    assert is_listed_by_space()
