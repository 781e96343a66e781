"""Score a kana-kanji converter on test sets.

usage: python -m tools.bench.score SET.tsv... --run 'COMMAND' [--kanji-rate P] [--errors FILE] [--json]

COMMAND reads one reading a line and prints one conversion a line. A set's row is: document id,
reading, text, with `|` after each bunsetsu but the last. Matching is strict: a valid other
spelling (事 for こと) counts as wrong, for every converter alike.
"""

import argparse
import json
import random
import shlex
import subprocess
import sys
import time
from pathlib import Path

from tools.sets import Row, bunsetsu_right, clauses_right, error_rate, read_set


def score(rows: list[Row], outputs: list[str]) -> dict[str, float]:
    exact = sum(row.text == output for row, output in zip(rows, outputs, strict=True))
    return {
        "char_error": error_rate(rows, outputs),
        "bunsetsu": bunsetsu_right(rows, outputs),
        "clause": clauses_right(rows, outputs),
        "sentence": 100 * exact / len(rows),
    }


def mixed(readings: list[str], surfaces: list[str], rate: float, rng: random.Random) -> str:
    """Write each bunsetsu as its final text with probability `rate`, else in kana."""
    return "".join(s if rng.random() < rate else r for r, s in zip(readings, surfaces, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sets", nargs="+", type=Path)
    parser.add_argument("--run", required=True)
    parser.add_argument("--kanji-rate", type=float, default=0.0, help="share of bunsetsu given as final text")
    parser.add_argument("--errors", type=argparse.FileType("w", encoding="utf-8"), help="write wrong rows here")
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    for path in args.sets:
        rows = read_set(path)
        rng = random.Random(0)
        inputs = [mixed(readings, surfaces, args.kanji_rate, rng) for _, readings, surfaces in rows]
        started = time.perf_counter()
        done = subprocess.run(
            shlex.split(args.run), input="\n".join(inputs) + "\n", stdout=subprocess.PIPE, encoding="utf-8", check=False
        )
        elapsed = time.perf_counter() - started
        outputs = done.stdout.splitlines()
        if done.returncode or len(outputs) != len(rows):
            sys.exit(f"{path.name}: exit status {done.returncode}, {len(outputs)} lines for {len(rows)} readings")
        figures = score(rows, outputs)
        figures["ms_per_sentence"] = 1000 * elapsed / len(rows)
        if args.json:
            print(json.dumps({"set": path.stem, **figures}))
        else:
            print(f"{path.stem:14} n={len(rows)}", *(f"{k}={v:.2f}" for k, v in figures.items()), flush=True)
        for given, row, output in zip(inputs, rows, outputs, strict=True):
            if args.errors and output != row.text:
                print(given, row.text, output, sep="\t", file=args.errors)


if __name__ == "__main__":
    main()
