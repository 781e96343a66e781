"""As git's editor, kakite uses what the repository has learned, and learns nothing."""

import shutil
import subprocess

import pytest

from tests.japanese.writer import Writer
from tests.learning.traces import dictionary, kept, rested, write

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def git(folder, *arguments):
    settings = ["-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "protocol.file.allow=always"]
    done = subprocess.run(["git", *settings, *map(str, arguments)], cwd=folder, check=True, capture_output=True)
    return done.stdout.decode().strip()


def repository(path):
    git(path.parent, "init", path)
    git(path, "commit", "--allow-empty", "-m", "a")
    return path


@pytest.fixture(params=["plain", "worktree", "submodule"])
def work_tree(request, tmp_path):
    top = repository(tmp_path / "top")
    if request.param == "worktree":
        git(top, "worktree", "add", tmp_path / "other")
        return tmp_path / "other"
    if request.param == "submodule":
        git(top, "submodule", "add", repository(tmp_path / "source"), "inner")
        return top / "inner"
    return top


@pytest.mark.parametrize("folder", [".", "docs"])
def test_the_repository_s_words_are_used_and_nothing_is_kept(work_tree, tmp_path, folder):
    document = write(work_tree / folder / "a.md", "邑南町の調査をした。邑南町は島根県にある。\n")
    assert dictionary("learn", document.parent, document) == 0
    message = write(work_tree / git(work_tree, "rev-parse", "--git-dir") / "COMMIT_EDITMSG", "")
    writer = rested(Writer(path=message)).type("docs: oonannchounogokuhikeikaku <CR><C-x><C-s>")
    assert writer.written.rstrip() == "docs: 邑南町の極秘計画"
    assert not any("dict learn" in each for each in writer.editor.messages)
    rested(writer).close()
    assert kept(tmp_path, "極秘") == []
    assert [path.parent for path in tmp_path.rglob(".kakite")] == [document.parent]
