import random

import pytest

from editor.core.input_method import InputMethod, Popup, Preedit
from editor.text.position import Pos
from editor.text.width import text_width
from editor.ui.frame import crop
from tests.support.driver import Driver


class Composing(InputMethod):
    def __init__(self, text="かんじ", covers=0, selected=1):
        self.text, self.covers, self.selected = text, covers, selected

    def preedit(self):
        return Preedit([("preedit", self.text)], len(self.text), self.covers)

    def popup(self):
        return Popup([[("popup.key", f"{n} "), ("", f"候補{n}")] for n in range(1, 10)], self.selected, 0, "2/9")


def test_a_wide_character_moves_whole_to_the_next_row_of_an_odd_window():
    driver = Driver("あいうえおかきくけこ", size=(11, 6)).type("<Right>" * 5)
    assert driver.screen()[:2] == ["あいうえお", "かきくけこ"]
    assert driver.frame().cursor == (0, 1)


def test_soft_wrap_obeys_kinsoku():
    assert Driver("あいうえお。」かき「く」", size=(10, 6)).screen()[:3] == ["あいうえ", "お。」かき", "「く」"]
    assert Driver("あいうえ「お」", size=(10, 6)).screen()[:2] == ["あいうえ", "「お」"]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("あい“ABCDE”え", ["あい“ABCD", "E”え"]),
        ("あいうえカㇰ", ["あいうえ", "カㇰ"]),
        ("あいうえ15%だ", ["あいうえ", "15%だ"]),
        ("あいう1,500円", ["あいう", "1,500円"]),
        ("あいう１５％", ["あいう", "１５％"]),
        ("abcdefgh15%", ["abcdefgh15", "%"]),  # as Vim and Emacs wrap program text
    ],
)
def test_a_row_of_japanese_starts_with_no_closing_mark_and_parts_no_number(text, rows):
    assert Driver(text, size=(10, 6)).screen()[:2] == rows


def test_tabs_controls_and_full_width_spaces_are_shown():
    frame = Driver("日本語\tx\x1b[2J\udcfa　").frame()
    assert frame.text()[0] == "日本語  x^[[2J<FA>　"
    assert (frame.styled("control"), frame.styled("wide-space")) == (["^[", "<FA>"], ["　"])


@pytest.mark.parametrize(("setting", "x"), [(1, 4), (2, 8)])
def test_ambiguous_width(setting, x):
    assert Driver("○※①α", ambiguous_width=setting).type("<End>").frame().cursor == (x, 0)


def test_the_status_line_has_everything_at_eighty_columns(tmp_path):
    (tmp_path / "論文.txt").write_text("あいう\nえお\n")
    status = Driver(path=tmp_path / "論文.txt").type("<Down>x").screen()[-2]
    for item in ("論文.txt [+]", "2:2", "6 ch", "UTF-8", "Emacs", "C-\\ 日本語", "F1 Help"):
        assert item in status


def test_line_numbers_mark_only_the_first_row_of_a_line():
    assert Driver("a" * 12 + "\nb", size=(14, 6), line_numbers=True).screen()[:3] == [
        "  1 " + "a" * 10,
        "    aa",
        "  2 b",
    ]


def test_unwrapped_lines_scroll_sideways():
    driver = Driver("あ" * 30 + "終\nshort", size=(21, 5), wrap=False).type("<End>")
    assert driver.screen()[:2] == ["ああああ終", ""]
    assert driver.frame().cursor == (10, 0)


def test_the_cursor_stays_in_sight_in_a_line_taller_than_the_window():
    driver = Driver("あ" * 20_000 + "終", size=(41, 10)).type("<End>")
    x, y = driver.frame().cursor
    assert driver.screen()[y].endswith("終") and x == text_width(driver.screen()[y])


def test_the_preedit_is_drawn_in_the_line_and_can_cover_text():
    driver = Driver("前の漢字と後")
    driver.editor.cursor = Pos(0, 4)
    driver.editor.input_method = Composing(covers=2)
    assert driver.screen()[0] == "前のかんじと後"
    assert (driver.frame().styled("preedit"), driver.frame().cursor) == (["かんじ"], (10, 0))


