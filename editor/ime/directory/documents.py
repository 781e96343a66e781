"""A directory's documents: stored as they are opened and saved, and counted on a thread."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from conversion.learning.entries import MOST_CHARACTERS, Entry, HistoryLine, Key
from conversion.learning.learner import Learner
from conversion.learning.retiring import unsupported, unsupported_lines
from conversion.markup import syntax_of
from conversion.writer.library import Counts, difference
from conversion.writer.prose import sentences_of
from editor.ime.directory.pace import Pace
from editor.ime.directory.shelf import Outcome, Shelf
from editor.ime.directory.stores import DirectoryStore, Finish, Store
from editor.ime.host import Host
from editor.text.buffer import Buffer
from userdata.dictionaries.documents import document_name
from userdata.textfile import TextFileError

_ENTRIES_A_STEP = 150
_WORTH_WAITING_FOR = 300_000  # characters, which are counted in less time than the lexicon takes to load
_PATIENCE = 2  # seconds


class Task(NamedTuple):
    """Something to do with the shelf on the thread, and then with its outcome on the host's."""

    learner: Learner
    work: Callable[[Shelf], Outcome]
    then: Callable[[Outcome], object] = lambda outcome: None


class DocumentStore(Store):
    """Unsaved text counts in place of its document, as a *draft*, and is never stored."""

    def __init__(self, host: Host, store: DirectoryStore, shelf: Shelf | None, pace: Pace) -> None:
        """Buffers that belong to no directory have no shelf."""
        super().__init__(host, shelf.documents.folder if shelf else store.location.folder)
        self.shelf, self._store, self._pace = shelf, store, pace
        self.cost = 0.0  # of the latest job, in seconds of processor time
        self._tasks: list[Task] = []
        self._edited: dict[str, tuple[list[str], Path | None]] = {}  # drafts that are still to be read
        self._gone: list[tuple[Learner, str]] = []  # sentences whose terms, choices and commits are still to go
        self._look_around = True
        self._size: int | None = None  # of all the text, known before it is counted
        self._has_waited = False
        self._arriving: deque[tuple[Key, Entry | None]] = deque()
        self._drafts: dict[str, str] = {}  # this and the next are the thread's
        self._borrowed: dict[Key, Entry] = {}

    def is_stale(self) -> bool:
        return self.shelf is not None and self.shelf.is_stale()

    def look_around(self) -> None:
        """Another folder of the repository may have begun to learn."""
        self._look_around = True
        self.sync()

    def do(self, task: Task) -> None:
        self._tasks.append(task)
        self.look_around()

    def keep(self, buffer: Buffer, path: Path, learner: Learner, then: Callable[[str], object]) -> None:
        """Store a buffer that is as its file is. `then` is given the sentences that are new."""
        name, lines = document_name(path), buffer.lines.copy()

        def work(shelf: Shelf) -> Outcome:
            text = self._prose(lines, path)
            old = shelf.documents.store(name, text, shelf.documents.missing())
            added, gone = difference([old], [text], self._pace.pause)
            return Outcome({name: added}, [gone])

        self._edited[name] = ([], path)
        self.do(Task(learner, work, lambda outcome: then(outcome.texts[name])))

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

    def settle(self) -> None:
        if not self.has_read and not self._thread:
            self.sync()
        super().settle()
        self._take_in(len(self._arriving))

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
        tasks, edited, look_around = self._tasks, self._edited, self._look_around
        self._tasks, self._edited, self._look_around = [], {}, False
        library, pause = self._store.memory.library, self._pace.pause
        earlier, gone, self._gone = library.counts, self._gone, []
        if gone:
            self._store.wait(0 if self._store.has_read else _PATIENCE)
            self._store.refresh(0)
        entries = self._store.memory.own() if gone else []
        commits = [list(learner.history.lines) for learner, _ in gone]

        def job() -> Finish:
            started, outcomes, failures = time.thread_time(), [], []
            if self.shelf:
                self.shelf.reload(pause, look_around)
                self._size = self.shelf.size + sum(sum(map(len, lines)) for lines, _ in edited.values())
                for task in tasks:
                    try:
                        outcomes.append((task, task.work(self.shelf)))
                    except (OSError, TextFileError) as error:
                        failures.append(error)
            own, shared = self._texts(edited)
            self._size = sum(map(len, (*own.values(), *shared.values())))
            counts = earlier if self._pace.is_closing else earlier.updated(own.values(), shared.values(), pause)
            lent, left = self._newly_lent(), own.values()
            retired = [
                (learner, unsupported(entries, text, left, pause), unsupported_lines(lines, text, left, pause))
                for (learner, text), lines in zip(gone, commits, strict=True)
            ]
            self.cost = time.thread_time() - started

            def finish() -> None:
                self._take(own, shared, counts, lent)
                for error in failures:
                    self._fail(error)
                for task, outcome in outcomes:
                    task.then(outcome)
                    if text := "".join(outcome.gone):
                        self._gone.append((task.learner, text))
                        self._again = True
                for each in retired:
                    _retire(*each)

            return finish

        return job

    def _texts(self, edited: dict[str, tuple[list[str], Path | None]]) -> tuple[dict[str, str], dict[str, str]]:
        for name, (lines, path) in edited.items():
            self._drafts.pop(name, None)
            self._drafts |= {name: self._prose(lines, path)} if lines else {}
        own, shared = self.shelf.texts() if self.shelf else ({}, {})
        room = MOST_CHARACTERS - sum(len(text) for name, text in own.items() if name not in self._drafts)
        if sum(map(len, self._drafts.values())) <= room:
            own |= self._drafts
        return own, {name: text for name, text in shared.items() if name not in own}

    def _newly_lent(self) -> list[tuple[Key, Entry | None]]:
        old, new = self._borrowed, self.shelf.borrowed if self.shelf else self._borrowed
        self._borrowed = new
        return [] if old is new else [(key, new.get(key)) for key in old | new if old.get(key) != new.get(key)]

    def _take(
        self, own: dict[str, str], shared: dict[str, str], counts: Counts, lent: list[tuple[Key, Entry | None]]
    ) -> None:
        self._store.memory.library.take(own, shared, counts)
        if lent:
            self._arriving.extend(lent)
            self._host.scheduler.idle(self._borrowing())
        for problem in self.shelf.documents.problems[:1] if self.shelf else ():
            if problem not in self._reported:
                self._reported.add(problem)
                self._host.error(problem)


def _retire(learner: Learner, entries: list[Entry], lines: list[HistoryLine]) -> None:
    learner.retire(entries)
    for line in lines:
        learner.forget_line(line)
