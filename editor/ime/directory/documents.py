"""A directory's documents: stored as they are opened and saved, and counted on a thread."""

import contextlib
import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from conversion.learning.entries import MOST_CHARACTERS, Entry, Key
from conversion.learning.secrets import prose_without_keys
from conversion.markup import syntax_of
from conversion.pacing.giving_way import give_way, giving_way
from conversion.storage.mapping import release_pages
from conversion.types import ConversionError
from conversion.writer.library import Library
from conversion.writer.prose import sentences_of
from editor.ime import warmup
from editor.ime.directory.forgetting import forget
from editor.ime.directory.learned import LearnedDocuments
from editor.ime.directory.pace import Pace
from editor.ime.directory.private import PrivateText
from editor.ime.directory.stores import DirectoryStore, Finish, Store
from editor.ime.directory.updating import Outcome, Update
from editor.ime.host import Host
from userdata.dictionaries.documents import Copies, document_name
from userdata.textfile import TextFileError

_ENTRIES_A_STEP = 150
_WORTH_WAITING_FOR = 300_000  # characters, which are counted in less time than the lexicon takes to load
_PATIENCE = 2  # seconds

Then = Callable[[Outcome], object]


class _Task(NamedTuple):
    work: Callable[[LearnedDocuments], Outcome]  # on the thread
    then: Then  # on the host's


