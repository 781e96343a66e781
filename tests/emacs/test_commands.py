"""M-x, prompts, and the commands for files, buffers and windows."""

import pytest

from editor.help.listing import commands_for
from keymaps.emacs.names import EMACS_NAMES
from tests.support.driver import Driver
from tests.support.terminal import Terminal


def test_every_key_and_every_emacs_name_leads_to_a_command():
    editor = Driver().editor
    bound = {name for table in editor.tables.values() for _, name in table.items()}
    assert bound | set(EMACS_NAMES.values()) <= set(commands_for("emacs"))


@pytest.mark.parametrize("typed", ["kill-whole-line", "kill-who", "kill-who<Tab>", "kill whole line", "k-wh-l"])
def test_m_x_completes(typed):
    assert Driver("a\nb").type(f"<M-x>{typed}<CR>").text == "b"


def test_m_x_passes_the_argument_on_and_kills_still_append():
    assert Driver("a b c d").type("<M-d><M-2><M-x>kill-word<CR><C-e><C-y>").text == " da b c"


def test_a_prompt_has_the_editing_keys_and_the_kill_ring():
    assert Driver("cat dog").type("<M-d><M-%>dog<CR>x<C-a><C-k><C-y><M-y>s<CR>!").text == " cats"


def test_files_in_two_windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("first", "second"):
        (tmp_path / name).write_text(name)
    driver = Driver(path=tmp_path / "first").type("1<C-x>4fsec<Tab><CR>2")
    assert [window.buffer.name for window in driver.editor.windows.all()] == ["first", "second"]
    driver.type("<C-x>sny")
    assert [(tmp_path / name).read_text() for name in ("first", "second")] == ["first", "2second"]
    driver.type("<C-x>40")
    assert [buffer.name for buffer in driver.editor.buffers] == ["first"]


def test_killing_or_replacing_a_buffer_asks_about_unsaved_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    driver = Driver(path=tmp_path / "draft").type("x<C-x>k<CR><C-g><C-x><C-v>other<CR><C-g>")
    assert driver.text == "x"


def test_occur_leads_to_the_line():
    driver = Driver("a\nb\nab\n").type("<M-s>ob<CR><C-x>o<C-n><C-n><CR>X")
    assert driver.text == "a\nb\naXb\n"


def test_a_change_of_case_keeps_the_bytes_around_it(tmp_path):
    path = tmp_path / "old.txt"
    body = "これは日本語の文章です。".encode("cp932") + b"\xfa\x5c"
    path.write_bytes(b"a\r\n" + body + b"\nb\r\n")
    Driver(path=path).type("<C-x>h<C-x><C-u>y<C-x><C-s>")
    assert path.read_bytes() == b"A\r\n" + body + b"\nB\r\n"


def test_in_a_real_terminal(tmp_path):
    path = tmp_path / "note"
    path.write_text("one two\nthree\n")
    with Terminal(str(path), cwd=tmp_path) as terminal:
        terminal.wait_for("three")
        terminal.type("<M-d><C-s>thr<C-e><C-y><Esc>b<M-c><C-x><C-s><C-x><C-c>")
        terminal.wait_exit()
    assert path.read_text() == " two\nThreeone\n"
