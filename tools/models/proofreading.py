"""Builds the proofreader's file: the cloze model, the judge of its suspects, and the spellings of loanwords.

    python -m tools.models.proofreading CORPUS WORDS

It needs the converter's models, and `pip install '.[models]'`. Training takes `--minutes` of processor time.
"""

import argparse
import random
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from sudachipy import Dictionary, SplitMode
from torch import nn

from conversion.lexicon.classes import class_name
from conversion.lexicon.dictionary import open_lexicon
from conversion.markup import Document, syntax_of
from conversion.pacing.pause import carry_on
from conversion.proofreading.manuscript import Manuscript, Writer
from conversion.proofreading.model import FILE, Model
from conversion.proofreading.parsing import parse
from conversion.proofreading.suspects import find_suspects
from conversion.storage.archive import Array, pack_archive, read_archive
from conversion.storage.mapping import DATA
from tools.models import cloze, typos
from tools.models.progress import counted, report

_SENTENCES = 600  # in a made-up document
_WITH_TYPO = 0.5  # the share of its sentences
_AT_ONCE = 120  # sentences
_UNITS, _STEPS, _RATE, _DECAY = 24, 400, 0.02, 7e-4  # of the judge
_MOST_LONGER = 2  # characters by which two spellings of a loanword differ in length
_LOANWORD = re.compile("[ァ-ヺ][ァ-ヺー]{3,}")


def _synonyms(path: Path) -> dict[str, str]:
    """From Sudachi's synonyms: the representative spelling of each katakana word that is listed as a variant."""
    spellings = defaultdict(list)
    for row in (line.split(",") for line in path.read_text("utf-8").splitlines() if line):
        if _LOANWORD.fullmatch(row[8]) and row[2] == "0":  # not ambiguous
            spellings[row[0], *row[3:6]].append(row[8])
    return {other: usual for usual, *others in spellings.values() for other in others}


def loanwords(synonyms: Path) -> Array:
    """A line for each of Sudachi's normal forms, followed by its other spellings. People's names are left out."""
    lexicon, sudachi, listed = open_lexicon(), Dictionary().create(SplitMode.C), _synonyms(synonyms)
    is_name = np.array(["人名" in class_name(each) for each in range(len(lexicon.connection))])
    texts = set(map(lexicon.text, np.flatnonzero(~is_name[lexicon.entries["left"]]).tolist())) | listed.keys()
    others = defaultdict(list)
    for text in sorted(filter(_LOANWORD.fullmatch, texts)):
        first, *rest = sudachi.tokenize(usual := listed.get(text, text))
        usual = usual if rest else first.normalized_form()
        if usual != text and _LOANWORD.fullmatch(usual) and abs(len(usual) - len(text)) <= _MOST_LONGER:
            others[usual].append(text)
    lines = "\n".join(" ".join([usual, *texts]) for usual, texts in sorted(others.items()))
    return np.frombuffer(zlib.compress(lines.encode(), 9), np.uint8)


def examples(model: Model, sentences: list[str]) -> Iterator[tuple[Array, list[bool]]]:
    """The evidence on the suspects in text with made-up typos, and whether each suspect mends its sentence."""
    rng = random.Random(0)
    for first in counted(range(0, len(sentences), _SENTENCES), "weighing made-up typos"):
        right = sentences[first : first + _SENTENCES]
        paths = [each.path for at in range(0, len(right), _AT_ONCE) for each in parse(right[at : at + _AT_ONCE])]
        texts = [
            typos.make_typo(text, path, rng).result if rng.random() < _WITH_TYPO else text
            for text, path in zip(right, paths, strict=True)
        ]
        manuscript = Manuscript([Document("\n\n".join(texts), syntax_of(""))], Writer())
        for at in range(0, len(texts), _AT_ONCE):
            suspects, features = find_suspects(model, manuscript, texts[at : at + _AT_ONCE], carry_on)
            rows, labels = [], []
            for row, (number, change, *_) in zip(features, suspects, strict=True):
                mends = change.result == right[at + number]
                # Another way to mend the typo is no false alarm, and teaches nothing.
                if mends or change.text == right[at + number] or change.windows(4, 4)[0] in right[at + number]:
                    rows.append(row)
                    labels.append(mends)
            if rows:
                yield np.array(rows), labels


def fit(features: Array, labels: Array) -> dict[str, Array]:
    """The judge: a network with one hidden layer. The scaling of the features is folded into its weights."""
    torch.manual_seed(0)
    mean, spread = features.mean(0), features.std(0)
    inputs, targets = torch.tensor((features - mean) / spread).float(), torch.tensor(labels).float()
    hidden, out = nn.Linear(features.shape[1], _UNITS), nn.Linear(_UNITS, 1)
    network = nn.Sequential(hidden, nn.Softplus(), out)
    optimiser = torch.optim.Adam(network.parameters(), _RATE, weight_decay=_DECAY)
    for _ in range(_STEPS):
        optimiser.zero_grad()
        torch.autograd.backward(nn.functional.binary_cross_entropy_with_logits(network(inputs)[:, 0], targets))
        optimiser.step()
    weights, bias, out_weights, out_bias = (each.detach().numpy() for each in network.parameters())
    weights = weights / spread
    return {"judge": np.vstack((bias - weights @ mean, weights.T)), "verdict": np.append(out_bias, out_weights)}


def build(corpus: Path, words: Path, work: Path, out: Path) -> None:
    """`work` has the cloze model."""
    arrays = cloze.halved(read_archive(work / cloze.FILE))
    arrays |= {"chances": typos.chances(), "loanwords": loanwords(words / "sudachi" / "synonyms.txt")}
    features, labels = zip(*examples(Model(arrays), cloze.held_out(corpus)), strict=True)
    report(f"fitting the judge on {sum(map(len, labels)):,} suspects")
    arrays |= fit(np.concatenate(features), np.concatenate(labels))
    (out / FILE).write_bytes(pack_archive(arrays))


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.models.proofreading", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text")
    parser.add_argument("words", type=Path, help="the folder of word lists, with sudachi/synonyms.txt")
    parser.add_argument("--work", type=Path, default=Path("build/models"), help="for the cloze model")
    parser.add_argument("--out", type=Path, default=DATA, help="default: conversion/data")
    parser.add_argument("--minutes", type=float, default=30, help="0 keeps the cloze model of --work; default: 30")
    options = parser.parse_args()
    if not options.corpus.is_dir() or not cloze.held_out(options.corpus):
        parser.error(f"{options.corpus} lacks the held-out sources that tools/models/sources.py names")
    for folder in (options.work, options.out):
        folder.mkdir(parents=True, exist_ok=True)
    if options.minutes:
        cloze.build(options.corpus, options.work, options.minutes)
    build(options.corpus, options.words, options.work, options.out)


if __name__ == "__main__":
    main()