@pytest.mark.parametrize("line", [0, 10, 21])
@pytest.mark.parametrize("col", [0, 19, 37, 39])
def test_the_popup_is_whole_at_every_edge_and_leaves_the_preedit_in_sight(line, col):
    driver = Driver("\n".join(["あ" * 39] * 22), size=(79, 24))
    driver.editor.cursor = Pos(line, col)
    driver.editor.input_method = Composing()
    frame = driver.frame()
    assert all(f"{n} 候補{n}" in "\n".join(frame.text()) for n in range(1, 10))
    assert "".join(frame.styled("preedit")) == "かんじ"
    assert max(map(text_width, frame.text())) == 79


def test_a_popup_taller_than_the_screen_shows_the_selected_row():
    driver = Driver(size=(30, 6))
    driver.editor.input_method = Composing(selected=7)
    assert "候補8" in driver.frame().styled("popup.selected")


def test_a_popup_over_a_prompt_leaves_the_hint_in_sight():
    driver = Driver()
    driver.editor.input_method = method = Composing()
    method.hint = lambda: "the keys that apply"
    driver.editor.prompt("/", print)
    assert driver.screen()[-2:] == ["the keys that apply", "/かんじ"]
    assert "2/9" in driver.screen()[-3]


def test_a_long_question_wraps():
    driver = Driver(size=(20, 8))
    driver.editor.ask("a" * 30 + " (y/n)", {})
    assert driver.screen()[-2:] == ["a" * 20, "a" * 10 + " (y/n)"]


@pytest.mark.parametrize(("language", "size"), [("C", (10, 3)), ("ja_JP.UTF-8", (10, 3)), ("C", (20, 2))])
@pytest.mark.parametrize(("keymap", "keys"), [("emacs", "x<C-x><C-c>"), ("vim", "ix<Esc>:q<Enter>")])
def test_a_question_that_cannot_fit_keeps_its_subject_and_its_keys(tmp_path, monkeypatch, language, size, keymap, keys):
    monkeypatch.setenv("LANG", language)
    shown = "".join(Driver("", keymap, tmp_path / "a.txt", size).type(keys).screen())
    assert shown.startswith("a.txt") and shown.endswith("(y/n)") and "?" in shown


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize("seed", range(8))
def test_any_state_fits_any_terminal(seed, keymap):
    rng = random.Random(seed)
    text = "".join(rng.choices([*"ああ漢a \t。「\n\x1b○　", "か\u3099", "👍🏽", "\u3099", "\udcfa"], k=300))
    driver = Driver(text, keymap, ambiguous_width=rng.choice([1, 2]))
    editor = driver.editor
    commands = ["split-window-below", "split-window-right", "close-window", "focus-next-window", "grow-window"]
    commands += ["toggle-wrap", "toggle-line-numbers", "recenter", "move-right", "move-to-line-end"]
    commands += ["switch-buffer", "complete-prompt", "cancel-prompt", "cancel-prompt", "list-buffers", "narrow-window"]
    for _ in range(120):
        width, height = rng.choice([(1, 1), (2, 2), (10, 3), (11, 5), (31, 9), (80, 24)])
        editor.resize(width, height)
        editor.guard(lambda: editor.run(rng.choice(commands)))
        editor.document_window.move_rows(rng.randint(-9, 12))
        editor.document_window.scroll(rng.randint(-3, 3))
        editor.input_method = rng.choice([InputMethod(), Composing("あ" * rng.choice([1, 9, 300]), rng.randrange(3))])
        frame = driver.frame()
        assert len(frame.rows) == height
        assert 0 <= frame.cursor[0] < width and 0 <= frame.cursor[1] < height
        for row in frame.rows:
            assert sum(text_width(part) for _, part in row) <= width
        assert not set("".join(frame.text())) & set("\x1b\t\n\udcfa")


def test_cropping_through_wide_characters_leaves_spaces():
    assert crop([("", "あいう")], 1, 5) == (("", " い "),)
    assert crop([("", "あ")], 1, 2) == (("", " "),)
