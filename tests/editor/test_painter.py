import random

import pyte
import pytest

from editor.ui import theme
from editor.ui.painter import Painter
from tests.support.driver import Driver


class Emulator:
    """Stands where the terminal device does."""

    def __init__(self, size):
        self.screen = pyte.Screen(*size)
        self.write = pyte.ByteStream(self.screen).feed

    def size(self):
        return self.screen.columns, self.screen.lines

    def rows(self):
        cells = self.screen.buffer
        return [
            "".join(cells[y][x].data for x in range(self.screen.columns)).rstrip() for y in range(self.screen.lines)
        ]


def painted(driver):
    emulator = Emulator(driver.editor.size)
    painter = Painter(emulator, driver.editor.settings)
    painter.enter()

    def paint():
        painter.paint(driver.frame(), driver.editor.size[0])
        return emulator

    return paint


@pytest.mark.parametrize("seed", range(3))
def test_painting_only_the_changed_rows_leaves_the_terminal_as_the_frame_says(seed):
    rng = random.Random(seed)
    driver = Driver("吾輩は猫である。\t名前は　まだ無い。🐈\x1b\n" * 9, size=(rng.choice([23, 40]), 9))
    paint = painted(driver)
    keys = [*"あa。", "<CR>", "<BS>", "<C-k>", "<C-v>", "<M-v>", "<Down>", "<End>", "<C-Space>", "<C-x>3", "<C-x>0"]
    for _ in range(100):
        driver.type(rng.choice(keys))
        emulator = paint()
        assert emulator.rows() == driver.screen()
        assert (emulator.screen.cursor.x, emulator.screen.cursor.y) == driver.frame().cursor


def test_ambiguous_characters_keep_their_two_cells_on_a_terminal_that_draws_them_in_one():
    assert painted(Driver("○①x", ambiguous_width=2))().rows()[0] == "○ ① x"


def test_the_themes_differ_and_a_change_repaints(monkeypatch):
    monkeypatch.setenv("TERM", "xterm-256color")
    driver = Driver()
    paint = painted(driver)
    dark = paint().screen.buffer[22][40].bg
    driver.type("<M-x>toggle-theme<CR>")
    assert (dark, paint().screen.buffer[22][40].bg) == ("444444", "d0d0d0")


def test_what_matters_stands_out_without_colour():
    for style in ("selection", "search", "preedit", "preedit.current", "popup", "wide-space", "control", "status"):
        assert theme.resolve(style, "none")
    assert theme.resolve("preedit.current", "none") != theme.resolve("preedit.converted", "none")
