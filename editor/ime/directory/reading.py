"""Reading documents to learn them, and the words for how that goes, for the editor and the command line alike."""

from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path

from conversion.learning.entries import MOST_CHARACTERS
from conversion.markup import syntax_of
from conversion.pacing.pause import Pause, carry_on, lines_of
from conversion.writer.prose import is_document, sentences_of
from userdata.dictionaries.folders import files_under
from userdata.language import tr
from userdata.textfile import TextFileError, printable, read_text

_LARGEST_FILE = 8 * MOST_CHARACTERS  # bytes


def documents_at(paths: Iterable[Path]) -> Iterator[tuple[Path, bool]]:
    """Each file and each folder's documents, and whether it was named itself."""
    for path in paths:
        if path.is_dir():
            yield from ((each, False) for each in files_under(path) if is_document(each))
        else:
            yield path, True


def read_prose(path: Path, encoding: str | None = None, pause: Pause = carry_on) -> str:
    """Raises TextFileError."""
    found = read_text(path, limit=_LARGEST_FILE, encoding=encoding)
    if found.rivals:
        name, options = printable(path), ", ".join(each.name for each in (found.encoding, *found.rivals))
        raise TextFileError(
            tr(
                f"{name}: the encoding could be any of {options}; name it with kakite dict learn --encoding",
                f"{name}: 文字コードを決められません（{options}）。kakite dict learn --encoding で指定してください",
            )
        )
    return sentences_of(found.text, syntax_of(path), pause)


def with_progress(texts: Collection[str], show: Callable[[int, int], object]) -> Iterator[str]:
    """Each sentence of the texts. `show` is told how many of their characters are done."""
    done, total = 0, sum(map(len, texts))
    for sentence in (line for text in texts for line in lines_of(text)):
        show(done, total)
        done += len(sentence) + 1
        yield sentence


def share_done(done: int, total: int) -> str:
    share = f"{100 * done // max(total, 1)}%"
    return tr(f"Learning: {share} of {total:,} characters", f"学習中: {total:,} 文字の {share}")


def files_read(done: int, total: int) -> str:
    return tr(f"Reading: {done:,} of {total:,} files", f"読み込み中: {total:,} ファイル中 {done:,}")


def learned_summary(texts: Collection[str]) -> str:
    count, characters = len(texts), sum(map(len, texts))
    return tr(
        f"Learned {count:,} document{'s' * (count != 1)} ({characters:,} characters)",
        f"{count:,} 件の文書（{characters:,} 文字）を学習しました",
    )


def forgotten_summary(count: int) -> str:
    return tr(f"Forgot {count:,} document{'s' * (count != 1)}", f"{count:,} 件の文書を忘れました")
