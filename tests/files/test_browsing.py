"""Picking files, buffers and commands."""

import os
import shutil
import subprocess

import pytest

from editor.core.picker import picker_of
from editor.files.project import project_files
from editor.text.buffer import Buffer
from tests.support.driver import Driver

FILES = {
    ".gitignore": "\ufeff*.log\r\n!keep.log\r\n/build/\r\ntmp/\r\n[\r\n\\\r\n下書き*\r\n",
    ".git/info/exclude": "private.md\n",
    "sub/.gitignore": "!tmp/\n/local.md\n!again.log\n",
    **dict.fromkeys(("論文.md", "a.log", "keep.log", "build/out.md", "private.md", "下書き1.md", "tmp/x"), "本文\n"),
    **dict.fromkeys(("sub/build/in.md", "sub/tmp/t.md", "sub/local.md", "sub/again.log", "sub/b.log"), "章\n"),
}
LISTED = ["keep.log", "論文.md", ".gitignore", "sub/again.log", "sub/.gitignore", "sub/build/in.md", "sub/tmp/t.md"]


@pytest.fixture
def project(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
    monkeypatch.chdir(tmp_path)
    return tmp_path


def listed(driver):
    return [item.label for item in picker_of(driver.editor).matches]


def title(driver):
    return driver.editor.document_window.buffer.title


def test_ignore_files_are_honoured_at_every_level(project):
    assert list(project_files(project)) == LISTED
    assert list(project_files(project / "sub")) == ["again.log", ".gitignore", "build/in.md", "tmp/t.md"]
    assert list(project_files(project / "build")) == ["out.md"]


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_git_lists_the_same_files(project):
    subprocess.run(["git", "init", "-q"], check=True)
    names = subprocess.check_output(["git", "ls-files", "-zo", "--exclude-standard"]).decode().split("\0")[:-1]
    assert sorted(names) == sorted(LISTED)


def test_loops_pipes_and_broken_links_are_passed_over(tmp_path):
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "broken").symlink_to("nowhere")
    os.mkfifo(tmp_path / ".gitignore")
    (tmp_path / "a").touch()
    assert list(project_files(tmp_path)) == ["a"]


@pytest.mark.parametrize(
    ("keymap", "keys"),
    [("emacs", "<C-x>pf"), ("vim", "\\f"), ("emacs", "<C-x><C-f>/{}<CR>"), ("vim", ":e .<CR>"), ("vim", ":sp .<CR>")],
)
def test_a_project_or_a_folder_offers_its_files(project, keymap, keys):
    driver = Driver(path=project / "sub/build/in.md", keymap=keymap).type(keys.format(project))
    assert listed(driver) == LISTED
    assert driver.type("ronbun<CR>").text == "本文\n"


def test_an_ignored_file_a_new_one_and_another_folder_open_by_name(project):
    assert Driver().type("<C-x>pfprivate.md<CR>").text == "本文\n"
    assert Driver().type("<C-x>pfkeep<C-j>").editor.buffer.path == project / "keep"
    assert listed(Driver().type("<C-x>pfbuild<C-j>")) == ["out.md"]


def test_what_follows_opening_waits_for_the_file_to_be_picked(project):
    driver = Driver("mine")
    mine = driver.editor.buffer
    driver.type("<C-x><C-r>.<CR>keep<CR>")
    assert (title(driver), driver.editor.buffer.read_only, mine.read_only) == ("keep.log", True, False)


@pytest.mark.parametrize(("keymap", "keys"), [("emacs", "<C-x>pr"), ("vim", ":oldfiles<CR>")])
def test_recent_files_come_from_earlier_runs(home, keymap, keys):
    assert "no other recent" in Driver(keymap=keymap).type(keys).message
    for name in ("一.md", "二.md"):
        (home / name).write_text(name + "\n")
        Driver(path=home / name).close()
    driver = Driver(keymap=keymap).type(keys)
    assert listed(driver) == ["二.md", "一.md"]
    assert driver.type("<Down><CR>").text == "一.md\n"


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("<CR>", "notes"),
        ("ronbun<CR>", "論文"),
        ("2<CR>", "論文"),
        ("<Down><Down><CR>", "論文"),
        ("fresh<CR>", "fresh"),
        ("note<C-j>", "notes"),
        ("ronbun<C-j>", "ronbun"),
        ("fresh<CR><C-x>bnotes<CR><C-x>b<Up><Up><CR>", "fresh"),
    ],
)
def test_switching_buffers_shows_them_at_once_and_still_takes_typed_names(keys, shown):
    driver = Driver()
    for name in ("論文", "notes", "last"):
        driver.editor.show_buffer(Buffer(name=name))
    assert " 論文" in driver.type("<C-x>b").screen()
    assert title(driver.type(keys)) == shown


def test_buffers_of_one_name_are_told_apart(project):
    driver = Driver(path=".gitignore").type("<C-x><C-f>sub/.gitignore<CR><C-x>bx<CR>")
    assert driver.type("<C-x>bgit<Down><CR>").editor.buffer.path == project / ".gitignore"


def test_m_x_shows_commands_with_their_keys_and_still_takes_what_it_took():
    driver = Driver("ab cd").type("<M-x>upcase-w")
    assert any("upcase-word" in row and "M-u" in row for row in driver.screen())
    assert driver.type("<CR>").text == "AB cd"
    assert driver.type("<M-x><Up><CR>").text == "AB CD"
    assert driver.type("<C-a><M-x>k-w-l<CR>").text == ""
    assert driver.type("<M-x><CR>").editor.active_prompt


def test_a_command_is_found_by_its_japanese_description_in_romaji(monkeypatch):
    monkeypatch.setenv("LANG", "ja_JP.UTF-8")
    driver = Driver(keymap="vim").type("\\:gyoubangou hyouji")
    assert "toggle-line-numbers" in listed(driver)
    assert driver.type("<C-u>toggle-line-n<CR>").editor.settings.line_numbers


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize("japanese", [False, True])
def test_q_closes_a_listing_at_once_however_it_was_opened(keymap, japanese):
    driver = Driver("text", keymap, start_in_japanese=japanese)
    driver.editor.show_text("*List*", "one\n")
    assert (driver.type("q").text, len(driver.editor.buffers)) == ("text", 1)
    assert (driver.type("<F1>q").text, len(driver.editor.windows.all())) == ("text", 1)
