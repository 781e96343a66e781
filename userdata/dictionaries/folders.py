"""Looking around a directory: for its documents, and for the other folders of its git repository."""

import contextlib
import hashlib
import os
import re
from collections import deque
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path

from conversion.markup import syntax_of
from userdata.atomic import write_private
from userdata.dictionaries.location import Location, locate_directory
from userdata.paths import data_dir, make_private_dir

MOST_FOLDERS = 3000  # of a repository that are looked into
_TEXT_SUFFIXES = (".txt", ".text", ".adoc", ".asciidoc", ".re", ".typ", ".textile", ".wiki")
_NOT_THE_WRITERS = ("node_modules", "site-packages", "__pycache__", "venv")
_MOST_GLANCED, _GLANCE = 200, 8192  # files, and bytes of each
_KANA = re.compile("[ぁ-ゖ]{2}")


def is_document(path: Path) -> bool:
    """Whether a file's name is that of prose, and not of a program or of data."""
    suffix = path.suffix.lower()
    return suffix in _TEXT_SUFFIXES or (syntax_of(path) is not syntax_of("") and suffix not in (".sty", ".cls"))


def documents_under(folder: Path) -> Iterator[Path]:
    """Links and hidden names are passed over, so that nothing outside the folder is read."""
    for each in _folders_under(folder, other_repositories=True):
        yield from _documents_in(each)


def _documents_in(folder: Path) -> list[Path]:
    files = (Path(entry) for entry in _entries(folder) if entry.is_file(follow_symlinks=False))
    return [path for path in files if is_document(path)]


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


def siblings(directory: Path, always_data_folder: bool) -> dict[Path, Location]:
    """The repository's other folders that have learned something, the nearest first."""
    root = repository_of(directory)
    folders = islice(_folders_under(root, other_repositories=False), MOST_FOLDERS) if root else ()
    places = {folder: locate_directory(folder, always_data_folder) for folder in folders if folder != directory}
    found = [folder for folder, location in places.items() if os.path.lexists(location.lock)]
    found.sort(key=lambda folder: len(Path(os.path.relpath(folder, directory)).parts))
    return {folder: places[folder] for folder in found}


def unlearned(directory: Path, learned: Collection[str]) -> int:
    """How many Japanese documents lie in a directory and are not among `learned`. Only their start is looked at."""
    others = [path for path in _documents_in(directory) if str(path) not in learned]
    return sum(map(_seems_japanese, others[:_MOST_GLANCED]))


def _seems_japanese(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(_GLANCE)
    except OSError:
        return False
    codings = ("utf-16",) if start[:2] in (b"\xff\xfe", b"\xfe\xff") else ("utf-8", "cp932", "euc_jp", "iso2022_jp")
    return any(_KANA.search(start.decode(coding, "ignore")) for coding in codings)


def was_told(directory: Path) -> bool:
    """Whether the user has heard that this directory has documents to learn."""
    return _told(directory).exists()


def note_told(directory: Path) -> None:
    with contextlib.suppress(OSError):
        make_private_dir(_told(directory).parent)
        write_private(_told(directory), b"# kakite notice format 1\n")


def _told(directory: Path) -> Path:
    return data_dir() / "notices" / hashlib.sha256(os.fsencode(directory)).hexdigest()[:16]
