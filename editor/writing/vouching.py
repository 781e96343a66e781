"""What the writer has vouched for: their other documents and words, and the findings that they turned down."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from conversion.learning.learner import Learner
from conversion.markup import Document
from conversion.pacing.pause import Pause, carry_on
from conversion.writer.prose import sentences_of
from editor.ime.directory.readonly import describe_file_error, writing_without
from userdata.dictionaries.accepted import Accepted, accepted_file, read_accepted
from userdata.dictionaries.location import Location
from userdata.textfile import TextFileError

if TYPE_CHECKING:
    from conversion.proofreading.manuscript import Writer


class Unstored:
    """What was called right in private mode or outside prose, or could not be stored. It lasts for this run."""

    def __init__(self) -> None:
        self.accepted: set[Accepted] = set()


def writer_of(
    learner: Learner, paths: Iterable[Path], documents: Sequence[Document], pause: Pause = carry_on
) -> "Writer":
    """The writer as known from all but these documents, and any copies of them."""
    from conversion.proofreading.manuscript import Writer

    texts = [sentences_of("\n".join(document.lines), document.syntax, pause) for document in documents]
    registered = {text for index in learner.user_words for text in index.own_texts()}
    return Writer(learner, writing_without(learner, paths, texts, pause), registered)


def accepted_in(locations: Iterable[Location]) -> tuple[set[Accepted], list[str]]:
    """The keys of the findings that were called right, and any problems with their files."""
    accepted, problems = set[Accepted](), []
    for location in locations:
        try:
            accepted |= read_accepted(location)
        except (OSError, TextFileError) as error:
            problems.append(describe_file_error(accepted_file(location), error))
    return accepted, problems
