"""Build the model of readings by which slips are found: python -m tools.models.kana CORPUS [TRAINING-SET...]"""

import argparse
import lzma
import random
import re
from collections.abc import Iterator
from pathlib import Path

from sudachipy import Dictionary, SplitMode

from conversion.composing.mending import sounds
from conversion.script.kana import KANJI, to_hiragana
from conversion.storage.mapping import DATA
from tools.models import ngrams
from tools.models.corpus import normalise, sources
from tools.models.progress import counted
from tools.sets import read_set

_CUTOFFS = (2, 7, 13, 19)
_READ, _TAKEN = 3_000_000, 300_000  # characters from each source
_LEFT_OUT = ("aozora", "laws")
_USUAL_READINGS = {"私": "わたし", "日本": "にほん", "明日": "あした", "言う": "いう"}
_CUT_SHARE = 0.04  # writers convert a few words at a time, so a reading may end before any content word


def _lines(path: Path, rng: random.Random) -> Iterator[str]:
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as file:
        lines = sorted(set(file.read(_READ).split("\n")))
    rng.shuffle(lines)
    size = 0
    for line in lines:
        if (size := size + len(line)) > _TAKEN:
            break
        yield normalise(line[:4000])


def _readings(corpus: Path) -> Iterator[str]:
    rng, tokenizer = random.Random(0), Dictionary().tokenizer(SplitMode.C, fields={"reading_form"})
    for name, path in counted(sources(corpus).items(), "reading the corpus"):
        for line in () if name in _LEFT_OUT else _lines(path, rng):
            for word in tokenizer.tokenize(line):
                text = word.surface()
                if KANJI.search(text):
                    yield "\n" * (rng.random() < _CUT_SHARE) + (_USUAL_READINGS.get(text) or word.reading_form())
                else:
                    yield text
            yield "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder of .txt or .txt.xz files")
    parser.add_argument("sets", type=Path, nargs="*")
    options = parser.parse_args()
    text = "".join(_readings(options.corpus))
    text += "".join(row.reading + "\n" for path in options.sets for row in read_set(path))
    text = re.sub(r"[^\wー]{3,}", "\n\n", sounds.collapse(to_hiragana(text)))
    ngrams.build(sounds.encode(text).astype("int64"), sounds.SYMBOLS, _CUTOFFS, DATA / "kana.bin")


if __name__ == "__main__":
    main()
