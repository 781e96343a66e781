"""Time `kakite dict learn` beside an earlier commit of kakite, in processor seconds, and print a Markdown table."""

import argparse
import resource
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from tools.models.corpus import read
from tools.session import KAKITE, ROOT, environment

_CHAPTER = 20_000  # characters in a file

Files = dict[str, str]


def _cases(texts: list[Path], size: int, counts: list[int]) -> Iterator[tuple[str, Files]]:
    for path in texts:
        text = read(path)[:size]
        chapters = {f"{at}.txt": text[at : at + _CHAPTER] for at in range(0, len(text), _CHAPTER)}
        yield f"{path.name}, {len(text):,} characters", chapters
    for count in counts:
        yield f"{count:,} files of one line", {f"{n}.txt": f"これは{n}番目の会議の記録です。\n" for n in range(count)}


def _learn(source: Path, files: Files) -> tuple[float, set[str]]:
    """The processor seconds, with start-up, that the kakite at `source` takes, and the terms that it keeps."""
    with TemporaryDirectory() as home:
        (folder := Path(home, "documents")).mkdir()
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8")
        variables = environment(Path(home)) | {"PYTHONPATH": str(source)}
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([*KAKITE, "dict", "learn", "."], cwd=folder, env=variables, capture_output=True, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        dictionary = folder / ".kakite/dictionary.txt"
        lines = dictionary.read_text("utf-8").splitlines() if dictionary.exists() else []
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return seconds, {line.split("\t")[1] for line in lines if not line.startswith("#")}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.speed.learning", description=__doc__)
    parser.add_argument("texts", nargs="*", type=Path, help="prose, as .txt or .txt.xz")
    parser.add_argument("--against", default="4cc5fd1", metavar="COMMIT")
    parser.add_argument("--size", type=int, default=100_000, help="characters of each text")
    parser.add_argument("--files", nargs="*", type=int, default=[1000, 4000], help="numbers of one-line files")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with TemporaryDirectory() as earlier:
        archive = subprocess.run(["git", "archive", arguments.against], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive.stdout, check=True)
        sources = (ROOT, Path(earlier))
        for source in sources:  # so that neither is timed while Python compiles it
            _learn(source, {"a.txt": "準備運動をする。\n"})
        print(f"| processor seconds | now | {arguments.against} | ratio | its terms kept |\n|{' --- |' * 5}")
        for title, files in _cases(arguments.texts, arguments.size, arguments.files):
            # Interleaved, so that a busy moment falls on both alike.
            rounds = [[_learn(source, files) for source in sources] for _ in range(arguments.repeats)]
            now, then = (median(seconds for seconds, _ in runs) for runs in zip(*rounds, strict=True))
            (_, ours), (_, theirs) = rounds[0]
            kept = f"{len(ours & theirs):,} of {len(theirs):,}"
            print(f"| {title} | {now:.2f} | {then:.2f} | {now / then:.2f} | {kept} |", flush=True)


if __name__ == "__main__":
    main()
