"""Learned text is never written where the real git would take it."""

import shutil

import pytest

from tests.files.test_git import run
from tests.japanese.writer import Writer
from tests.learning.traces import dictionary, kept, rested, write
from userdata.dictionaries.location import locate
from userdata.paths import data_dir

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")

SECRET = "極秘計画推進室"
TYPE_SECRET = "gokuhikeikakusuishinshitsu<Space><CR><C-x><C-s>"
SHIPPED = "とうごかいせき\t統語解析\n"


def clone(top, files):
    for name, text in (files | {".gitignore": "memo.md\n"}).items():
        write(top / name, text)
    run(top, "init")
    run(top, "add", "--force", ".")
    run(top, "commit", "-m", "a")
    return write(top / "memo.md", "魔導結晶炉が光る。\n")


def staged(top):
    run(top, "add", "-A")
    return run(top, "diff", "--cached", "--name-only", "--diff-filter=d").split()


@pytest.mark.parametrize("has_git", [True, False])
@pytest.mark.parametrize(
    "files",
    [
        {".kakite/.gitignore": ""},
        {".kakite/.gitignore": "*\n!*.history\n!documents/\n!documents/*\n"},
        {".kakite/.gitignore": "*\n", ".kakite/dictionary.txt": SHIPPED},
        {".kakite/memo.md.history": ""},
    ],
)
def test_the_data_folder_is_used_and_that_is_said_once(tmp_path, monkeypatch, files, has_git):
    memo, told = clone(tmp_path, files), []
    with monkeypatch.context() as patch:
        has_git or patch.setenv("PATH", "")
        for _ in range(2):
            writer = rested(rested(Writer(path=memo)).type(TYPE_SECRET))
            told.append(sum("git would take" in message for message in writer.editor.messages))
            writer.close()
        assert dictionary("learn", tmp_path, tmp_path) == 0
    assert (told, staged(tmp_path)) == ([1, 0], [])
    assert [path.is_relative_to(data_dir()) for path in kept(tmp_path, SECRET)] == [True] * 3
    assert dictionary("forget", tmp_path, memo) == 0
    assert kept(tmp_path, SECRET) == []


def test_what_the_clone_ships_is_still_read(tmp_path, capfd):
    memo = clone(tmp_path, {".kakite/dictionary.txt": SHIPPED})
    assert rested(rested(Writer(path=memo)).type("togokai<Tab><CR>")).text.endswith("統語解析")
    assert (
        dictionary("list", tmp_path) == dictionary("remove", tmp_path, "統語解析") == dictionary("list", tmp_path) == 0
    )
    assert capfd.readouterr().out.count("統語解析") == 1
    assert staged(tmp_path) == []


def test_a_tracked_file_that_was_deleted_is_not_written_again(tmp_path, capfd):
    clone(tmp_path, {".kakite/dictionary.txt": SHIPPED})
    shutil.rmtree(tmp_path / ".kakite")
    assert dictionary("learn", tmp_path, tmp_path) == 0
    assert "git would take" in capfd.readouterr().err
    assert staged(tmp_path) == []


def test_an_ordinary_repository_keeps_its_own_folder(tmp_path):
    memo = clone(tmp_path, {"a.md": ""})
    rested(Writer(path=memo).type(TYPE_SECRET))
    assert locate(memo).folder == tmp_path / ".kakite"
    assert (len(kept(tmp_path, SECRET)), staged(tmp_path)) == (3, [])


def test_a_pull_that_opens_the_folder_stops_a_running_editor_from_writing_there(tmp_path):
    writer = rested(Writer(path=clone(tmp_path, {"a.md": ""})))
    write(tmp_path / ".kakite/.gitignore", "")
    rested(writer.type(TYPE_SECRET))
    assert kept(tmp_path, SECRET) == []
    assert any("git would now take" in message for message in writer.editor.messages)


def test_a_home_directory_in_git_does_not_take_the_data_folder(home):
    run(home, "init")
    rested(Writer().type("gokuhikeikakusuishinshitsu<Space><CR>"))
    assert kept(home, SECRET)
    assert [name for name in staged(home) if "share/kakite" in name] == []
