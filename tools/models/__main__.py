"""Rebuild the files of conversion/data from a folder of text. Needs `pip install '.[models]'`.

The text is *.txt or *.txt.xz files: a paragraph a line, and a blank line between documents. Steps run in the order
listed, and each needs those before it. All of them take about two hours on one core, most of it in `neural`.
"""

import argparse
from pathlib import Path

import numpy as np

from conversion.mapping import DATA
from conversion.ranking import characters
from conversion.ranking.tokens import Tokens
from tools.models import classes, corpus, mixed, neural, ngrams, priors, shapes, supplement, tokens, usage, weights
from tools.models.progress import report
from tools.sets import read_set

STEPS = (
    "classes",
    "shapes",
    "mixed",
    "tokens",
    "supplement",
    "priors",
    "words",
    "characters",
    "usage",
    "neural",
    "weights",
)


def run(step: str, options: argparse.Namespace) -> None:
    out, cut = options.out, options.work / "text"
    names = corpus.sources(options.corpus)

    def streams() -> dict[str, np.ndarray]:
        return {name: np.load(cut / f"{name}.npy") for name in names}

    match step:
        case "classes":
            classes.build(options.id_def, out)
        case "shapes":
            shapes.build(out)
        case "mixed":
            mixed.build(out)
        case "tokens":
            tokens.build(options.corpus, options.work, out)
        case "supplement":
            supplement.build(options.corpus, options.work, out)
        case "priors":
            priors.build(out)
        case "words":
            size = len(Tokens(out / "tokens.bin").roles)
            ngrams.build(np.concatenate([*streams().values()]), size, ngrams.TOKEN_CUTOFFS, out / "words.bin")
        case "characters":
            text = np.concatenate([characters.encode((cut / f"{name}.txt").read_text("utf-8")) for name in names])
            ngrams.build(text, characters.SIZE, ngrams.CHARACTER_CUTOFFS, out / "characters.bin")
        case "usage":
            usage.build(np.concatenate([*streams().values()]), out)
        case "neural":
            neural.build(streams(), out)
        case "weights":
            weights.build([row for path in options.train for row in read_set(path)], out)


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.models", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text")
    parser.add_argument("--train", type=Path, nargs="+", default=[], metavar="SET", help="sets to fit the weights on")
    parser.add_argument("--id-def", type=Path, help="Mozc's id.def; without it the table of classes is left as it is")
    parser.add_argument("--work", type=Path, default=Path("build/models"), help="for intermediate files")
    parser.add_argument("--out", type=Path, default=DATA, help="default: conversion/data")
    parser.add_argument("--steps", nargs="+", choices=STEPS, default=STEPS, metavar="STEP", help=" ".join(STEPS))
    options = parser.parse_args()
    steps = [step for step in STEPS if step in options.steps and (step != "classes" or options.id_def)]
    if not options.corpus.is_dir() or not corpus.sources(options.corpus):
        parser.error(f"{options.corpus} holds no .txt or .txt.xz file")
    if "weights" in steps and not options.train:
        parser.error("the step `weights` needs --train")
    for folder in (options.work, options.out):
        folder.mkdir(parents=True, exist_ok=True)
    for number, step in enumerate(steps, 1):
        report(f"step {number} of {len(steps)}: {step}")
        run(step, options)


if __name__ == "__main__":
    main()
