"""Reading the dictionaries without an editor, and wording what is wrong with them."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from conversion.learning.learner import Learner
from conversion.learning.userwords import INDEX_VERSION, WordIndex, compile_words
from conversion.pacing.pause import Pause, carry_on
from userdata.dictionaries.common import Problem
from userdata.dictionaries.documents import document_name
from userdata.dictionaries.folders import note_told, was_told
from userdata.dictionaries.location import Location, locate_directory
from userdata.dictionaries.personal import WordFile
from userdata.language import tr
from userdata.settings_file import load_settings
from userdata.textfile import TextFileError, explain, printable

if TYPE_CHECKING:
    from conversion.writer.writing import Writing


def writing_without(
    learner: Learner, paths: Iterable[Path], texts: Iterable[str] = (), pause: Pause = carry_on
) -> "Writing | None":
    """What the directory's other documents say, since a word does not vouch for itself. Writes nothing.

    Copies of these files are left out too, as are documents whose `sentences_of` is among `texts`.
    """
    library = learner.memory.library
    rest = library.without(map(document_name, paths), texts)
    rest.take(rest.texts, rest.shared, library.counts.updated(rest.texts.values(), rest.shared.values(), pause))
    return rest.writing()


def location_of(directory: Path) -> Location:
    """Where the editor keeps a directory's dictionary, under the user's settings."""
    return locate_directory(directory, load_settings()[0].learning_location == "data-folder")


def open_index(file: WordFile, write: bool = True) -> WordIndex:
    return WordIndex(file.index(compile_words, INDEX_VERSION, write), file.bulk)


def describe_file_error(path: Path, error: OSError | TextFileError) -> str:
    if isinstance(error, TextFileError):
        return str(error)
    cause, name = explain(error), printable(path)
    return tr(f"Cannot use the dictionary: {cause}: {name}", f"辞書を読み書きできません: {cause}: {name}")


def notice_of_diversion(location: Location) -> str:
    """Empty unless text was just put in the data folder to keep it from git, and the writer has not heard of that."""
    if not location.instead_of or was_told(location.instead_of) or not location.folder.exists():
        return ""
    note_told(location.instead_of)
    shown = printable(location.folder)
    return tr(
        f"git would take files in .kakite, so learning goes to the data folder: {shown}",
        f".kakite は git の対象になるため、学習結果はデータフォルダーに保存します: {shown}",
    )


def describe_problems(path: Path, problems: Sequence[Problem]) -> str:
    """One line, with the numbers near its start, where a narrow screen still shows them."""
    numbers = ", ".join(str(problem.number) for problem in problems[:8]) + (", …" if len(problems) > 8 else "")
    name, reason = printable(Path(path.parent.name, path.name)), problems[0].reason
    lines = "lines" if len(problems) > 1 else "line"
    return tr(
        f"{name}: {lines} {numbers} damaged, kept: {reason}",
        f"{name}: {numbers} 行目を読めません（行は残します）: {reason}",
    )
