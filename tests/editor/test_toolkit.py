"""What editor/ui/extensions.py relies on in prompt_toolkit, through the bytes that a terminal would get."""

import inspect
import random

import pyte
import pytest
from prompt_toolkit.application import Application
from prompt_toolkit.layout import Float, FloatContainer, HSplit, VSplit

from editor.ui import extensions
from tests.support.driver import Driver


class Emulator:
    def __init__(self, driver):
        self.driver, self.screen = driver, pyte.Screen(*driver.editor.size)
        self._stream = pyte.Stream(self.screen)

    def paint(self):
        """Draw, and return what was sent since the last time."""
        self.driver.frame()
        sent = self.driver.output.getvalue()
        self.driver.output.seek(0)
        self.driver.output.truncate()
        self._stream.feed(sent)
        return sent

    def rows(self):
        self.paint()
        cells = self.screen.buffer
        return [
            "".join(cells[y][x].data for x in range(self.screen.columns)).rstrip() for y in range(self.screen.lines)
        ]

    def cell(self, x, y):
        self.paint()
        return self.screen.buffer[y][x]


@pytest.mark.parametrize(
    "subclass", [extensions.StrictInput, extensions.TerminalOutput, extensions.Pane], ids=lambda cls: cls.__name__
)
def test_each_overridden_method_still_has_the_toolkit_s_parameters(subclass):
    ours = {"look_ahead", "peek", "copy"}
    methods = [name for name, value in vars(subclass).items() if callable(value) and name[0] != "_"]
    assert set(methods) - ours
    for name in set(methods) - ours:
        own, inherited = (inspect.signature(getattr(cls, name)).parameters for cls in (subclass, subclass.__base__))
        assert list(own) == list(inherited), name


def test_the_wait_for_the_rest_of_a_sequence_is_read_from_ttimeoutlen_each_time():
    assert "sleep(self.ttimeoutlen)" in inspect.getsource(Application.run_async)
    app = Driver(keymap="vim").app
    app.input.parser.feed(b"\x1b")
    assert app.ttimeoutlen <= 0.01
    app.input.parser.feed(b"[1;")
    assert app.ttimeoutlen >= 0.5


def test_a_muted_output_sends_nothing_then_or_later():
    driver = Driver("secret")
    emulator = Emulator(driver)
    emulator.paint()
    driver.app.output.muted = True
    assert emulator.driver.type("x") and emulator.paint() == ""
    driver.app.output.muted = False
    assert "secret" not in emulator.paint()


def test_windows_are_containers_and_the_candidate_list_is_a_float():
    driver = Driver(start_in_japanese=True).type("<C-x>3kanji   ")
    driver.frame()
    root = driver.app.layout.container
    assert driver.app.full_screen and isinstance(root, FloatContainer)
    assert [type(each) for each in root.floats] == [Float]
    assert {HSplit, VSplit, extensions.Pane} <= {type(each) for each in driver.app.layout.walk()}


@pytest.mark.parametrize("seed", range(4))
def test_the_renderer_leaves_the_terminal_as_the_panes_say(seed):
    rng = random.Random(seed)
    driver = Driver("吾輩は猫である。\t名前は　まだ無い。🐈\x1b\n" * 9, size=(rng.choice([23, 40]), 9))
    emulator = Emulator(driver)
    keys = [*"あa 。", "<CR>", "<BS>", "<C-k>", "<C-v>", "<M-v>", "<Down>", "<End>", "<C-Space>", "<C-x>3", "<C-x>0"]
    keys += ["<C-x>2", "<C-x>o", "<C-\\>ki   ", "<C-\\>", "<C-g>"]
    keys += ["<C-x>k", "<M-x>", "<C-s>", "<M-%>", "<C-x><C-f>"]
    for _ in range(100):
        driver.type(rng.choice(keys))
        assert emulator.rows() == driver.screen()
        assert (emulator.screen.cursor.x, emulator.screen.cursor.y) == driver.frame().cursor


@pytest.mark.parametrize("size", [(80, 24), (10, 3)])
def test_a_row_that_ends_in_a_lone_space_is_drawn_and_erased_whole(tmp_path, size):
    driver = Driver(path=tmp_path / "a.txt", size=size)
    emulator = Emulator(driver)
    for keys, shown in (("x", "x"), ("<C-x><C-c>", "(y"), ("<C-g>", "Cancelled")):
        assert emulator.driver.type(keys) and emulator.rows() == driver.screen()
        assert shown in "".join(emulator.rows())


def test_only_what_changed_is_sent():
    driver = Driver("一行目\n二行目")
    emulator = Emulator(driver)
    emulator.paint()
    driver.type("x")
    sent = emulator.paint()
    assert "x一行目" in sent and "二行目" not in sent


def test_ambiguous_characters_keep_their_two_cells_on_a_terminal_that_draws_them_in_one():
    assert Emulator(Driver("○①x", ambiguous_width=2)).rows()[0] == "○ ① x"


def test_a_joined_emoji_takes_two_cells_whatever_the_terminal_makes_of_it():
    emulator = Emulator(Driver("👨‍👩‍👧x").type("<End>"))
    assert "👨‍👩‍👧" in emulator.paint()
    assert (emulator.cell(2, 0).data, emulator.screen.cursor.x) == ("x", 3)


def test_the_themes_differ_and_a_change_repaints(monkeypatch):
    monkeypatch.setenv("TERM", "xterm-256color")
    emulator = Emulator(Driver())
    dark = emulator.cell(40, 22).bg
    emulator.driver.type("<M-x>toggle-theme<CR>")
    assert (dark, emulator.cell(40, 22).bg) == ("444444", "d0d0d0")


@pytest.mark.parametrize("term", ["vt100", "linux"])
def test_a_selection_stands_out_with_few_colours_or_none(monkeypatch, term):
    monkeypatch.setenv("TERM", term)
    emulator = Emulator(Driver("ab").type("<C-Space><Right>"))
    assert [emulator.cell(x, 0).reverse for x in (0, 1)] == [True, False]
    assert (emulator.cell(40, 22).reverse, emulator.cell(40, 22).bg) == (True, "default")


def test_what_matters_stands_out_without_colour():
    from editor.ui.theme import classes_of, style_of

    def look(style):
        return style_of("none").get_attrs_for_style_str(classes_of(style))

    for style in ("selection", "search", "preedit", "preedit.current", "popup", "wide-space", "control", "status"):
        assert look(style) != look("")
    assert look("preedit.current") != look("preedit.converted")