class DocumentStore(Store):
    """Unsaved text counts in place of its document, as a *draft*, and is never stored."""

    def __init__(
        self, host: Host, store: DirectoryStore, learned: LearnedDocuments | None, pace: Pace, private: PrivateText
    ) -> None:
        """Buffers that belong to no directory have no `learned` documents."""
        super().__init__(host, learned.own.copies.folder if learned else store.location.folder)
        self.learned, self._store, self._pace, self.private_text = learned, store, pace, private
        self.cost = 0.0  # of the latest job, in seconds of processor time
        self.tidies = False  # whether the next job removes what a killed writer left behind
        self.completes = False  # whether jobs also index the text for completion
        self._tasks: list[_Task] = []
        self._edited: dict[str, tuple[list[str], Path | None]] = {}  # drafts that are still to be read
        self._look_around = True
        self._size: int | None = None  # of all the text, known before it is counted
        self._has_waited = False
        self._arriving: deque[tuple[Key, Entry | None]] = deque()
        self._drafts: dict[str, str] = {}  # this and the next are the thread's
        self._borrowed: dict[Key, Entry] = {}

    def is_stale(self) -> bool:
        return self.learned is not None and self.learned.is_stale()

    def settle(self) -> None:
        if not self.has_read and not self._thread:
            self.sync()
        super().settle()
        self._take_in(len(self._arriving))

    def look_around(self) -> None:
        """Another folder of the repository may have begun to learn."""
        self._look_around = True
        self.sync()

    def do(self, work: Callable[[LearnedDocuments], Outcome], then: Then) -> None:
        """`work` runs on the thread, and `then` on the host's."""
        self._tasks.append(_Task(work, then))
        self.look_around()

    def keep(self, lines: list[str], path: Path, then: Callable[[str], object]) -> None:
        """Store text that is as its file is. `then` is given the sentences that are new."""
        name, lines = document_name(path), lines.copy()

        def work(learned: LearnedDocuments) -> Outcome:
            with self._update(learned) as update:
                return Outcome({name: update.put(name, self._prose(lines, path))[1]})

        self._edited[name] = ([], path)
        self.do(work, lambda outcome: then(outcome.texts[name]))

    def prune(self, lines: list[str], path: Path) -> None:
        """Like `keep`, for private mode: what was deleted goes, and nothing is added."""
        name, lines = document_name(path), lines.copy()

        def work(learned: LearnedDocuments) -> Outcome:
            if name in learned.texts:
                with self._update(learned) as update:
                    update.prune(name, self._prose(lines, path))
            return Outcome()

        self._edited[name] = ([], path)
        self.do(work, lambda outcome: None)

    def learn(self, path: Path, then: Then) -> None:
        """Store a file, or the documents under a folder."""

        def work(learned: LearnedDocuments) -> Outcome:
            with self._update(learned) as update:
                return update.learn([path])

        self.do(work, then)

    def forget(self, path: Path, then: Then) -> None:
        self.do(lambda learned: forget(learned.directory, [path], self._pace.pause), then)

    def draft(self, name: str, lines: list[str], path: Path | None) -> None:
        """With no lines, the stored document counts again."""
        self._edited[name] = (lines.copy(), path)
        self.sync()

    def catch_up(self) -> None:
        """The first conversion waits for a small directory. A large one is used once it is ready."""
        if not self._has_waited:
            self._has_waited, until = True, time.monotonic() + _PATIENCE
            with self._pace.hurrying():
                while (self._size or 0) < _WORTH_WAITING_FOR and time.monotonic() < until and not self.wait(0.005):
                    pass
            self._take_in(10 * _ENTRIES_A_STEP)

    def _update(self, learned: LearnedDocuments) -> Update:
        return Update(learned, self._pace.pause, self.private_text, self._drafts.values())

    def _prose(self, lines: list[str], path: Path | None) -> str:
        if sum(map(len, lines)) > 2 * MOST_CHARACTERS:
            return ""  # a log or a dump
        return sentences_of("\n".join(lines), syntax_of(path or ""), self._pace.pause)

    def _take_in(self, count: int) -> None:
        self._store.memory.borrow(dict(self._arriving.popleft() for _ in range(min(count, len(self._arriving)))))

    def _borrowing(self) -> Iterator[None]:
        while self._arriving:
            self._take_in(_ENTRIES_A_STEP)
            yield

    def _job(self) -> Callable[[], Finish]:
        tasks, edited, look_around, tidies = self._tasks, self._edited, self._look_around, self.tidies
        self._tasks, self._edited, self._look_around, self.tidies = [], {}, False, False
        memory, learned, pause = self._store.memory, self.learned, self._pace.pause
        earlier, is_first = memory.library.counts, not self.has_read

        def job() -> Finish:
            started, outcomes, failures = time.thread_time(), [], []
            if learned:
                learned.reload(pause, look_around)
                self._size = learned.size + sum(sum(map(len, lines)) for lines, _ in edited.values())
            for copies in self._all_copies() if tidies else ():
                copies.remove_abandoned()
            self._read_drafts(edited)
            for task in tasks:
                try:
                    assert learned, "text that belongs to no directory is never stored"
                    outcomes.append((task, task.work(learned)))
                    learned.reload(pause, look_around=False)
                except (OSError, TextFileError) as error:
                    failures.append(error)
            own, shared = self._texts()
            self._size = sum(map(len, (*own.values(), *shared.values())))
            counts = earlier if self._pace.is_closing else earlier.updated(own.values(), shared.values(), pause)
            # At first that takes a second for a million characters, and conversion should not wait for it.
            is_indexed = self._index(memory.library, [*shared.values(), *own.values()], later=is_first)
            lent = self._newly_lent()
            uncounted = learned.uncounted(pause) if learned and look_around else None
            self.cost = time.thread_time() - started

            def finish() -> None:
                memory.library.take(own, shared, counts)
                self._again |= not is_indexed
                if uncounted is not None:
                    memory.mute(uncounted)
                self._take(lent)
                for error in failures:
                    self._fail(error)
                for task, outcome in outcomes:
                    task.then(outcome)
                if outcomes:
                    self._store.tell_of_diversion()
                    self._store.sync()  # they may have taken lines out of its files

            return finish

        return job

    def _index(self, library: Library, texts: list[str], later: bool) -> bool:
        """False if it is left to the next job. It gives way to a save, which must not be lost by quitting."""
        if not (self.completes and texts) or self._pace.is_closing:
            return True
        from conversion.completion.texts import texts_of

        def pause() -> None:
            self._pace.pause()
            give_way()
            release_pages()  # rare words are looked up all over the lexicon

        with contextlib.suppress(ConversionError), giving_way(lambda: self._pace.is_closing or bool(self._tasks)):
            index = texts_of(library)
            index.is_prepared_elsewhere = True
            if later:
                return False
            warmup.wait()
            index.prepare(texts, pause)
        return True

    def _all_copies(self) -> list[Copies]:
        if self.learned:
            return [folder.copies for folder in self.learned.folders]
        return [Copies(self._store.location, self._store.location.folder)]

    def _read_drafts(self, edited: dict[str, tuple[list[str], Path | None]]) -> None:
        for name, (lines, path) in edited.items():
            self._drafts.pop(name, None)
            if lines:
                stored = self.learned.texts.get(name, "") if self.learned else ""
                prose = prose_without_keys(self._prose(lines, path), self._pace.pause)
                self._drafts[name] = self.private_text.left_out_of(prose, stored)

    def _texts(self) -> tuple[dict[str, str], dict[str, str]]:
        own, shared = self.learned.own_and_shared() if self.learned else ({}, {})
        room = MOST_CHARACTERS - sum(len(text) for name, text in own.items() if name not in self._drafts)
        if sum(map(len, self._drafts.values())) <= room:
            own |= self._drafts
        return own, {name: text for name, text in shared.items() if name not in own}

    def _newly_lent(self) -> list[tuple[Key, Entry | None]]:
        old, new = self._borrowed, self.learned.borrowed if self.learned else self._borrowed
        self._borrowed = new
        return [] if old is new else [(key, new.get(key)) for key in old | new if old.get(key) != new.get(key)]

    def _take(self, lent: list[tuple[Key, Entry | None]]) -> None:
        if lent:
            self._arriving.extend(lent)
            self._host.scheduler.idle(self._borrowing())
        for problem in self.learned.own.copies.problems[:1] if self.learned else ():
            if problem not in self._reported:
                self._reported.add(problem)
                self._host.error(problem)
