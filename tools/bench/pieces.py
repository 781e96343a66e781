"""Score conversion as people really ask for it: a few words at a time, and inside finished text.

usage: python -m tools.bench.pieces WRITER.typing.jsonl... --run 'kakite' [--only PART] [--errors FILE]

A new directory first learns WRITER.earlier.txt. Each piece is converted after the true text before it, so no error
carries over. The figures are wrong words with kanji or katakana, in percent of those asked for.

sentences   a whole sentence at a time: the floor for the next two
phrases     one to three bunsetsu at a time, as the typist cuts them
revising    one word, put back into its finished paragraph. `convert --between` reads BEFORE, READING and AFTER
"""

import argparse
import json
import random
import re
import shlex
import tempfile
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from pathlib import Path

from tools.bench.writers import Directory, Wrong

PARTS = ("sentences", "phrases", "revising")
Word = list[str]


def is_asked(word: Word) -> bool:
    return word[0] != word[1]


def spans(paragraph: list[list[Word]], part: str, rng: random.Random) -> Iterator[tuple[int, int]]:
    if part == "revising":
        words = [word for bunsetsu in paragraph for word in bunsetsu]
        return ((at, at + 1) for at, word in enumerate(words) if is_asked(word))
    stops, left = [0], 0
    for end, bunsetsu in zip(accumulate(map(len, paragraph)), paragraph, strict=True):
        left = (left or rng.randint(1, 3)) - 1
        if (
            bunsetsu[-1][1] in "。！？"
            or bunsetsu is paragraph[-1]
            or (part == "phrases" and (not left or bunsetsu[-1][1] == "、"))
        ):
            stops, left = [*stops, end], 0
    return pairwise(stops)


def wrong_words(words: list[Word], output: str) -> int:
    blocks = SequenceMatcher(None, "".join(text for _, text in words), output, autojunk=False).get_matching_blocks()
    edges = pairwise([0, *accumulate(len(text) for _, text in words)])
    return sum(
        is_asked(word) and not any(block.a <= start and end <= block.a + block.size for block in blocks)
        for word, (start, end) in zip(words, edges, strict=True)
    )


def cases(path: Path, part: str) -> list[tuple[str, list[Word], str]]:
    found, document, rng = [], "", random.Random(0)
    for paragraph in map(json.loads, path.read_text("utf-8").splitlines()):
        words = [word for bunsetsu in paragraph for word in bunsetsu]
        texts = [text for _, text in words]
        found += [
            (document[-500:] + "".join(texts[:start]), words[start:end], "".join(texts[end:]))
            for start, end in spans(paragraph, part, rng)
            if any(map(is_asked, words[start:end]))
        ]
        document += re.sub("(?<!。)$", "。", "".join(texts))
    return found


def measure(path: Path, command: list[str], only: str | None = None) -> tuple[dict[str, float], Wrong]:
    figures, wrong = {}, []
    with tempfile.TemporaryDirectory() as home:
        directory = Directory(command, home)
        directory.learn(path.with_name(path.name.replace("typing.jsonl", "earlier.txt")).read_text("utf-8"))
        for part in [only] if only else PARTS:
            asked, between = cases(path, part), part == "revising"
            lines = [
                "\t".join([before, "".join(reading for reading, _ in words), *[after] * between])
                for before, words, after in asked
            ]
            results = list(zip(asked, directory.convert(lines, *["--between"] * between), strict=True))
            misses = [(wrong_words(words, out), before, words, out) for (before, words, _), out in results]
            figures[part] = (
                100 * sum(miss[0] for miss in misses) / sum(is_asked(word) for _, words, _ in asked for word in words)
            )
            wrong += [
                (f"{part} {before[-12:]}", "".join(text for _, text in words), out)
                for count, before, words, out in misses
                if count
            ]
    return figures, wrong


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("writers", nargs="+", type=Path)
    parser.add_argument("--run", required=True)
    parser.add_argument("--only", choices=PARTS)
    parser.add_argument("--errors", type=argparse.FileType("w", encoding="utf-8"), help="write wrong rows here")
    args = parser.parse_args()
    for path in args.writers:
        figures, wrong = measure(path, shlex.split(args.run), args.only)
        print(f"{path.name.split('.')[0]:12}", *(f"{name}={value:.2f}" for name, value in figures.items()), flush=True)
        for row in wrong if args.errors else ():
            print(*row, sep="\t", file=args.errors)


if __name__ == "__main__":
    main()
