"""What is learned comes from prose, and not from private mode."""

import os
import subprocess
import sys

import pytest

from tests.japanese.writer import Writer
from tests.learning.traces import dictionary, kept, rested, write
from tests.support.driver import Driver
from userdata.paths import data_dir
from userdata.settings_file import settings_path

SECRET = "極秘計画推進室"
TYPE_SECRET = "gokuhikeikakusuishinshitsu<Space><CR>"
TOGGLE = "<M-x>toggle-private-mode<CR>"
SAVE = "<C-x><C-s>"


@pytest.mark.parametrize("name", [".env", "meibo.csv", "secrets.yaml", "credentials", "a.py", ".git/COMMIT_EDITMSG"])
def test_a_file_that_is_not_prose_teaches_nothing(tmp_path, name):
    path = write(tmp_path / name, "DB_PASSWORD=Hunter2Xyzzy # 本番環境用の設定\n")
    writer = rested(rested(Writer(path=path)).type(TYPE_SECRET + SAVE))
    assert SECRET in path.read_text()
    assert kept(tmp_path, "Hunter") == kept(tmp_path, "本番") == kept(tmp_path, SECRET) == []
    assert writer.type("Hun").rows == []


def test_it_says_so_once_and_still_uses_what_the_directory_knows(tmp_path):
    assert dictionary("learn", tmp_path, write(tmp_path / "a.md", f"{SECRET}に行く。\n")) == 0
    writer = rested(Writer(path=tmp_path / "memo")).type("gokukeisuishitsu<Tab><CR>hai<Space><CR><C-f>")
    assert writer.text.startswith(SECRET)
    assert sum("Not known as prose" in message for message in writer.editor.messages) == 1


def test_a_link_with_a_prose_name_does_not_make_prose(tmp_path):
    os.symlink(write(tmp_path / ".env", f"# {SECRET}\n"), tmp_path / "notes.md")
    rested(Driver(path=tmp_path / "notes.md"))
    assert kept(tmp_path, SECRET) == []


def test_a_named_file_is_followed_like_prose_until_it_is_forgotten(tmp_path):
    path = write(tmp_path / "diary", "魔導結晶炉が光る。\n")
    assert dictionary("learn", tmp_path, path) == 0
    assert "format 2" in next((tmp_path / ".kakite/documents").iterdir()).read_text()
    rested(rested(Writer(path=path)).type(TYPE_SECRET + "<M-<><C-k>" + SAVE)).close()
    assert (len(kept(tmp_path, SECRET)), kept(tmp_path, "魔導")) == (3, [])
    assert dictionary("forget", tmp_path, path) == 0
    rested(Writer(path=path).type(TYPE_SECRET))
    assert kept(tmp_path, SECRET) == []


def test_a_key_in_prose_is_not_kept_whether_read_or_typed(tmp_path):
    path = write(tmp_path / "a.md", "管理画面の鍵は Hunter2Xyzzy にした。\n")
    writer = rested(rested(Writer(path=path)).type("Tr0ub4dor3<CR>" + SAVE))
    assert "Tr0ub4dor3" in writer.text
    assert kept(tmp_path, "管理画面")
    assert kept(tmp_path, "Hunter") == kept(tmp_path, "Tr0ub") == []


def test_an_unnamed_buffer_takes_its_commits_to_the_file_that_it_becomes(tmp_path):
    for name, places in (("a.csv", set()), ("a.md", {tmp_path / ".kakite"})):
        writer = rested(Writer().type(TYPE_SECRET + "<C-\\>"))
        assert kept(tmp_path, SECRET)
        rested(writer.type(f"<C-x><C-w><C-a><C-k>{tmp_path / name}<CR>")).close()
        assert {path.parent for path in kept(tmp_path, SECRET) if path.parent.name != "documents"} == places


@pytest.mark.parametrize(
    "afterwards",
    [
        "x" + SAVE,
        "<C-p><C-e><BS>ne" + SAVE,  # the private sentence is mended
        "<C-p><C-k><M-<><C-y><CR>" + SAVE,  # or moved
        "<C-x><C-w><C-a><C-k>{folder}/b.md<CR>",
        "<C-x>k<CR><C-x><C-f><C-a><C-k>{folder}/a.md<CR>",
        "<M-x>learn-documents<CR><CR>",
    ],
)
def test_what_was_written_in_private_mode_is_not_learned_in_that_run(tmp_path, afterwards):
    path = write(tmp_path / "a.md", "魔導結晶炉が光る。\n")
    driver = rested(Driver(path=path)).type("<M->>" + TOGGLE).paste(f"明日は{SECRET}に行く。\n").type(SAVE + TOGGLE)
    rested(rested(driver).type(afterwards.format(folder=tmp_path)))
    rested(driver.type("<M->>").paste("\n個人情報保護委員会が開かれた。\n").type(SAVE)).close()
    assert kept(tmp_path, "極秘") == []
    assert len(kept(tmp_path, "魔導結晶炉")) > 1
    assert len(kept(tmp_path, "個人情報保護委員会")) > 1


def test_a_private_commit_is_not_learned_by_a_redo_nor_as_a_neighbour(tmp_path):
    writer = rested(Writer(path=tmp_path / "a.md", private=True)).type(TYPE_SECRET + "<C-]>p<C-_><C-f><C-_>")
    assert writer.text == SECRET
    rested(writer.type("kisha<F7><CR>" + SAVE))
    assert kept(tmp_path, "キシャ")
    assert kept(tmp_path, "進室") == []


@pytest.mark.parametrize("settings", [b'private = "true"\n', b"\0\1\2\3" * 9, b"version = 2\n"])
def test_unclear_settings_stop_dict_learn_and_say_why(tmp_path, capfd, settings):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_bytes(settings)
    assert dictionary("learn", tmp_path, write(tmp_path / "a.md", f"{SECRET}に行く。\n")) == 1
    assert "until settings.toml is mended" in capfd.readouterr().err
    assert kept(tmp_path, SECRET) == []


KILLED_WHILE_WRITING = """
import os, sys
from editor.cli import main
replace = os.replace
os.replace = lambda old, new: os._exit(9) if sys.argv[1] in str(new) else replace(old, new)
main(["dict", "learn", "a.md"])
"""


@pytest.mark.parametrize("victim", ["documents", "dictionary"])
@pytest.mark.parametrize("next_use", ["learn", "forget", "edit"])
def test_what_a_killed_run_left_half_written_is_removed(tmp_path, victim, next_use):
    write(tmp_path / "a.md", f"{SECRET}に行く。\n")
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, victim], cwd=tmp_path).returncode == 9
    assert any(path.suffix == ".tmp" for path in kept(tmp_path, SECRET))
    other = write(tmp_path / "b.md", "")
    rested(Driver(path=other)) if next_use == "edit" else dictionary(next_use, tmp_path, other)
    assert [*tmp_path.rglob("*.tmp"), *data_dir().rglob("*.tmp")] == []
