"""Proofreading a long manuscript on several cores."""

import contextlib
import gc
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

from conversion.proofreading.proofreader import Notes, Proofreader
from conversion.storage.mapping import keep_below

# Characters that make a process worth its start. It has to fill its own caches, which takes about half a second.
_SHARE_OF_FILES, _SHARE_OF_ONE_FILE = 15_000, 100_000
_MOST_PROCESSES = 8
_MOST_MEMORY = 260 << 20  # bytes, with room to 300 MB for what is read between two looks
_BETWEEN_LOOKS = 0.005  # seconds

_reader: Proofreader  # a forked process finds it here, so that it need not be pickled


class MemoryWatch:
    """A pause that keeps each process within its memory."""

    def __init__(self) -> None:
        self._due = 0.0

    def __call__(self) -> None:
        if (now := time.monotonic()) > self._due:
            self._due = now + _BETWEEN_LOOKS
            keep_below(_MOST_MEMORY)


def read_all(reader: Proofreader, show: Callable[[int, int], None]) -> Notes:
    """`show` is told how many parts are done, and how many there are."""
    batches, notes = reader.batches(range(len(reader.sentences))), Notes()
    size = sum(len(sentence.text) for sentence in reader.sentences)
    share = _SHARE_OF_FILES if len(reader.manuscript.documents) > 1 else _SHARE_OF_ONE_FILE
    done = 0
    if (processes := min(_cores(), size // share, _MOST_PROCESSES)) > 1:
        # Where processes cannot be had, or one is killed, this one does what is left.
        with contextlib.suppress(OSError, NotImplementedError, BrokenExecutor):
            for found in _in_processes(reader, batches, processes):
                notes |= found
                show(done := done + 1, len(batches))
    for index in range(done, len(batches)):
        show(index, len(batches))
        notes |= reader.read(batches[index])
    return notes


def _cores() -> int:
    """Those that a forked process may use. The libraries of macOS do not survive a fork."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1


def _in_processes(reader: Proofreader, batches: list[list[int]], count: int) -> Iterator[Notes]:
    global _reader
    _reader = reader
    yield reader.read(batches[0])  # loads the models, which the others then share
    gc.freeze()
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("fork"), _start, (os.getpid(),))
    try:
        yield from pool.map(_read, batches[1:])
    finally:
        pool.shutdown(cancel_futures=True)


def _start(parent: int) -> None:
    """Leave C-c to the parent, and do not outlive it."""

    def watch(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGALRM, watch)
    signal.setitimer(signal.ITIMER_REAL, 1, 1)


def _read(batch: list[int]) -> Notes:
    return _reader.read(batch)
