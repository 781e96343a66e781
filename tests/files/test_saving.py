"""Opening, saving and quitting, through keys."""

import os

import pytest

from editor.text.errors import CommandError
from tests.support.driver import Driver

SAVE = "<C-x><C-s>"


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "a.txt"
    path.write_bytes(b"old\n")
    return path


def question(driver):
    return driver.editor.reader.label if driver.editor.reader else ""


@pytest.mark.parametrize(
    ("data", "status"),
    [
        ("日本語の文\n".encode(), "UTF-8 LF"),
        ("日本語の文\r\n".encode("utf-8-sig"), "UTF-8 BOM CRLF"),
        ("日本語の文\r".encode("utf-16"), "UTF-16LE BOM CR"),
        ("日本語の文\r\n\r\n\n".encode("cp932"), "CP932 CRLF(mixed)"),
        ("日本語の文".encode("euc_jp"), "EUC-JP LF"),
        ("日本語の文".encode("iso2022_jp"), "ISO-2022-JP LF"),
    ],
)
def test_the_status_line_names_encoding_and_line_end(file, data, status):
    file.write_bytes(data)
    screen = Driver(path=file).screen()
    assert screen[0].startswith("日本語の文")
    assert status in "\n".join(screen)


@pytest.mark.parametrize(
    ("keymap", "edit", "save", "undo"), [("emacs", "<C-d>x", SAVE, "<C-_><C-_>"), ("vim", "sx<Esc>", ":w<CR>", "u")]
)
@pytest.mark.parametrize("rest", [b"\xfa\x40\xee\xef\x82\xa0\r\n\x81 \n\x87\x90", b"\x82\xa0\r\n", b"\xff\n\n"])
def test_only_edited_bytes_change_and_undo_restores_them(file, keymap, edit, save, undo, rest):
    file.write_bytes(b"a" + rest)
    driver = Driver(path=file, keymap=keymap).type(edit + save)
    assert file.read_bytes() == b"x" + rest
    driver.type(undo + save)
    assert file.read_bytes() == b"a" + rest


@pytest.mark.parametrize(("before", "keys", "after"), [(b"", "ia<Esc>", b"a\r\n"), (b"a\r\nb\n", "dG", b"")])
def test_the_final_newline_comes_and_goes_under_vim_keys(file, before, keys, after):
    file.write_bytes(before)
    Driver(path=file, keymap="vim").type(f":e ++enc=cp932<CR>:set ff=dos<CR>{keys}:w<CR>")
    assert file.read_bytes() == after


def test_an_ambiguous_file_says_so_and_can_be_reopened(file):
    file.write_bytes("ｱｲｳｴ".encode("cp932"))
    driver = Driver(path=file)
    assert "Ambiguous" in driver.message
    assert "CP932" in driver.message
    driver.type("<M-x>reopen-with-encoding<CR>sjis<CR>")
    assert (driver.text, driver.editor.buffer.file_status) == ("ｱｲｳｴ", "CP932 LF")
    assert driver.type("<M-x>revert-buffer<CR>").text == "ｱｲｳｴ"


def test_saving_in_another_encoding_and_line_end(file):
    Driver(path=file).type("あ<M-x>set-line-ending<CR>crlf<CR><M-x>save-with-encoding<CR>euc-jp<CR>")
    assert file.read_bytes() == b"\xa4\xa2old\r\n"


def test_a_character_that_does_not_fit_stops_the_save(file):
    file.write_bytes(old := "一行目です\r\n二行目です\r\n".encode("cp932"))
    driver = Driver(path=file).type("<C-n><C-f>😀<M-<>" + SAVE)
    assert "U+1F600 at line 2:2" in question(driver)
    assert (driver.cursor, driver.type("n").editor.buffer.modified, file.read_bytes()) == ((1, 1), True, old)
    driver.type(SAVE + "y")
    assert file.read_bytes() == "一行目です\r\n二😀行目です\r\n".encode()


