"""Score a proofreader on real typos, and count its alarms in finished prose.

usage: python -m tools.bench.typos TYPOS.tsv [--prose FILE...] --run 'kakite check' [--errors FILE]

A row of TYPOS.tsv is a source, a commit, and a line of Markdown before and after a commit that mended a typo.
About one row in seven is a rewording that no proofreader could call wrong. Nothing is learned first.
COMMAND gets a file's name, and prints FILE:LINE:COLUMN: ..., counting characters from 1.

found     the share of typos with a finding that starts at most six characters before, which the mended line lacks
alarms    findings in 10,000 characters of the mended lines, and of the first 30,000 characters of each --prose file.
          Those of the kinds `spelling` and `style` are neither hits nor alarms. A few alarms are real typos too.
"""

import argparse
import os
import re
import shlex
import subprocess
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from tools.sets import same_ends

Wrong = list[tuple[str, str, str]]


def findings(command: list[str], lines: list[str]) -> dict[int, list[tuple[int, str]]]:
    """Columns from 0 and messages, by the index of the line."""
    with tempfile.TemporaryDirectory() as home:
        path = Path(home, "text.md")
        path.write_text("\n\n".join(lines) + "\n", "utf-8")
        env = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")} | {"HOME": home}
        done = subprocess.run([*command, str(path)], env=env, capture_output=True, encoding="utf-8")
    if done.returncode > 1:
        raise SystemExit(done.stderr)
    found = defaultdict(list)
    for line, column, message in re.findall(r"text\.md:(\d+):(\d+): (?!spelling:|style:)(.*)", done.stdout):
        found[(int(line) - 1) // 2].append((int(column) - 1, message))
    return found


def change(before: str, after: str) -> tuple[int, int, str]:
    start, tail = same_ends(before, after)
    wrong, right = before[start : len(before) - tail], after[start : len(after) - tail]
    kind = "katakana" if re.search("[ァ-ヶー]", wrong + right) else "kanji" if re.search("[一-鿿]", wrong) else "kana"
    if kind != "katakana" and not (wrong and right):
        kind = "extra" if wrong else "missing"
    return start, start + len(wrong), kind


def alarms(found: dict[int, list[tuple[int, str]]], lines: list[str]) -> tuple[float, Wrong]:
    wrong = [
        ("alarm", lines[n][max(0, at - 15) : at + 15], message) for n, each in found.items() for at, message in each
    ]
    return 10_000 * len(wrong) / sum(map(len, lines)), wrong


def measure(path: Path, prose: list[Path], command: list[str]) -> tuple[dict[str, float], Wrong]:
    before, after = map(
        list, zip(*(line.split("\t")[2:] for line in path.read_text("utf-8").splitlines()), strict=True)
    )
    faulty, mended = findings(command, before), findings(command, after)
    rate, wrong = alarms(mended, after)
    hits, sizes = Counter[str](), Counter[str]()
    for n, pair in enumerate(zip(before, after, strict=True)):
        start, end, kind = change(*pair)
        old, new = (sum(start - 6 <= at <= end + 2 for at, _ in each[n]) for each in (faulty, mended))
        sizes.update(["found", kind])
        hits.update(["found", kind] * (old > new))
        wrong += [("missed", *(line[max(0, start - 15) : end + 15] for line in pair))] * (old <= new)
    figures = {name: 100 * hits[name] / size for name, size in sizes.most_common()} | {"alarms": rate}
    for each in prose:
        lines = [line for line in each.read_text("utf-8")[:30_000].splitlines() if line]
        figures[f"alarms:{each.name.split('.')[0]}"], more = alarms(findings(command, lines), lines)
        wrong += more
    return figures, wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("typos", type=Path)
    parser.add_argument("--prose", nargs="*", type=Path, default=[])
    parser.add_argument("--run", required=True)
    parser.add_argument("--errors", type=argparse.FileType("w", encoding="utf-8"), help="write misses and alarms here")
    args = parser.parse_args()
    figures, wrong = measure(args.typos, args.prose, shlex.split(args.run))
    print(*(f"{name}={value:.1f}" for name, value in figures.items()))
    for row in wrong if args.errors else ():
        print(*row, sep="\t", file=args.errors)


if __name__ == "__main__":
    main()
