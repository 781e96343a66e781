"""The built models, mapped from one folder."""

from functools import cache
from pathlib import Path

from conversion.ranking.ngrams import NGrams
from conversion.ranking.recurrent import Recurrent
from conversion.ranking.tokens import Tokens
from conversion.ranking.usage import Usage
from conversion.storage.archive import read_archive
from conversion.storage.mapping import DATA

SPARSE_STEP = 12  # of cost: a hashed weight is kept in a byte


class Models:
    def __init__(self, folder: Path) -> None:
        self.tokens = Tokens(folder / "tokens.bin")
        priors = read_archive(folder / "priors.bin")
        self.priors = priors["costs"]  # [entry, 2]: how rare its text is, and its reading
        self.lifts = priors["lifts"]  # [entry]: how much rarer large corpora find it than ours finds its tokens
        self.marks = priors["marks"]  # [entry]: bits of `Mark`
        self.words = NGrams(folder / "words.bin")
        self.characters = NGrams(folder / "characters.bin")
        self.usage = Usage(folder / "usage.bin")
        self.recurrent = Recurrent(folder / "neural.bin")
        weights = read_archive(folder / "weights.bin")
        # [QUICK_FEATURES] for the first path, [FEATURES] for detours, and [slot] for the hashed features of both.
        self.quick, self.full = weights["quick"], weights["full"]
        self.sparse = weights["sparse"].astype("i2") * SPARSE_STEP


@cache
def open_models() -> Models:
    return Models(DATA)
