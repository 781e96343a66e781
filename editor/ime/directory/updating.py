"""Storing documents as they now stand, and taking out of the other files whatever their old text alone had taught."""

import contextlib
import os
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from conversion.learning.entries import Change, Entry, HistoryLine
from conversion.learning.retiring import unsupported, unsupported_lines, unsupported_readings
from conversion.learning.secrets import prose_without_keys
from conversion.pacing.pause import Pause, carry_on, lines_of
from conversion.writer.library import difference
from conversion.writer.prose import is_document
from editor.ime.directory.folder import LearningFolder
from editor.ime.directory.learned import LearnedDocuments, under
from editor.ime.directory.private import PrivateText
from editor.ime.directory.reading import documents_at, read_prose
from userdata.dictionaries.accepted import remove_accepted
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.documents import document_name
from userdata.dictionaries.history import read_history, remove_history, update_history
from userdata.dictionaries.location import locate
from userdata.dictionaries.unfinished import discard_unfinished
from userdata.language import tr
from userdata.textfile import TextFileError, printable


@dataclass
class Outcome:
    """What came of learning or forgetting some documents."""

    texts: dict[str, str] = field(default_factory=dict)  # by document: as it is now, or was when it was forgotten
    notes: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


class Renames:
    """A new document that has most of a missing one's sentences is that one under another name."""

    def __init__(self, missing: Mapping[str, str]) -> None:
        self._sizes = {document: text.count("\n") for document, text in missing.items()}
        self._document_of = {line: document for document, text in missing.items() for line in lines_of(text)}

    def former_name(self, text: str) -> str | None:
        """Each missing document is given once."""
        shared = Counter(map(self._document_of.get, lines_of(text))) if self._sizes else Counter()
        for document, count in shared.most_common():
            if document in self._sizes and 2 * count > self._sizes[document]:
                del self._sizes[document]
                return document
        return None


class Update:
    """Use it in a `with` block, whose end takes out what was lost, even after an interruption."""

    def __init__(
        self,
        documents: LearnedDocuments,
        pause: Pause = carry_on,
        private: PrivateText | None = None,
        drafts: Iterable[str] = (),
    ) -> None:
        """`private` text is not stored. Like `drafts`, the text of unsaved buffers, it still speaks for its terms."""
        self._documents, self._pause, self._private = documents, pause, private
        self._missing = documents.missing()
        self._renames = Renames({document: documents.texts[document] for document in self._missing})
        self._gone: dict[str, str] = {}  # sentences, by document
        self._unstored = list(drafts)

    def __enter__(self) -> "Update":
        return self

    def __exit__(self, *_: object) -> None:
        documents = self._documents
        documents.sync()
        if gone := {document: text for document, text in self._gone.items() if text}:
            folders = documents.all_folders()
            outer = (each[0].text for folder in folders[len(documents.folders) :] for each in folder.copies.of.values())
            left = [*documents.texts.values(), *outer, *self._unstored]
            above = {directory for document in gone for directory in Path(document).parents}
            for folder in folders:
                # Those that lend nothing and lie apart are not read for this. `forget` goes through them too.
                may_know = folder is documents.own or folder.directory in above or folder.dictionary.entries
                if may_know and not folder.location.is_exposed:  # what a clone ships changes only when asked
                    _retire(folder, gone, left, self._pause)

    def put(self, document: str, prose: str, take_over: bool = False) -> tuple[str, str]:
        """Store a document. Returns the text that was stored, and those of its sentences that are new."""
        documents, pause = self._documents, self._pause
        text = whole = prose_without_keys(prose, pause)
        former = None if document in documents.texts else self._renames.former_name(whole)
        old = documents.texts.get(former or document, "")
        if self._private and (text := self._private.left_out_of(whole, old)) != whole:
            self._unstored.append(whole)
        replaced = documents.store(former, "") if former else []
        replaced += documents.store(document, text, not is_document(Path(document)), take_over)
        if former:
            self._move_history(former, document)
        self._gone[document] = self._gone.get(document, "") + "".join(
            difference([each], [whole], pause)[1] for each in replaced if each != whole
        )
        return text, "" if old == text else difference([old], [text], pause)[0]

    def prune(self, document: str, prose: str) -> None:
        """Take out of a document's copy the sentences that it no longer has, and put none in."""
        old, now = self._documents.texts.get(document, ""), set(lines_of(prose, self._pause))
        text = ""
        for line in lines_of(old, self._pause):
            text += f"{line}\n" if line in now or line in prose else ""
        if text != old:
            self._unstored.append(prose)
            self.put(document, text)

    def learn(
        self, paths: list[Path], encoding: str | None = None, show: Callable[[int, int], object] = lambda done, total: 0
    ) -> Outcome:
        """Read files and folders, and `show` how many files are done. One bad file does not stop the others.

        A folder's documents that are no longer there are forgotten. Raises OSError if nothing can be stored.
        """
        outcome, files = Outcome(), list(documents_at(paths))
        for done, (path, is_named) in enumerate(files):
            show(done, len(files))
            document = document_name(path)
            try:
                text = self.put(document, read_prose(path, encoding, self._pause), take_over=True)[0]
            except TextFileError as error:
                outcome.problems.append(str(error))
                continue
            if text:
                outcome.texts[document] = text
            elif is_named:
                outcome.notes.append(tr("No Japanese prose: ", "日本語の文章がありません: ") + printable(path))
        for folder in filter(os.path.isdir, paths):
            for document in under(document_name(folder), self._missing):
                self._gone[document] = "".join(self._documents.store(document, ""))
        return outcome

    def _move_history(self, former: str, document: str) -> None:
        location = locate(Path(document), self._documents.always_data_folder)
        for folder in self._documents.all_folders():
            if (path := folder.history_of(former)) and not folder.location.is_exposed:
                update_history(location, location.history(Path(document)), read_history(path))
                remove_history(folder.location, path)


def _retire(folder: LearningFolder, gone: Mapping[str, str], left: Collection[str], pause: Pause) -> None:
    """The histories change last, since they are what tells of the re-cuts."""
    lost = "".join(gone.values())
    paths = {path: text for document, text in gone.items() if (path := folder.history_of(document))}
    paths |= {path: lost for path in [folder.unnamed_history()] if path}
    struck = {path: unsupported_lines(read_history(path), text, left, pause) for path, text in paths.items()}
    try:
        entries = folder.entries()
    except (OSError, TextFileError):
        entries = []  # it is reported when one works in that folder
    lines = {line for each in struck.values() for line in each}

    @cache
    def kept() -> list[HistoryLine]:
        return [line for each in folder.histories().values() for line in each if line not in lines]

    doomed = unsupported(entries, lost, left, pause, cache(lambda: "".join([line.text for line in kept()])))
    if lines:
        doomed += unsupported_readings(entries, lines, kept())
    remove_entries(folder.dictionary, doomed)
    with contextlib.suppress(TextFileError):  # proofreading reports it
        remove_accepted(folder.location, lambda text: text in lost and not any(text in each for each in left))
    for path, lines_struck in struck.items():
        update_history(folder.location, path, (), lines_struck)
    discard_unfinished(folder.location)


def remove_entries(dictionary: DictionaryFile, entries: list[Entry]) -> None:
    if entries:
        dictionary.sync({entry.key: Change(entry, None) for entry in entries})
