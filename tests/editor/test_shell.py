"""Shell commands under both key maps. What Vim does with the text is in tests/vim/habits.json."""

import os

import pytest

from editor.core import shell
from tests.support.driver import Driver
from tests.support.terminal import Terminal

TEXT = "b\na\n日本語\n"
FILTERS = {"vim": ":%!{}<CR>", "emacs": "<C-x>h<C-u><M-|>{}<CR>"}
SHOWS = {"vim": ":!{}<CR>", "emacs": "<M-!>{}<CR>"}
both = pytest.mark.parametrize("keymap", FILTERS)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHELL", "/bin/sh")
    return tmp_path


def filtered(keymap, command, text=TEXT):
    return Driver(text, keymap=keymap).type(FILTERS[keymap].format(command))


@both
def test_a_filter_is_one_undo_step(keymap):
    driver = filtered(keymap, "sort | head -2")
    assert driver.text == "a\nb\n"
    assert driver.type("u" if keymap == "vim" else "<C-_>").text == TEXT


@both
@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("echo half; echo broken >&2; exit 3", "status 3"),
        ("no-such-program", "status 127"),
        ("echo half; kill $$", "signal 15"),
        ("printf 'a\\0b'", "not text"),
        ("yes", "too much"),
        (" ", "is needed"),
    ],
)
def test_a_failing_command_leaves_the_text_alone(keymap, command, said, monkeypatch):
    monkeypatch.setattr(shell, "MOST_OUTPUT", 1000)
    driver = filtered(keymap, command)
    assert said in driver.message
    assert (driver.text, driver.editor.buffer.modified) == (TEXT, False)
    assert driver.editor.panel == ["broken"] or "broken" not in command


@both
def test_a_missing_shell_is_named(keymap, monkeypatch):
    monkeypatch.setenv("SHELL", "/no/such/shell")
    assert "/no/such/shell" in filtered(keymap, "cat").message


@both
def test_warnings_are_shown_and_stay_out_of_the_text(keymap):
    driver = filtered(keymap, "echo careful >&2; cat")
    assert (driver.text, driver.editor.panel) == (TEXT, ["careful"])


@both
@pytest.mark.parametrize("encoding", ["cp932", "euc-jp", "iso-2022-jp", "utf-16"])
def test_output_in_another_encoding_is_read_as_a_file_is(keymap, encoding, folder):
    (folder / "old").write_bytes("これは昔の文書です。\r\n".encode(encoding))
    assert filtered(keymap, "cat old").text == "これは昔の文書です。\n"


@both
def test_invalid_bytes_come_back_as_they_went(keymap):
    assert filtered(keymap, "sort", "b\udcff\na\n").text == "a\nb\udcff\n"


@both
@pytest.mark.parametrize("keys", [FILTERS, SHOWS])
def test_output_never_reaches_the_terminal_as_an_escape_sequence(keymap, keys):
    driver = Driver(TEXT, keymap=keymap).type(keys[keymap].format("printf '\\033]0;title\\007'"))
    assert "]0;title" in "".join(driver.screen())
    assert "\x1b]0;" not in driver.output.getvalue()


@both
def test_long_output_gets_a_window_and_the_cursor_stays(keymap):
    driver = Driver(TEXT, keymap=keymap).type(SHOWS[keymap].format("seq 100"))
    assert [len(window.buffer.file_lines()) for window in driver.editor.windows.all()] in ([4, 101], [101, 4])
    assert driver.text == TEXT


@both
def test_a_read_only_buffer_is_refused_before_the_command_runs(keymap, folder):
    driver = Driver(TEXT, keymap=keymap)
    driver.editor.buffer.read_only = True
    assert "read-only" in driver.type(FILTERS[keymap].format("touch made")).message
    assert not (folder / "made").exists()


@pytest.mark.parametrize("name", ["a b.md", "$(touch made).md", 'it\'s `touch made` "x"\\;*.md', "-n.md", "論文!%.md"])
@pytest.mark.parametrize("written", ["%", '"%"', "'%'", "%:r.md", "%<lt>.md", "%:p", "%:h/%:t", '"$(ls %)"', "%:S"])
def test_a_file_name_is_one_word_and_never_code(folder, name, written):
    (folder / name).write_text("text\n")
    driver = Driver(keymap="vim", path=folder / name).type(f":r !cat {written}<CR>")
    assert driver.text == "text\ntext\n"
    assert not (folder / "made").exists()


def test_nothing_in_a_document_runs(folder):
    (folder / "a.txt").write_text("one two\nvim: set fp=touch\\ made :\n")
    Driver(keymap="vim", path=folder / "a.txt").type("gqG")
    assert not (folder / "made").exists()


def test_emacs_runs_in_the_folder_of_the_file_and_completes_there(folder):
    (folder / "part").mkdir()
    (folder / "part/one two").write_text("found")
    assert Driver(path=folder / "part/new").type("<C-u><M-!>cat o<Tab><CR>").text == "found"


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ("<C-u><M-!>echo hi<CR>1<C-x><C-x>2", "1hi\n2b\na\n日本語\n"),
        ("<C-Space><C-n><C-u><M-|>tr b B<CR>1<C-x><C-x>2", "1B\n2a\n日本語\n"),
        ("<C-Space><C-u><M-|>echo hi<CR>1", "hi\n1b\na\n日本語\n"),
        ("<C-Space><C-n><M-|>wc<CR><BS>", "a\n日本語\n"),
    ],
)
def test_point_and_mark_are_where_emacs_leaves_them(keys, wanted):
    assert Driver(TEXT).type(keys).text == wanted


def is_alive(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.mark.parametrize(("keymap", "key"), [("vim", "<C-c>"), ("emacs", "<C-g>")])
def test_a_command_can_be_stopped(keymap, key, folder):
    (folder / "a.txt").write_text(TEXT)
    with Terminal("--keymap", keymap, "a.txt", cwd=folder) as terminal:
        terminal.wait_for("日本語")
        terminal.type(FILTERS[keymap].format("trap '' TERM; echo $$ >pid; echo half; exec sleep 600"))
        terminal.wait_for("stops it")
        terminal.wait_until((folder / "pid").exists)
        terminal.type(key)
        terminal.wait_for("Interrupted")
        assert terminal.screen()[:3] == ["b", "a", "日本語"]
        assert not is_alive(int((folder / "pid").read_text()))
