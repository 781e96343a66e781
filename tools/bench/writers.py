"""Score how well kakite learns one writer.

usage: python -m tools.bench.writers WRITER.tsv... --run 'kakite' [--only PART] [--errors FILE]

A new directory learns WRITER.earlier.txt by `dict learn`. Then come three parts:

shorthand     WRITER.shorthand.txt holds a reading with one recurring term cut short, the full reading, the term and
              the text. The figure is the share that `convert --shorthand` gets right, of those right in full.
proofreading  `check` reads the later sentences as written, and again with one homophone planted in each. The figures
              are the share of planted ones that it finds, and its false alarms in 10,000 characters as written.
sentences     The later sentences are converted in order, each after its document so far. Finished documents are
              learned about every 50 sentences.
"""

import argparse
import os
import random
import re
import shlex
import subprocess
import tempfile
from itertools import groupby
from pathlib import Path

from tools.bench.score import score
from tools.sets import read_set, same_ends

Wrong = list[tuple[str, str, str]]


class Directory:
    def __init__(self, command: list[str], home: str) -> None:
        self.command, self.path, self.documents = command, Path(home, "work"), 0
        self.env = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")} | {"HOME": home}
        self.path.mkdir()

    def run(self, *words: str, given: str = "", check: bool = True) -> list[str]:
        return subprocess.run(
            [*self.command, *words, "--directory", str(self.path)],
            input=given,
            env=self.env,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            check=check,
        ).stdout.splitlines()

    def learn(self, text: str) -> None:
        self.documents += 1
        path = self.path / f"{self.documents}.txt"
        path.write_text(text, "utf-8")
        self.run("dict", "learn", str(path))

    def convert(self, lines: list[str], *flags: str) -> list[str]:
        return self.run("convert", *flags, given="".join(f"{line}\n" for line in lines))

    def misconversions(self, lines: list[str]) -> list[tuple[int, int]]:
        """Line and column, from 0, of each that `check` reports."""
        path = self.path / "draft.txt"
        path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
        found = (
            re.search(r":(\d+):(\d+): misconversion: ", line) for line in self.run("check", str(path), check=False)
        )
        return [(int(match[1]) - 1, int(match[2]) - 1) for match in found if match]


def shorthand(directory: Directory, path: Path) -> tuple[dict[str, float], Wrong]:
    rows = [line.split("\t") for line in path.with_suffix(".shorthand.txt").read_text("utf-8").splitlines()]
    right = [row for row, out in zip(rows, directory.convert([row[1] for row in rows]), strict=True) if out == row[3]]
    outputs = directory.convert([row[0] for row in right], "--shorthand")
    wrong = [(row[0], row[3], out) for row, out in zip(right, outputs, strict=True) if out != row[3]]
    return {"shorthand": 100 - 100 * len(wrong) / max(1, len(right)), "of": len(right)}, wrong


def swapped_kanji(text: str, rival: str) -> int | None:
    """Where a rival has other kanji in place of one run of the text's kanji, if that is the only difference."""
    start, end = same_ends(text, rival)
    return start if all(re.fullmatch("[一-鿿]+", each[start : len(each) - end]) for each in (text, rival)) else None


def proofreading(directory: Directory, path: Path) -> tuple[dict[str, float], Wrong]:
    rows = [line.replace("|", "").split("\t")[1:] for line in path.read_text("utf-8").splitlines()]
    rng, planted = random.Random(0), []
    for (_, text), rivals in zip(
        rows, directory.convert([reading for reading, _ in rows], "--nbest", "30"), strict=True
    ):
        if close := [(rival, at) for rival in rivals.split("\t") if (at := swapped_kanji(text, rival)) is not None][:3]:
            planted.append((text, *rng.choice(close)))
    found = directory.misconversions([rival for _, rival, _ in planted])
    missed = [
        ("missed", text, rival)
        for number, (text, rival, at) in enumerate(planted)
        if not any(line == number and abs(column - at) <= 3 for line, column in found)
    ]
    alarms = [
        ("false alarm", rows[line][1], str(column)) for line, column in directory.misconversions([t for _, t in rows])
    ]
    return {
        "found": 100 - 100 * len(missed) / len(planted),
        "false_alarms": 10_000 * len(alarms) / sum(len(text) for _, text in rows),
    }, missed + alarms


def sentences(directory: Directory, path: Path) -> tuple[dict[str, float], Wrong]:
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    lines, texts, outputs = [], [], []
    for _, document in groupby(rows, key=lambda row: row[0]):
        context = ""
        for _, reading, text in document:
            lines.append(f"{context}\t{reading.replace('|', '')}")
            texts.append(text.replace("|", ""))
            context += texts[-1]
        if (start := len(outputs)) + 50 <= len(lines) or len(lines) == len(rows):
            outputs += directory.convert(lines[start:])
            directory.learn("\n".join(texts[start:]) + "\n")
    wrong = [
        (line.split("\t")[1], text, out) for line, text, out in zip(lines, texts, outputs, strict=True) if out != text
    ]
    return score(read_set(path), outputs), wrong


def measure(path: Path, command: list[str], only: str | None = None) -> tuple[dict[str, float], Wrong]:
    figures: dict[str, float] = {}
    wrong: Wrong = []
    with tempfile.TemporaryDirectory() as home:
        directory = Directory(command, home)
        directory.learn(path.with_suffix(".earlier.txt").read_text("utf-8"))
        for part in (shorthand, proofreading, sentences):  # only the last one learns the later text
            if only in (None, part.__name__):
                found, missed = part(directory, path)
                figures |= found
                wrong += missed
    return figures, wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("writers", nargs="+", type=Path)
    parser.add_argument("--run", required=True)
    parser.add_argument("--only", choices=("shorthand", "proofreading", "sentences"))
    parser.add_argument("--errors", type=argparse.FileType("w", encoding="utf-8"), help="write wrong rows here")
    args = parser.parse_args()
    for path in args.writers:
        figures, wrong = measure(path, shlex.split(args.run), args.only)
        print(f"{path.stem:14}", *(f"{name}={value:.2f}" for name, value in figures.items()), flush=True)
        for row in wrong if args.errors else ():
            print(*row, sep="\t", file=args.errors)


if __name__ == "__main__":
    main()