def test_a_change_on_disk_is_not_overwritten_unasked(file):
    driver = Driver(path=file).type("x")
    file.write_bytes(b"new\n")
    assert "changed on disk" in question(driver.type(SAVE))
    driver.type("n")
    assert file.read_bytes() == b"new\n"
    driver.type(SAVE + "yz" + SAVE)
    assert file.read_bytes() == b"xzold\n"


def test_a_file_that_appears_is_not_overwritten_unasked(file):
    driver = Driver(path=(new := file.with_name("new"))).type("x")
    new.write_bytes(b"theirs")
    assert "changed on disk" in question(driver.type(SAVE))


def test_a_failed_save_keeps_the_buffer_and_stops_the_quit(file):
    file.chmod(0o444)
    driver = Driver(path=file).type("x<C-x><C-c>y")
    assert "read-only" in driver.message
    assert (driver.editor.running, driver.text, file.read_bytes()) == (True, "xold\n", b"old\n")


def test_saving_under_another_name_asks_before_replacing(file):
    driver = Driver().type(f"new{SAVE}a.txt<CR>n")
    assert (file.read_bytes(), driver.editor.buffer.path) == (b"old\n", None)
    driver.type(f"{SAVE}b.txt<CR>")
    assert (file.with_name("b.txt").read_bytes(), driver.editor.buffer.name) == (b"new", "b.txt")


@pytest.mark.parametrize(
    ("answers", "running", "first", "second"),
    [("yy", False, b"xold\n", b"z"), ("ny", False, b"old\n", b"z"), ("n<C-g>", True, b"old\n", b"")],
)
def test_quitting_asks_about_each_unsaved_buffer(file, answers, running, first, second):
    (other := file.with_name("b.txt")).touch()
    driver = Driver(path=file).type("x<C-x><C-f>b.txt<CR>z<C-x><C-c>" + answers)
    assert (driver.editor.running, file.read_bytes(), other.read_bytes()) == (running, first, second)


def test_one_file_has_one_buffer_whatever_it_is_called(file):
    file.with_name("link").symlink_to(file)
    assert len(Driver(path=file).type("<C-x><C-f>link<CR>").editor.buffers) == 1


def test_a_second_kakite_warns_while_the_first_has_the_file(file):
    os.link(file, hard := file.with_name("hard"))
    first = Driver(path=file)
    assert first.message == ""
    for path in (file, hard):
        second = Driver(path=path)
        assert "another kakite" in second.message
        second.close()
    first.close()
    assert Driver(path=file).message == ""


def test_appending_uses_the_other_files_encoding(file):
    (other := file.with_name("b.txt")).write_bytes("前の行\r\n".encode("utf-16"))
    Driver(path=file, keymap="vim").type(":w >> b.txt<CR>")
    assert other.read_bytes() == "前の行\r\nold\r\n".encode("utf-16")


def test_limits(file, monkeypatch):
    with file.open("wb") as sparse:
        sparse.truncate(257 << 20)
    with pytest.raises(CommandError, match="the limit is 256 MiB"):
        Driver(path=file)
    monkeypatch.setattr("editor.files.limits._available_memory", lambda: 20 << 20)
    file.write_bytes(b"\n" * (5 << 20))
    with pytest.raises(CommandError, match="memory"):
        Driver(path=file)


@pytest.mark.parametrize("name", ["/dev/zero", "/", "a.txt/b", "x" * 300, "<C-q><C-Space>", ""])
def test_a_name_that_cannot_be_used_gets_a_message(file, name):
    driver = Driver(path=file)
    for command in ("<C-x><C-f>", "<C-x>i", "<C-x><C-w>"):
        if name != "/" or command == "<C-x>i":  # the others pick from the folder, or save into it
            assert driver.type(f"{command}{name}<CR>").editor.message_is_error
    assert (driver.text, driver.editor.buffer.path) == ("old\n", file)
