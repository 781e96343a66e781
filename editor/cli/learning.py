"""`kakite dict learn` and `kakite dict forget`: a directory takes in documents, or gives them up."""

import sys
from collections.abc import Sequence
from pathlib import Path

from conversion.learning.learner import Learner
from conversion.learning.retiring import unsupported
from editor.cli.output import Progress
from editor.ime.directory.reading import forgotten_summary, learned_summary, share_done, with_progress
from editor.ime.directory.readonly import shelf_of
from editor.ime.directory.shelf import Outcome, Shelf


def learn(learner: Learner, directory: Path, paths: Sequence[Path], encoding: str | None) -> tuple[str, list[str]]:
    """Returns what was done, and what could not be."""
    shelf = _open(directory)
    outcome = shelf.learn(paths, encoding)
    _finish(learner, shelf, outcome)
    if texts := list(dict.fromkeys(outcome.texts.values())):
        from conversion.converter import Converter

        progress = Progress(share_done)
        try:
            learner.register_terms(with_progress(texts, progress.show), Converter().read)
        finally:
            progress.clear()
    return learned_summary(outcome.texts.values()), outcome.problems


def forget(learner: Learner, directory: Path, paths: Sequence[Path]) -> tuple[str, list[str]]:
    shelf = _open(directory)
    outcome = shelf.forget(paths)
    _finish(learner, shelf, outcome)
    return forgotten_summary(len(outcome.texts)), outcome.problems


def _open(directory: Path) -> Shelf:
    shelf = shelf_of(directory)
    shelf.documents.reload()
    for problem in shelf.documents.problems:
        print(problem, file=sys.stderr)
    return shelf


def _finish(learner: Learner, shelf: Shelf, outcome: Outcome) -> None:
    for note in outcome.notes:
        print(note, file=sys.stderr)
    learner.retire(unsupported(learner.memory.own(), "".join(outcome.gone), shelf.documents.texts.values()))
