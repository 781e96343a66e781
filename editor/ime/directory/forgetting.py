"""Listing the learned documents, and forgetting them, wherever they are kept."""

import contextlib
import math
import os
import re
from collections.abc import Iterable
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from conversion.learning.entries import MOST_CHARACTERS, Term
from conversion.learning.retiring import Traces, taught_only_by, unsupported, unsupported_lines
from conversion.markup import syntax_of
from conversion.pacing.pause import Pause, carry_on
from conversion.script.kana import KANJI_CLASS, compose_kana
from conversion.writer.prose import sentences_of
from editor.ime.directory.folder import LearningFolder, copy_counts, folders_of, history_counts, repository_folders
from editor.ime.directory.learned import under
from editor.ime.directory.readonly import describe_file_error
from editor.ime.directory.updating import Outcome, Renames, remove_entries
from userdata.dictionaries.accepted import remove_accepted
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.documents import document_name
from userdata.dictionaries.folders import MOST_FOLDERS, locations_under
from userdata.dictionaries.history import history_files, read_history, remove_history, update_history
from userdata.dictionaries.location import UNNAMED, Location
from userdata.dictionaries.unfinished import discard_unfinished
from userdata.language import tr
from userdata.places import remove_answers, store_path
from userdata.textfile import TextFileError, explain, printable, read_text

_JAPANESE_RUN = re.compile(f"[ぁ-ゖァ-ヺー{KANJI_CLASS}]{{2,}}")


class Listed(NamedTuple):
    """What one folder keeps of one document."""

    document: str
    characters: int  # of its copy, or of its history if there is no copy
    kept_in: Path
    has_copy: bool
    counts: bool

    def cells(self, directory: Path) -> tuple[str, str, str, str]:
        """Its name, its size, where it is kept and its state. Paths start at `directory` if they are near it."""
        name, place = (printable(_shortened(str(path), directory)) for path in (self.document, self.kept_in))
        return name, tr(f"{self.characters:,} characters", f"{self.characters:,} 文字"), place, self._state()

    def _state(self) -> str:
        if os.path.lexists(self.document):
            notes = [tr("exists", "原本あり")]
        elif os.path.basename(self.document) == UNNAMED:
            notes = [tr("typed in no file", "ファイル外の入力")]
        else:
            notes = [tr("missing", "原本なし")]
        notes += [] if self.has_copy else [tr("history only", "入力履歴のみ")]
        notes += [] if self.counts else [tr("not prose: not used", "文章ではないため不使用")]
        return tr(", ", "、").join(notes)


def _shortened(path: str, directory: Path) -> str:
    relative = os.path.relpath(path, document_name(directory))
    return path if relative.startswith("../../../") else min(relative, path, key=len)


def list_documents(directory: Path) -> list[Listed]:
    """Those that the directory's repository keeps, and those under the directory that any other folder keeps."""
    top = Path(document_name(directory))
    near = repository_folders(top)
    folders = _opened(near | folders_of(top.parents) | locations_under(top, carry_on, MOST_FOLDERS), carry_on)
    counting = _counting(folders)
    found = []
    for folder in folders:
        rows = [
            Listed(document, len(copies[0].text), folder.location.folder, True, copy_counts(copies[0]))
            for document, copies in folder.copies.of.items()
        ]
        copied = set(map(folder.history_of, folder.copies.of))
        for path in history_files(folder.location):
            if path not in copied and (size := sum(len(line.text) for line in read_history(path))):
                document = str(folder.directory / path.stem)
                counts = history_counts(path.stem) or document in counting
                rows.append(Listed(document, size, folder.location.folder, False, counts))
        found += [row for row in rows if folder.location in near or under(str(top), [row.document])]
    return sorted(found)


def forget(directory: Path, paths: Iterable[Path], pause: Pause = carry_on) -> Outcome:
    """Remove all that files, or the files under folders, have taught. They need not exist any more."""
    outcome = Outcome()
    targets = {path: _names_of(path) for path in paths}
    folders = _opened(_places_knowing(directory, [top for tops in targets.values() for top in tops], pause), pause)
    for folder in folders:
        folder.copies.remove_abandoned()
    counting = _counting(folders)
    renames = Renames({document: text for document, text in counting.items() if not os.path.lexists(document)})
    for path, tops in targets.items():
        written = _text_of(path)
        if tops[0] not in counting and (former := renames.former_name(sentences_of(written, syntax_of(path), pause))):
            tops.append(former)
        if not _forget(folders, tops, written, outcome, pause):
            shown = printable(path)
            outcome.problems.append(tr(f"{shown} has not been learned here", f"{shown} はここでは学習していません"))
    return outcome


