"""The files of a project. Inside a repository they are those that git lists."""

import os
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from editor.core.editor import Editor
from editor.files.ignoring import IgnoreFile
from editor.files.opening import path_from
from userdata import git
from userdata.dictionaries.folders import repository_of
from userdata.dictionaries.location import FOLDER

_NEVER_LISTED = {".git", ".hg", ".svn", ".jj", ".bzr", FOLDER, os.curdir, os.pardir}
_PATIENCE = 1.0  # seconds that git gets to find untracked files; after that they are looked for here
_FILES_A_SECOND = 20_000  # tracked ones, for which it gets a second more


def project_root(editor: Editor) -> Path:
    """The document's git repository; or else the current folder if the document is under it; or else its own folder."""
    path = editor.document_window.buffer.path
    folder = Path(os.path.normpath(path.parent if path else path_from(".")))
    if repository := repository_of(folder):
        return repository
    with suppress(OSError):
        current = Path.cwd()
        if folder.is_relative_to(current) and not Path(os.path.expanduser("~")).is_relative_to(current):
            return current
    return folder


def project_files(root: Path) -> Iterator[str]:
    """The paths of its files from a folder, the nearest first. Links to folders are not followed."""
    root = Path(os.path.normpath(root))
    if not repository_of(root) or (tracked := git.tracked(root)) is None:
        return _walk(root)
    untracked = git.untracked(root, _PATIENCE + len(tracked) / _FILES_A_SECOND)
    # Git lists nothing in a folder that it ignores, but the user has asked for this one.
    if untracked is None or not (tracked or untracked):
        untracked = list(_walk(root))
    return _existing(root, tracked + untracked)


def _existing(root: Path, paths: list[str]) -> Iterator[str]:
    """The files among what git lists. Submodules and other repositories come last, each by its own rules."""
    listed = set(paths)
    wanted = [parts for path in listed if _NEVER_LISTED.isdisjoint(parts := path.split("/"))]
    wanted.sort(key=lambda parts: (len(parts), [_order(part) for part in parts]))
    folders = []
    for path in map("/".join, wanted):
        if os.path.isfile(whole := os.path.join(root, path)):
            yield path
        elif not os.path.islink(whole) and os.path.lexists(os.path.join(whole, ".git")):
            folders.append(path)
    for folder in folders:
        inside = (f"{folder}/{path}" for path in project_files(root / folder))
        yield from (path for path in inside if path not in listed)


def _walk(root: Path) -> Iterator[str]:
    """Where git gives no answer, the ignore files are read here."""
    top = os.path.join(root, "")
    queue = deque([(top, _rules_above(root))])
    while queue:
        folder, rules = queue.popleft()
        if folder != top and os.path.lexists(f"{folder}.git"):
            yield from (folder.removeprefix(top) + path for path in project_files(Path(folder)))
            continue
        rules = [each for each in (*rules, IgnoreFile(folder)) if each.patterns]
        for entry in _entries(folder):
            with suppress(OSError):
                if entry.is_dir(follow_symlinks=False):
                    if not _is_ignored(entry.path, True, rules):
                        queue.append((f"{entry.path}/", rules))
                elif entry.is_file() and not _is_ignored(entry.path, False, rules):
                    yield entry.path.removeprefix(top)


def _rules_above(root: Path) -> list[IgnoreFile]:
    """Those of the repository that holds a folder, the weakest first. None counts in a folder that they ignore."""
    if not (repository := repository_of(root)):
        return []
    rules = [IgnoreFile(os.path.join(repository, ""), os.path.realpath(file)) for file in git.exclude_files(repository)]
    for folder in reversed((root, *root.parents)):
        if folder != repository and folder.is_relative_to(repository):
            rules.append(IgnoreFile(os.path.join(folder.parent, "")))
            if _is_ignored(str(folder), True, rules):
                rules = []
    return rules


def _is_ignored(path: str, is_folder: bool, rules: list[IgnoreFile]) -> bool:
    verdicts = (each.verdict(path, is_folder) for each in reversed(rules))
    return next((verdict for verdict in verdicts if verdict is not None), False)


def _entries(folder: str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            wanted = (entry for entry in entries if entry.name not in _NEVER_LISTED)
            return sorted(wanted, key=lambda entry: _order(entry.name))
    except OSError:
        return []


def _order(name: str) -> tuple[bool, str]:
    """By name, with hidden ones last."""
    return name.startswith("."), name
