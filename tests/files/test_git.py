"""Asking the real git, and listing a project as it does."""

import os
import random
import shutil
import subprocess

import pytest

from editor.files.project import project_files
from tests.support.driver import Driver
from userdata import git

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def run(folder, *arguments):
    identity = ["-c", "user.name=a", "-c", "user.email=a@example.invalid", "-c", "protocol.file.allow=always"]
    return subprocess.run(["git", *identity, *arguments], cwd=folder, capture_output=True, check=True).stdout.decode()


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture
def repository(tmp_path):
    write(top := tmp_path / "clone", {".gitignore": "*.log\nmemo/\n", "tracked.log": "", "a.md": ""})
    run(top, "init", "-q")
    run(top, "add", "-f", "tracked.log", ".gitignore")
    return top


@pytest.fixture
def tripwire(tmp_path):
    """A program that leaves a file called `ran` beside itself."""
    (program := tmp_path / "tripwire").write_text(f"#!/bin/sh\n: > '{tmp_path}/ran'\nexit 1\n")
    program.chmod(0o755)
    return program


def test_git_would_take_what_is_tracked_or_not_ignored(repository):
    names = ["a.md", "new.md", "new.log", "tracked.log", "memo/日記.md", ":(x)a.log", "-n", "改\n行.log"]
    assert git.would_take(repository, names) == {"a.md", "new.md", "tracked.log", "-n"}
    assert git.would_take(repository / "memo/not/yet", ["a.md"]) == set()
    assert git.would_take(repository / "not/yet", ["a.md"]) == {"a.md"}
    assert git.would_take(repository.parent, ["a.md"]) == set()


def test_the_variables_that_git_gives_its_editor_do_not_mislead(repository, monkeypatch):
    monkeypatch.setenv("GIT_INDEX_FILE", "elsewhere")
    monkeypatch.setenv("GIT_DIR", "elsewhere")
    assert (git.tracked(repository), git.untracked(repository, 5)) == ([".gitignore", "tracked.log"], ["a.md"])


def test_a_repository_gets_no_monitor_run(repository, tripwire):
    run(repository, "config", "core.fsmonitor", str(tripwire))
    assert git.tracked(repository) and git.untracked(repository, 5) and git.would_take(repository, ["a.md"])
    assert not tripwire.with_name("ran").exists()
    run(repository, "ls-files", "-o")
    assert tripwire.with_name("ran").exists()


def test_a_partial_clone_fetches_nothing(repository, tripwire):
    blob = run(repository, "rev-parse", ":.gitignore").strip()
    run(repository, "update-index", "--skip-worktree", ".gitignore")
    (repository / ".gitignore").unlink()
    (repository / ".git/objects" / blob[:2] / blob[2:]).unlink()
    for name, value in {"url": str(repository), "promisor": "true", "uploadpack": str(tripwire)}.items():
        run(repository, "config", f"remote.origin.{name}", value)
    git.untracked(repository, 5)
    assert not tripwire.with_name("ran").exists()
    plain = {**os.environ, "GIT_NO_LAZY_FETCH": "0"}
    subprocess.run(["git", "ls-files", "-o", "--exclude-standard"], cwd=repository, env=plain, capture_output=True)
    assert tripwire.with_name("ran").exists()


def test_without_git_there_is_no_answer_and_the_repository_cannot_supply_one(repository, tripwire, monkeypatch):
    shutil.copy(tripwire, repository / "git")
    monkeypatch.chdir(repository)
    monkeypatch.setenv("PATH", f".{os.pathsep}")
    assert git.tracked(repository) is None and git.would_take(repository, ["a.md"]) is None
    assert not tripwire.with_name("ran").exists()


def test_a_git_that_never_ends_is_given_up(repository, monkeypatch):
    os.mkfifo(repository / ".git/pipe")
    run(repository, "config", "include.path", "pipe")
    monkeypatch.setattr(git, "TIME_LIMIT", 0.2)
    assert git.tracked(repository) is None


@pytest.fixture(params=["in time", "stalled"])
def pace(request, monkeypatch):
    if request.param == "stalled":
        monkeypatch.setattr(git, "untracked", lambda folder, seconds: None)


