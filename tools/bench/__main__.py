"""Measure kakite on one writer's documents, beside Mozc if it is installed. Needs `pip install '.[bench]'`.

The documents are read in the order of their names. The earlier part is learned. The rest gets readings from Sudachi,
and a simulated typist writes it, mends it and commits it. Everything is done in a temporary folder, which is removed.
"""

import argparse
import json
import os
import re
import shutil
import sys
from collections.abc import Iterable, Iterator
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

from conversion.markup import syntax_of
from conversion.writer.prose import is_document, sentences_of
from tools.bench import typist
from tools.bench.labelling import Paragraph, paragraphs_of
from tools.bench.protocol import MOZC, Helper
from userdata.textfile import TextFileError, printable, read_text

_STYLES = ("phrases", "watching", "glancing")
_LARGEST_FILE = 40_000_000  # bytes
_MARKS = str.maketrans("，．()!?:０１２３４５６７８９", "、。（）！？：0123456789")
_SPACE = re.compile("[ \u3000](?![A-Za-z])|(?<![A-Za-z])[ \u3000]")  # but for one between Latin words
_FEWEST = 200  # characters to type
_COLUMNS = ("Errors, %", "Stops to mend in 1,000", "Keys a character", "Saved by watching, %", "by glancing, %")


def _typable(text: str) -> str:
    return _SPACE.sub("", text.translate(_MARKS))


def sentences_in(folder: Path) -> Iterator[str]:
    """In the marks that the typist has keys for. One that is repeated comes once, or it would be learned by heart."""
    seen = set()
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if is_hidden or not (path.is_file() and is_document(path)):
            continue
        try:
            text = sentences_of(read_text(path, limit=_LARGEST_FILE).text, syntax_of(path))
        except TextFileError as error:
            print(f"left out: {error}", file=sys.stderr)
            continue
        for sentence in _typable(text).splitlines():
            if sentence not in seen:
                seen.add(sentence)
                yield sentence


def prepare(folder: Path, later: int, work: Path) -> Path:
    """Write the files that the typist reads. The later part is never more than a third of the text."""
    sentences = list(sentences_in(folder))
    sizes = list(accumulate(map(len, reversed(sentences))))
    cut = len(sentences) - sum(size <= min(later, sizes[-1] // 3) for size in sizes)
    (work / "writer.earlier.txt").write_text("".join(f"{each}\n" for each in sentences[:cut]), "utf-8")
    if _write(paragraphs_of(sentences[cut:]), path := work / "writer.typing.jsonl") < _FEWEST:
        raise SystemExit(f"{printable(folder)} has too little Japanese prose to measure on")
    return path


def _write(paragraphs: Iterable[Paragraph], path: Path) -> int:
    paragraphs = list(paragraphs)
    path.write_text("".join(json.dumps(each, ensure_ascii=False) + "\n" for each in paragraphs), "utf-8")
    return sum(len(text) for each in paragraphs for bunsetsu in each for _, text in bunsetsu)


def taught_mozc(earlier: str, work: Path) -> Path:
    """The home of a Mozc that has typed, mended and committed the text. It has no other way to learn one."""
    (home := work / "mozc").joinpath("work").mkdir(parents=True)
    work.chmod(0o755)  # under root, Mozc runs as another user
    sentences = _typable(earlier).replace("。", "。\n").splitlines()
    _write(paragraphs_of(sentences), path := work / "earlier.typing.jsonl")
    typist.write_all(path, typist.Teacher(Helper([MOZC], home), "sentences"))
    return home


def report(title: str, path: Path, command: str, learn: list[str], profile: Path | None = None) -> None:
    plain, *taking = (typist.measure(path, [command], learn, style, profile).figures() for style in _STYLES)
    saved = [f"{100 * (1 - each['keys'] / plain['keys']):.1f}" for each in taking]
    cells = (title, f"{plain['errors']:.2f}", f"{plain['mends']:.1f}", f"{plain['keys']:.2f}", *saved)
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.bench", description=__doc__)
    parser.add_argument("writer", type=Path, help="a folder, or NAME.typing.jsonl with NAME.earlier.txt beside it")
    parser.add_argument("--later", type=int, default=10_000, metavar="N", help="characters to type; default: 10,000")
    parser.add_argument("--no-mozc", action="store_true", help="leave out Mozc")
    options = parser.parse_args()
    if not (options.writer.is_dir() or (options.writer.is_file() and options.writer.name.endswith(".typing.jsonl"))):
        parser.error(f"{printable(options.writer)} is neither a folder nor a typing file")
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    if not shutil.which("kakite-emacs-helper"):
        parser.error("install kakite in this environment first")
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        work = Path(folder)
        path = prepare(options.writer, options.later, work) if options.writer.is_dir() else options.writer
        earlier = path.with_name(path.name.replace("typing.jsonl", "earlier.txt")).read_text("utf-8")
        print(f"| {len(earlier):,} earlier characters | {' | '.join(_COLUMNS)} |\n|{' --- |' * (len(_COLUMNS) + 1)}")
        report("kakite, after learning", path, "kakite-emacs-helper", ["kakite", "dict", "learn"])
        report("kakite, with nothing learned", path, "kakite-emacs-helper", [])
        if not options.no_mozc and shutil.which(MOZC):
            report("Mozc, taught", path, MOZC, [], taught_mozc(earlier, work))
            report("Mozc", path, MOZC, [])


if __name__ == "__main__":
    main()
