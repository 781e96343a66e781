"""Whether git would take learned text out of a `.kakite` folder, as it may in a clone that ships one."""

import os
import stat
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from userdata import git

if TYPE_CHECKING:
    from userdata.dictionaries.common import Signature

IGNORE_FILE = ".gitignore"
IGNORE_ALL = b"*\n"
_LARGEST_IGNORE_FILE = 1 << 16  # bytes


def is_exposed(folder: Path) -> bool:
    """The folder need not exist. A folder's own ignore file outranks all others, but not for a tracked file."""
    from userdata.dictionaries.common import signature  # which the first paint must not wait for

    if not _ignores_all(folder / IGNORE_FILE):  # outside a repository too, since one may be made later
        return True
    index = git.index_of(folder.parent)
    return index is not None and (state := signature(index)) is not None and _is_tracked(folder, index, state)


def _ignores_all(path: Path) -> bool:
    """True of a missing file too, since kakite writes its own before anything else."""
    try:
        status = os.lstat(path)
        if not stat.S_ISREG(status.st_mode) or status.st_size > _LARGEST_IGNORE_FILE:  # git follows no link here
            return False
        patterns = path.read_bytes().replace(b"\r\n", b"\n").split(b"\n")
    except (FileNotFoundError, NotADirectoryError):
        return True
    except OSError:
        return False
    return b"*" in patterns and all(pattern == b"!.gitignore" for pattern in patterns if pattern.startswith(b"!"))


@lru_cache(256)
def _is_tracked(folder: Path, index: Path, state: "Signature") -> bool:
    """The answer holds until the index changes its `state`."""
    if (answer := git.tracks(folder.parent, folder.name)) is not None:
        return answer
    try:  # without git, any mention of the name in its list of files has to count
        return not index.is_file() or folder.name.lstrip(".").encode() + b"/" in index.read_bytes().lower()
    except OSError:
        return True
