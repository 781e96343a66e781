"""Looking around a directory: for its documents, and for the other folders of its git repository."""

import contextlib
import hashlib
import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path

from userdata.atomic import write_private
from userdata.dictionaries.location import FOLDER, Location, locations_in_use
from userdata.paths import data_dir, make_private_dir

MOST_FOLDERS = 3000  # of a repository that are looked into
_NOT_THE_WRITERS = ("node_modules", "site-packages", "__pycache__", "venv")
_MOST_GLANCED, _GLANCE = 200, 8192  # files, and bytes of each
_KANA = re.compile("[ぁ-ゖ]{2}")


def files_under(folder: Path) -> Iterator[Path]:
    """Links and hidden names are passed over, so that nothing outside the folder is read."""
    for each in _folders_under(folder, other_repositories=True):
        yield from files_in(each)


def files_in(folder: Path) -> list[Path]:
    return [Path(entry) for entry in _entries(folder) if entry.is_file(follow_symlinks=False)]


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted((entry for entry in entries if not entry.name.startswith(".")), key=lambda entry: entry.name)
    except OSError:
        return []


def _folders_under(root: Path, other_repositories: bool) -> Iterator[Path]:
    queue = deque([root])
    while queue:
        yield (folder := queue.popleft())
        for entry in _entries(folder):
            is_wanted = entry.is_dir(follow_symlinks=False) and entry.name not in _NOT_THE_WRITERS
            if is_wanted and (other_repositories or not os.path.lexists(os.path.join(entry, ".git"))):
                queue.append(Path(entry))


def repository_of(directory: Path) -> Path | None:
    """The top of the user's own git repository. One that holds the whole home directory does not count."""
    home = Path(os.path.realpath(os.path.expanduser("~")))
    for folder in (directory, *directory.parents):
        if home.is_relative_to(folder):
            break
        with contextlib.suppress(OSError):
            return folder if os.lstat(folder / ".git").st_uid == os.geteuid() else None
    return None


def locations_under(root: Path, pause: Callable[[], None], most: int | None) -> dict[Location, Path]:
    """Where the folders under `root` keep what they have learned, each with its folder.

    With a limit to the folders that are looked into, other repositories are left out too.
    """
    # Finding a folder's place takes many times as long as ruling it out.
    elsewhere = {entry.name.rpartition("-")[0] for entry in _entries(data_dir() / "directories")}
    found: dict[Location, Path] = {}
    for folder in islice(_folders_under(root, other_repositories=most is None), most):
        pause()
        if folder == root or folder.name[:40] in elsewhere or os.path.lexists(folder / FOLDER):
            found |= dict.fromkeys(locations_in_use(folder), folder)
    return found


def count_japanese(files: Iterable[Path]) -> int:
    """How many files seem to be in Japanese. Only their start is looked at, and nothing of it is kept."""
    return sum(map(_seems_japanese, islice(files, _MOST_GLANCED)))


def _seems_japanese(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(_GLANCE)
    except OSError:
        return False
    codings = ("utf-16",) if start[:2] in (b"\xff\xfe", b"\xfe\xff") else ("utf-8", "cp932", "euc_jp", "iso2022_jp")
    return any(_KANA.search(start.decode(coding, "ignore")) for coding in codings)


def was_told(directory: Path) -> bool:
    """Whether the user has had the one notice about this folder: that it has documents to learn, or is not used."""
    return _told(directory).exists()


def note_told(directory: Path) -> None:
    with contextlib.suppress(OSError):
        make_private_dir(_told(directory).parent)
        write_private(_told(directory), b"# kakite notice format 1\n")


def _told(directory: Path) -> Path:
    return data_dir() / "notices" / hashlib.sha256(os.fsencode(directory)).hexdigest()[:16]
