"""The built models, mapped from one folder, and the work that a session keeps from one key to the next."""

from collections.abc import Callable
from copy import copy
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

from conversion.lattice.graph import Piece
from conversion.lattice.search import Passes
from conversion.ranking.features import FITTED
from conversion.ranking.ngrams import NGrams
from conversion.ranking.recurrent import Recurrent
from conversion.ranking.spelled import tokens_in
from conversion.ranking.tokens import Tokens
from conversion.ranking.usage import Usage
from conversion.storage.archive import read_archive, read_weights
from conversion.storage.mapping import DATA

SPARSE_STEP = 12  # of cost: a hashed weight is kept in a byte
_KEPT_TEXTS = 32  # a context and its margins for each bunsetsu of a sentence

T = TypeVar("T")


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
        weights = read_weights(folder / "weights.bin", FITTED)
        # [QUICK_FEATURES] for the first path, [FEATURES] for detours, and [slot] for the hashed features of both.
        self.quick, self.full = weights["quick"], weights["full"]
        self.sparse = weights["sparse"].astype("i2") * SPARSE_STEP
        self.passes = Passes()
        self._kept: dict[tuple[object, tuple[str, ...]], object] = {}

    def afresh(self) -> "Models":
        """The same models, with none of the recent work."""
        other = copy(self)
        other.recurrent, other.passes, other._kept = self.recurrent.afresh(), Passes(), {}
        return other

    def kept(self, read: Callable[..., T], *texts: str) -> T:
        """`read(self, *texts)`, which is not worked out again if it was asked for lately."""
        key = read, texts
        self._kept[key] = found = self._kept.pop(key) if key in self._kept else read(self, *texts)
        if len(self._kept) > _KEPT_TEXTS:
            del self._kept[next(iter(self._kept))]
        return cast(T, found)

    def parts_of(self, pieces: list[Piece]) -> list[str]:
        """The texts of some words' tokens."""
        return [self.tokens.text_of(token) for token in tokens_in(self.tokens, pieces)]


def open_models() -> Models:
    """The files are mapped once. What a caller has converted is kept in its own `Models`, and goes with them."""
    return _shipped().afresh()


@cache
def _shipped() -> Models:
    return Models(DATA)
