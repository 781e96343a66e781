"""The files of a project. Git is never run for this, since a repository can configure programs."""

import os
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from editor.core.editor import Editor
from editor.files.opening import path_from
from userdata.dictionaries.folders import repository_of
from userdata.dictionaries.location import FOLDER

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec

_NEVER_LISTED = {".git", ".hg", ".svn", ".jj", ".bzr", FOLDER}
_LARGEST_IGNORE_FILE = 1_000_000  # bytes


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


class _Rules(NamedTuple):
    folder: str  # that the patterns are relative to, with a final slash
    patterns: "GitIgnoreSpec"

    def verdict(self, path: str) -> bool | None:
        """True if it is ignored, False if it is taken back in, and None if no pattern speaks of it."""
        return self.patterns.check_file(path.removeprefix(self.folder)).include


def _read_rules(folder: str, name: str = ".gitignore") -> list[_Rules]:
    """As in git, a link is not followed, and a malformed pattern matches nothing."""
    if os.path.islink(folder + name) or not os.path.isfile(folder + name):
        return []
    from pathspec import GitIgnoreSpec

    patterns = list(GitIgnoreSpec.from_lines([]).patterns)
    with suppress(OSError), open(folder + name, encoding="utf-8-sig", errors="surrogateescape") as file:
        for line in file.read(_LARGEST_IGNORE_FILE).split("\n"):
            with suppress(Exception):  # the library's own error, or that of the expression that it builds
                patterns += GitIgnoreSpec.from_lines([line]).patterns
    return [_Rules(folder, GitIgnoreSpec(patterns))]


def _rules_above(root: Path) -> list[_Rules]:
    """Those of the repository that holds a folder, the weakest first."""
    if not (repository := repository_of(root)):
        return []
    rules = _read_rules(os.path.join(repository, ""), ".git/info/exclude")
    for folder in reversed(root.parents):
        if folder.is_relative_to(repository):
            rules += _read_rules(os.path.join(folder, ""))
    return rules


def _is_ignored(path: str, rules: list[_Rules]) -> bool:
    return next((verdict for each in reversed(rules) if (verdict := each.verdict(path)) is not None), False)


def project_files(root: Path) -> Iterator[str]:
    """The paths of its files from a folder, the nearest first. Links to folders are not followed."""
    root = Path(os.path.normpath(root))
    top = os.path.join(root, "")
    queue = deque([(top, _rules_above(root))])
    while queue:
        folder, rules = queue.popleft()
        # Rules that ignore this very folder were overruled, by a nearer file or by the user who asked for it.
        rules = [each for each in rules if each.folder == folder or not each.verdict(folder)] + _read_rules(folder)
        for entry in _entries(folder):
            with suppress(OSError):
                if entry.is_dir(follow_symlinks=False):
                    if not _is_ignored(f"{entry.path}/", rules):
                        queue.append((f"{entry.path}/", rules))
                elif entry.is_file() and not _is_ignored(entry.path, rules):
                    yield entry.path.removeprefix(top)


def _entries(folder: str) -> list[os.DirEntry[str]]:
    """By name, with hidden ones last."""
    try:
        with os.scandir(folder) as entries:
            wanted = (entry for entry in entries if entry.name not in _NEVER_LISTED)
            return sorted(wanted, key=lambda entry: (entry.name[0] == ".", entry.name))
    except OSError:
        return []
