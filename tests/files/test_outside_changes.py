"""A file that another program changes, a journal that cannot be written, and files that must open again."""

import errno
import random

import pytest

from tests.support.driver import Driver

UNDO = {"emacs": "<C-_>", "vim": "u"}
SAVE = "<C-x><C-s>"


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "a.txt").write_text("one\ntwo\nthree\n")
    return path


def wait(driver):
    for _ in range(3):
        driver.advance(0.5)
    return driver


def status(driver):
    return driver.screen()[-2]


@pytest.mark.parametrize(("keymap", "down"), [("emacs", "<C-n><C-n><C-f>"), ("vim", "jjl")])
def test_an_unmodified_buffer_follows_its_file_and_undo_brings_the_old_text_back(file, keymap, down):
    driver = Driver(path=file, keymap=keymap).type(down)
    file.write_bytes("最初の行です\r\none\r\ntwo\r\nthree\r\nfour\r\n".encode("cp932"))
    buffer = wait(driver).editor.buffer
    assert (driver.text, driver.cursor, buffer.modified) == ("最初の行です\none\ntwo\nthree\nfour\n", (3, 1), False)
    assert "read again" in driver.message
    assert "CP932 CRLF" in status(driver)
    assert (driver.type(UNDO[keymap]).text, buffer.modified) == ("one\ntwo\nthree\n", True)


@pytest.mark.parametrize("keymap", UNDO)
def test_any_change_is_followed_exactly(file, keymap):
    rng, driver = random.Random(2), Driver(path=file, keymap=keymap)
    for _ in range(150):
        text = "".join(rng.choices(["a", "b", "\n", "\n"], k=rng.randint(0, 9)))
        file.unlink(), file.write_text(text)
        driver.editor.hooks.fire(driver.editor.hooks.resumed)
        assert (driver.text, driver.editor.buffer.modified) == (text, False)


def test_edits_are_never_dropped_for_the_file_s_sake(file):
    driver = Driver(path=file).type("x")
    file.write_text("theirs\n")
    assert (wait(driver).text, "changed on disk" in driver.message) == ("xone\ntwo\nthree\n", True)
    assert "Changed on disk" in status(driver.type("<C-f>"))
    assert "Changed on disk" not in status(wait(driver.type(SAVE + "y")))


def test_the_first_edit_of_a_stale_buffer_warns(file):
    driver = Driver(path=file)
    file.write_text("theirs\n")
    assert "changed on disk" in driver.type("x").message
    assert driver.type("y").message == ""


@pytest.mark.parametrize(("keymap", "keys"), [("vim", "Gd"), ("vim", "Gv"), ("emacs", "<C-s>t"), ("emacs", "<C-\\>ka")])
def test_nothing_is_reloaded_under_a_half_typed_command(file, keymap, keys):
    driver = Driver(path=file, keymap=keymap).type(keys)
    file.write_text("theirs\n")
    assert wait(driver).text == "one\ntwo\nthree\n"
    assert wait(driver.type("<Esc>" if keymap == "vim" else "<C-g><C-g>")).text == "theirs\n"


def test_a_deleted_or_binary_file_leaves_the_text_alone(file):
    driver = Driver(path=file)
    file.unlink()
    assert wait(driver).text == "one\ntwo\nthree\n"
    file.write_bytes(bytes(100))
    assert (wait(driver).text, "changed on disk" in driver.message) == ("one\ntwo\nthree\n", True)


def test_a_failing_journal_shows_until_an_edit_gets_through(file, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "")

    driver = Driver(path=file, size=(50, 10))
    with monkeypatch.context() as patch:
        patch.setattr("userdata.recovery.journal.Journal.add_edits", full)
        assert "disk is full" in driver.type("x").message
        assert "No journal" in status(driver.type("y<C-f>"))
    assert "No journal" not in status(driver.type("z"))
    driver.close(clean=False)
    assert Driver(path=file).type("y").text.startswith("xyozne")


def test_a_line_of_any_length_opens_again(file):
    file.write_text("a" * 10_000_000)
    Driver(path=file).type("bc" + SAVE).close()
    assert Driver(path=file).editor.buffer.char_count == 10_000_002


@pytest.mark.parametrize(
    ("text", "encoding"), [("\0" * 9, "utf-8"), ("Ã©", "latin-1"), ("ｱｲｳｴ", "cp932"), ("一", "utf-16-be")]
)
def test_what_detection_would_refuse_or_misread_opens_as_it_was_saved(file, text, encoding):
    file.write_text("")
    driver = Driver(path=file)
    driver.editor.buffer.insert(driver.cursor, text)
    driver.type(f"<M-x>save-with-encoding<CR>{encoding}<CR>").close()
    assert Driver(path=file).text == text
    Driver.close_all()
    file.write_text("別の文です")
    assert Driver(path=file).text == "別の文です"
