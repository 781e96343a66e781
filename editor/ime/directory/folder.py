"""One folder of learned files, and how to find those that may know a document."""

import os
from collections.abc import Iterable
from pathlib import Path

from conversion.learning.entries import Entry, HistoryLine
from conversion.pacing.pause import Pause, carry_on
from conversion.writer.prose import is_document
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.documents import Copies, Copy, document_name
from userdata.dictionaries.folders import MOST_FOLDERS, locations_under, repository_of
from userdata.dictionaries.history import history_files, read_history
from userdata.dictionaries.location import UNNAMED, Location, is_prose, locations_in_use


class LearningFolder:
    """A directory's `.kakite`, or its stand-in in the data folder."""

    def __init__(self, location: Location, directory: Path) -> None:
        self.location, self.directory = location, directory
        self.copies = Copies(location, directory)
        self.dictionary = DictionaryFile(location)  # it is read when `entries` is first called

    def entries(self) -> list[Entry]:
        """Raises OSError or TextFileError."""
        self.dictionary.reload()
        return list(self.dictionary.entries.values())

    def histories(self) -> dict[Path, list[HistoryLine]]:
        return {path: read_history(path) for path in history_files(self.location)}

    def history_of(self, document: str) -> Path | None:
        """Where it is, if it is here: a history is kept by the document's own directory."""
        folder, name = os.path.split(document)
        if folder == str(self.directory) and os.path.lexists(path := self.location.history(Path(name))):
            return path
        return None

    def unnamed_history(self) -> Path | None:
        """That of the Emacs helper, whose commits may have gone into any document."""
        return self.history_of(str(self.directory / UNNAMED))


def folders_of(directories: Iterable[Path]) -> dict[Location, Path]:
    return {location: directory for directory in directories for location in locations_in_use(directory)}


def repository_folders(directory: Path, pause: Pause = carry_on) -> dict[Location, Path]:
    """Those of the directory and of the rest of its git repository, the nearest first."""
    found = folders_of([directory])
    if root := repository_of(directory):
        found |= locations_under(root, pause, MOST_FOLDERS)
    return dict(sorted(found.items(), key=lambda item: len(Path(os.path.relpath(item[1], directory)).parts)))


def is_learned_unasked(path: Path) -> bool:
    """Whether a file is known to be prose. A link counts only if what it leads to is, too."""
    return is_document(path) and is_document(Path(document_name(path))) and is_prose(path)


def was_named(path: Path) -> bool:
    """Whether the writer has asked for this file to be learned, though it is not prose. A clone cannot ask."""
    name = document_name(path)
    return any(
        (copy := Copies(location, directory).look_up(name, most_bytes=0)) and copy.is_named and not location.is_exposed
        for location, directory in folders_of(Path(name).parents).items()
    )


def copy_counts(copy: Copy) -> bool:
    """Earlier releases also copied files that are not prose. Those are kept, and not used."""
    return copy.is_named or is_document(Path(copy.document))


def history_counts(name: str) -> bool:
    """By its document's name. One that was too long for a file name has lost its suffix to a checksum."""
    is_shortened = len(name) == 57 and name[40] == "-"
    return name == UNNAMED or is_shortened or is_document(Path(name))