@pytest.mark.usefixtures("pace")
def test_a_project_has_what_git_lists(repository, home, tripwire):
    write(home, {".config/git/ignore": "*.bak\n"})
    write(repository, {"a.bak": "", "gone.md": "", "章/一.md": "", "new.log": "", "other/b.log": ""})
    run(repository, "add", "gone.md")
    (repository / "gone.md").unlink()
    run(repository / "other", "init", "-q")
    for each in (repository, repository / "other"):
        run(each, "config", "core.fsmonitor", str(tripwire))
    assert sorted(project_files(repository)) == [".gitignore", "a.md", "other/b.log", "tracked.log", "章/一.md"]
    assert list(project_files(repository / "章")) == ["一.md"]
    assert "clone/tracked.log" in project_files(repository.parent)
    assert not tripwire.with_name("ran").exists()


@pytest.mark.usefixtures("pace")
def test_a_worktree_and_a_submodule_keep_their_own_rules(repository, tmp_path):
    run(repository, "commit", "-qm", "start")
    write(repository, {".git/info/exclude": "private.md\n"})
    run(repository, "worktree", "add", "-q", str(tree := tmp_path / "tree"))
    run(tree, "submodule", "add", "-q", str(repository), "part")
    write(tree, {"private.md": "", "part/private.md": "", "part/new.log": ""})
    inside = ["part/private.md", "part/tracked.log", "part/.gitignore"]
    assert list(project_files(tree)) == ["tracked.log", ".gitignore", ".gitmodules", *inside]
    run(tree, "submodule", "deinit", "-f", "part")
    assert list(project_files(tree)) == ["tracked.log", ".gitignore", ".gitmodules"]
    assert list(project_files(tree / "part")) == []


@pytest.mark.parametrize("has_git", [True, False])
def test_search_sees_into_folders_that_are_taken_back_and_no_pattern_stalls_it(tmp_path, monkeypatch, has_git):
    ignore = "*\n!*/\n!*.md\n" + "*a" * 12 + "*b\n" + "**/a/" * (2 if has_git else 20) + "b\n"
    write(tmp_path, {".gitignore": ignore, "a" * 200 + ".md": "", "a/" * 60 + "deep.md": "宝\n", "a/x.txt": "宝\n"})
    run(tmp_path, "init", "-q")
    if not has_git:
        monkeypatch.setenv("PATH", "")
    assert list(project_files(tmp_path)) == ["a" * 200 + ".md", "a/" * 60 + "deep.md"]
    driver = Driver(path=tmp_path / "new.md").type("<M-x>search-project<CR>宝<CR>")
    assert driver.editor.buffer.path.name == "deep.md"


def test_without_git_random_ignore_files_mean_what_they_mean_to_git(tmp_path, monkeypatch):
    rng = random.Random(1)
    names = ["a", "b", "ab", "a.md", "B1", "章", "a b", "!a", "#a", "[a]", "a*", "b "]
    folders = ["", "d/", "d/a.d/", "d/a.d/d/", "ba/", "ba/d/"]
    write(tmp_path, {folder + name: "" for folder in folders for name in names})
    run(tmp_path, "init", "-q")
    levels = [*names, "d", "d", "ba", "a.d", "*", "*", "**", "**", "?", "???", "*a", "a*", "*a*b*", "*.md"]
    levels += ["[a-c]", "[!a]", "[^d]*", "[]a]", "[b-a]", "[", "[[:upper:]]?"]
    levels += ["\\!a", "\\#a", "\\[a]", "a\\*", "b\\ ", "a\\", "[[:none:]]", "[a\\-c]", "*[.-]*"]

    def line():
        path = "/".join(rng.choices(levels, k=rng.choice((1, 1, 2, 2, 3))))
        return rng.choice(("", "", "!")) + rng.choice(("", "", "/")) + path + rng.choice(("", "", "/", " ")) + "\n"

    for _ in range(150):
        rules = {f"{folder}.gitignore": "".join(line() for _ in range(rng.randint(0, 8))) for folder in ("", "d/")}
        write(tmp_path, rules)
        expected = run(tmp_path, "ls-files", "-zo", "--exclude-standard").split("\0")[:-1]
        with monkeypatch.context() as patch:
            patch.setenv("PATH", "")
            assert sorted(project_files(tmp_path)) == sorted(expected), rules
