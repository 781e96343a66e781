"""Dictionaries kept in step with their files by a thread, so that no key waits for the disk."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path

from conversion.learning.entries import Entry, HistoryLine, Key
from conversion.learning.history import History
from conversion.learning.memory import Memory
from conversion.learning.secrets import looks_like_key
from conversion.learning.userwords import WordIndex
from editor.ime.directory.folder import history_counts
from editor.ime.directory.readonly import describe_file_error, describe_problems, notice_of_diversion, open_index
from editor.ime.host import Host
from userdata.dictionaries.common import Problem, Signature, signature
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.history import HistoryFiles
from userdata.dictionaries.location import Location
from userdata.dictionaries.personal import WordFile
from userdata.textfile import TextFileError

Finish = Callable[[], None]

_ENTRIES_A_STEP = 150
_QUICK_BYTES = 64 << 10  # so much is read and indexed in about a hundredth of a second


class Store:
    """Runs one job at a time on a thread, and finishes each on the host's."""

    def __init__(self, host: Host, path: Path) -> None:
        self._host = host
        self._path = path
        self._thread: threading.Thread | None = None
        self._finish: Finish = lambda: None
        self._again = False
        self.has_read = False  # its first job is over
        self._failure = ""  # a failure is shown once, however often it recurs
        self._failed_on: Signature | None = None
        self._reported: set[str] = set()

    def is_stale(self) -> bool:
        """Whether the file has changed since it was read."""
        raise NotImplementedError

    def _job(self) -> Callable[[], Finish]:
        """Gather what the thread needs. The job returned runs there, and returns what to do afterwards."""
        raise NotImplementedError

    def sync(self) -> None:
        if self._thread:
            self._again = True
        else:
            self._again = False
            self._thread = threading.Thread(target=self._run, args=(self._job(),), daemon=True)
            self._thread.start()

    def refresh(self, patience: float | None) -> None:
        """Take in what others have written, waiting at most `patience` seconds for it."""
        self.wait(0)
        failed_on_this = self._failure and self._failed_on == signature(self._path)
        if not self._thread and not failed_on_this and self.is_stale():
            self.sync()
            self.wait(patience)

    def settle(self) -> None:
        """Wait until all is read and taken in, however long that takes."""
        self.wait(None)
        self.refresh(None)

    def wait(self, seconds: float | None) -> bool:
        """Finish the jobs under way, giving each this long. False if one is still running."""
        while self._thread:
            self._thread.join(seconds)
            if self._thread.is_alive():
                return False
            self._thread, self.has_read = None, True
            self._finish()
            if self._again:
                self.sync()
        return True

    def _run(self, job: Callable[[], Finish]) -> None:
        thread = threading.current_thread()
        try:
            finish = job()
        except Exception as error:
            failure = error
            self._finish = lambda: self._fail(failure)
        else:
            self._finish = finish

        def collect() -> None:
            thread.join()  # it has nothing left to do
            self.wait(0)

        self._host.scheduler.call_from_thread(collect)

    def _fail(self, error: Exception) -> None:
        self._failed_on = signature(self._path)
        if not isinstance(error, OSError | TextFileError):
            self._host.report(error)
        elif (message := describe_file_error(self._path, error)) != self._failure:
            self._failure = message
            self._host.error(message)

    def _report(self, problems: list[Problem]) -> None:
        if any(problem.line not in self._reported for problem in problems):
            self._reported = {problem.line for problem in problems}
            self._host.error(describe_problems(self._path, problems))


