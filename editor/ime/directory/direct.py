"""A directory as `kakite dict` opens it: with no thread, so that each change is saved or fails at once."""

import hashlib
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from conversion.learning.entries import Entry, Key, Term
from conversion.learning.extraction import Found
from conversion.learning.finding import TermFinder, add_up
from conversion.learning.learner import Learner
from conversion.learning.memory import Memory
from conversion.pacing.pause import carry_on, in_steps, lines_of
from conversion.types import Word
from editor.ime.directory.folder import LearningFolder
from editor.ime.directory.learned import LearnedDocuments
from editor.ime.directory.lending import borrow
from editor.ime.directory.readonly import notice_of_diversion
from editor.ime.directory.updating import Outcome, Update
from userdata.dictionaries import unfinished
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.location import Location, locate_directory
from userdata.settings import Settings

Show = Callable[[int, int], object]  # is told how much is done, and how much there is

_MOST_PARTS = 150_000  # of stretches, that the reader remembers: about 60 MB
_FIRST_SAVE = 1.0  # seconds of work until the terms found so far are saved
_LONGEST_WAIT = 16.0  # the time between saves grows up to this, so that saving is a small share of the work


class DirectLearner(Learner):
    """Its methods raise OSError and TextFileError."""

    def __init__(self, directory: Path, settings: Settings, warn: Callable[[str], object]) -> None:
        super().__init__(Memory(settings.shorthand_limit))
        self.private, self._warn = settings.private, warn
        self._directory, self._in_data_folder = directory, settings.learning_location == "data-folder"
        self._location = locate_directory(directory, self._in_data_folder)
        self._file = DictionaryFile(self._location)
        self._save()
        for problem in self._file.problems:
            warn(problem.describe(self._location.dictionary))
        self._former: dict[Key, Entry] = {}  # of a `.kakite` that git would take, which is only read
        if former := self._location.instead_of:
            self._former = borrow(directory, [LearningFolder(Location(former), directory)], carry_on)
            self.memory.borrow(self._former)

    def stored_terms(self) -> list[Term]:
        """With any that are kept but not used."""
        entries = self._former | {entry.key: entry for entry in self.memory.own()}
        terms = (entry for entry in entries.values() if isinstance(entry, Term))
        return [term for term in terms if self.memory.get(term.key) or not self.memory.forgotten.under(term.text)]

    def changed(self, added: object = None, removed: object = None) -> None:
        self._save()
        self._tell_of_diversion()

    def learn_files(self, paths: list[Path], encoding: str | None, show_files: Show, show_text: Show) -> Outcome:
        """Store documents, and register their terms. What an interrupted run has finished is not done again."""
        documents = LearnedDocuments(self._directory, self._location, self._in_data_folder)
        documents.reload()
        for folder in documents.folders:
            folder.copies.remove_abandoned()
        for problem in documents.own.copies.problems:
            self._warn(problem)
        finished = self._read_finished()  # before a changed document discards it
        with Update(documents) as update:
            outcome = update.learn(paths, encoding, show_files)
        self._save()
        if outcome.texts:
            self._tell_of_diversion()
            self._register(list(in_steps(dict.fromkeys(outcome.texts.values()))), finished, show_text)
        return outcome

    def _register(self, passages: Sequence[str], finished: dict[str, list[Found]], show: Show) -> None:
        from conversion.ranking.stretch_reader import StretchReader

        digests = [hashlib.sha256(passage.encode()).hexdigest()[:32] for passage in passages]
        unfinished.begin_unfinished(self._location, ((each, finished[each]) for each in digests if each in finished))
        finder, totals = TermFinder(StretchReader(_MOST_PARTS).read), dict[str, Found]()
        known = {term.text for term in self.memory.terms} | {mark.text for mark in self.memory.forgotten}
        done, size = 0, sum(map(len, passages))
        wait, saved_at = _FIRST_SAVE, time.monotonic()
        try:
            for digest, passage in zip(digests, passages, strict=True):
                show(done, size)
                if (found := finished.get(digest)) is None:
                    found = finder.terms_in(lines_of(passage))
                    unfinished.add_unfinished(self._location, (digest, found))
                add_up(totals, found)
                done += len(passage)
                if done < size and time.monotonic() > saved_at + wait:
                    self._register_most_used(totals, known)
                    wait, saved_at = min(4 * wait, _LONGEST_WAIT), time.monotonic()
        finally:
            self._register_most_used(totals, known)
        unfinished.discard_unfinished(self._location)

    def _register_most_used(self, totals: dict[str, Found], known: set[str]) -> None:
        """Beside the terms that were `known` before, register only as many as the dictionary's limit would keep.

        Of those used equally often it keeps the later. The result does not depend on when this was called before.
        """
        new = sorted((each for each in totals.values() if each.text not in known), key=lambda each: each.uses or 1)
        wanted = known.union(each.text for each in new[-self.memory.term_limit :])
        for term in [term for term in self.memory.terms if not term.typed and term.text in totals]:
            if term.text not in wanted:
                self.memory.put(term.key, None)
        self.register_found(each for each in totals.values() if each.text in wanted)

    def _read_finished(self) -> dict[str, list[Found]]:
        finished = {}
        for record in unfinished.read_unfinished(self._location):
            try:
                digest, rows = record
                finished[str(digest)] = [_found(*row) for row in rows]
            except (TypeError, ValueError):
                continue  # that passage is read again
        return finished

    def _save(self) -> None:
        """Also take in what others have written."""
        stored = self._file.sync(self.memory.take_unsaved())
        self.memory.load({key: self._file.entries[key] for key in self._file.entries if key in stored} | stored)

    def _tell_of_diversion(self) -> None:
        if notice := notice_of_diversion(self._location):
            self._warn(notice)


def _found(reading: str, text: str, words: list[list[str]], uses: int, by_ruby: bool = False) -> Found:
    """Raises TypeError or ValueError if a row is damaged."""
    if not (reading and text and str.isprintable(reading + text)):
        raise ValueError(text)
    parts = tuple(Word(str(r), str(t), int(a), int(b), int(c)) for r, t, a, b, c in words)
    return Found(reading, text, parts, int(uses), bool(by_ruby))
