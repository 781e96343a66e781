"""Score how a converter forgives typing slips.

usage: python -m tools.bench.slips SET.tsv... --run 'COMMAND' [--rows N] [--errors FILE]

COMMAND reads the keys as typed, a line at a time, and prints one conversion a line. Each sentence is
typed cleanly, and again with a slip. `clean` is the share of sentences converted right. Each other figure
is the share of those that are still right with the slip: `single-n` types ん as one n where that is
ambiguous (konnichiha, kinyoubi), and the rest change one letter.
"""

import argparse
import random
import re
import shlex
import subprocess
from pathlib import Path

ROWS = {
    "": "あいうえお",
    "k": "かきくけこ",
    "s": "さしすせそ",
    "t": "たちつてと",
    "n": "なにぬねの",
    "h": "はひふへほ",
    "m": "まみむめも",
    "y": "や_ゆ_よ",
    "r": "らりるれろ",
    "w": "わ___を",
    "g": "がぎぐげご",
    "z": "ざじずぜぞ",
    "d": "だぢづでど",
    "b": "ばびぶべぼ",
    "p": "ぱぴぷぺぽ",
    "x": "ぁぃぅぇぉ",
    "xy": "ゃ_ゅ_ょ",
}
KEYS = {kana: head + vowel for head, row in ROWS.items() for kana, vowel in zip(row, "aiueo", strict=True)}
KEYS |= {kana + small: KEYS[kana][0] + KEYS[small][1:] for kana in "きしちにひみりぎじびぴ" for small in "ゃゅょ"}
KEYS |= {
    "ふぁ": "fa",
    "ふぃ": "fi",
    "ふぇ": "fe",
    "ふぉ": "fo",
    "てぃ": "thi",
    "でぃ": "dhi",
    "しぇ": "sye",
    "じぇ": "je",
    "ちぇ": "tye",
    "ゔ": "vu",
    "ん": "N",
    "っ": "Q",
    "ー": "-",
    "、": ",",
    "。": ".",
    "・": "/",
    "「": "[",
    "」": "]",
}
KANA = re.compile("|".join(sorted(KEYS, key=len, reverse=True)))
KEYBOARD = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
SLIPS = ("single-n", "neighbour", "dropped", "doubled", "swapped")


def typed(reading: str, n: str = "nn") -> str:
    keys = re.sub("Q([bcdfghjkprstvwyz])", r"\1\1", KANA.sub(lambda kana: KEYS[kana[0]], reading)).replace("Q", "xtu")
    return re.sub("N(?=[aiueony])", n, keys).replace("N", "n")


def slipped(reading: str, kind: str, rng: random.Random) -> str:
    keys = typed(reading)
    if kind == "single-n":
        return typed(reading, "n")
    at = rng.choice([pair.start() for pair in re.finditer("(?=[a-z]{2})", keys)] or [0])
    key, after = keys[at], keys[at + 1 : at + 2]
    beside = [
        row[i] for row in KEYBOARD if key in row for i in (row.index(key) - 1, row.index(key) + 1) if 0 <= i < len(row)
    ]
    pair = {
        "neighbour": rng.choice(beside or [key]) + after,
        "dropped": after,
        "doubled": key * 2 + after,
        "swapped": after + key,
    }
    return keys[:at] + pair[kind] + keys[at + 2 :]


def measure(path: Path, command: list[str], count: int) -> tuple[dict[str, float], list[tuple[str, str, str]]]:
    def convert(lines: list[str]) -> list[str]:
        return subprocess.run(
            command, input="".join(f"{line}\n" for line in lines), stdout=subprocess.PIPE, encoding="utf-8", check=True
        ).stdout.splitlines()

    rows = [line.replace("|", "").split("\t")[1:] for line in path.read_text("utf-8").splitlines()[:count]]
    right = [row for row, out in zip(rows, convert([typed(r) for r, _ in rows]), strict=True) if out == row[1]]
    rng = random.Random(0)
    cases = [
        (kind, keys, text)
        for number, (reading, text) in enumerate(right)
        for kind in (SLIPS[0], SLIPS[1 + number % 4])
        if (keys := slipped(reading, kind, rng)) != typed(reading)
    ]
    results = list(zip(cases, convert([keys for _, keys, _ in cases]), strict=True))
    figures = {"clean": 100 * len(right) / len(rows)}
    for name, kinds in [(kind, [kind]) for kind in SLIPS] + [("one-letter", SLIPS[1:])]:
        outcomes = [out == text for (kind, _, text), out in results if kind in kinds]
        figures[name] = 100 * sum(outcomes) / max(1, len(outcomes))
    return figures, [(keys, text, out) for (_, keys, text), out in results if out != text]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sets", nargs="+", type=Path)
    parser.add_argument("--run", required=True)
    parser.add_argument("--rows", type=int, default=1000)
    parser.add_argument("--errors", type=argparse.FileType("w", encoding="utf-8"), help="write wrong rows here")
    args = parser.parse_args()
    for path in args.sets:
        figures, wrong = measure(path, shlex.split(args.run), args.rows)
        print(f"{path.stem:14}", *(f"{name}={value:.1f}" for name, value in figures.items()), flush=True)
        for row in wrong if args.errors else ():
            print(*row, sep="\t", file=args.errors)


if __name__ == "__main__":
    main()
