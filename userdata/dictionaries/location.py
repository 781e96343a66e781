"""Where a document's dictionary and input history are kept."""

import contextlib
import errno
import hashlib
import os
import re
import stat
from pathlib import Path
from typing import NamedTuple

from userdata.atomic import write_private
from userdata.dictionaries.exposure import IGNORE_ALL, IGNORE_FILE, is_exposed
from userdata.git import work_tree_of
from userdata.language import tr
from userdata.paths import data_dir, make_private_dir

FOLDER = ".kakite"
DICTIONARY = "dictionary.txt"
LOCK = "lock"
UNNAMED = "unnamed"  # stands for the document of commits that were made in no known file

_VERSION_CONTROL = {".git", ".hg", ".svn", ".jj", ".bzr"}
# What programs call the files, and the folders under /tmp, that they make for $EDITOR and then delete.
_GIT_MESSAGE = re.compile("(COMMIT|TAG|NOTES|PULLREQ|ISSUE)_EDITMSG|(MERGE|SQUASH)_MSG|EDIT_DESCRIPTION")
_HANDED_FILE = re.compile(rf"{_GIT_MESSAGE.pattern}|git-rebase-todo|.*\.(tmp|jjdescription)|\.#.*")
_HANDED_IN_TEMPORARY = re.compile(
    r"(crontab|pass|gopass|git-blob|git-difftool|hg-editor|bash-fc|kubectl-edit|ansible-local|neomutt|mutt)[.-].+|crontab"
)


class Location(NamedTuple):
    folder: Path
    beside_document: bool = False
    instead_of: Path | None = None  # the directory's own folder, if that is not used because git would take its files

    @property
    def dictionary(self) -> Path:
        return self.folder / DICTIONARY

    @property
    def lock(self) -> Path:
        return self.folder / LOCK

    def history(self, document: Path | None) -> Path:
        name = document.name if document and self != _for_no_directory() else UNNAMED
        if len(os.fsencode(name)) > 200:
            name = f"{name[:40]}-{_digest(name)}"
        return self.folder / f"{name}.history"

    @property
    def is_exposed(self) -> bool:
        """Whether git would take what is written here."""
        return self.beside_document and is_exposed(self.folder)

    def for_removing(self) -> "Location":
        """The same place, for taking text out, which is right even where none may be put in."""
        return Location(self.folder) if self.is_exposed else self

    def prepare(self) -> None:
        """Make the folder, now that there is something to keep. Raises OSError."""
        if self.beside_document:
            self._make_beside_document()
        else:
            make_private_dir(self.folder)
        # The data folder gets one too, since some people keep their whole home directory in git.
        is_ours = self.beside_document or self.folder.name != FOLDER
        if is_ours and not os.path.lexists(ignore := self.folder / IGNORE_FILE):
            write_private(ignore, IGNORE_ALL)

    def _make_beside_document(self) -> None:
        if self.is_exposed:  # since it was chosen, as by a pull
            reason = tr("git would now take it; start kakite again", "git の対象になりました。起動し直してください")
            raise OSError(None, reason)
        with contextlib.suppress(FileExistsError):
            os.mkdir(self.folder, 0o700)
        status = os.lstat(self.folder)
        if not _is_own_folder(status):  # it was swapped after it was chosen
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        if status.st_mode & 0o077:
            with contextlib.suppress(OSError):  # some file systems have no modes
                os.chmod(self.folder, 0o700)


def locate(document: Path | None, always_data_folder: bool = False) -> Location:
    """The place for a document, or for an unnamed buffer. Nothing is created."""
    directory = directory_of(document)
    return locate_directory(directory, always_data_folder) if directory else _for_no_directory()


def directory_of(document: Path | None) -> Path | None:
    """The directory whose learning a document uses, if any. For a message of git's, that is the repository's top."""
    if document and _GIT_MESSAGE.fullmatch(document.name):
        return work_tree_of(document.parent)
    if document is None or is_handed_over(document):
        return None
    directory = Path(os.path.realpath(document.parent))
    return directory.parent if directory.name == FOLDER else directory


def locate_directory(directory: Path, always_data_folder: bool = False) -> Location:
    directory = Path(os.path.realpath(directory))
    if always_data_folder or not _can_hold_folder(directory):
        return _in_data_folder(directory)
    beside = Location(directory / FOLDER, beside_document=True)
    return _in_data_folder(directory)._replace(instead_of=beside.folder) if beside.is_exposed else beside


def locations_in_use(directory: Path) -> list[Location]:
    """Each place that has something of a directory's, whichever would be chosen today. Git is not asked."""
    found = []
    if directory.name == UNNAMED and str(directory) == os.path.realpath(_for_no_directory().folder):
        return [_for_no_directory()]  # so that it can be listed and forgotten by its own path
    if os.path.lexists(directory / FOLDER) and _can_hold_folder(directory):
        found.append(Location(directory / FOLDER, beside_document=True))
    if os.path.isdir((elsewhere := _in_data_folder(directory)).folder):
        found.append(elsewhere)
    return found


def _in_data_folder(directory: Path) -> Location:
    return Location(data_dir() / "directories" / f"{directory.name[:40]}-{_digest(directory)}")


def is_handed_over(document: Path) -> bool:
    """Whether this is a file that git, crontab or the like made for $EDITOR.

    A folder under /tmp is an ordinary project unless its name, or the file's, shows the program that made it.
    """
    directory = Path(os.path.realpath(document.parent))
    if _VERSION_CONTROL.intersection(directory.parts) or _HANDED_FILE.fullmatch(document.name):
        return True
    roots = _temporary_roots()
    if directory in roots or directory.parent in roots:
        names = [document.name] if directory in roots else [document.name, directory.name]
        return any(map(_HANDED_IN_TEMPORARY.fullmatch, names))
    return document.name == "crontab" and directory.name.startswith("crontab.")


def is_prose(document: Path) -> bool:
    """Whether a file is in a place for the writer's prose. A password that `pass` hands over is not."""
    directory = Path(os.path.realpath(document.parent))
    is_ours = directory.name == FOLDER or directory.is_relative_to(os.path.realpath(data_dir()))
    return not is_ours and not is_handed_over(document)


def _for_no_directory() -> Location:
    return Location(data_dir() / UNNAMED)


def _temporary_roots() -> set[Path]:
    names = ("/tmp", "/var/tmp", "/dev/shm", os.environ.get("TMPDIR"), os.environ.get("XDG_RUNTIME_DIR"))
    return {Path(os.path.realpath(name)) for name in names if name}


def _can_hold_folder(directory: Path) -> bool:
    if directory in _temporary_roots() or _VERSION_CONTROL.intersection(directory.parts):
        return False
    folder = directory / FOLDER
    try:
        if not os.path.lexists(folder):
            return _is_own_folder(os.stat(directory)) and _is_writable(directory)
        files = [folder / name for name in (DICTIONARY, LOCK) if os.path.lexists(folder / name)]
        return (
            _is_own_folder(os.lstat(folder))
            and _is_writable(folder)
            and all(stat.S_ISREG(os.lstat(file).st_mode) for file in files)
        )
    except OSError:
        return False


def _is_own_folder(status: os.stat_result) -> bool:
    return stat.S_ISDIR(status.st_mode) and status.st_uid == os.geteuid()


def _is_writable(folder: Path) -> bool:
    # The mode is looked at too, because access() lets root write anywhere.
    return os.access(folder, os.W_OK | os.X_OK) and bool(os.stat(folder).st_mode & stat.S_IWUSR)


def _digest(name: str | Path) -> str:
    return hashlib.sha256(os.fsencode(name)).hexdigest()[:16]