class DirectoryStore(Store):
    def __init__(self, host: Host, location: Location, former: list[Location]) -> None:
        """The histories in the directory's `former` places are read too."""
        super().__init__(host, location.dictionary)
        self.location = location
        self.memory = Memory(host.settings.shorthand_limit)
        self._file = DictionaryFile(location)
        self.histories: dict[Path, History] = {}
        self._history_files = HistoryFiles(location, history_counts, former)
        self._history: dict[Path, tuple[list[HistoryLine], list[HistoryLine]]] = {}
        self._arriving: deque[tuple[Key, Entry | None]] = deque()  # read from the file, and not yet in the memory
        self._only_reads = False  # the latest job

    def is_stale(self) -> bool:
        return self._file.is_stale() or bool(self._history_files.unread())

    @property
    def is_loading(self) -> bool:
        return not self.has_read or bool(self._arriving)

    def is_quick(self) -> bool:
        """Whether a key can afford to wait until all is read."""
        unread = [*self._history_files.unread().values(), signature(self._path)]
        return sum(found[1] for found in unread if found) < _QUICK_BYTES

    def history_at(self, path: Path) -> History:
        self._history_files.wanted |= {path}
        return self.histories.setdefault(path, History())

    def _take_histories(self, read: dict[Path, History]) -> None:
        for path, history in read.items():
            added, removed = self._history.get(path, ((), ()))  # since the file was read
            for line in added:
                history.add(line)
            for line in removed:
                history.remove(line)
            self.histories.setdefault(path, history).become(history)

    def refresh(self, patience: float | None) -> None:
        if self._only_reads:  # a job that saves is not waited for, since it brings little and waits for the disk
            self.wait(patience)
        super().refresh(patience)
        self._take_in(len(self._arriving))

    def catch_up(self) -> Iterator[None]:
        """Short steps, after which the memory has all that was read."""
        while self._arriving:
            self._take_in(_ENTRIES_A_STEP)
            yield

    def _take_in(self, count: int) -> None:
        self.memory.load(dict(self._arriving.popleft() for _ in range(min(count, len(self._arriving)))))

    def tell_of_diversion(self) -> None:
        if notice := notice_of_diversion(self.location):
            self._host.message(notice)

    def note(self, history: Path, added: HistoryLine | None, removed: HistoryLine | None) -> None:
        for lines, line in zip(self._history.setdefault(history, ([], [])), (added, removed), strict=True):
            if line:
                lines.append(line)

    def _job(self) -> Callable[[], Finish]:
        self._take_in(len(self._arriving))
        changes, history, self._history = self.memory.take_unsaved(), self._history, {}
        self._only_reads = not (changes or history)

        def job() -> Finish:
            stored = self._file.sync(changes)
            failure: Exception | None = None
            for path, (added, removed) in history.items():
                try:
                    self._history_files.update(path, added, removed)
                except (OSError, TextFileError) as error:
                    failure = error
            read = {
                path: History(line for line in lines if not looks_like_key(line.text))
                for path, lines in self._history_files.read().items()
            }
            # The index of terms takes the last that it is given for the latest.
            arrived = sorted(stored.items(), key=lambda item: item[1].last_used if item[1] else 0)

            def finish() -> None:
                self._take_histories(read)
                if stored:
                    self._arriving.extend(arrived)
                    self._host.scheduler.idle(self.catch_up())
                self._report(self._file.problems)
                if failure:
                    self._fail(failure)
                elif changes or history:
                    self._failure = ""
                    self.tell_of_diversion()

            return finish

        return job


class WordStore(Store):
    """One file of the personal dictionary, whose index it keeps in `indexes` unless it has no words."""

    def __init__(self, host: Host, file: WordFile, indexes: list[WordIndex], write_index: bool) -> None:
        super().__init__(host, file.path)
        self._write_index = write_index
        self._file = file
        self._indexes = indexes
        self._index = WordIndex()
        self._signature: Signature | None = None

    def is_stale(self) -> bool:
        return signature(self._file.path) != self._signature

    def _job(self) -> Callable[[], Finish]:
        self._signature = signature(self._file.path)

        def job() -> Finish:
            index = open_index(self._file, self._write_index)

            def finish() -> None:
                others = [each for each in self._indexes if each is not self._index]
                self._indexes[:] = filter(None, [*others, index] if self._file.bulk else [index, *others])
                self._index = index
                self._report(self._file.problems)

            return finish

        return job
