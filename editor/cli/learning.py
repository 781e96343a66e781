"""What `kakite dict learn` and `kakite dict list` show of documents."""

import gc
import sys
from pathlib import Path

from editor.cli.output import Progress
from editor.ime.directory.direct import DirectLearner
from editor.ime.directory.forgetting import list_documents
from editor.ime.directory.reading import files_read, learned_summary, share_done
from userdata.language import tr


def learn(learner: DirectLearner, paths: list[Path], encoding: str | None) -> tuple[str, list[str]]:
    """Returns what was done, and what could not be."""
    reading, learning = Progress(files_read), Progress(share_done)

    def show_text(done: int, total: int) -> None:
        if not done:
            reading.clear()
        learning.show(done, total)

    gc.disable()  # the work makes millions of objects and no cycles, so collecting would only take a quarter of it
    try:
        try:
            outcome = learner.learn_files(paths, encoding, reading.show, show_text)
        finally:
            gc.enable()
            reading.clear()
            learning.clear()
    except KeyboardInterrupt:
        kept = tr("Stopped; the same command goes on from here", "中止しました。同じコマンドで続きから学習します")
        print(kept, file=sys.stderr)
        raise
    for note in outcome.notes:
        print(note, file=sys.stderr)
    return learned_summary(outcome.texts.values()), outcome.problems


def listing(directory: Path, search: str) -> list[str]:
    rows = (row.cells(directory) for row in list_documents(directory))
    return ["\t".join(cells) for cells in rows if search in cells[0]]
