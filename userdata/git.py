"""Questions for the real git, asked so that a stranger's repository cannot get a program run.

An answer of None means that git could not tell: it is not installed, it refused the repository, or it ran out of time.
"""

import contextlib
import os
import re
from collections.abc import Iterable
from pathlib import Path

TIME_LIMIT = 5.0  # seconds; git lists 100,000 files in about one

# Settings on the command line overrule the repository's own.
_SETTINGS = (
    "core.fsmonitor=",  # names a program; empty, because git before 2.36 would run one called "false"
    f"core.hooksPath={os.devnull}",
    "safe.bareRepository=explicit",  # a folder of a clone may be dressed up as a repository, settings and all
)
# A partial clone fetches what it lacks, with a program that it names itself.
_ENVIRONMENT = {"GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": "", "GIT_OPTIONAL_LOCKS": "0"}
# Git gives its $EDITOR variables such as GIT_INDEX_FILE, which would point every question at that one repository.
_KEPT_VARIABLES = ("GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM", "GIT_CONFIG_NOSYSTEM")


def in_repository(folder: Path) -> bool:
    """Whether a `.git` stands in this folder or above it, whoever owns it. Git is not run."""
    folder = Path(os.path.realpath(folder))
    return any(os.path.lexists(each / ".git") for each in (folder, *folder.parents))


def would_take(folder: Path, names: Iterable[str]) -> set[str] | None:
    """Those of these files that `git add -A` would stage: the tracked ones, and those that nothing ignores.

    The names are paths from `folder`. Neither they nor the folder need exist yet. Outside a repository none is taken.
    """
    folder = Path(os.path.realpath(folder))
    if not in_repository(folder):
        return set()
    start = next(each for each in (folder, *folder.parents) if os.path.isdir(each))
    # The leading "./" keeps git from reading a name that starts with a colon as an instruction.
    asked = {f"./{(folder / name).relative_to(start)}": name for name in names}
    ignored = _ask(start, ["check-ignore", "-z", "--stdin"], asked, successes=(0, 1))
    return None if ignored is None else {asked[path] for path in asked.keys() - set(ignored)}


def tracked(folder: Path) -> list[str] | None:
    """The paths, from a folder, of what git tracks under it. A file may have been deleted. A submodule is one entry."""
    paths = _ask(folder, ["ls-files", "-z", "--cached"])
    return None if paths is None else list(dict.fromkeys(paths))  # a merge conflict lists a file once for each side


def untracked(folder: Path, seconds: float) -> list[str] | None:
    """The paths of what git would add. Another repository is one entry.

    The caller sets the time limit, because an ignore pattern with many stars stalls git before 2.41.
    """
    paths = _ask(folder, ["ls-files", "-z", "--others", "--exclude-standard"], seconds=seconds)
    return None if paths is None else [path.rstrip("/") for path in paths]


def exclude_files(top: Path) -> list[Path]:
    """The user's and then the repository's own ignore file, which stand outside its folders. They need not exist."""
    default = Path(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config"), "git", "ignore")
    named = _ask(top, ["config", "-z", "--path", "--get", "core.excludesFile"])
    index = index_of(top) or top / ".git" / "index"
    common = ""
    if os.path.isfile(pointer := index.with_name("commondir")):  # a worktree shares its repository's
        with contextlib.suppress(OSError), pointer.open("rb") as file:
            common = os.fsdecode(file.readline(4096).strip().replace(b"\0", b""))
    return [top / named[0] if named else default, index.parent / common / "info" / "exclude"]


def tracks(folder: Path, name: str) -> bool | None:
    """Whether git tracks a folder's entry, or anything under it, in any case of letters. It may have been deleted."""
    paths = _ask(folder, ["ls-files", "-z", "--cached", "--", f":(literal,icase){name}"])
    return None if paths is None else bool(paths)


def index_of(folder: Path) -> Path | None:
    """The file that lists what a folder's repository tracks, if it is in one. Git is not run."""
    for each in (folder, *folder.parents):
        if os.path.isfile(entry := each / ".git"):  # a worktree or a submodule
            with contextlib.suppress(OSError), entry.open("rb") as file:
                entry = each / os.fsdecode(file.readline(4096).removeprefix(b"gitdir:").strip().replace(b"\0", b""))
            return entry / "index"
        if os.path.lexists(entry):
            return entry / "index"
    return None


def work_tree_of(git_folder: Path) -> Path | None:
    """The folder whose `.git` is this one, or leads here as a worktree's or a submodule's does. Git is not run."""
    git_folder = Path(os.path.realpath(git_folder))
    candidates = [git_folder.parent]
    for name, pattern in (("gitdir", rb"(.+)/\.git\s*\Z"), ("config", rb'(?m)^\s*worktree *= *"?(.+?)"?\r?$')):
        if os.path.isfile(git_folder / name):
            with contextlib.suppress(OSError), (git_folder / name).open("rb") as file:
                found = re.search(pattern, file.read(4096).replace(b"\0", b""))
                candidates += [git_folder / os.fsdecode(found[1])] if found else []
    with contextlib.suppress(OSError):
        candidates.append(Path.cwd())  # where git starts its editor
    for each in (Path(os.path.realpath(candidate)) for candidate in candidates):
        index = index_of(each) if os.path.lexists(each / ".git") else None
        if index and os.path.realpath(index.parent) == str(git_folder):
            return each
    return None


def _ask(
    folder: Path, arguments: list[str], paths: Iterable[str] = (), successes: tuple[int, ...] = (0,), seconds: float = 0
) -> list[str] | None:
    import shutil
    import subprocess

    # A relative entry of PATH would find a "git" that the repository ships.
    program = shutil.which("git", path=os.pathsep.join(filter(os.path.isabs, os.get_exec_path())))
    if program is None:
        return None
    settings = [word for setting in _SETTINGS for word in ("-c", setting)]
    inherited = {name: value for name, value in os.environ.items() if name[:4] != "GIT_" or name in _KEPT_VARIABLES}
    try:
        result = subprocess.run(
            [program, "--no-pager", *settings, *arguments],
            cwd=folder,
            env=inherited | _ENVIRONMENT,
            input=b"".join(os.fsencode(path) + b"\0" for path in paths),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=seconds or TIME_LIMIT,
            start_new_session=True,  # away from the terminal and its signals
            check=False,
        )
    except (OSError, subprocess.SubprocessError):
        return None
    return os.fsdecode(result.stdout).split("\0")[:-1] if result.returncode in successes else None