def _forget(folders: list[LearningFolder], tops: list[str], written: str, outcome: Outcome, pause: Pause) -> bool:
    """Whether anything was found. Copies and histories go last, so that an interrupted run can be repeated."""
    copies = [(folder, document) for folder in folders for top in tops for document in under(top, folder.copies.of)]
    emptied = [folder for folder in folders if any(under(top, [str(folder.directory)]) for top in tops)]
    histories = {path: folder for folder in emptied for path in history_files(folder.location)}
    histories |= {path: folder for folder in folders for top in tops if (path := folder.history_of(top))}
    texts = [copy.text for folder, document in copies for copy in folder.copies.of.get(document, ())]
    names = {document for _, document in copies}
    remaining = [text for document, text in _counting(folders).items() if document not in names]
    unnamed = {path: folder for folder in folders if (path := folder.unnamed_history()) and path not in histories}
    struck = {
        path: unsupported_lines(read_history(path), written + "".join(texts), remaining, pause) for path in unnamed
    }
    gone = Traces(texts, [*chain(*map(read_history, histories), *struck.values())])
    has_found, lost_commits = bool(copies or histories or gone.commits), set(gone.commits)
    for folder in folders:
        if folder in emptied:  # nothing outside it speaks for its entries, unless it learned that itself
            own = [text for document, text in _counting([folder]).items() if document not in names]
            has_found |= _clear(folder, None, Traces(own, []), "", outcome, pause)
        else:
            commits = [line for path, lines in folder.histories().items() if path not in histories for line in lines]
            left = Traces(remaining, [line for line in commits if line not in lost_commits])
            has_found |= _clear(folder, gone, left, written, outcome, pause)
    _clear_searches(gone, Traces(remaining, []), outcome)
    for path, folder in unnamed.items():
        if struck[path]:
            update_history(folder.location.for_removing(), path, (), struck[path])
    for path, folder in histories.items():
        outcome.texts.setdefault(str(folder.directory / path.stem), "")
        remove_history(folder.location, path)
    for folder, document in copies:
        outcome.texts[document] = "".join(copy.text for copy in folder.copies.of.get(document, ()))
        folder.copies.remove(document)
    for folder in folders:
        folder.copies.sync()
    if has_found and written and not (copies or histories):
        outcome.texts[tops[0]] = ""
    return has_found


def _clear(
    folder: LearningFolder, gone: Traces | None, left: Traces, written: str, outcome: Outcome, pause: Pause
) -> bool:
    """Take what has `gone`, or with None all that is not `left`, out of a folder's dictionary and accepted findings.

    `written` is the file itself: earlier releases registered the terms of any file that was opened, and kept no copy.
    """
    location, doomed = folder.location.for_removing(), []
    lost = written + "".join(gone.texts) if gone else ""
    discard_unfinished(location)
    try:
        dictionary = DictionaryFile(location)
        dictionary.reload()
        entries = list(dictionary.entries.values())
        doomed = taught_only_by(entries, gone, left, pause)
        found = [entry for entry in entries if isinstance(entry, Term) and not entry.typed]
        doomed += unsupported(found, written, left.texts, pause)
        remove_entries(dictionary, doomed)
        remove_accepted(location, lambda text: (gone is None or text in lost) and not left.has(text))
    except (OSError, TextFileError) as error:  # the rest can still go
        outcome.problems.append(describe_file_error(location.dictionary, error))
    return bool(doomed)


def _clear_searches(gone: Traces, left: Traces, outcome: Outcome) -> None:
    """What was typed at prompts names no document, so it is known by its Japanese words."""
    try:
        remove_answers(lambda answer: any(gone.has(run) and not left.has(run) for run in _JAPANESE_RUN.findall(answer)))
    except OSError as error:
        outcome.problems.append(f"{printable(store_path())}: {explain(error)}")


def _names_of(path: Path) -> list[str]:
    """A link's copy is under the name of what it leads to, and its history under its own."""
    return list(dict.fromkeys([document_name(path), os.path.normpath(Path(document_name(path.parent), path.name))]))


def _places_knowing(directory: Path, tops: list[str], pause: Pause) -> dict[Location, Path]:
    places: dict[Location, Path] = {}
    starts = [Path(top if os.path.isdir(top) else os.path.dirname(top)) for top in tops]
    for start in dict.fromkeys([Path(document_name(directory)), *starts]):
        places |= repository_folders(start, pause) | folders_of(start.parents)
    for top in tops:
        places |= locations_under(Path(top), pause, None)
    return places


def _opened(places: dict[Location, Path], pause: Pause) -> list[LearningFolder]:
    folders = [LearningFolder(location, directory) for location, directory in places.items()]
    for folder in folders:
        folder.copies.reload(math.inf, pause)
    return folders


def _counting(folders: Iterable[LearningFolder]) -> dict[str, str]:
    copies = (each[0] for folder in folders for each in folder.copies.of.values())
    return {copy.document: copy.text for copy in copies if copy_counts(copy)}


def _text_of(path: Path) -> str:
    with contextlib.suppress(TextFileError):
        if os.path.isfile(path):
            return compose_kana(read_text(path, limit=8 * MOST_CHARACTERS).text)
    return ""
