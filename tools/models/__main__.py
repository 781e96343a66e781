"""Rebuild the files of conversion/data from a folder of text. Needs `pip install '.[models]'`.

The text is *.txt or *.txt.xz files: a paragraph a line, and a blank line between documents. Steps run in the order
listed, and each needs those before it. All of them take about two hours on one core, most of it in `neural`.
"""

import argparse
from collections.abc import Container
from functools import cache
from pathlib import Path

import numpy as np

from conversion.ranking import characters
from conversion.ranking.tokens import Tokens
from conversion.storage.mapping import DATA
from tools.models import (
    classes,
    corpus,
    cutting,
    edict,
    mixed,
    neural,
    ngrams,
    priors,
    shapes,
    supplement,
    tokens,
    usage,
    vocabulary,
    weights,
)
from tools.models.progress import report
from tools.models.standing import Standing

STEPS = (
    "classes",
    "shapes",
    "mixed",
    "cut",
    "tokens",
    "words",
    "characters",
    "usage",
    "supplement",
    "priors",
    "neural",
    "vocabulary",
    "weights",
)
_STRESS = 2.5
_standing = cache(Standing)


def run(step: str, options: argparse.Namespace) -> None:
    out, work = options.out, options.work

    def streams(held_out: bool = False, stressed: Container[str] = ()) -> list[tuple[np.ndarray, float]]:
        token_of = np.load(work / "token_of_atom.npy")
        return [
            (token_of[atoms], part.source.weight * (_STRESS if part.name in stressed else 1))
            for part in cutting.parts(work)
            if len(atoms := part.atoms(held_out))
        ]

    match step:
        case "classes":
            classes.build(options.id_def, out)
        case "shapes":
            shapes.build(out)
        case "mixed":
            mixed.build(out)
        case "cut":
            cutting.build(options.corpus, work)
        case "tokens":
            tokens.build(work, options.words, out)
        case "words":
            stream, shares = cutting.joined(streams())
            size = len(Tokens(out / "tokens.bin").roles)
            ngrams.build(stream, size, ngrams.TOKEN_CUTOFFS, out / "words.bin", shares, ngrams.TOKEN_ROOM)
        case "characters":
            stream, shares = cutting.joined(
                [(characters.encode(p.text()), p.source.weight) for p in cutting.parts(work)]
            )
            ngrams.build(
                stream, characters.SIZE, ngrams.CHARACTER_CUTOFFS, out / "characters.bin", shares, ngrams.CHARACTER_ROOM
            )
        case "usage":
            usage.build(*cutting.joined(streams()), out)
        case "supplement":
            supplement.build(options.corpus, work, _standing(work, options.words, options.edict, out), out)
        case "priors":
            priors.build(_standing(work, options.words, options.edict, out), out)
        case "neural":
            held_out = cutting.joined(streams(held_out=True) or streams())[0]
            neural.build(
                streams(stressed=options.stress), held_out, out, options.epochs, options.go_on_from, options.units
            )
        case "vocabulary":
            vocabulary.build(out)
        case "weights":
            weights.build(work, options.train, options.edict, out)


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.models", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text")
    parser.add_argument("words", type=Path, help="the folder of word lists, whose frequency/ has jawiki's and TUBELEX")
    edict.add_option(parser)
    parser.add_argument("--train", type=Path, nargs="+", default=[], metavar="SET", help="sets to fit the weights on")
    parser.add_argument("--id-def", type=Path, help="Mozc's id.def; without it the table of classes is left as it is")
    parser.add_argument("--work", type=Path, default=Path("build/models"), help="for intermediate files")
    parser.add_argument("--out", type=Path, default=DATA, help="default: conversion/data")
    parser.add_argument("--epochs", type=float, default=5, help="of the recurrent model; default: 5")
    parser.add_argument("--units", type=int, default=neural.UNITS, help="of the recurrent model")
    parser.add_argument(
        "--go-on-from", type=Path, metavar="DATA", help="an earlier build, to train its recurrent model further"
    )
    parser.add_argument(
        "--stress", nargs="+", default=(), metavar="SOURCE", help="sources for the recurrent model to read more often"
    )
    parser.add_argument("--steps", nargs="+", choices=STEPS, default=STEPS, metavar="STEP", help=" ".join(STEPS))
    options = parser.parse_args()
    steps = [step for step in STEPS if step in options.steps and (step != "classes" or options.id_def)]
    if not options.corpus.is_dir() or not corpus.sources(options.corpus):
        parser.error(f"{options.corpus} holds no .txt or .txt.xz file")
    if "weights" in steps and not options.train:
        parser.error("the step `weights` needs --train")
    if not options.edict.is_file() and {"supplement", "priors", "weights"} & set(steps):
        parser.error(f"{options.edict} is missing: install Debian's edict, or name the file with --edict")
    if options.go_on_from and options.go_on_from.resolve() == options.out.resolve():
        parser.error("--go-on-from needs the earlier tokens, which --out would overwrite")
    for folder in (options.work, options.out):
        folder.mkdir(parents=True, exist_ok=True)
    for number, step in enumerate(steps, 1):
        report(f"step {number} of {len(steps)}: {step}")
        run(step, options)


if __name__ == "__main__":
    main()
