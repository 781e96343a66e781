"""The terms and choices that a directory borrows from other folders."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from conversion.learning.entries import Choice, Entry, Key, Term
from conversion.pacing.pause import Pause
from editor.ime.directory.folder import LearningFolder
from userdata.textfile import TextFileError

MOST_BORROWED = 5000  # terms and choices


def borrow(directory: Path, folders: Iterable[LearningFolder], pause: Pause) -> dict[Key, Entry]:
    """The first folders count most. One that is the directory's own, but is no longer written, lends all as it is."""
    borrowed: dict[Key, Entry] = {}
    room = MOST_BORROWED
    for folder in folders:
        if room <= 0:
            break
        try:
            entries = folder.entries()
        except (OSError, TextFileError):
            continue  # it is reported when one works in that folder
        if folder.directory != directory:
            entries = _weakened(entries, room, pause)
            room -= len(entries)
        borrowed = {entry.key: entry for entry in entries} | borrowed
    return borrowed


def _weakened(entries: list[Entry], limit: int, pause: Pause) -> list[Entry]:
    """The most used terms and choices, made older and weaker than any of the borrower's own."""
    found = [entry for entry in entries if isinstance(entry, Term | Choice)]
    found.sort(key=lambda entry: (not isinstance(entry, Term) or entry.typed or entry.uses > 1, entry.last_used))
    lent: list[Entry] = []
    for entry in found[-limit:]:
        pause()
        weaker = replace(entry, typed=False) if isinstance(entry, Term) else entry
        lent.append(replace(weaker, last_used=entry.last_used // 2))
    return lent
