"""Measure kakite beside vim, emacs -nw and Mozc in one run, and print Markdown tables. Linux only.

A peer that is not installed is left out. Run it on an idle machine.
"""

import argparse
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from tools.sets import Row, read_set
from tools.speed import editing, helpers, japanese, learned, mozc
from tools.speed.editing import Program

_MEGABYTE = 1_000_000
_PARTS = ("paint", "echo", "large", "typing", "helper", "convert", "terms", "learned")


def _heading(*cells: str) -> None:
    print(f"\n| {' | '.join(cells)} |\n|{' --- |' * len(cells)}")


def _row(title: str, values: Iterable[float | None]) -> None:
    cells = (
        "" if value is None else f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f}" for value in values
    )
    print(f"| {title} | {' | '.join(cells)} |", flush=True)


def _measure_editing(parts: list[str], programs: dict[str, Program], repeats: int) -> None:
    def each(title: str, measure: Callable[[Program], float]) -> list[float]:
        _row(title, values := [measure(program) for program in programs.values()])
        return values

    _heading("", *programs)
    small = editing.document(10_000)
    if "paint" in parts:
        # Interleaved, so that a busy moment falls on all alike.
        rounds = [
            [editing.bare_import(), *(editing.first_paint(program, small)[0] for program in programs.values())]
            for _ in range(repeats)
        ]
        bare, *paints = map(median, zip(*rounds, strict=True))
        _row("first paint, ms", paints)
        _row(f"... over `import prompt_toolkit` ({bare:.0f} ms)", (paint / bare for paint in paints))
    if "echo" in parts:
        keys, large = 5 * repeats, editing.document(10 * _MEGABYTE)
        base = each("echo in 10 KB, median ms", lambda program: editing.echo(program, small, keys))
        slow = each("echo in 10 MB, median ms", lambda program: editing.echo(program, large, keys))
        _row("... over 10 KB", (a / b for a, b in zip(slow, base, strict=True)))
        each("echo in 10 KB at 200x50, median ms", lambda program: editing.echo(program, small, keys, (200, 50)))
        each("echo in a 20,000-character line, median ms", lambda p: editing.echo(p, editing.long_line(), keys))
    if "large" in parts:
        huge = editing.document(100 * _MEGABYTE)
        times, sizes = zip(*(editing.first_paint(program, huge) for program in programs.values()), strict=True)
        _row("first paint of 100 MB, ms", times)
        _row("... peak memory, MB", sizes)
        each("paste of 1 MB, ms", lambda program: editing.paste(program, _MEGABYTE))


def _measure_japanese(parts: list[str], sentences: list[Row], repeats: int) -> None:
    has_mozc = bool(shutil.which(mozc.HELPER))
    _heading("", "kakite", *["Mozc"] * has_mozc)
    if "typing" in parts:
        typed = japanese.typable(sentences, 2 * repeats)
        runs = [japanese.type_in_kakite(sentences, typed), *([japanese.type_in_mozc(typed)] if has_mozc else [])]
        _row("key while composing, median ms", (median(run.keys) for run in runs))
        _row("key while composing, 99th percentile ms", (quantiles(run.keys, n=100)[-1] for run in runs))
        _row("Space after 40 to 50 kana, median ms", (median(run.spaces) for run in runs))
        _row("... with no pause before it", (median(run.hurried) for run in runs))
        _row("peak memory while converting, MB", (run.megabytes for run in runs))
        _row("... without mapped files, MB", (run.private_megabytes for run in runs))
    if "convert" in parts:
        readings = [row.reading for row in sentences]
        seconds, megabytes = japanese.convert_in_kakite(readings)
        peers = [japanese.convert_in_mozc(readings)] if has_mozc else []
        _row(f"converting {len(readings):,} sentences, with start-up, s", (seconds, *peers))
        _row("... peak memory, MB", (megabytes, *[None] * has_mozc))
        # The same kana in ever longer readings, with no punctuation to cut them at: linear time gives equal figures.
        kana = "".join(char for char in "".join(readings) if "ぁ" <= char <= "ん")[:16_000]
        for length in (50, 250, 1000):
            pieces = [kana[at : at + length] for at in range(0, len(kana), length)]
            seconds, _ = japanese.convert_in_kakite(pieces)
            _row(f"{len(kana):,} kana in readings of {length:,}, s", (seconds, *[None] * has_mozc))


def _measure_helpers(sentences: list[Row], source: Path | None, repeats: int) -> None:
    with TemporaryDirectory() as home:
        if source:
            learned.teach(Path(home), source, helpers.LEARNED)
        runs = helpers.type_in_each(Path(home), japanese.typable(sentences, 2 * repeats))
    _heading("answers to mozc.el", *runs)
    _row("key, median ms", (median(run.keys) for run in runs.values()))
    _row("key, 99th percentile ms", (quantiles(run.keys, n=100)[-1] for run in runs.values()))
    _row("key with no pause before it, median ms", (median(run.hurried) for run in runs.values()))
    _row("Space after 40 to 50 kana, median ms", (median(run.spaces) for run in runs.values()))


def _measure_learned(sentences: list[Row], source: Path, sizes: list[int], repeats: int) -> None:
    _heading("everything on; characters learned", *(f"{size:,}" for size in sizes))
    columns = []
    for size in sizes:
        with TemporaryDirectory() as home:
            learned.teach(Path(home), source, size)
            columns.append(dict(learned.with_everything_on(Path(home), sentences, max(1, repeats // 3))))
    for title in columns[0]:
        _row(title, (column[title] for column in columns))


def _measure_terms(sentences: list[Row]) -> None:
    counts = (0, 20_000)
    _heading("slowest key of the first sentence, ms; terms", *(f"{count:,}" for count in counts))
    for title, delay in (("begun at the first paint", 0), ("begun a second later", 1)):
        _row(title, (median(learned.first_keys(sentences, count, delay) for _ in range(3)) for count in counts))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.speed", description=__doc__)
    parser.add_argument("set", nargs="?", type=Path, help="sentences for the Japanese rows: id, readings, texts")
    parser.add_argument("--only", nargs="+", choices=_PARTS, default=list(_PARTS))
    parser.add_argument("--documents", type=Path, help="prose for a directory to learn, as .txt or .txt.xz")
    parser.add_argument("--sizes", nargs="+", type=int, default=[0, 1_000_000, 3_000_000], help="characters of it")
    parser.add_argument("--repeats", type=int, default=15)
    parser.add_argument("--no-editors", action="store_true", help="leave out Vim and Emacs")
    arguments = parser.parse_args()
    programs = {
        name: program
        for name, program in editing.PROGRAMS.items()
        if name.startswith("kakite") or (not arguments.no_editors and shutil.which(name))
    }
    if {"paint", "echo", "large"} & set(arguments.only):
        _measure_editing(arguments.only, programs, arguments.repeats)
    if arguments.set and {"typing", "convert"} & set(arguments.only):
        _measure_japanese(arguments.only, read_set(arguments.set), arguments.repeats)
    if arguments.set and "helper" in arguments.only:
        _measure_helpers(read_set(arguments.set), arguments.documents, arguments.repeats)
    if arguments.set and "terms" in arguments.only:
        _measure_terms(read_set(arguments.set))
    if arguments.set and arguments.documents and "learned" in arguments.only:
        _measure_learned(read_set(arguments.set), arguments.documents, arguments.sizes, arguments.repeats)


if __name__ == "__main__":
    main()
