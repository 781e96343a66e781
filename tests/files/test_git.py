"""Asking the real git."""

import os
import shutil
import subprocess

import pytest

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
    assert sorted(git.listed(repository)) == [".gitignore", "a.md", "tracked.log"]


def test_a_repository_gets_no_monitor_run(repository, tripwire):
    run(repository, "config", "core.fsmonitor", str(tripwire))
    assert "a.md" in git.listed(repository) and git.would_take(repository, ["a.md"])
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
    git.listed(repository)
    assert not tripwire.with_name("ran").exists()
    plain = {**os.environ, "GIT_NO_LAZY_FETCH": "0"}
    subprocess.run(["git", "ls-files", "-o", "--exclude-standard"], cwd=repository, env=plain, capture_output=True)
    assert tripwire.with_name("ran").exists()


def test_without_git_there_is_no_answer_and_the_repository_cannot_supply_one(repository, tripwire, monkeypatch):
    shutil.copy(tripwire, repository / "git")
    monkeypatch.chdir(repository)
    monkeypatch.setenv("PATH", f".{os.pathsep}")
    assert git.listed(repository) is None and git.would_take(repository, ["a.md"]) is None
    assert not tripwire.with_name("ran").exists()


def test_a_git_that_never_ends_is_given_up(repository, monkeypatch):
    os.mkfifo(repository / ".git/pipe")
    run(repository, "config", "include.path", "pipe")
    monkeypatch.setattr(git, "TIME_LIMIT", 0.2)
    assert git.listed(repository) is None
