from editor.text.buffer import Buffer
from editor.text.position import Pos
from tests.support.driver import Driver

NUMBERED = "\n".join(f"line {n}" for n in range(100))


def mouse(button, x, y, final="M"):
    return f"\x1b[<{button};{x + 1};{y + 1}{final}".encode()


def test_two_windows_on_a_buffer_keep_their_own_cursors():
    driver = Driver("あい\nうえ", size=(21, 6)).type("<Down><C-x>3<C-x>o<Up>x<CR>")
    assert driver.screen()[:3] == ["x         |x", "あい      |あい", "うえ      |うえ"]
    assert driver.frame().cursor == (11, 1)
    assert driver.type("<C-x>0").cursor == Pos(2, 0)


def test_windows_resize_and_survive_a_tiny_terminal():
    driver = Driver(NUMBERED).type("<C-x>2")
    editor = driver.editor
    editor.run("grow-window")
    editor.resize(10, 3)
    assert driver.screen()[0] == "line 0"
    editor.resize(80, 24)
    assert [window.height for window in editor.windows.all()] == [12, 9]


def test_focus_moves_by_direction():
    editor = Driver().type("<C-x>3<C-x>2").editor
    top_left, bottom_left, right = editor.windows.all()
    for direction, window in (("down", bottom_left), ("right", right), ("left", top_left)):
        editor.run(f"focus-window-{direction}")
        assert editor.window is window


def test_a_buffer_is_shown_again_where_it_was_left():
    driver = Driver(NUMBERED).type("<PageDown><Right>")
    place = driver.cursor, driver.screen()[0]
    driver.editor.show_buffer(Buffer.from_text("other", "other"))
    driver.type("<C-x>b<CR>")
    assert (driver.cursor, driver.screen()[0]) == place == (Pos(20, 1), "line 20")


def test_a_click_lands_on_a_wide_character_of_a_wrapped_row():
    driver = Driver("あいうえおかきくけこ\nend", size=(11, 8))
    assert driver.send(mouse(0, 3, 1) + mouse(0, 3, 1, "m")).cursor == Pos(0, 6)
    assert driver.send(mouse(0, 9, 5)).cursor == Pos(1, 3)


def test_a_drag_selects():
    driver = Driver("あいうえお").send(mouse(0, 2, 0) + mouse(32, 6, 0) + mouse(0, 6, 0, "m"))
    assert driver.frame().styled("selection") == ["いう"]
    assert "2/5 ch" in driver.screen()[-2]


def test_the_wheel_scrolls_and_takes_the_cursor_along():
    driver = Driver(NUMBERED).send(mouse(65, 0, 0) * 2)
    assert (driver.screen()[0], driver.cursor) == ("line 6", Pos(6, 0))
    assert driver.send(mouse(64, 0, 0)).screen()[0] == "line 3"
